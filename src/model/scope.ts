import type { MeasureFilterCondition } from "./conditions.js";
import type { FilterInput } from "./execution/filters.js";

/** Keeps the rows related to the records of `field` that pass `filters`: the units behind a pivot cell. */
export interface Drill {
  /** A field, or a built-in metric for the records that it is computed from. */
  field: string;
  filters: FilterInput[];
  /** Only the records whose value lies between these two, both included. */
  range?: [number, number];
  /** Only the records whose time lies between these two instants, both included. */
  time?: [number, number];
  /** Only the records that failed. */
  failed?: boolean;
  /** Only the readings that failed without a number, or that hold an overload code. */
  withoutValue?: boolean;
}

/** Which of a unit's entries in a process a record filter tests, where the rows are units. */
export const RUNS = ["latest", "first", "any"] as const;
export type Runs = (typeof RUNS)[number];

/** Everything that narrows what a view shows. Every query that obeys the shared state takes one. */
export interface Scope {
  /** The component whose units are the rows. */
  componentId: string;
  filterBy: MeasureFilterCondition[];
  filters: FilterInput[];
  /** One term matches part of a serial number, several match whole ones: the row's own or a member's. */
  search: string[];
  drills: Drill[];
  /** `latest` unless given. */
  runs?: Runs;
  /** The instant from which relative dates count, where a filter has one. It makes kept answers expire. */
  now?: number;
}

/**
 * The scope for figures that are made from records. A drill into a station stands for that station's records there,
 * and not for those of every part in the rows behind it.
 */
export function recordScope(scope: Scope): Scope {
  const plain = scope.drills.filter(
    ({ filters, range, time, failed, withoutValue }) =>
      filters.length && !range && !time && !failed && !withoutValue,
  );
  if (plain.length === 0) return scope;
  return {
    ...scope,
    filters: [...scope.filters, ...plain.flatMap(({ filters }) => filters)],
    drills: scope.drills.filter((drill) => !plain.includes(drill)),
  };
}
