// The filters of clicks and drags, as a saved view or a link brings them: they may be anything.
import { resolveCondition } from "../model/conditions.js";
import { readFieldFilter } from "../model/execution/filters.js";
import type { FieldIndex } from "../model/field-index.js";
import { isRecord } from "../model/plain.js";
import type { ViewFilter } from "./state.js";

const isList = (value: unknown): boolean => value === undefined || Array.isArray(value);

/** JSON writes an open end as null. */
const isSpan = (value: unknown): boolean =>
  value === undefined ||
  (Array.isArray(value) && value.length === 2 && value.every((end) => end === null || Number.isFinite(end)));

const isDrill = (drill: unknown): boolean =>
  isRecord(drill) &&
  typeof drill.field === "string" &&
  Array.isArray(drill.filters) &&
  isSpan(drill.range) &&
  isSpan(drill.time);

export function isViewFilter(filter: unknown): boolean {
  return (
    isRecord(filter) &&
    typeof filter.source === "string" &&
    typeof filter.label === "string" &&
    isList(filter.filterBy) &&
    isList(filter.filters) &&
    (filter.drill === undefined || isDrill(filter.drill))
  );
}

const withEnds = (span?: [number, number]): [number, number] | undefined =>
  span && [span[0] ?? -Infinity, span[1] ?? Infinity];

/** Throws if the filter names what the catalog lacks. */
export function resolveViewFilter(fields: FieldIndex, filter: ViewFilter): ViewFilter {
  const { filterBy, filters, drill } = filter;
  if (drill && !fields.findMetric(drill.field)) fields.get(drill.field);
  return {
    ...filter,
    filterBy: filterBy?.map((condition) => resolveCondition(fields, condition)),
    filters: filters?.map((one) => readFieldFilter(fields, one)),
    drill: drill && {
      ...drill,
      filters: drill.filters.map((one) => readFieldFilter(fields, one)),
      range: withEnds(drill.range),
      time: withEnds(drill.time),
    },
  };
}
