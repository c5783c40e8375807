// The server knows nothing of calculated columns, so under `compute="server"` whatever names one runs on the slice.
import { badRequest } from "../../model/errors.js";
import type { ExecutionDefinition } from "../../model/execution/definition.js";
import { isDateFilter } from "../../model/execution/filters.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { calculatedIn } from "../../model/formula/uses.js";
import type { Scope } from "../../model/scope.js";
import type { SliceState } from "../state.js";

/** What the server can test of a scope. It keeps more units, and the engine applies the rest to them. */
export function withoutCalculated(fields: FieldIndex | null, scope: Scope): Scope {
  if (!fields?.below) return scope;
  const isPlain = (item: unknown): boolean => calculatedIn(fields, item).length === 0;
  const { filterBy, filters, drills } = scope;
  return {
    ...scope,
    filterBy: filterBy.filter(isPlain),
    filters: filters.filter(isPlain),
    drills: drills.filter(isPlain),
  };
}

/** An earlier period, or a measure's own dates, can lie outside the dates that chose the slice. */
function hasOwnDates({ measures }: ExecutionDefinition): boolean {
  return measures.some(({ measure: { definition } }) =>
    "measureDefinition" in definition
      ? definition.measureDefinition.filters?.some(isDateFilter)
      : !("arithmeticMeasure" in definition),
  );
}

/** Refuses an execution or a list of values that the slice would answer wrongly, or not at all. */
export function checkSliceSuffices(
  { name, reference }: Field,
  { count, total, limit, byViews }: SliceState,
  { scope, definition }: { scope?: Scope; definition?: ExecutionDefinition },
): void {
  const looksBeyond =
    !scope || byViews || (scope.filters.length > 0 && definition && hasOwnDates(definition));
  if (count <= limit && (count === total || !looksBeyond)) return;
  const reason =
    count > limit
      ? `up to ${limit.toLocaleString("en-US")} units, and ${count.toLocaleString("en-US")} match. Narrow them by date, work order or serial number.`
      : "the units that the filters keep, and this view needs others too.";
  throw badRequest(
    `With compute="server", the calculated column "${name}" is computed in the browser on ${reason}`,
    reference,
  );
}
