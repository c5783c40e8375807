import { dateText } from "./builtins.js";
import { badRequest } from "./errors.js";
import type { FieldIndex } from "./field-index.js";
import { fieldResources, type Field, type ValueKind } from "./field.js";
import {
  DURATION_UNITS,
  MeasureAggregationOperator,
  type KeyInput,
  type MeasureKey,
  type MeasureTimeOperator,
} from "./measure-key.js";
import { oneOf } from "./nearest.js";
import { isRecord } from "./plain.js";
import { genealogyResources, type Resource } from "./tables.js";
import { parseIsoTime, TimeZone } from "./time-zone.js";

const ALL_AGGREGATIONS = Object.values(MeasureAggregationOperator);

/** A key as an attribute may write it: a reference with the options of a key. */
export type KeyOptions = Pick<MeasureKey, "aggregation_operator" | "formatting" | "time_operator"> & {
  key: KeyInput;
};

export function keyOf(field: Field): MeasureKey {
  return {
    type: field.type,
    component_id: field.component.id,
    ...(field.process && { process_id: field.process.id }),
    ...(field.dataset && { dataset_id: field.dataset.id }),
    ...(field.property === "attempt" && { property: field.property }),
    ...(field.period && { period: field.period }),
  };
}

/** The kind of a key's values before they are aggregated: a time operator turns times into durations. */
export function sourceKind(field: Field, key: MeasureKey): ValueKind {
  return field.kind === "time" && key.time_operator ? "duration" : field.kind;
}

/** The kind of a key's aggregated values. */
export function resultKind(field: Field, key: MeasureKey): ValueKind {
  return key.aggregation_operator === "COUNT" ? "number" : sourceKind(field, key);
}

export function validAggregations(kind: ValueKind): MeasureAggregationOperator[] {
  if (kind === "number" || kind === "duration") return ALL_AGGREGATIONS;
  return kind === "time" ? ["LATEST", "FIRST", "COUNT", "MIN", "MAX"] : ["LATEST", "FIRST", "COUNT"];
}

function resolveBound(
  fields: FieldIndex,
  bound: NonNullable<MeasureTimeOperator["since"]>,
): MeasureKey | string {
  const input = bound instanceof Date ? dateText(bound) : bound;
  if (typeof input === "string" && /^\d{4}-\d\d-/.test(input) && !fields.find(input)) {
    if (!Number.isNaN(parseIsoTime(input, new TimeZone("UTC")))) return input;
    throw badRequest(
      `"${input}" is not a date. Write it as 2025-01-31 or 2025-01-31T14:00.`,
      "time_operator",
    );
  }
  const key = resolveKey(fields, input);
  const field = fields.fieldOf(key);
  if (resultKind(field, key) === "time") return key;
  throw badRequest(`"${field.reference}" gives no time, so it cannot be since or until.`, "time_operator");
}

function resolveTimeOperator(
  fields: FieldIndex,
  field: Field,
  input: MeasureTimeOperator,
): MeasureTimeOperator {
  for (const name of Object.keys(input)) oneOf(name, ["since", "until"], "time operator");
  if (field.kind === "time" && input.since && input.until) {
    const message = `The time "${field.reference}" becomes a duration since or until another, not both.`;
    throw badRequest(message, "time_operator");
  }
  return {
    ...(input.since && { since: resolveBound(fields, input.since) }),
    ...(input.until && { until: resolveBound(fields, input.until) }),
  };
}

function spelledOut(fields: FieldIndex, input: KeyInput | KeyOptions): MeasureKey {
  if (typeof input === "string") {
    const { reference, suffix } = fields.splitSuffix(input);
    if (fields.findMetric(reference)) {
      const message = `"${reference}" is a metric of many units. Use it in a pivot, chart or KPI, not as a key.`;
      throw badRequest(message, reference);
    }
    const key = keyOf(fields.get(reference));
    return suffix === undefined
      ? key
      : { ...key, aggregation_operator: suffix as MeasureAggregationOperator };
  }
  if (!isRecord(input as unknown)) throw badRequest(`${JSON.stringify(input)} is not a key or a reference.`);
  if (!("key" in input)) return input;
  const { key, ...options } = input;
  return { ...spelledOut(fields, key), ...options };
}

/** Checks a key or reference against the catalog and gives its canonical form, which is plain JSON. */
export function resolveKey(fields: FieldIndex, input: KeyInput | KeyOptions): MeasureKey {
  const given = spelledOut(fields, input);
  const field = fields.fieldOf(given);
  const key = keyOf(field);
  const timeOperator = given.time_operator && resolveTimeOperator(fields, field, given.time_operator);
  if (timeOperator?.since || timeOperator?.until) key.time_operator = timeOperator;
  if (given.aggregation_operator != null) {
    const name = String(given.aggregation_operator).replace(/^avg$/i, "AVERAGE");
    const operator = (key.aggregation_operator = oneOf(name, ALL_AGGREGATIONS, "aggregation"));
    const valid = validAggregations(sourceKind(field, key));
    if (!valid.includes(operator)) {
      const message = `${operator} makes no sense for "${field.reference}", a ${field.type} measure.`;
      throw badRequest(`${message} Use ${valid.join(", ")}.`, field.reference);
    }
  }
  if (given.formatting) {
    key.formatting = { ...given.formatting };
    const unit = given.formatting.duration_unit;
    if (unit) key.formatting.duration_unit = oneOf(unit, DURATION_UNITS, "duration_unit");
  }
  return key;
}

/** The key under an `attempts` option, unless it has an aggregation of its own. */
export function withAttempts<Key extends MeasureKey | undefined>(
  { attempts }: { attempts?: string },
  key: Key,
): Key {
  const chosen = attempts && oneOf(attempts, ["first", "latest", "all"], "attempts");
  if (!key?.process_id || key.aggregation_operator || !chosen || chosen === "all") return key;
  return { ...key, aggregation_operator: chosen === "first" ? "FIRST" : "LATEST" };
}

/** Everything that must be loaded to show a key on the units of a component. */
export function keyResources(fields: FieldIndex, componentId: string, key: MeasureKey): Resource[] {
  const field = fields.fieldOf(key);
  const isOwn = field.component.id === componentId && !field.process && field.property !== "link_status";
  const bounds = Object.values(key.time_operator ?? {}).filter((bound) => typeof bound === "object");
  return [
    ...(isOwn ? [] : genealogyResources(fields.catalog, componentId)),
    ...fieldResources(field),
    ...bounds.flatMap((bound) => keyResources(fields, componentId, bound as MeasureKey)),
  ];
}
