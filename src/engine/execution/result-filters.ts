// Filters on aggregated values.
import type {
  Comparison,
  MeasureValueFilter,
  RankingFilter,
  ValueCondition,
} from "../../model/execution/definition.js";
import { denoise, isAbove, isBelow } from "../../model/rounding.js";
import { sortByKey } from "../radix-sort.js";

const COMPARE: Record<Comparison, (value: number, operand: number) => boolean> = {
  GREATER_THAN: (value, operand) => value > operand,
  GREATER_THAN_OR_EQUAL_TO: (value, operand) => value >= operand,
  LESS_THAN: (value, operand) => value < operand,
  LESS_THAN_OR_EQUAL_TO: (value, operand) => value <= operand,
  EQUAL_TO: (value, operand) => value === operand,
  NOT_EQUAL_TO: (value, operand) => value !== operand,
};

function meets(given: number, condition: ValueCondition): boolean {
  const body = "range" in condition ? condition.range : condition.comparison;
  const value = Number.isNaN(given) ? body.treatNullValuesAs : denoise(given);
  if (value === undefined) return false;
  if ("value" in body) return COMPARE[body.operator](value, denoise(body.value));
  const isBetween =
    !isBelow(value, Math.min(body.from, body.to)) && !isAbove(value, Math.max(body.from, body.to));
  return isBetween === (body.operator === "BETWEEN");
}

/** Those of `rows` whose value passes. Ties at the edge of a strict ranking go by the order of `rows`. */
export function passingRows(
  filter: MeasureValueFilter | RankingFilter,
  values: Float64Array,
  rows: Int32Array,
): Int32Array {
  if ("measureValueFilter" in filter) {
    return rows.filter((row) => filter.measureValueFilter.conditions!.some((one) => meets(values[row], one)));
  }
  const { operator, value: count, strictLimitOfRows } = filter.rankingFilter;
  const keys = values.map((value) => denoise(operator === "TOP" ? -value : value));
  const ranked = sortByKey(rows, keys).filter((row) => !Number.isNaN(keys[row]));
  if (strictLimitOfRows || ranked.length <= count) return ranked.subarray(0, count);
  return ranked.filter((row) => keys[row] <= keys[ranked[count - 1]]);
}
