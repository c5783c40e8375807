// The one step of an execution that touches records: "aggregate this field by these attributes under these
// filters". Columns implement it in the browser and SQL on the server. All the rest is written once, above it.
import type { Calendar } from "../../model/calendar.js";
import { isPercentile, type Percentile } from "../../model/execution/definition.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { Settings } from "../../model/settings.js";

/** All that the code above the seam knows of a source. A `Plant` is one. */
export interface Schema {
  readonly fields: FieldIndex;
  readonly calendar: Calendar;
  readonly settings: Settings;
}

/**
 * An attribute's value: text as it is, a time in milliseconds, true and pass as 1, a period as the number that
 * `Calendar.periodOf` gives it, and null for no value.
 */
export type ElementKey = string | number | null;

export type RecordFilter = { field: Field } & (
  | { type: "in"; keys: ElementKey[]; negated: boolean }
  /** `from <= time < to`, either of which may be infinite. `blanks` says whether no time at all passes. */
  | { type: "range"; from: number; to: number; blanks: boolean }
  /** On a text field. No value never matches, so it passes when negated. */
  | {
      type: "match";
      operator: "contains" | "startsWith" | "endsWith";
      literal: string;
      caseSensitive: boolean;
      negated: boolean;
    }
);

/**
 * Attributes and filters read this time field, and its linear periods, as so much later. Months and days move
 * the wall clock, and a day that the month lacks becomes its last. A `week` or `week_us` moves to the week of the
 * same number in the next year, whatever the `amount`, and a week 53 to before `LOST_WEEKS_END`.
 */
export interface TimeShift {
  field: Field;
  unit: "month" | "day" | "millisecond" | "week" | "week_us";
  amount: number;
}

/** An ordinary filter from this instant on leaves out the weeks that a shift has no place for. */
export const LOST_WEEKS_END = Date.UTC(1500, 0);

/** These add or compare values, leaving out blanks and overload codes. */
const VALUE_REDUCERS = ["sum", "avg", "min", "max", "median", "stdev", "cpk", "ppk"] as const;

/** Each gives NaN for a group with nothing left to work on, except that `count`, `records`, `values` and `overloads` give 0. */
export type Reducer =
  | (typeof VALUE_REDUCERS)[number]
  | Percentile
  /** Distinct values. */
  | "count"
  /** Records, blank or not. */
  | "records"
  /** Records that have a value or a verdict. */
  | "values"
  /** Records that hold an overload code. */
  | "overloads"
  /** Failed records. NaN where none has a verdict. */
  | "failures"
  /** Failed records over those that have a verdict. */
  | "fail_rate"
  /** Of entries, those whose unit has more than one, over all. */
  | "retest_rate"
  /** Of entries, the mean of the last result that each one's unit has. */
  | "final_yield"
  /** The `noteMask` of the index. */
  | "cpk_notes"
  | "ppk_notes";

/** Whether a reducer adds or compares values, which must then be in one unit. */
export function combinesValues(reducer: Reducer): boolean {
  return isPercentile(reducer) || VALUE_REDUCERS.some((name) => name === reducer);
}

/** The records to aggregate: a field's, leaving out those of no known unit. */
export interface RecordSource {
  field: Field;
  /** Only each unit's first entry. */
  attempt?: "first";
  /** No records at all if the process turns out to be rework. See `src/engine/rework.ts`. */
  unlessRework?: boolean;
  /** One record per unit instead, holding the value that this key on `field` has in the grid. */
  key?: MeasureKey;
}

/**
 * A field of the source's own process is read from the record's entry, and any other of its component from its
 * unit's latest entry. Other components are left-joined as `joinPath` says. Filters test the joined rows, and a
 * record then counts once in each group that it is left in.
 */
export interface AggregateRequest {
  source: RecordSource;
  reducers: Reducer[];
  attributes: Field[];
  filters: RecordFilter[];
  shifts: TimeShift[];
  /** Keeps only the joined rows that have one of these combinations. It comes with no `attributes`. */
  among?: { attributes: Field[]; combinations: ElementKey[][] };
}

/** A question as text, under which its answer can be remembered. A field is known by its id. */
export function nameOf(question: unknown): string {
  return JSON.stringify(question, (_, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) return [String(value)];
    return value?.component && value.reference ? (value as Field).id : value;
  });
}

export interface ElementColumn {
  /** Distinct. It may hold keys that no group has. */
  keys: readonly ElementKey[];
  /** For each group, an index into `keys`. */
  codes: Int32Array;
  /** `keys` are in the field's order with null last, which spares sorting them. */
  ordered?: boolean;
}

/** The groups that have records, in any order. */
export interface Aggregated {
  length: number;
  /** One for each attribute. */
  elements: ElementColumn[];
  /** One for each reducer. NaN is null. */
  values: Float64Array[];
}

/** Work that hands out batches of requests, and goes on when given their answers. */
export type Computation<Result> = Generator<AggregateRequest[], Result, Aggregated[]>;

export function runSync<Result>(
  work: Computation<Result>,
  aggregate: (requests: AggregateRequest[]) => Aggregated[],
): Result {
  let step = work.next([]);
  while (!step.done) step = work.next(aggregate(step.value));
  return step.value;
}
