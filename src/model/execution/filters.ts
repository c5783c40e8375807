import { LINEAR_PERIODS } from "../calendar.js";
import { badRequest } from "../errors.js";
import type { FieldIndex } from "../field-index.js";
import type { Field } from "../field.js";
import type { MeasureKey } from "../measure-key.js";
import { oneOf } from "../nearest.js";
import { isRecord, plainCopy } from "../plain.js";
import { parseIsoTime, TimeZone } from "../time-zone.js";
import {
  COMPARISONS,
  type DateFilter,
  type Elements,
  type FieldFilter,
  type Filter,
  type LocalRef,
  type ObjRef,
  type RelativeRange,
  type ValueCondition,
} from "./definition.js";
import {
  listOf,
  malformed,
  maybe,
  numberOf,
  objectAt,
  referenceOf,
  textOf,
  variantOf,
  type Json,
} from "./json.js";

/** An execution filter in any of the three JSON dialects. */
export type FilterInput = object;

export const ALL_TIME = "ALL_TIME_GRANULARITY";
export const GRANULARITY_PREFIX = "GDC.time.";

const FILTER_KINDS = [
  "positiveAttributeFilter",
  "negativeAttributeFilter",
  "arbitraryAttributeFilter",
  "matchAttributeFilter",
  "absoluteDateFilter",
  "relativeDateFilter",
  "measureValueFilter",
  "rankingFilter",
] as const;

export function isKey(value: unknown): value is MeasureKey {
  return isRecord(value) && "component_id" in value;
}

export function fieldRef(fields: FieldIndex, input: unknown, part: string): ObjRef {
  if (isKey(input) && (input.time_operator || (input.aggregation_operator ?? "LATEST") !== "LATEST")) {
    throw malformed(input, part, "a key without an aggregation or a time operator");
  }
  return {
    identifier: (isKey(input) ? fields.fieldOf(input) : fields.get(referenceOf(input, part))).reference,
  };
}

/** A date data set is a time field. One of its periods, its process or its component stands for it too. */
export function dateRef(fields: FieldIndex, input: unknown, part: string): ObjRef {
  const name = isKey(input) ? fields.fieldOf(input).reference : referenceOf(input, part);
  const field =
    fields.find(name) ??
    fields.find(`${name}.timestamp`) ??
    fields.find(`${name}.created_at`) ??
    fields.get(name);
  const { kind, reference } = field.base ?? field;
  if (kind === "time") return { identifier: reference };
  throw badRequest(`${part}: "${name}" is not a time field.`, name);
}

/** An element's uri is its value. The older `…/elements?id=value` is read too. */
export function elementOfUri(uri: string): string {
  return uri.replace(/^.*\/elements\?id=/, "");
}

function readElements(input: unknown, areValues: unknown, part: string): Elements {
  const list = isRecord(input) ? (input.values ?? input.uris) : input;
  if (!Array.isArray(list) || list.some((item) => item && typeof item === "object")) {
    throw malformed(input, part, "a list of values");
  }
  const read = (isRecord(input) ? input.values : areValues) ? String : elementOfUri;
  return { values: list.map((item) => (item == null ? null : read(String(item)))) };
}

function readDate(input: unknown): string {
  if (!Number.isNaN(parseIsoTime(String(input), new TimeZone("UTC")))) return String(input);
  throw malformed(input, "An end of absoluteDateFilter", "a date such as 2025-01-31");
}

function readRange(body: Json): RelativeRange {
  if (body.granularity === ALL_TIME) return { granularity: ALL_TIME };
  const name = textOf(body.granularity, "granularity")
    .replace(GRANULARITY_PREFIX, "")
    .replace(/^day$/, "date");
  const [from, to] = [body.from, body.to].map((end) =>
    maybe(end, () => numberOf(end, "An end of relativeDateFilter", true)),
  );
  return { granularity: GRANULARITY_PREFIX + oneOf(name, LINEAR_PERIODS, "granularity"), from, to };
}

function readDateFilter(fields: FieldIndex, kind: string, body: Json): DateFilter {
  const common = {
    dataSet: dateRef(fields, body.dataSet, "dataSet"),
    emptyValueHandling: maybe(body.emptyValueHandling, (value) =>
      oneOf(value, ["include", "exclude", "only"] as const, "emptyValueHandling"),
    ),
  };
  if (kind === "absoluteDateFilter") {
    const [from, to] = [body.from, body.to].map((end) => maybe(end || null, readDate));
    return { absoluteDateFilter: { ...common, from, to } };
  }
  const boundedFilter = maybe(body.boundedFilter, (bound) => readRange(objectAt(bound, "boundedFilter")));
  return { relativeDateFilter: { ...common, ...readRange(body), boundedFilter } };
}

function readCondition(input: unknown): ValueCondition {
  const [kind, body] = variantOf(input, ["comparison", "range"], "condition");
  const number = (name: string): number => numberOf(body[name], `${kind}.${name}`);
  const treatNullValuesAs = maybe(body.treatNullValuesAs, () => number("treatNullValuesAs"));
  if (kind === "comparison") {
    const operator = oneOf(body.operator, COMPARISONS, "comparison operator");
    return { comparison: { operator, value: number("value"), treatNullValuesAs } };
  }
  const operator = oneOf(body.operator, ["BETWEEN", "NOT_BETWEEN"] as const, "range operator");
  return { range: { operator, from: number("from"), to: number("to"), treatNullValuesAs } };
}

function itemRef(input: unknown): LocalRef | ObjRef {
  const local = isRecord(input) ? input.localIdentifier : input;
  return local == null
    ? { identifier: referenceOf(input, "A filter's item") }
    : { localIdentifier: textOf(local, "A filter's item") };
}

function readBody(fields: FieldIndex, kind: (typeof FILTER_KINDS)[number], body: Json): Filter {
  const field = (): ObjRef => fieldRef(fields, body.displayForm ?? body.label, `${kind}.displayForm`);
  const selection = (isNegative: unknown, elements: Elements): Filter =>
    isNegative
      ? { negativeAttributeFilter: { displayForm: field(), notIn: elements } }
      : { positiveAttributeFilter: { displayForm: field(), in: elements } };
  const items = (name: string): (LocalRef | ObjRef)[] | undefined =>
    maybe(body[name], (list) => listOf(list, name).map(itemRef));
  switch (kind) {
    case "positiveAttributeFilter":
      return selection(false, readElements(body.in, body.textFilter, "in"));
    case "negativeAttributeFilter":
      return selection(true, readElements(body.notIn, body.textFilter, "notIn"));
    case "arbitraryAttributeFilter":
      return selection(body.negativeSelection, readElements(body.values, true, "values"));
    case "matchAttributeFilter":
      return {
        matchAttributeFilter: {
          label: field(),
          operator: oneOf(body.operator, ["contains", "startsWith", "endsWith"] as const, "match operator"),
          literal: String(body.literal ?? ""),
          caseSensitive: Boolean(body.caseSensitive),
          negativeSelection: Boolean(body.negativeSelection),
        },
      };
    case "measureValueFilter":
      return {
        measureValueFilter: {
          measure: itemRef(body.measure),
          conditions: [...listOf(body.conditions, "conditions"), ...listOf([body.condition], "")].map(
            readCondition,
          ),
          dimensionality: items("dimensionality"),
        },
      };
    case "rankingFilter": {
      const value = numberOf(body.value, "rankingFilter.value", true);
      if (value < 1) throw malformed(value, "rankingFilter.value", "at least 1");
      return {
        rankingFilter: {
          measure: itemRef(body.measure ?? listOf(body.measures, "measures")[0]),
          attributes: items("attributes"),
          operator: oneOf(body.operator, ["TOP", "BOTTOM"] as const, "ranking operator"),
          value,
          strictLimitOfRows: maybe(body.strictLimitOfRows, Boolean),
        },
      };
    }
    default:
      return readDateFilter(fields, kind, body);
  }
}

/** Checks a filter of any dialect against the catalog, and gives it in today's. */
export function readFilter(fields: FieldIndex, input: unknown): Filter {
  return plainCopy(readBody(fields, ...variantOf(input, FILTER_KINDS, "filter")));
}

export function isFieldFilter(filter: Filter): filter is FieldFilter {
  return !("measureValueFilter" in filter || "rankingFilter" in filter);
}

export function isDateFilter(filter: Filter): filter is DateFilter {
  return "absoluteDateFilter" in filter || "relativeDateFilter" in filter;
}

/** As `readFilter`, for the places that have no measures to filter by: a provider, a measure, a drill. */
export function readFieldFilter(fields: FieldIndex, input: unknown): FieldFilter {
  const filter = readFilter(fields, input);
  if (isFieldFilter(filter)) return filter;
  const [kind] = Object.keys(filter);
  throw badRequest(`A ${kind} belongs in the filters of the view or execution that has its measure.`, kind);
}

/** The field that a checked filter tests. */
export function filteredField(fields: FieldIndex, filter: FieldFilter): Field {
  const [body] = Object.values(filter) as Record<string, ObjRef>[];
  return fields.get((body.displayForm ?? body.label ?? body.dataSet).identifier);
}

/** A given filter replaces the saved ones on the same field or measure. All others are kept. */
export function mergeFilters(
  fields: FieldIndex,
  saved: readonly unknown[],
  given: readonly unknown[],
): Filter[] {
  const subject = (filter: Filter): string =>
    isFieldFilter(filter)
      ? filteredField(fields, filter).id
      : JSON.stringify([Object.keys(filter), Object.values(filter)[0].measure]);
  const [old, added] = [saved, given].map((list) =>
    listOf(list, "filters").map((filter) => readFilter(fields, filter)),
  );
  const replaced = new Set(added.map(subject));
  return [...old.filter((filter) => !replaced.has(subject(filter))), ...added];
}
