import { isRecord } from "../../model/plain.js";
import { parseExactJson } from "../exact-json.js";
import { badData, cutOff, listNames, type ResourcePage, type PageRows } from "./page.js";
import { valueAt, type Route } from "./routes.js";

const ROW_PATHS = ["items", "value", "data", "results", "d.results"];
const NEXT_PATHS = [
  "next",
  "@odata.nextLink",
  "odata.nextLink",
  "d.__next",
  "nextLink",
  "links.next",
  "_links.next",
];
const TOTAL_PATHS = [
  "total",
  "totalCount",
  "total_count",
  "totalElements",
  "count",
  "@odata.count",
  "meta.total",
];
const MORE_PATHS = ["has_more", "hasMore"];

export function parseJson(text: string, name: string): unknown {
  try {
    return parseExactJson(text);
  } catch (error) {
    const start = text.trimStart()[0];
    if (!start) throw badData(name, "is empty. A resource without rows must answer [].");
    if (start !== "[" && start !== "{")
      throw badData(name, `is not JSON: it starts with ${JSON.stringify(text.slice(0, 40))}. Check the URL.`);
    if (!text.trimEnd().endsWith(start === "[" ? "]" : "}")) throw cutOff(name);
    throw badData(name, `is not valid JSON, or was cut off: ${(error as Error).message}`);
  }
}

/** A row's values to a small depth, since a reply may nest without end. */
function flatValues(row: object, depth = 3): unknown[] {
  return Object.values(row).map((value) =>
    typeof value !== "object" || value === null ? value : depth && flatValues(value, depth - 1),
  );
}

export function objectRows(rows: unknown[], name: string): PageRows {
  const odd = rows.findIndex((row) => !isRecord(row));
  if (odd >= 0) throw badData(name, `must hold one object per row, but row ${odd + 1} is not an object.`);
  const records = rows as Record<string, unknown>[];
  return {
    length: rows.length,
    names: Object.keys(records[0] ?? {}),
    sample: () => [0, rows.length >> 1, rows.length - 1].map((row) => flatValues(records[row] ?? {})),
    feed(path, reader) {
      const read = path.includes(".")
        ? (row: unknown): unknown => valueAt(row, path)
        : (row: Record<string, unknown>): unknown => row[path];
      const isThere = records.some((row) => read(row) !== undefined);
      if (isThere) reader.addValues(records.map(read));
      else reader.addChunk({ length: rows.length });
      return isThere;
    },
  };
}

export function describeShape(json: unknown): string {
  if (isRecord(json)) return `an object with ${listNames(Object.keys(json))}`;
  return Array.isArray(json) ? "an array" : json === null ? "null" : `a ${typeof json}`;
}

/** The value at the path that the route states. Without one, the values at each of the usual paths. */
function valuesAt(json: unknown, stated: string | undefined, usual: string[]): unknown[] {
  return (stated === undefined ? usual : [stated])
    .map((path) => valueAt(json, path))
    .filter((value) => value != null);
}

function textOf([given]: unknown[], option: string, name: string): string | undefined {
  const value = valueAt(given, "href") ?? given ?? "";
  if (typeof value === "object" || value === true)
    throw badData(
      name,
      `has a "${option}" that is not text. Give the path to the text as "${option}" in routes.`,
    );
  return value === "" || value === false ? undefined : String(value);
}

/** The link to the next page that a reply's body holds. */
export function nextInBody(json: unknown, name: string, path?: string): string | undefined {
  return textOf(valuesAt(json, path, NEXT_PATHS), "next", name);
}

/** How many rows a reply's body says there are in all; Infinity if it only says that there are more. */
export function totalInBody(json: unknown): number | undefined {
  if (valuesAt(json, undefined, MORE_PATHS).includes(true)) return Infinity;
  return valuesAt(json, undefined, TOTAL_PATHS).find(Number.isInteger) as number | undefined;
}

export function jsonPage(bytes: ArrayBuffer, route: Route, name: string): ResourcePage {
  const json = parseJson(new TextDecoder().decode(bytes), name);
  if (Array.isArray(json)) return { rows: objectRows(json, name), isBare: true, deleted: [] };
  const rows = valuesAt(json, route.rows, ROW_PATHS).find(Array.isArray);
  if (!rows) {
    const wanted = route.rows ? `at "${route.rows}"` : 'bare or under "items"';
    const problem = `has no array of rows ${wanted}: it is ${describeShape(json)}.`;
    throw badData(name, `${problem} Give the path to the rows as "rows" in routes.`);
  }
  const [deleted = []] = valuesAt(json, route.deleted, ["deleted"]);
  if (!Array.isArray(deleted) || deleted.some((id) => typeof id === "object"))
    throw badData(name, 'must list its "deleted" ids in an array.');

  return {
    rows: objectRows(rows, name),
    isBare: false,
    next: nextInBody(json, name, route.next),
    cursor: textOf(valuesAt(json, route.cursor, ["cursor"]), "cursor", name),
    deleted,
    total: totalInBody(json),
  };
}
