// Reads a definition's items from any dialect or short form. A short reference is its own local identifier.
import type { SavedObject } from "../catalog.js";
import { badRequest, MeasuresError } from "../errors.js";
import type { FieldIndex } from "../field-index.js";
import { resolveKey, type KeyOptions } from "../keys.js";
import { oneOf, suggestion } from "../nearest.js";
import { isRecord, plainCopy } from "../plain.js";
import {
  AGGREGATIONS,
  ARITHMETIC_OPERATORS,
  isPercentile,
  TOTAL_TYPES,
  type Aggregation,
  type Attribute,
  type AttributeLocator,
  type Locator,
  type Measure,
  type MeasureDefinition,
  type SimpleDefinition,
  type SortDirection,
  type SortItem,
  type Total,
} from "./definition.js";
import { dateRef, elementOfUri, fieldRef, isDateFilter, isKey, readFieldFilter } from "./filters.js";
import { listOf, maybe, numberOf, objectAt, referenceOf, textOf, variantOf, type Json } from "./json.js";
import { defaultMeasureId } from "./local-id.js";

const SYNONYMS = new Map([
  ["average", "avg"],
  ["approximate_count", "count"],
]);

const DEFINITION_KINDS = [
  "measureDefinition",
  "measure",
  "arithmeticMeasure",
  "popMeasureDefinition",
  "popMeasure",
  "previousPeriodMeasure",
] as const;

export function readAttribute(fields: FieldIndex, input: unknown): Attribute {
  const outer =
    typeof input === "string" || isKey(input) ? { displayForm: input } : objectAt(input, "An attribute");
  const body: Json = objectAt(outer.attribute ?? outer.visualizationAttribute ?? outer, "An attribute");
  const displayForm = fieldRef(fields, body.displayForm, "displayForm");
  const localIdentifier = textOf(
    body.localIdentifier ?? (typeof input === "string" ? input : displayForm.identifier),
    "localIdentifier",
  );
  const [alias, showAllValues] = [maybe(body.alias, String), body.showAllValues === true || undefined];
  return plainCopy({ attribute: { localIdentifier, displayForm, alias, showAllValues } });
}

/** A metric of the catalog, unless a field has that reference. */
export function savedMetric(fields: FieldIndex, reference: string): SavedObject | undefined {
  return fields.find(reference) ? undefined : fields.catalog.metrics?.find(({ id }) => id === reference);
}

function readItem(fields: FieldIndex, input: unknown): SimpleDefinition["item"] {
  if (isKey(input) || (isRecord(input) && "key" in input)) return resolveKey(fields, input as KeyOptions);
  const identifier = referenceOf(input, "A measure's item");
  if (fields.find(identifier) ?? savedMetric(fields, identifier) ?? fields.findMetric(identifier)) {
    return { identifier };
  }
  const known = [...fields.references(), ...(fields.catalog.metrics ?? []).map(({ id }) => id)];
  const message = `There is no field or metric "${identifier}".${suggestion(identifier, known)}`;
  throw new MeasuresError("NOT_FOUND", message, identifier);
}

function readAggregation(input: unknown): Aggregation {
  const name = String(input).toLowerCase();
  if (isPercentile(name)) return name;
  if (/^p[\d.]+$/.test(name))
    throw badRequest(`"${input}" is no percentile. Write two digits, from p01 to p99.`, "aggregation");
  return oneOf(SYNONYMS.get(name) ?? input, AGGREGATIONS, "aggregation");
}

function readSimple(fields: FieldIndex, body: Json): MeasureDefinition {
  // An identifier may carry its aggregation, as a reference does everywhere else.
  const named = isRecord(body.item) ? (body.item.identifier ?? body.item.uri) : body.item;
  const split =
    typeof named === "string" && !savedMetric(fields, named) ? fields.splitSuffix(named) : undefined;
  const item = readItem(fields, split?.reference ?? body.item);
  const filters = maybe(body.filters, (list) =>
    listOf(list, "filters").map((one) => readFieldFilter(fields, one)),
  );
  if (filters && filters.filter(isDateFilter).length > 1) {
    throw badRequest(`A measure may have only one date filter, and "${named ?? "key"}" has more.`, "filters");
  }
  const aggregation = maybe(body.aggregation ?? split?.suffix, readAggregation);
  return {
    measureDefinition: { item, aggregation, filters, computeRatio: maybe(body.computeRatio, Boolean) },
  };
}

function readDefinition(fields: FieldIndex, input: unknown): MeasureDefinition {
  const [kind, body] = variantOf(input, DEFINITION_KINDS, "measure definition");
  if (kind === "measure" || kind === "measureDefinition") return readSimple(fields, body);
  if (kind === "arithmeticMeasure") {
    const measureIdentifiers = listOf(body.measureIdentifiers, "measureIdentifiers").map(String);
    const operator = oneOf(body.operator, ARITHMETIC_OPERATORS, "arithmetic operator");
    return { arithmeticMeasure: { measureIdentifiers, operator } };
  }
  const measureIdentifier = textOf(body.measureIdentifier, "measureIdentifier");
  if (kind === "previousPeriodMeasure") {
    const dateDataSets = listOf(body.dateDataSets, "dateDataSets").map((item) => {
      const { dataSet, periodsAgo = 1 } = objectAt(item, "dateDataSets");
      return {
        dataSet: dateRef(fields, dataSet, "dataSet"),
        periodsAgo: numberOf(periodsAgo, "periodsAgo", true),
      };
    });
    return { previousPeriodMeasure: { measureIdentifier, dateDataSets } };
  }
  const time = dateRef(fields, body.popAttribute, "popAttribute");
  const period =
    fields.find(isKey(body.popAttribute) ? "" : referenceOf(body.popAttribute, ""))?.period ?? "year";
  return {
    popMeasureDefinition: { measureIdentifier, popAttribute: { identifier: `${time.identifier}.${period}` } },
  };
}

/** Besides the dialects it reads `"max-rpm:avg"`, a key, and `{ item, aggregation, filters, alias, format }`. */
export function readMeasure(fields: FieldIndex, input: unknown): Measure {
  const outer: Json =
    typeof input === "string"
      ? { item: input, localIdentifier: input }
      : isKey(input)
        ? { item: input }
        : objectAt(input, "A measure");
  const body = objectAt(outer.measure ?? outer, "A measure");
  const definition = plainCopy(
    body.item ? readSimple(fields, body) : readDefinition(fields, body.definition ?? body),
  );
  const [alias, title, format] = [body.alias, body.title, body.format].map((text) =>
    maybe(text || null, String),
  );
  const measure = { definition, alias, title, format };
  const localIdentifier = textOf(body.localIdentifier ?? defaultMeasureId(measure), "localIdentifier");
  return plainCopy({ measure: { localIdentifier, ...measure } });
}

/** The measure that a catalog's metric defines. */
export function savedMeasure(fields: FieldIndex, reference: string): Measure | undefined {
  const saved = savedMetric(fields, reference);
  if (!saved) return undefined;
  const { measure, ...rest } = saved;
  return readMeasure(fields, typeof measure === "string" ? { ...rest, item: measure } : saved);
}

/** Whether an item of a mixed list is an attribute. A reference is one if it names a field that is no number. */
export function isAttributeInput(fields: FieldIndex, input: unknown): boolean {
  if (isRecord(input) && !isKey(input)) {
    return "attribute" in input || "visualizationAttribute" in input || "displayForm" in input;
  }
  const field = isKey(input) ? fields.fieldOf(input) : fields.find(String(input));
  return Boolean(field && field.kind !== "number" && field.kind !== "duration");
}

const readTotalType = (input: unknown): Total["type"] =>
  oneOf(String(input).replace(/^median$/i, "med"), TOTAL_TYPES, "total type");

export function readTotal(input: unknown): Total {
  const body = objectAt(input, "A total");
  return plainCopy({
    type: readTotalType(body.type),
    measureIdentifier: textOf(body.measureIdentifier, "A total's measureIdentifier"),
    attributeIdentifier: textOf(body.attributeIdentifier, "A total's attributeIdentifier"),
    alias: maybe(body.alias, String),
  });
}

/** A bare type, such as `nat`, stands for that total of every measure on each of `collapsed`. */
export function readTotals(inputs: readonly unknown[], measures: Measure[], collapsed: Attribute[]): Total[] {
  return inputs.flatMap((input) => {
    if (typeof input !== "string") return readTotal(input);
    const type = readTotalType(input);
    return collapsed.flatMap(({ attribute }) =>
      measures.map(({ measure }) => ({
        type,
        measureIdentifier: measure.localIdentifier,
        attributeIdentifier: attribute.localIdentifier,
      })),
    );
  });
}

/** Picks columns. An attribute's locator without an `element` stands for all of its elements. */
export type ColumnLocator =
  | Exclude<Locator, AttributeLocator>
  | { attributeLocatorItem: { attributeIdentifier: string; element?: string | null } };

export function readColumnLocator(input: unknown): ColumnLocator {
  const kinds = ["attributeLocatorItem", "totalLocatorItem", "measureLocatorItem"] as const;
  const [kind, body] = variantOf(input, kinds, "locator");
  if (kind === "measureLocatorItem") {
    return { measureLocatorItem: { measureIdentifier: textOf(body.measureIdentifier, "measureIdentifier") } };
  }
  const attributeIdentifier = textOf(body.attributeIdentifier, "attributeIdentifier");
  if (kind === "totalLocatorItem") {
    return { totalLocatorItem: { attributeIdentifier, totalFunction: readTotalType(body.totalFunction) } };
  }
  if (body.element === undefined) return { attributeLocatorItem: { attributeIdentifier } };
  const element = body.element === null ? null : elementOfUri(String(body.element));
  return { attributeLocatorItem: { attributeIdentifier, element } };
}

/** A sort needs one column, so there a missing `element` means the empty value. */
function readSortLocator(input: unknown): Locator {
  const locator = readColumnLocator(input);
  if (!("attributeLocatorItem" in locator)) return locator;
  const { attributeIdentifier, element = null } = locator.attributeLocatorItem;
  return { attributeLocatorItem: { attributeIdentifier, element } };
}

/** Older samples locate a measure by its item's identifier, which is clear where one measure has that item. */
function localIdFor(id: string, measures: Measure[]): string {
  const having = measures.filter(
    ({ measure }) => Object.values(measure.definition)[0].item?.identifier === id,
  );
  const isLocal = measures.some(({ measure }) => measure.localIdentifier === id);
  return !isLocal && having.length === 1 ? having[0].measure.localIdentifier : id;
}

/** The short form is a local identifier, with `:desc` or `:asc` after it. */
export function readSort(input: unknown, measures: Measure[]): SortItem {
  const readDirection = (text: unknown): SortDirection =>
    oneOf(text ?? "asc", ["asc", "desc"] as const, "direction");
  if (typeof input === "string") {
    const [, id = input, suffix] = /^(.+?)[:\s]\s*(asc|desc)$/i.exec(input) ?? [];
    const direction = readDirection(suffix);
    return measures.some(({ measure }) => measure.localIdentifier === id)
      ? { measureSortItem: { direction, locators: [{ measureLocatorItem: { measureIdentifier: id } }] } }
      : { attributeSortItem: { direction, attributeIdentifier: id } };
  }
  const [kind, body] = variantOf(input, ["attributeSortItem", "measureSortItem"], "sort");
  const direction = readDirection(body.direction);
  if (kind === "measureSortItem") {
    const locators = listOf(body.locators, "locators").map(readSortLocator);
    for (const locator of locators) {
      const located = "measureLocatorItem" in locator && locator.measureLocatorItem;
      if (located) located.measureIdentifier = localIdFor(located.measureIdentifier, measures);
    }
    return { measureSortItem: { direction, locators } };
  }
  const attributeIdentifier = textOf(body.attributeIdentifier, "attributeIdentifier");
  const aggregation = maybe(body.aggregation, (name) =>
    oneOf(name, ["sum"] as const, "area sort aggregation"),
  );
  return plainCopy({ attributeSortItem: { attributeIdentifier, direction, aggregation } });
}
