import { looseName } from "../../model/catalog.js";
import { isRecord } from "../../model/plain.js";
import { parseExactJson } from "../exact-json.js";
import { CellsBuilder, quote, type RawTable } from "./cells.js";
import { badData, checkLimit } from "./limits.js";

type Row = Record<string, unknown>;

const ROW_HOLDERS = ["items", "value", "data", "d", "results", "rows", "records"];

/** What Python writes for a missing number, and what people add when they edit JSON. */
function repair(text: string): string {
  const extras = /("[^"\\]*(?:\\.[^"\\]*)*")|(NaN|-?Infinity)|\/\/.*|,(?=\s*[\]}])/g;
  return text.replace(extras, (_, string, word) => string ?? (word ? `"${word}"` : ""));
}

export function looksLikeJson(text: string): boolean {
  return /^\s*(\/\/.*[\r\n]\s*)*(\{\s*["}]|\[\s*([[\]{"]|null|-?\d[\d.]*\s*,|$))/.test(text);
}

/** Gives each document with its line: one for JSON, and one a line for JSON Lines. */
export function readDocuments(text: string, onDocument: (document: unknown, line?: number) => void): void {
  const attempt = (json: string, where: string): unknown => {
    try {
      return parseExactJson(json);
    } catch {
      // The fault may be one that leaves no doubt of what was meant.
    }
    try {
      return parseExactJson(repair(json));
    } catch (error) {
      throw badData(
        `${where} is not valid JSON, or is cut off: ${(error as Error).message.replace(/\s+/g, " ")}`,
      );
    }
  };
  // Only in JSON Lines does one value end and the next begin with no comma between.
  if (!/[\]}][ \t]*[\r\n]\s*[[{]/.test(text)) return onDocument(attempt(text, "The file"));
  text.split(/\r*\n|\r/).forEach((line, index) => {
    if (line.trim()) onDocument(attempt(line.trim(), `Line ${index + 1}`), index + 1);
  });
}

const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.some((item) => typeof item === "object" && item !== null);

function member(holder: Row, name: string): string | undefined {
  return Object.hasOwn(holder, name)
    ? name
    : Object.keys(holder).find((key) => looseName(key) === looseName(name));
}

/** The rows in a document that has no `rows-path`. */
export function findRows(document: unknown, depth = 0): unknown[] | undefined {
  if (Array.isArray(document)) return document;
  if (!isRecord(document) || depth > 3) return undefined;
  for (const name of ROW_HOLDERS) {
    const rows = findRows(document[member(document, name) ?? name], depth + 1);
    // Rows as arrays may have their headings beside them, as pandas and SQL gateways write them.
    const names = Array.isArray(rows?.[0]) && (document.columns ?? document.headers ?? document.fields);
    if (Array.isArray(names)) return [names.map((column) => column?.name ?? column), ...rows!];
    if (rows && (rows.length === 0 || isList(rows))) return rows;
  }
  const lists = Object.keys(document).filter((key) => isList(document[key]));
  if (lists.length > 1)
    throw badData(
      `The JSON holds several lists: ${lists.map(quote).join(", ")}. Set rows-path to the one with the rows.`,
      "rows-path",
    );
  if (lists.length || depth) return document[lists[0]] as unknown[] | undefined;
  // JSON Lines with one line.
  const keys = Object.keys(document);
  if (keys.every((key) => Object(document[key]) !== document[key] && !/^(error|message)/i.test(key)))
    return [document];
  throw badData(
    `The JSON has no list of rows, only ${keys.slice(0, 20).map(quote).join(", ")}. Check src, or set rows-path.`,
    "rows-path",
  );
}

/** The rows at a path. A path that leads through lists gives each row the values of the list items around it. */
export function rowsAt(value: unknown, path: string[], outer?: Row): unknown[] {
  if (value == null) return [];
  if (Array.isArray(value))
    return path.length || outer
      ? value.flatMap((item) => (isRecord(item) ? rowsAt(item, path, outer ?? {}) : [item]))
      : value;
  if (!isRecord(value))
    throw badData(`rows-path leads to ${quote(String(value))}, which is not a list of rows.`, "rows-path");
  if (path.length === 0) return [{ ...outer, ...value }];
  const name = member(value, path[0]);
  if (name === undefined) {
    if (outer && Object.keys(outer).length) return [];
    throw badData(
      `rows-path: there is no ${quote(path[0])} among ${Object.keys(value).slice(0, 20).map(quote).join(", ")}.`,
      "rows-path",
    );
  }
  const { [name]: inner, ...rest } = value;
  return rowsAt(inner, path.slice(1), outer && { ...outer, ...rest });
}

/** Turns row objects into columns. A nested object's values get headings such as `result.value`. */
export class ObjectReader {
  length = 0;
  private readonly builders = new Map<string, CellsBuilder>();
  /** By the key as it was spelled. Null for a key that is left out. */
  private readonly known = new Map<string, CellsBuilder | null>();
  private readonly holders = new Set<string>();
  private readonly lists = new Set<string>();

  constructor(private readonly notify: (message: string) => void) {}

  add(row: unknown): void {
    if (row == null) return;
    if (!isRecord(row))
      throw badData(`Row ${this.length + 1} is ${quote(JSON.stringify(row))}, not an object.`);
    if (!this.addValues(row, "", 0)) return;
    checkLimit("rows", ++this.length);
    checkLimit("cells", this.length * this.builders.size);
  }

  finish(): RawTable {
    const { length, lists } = this;
    if (lists.size)
      this.notify(
        `The nested lists ${[...lists].slice(0, 5).map(quote).join(", ")} are left out. Set rows-path to make rows of one.`,
      );
    const columns = [...this.builders].map(([heading, builder]) => ({ heading, ...builder.finish(length) }));
    return {
      length,
      columns: columns.filter(
        ({ heading, values }) => values.length || !(this.holders.has(heading) || lists.has(heading)),
      ),
    };
  }

  /** Whether there were any. */
  private addValues(row: Row, prefix: string, depth: number): boolean {
    checkLimit("levels of nesting", depth);
    let hasKeys = false;
    for (const key in row) {
      const [name, value] = [prefix + key, row[key]];
      // On the page thread the loop also meets what the page's libraries have added to every object.
      const builder = typeof value !== "function" && this.builderOf(name);
      if (!builder) continue;
      hasKeys = true;
      if (typeof value !== "object" || value === null) builder.set(this.length, value);
      else if (isList(value)) this.lists.add(name);
      else if (Array.isArray(value)) builder.set(this.length, value.join(", "));
      else {
        this.holders.add(name);
        this.addValues(value as Row, `${name}.`, depth + 1);
      }
    }
    return hasKeys;
  }

  private builderOf(key: string): CellsBuilder | null {
    let builder = this.known.get(key);
    if (builder !== undefined) return builder;
    const heading = key.trim().normalize() || "Column";
    builder = /(^|\.)(@odata\.|__metadata$|__deferred$)/.test(key)
      ? null
      : (this.builders.get(heading) ?? new CellsBuilder());
    if (builder) this.builders.set(heading, builder);
    this.known.set(key, builder);
    checkLimit("columns", this.known.size);
    return builder;
  }
}
