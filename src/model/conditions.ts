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
export type FilterConditionOperator = (typeof FilterConditionOperator)[keyof typeof FilterConditionOperator];

export interface MeasureFilterCondition {
  key: MeasureKey;
  operator: FilterConditionOperator;
  /** `BETWEEN`, `IN` and `NOT_IN` take a JSON array as text. */
  value: string;
  /** Whether any member (the default) or all members of a row must pass. */
  match?: "any" | "all";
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

/** A sort as a page may write it; a reference may end in `:asc` or `:desc`. */
export type SortConditionInput = KeyInput | { key: KeyInput; direction?: "asc" | "desc" };

export function resolveCondition(fields: FieldIndex, input: FilterConditionInput): MeasureFilterCondition {
  if (input?.key == null) {
    const example = '[{"key": "max-rpm", "operator": "GREATER_THAN", "value": "9000"}]';
    throw badRequest(`${JSON.stringify(input)} is not a condition. Write conditions as ${example}.`);
  }
  const { value = "", match } = input;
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

/** Whether a condition narrows the rows by a date. */
export function isDateCondition(fields: FieldIndex, { key }: MeasureFilterCondition): boolean {
  const field = fields.fieldOf(key);
  return isDateField(field) && resultKind(field, key) === field.kind;
}
