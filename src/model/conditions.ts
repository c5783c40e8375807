import { badRequest } from "./errors.js";
import type { FieldIndex } from "./field-index.js";
import { isDateField } from "./field.js";
import { resolveKey, resultKind } from "./keys.js";
import type { KeyInput, MeasureKey } from "./measure-key.js";
import { oneOf } from "./nearest.js";

export const FilterConditionOperator = {
  Equals: "EQUALS",
  NotEquals: "NOT_EQUALS",
  GreaterThan: "GREATER_THAN",
  GreaterThanOrEqual: "GREATER_THAN_OR_EQUAL",
  LessThan: "LESS_THAN",
  LessThanOrEqual: "LESS_THAN_OR_EQUAL",
  Between: "BETWEEN",
  NotBetween: "NOT_BETWEEN",
  In: "IN",
  NotIn: "NOT_IN",
  Contains: "CONTAINS",
  NotContains: "NOT_CONTAINS",
  StartsWith: "STARTS_WITH",
  IsBlank: "IS_BLANK",
  IsNotBlank: "IS_NOT_BLANK",
  Passed: "PASSED",
  Failed: "FAILED",
  /** The same member failed an earlier attempt, which two separate conditions cannot say. */
  PassedOnRetest: "PASSED_ON_RETEST",
} as const;
/** `ANY` tests no value. It marks a condition that joins others by OR. */
export type FilterConditionOperator =
  (typeof FilterConditionOperator)[keyof typeof FilterConditionOperator] | "ANY";

export interface MeasureFilterCondition {
  key: MeasureKey;
  operator: FilterConditionOperator;
  /** `BETWEEN`, `NOT_BETWEEN`, `IN` and `NOT_IN` take a JSON array as text. */
  value: string;
  /** Whether any member (the default) or all members of a row must pass. */
  match?: "any" | "all";
  /**
   * With the operator `ANY`, the conditions of which a row must meet one. None of them has an `any` of its own.
   * `key` is then that of the first, so that every condition has one.
   */
  any?: MeasureFilterCondition[];
  /** @internal A condition on a key of the same component, which the same member must pass too. */
  sameMember?: MeasureFilterCondition;
}

export interface MeasureSortCondition {
  key: MeasureKey;
  direction: "asc" | "desc";
}

/** A condition as a page may write it. */
export interface FilterConditionInput {
  key: KeyInput;
  operator: FilterConditionOperator;
  value?: string | number | boolean | readonly (string | number)[];
  match?: "any" | "all";
}

/** Conditions joined by OR, as a page may write them. */
export interface AnyConditionInput extends Partial<FilterConditionInput> {
  any: readonly FilterByInput[];
}

/** One item of `filterBy`. */
export type FilterByInput = FilterConditionInput | AnyConditionInput;

/** Each alternative is a pass over the rows, or a subquery. */
export const MAX_ALTERNATIVES = 50;
const MAX_NESTING = 8;

/** A sort as a page may write it; a reference may end in `:asc` or `:desc`. */
export type SortConditionInput = KeyInput | { key: KeyInput; direction?: "asc" | "desc" };

/** The plain conditions of which a row must meet one. A plain condition is its own only alternative. */
export const alternativesOf = (condition: MeasureFilterCondition): MeasureFilterCondition[] =>
  condition.any ?? [condition];

/** Every key that some conditions test. */
export const conditionKeys = (conditions: readonly MeasureFilterCondition[]): MeasureKey[] =>
  conditions.flatMap(alternativesOf).map(({ key }) => key);

/** Joins one or more plain conditions by OR. */
export function anyCondition(any: MeasureFilterCondition[]): MeasureFilterCondition {
  return any.length === 1 ? any[0] : { key: any[0].key, operator: "ANY", value: "", any };
}

/** An OR within an OR means the same as one longer list. */
function flattened(input: FilterByInput, depth: number): FilterConditionInput[] {
  const { any, operator = "ANY", match } = (input ?? {}) as Partial<AnyConditionInput>;
  if (any === undefined) return [input as FilterConditionInput];
  if (!Array.isArray(any) || any.length === 0)
    throw badRequest('"any" takes a list of one or more conditions.');
  if (operator !== "ANY" || match)
    throw badRequest(
      'A condition with "any" has no operator or match of its own. Give them to those in its list.',
    );
  if (depth === MAX_NESTING) throw badRequest(`"any" can be nested at most ${MAX_NESTING} deep.`);
  const alternatives: FilterConditionInput[] = [];
  for (const item of any) {
    alternatives.push(...flattened(item, depth + 1));
    if (alternatives.length > MAX_ALTERNATIVES)
      throw badRequest(`"any" takes at most ${MAX_ALTERNATIVES} conditions. For a list of values, use IN.`);
  }
  return alternatives;
}

export function resolveCondition(fields: FieldIndex, input: FilterByInput): MeasureFilterCondition {
  return anyCondition(flattened(input, 0).map((plain) => resolvePlain(fields, plain)));
}

function resolvePlain(fields: FieldIndex, input: FilterConditionInput): MeasureFilterCondition {
  if (input?.key == null) {
    const example = '[{"key": "max-rpm", "operator": "GREATER_THAN", "value": "9000"}]';
    throw badRequest(`${JSON.stringify(input)} is not a condition. Write conditions as ${example}.`);
  }
  const { value = "", match } = input;
  if (input.operator === "ANY") throw badRequest('The operator ANY needs its list of conditions, as "any".');
  return {
    key: resolveKey(fields, input.key),
    operator: oneOf(input.operator, Object.values(FilterConditionOperator), "filter operator"),
    value: Array.isArray(value) ? JSON.stringify(value) : String(value ?? ""),
    ...(match && { match: oneOf(match, ["any", "all"] as const, "match") }),
  };
}

export function resolveSort(fields: FieldIndex, input: SortConditionInput): MeasureSortCondition {
  if (typeof input === "string") {
    const match = fields.find(input) ? null : /^(.+?)[:\s]\s*(asc|desc)$/i.exec(input);
    return resolveSort(
      fields,
      match ? { key: match[1].trim(), direction: match[2] as "asc" } : { key: input },
    );
  }
  const direction = "direction" in input ? (input.direction ?? "asc") : "asc";
  return {
    key: resolveKey(fields, input),
    direction: oneOf(direction, ["asc", "desc"] as const, "direction"),
  };
}

/** Whether a condition, or one of its alternatives, chooses rows by a date. */
export function isDateCondition(fields: FieldIndex, condition: MeasureFilterCondition): boolean {
  return alternativesOf(condition).some(({ key }) => {
    const field = fields.fieldOf(key);
    return isDateField(field) && resultKind(field, key) === field.kind;
  });
}
