import { badRequest } from "../errors.js";
import type { FieldIndex } from "../field-index.js";
import { suggestion } from "../nearest.js";
import {
  MeasureGroupIdentifier,
  type Attribute,
  type Dimension,
  type ExecutionDefinition,
  type Measure,
} from "./definition.js";
import { readFilter } from "./filters.js";
import { isAttributeInput, readAttribute, readMeasure, readSort, readTotal } from "./items.js";
import { listOf, objectAt, textOf, type Json } from "./json.js";

/** More than any table can show, and few enough that checking them stays instant. */
const MAX_ITEMS = 1000;

/** Other unknown properties are left alone, as saved objects have many. These would give a wrong answer silently. */
const MISTAKES = {
  filter: "filters",
  filterBy: "filters",
  measure: "measures",
  attribute: "attributes",
  rows: "attributes",
  columns: "attributes",
  dimension: "dimensions",
  totals: "dimensions",
  sort: "sortBy",
};

/** Buckets whose attributes go across, beside the measures. */
const COLUMN_BUCKETS = ["columns", "stack", "segment"];

const attributeId = ({ attribute }: Attribute): string => attribute.localIdentifier;
const measureId = ({ measure }: Measure): string => measure.localIdentifier;

/** Throws unless `id` is one of `known`. */
export function checkLocalId(id: string, known: string[], role: string, where: string): void {
  if (known.includes(id)) return;
  throw badRequest(`${where} names "${id}", which is not ${role}.${suggestion(id, known)}`, id);
}

/** Lifts the items out of the wrappers that the legacy dialects put around them. */
export function unwrap(input: unknown): Json {
  let body = objectAt(input, "An execution definition");
  for (const wrapper of ["execution", "afm", "resultSpec", "visualizationObject", "insight", "content"]) {
    if (body[wrapper] != null) body = { ...body, ...objectAt(body[wrapper], wrapper) };
  }
  return body;
}

function readDimension(input: unknown): Required<Dimension> {
  const body = Array.isArray(input) ? { itemIdentifiers: input } : objectAt(input, "A dimension");
  return {
    itemIdentifiers: listOf(body.itemIdentifiers, "itemIdentifiers").map((id) =>
      textOf(id, "itemIdentifiers"),
    ),
    totals: listOf(body.totals, "totals").map(readTotal),
  };
}

/** Attributes first and measures second, but for the attributes of buckets that go across. */
function defaultDimensions(fields: FieldIndex, body: Json, attributes: Attribute[], hasMeasures: boolean) {
  const buckets = listOf(body.buckets, "buckets").map((bucket) => objectAt(bucket, "A bucket"));
  const across = buckets
    .filter((bucket) => COLUMN_BUCKETS.includes(String(bucket.localIdentifier)))
    .flatMap((bucket) => listOf(bucket.items, "items").filter((item) => isAttributeInput(fields, item)))
    .map((item) => attributeId(readAttribute(fields, item)));
  const down = attributes.map(attributeId).filter((id) => !across.includes(id));
  const totals = buckets.flatMap((bucket) => listOf(bucket.totals, "totals").map(readTotal));
  const second = hasMeasures ? [...across, MeasureGroupIdentifier] : across;
  return (second.length ? [down, second] : [down]).map((itemIdentifiers, index) => ({
    itemIdentifiers,
    totals: totals.filter((total) => Number(across.includes(total.attributeIdentifier)) === index),
  }));
}

function checkUnique(ids: string[], describe: (id: string) => string): void {
  const repeated = ids.find((id, index) => ids.indexOf(id) !== index);
  if (repeated !== undefined) throw badRequest(describe(repeated), repeated);
}

function checkDimensions({ attributes, measures, dimensions }: ExecutionDefinition): void {
  if (dimensions.length > 2) {
    throw badRequest(`An execution has one or two dimensions, not ${dimensions.length}.`, "dimensions");
  }
  const [attributeIds, measureIds] = [attributes.map(attributeId), measures.map(measureId)];
  const placed = dimensions.flatMap((dimension) => dimension.itemIdentifiers);
  const placeable = [...attributeIds, MeasureGroupIdentifier];
  for (const id of placed) checkLocalId(id, placeable, "an attribute or measureGroup", "A dimension");
  checkUnique(placed, (id) => `"${id}" is in the dimensions twice.`);
  const unplaced = (measures.length ? placeable : attributeIds).find((id) => !placed.includes(id));
  if (unplaced) throw badRequest(`"${unplaced}" is in no dimension.`, unplaced);
  for (const { itemIdentifiers, totals = [] } of dimensions) {
    const own = itemIdentifiers.filter((id) => id !== MeasureGroupIdentifier);
    for (const total of totals) {
      checkLocalId(total.measureIdentifier, measureIds, "a measure", "A total");
      checkLocalId(total.attributeIdentifier, own, "an attribute of its dimension", "A total");
    }
  }
}

/** Legacy AFM lists each `nat` total a second time, with the attributes that it keeps. */
function checkNativeTotals(input: unknown, dimensions: Dimension[]): void {
  const listed = listOf(input, "nativeTotals").map((item) => {
    const { measureIdentifier, attributeIdentifiers } = objectAt(item, "A native total");
    return { measure: String(measureIdentifier), kept: listOf(attributeIdentifiers, "attributeIdentifiers") };
  });
  const asked = dimensions.flatMap(({ itemIdentifiers, totals = [] }) => {
    const own = itemIdentifiers.filter((id) => id !== MeasureGroupIdentifier);
    return totals
      .filter(({ type }) => type === "nat")
      .map((total) => ({
        measure: total.measureIdentifier,
        own,
        depth: own.indexOf(total.attributeIdentifier),
      }));
  });
  const agree = ({ measure, own, depth }: (typeof asked)[0], native: (typeof listed)[0]): boolean =>
    measure === native.measure && own.every((id, index) => native.kept.includes(id) === index < depth);
  const stray =
    asked.find((total) => !listed.some((native) => agree(total, native))) ??
    listed.find((native) => !asked.some((total) => agree(total, native)));
  if (!stray) return;
  const message = `nativeTotals and the dimensions' nat totals are out of step for "${stray.measure}".`;
  throw badRequest(message, "nativeTotals");
}

/** Checks a definition of any dialect against the catalog and gives it in today's, with its dimensions. */
export function normalizeDefinition(fields: FieldIndex, input: unknown): ExecutionDefinition {
  const body = unwrap(input);
  for (const [name, meant] of Object.entries(MISTAKES)) {
    if (name in body) throw badRequest(`A definition has no "${name}". Did you mean "${meant}"?`, name);
  }
  const list = (name: string): unknown[] => listOf(body[name], name);
  // Today's dialect repeats its items in buckets, which then only say which component made it.
  const loose =
    list("attributes").length + list("measures").length
      ? list("items")
      : [
          ...list("items"),
          ...list("buckets").flatMap((bucket) => listOf(objectAt(bucket, "A bucket").items, "items")),
        ];
  const count = loose.length + list("attributes").length + list("measures").length;
  if (count === 0) throw badRequest("An execution needs at least one measure or attribute.", "measures");
  if (count > MAX_ITEMS)
    throw badRequest(`An execution has at most ${MAX_ITEMS} items, not ${count}.`, "measures");

  const attributes = [...list("attributes"), ...loose.filter((item) => isAttributeInput(fields, item))].map(
    (item) => readAttribute(fields, item),
  );
  const measures = [...list("measures"), ...loose.filter((item) => !isAttributeInput(fields, item))].map(
    (item) => readMeasure(fields, item),
  );
  checkUnique(
    [MeasureGroupIdentifier, ...attributes.map(attributeId), ...measures.map(measureId)],
    (id) => `The local identifier "${id}" is used twice.`,
  );
  const given = list("dimensions").map(readDimension);
  const definition = {
    attributes,
    measures,
    filters: list("filters").map((filter) => readFilter(fields, filter)),
    sortBy: [...list("sortBy"), ...list("sorts")].map((sort) => readSort(sort, measures)),
    dimensions: given.length ? given : defaultDimensions(fields, body, attributes, measures.length > 0),
  };
  checkDimensions(definition);
  if (body.afm || body.nativeTotals) checkNativeTotals(body.nativeTotals, definition.dimensions);
  return definition;
}
