// What `summary()` takes and gives.
import type { ErrorCode } from "./errors.js";
import type { Attempts } from "./execution/result.js";
import type { Field } from "./field.js";
import type { StatisticsReason } from "./statistics.js";
import type { FigureWarning } from "./warnings.js";

export const ATTEMPTS = ["first", "latest", "all"] as const satisfies Attempts[];

export interface SummaryOptions {
  /** The id of the only process to list. By default, those of the rows' component and of its relatives. */
  process?: string;
  /** Which of a unit's readings count. The default is `first`. */
  attempts?: Attempts;
}

/** A place in a measure's values, which are in order of time. */
export interface ShiftPoint {
  /** How many values precede it. */
  index: number;
  /** That of the first value after it, in milliseconds. Null if the records' times do not tell it from the start. */
  time: number | null;
}

/** A lasting change of level. */
export interface Shift extends ShiftPoint {
  /** The mean of the values before it, back to an earlier change if one was found. Both means leave out far outliers. */
  before: number;
  /** The mean of the values after it, up to `end`. */
  after: number;
  /** The chance of so clear a change in any of the measures searched, if none of them had one. */
  p: number;
  /** Where the new level ended. Null if no end was found. */
  end: ShiftPoint | null;
}

/** Equal bins from `low` to `high`. The first and the last also count the outliers beyond them. */
export interface SmallHistogram {
  low: number;
  high: number;
  counts: number[];
}

/** A figure that cannot be had is null. A pass/fail test has only counts. */
export interface SummaryRow {
  /** The measure's reference. */
  field: string;
  name: string;
  /** The id of its process. */
  process: string;
  unit: string | null;
  /** How many values there are. Null if the measure failed to load. */
  n: number | null;
  /** How many readings passed or failed. With none, a `failed` of 0 says nothing. */
  judged: number | null;
  /** Readings that failed without a value are included. */
  failed: number | null;
  mean: number | null;
  /** With n - 1. */
  stdev: number | null;
  min: number | null;
  max: number | null;
  lsl: number | null;
  usl: number | null;
  cpk: number | null;
  ppk: number | null;
  /** Why a numeric measure has no Cpk. */
  reason: StatisticsReason | null;
  warnings: FigureWarning[];
  histogram: SmallHistogram | null;
  shift: Shift | null;
  /** Why the row lacks its figures: the measure failed to load, or its values are in several units. */
  error: { code: ErrorCode; message: string } | null;
}

export interface MeasureSummary {
  /** In the catalog's order. */
  rows: SummaryRow[];
}

export function blankRow({ reference, name, process, dataset }: Field): SummaryRow {
  return {
    field: reference,
    name,
    process: process!.id,
    unit: dataset!.unit ?? null,
    ...{ n: null, judged: null, failed: null, mean: null, stdev: null, min: null, max: null },
    ...{ lsl: null, usl: null, cpk: null, ppk: null, reason: null },
    ...{ warnings: [], histogram: null, shift: null, error: null },
  };
}

/** Texts and checkboxes mostly describe a unit, so they have a row only once they have failed. */
export function isListed({ kind }: Field, { failed }: SummaryRow): boolean {
  return (kind !== "text" && kind !== "flag") || Boolean(failed);
}
