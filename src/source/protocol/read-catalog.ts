import type { Catalog, Component, Dataset, Process, SavedObject } from "../../model/catalog.js";
import { toMeasuresError } from "../../model/errors.js";
import { MeasureType } from "../../model/measure-key.js";
import { suggestion } from "../../model/nearest.js";
import { isRecord, plainCopy } from "../../model/plain.js";
import { overLimit } from "../limits.js";
import { describeShape } from "./json-page.js";
import { badData } from "./page.js";
import { valueAt, type Route } from "./routes.js";

/** The most items of each list. */
const LIMITS = {
  components: 2000,
  processes: 20_000,
  datasets: 200_000,
  metrics: 20_000,
  visualizations: 20_000,
};
const TYPES: string[] = Object.values(MeasureType);

/** One item of a list, whose fields are read with checks that name it. */
interface CatalogItem {
  id: string;
  name: string;
  get(field: string): unknown;
  wrong(problem: string): Error;
}

const isId = (value: unknown): boolean =>
  typeof value === "number" || (typeof value === "string" && value !== "");

function itemsOf(
  root: unknown,
  list: keyof typeof LIMITS,
  { fields = {} }: Route,
  name: string,
): CatalogItem[] {
  const items = valueAt(root, fields[list] ?? list) ?? (list === "components" ? null : []);
  if (!Array.isArray(items)) {
    const problem = `has no array "${fields[list] ?? list}": it is ${describeShape(root)}.`;
    throw badData(name, `${problem} A catalog lists components, processes and datasets.`);
  }
  if (items.length > LIMITS[list])
    throw overLimit(name, LIMITS[list], list, "Split it into several endpoints.");
  const ids = new Set<string>();
  return items.map((raw, index) => {
    const get = (field: string): unknown => valueAt(raw, fields[`${list}.${field}`] ?? field) ?? undefined;
    if (!isRecord(raw) || !isId(get("id")))
      throw badData(name, `has no id for item ${index + 1} of its ${list}.`);
    const id = String(get("id"));
    const wrong = (problem: string): Error =>
      badData(name, `is wrong about "${id}" in its ${list}: ${problem}`);
    if (ids.has(id)) throw wrong("that id is used twice.");
    ids.add(id);
    return { id, name: String(get("name") ?? id), get, wrong };
  });
}

function reference(item: CatalogItem, field: string, value: unknown, known: Set<string>): string {
  if (!isId(value)) throw item.wrong(`it needs an id in ${field}.`);
  const id = String(value);
  if (known.has(id)) return id;
  throw item.wrong(`${field} names "${id}", which is not listed.${suggestion(id, known)}`);
}

function limit(item: CatalogItem, side: "lsl" | "usl"): Partial<Dataset> {
  const value = item.get(side);
  if (value === undefined || value === "") return {};
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(String(value)))
    throw item.wrong(`${side} must be a number, not ${JSON.stringify(value)}.`);
  return { [side]: Number(value) };
}

function readDataset(item: CatalogItem, processIds: Set<string>): Dataset {
  const { id, name, get } = item;
  const type = String(get("type") ?? "").toUpperCase();
  if (!TYPES.includes(type))
    throw item.wrong(`"${get("type") ?? ""}" is not a type.${suggestion(type, TYPES)}`);
  const [unit, order] = [get("unit"), get("order")];
  return {
    id,
    name,
    process_id: reference(item, "process_id", get("process_id"), processIds),
    type: type as MeasureType,
    ...(unit !== undefined && unit !== "" && { unit: String(unit) }),
    ...limit(item, "lsl"),
    ...limit(item, "usl"),
    ...(Array.isArray(order) && { order: order.map(String) }),
    ...(get("date_only") === true && { date_only: true }),
  };
}

/** Saved objects are read by the execution model, which accepts several shapes. Only their nesting is checked here. */
function savedObjects(root: unknown, list: "metrics" | "visualizations", name: string): Partial<Catalog> {
  const items = valueAt(root, list);
  if (items == null) return {};
  if (!Array.isArray(items) || !items.every(isRecord))
    throw badData(name, `must list its ${list} as objects.`);
  if (items.length > LIMITS[list])
    throw overLimit(name, LIMITS[list], list, "Split it into several endpoints.");
  try {
    return {
      [list]: plainCopy(items).map((item) =>
        isId(item.id) ? { ...item, id: String(item.id) } : item,
      ) as SavedObject[],
    };
  } catch (error) {
    throw badData(name, `is wrong about its ${list}: ${toMeasuresError(error).message}`);
  }
}

/** Checks a catalog: ids become text, and every id that it mentions must exist. */
export function readCatalog(json: unknown, route: Route, name: string): Catalog {
  const root = route.rows ? valueAt(json, route.rows) : json;
  const idsOf = (items: CatalogItem[]): Set<string> => new Set(items.map(({ id }) => id));
  const [components, processes, datasets] = (["components", "processes", "datasets"] as const).map((list) =>
    itemsOf(root ?? json, list, route, name),
  );
  if (components.length === 0) throw badData(name, "lists no components. It needs at least one.");
  const [componentIds, processIds] = [idsOf(components), idsOf(processes)];
  const [aliases, defaultKeys, absent] = ["aliases", "default_keys", "absent_fields"].map((part) =>
    valueAt(root, part),
  );
  return {
    components: components.map((item): Component => {
      const children = item.get("children") ?? [];
      if (!Array.isArray(children)) throw item.wrong("children must be an array of component ids.");
      const ids = new Set(children.map((child) => reference(item, "children", child, componentIds)));
      const heading = item.get("identifier_name");
      return {
        id: item.id,
        name: item.name,
        ...(ids.size > 0 && { children: [...ids] }),
        ...(typeof heading === "string" && { identifier_name: heading }),
      };
    }),
    processes: processes.map((item): Process => {
      const component_id = reference(item, "component_id", item.get("component_id"), componentIds);
      const rework = item.get("rework");
      return {
        id: item.id,
        name: item.name,
        component_id,
        ...(item.get("repeats") === true && { repeats: true }),
        ...(typeof rework === "boolean" && { rework }),
      };
    }),
    datasets: datasets.map((item) => readDataset(item, processIds)),
    ...savedObjects(root, "metrics", name),
    ...savedObjects(root, "visualizations", name),
    ...(isRecord(aliases) && {
      aliases: Object.fromEntries(Object.entries(aliases).map(([alias, target]) => [alias, String(target)])),
    }),
    ...(Array.isArray(defaultKeys) && { default_keys: plainCopy(defaultKeys) }),
    ...(Array.isArray(absent) && { absent_fields: absent.map(String) }),
    ...(valueAt(root, "loose_names") === true && { loose_names: true }),
  };
}
