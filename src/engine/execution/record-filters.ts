// Turns a definition's filters into tests on keys and instants, which need no calendar.
import { badRequest } from "../../model/errors.js";
import { dateRange } from "../../model/execution/date-range.js";
import type { FieldFilter } from "../../model/execution/definition.js";
import { filteredField, isDateFilter } from "../../model/execution/filters.js";
import { elementKey } from "./element-keys.js";
import type { RecordFilter, Schema } from "./seam.js";

function recordFilter(schema: Schema, filter: FieldFilter, now: number): RecordFilter | undefined {
  const field = filteredField(schema.fields, filter);
  if (isDateFilter(filter)) {
    const { emptyValueHandling } = Object.values(filter)[0];
    if (emptyValueHandling === "only")
      return { field, type: "range", from: Infinity, to: Infinity, blanks: true };
    const { from, to } = dateRange(schema.calendar, filter, now);
    if (from === -Infinity && to === Infinity && emptyValueHandling !== "exclude") return undefined;
    return { field, type: "range", from, to, blanks: emptyValueHandling === "include" };
  }
  if ("matchAttributeFilter" in filter) {
    const {
      operator,
      literal,
      caseSensitive = false,
      negativeSelection = false,
    } = filter.matchAttributeFilter;
    if (field.kind !== "text" || field.period) {
      throw badRequest(
        `A matchAttributeFilter needs text, which "${field.reference}" is not.`,
        field.reference,
      );
    }
    return { field, type: "match", operator, literal, caseSensitive, negated: negativeSelection };
  }
  const negated = "negativeAttributeFilter" in filter;
  const { values } = negated ? filter.negativeAttributeFilter.notIn : filter.positiveAttributeFilter.in;
  const keys = values.map((name) => elementKey(schema, field, name)).filter((key) => !Number.isNaN(key));
  return negated && keys.length === 0 ? undefined : { field, type: "in", keys, negated };
}

/** Filters that keep everything are left out. */
export function recordFilters(schema: Schema, filters: FieldFilter[], now: number): RecordFilter[] {
  return filters.flatMap((filter) => recordFilter(schema, filter, now) ?? []);
}
