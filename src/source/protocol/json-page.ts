import { isRecord } from "../../model/plain.js";
import { parseExactJson } from "../exact-json.js";
import { hintsInBody, isEmptyEnvelope, targetOf, type PagingHints } from "../http/paging-hints.js";
import { badData, cutOff, listNames, type ResourcePage, type PageRows } from "./page.js";
import { valueAt, type Route } from "./routes.js";

const ROW_PATHS = ["items", "value", "data", "results", "d.results", "content", "hydra:member"];
/** Whatever stands here is a link, though it may be relative and not look like one. */
const NEXT_PATHS = [
  "next",
  "@odata.nextLink",
  "@nextLink",
  "odata.nextLink",
  "d.__next",
  "nextLink",
  "links.next",
  "_links.next",
];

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
  const value = targetOf(given) ?? "";
  if (typeof value === "object" || value === true)
    throw badData(
      name,
      `has a "${option}" that is not text. Give the path to the text as "${option}" in routes.`,
    );
  return value === "" || value === false ? undefined : String(value);
}

/** What a reply's body says about its paging. A `next` in the route is the only place to look for the next page. */
export function pagingInBody(json: unknown, name: string, route: Route = {}): PagingHints {
  const aroundRows = route.rows?.includes(".")
    ? valueAt(json, route.rows.replace(/\.[^.]*$/, ""))
    : undefined;
  const hints = hintsInBody(json, aroundRows);
  const next = textOf(valuesAt(json, route.next, NEXT_PATHS), "next", name);
  return route.next === undefined
    ? { ...hints, next: next ?? hints.next }
    : { ...hints, next, token: undefined };
}

/** HAL names its list after what it holds, so the list is found only if it is the only one. */
function embeddedRows(json: unknown): unknown[] | undefined {
  const lists = Object.values(valueAt(json, "_embedded") ?? {}).filter(Array.isArray);
  return lists.length === 1 ? lists[0] : undefined;
}

export function jsonPage(bytes: ArrayBuffer, route: Route, name: string): ResourcePage {
  const json = parseJson(new TextDecoder().decode(bytes), name);
  if (Array.isArray(json)) return { rows: objectRows(json, name), isBare: true, deleted: [] };
  const rows =
    valuesAt(json, route.rows, ROW_PATHS).find(Array.isArray) ??
    (isEmptyEnvelope(json) ? [] : route.rows ? undefined : embeddedRows(json));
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
    ...pagingInBody(json, name, route),
    cursor: textOf(valuesAt(json, route.cursor, ["cursor"]), "cursor", name),
    deleted,
  };
}
