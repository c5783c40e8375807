import type { UnitRef } from "./cell.js";
import type { Distribution, DistributionOption, FitTest, Placed, ProbabilityPoint } from "./fits.js";
import type { KeyInput } from "./measure-key.js";
import type { FigureWarning } from "./warnings.js";

/** Why a figure is null. */
export type StatisticsReason =
  | "TOO_FEW_VALUES"
  | "EMPTY_BASELINE"
  | "NO_VARIATION"
  | "NO_LIMITS"
  | "LIMITS_CHANGED"
  | "LIMITS_REVERSED"
  | "NOT_POSITIVE"
  | "LIMIT_NOT_POSITIVE";

/** How the within-subgroup sigma was estimated: mean moving range / d2, mean range / d2, mean s / c4, or given. */
export type SigmaMethod = "MOVING_RANGE" | "RANGE" | "STDEV" | "BINOMIAL" | "POISSON" | "FIXED";

export interface SeriesOptions {
  /** Its recorded values are read in entry order, retests included. */
  field: KeyInput;
  /** Takes this many consecutive values as a subgroup. */
  subgroupSize?: number;
  /** Takes the values that share this field's value as a subgroup: a sample number, a lot or a period. */
  subgroupBy?: KeyInput;
  /** In place of the recorded specification limits; null removes one. */
  lsl?: number | null;
  usl?: number | null;
}

export interface StatisticsOptions extends SeriesOptions {
  /** For Cpm. By default, midway between the limits. */
  target?: number;
  /** Of the intervals. By default 0.95. */
  confidence?: number;
  /**
   * What `pp`, `ppk` and the expected ppm follow. By default `normal`. Under any other, the figures that need a
   * normal distribution are null: the C indices, the intervals, `expectedWithin`, `lcl` and `ucl`.
   */
  distribution?: DistributionOption;
}

/**
 * Parts per million outside the specification. A side without a limit has none. An observed `total` includes the
 * readings that failed without a value.
 */
export interface Ppm {
  below: number;
  above: number;
  total: number;
}

/** The C indices use `sigmaWithin`, and the P indices `stdev`. */
export interface Capability {
  n: number;
  /** Readings that failed without a number, or hold an overload code. They are not among the `n`. */
  failedWithoutValue: number;
  mean: number | null;
  min: number | null;
  max: number | null;
  /** The overall sigma, with n - 1. */
  stdev: number | null;
  sigmaWithin: number | null;
  sigmaMethod: SigmaMethod;
  /** The degrees of freedom of `sigmaWithin`, which the intervals of the C indices use. */
  freedomWithin: number | null;
  /** At lag 1. Far from 0, consecutive values are not independent and `sigmaWithin` misleads. */
  autocorrelation: number | null;
  lsl: number | null;
  usl: number | null;
  target: number | null;
  cp: number | null;
  cpl: number | null;
  cpu: number | null;
  cpk: number | null;
  cpm: number | null;
  pp: number | null;
  ppl: number | null;
  ppu: number | null;
  ppk: number | null;
  confidence: number;
  intervals: Record<"cp" | "cpk" | "cpm" | "pp" | "ppk", [number, number] | null>;
  /** Expected figures follow the fitted distribution. */
  ppm: Record<"observed" | "expectedWithin" | "expectedOverall", Ppm | null>;
  /** Why there is no `cpk`, or under another distribution than the normal one no `ppk`. */
  reason: StatisticsReason | null;
}

/** With the limits of the individuals or x-bar chart, for a subgroup of the greatest size. */
export interface Statistics extends Capability {
  center: number | null;
  lcl: number | null;
  ucl: number | null;
  distribution: Distribution;
  /** Of the values as recorded, whichever distribution is fitted. */
  normality: FitTest;
  warnings: FigureWarning[];
}

export const CONTROL_CHARTS = ["i-mr", "xbar-r", "xbar-s", "p", "laney-p", "np", "c", "u"] as const;
export type ControlChartKind = (typeof CONTROL_CHARTS)[number];

export interface ControlOptions extends SeriesOptions {
  /** By default `p` for passes and fails, `i-mr` without subgroups, `xbar-r` up to ten values, else `xbar-s`. */
  chart?: ControlChartKind;
  /** For p, np, c and u: `field` then holds counts, and this field (or number) how many were inspected. */
  sampleSize?: KeyInput | number;
  /**
   * The points that set the limits: the first so many, or those that start within two dates. By default all.
   * A click or drag in a view does not narrow a baseline, and a date filter does not narrow one of dates.
   */
  baseline?: number | { from?: string; to?: string };
  /** Points that are drawn but do not count towards the limits: their numbers from 1, or their `id`s. */
  exclude?: (number | string)[];
  /** Limits of their own for each value of a field, or from each of these dates on. `#40` stands for the 40th value. */
  stages?: KeyInput | string[];
  /** Returns only so many of the last points. Limits and rules still use them all. */
  last?: number;
  /** Fixed limits: `center` with the process `sigma`, or `lcl` and `ucl`; or `frozen`, an earlier answer's `stages`. */
  limits?: { center?: number; sigma?: number; lcl?: number; ucl?: number; frozen?: FrozenStage[] };
  /** The Nelson rules to apply, of 1 to 8. By default all. */
  rules?: number[];
  /** About how many points to return, keeping extremes and flagged points. By default 2,000. */
  maxPoints?: number;
}

/** One value or subgroup. */
export interface ControlPoint {
  /** Its place among all points, from 1. */
  index: number;
  /** Names it for `exclude`. Unlike `index`, it stays the same when the filters or the data change. */
  id: string;
  /** Its place in the chart's `stages`, from 0. */
  stage: number;
  /** How many values it holds, or how many were inspected. */
  size: number;
  /** The value of `subgroupBy`. */
  label: string | null;
  /** The times of its first and last value. */
  time: number | null;
  endTime: number | null;
  /** The units of its first and last value. */
  unit: UnitRef;
  lastUnit: UnitRef;
  inBaseline: boolean;
  /** The item of `exclude` that names it. */
  excludedBy: number | string | null;
  /** Holds a value of the selected unit or of a unit related to it. */
  selected: boolean;
}

export interface ControlLimits {
  center: number | null;
  lcl: number | null;
  ucl: number | null;
}

export interface ControlValue extends ControlLimits {
  /** Null for the first moving range, and for the spread of a subgroup of one. */
  value: number | null;
  /** The Nelson rules that this point completes. */
  rules: number[];
}

/** What a stage's limits are computed from. */
export interface ControlEstimate {
  /** The mean of the values, or the rate for one inspected item. */
  level: number | null;
  /** The sigma within subgroups, or for `laney-p` the sigma of the standard scores. Other charts have none. */
  spread: number | null;
}

/** Points that share their limits. These are the location's, for a subgroup of the greatest size. */
export interface ControlStage extends ControlLimits, ControlEstimate {
  /** The value of the `stages` field, or the date on which it begins. */
  label: string | null;
  /** The numbers of its first and last point. */
  first: number;
  last: number;
  sigma: number | null;
  /** Why it has no control limits. */
  reason: StatisticsReason | null;
}

/** The stage of this label keeps this estimate, whatever its points are now. */
export type FrozenStage = Pick<ControlStage, "label" | "level" | "spread">;

/** The detail of `measures-signal`: a refresh brought a point that breaks a rule. */
export interface ControlSignal {
  /** The reference of the measure. */
  field: string;
  /** The Nelson rules that the point completes, in either panel. */
  rules: number[];
  /** With its value and limits in the first panel where it breaks a rule, and that panel's `statistic`. */
  point: ControlPoint & Omit<ControlValue, "rules"> & Pick<ControlPanel, "statistic">;
}

/** Its own limits are those of the last stage, for a subgroup of the greatest size. */
export interface ControlPanel extends ControlLimits {
  statistic: "value" | "mean" | "movingRange" | "range" | "stdev" | "p" | "np" | "c" | "u";
  /** Parallel to the chart's `points`. */
  values: ControlValue[];
  /** Among all points or the `last` ones, returned or not. Null where no point was judged, for want of limits or rules. */
  flagged: number | null;
}

export interface ControlChart {
  chart: ControlChartKind;
  /** How many points there are. More than `points.length` when they were thinned, or with `last`. */
  total: number;
  points: ControlPoint[];
  /** The location, then for measured values the spread. */
  panels: ControlPanel[];
  /** One, unless `stages` is given. The chart's own `sigma` and `reason` are those of the last. */
  stages: ControlStage[];
  sigma: number | null;
  /** For `laney-p`: how many times wider its limits are than those of a p chart. */
  sigmaZ: number | null;
  sigmaMethod: SigmaMethod;
  /** The specification, for `i-mr` only: it bounds single values, not means. Null where it changed midway. */
  lsl: number | null;
  usl: number | null;
  limitsChanged: boolean;
  /** Why there are no control limits. The points are still given. */
  reason: StatisticsReason | null;
  /** How many points set the limits, and whether they were taken without some of the filters. */
  baseline: { points: number; ignoresFilters: boolean };
  /** How many points `exclude` leaves out of the limits. */
  excluded: number;
  /** Points of a p, np, c or u chart that expect too few failures for rules 2 to 8, and get rule 1 only. */
  smallCounts: number;
  /** Readings that no point holds, since they failed without a number or hold an overload code. */
  failedWithoutValue: number;
  warnings: FigureWarning[];
}

export interface HistogramOptions extends StatisticsOptions {
  /** About how many bins. By default it follows the data. */
  bins?: number;
}

/** It holds `from` <= value < `to`. */
export interface HistogramBin {
  from: number;
  to: number;
  /** The middle of the values that it can hold. With a gauge of step 1, that of 6 to 8 is 6.5. */
  middle: number;
  count: number;
  failed: number;
  /** Its extreme values, for a filter. */
  min: number | null;
  max: number | null;
  /** Set on a first or last bin that gathers the far outliers of its side, and is as wide as they need. */
  outliers?: "below" | "above";
}

export interface Histogram {
  /** Of equal width, but for those of outliers. */
  bins: HistogramBin[];
  /** The fit, scaled to the counts, across the bins and the limits. Only the normal one has `within`. */
  curve: { x: number; overall: number; within: number | null }[];
  statistics: Statistics;
  /** These three are those of `statistics`. */
  warnings: FigureWarning[];
  distribution: Distribution;
  normality: FitTest;
}

export interface ProbabilityPlot {
  /** Ascending. Of many values, those in the middle are thinned. Empty where there is no fit. */
  points: ProbabilityPoint[];
  /** For the x axis: round values, and the specification limits. */
  values: Placed[];
  limits: Placed[];
  /** For the y axis. */
  shares: Placed[];
  statistics: Statistics;
  warnings: FigureWarning[];
}

export interface BoxOptions {
  field: KeyInput;
  /** One box for each of its values. Without it, one box of all values. */
  by?: KeyInput;
  /** By default 50: those with the most values. */
  maxBoxes?: number;
}

export interface Box {
  /** The value of `by`, as a filter takes it. Null for blanks, and without `by`. */
  label: string | null;
  n: number;
  failed: number;
  mean: number;
  q1: number;
  median: number;
  q3: number;
  /** The last values within 1.5 interquartile ranges of the box. */
  low: number;
  high: number;
  /** The farthest 25 on each side. */
  outliers: { value: number; unit: UnitRef }[];
  outlierCount: number;
}

export interface BoxPlot {
  boxes: Box[];
  /** More than `boxes.length` when some were left out. */
  total: number;
  /** Null where it changed midway. */
  lsl: number | null;
  usl: number | null;
  limitsChanged: boolean;
  /** Readings that no box holds, since they failed without a number or hold an overload code. */
  failedWithoutValue: number;
}

export interface ParetoOptions {
  /** The measures to count. By default all that can fail in `process`, or else in the rows' genealogy. */
  fields?: KeyInput[];
  process?: string;
  /** Of the measures that have no aggregation of their own. By default all attempts count. */
  attempts?: "first" | "latest" | "all";
}

export interface Pareto {
  /** Measures with failed values, most first. Retests count. Shares are fractions of `failed`. */
  bars: { field: string; name: string; failed: number; tested: number; share: number; cumulative: number }[];
  failed: number;
  /** Values that passed or failed, of all the measures. */
  tested: number;
  /** Values with neither a verdict nor limits. */
  notJudged: number;
}
