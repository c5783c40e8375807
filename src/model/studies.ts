// The options and results of the studies: comparison of groups, correlations and gauge R&R.
import type { KeyInput } from "./measure-key.js";
import type { Box } from "./statistics.js";

type Interval = [low: number, high: number];

interface StudyOptions {
  /** Of the intervals. The default is 0.95. */
  confidence?: number;
}

interface OneAttempt {
  /** Which value of a retested unit counts, unless the key has an aggregation. The default is `first`. */
  attempts?: "first" | "latest";
}

export interface CompareOptions extends StudyOptions, OneAttempt {
  field: KeyInput;
  /** A field, or a date for the groups `before` and `after`. The date itself belongs to `after`. */
  by: KeyInput | Date;
}

export interface ComparedGroup extends Box {
  /** Of the mean. */
  interval: Interval | null;
  stdev: number | null;
  ppk: number | null;
  /** Why the test of means leaves it out. A constant group still counts in the test of spreads. */
  reason: "TOO_FEW_VALUES" | "NO_VARIATION" | null;
}

/** All null where fewer than two groups can be tested. */
export interface FTest {
  statistic: number | null;
  freedom: [numerator: number, denominator: number] | null;
  p: number | null;
}

export interface Comparison {
  groups: ComparedGroup[];
  /**
   * The mean of `to` less that of `from`: the second group less the first, or of more groups the highest less the
   * lowest. The interval allows for the number of pairs that these were picked from.
   */
  difference: { from: string; to: string; value: number; interval: Interval } | null;
  /** Welch's F. */
  means: FTest;
  /** Brown-Forsythe. */
  spreads: FTest;
  /** What makes the p-values too small and the intervals too narrow. */
  doubts: ("SMALL_GROUPS" | "NOT_INDEPENDENT")[];
  /** The units that are in no group. */
  leftOut: { withoutGroup: number; inSeveralGroups: number; failedWithoutValue: number };
  lsl: number | null;
  usl: number | null;
  limitsChanged: boolean;
}

export interface CorrelationsOptions extends StudyOptions, OneAttempt {
  fields: KeyInput[];
}

export type CorrelationReason = "TOO_FEW_PAIRS" | "NO_VARIATION" | "MIXED_UNITS";

/** The matrices are symmetric, in the order of `fields`. */
export interface Correlations {
  /** References. */
  fields: string[];
  /** Pearson's r. */
  r: (number | null)[][];
  n: number[][];
  p: (number | null)[][];
  intervals: (Interval | null)[][];
  /** Why there is no r. */
  reasons: (CorrelationReason | null)[][];
  /** The component whose units have several partners. Each counts once, against their mean. */
  shared: (string | null)[][];
}

export interface GaugeOptions extends StudyOptions {
  field: KeyInput;
  /** Who or what measured. The default is the operator of the field's process. */
  operator?: KeyInput;
  /** The field that names the part, where a reading's unit does not. */
  part?: KeyInput;
  /** Leaves out the parts that have too few or too many readings, instead of refusing the study. */
  completeParts?: boolean;
  lsl?: number | null;
  usl?: number | null;
}

export type GaugeSource = "repeatability" | "reproducibility" | "grr" | "part" | "total";

/** With one operator, reproducibility is null. */
export type GaugeFigures = Record<Exclude<GaugeSource, "reproducibility">, number> & {
  reproducibility: number | null;
};

/** `NOT_A_STUDY`: most parts failed at first, as production retests do. `TOO_COARSE`: no repeat ever differs. */
export type GaugeVerdict = "ACCEPTABLE" | "MARGINAL" | "UNACCEPTABLE" | "NOT_A_STUDY" | "TOO_COARSE";

export interface AnovaRow {
  source: "part" | "operator" | "interaction" | "error";
  freedom: number;
  sumOfSquares: number;
  meanSquare: number;
  /** Part and operator are tested against the interaction if it is kept, and else against the pooled error. */
  statistic: number | null;
  p: number | null;
}

/** The figures at the top are sigmas. */
export interface GaugeStudy extends GaugeFigures {
  /** How many classes of parts the gauge tells apart. */
  categories: number | null;
  /** Each sigma over the total sigma, from 0 to 1. */
  shareOfVariation: GaugeFigures | null;
  /** Six of each sigma over the distance between the limits. */
  shareOfTolerance: GaugeFigures | null;
  intervals: { repeatability: Interval; grr: Interval };
  /** For telling parts apart, by the share of variation. */
  verdict: GaugeVerdict;
  /** For judging parts against their limits, by the share of tolerance. */
  toleranceVerdict: GaugeVerdict | null;
  anova: AnovaRow[];
  /** Whether the interaction was pooled with the error. */
  pooled: boolean;
  parts: string[];
  operators: (string | null)[];
  trials: number;
  /** By part, operator and trial. */
  readings: number[][][];
  /** The lines of the charts of each part's and operator's range and mean. Null above 25 trials. */
  limits: Record<"ranges" | "means", { lcl: number; center: number; ucl: number }> | null;
  /** How many of the parts failed their first run. */
  failedAtFirst: number;
  leftOut: { readOnce: number; incomplete: number; failedWithoutValue: number };
}
