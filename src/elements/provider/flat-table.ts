import { badRequest } from "../../model/errors.js";
import { readObject } from "../../model/plain.js";
import type { ColumnOptions, FieldRoles, FlatOptions } from "../../source/flat/options.js";
import { resolveUrl } from "../../source/http/client.js";
import { dataFeed, type FlatData } from "../../state/sources/flat-feeds.js";
import { urlFeed } from "../../state/sources/url-feed.js";
import { flatSource, type FlatHooks, type TableInfo } from "../../state/sources/flat-source.js";
import type { SourceSpec } from "../../state/sources/source.js";
import { createHttp, requestIdentity, type RequestAttributes } from "./requests.js";

interface FlatAttributes extends RequestAttributes {
  src?: string;
  fields?: string | FieldRoles;
  columns?: string | Record<string, ColumnOptions>;
  decimalMark?: "." | ",";
  dateOrder?: "dmy" | "mdy" | "ymd";
  encoding?: string;
  delimiter?: string;
  headerRow?: string | number;
  rowsPath?: string;
  sheet?: string;
}

function readFlatOptions(attributes: FlatAttributes): FlatOptions {
  const { headerRow, sheet } = attributes;
  return {
    fields: readObject(attributes.fields, "fields"),
    columns: readObject(attributes.columns, "columns"),
    decimalMark: attributes.decimalMark || undefined,
    dateOrder: attributes.dateOrder || undefined,
    encoding: attributes.encoding || undefined,
    delimiter: attributes.delimiter || undefined,
    headerRow: headerRow === "" ? undefined : (headerRow ?? undefined),
    rowsPath: attributes.rowsPath || undefined,
    sheet: sheet ? String(sheet) : undefined,
  };
}

/** The flat table that a provider is given through `data` or `src`, and what reading it found. */
export class FlatTable {
  private given: { data?: FlatData | null; length: number } = { length: 0 };
  private lastRead: { of: unknown; info: TableInfo } | undefined;

  constructor(
    private readonly attributes: FlatAttributes,
    private readonly readAgain: () => void,
  ) {}

  get data(): FlatData | null | undefined {
    return this.given.data;
  }

  set data(data: FlatData | null | undefined) {
    const length = Array.isArray(data) ? data.length : 0;
    // Frameworks set the same array on every render, so only one that has grown or shrunk is read again.
    if (data === this.given.data && length !== this.given.length) this.readAgain();
    this.given = { data, length };
  }

  /** Undefined until the table that is given now has been read. */
  get info(): TableInfo | undefined {
    return this.lastRead?.of === (this.data || this.attributes.src) ? this.lastRead?.info : undefined;
  }

  /** Null without `data` or `src`. Throws on a wrong attribute. */
  spec(): SourceSpec | null {
    const { attributes } = this;
    const { src, endpoint } = attributes;
    const data = this.data === "" ? null : this.data;
    if (data == null && !src) return null;
    if (data == null && endpoint)
      throw badRequest("src and endpoint are both set. Remove one of them.", "src");
    const options = readFlatOptions(attributes);
    const hooks: FlatHooks = {
      loadXlsx: () => import("../../source/xlsx/index.js"),
      onRead: (info) => (this.lastRead = { of: data ?? src, info }),
    };
    if (data != null)
      return {
        identity: [data, JSON.stringify(options)],
        create: (host) => flatSource(host, dataFeed(data), options, hooks),
      };
    const url = resolveUrl(src!, "src");
    return {
      identity: [src, JSON.stringify(options), ...requestIdentity(attributes)],
      create: (host) => flatSource(host, urlFeed(createHttp(attributes, url, host)), options, hooks),
    };
  }
}
