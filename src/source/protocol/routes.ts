import { badRequest } from "../../model/errors.js";
import { oneOf, suggestion } from "../../model/nearest.js";
import { isRecord } from "../../model/plain.js";
import type { ResourceKind } from "../../model/tables.js";
import { SCHEMAS } from "./schema.js";

/** Where one of the protocol's resources is, and how its replies differ from the protocol's. */
export interface Route {
  /** Relative to the endpoint. It may hold `{id}`, `{component}`, `{process}`, `{offset}`, `{page}`, `{limit}` and `{next}`. */
  url?: string;
  /** The path to the rows in a reply, such as `d.results`. */
  rows?: string;
  /** For each of the protocol's fields, its name or path in a row. */
  fields?: Record<string, string>;
  /** The path to the next page's URL, or to the token for `{next}`. */
  next?: string;
  /** The path to the cursor for refreshes. Empty if the reply's `cursor` means something else. */
  cursor?: string;
  /** The path to the deleted ids. */
  deleted?: string;
  /** The query parameter that carries the cursor. */
  since?: string;
  /** The value of `{limit}`. */
  limit?: number;
  /** The first value of `{page}`. Without it, the server is asked whether that is 0 or 1. */
  firstPage?: number;
  /** For numbers and dates that come as text and could be read in two ways. The defaults are the provider's. */
  decimalMark?: string;
  dateOrder?: string;
}

/** By `catalog`, by kind of resource, by `kind:id` for one resource, and `all` for what all kinds share. */
export type Routes = Record<string, Route>;
export type RoutesInput = Record<string, Route | string>;

const KINDS = Object.keys(SCHEMAS) as ResourceKind[];
const TEXT_OPTIONS = ["url", "rows", "next", "cursor", "deleted", "since", "decimalMark", "dateOrder"];
const OPTIONS = [...TEXT_OPTIONS, "fields", "limit", "firstPage"];
const PLACEHOLDERS = ["id", "component", "process", "offset", "page", "limit", "next"];
const PLACEHOLDER = /\{(\w+)\}/g;

const CATALOG_FIELDS = Object.entries({
  components: ["id", "name", "children"],
  processes: ["id", "name", "component_id"],
  datasets: ["id", "name", "process_id", "type", "unit", "lsl", "usl"],
}).flatMap(([list, names]) => [list, ...names.map((name) => `${list}.${name}`)]);

function fieldNames(kind: string): string[] {
  if (kind === "catalog") return CATALOG_FIELDS;
  return KINDS.flatMap((other) => (kind === other || kind === "all" ? Object.keys(SCHEMAS[other]) : []));
}

function checkRoute(name: string, kind: string, route: unknown): Route {
  const wrong = (problem: string): Error => badRequest(`routes: "${name}" ${problem}`, "routes");
  const known = (what: string, word: string, valid: string[]): void => {
    if (!valid.includes(word)) throw wrong(`has no ${what} "${word}".${suggestion(word, valid)}`);
  };
  if (!isRecord(route)) throw wrong("must be a URL or an object.");
  for (const [option, value] of Object.entries(route)) {
    known("option", option, OPTIONS);
    if (TEXT_OPTIONS.includes(option)) {
      if (typeof value !== "string") throw wrong(`needs text as its ${option}.`);
    } else if (option === "fields") {
      if (!isRecord(value) || Object.values(value).some((path) => typeof path !== "string"))
        throw wrong('needs fields such as {"identifier": "SerialNo"}.');
      for (const field of Object.keys(value)) known("field", field, fieldNames(kind));
    } else if (!Number.isInteger(value) || (value as number) < Number(option === "limit"))
      throw wrong(`needs a whole number as its ${option}.`);
  }
  for (const [, word] of String(route.url).matchAll(PLACEHOLDER)) known("placeholder", word, PLACEHOLDERS);
  return route;
}

/** Checks the `routes` attribute. */
export function readRoutes(input: RoutesInput = {}): Routes {
  return Object.fromEntries(
    Object.entries(input).map(([name, route]) => {
      const [start] = name.split(":");
      const kind = oneOf(start, ["all", "catalog", ...KINDS], "name in routes");
      const checked = checkRoute(name, kind, typeof route === "string" ? { url: route } : route);
      return [kind + name.slice(start.length), checked];
    }),
  );
}

/** The more particular route wins, option by option and field by field. */
export function routeOf(routes: Routes, kind: ResourceKind, id: string): Route {
  const layers = [routes.all, routes[kind], routes[`${kind}:${id}`]];
  return Object.assign({}, ...layers, { fields: Object.assign({}, ...layers.map((route) => route?.fields)) });
}

/** A value is only ever data: it cannot add a parameter, or leave its path segment or OData string. */
export function fillTemplate(template: string, values: Record<string, string | number | undefined>): string {
  return template.replace(PLACEHOLDER, (_, name: string, at: number) => {
    const text = String(values[name] ?? "");
    const before = template.slice(0, at);
    if (/^\.\.?$/.test(text) && !before.includes("?"))
      throw badRequest(`The id "${text}" cannot be part of a URL's path.`, text);
    const isQuoted = before.split("'").length % 2 === 0;
    return encodeURIComponent(isQuoted ? text.replaceAll("'", "''") : text);
  });
}

/** Reads a field by its exact name, or else by a path such as `meta.next`. */
export function valueAt(holder: unknown, path: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  const record = holder as Record<string, unknown>;
  if (Object.hasOwn(record, path)) return record[path];
  const dot = path.indexOf(".");
  return dot < 0 ? undefined : valueAt(valueAt(record, path.slice(0, dot)), path.slice(dot + 1));
}
