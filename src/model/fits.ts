import type { UnitRef } from "./cell.js";

export const DISTRIBUTIONS = ["normal", "lognormal", "weibull", "box-cox", "auto"] as const;
export type DistributionOption = (typeof DISTRIBUTIONS)[number];
export type DistributionName = Exclude<DistributionOption, "auto">;

/** The Anderson-Darling statistic, and how often a true fit gives a larger one. Null for fewer than eight values. */
export interface FitTest {
  a2: number | null;
  p: number | null;
}

/** Why a distribution cannot be fitted. All but the normal one need values above 0. */
export type FitReason = "TOO_FEW_VALUES" | "NO_VARIATION" | "NOT_POSITIVE";

/**
 * `GOOD` passes its test at 1%. `CLOSE` fails it only because the values are rounded, or by too little to matter.
 * `POOR` fails it, or expects far fewer values in its tails than there are.
 */
export type FitQuality = "GOOD" | "CLOSE" | "POOR";

export interface FitParameters {
  /** The mean and deviation of the values, of their logarithms, or after the Box-Cox transform. */
  mu?: number;
  sigma?: number;
  /** Weibull. */
  shape?: number;
  scale?: number;
  /** Box-Cox: values become (x^lambda - 1) / lambda. */
  lambda?: number;
}

export interface FittedDistribution extends FitParameters, FitTest {
  name: DistributionName;
  /** Null where it was not fitted, or there are too few values to test it. */
  quality: FitQuality | null;
  reason: FitReason | null;
}

/** Why `auto` took the distribution that it did. Only `BEST_FIT` gives another than the normal one. */
export type FitChoice = "NORMAL_FITS" | "BEST_FIT" | "NOTHING_FITS" | "CANNOT_TELL";

/** The distribution that `pp`, `ppk` and the expected ppm follow. */
export interface Distribution extends FittedDistribution {
  /** Whether the indices measure in sigmas, between the percentiles, or in sigmas after the transform. */
  method: "SIGMA" | "PERCENTILES" | "TRANSFORMED";
  /** Its 0.135%, 50% and 99.865% points. */
  percentiles: Record<"low" | "median" | "high", number | null>;
  /** Null unless `auto` was asked for. */
  choice: FitChoice | null;
  /** All that were tried. */
  candidates: FittedDistribution[];
}

/** A value's place in a probability plot. Values that follow the fit lie on the line where x equals y. */
export interface ProbabilityPoint {
  value: number;
  /** The share of the process that is estimated to lie below it, from its rank. */
  share: number;
  x: number;
  y: number;
  unit: UnitRef;
  failed: boolean;
}

/** A number, and where it lies on an axis of a probability plot. */
export interface Placed {
  value: number;
  at: number;
}
