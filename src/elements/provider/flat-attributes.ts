import { property } from "lit/decorators.js";
import { badRequest } from "../../model/errors.js";
import { readObject } from "../../model/plain.js";
import type { ColumnOptions, FieldRoles, FlatOptions } from "../../source/flat/options.js";
import { resolveUrl } from "../../source/http/client.js";
import { dataFeed, urlFeed, type FlatData } from "../../state/sources/flat-feeds.js";
import { flatSource, type FlatHooks, type TableInfo } from "../../state/sources/flat-source.js";
import type { SourceSpec } from "../../state/sources/source.js";
import { EndpointAttributes } from "./endpoint-attributes.js";

/** The provider's attributes for a flat table. */
export abstract class FlatAttributes extends EndpointAttributes {
  /** The URL of a flat table: CSV, JSON, JSON Lines or XLSX. */
  @property() src?: string;

  /** A flat table in place of `src`: an array of row objects, a `File`, or the text of a CSV or JSON file. */
  @property()
  set data(data: FlatData | null | undefined) {
    const length = Array.isArray(data) ? data.length : 0;
    // Frameworks set the same array on every render, so only one that has grown or shrunk is read again.
    if (data === this.given.data && length !== this.given.length) void this.refresh();
    this.given = { data, length };
  }
  get data(): FlatData | null | undefined {
    return this.given.data;
  }

  /** Which column of a flat table plays which role, such as `{"identifier": "SN", "timestamp": "Tested"}`. */
  @property() fields?: string | FieldRoles;

  /** Names, types, units, limits and orders of a flat table's columns, such as `{"Weight": {"unit": "g", "usl": 950}}`. */
  @property() columns?: string | Record<string, ColumnOptions>;

  /** `.` or `,`, for a flat table in which `1,234` could be read both ways. */
  @property({ attribute: "decimal-mark" }) decimalMark?: "." | ",";

  /** `dmy`, `mdy` or `ymd`, for a flat table in which `01/02/2025` could be read both ways. */
  @property({ attribute: "date-order" }) dateOrder?: "dmy" | "mdy" | "ymd";

  /** The encoding of a file that is not Unicode, such as `windows-1250`. */
  @property() encoding?: string;

  /** What parts the cells of a CSV file: one character, `tab` or `space`. The default is found from the file. */
  @property() delimiter?: string;

  /** The line or sheet row that holds the headings, from 1, or 0 for none. The default is found from the file. */
  @property({ attribute: "header-row" }) headerRow?: string | number;

  /** Where the rows are in a JSON file, such as `report.tests`. */
  @property({ attribute: "rows-path" }) rowsPath?: string;

  /** The sheet of an XLSX workbook, by name or by its place from 1. The default is the first that is not empty. */
  @property() sheet?: string;

  private given: { data?: FlatData | null; length: number } = { length: 0 };
  private lastRead: { of: unknown; info: TableInfo } | undefined;

  /** The headings, row count and sheet names of the flat table, once it has been read. */
  get tableInfo(): TableInfo | undefined {
    return this.lastRead?.of === (this.data || this.src) ? this.lastRead?.info : undefined;
  }

  abstract refresh(): Promise<void>;

  /** @internal */
  protected override sourceSpec(): SourceSpec | null {
    const { src } = this;
    const data = this.data === "" ? null : this.data;
    if (data == null && !src) return super.sourceSpec();
    if (data == null && this.endpoint)
      throw badRequest("src and endpoint are both set. Remove one of them.", "src");
    const options: FlatOptions = {
      fields: readObject(this.fields, "fields"),
      columns: readObject(this.columns, "columns"),
      decimalMark: this.decimalMark || undefined,
      dateOrder: this.dateOrder || undefined,
      encoding: this.encoding || undefined,
      delimiter: this.delimiter || undefined,
      headerRow: this.headerRow === "" ? undefined : (this.headerRow ?? undefined),
      rowsPath: this.rowsPath || undefined,
      sheet: this.sheet ? String(this.sheet) : undefined,
    };
    const reading = JSON.stringify(options);
    const hooks: FlatHooks = {
      loadXlsx: () => import("../../source/xlsx/index.js"),
      onRead: (info) => (this.lastRead = { of: data ?? src, info }),
    };
    if (data != null)
      return {
        identity: [data, reading],
        create: (host) => flatSource(host, dataFeed(data), options, hooks),
      };
    const url = resolveUrl(src!, "src");
    return {
      identity: [src, reading, ...this.requestIdentity()],
      create: (host) => flatSource(host, urlFeed(this.createHttp(url, host)), options, hooks),
    };
  }
}
