import { property } from "lit/decorators.js";
import type { ResolveFile } from "../../model/cell.js";
import type { ListInput } from "../../model/plain.js";
import type { ShiftInput } from "../../model/settings.js";
import type { ColumnOptions, FieldRoles } from "../../source/flat/options.js";
import type { GetHeaders } from "../../source/http/client.js";
import type { RoutesInput } from "../../source/protocol/routes.js";
import { PortableElement } from "../../ui/portable-element.js";

/** What a page author can set on a provider, apart from the view. */
export class ProviderAttributes extends PortableElement {
  /** The base URL of the protocol. */
  @property() endpoint?: string;

  /** Points the protocol's routes at an existing API, such as `{"instances": "units?type={id}&skip={offset}"}`. */
  @property() routes?: string | RoutesInput;

  /** The catalog as a JSON object, for an API that serves none. */
  @property() catalog?: string | object;

  /** Headers for every request to the source's origin, as a JSON object. A change loads the data afresh. */
  @property() headers?: string | Record<string, string> | Headers;

  /** Whether requests carry cookies: `same-origin` (the default), `include` or `omit`. */
  @property() credentials?: RequestCredentials;

  /** Gives the headers of each request, or a promise of them. After a 401 it is asked once more, with `refused` set. */
  @property({ attribute: false }) getHeaders?: GetHeaders;

  /** The host's own `fetch`, for requests to the source's origin. */
  @property({ attribute: false }) fetch?: typeof fetch;

  /** Seconds without a byte after which a request has failed. The default is 30. */
  @property({ attribute: "request-timeout" }) requestTimeout?: string | number;

  /** How often a request is repeated after a network failure or a busy server. The default is 3. */
  @property({ attribute: "max-retries" }) maxRetries?: string | number;

  /** How many requests may be under way at one time. The default is 6. */
  @property({ attribute: "max-requests" }) maxRequests?: string | number;

  /** Seconds between refreshes. They pause while the tab is hidden. */
  @property({ attribute: "refresh-interval" }) refreshInterval?: string | number;

  /** Whose cache this is, such as a user id. With it, cached data is shown at once and while offline. */
  @property({ attribute: "cache-scope" }) cacheScope?: string;

  /** Keeps all data out of the browser's storage. */
  @property({ attribute: "no-cache", type: Boolean }) noCache = false;

  /** Where executions are computed: `browser` (the default), or `server` for more data than a browser can hold. */
  @property() compute?: "browser" | "server";

  /** The URL of a flat table: CSV, JSON, XLSX, a tester's format or an archive. A list of URLs forms one table. */
  @property() src?: string | readonly string[];

  /** Which column of a flat table plays which role, such as `{"identifier": "SN", "timestamp": "Tested"}`, or `auto` to guess. */
  @property() fields?: string | FieldRoles;

  /** Names, types, units, limits and orders of a flat table's columns, such as `{"Weight": {"unit": "g", "usl": 950}}`. */
  @property() columns?: string | Record<string, ColumnOptions>;

  /** `.` or `,`, for a flat table in which `1,234` could be read both ways. */
  @property({ attribute: "decimal-mark" }) decimalMark?: "." | ",";

  /** `dmy`, `mdy` or `ymd`, for a flat table in which `01/02/2025` could be read both ways. */
  @property({ attribute: "date-order" }) dateOrder?: "dmy" | "mdy" | "ymd";

  /** The encoding of a file that is not Unicode, such as `windows-1250`. */
  @property() encoding?: string;

  /** What separates the cells of a CSV file: one character, `tab` or `space`. The default is found from the file. */
  @property() delimiter?: string;

  /** The line or sheet row that holds the headings, from 1, or 0 for none. The default is found from the file. */
  @property({ attribute: "header-row" }) headerRow?: string | number;

  /** Where the rows are in a JSON file, such as `report.tests`. */
  @property({ attribute: "rows-path" }) rowsPath?: string;

  /** The sheet of an XLSX workbook, by name or by its place from 1. The default is the first that is not empty. */
  @property() sheet?: string;

  /** `columns` for a sheet with a row for each measure and a column for each unit, or `rows`. The default is found from the file. */
  @property({ attribute: "units-in" }) unitsIn?: "rows" | "columns";

  /** `plain` reads every line under the headings as a row. The default, `auto`, finds limits, titles and summaries. */
  @property() layout?: "auto" | "plain";

  /** The language of all text, numbers and dates. The default is the page's. */
  @property() locale?: string;

  /** The IANA zone in which times are shown, grouped, and read where they state no offset. The default is the browser's. */
  @property({ attribute: "time-zone" }) timeZone?: string;

  /** The first day of the week. The default is `monday`. */
  @property({ attribute: "week-start" }) weekStart?: string | number;

  /** The shifts, such as `Early 06:00-14:00, Late 14:00-22:00, Night 22:00-06:00`. */
  @property() shifts?: ListInput<ShiftInput | string>;

  /** The name under which the user's keys, filters and layout are remembered in this browser. */
  @property({ attribute: "view-id" }) viewId?: string;

  /** Keeps the view in the URL's fragment under this name, so that a link shows the same. Without a value, the name is `view`. */
  @property({ attribute: "view-in-url" }) viewInUrl?: string;

  /** The URL of `measures-worker.js`, for a content policy that forbids workers from blobs. */
  @property({ attribute: "worker-url" }) workerUrl?: string;

  /** Gives the URL of an image or file that has a `file_id`. It may return a promise. */
  @property({ attribute: false }) resolveFile?: ResolveFile;
}
