import type { MeasureFilterCondition } from "./conditions.js";
import type { FilterInput } from "./execution/filters.js";

/** Keeps the rows related to the records of `field` that pass `filters`: the units behind a pivot cell. */
export interface Drill {
  field: string;
  filters: FilterInput[];
}

/** Everything that narrows what a view shows. Every query that obeys the shared state takes one. */
export interface Scope {
  /** The component whose units are the rows. */
  componentId: string;
  filterBy: MeasureFilterCondition[];
  filters: FilterInput[];
  /** One term matches part of a serial number, several match whole ones: the row's own or a member's. */
  search: string[];
  drills: Drill[];
}
