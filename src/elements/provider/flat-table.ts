import { badRequest } from "../../model/errors.js";
import { haveSameItems, readList, readObject } from "../../model/plain.js";
import type { ColumnOptions, FieldRoles, FlatOptions } from "../../source/flat/options.js";
import { resolveUrl } from "../../source/http/client.js";
import { dataFeed, filesFeed, type FlatData, type FlatFeed } from "../../state/sources/flat-feeds.js";
import { fileItemsIn, type FileItem } from "../../state/sources/flat-files.js";
import { flatSource, type TableInfo } from "../../state/sources/flat-source.js";
import { urlFeed } from "../../state/sources/url-feed.js";
import { urlListFeed } from "../../state/sources/url-list-feed.js";
import type { Source, SourceHost, SourceSpec } from "../../state/sources/source.js";
import { addressOf, createHttp, requestIdentity, type RequestAttributes } from "./requests.js";

interface FlatAttributes extends RequestAttributes {
  src?: string | readonly string[];
  fields?: string | FieldRoles;
  columns?: string | Record<string, ColumnOptions>;
  decimalMark?: "." | ",";
  dateOrder?: "dmy" | "mdy" | "ymd";
  encoding?: string;
  delimiter?: string;
  headerRow?: string | number;
  rowsPath?: string;
  sheet?: string;
  unitsIn?: "rows" | "columns";
  layout?: "auto" | "plain";
}

/** A URL may hold commas, so only names of files count as a list when they stand between commas. */
const FILE_NAMES = /^([^,?#]+\.[a-z]\w{1,6}\s*,)+[^,?#]+\.[a-z]\w{1,6}\s*$/i;

/** Undefined for one URL. */
function readUrlList(src: string | readonly string[]): string[] | undefined {
  const isList = Array.isArray(src) || /^\s*\[/.test(String(src)) || FILE_NAMES.test(String(src));
  return isList ? readList(src, "src").map(String) : undefined;
}

function readFlatOptions(attributes: FlatAttributes): FlatOptions {
  const { fields, headerRow, sheet } = attributes;
  return {
    fields:
      typeof fields === "string" && /^\s*auto\s*$/i.test(fields) ? "auto" : readObject(fields, "fields"),
    columns: readObject(attributes.columns, "columns"),
    decimalMark: attributes.decimalMark || undefined,
    dateOrder: attributes.dateOrder || undefined,
    encoding: attributes.encoding || undefined,
    delimiter: attributes.delimiter || undefined,
    headerRow: headerRow === "" ? undefined : (headerRow ?? undefined),
    rowsPath: attributes.rowsPath || undefined,
    sheet: sheet ? String(sheet) : undefined,
    unitsIn: attributes.unitsIn || undefined,
    layout: attributes.layout || undefined,
  };
}

const fileNameOf = (source: unknown): string | undefined => (source as Partial<File>).name;

/** The flat table that a provider is given through `data` or `src`, and what reading it found. */
export class FlatTable {
  private given: { data?: FlatData | null; length: number; files?: FileItem[] } = { length: 0 };
  /** The data that the store was last told of. */
  private newest: { sources: unknown[]; createFeed(): FlatFeed } | undefined;
  private lastRead: { of: unknown[]; info: TableInfo } | undefined;

  constructor(
    private readonly attributes: FlatAttributes,
    private readonly readAgain: (isNewSource: boolean) => void,
  ) {}

  get data(): FlatData | null | undefined {
    return this.given.data;
  }

  set data(data: FlatData | null | undefined) {
    const isKnown = data === this.given.data;
    const length = Array.isArray(data) ? data.length : 0;
    const found = fileItemsIn(data);
    // A browser has emptied the list of a drop by the time that a framework sets it again.
    const files = isKnown && found?.length === 0 ? this.given.files : found;
    // Frameworks set the same array on every render, so only one that has grown or shrunk is read again.
    const hasChanged = files ? !haveSameItems(files, this.given.files) : length !== this.given.length;
    this.given = { data, length, files };
    if (isKnown && hasChanged) this.readAgain(files !== undefined);
  }

  /** Undefined until the table that is given now has been read. */
  get info(): TableInfo | undefined {
    const { lastRead, sources } = this;
    return lastRead && haveSameItems(lastRead.of, sources) ? lastRead.info : undefined;
  }

  /** Frameworks make a new list on every render, so a list counts by its items. */
  private get sources(): unknown[] {
    return this.given.files?.length
      ? this.given.files
      : this.data && !this.given.files
        ? [this.data]
        : [this.attributes.src].flat().map(String);
  }

  /** Null without `data` or `src`. Throws on a wrong attribute. */
  spec(): SourceSpec | null {
    const { attributes } = this;
    const { src, endpoint } = attributes;
    const { files } = this.given;
    const data = this.data === "" || files?.length === 0 ? null : this.data;
    const list = data == null && src ? readUrlList(src) : undefined;
    if (data == null && (!src || list?.length === 0)) return null;
    if (data == null && endpoint)
      throw badRequest("src and endpoint are both set. Remove one of them.", "src");
    const options = readFlatOptions(attributes);
    const { sources } = this;
    if (data != null) {
      this.newest = { sources, createFeed: () => (files ? filesFeed(files) : dataFeed(data)) };
      return {
        // Files of other names are another table. Anything else is the same table with new rows.
        identity: ["data", ...sources.map(fileNameOf), JSON.stringify(options)],
        contents: sources,
        names: sources.flatMap((source) => fileNameOf(source) || []),
        create: (host) => this.sourceOfData(host, options),
      };
    }
    const onRead = (info: TableInfo): void => void (this.lastRead = { of: sources, info });
    const urls = (list ?? [String(src)]).map((url) => resolveUrl(url, "src"));
    return {
      identity: [...sources, JSON.stringify(options), ...requestIdentity(attributes)],
      names: urls.map(addressOf),
      create(host) {
        const http = createHttp(attributes, urls[0], host);
        return flatSource(host, list ? urlListFeed(http, urls) : urlFeed(http), options, onRead);
      },
    };
  }

  /** Each of its readings takes the newest data. */
  private sourceOfData(host: SourceHost, options: FlatOptions): Source {
    let current: { sources: unknown[]; feed: FlatFeed } | undefined;
    const feed: FlatFeed = (...tools) => {
      const { sources, createFeed } = this.newest!;
      if (!current || !haveSameItems(current.sources, sources)) current = { sources, feed: createFeed() };
      return current.feed(...tools);
    };
    return flatSource(host, feed, options, (info) => (this.lastRead = { of: current!.sources, info }));
  }
}
