// Reads a catalog's visualization as an element and its properties.
import type { LitElement } from "lit";
import { badRequest, MeasuresError } from "../../model/errors.js";
import { listOf, objectAt, type Json } from "../../model/execution/json.js";
import { unwrap } from "../../model/execution/normalize.js";
import type { FieldIndex } from "../../model/field-index.js";
import { oneOf, suggestion } from "../../model/nearest.js";
import { isRecord } from "../../model/plain.js";
import { CHART_TYPE_NAMES } from "../chart/types.js";

type ViewTag = "measures-pivot" | "measures-kpi" | "measures-chart";

export interface SavedView {
  tag: ViewTag;
  properties: Json;
}

const TAGS: Record<string, ViewTag> = {
  pivot: "measures-pivot",
  table: "measures-pivot",
  kpi: "measures-kpi",
  headline: "measures-kpi",
};

/** The property that each of GoodData's buckets fills. */
const BUCKETS: Record<ViewTag, Record<string, string>> = {
  "measures-pivot": { measures: "measures", attribute: "rows", rows: "rows", columns: "columns" },
  "measures-kpi": { measures: "measure", secondary_measures: "secondaryMeasure" },
  "measures-chart": {
    measures: "measures",
    secondary_measures: "measures",
    view: "viewBy",
    trend: "viewBy",
    stack: "stackBy",
    segment: "stackBy",
  },
};

function fromBuckets(tag: ViewTag, buckets: unknown): Json {
  const lists: Record<string, unknown[]> = {};
  for (const bucket of listOf(buckets, "buckets")) {
    const { localIdentifier, items, totals } = objectAt(bucket, "A bucket");
    const list = listOf(items, "items");
    if (list.length === 0) continue;
    const property = BUCKETS[tag][oneOf(localIdentifier, Object.keys(BUCKETS[tag]), "bucket")];
    lists[property] = [...(lists[property] ?? []), ...list];
    if (totals) lists.totals = [...(lists.totals ?? []), ...listOf(totals, "totals")];
  }
  if (tag !== "measures-kpi") return lists;
  const [measure, secondaryMeasure, ...rest] = [...(lists.measure ?? []), ...(lists.secondaryMeasure ?? [])];
  if (rest.length) throw badRequest("A headline has at most two measures.", "buckets");
  return { measure, secondaryMeasure };
}

/** What the saved object says under the name of one of the element's properties or attributes. */
function declaredProperties(tag: ViewTag, saved: Json): Json {
  const { elementProperties } = customElements.get(tag) as typeof LitElement;
  const entries = [...elementProperties]
    .filter(([name, { state }]) => !state && name !== "provider")
    .map(([name, { attribute }]) => [name, saved[name as string] ?? saved[String(attribute)]]);
  return Object.fromEntries(entries.filter(([, value]) => value != null));
}

export function savedView({ catalog }: FieldIndex, identifier: string): SavedView {
  const { visualizations = [] } = catalog;
  const found = visualizations.find(({ id }) => id === identifier);
  if (!found) {
    const hint = suggestion(
      identifier,
      visualizations.map(({ id }) => id),
    );
    throw new MeasuresError(
      "NOT_FOUND",
      `The catalog has no visualization "${identifier}".${hint}`,
      identifier,
    );
  }
  const saved = unwrap(found);
  const { visualizationClass: legacy, properties } = saved;
  const named = saved.type ?? saved.visualizationUrl ?? (isRecord(legacy) ? legacy.uri : "table");
  const type = oneOf(
    String(named).replace(/^local:/, ""),
    [...Object.keys(TAGS), ...CHART_TYPE_NAMES],
    "visualization type",
  );
  const tag = TAGS[type] ?? "measures-chart";
  const fromGoodData = {
    heading: saved.name ?? saved.title,
    sortBy: saved.sorts ?? (isRecord(properties) ? properties.sortItems : undefined),
    ...fromBuckets(tag, saved.buckets),
  };
  return {
    tag,
    properties: { ...declaredProperties(tag, fromGoodData), ...declaredProperties(tag, { ...saved, type }) },
  };
}
