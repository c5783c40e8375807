// Tests of what capability figures and control limits assume, on plain arrays.
// A test fails only if the departure is both beyond chance and large enough to move a figure. The first keeps small
// samples quiet and the second large ones, where any real data departs from the ideal by a measurable amount.
import { countOutside, type Specification } from "./capability.js";
import { normalTail } from "./distributions.js";
import { gaugeOf } from "./gauge-step.js";
import { quantile, type Moments } from "./moments.js";
import { isVariation, movingRanges, sigmaWithin, subgroupsOf, type Subgroups } from "./sigma.js";

/** In standard errors. Chance goes this far about once in 25,000 times. */
const BEYOND_CHANCE = 4.1;
/** The approximations below do not hold for fewer values. */
const FEWEST_VALUES = 10;
/** How far, in sigmas, the three-sigma point must move. It is a sixth of a capability index. */
const TAIL_SHIFT = 0.5;
/** How many times larger one estimate of sigma must be than the other. */
const SIGMA_RATIO = 1.15;
/** In gauge steps. Rounding adds 7% to a sigma of this size, and ever more to a smaller one. */
const LEAST_SIGMA = 0.8;

/** How many times the binomial sigma the real one must be. A stable line then passes its limits on 2% of points. */
const OVERDISPERSION = 1.3;
/** Of a sigma from k moving ranges, the relative standard error is this over √k. */
const MOVING_RANGE_ERROR = 0.83;
/** The median distance between two standard normal values. */
const MEDIAN_MOVING_RANGE = 0.954;

const canJudge = ({ n, mean, stdev }: Moments): boolean => n >= FEWEST_VALUES && isVariation(stdev, mean);

/** D'Agostino's transformation of the skewness to a standard normal score. */
function skewnessScore(skewness: number, n: number): number {
  const scaled = skewness * Math.sqrt(((n + 1) * (n + 3)) / (6 * (n - 2)));
  const beta = (3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3)) / ((n - 2) * (n + 5) * (n + 7) * (n + 9));
  const w2 = Math.sqrt(2 * (beta - 1)) - 1;
  return Math.asinh(scaled * Math.sqrt((w2 - 1) / 2)) / Math.sqrt(Math.log(w2) / 2);
}

/** Anscombe and Glynn's transformation of the kurtosis to a standard normal score. */
function kurtosisScore(kurtosis: number, n: number): number {
  const variance = (24 * n * (n - 2) * (n - 3)) / ((n + 1) ** 2 * (n + 3) * (n + 5));
  const scaled = (kurtosis - (3 * (n - 1)) / (n + 1)) / Math.sqrt(variance);
  const skew =
    ((6 * (n * n - 5 * n + 2)) / ((n + 7) * (n + 9))) *
    Math.sqrt((6 * (n + 3) * (n + 5)) / (n * (n - 2) * (n - 3)));
  const a = 6 + (8 / skew) * (2 / skew + Math.sqrt(1 + 4 / skew ** 2));
  const divisor = 1 + scaled * Math.sqrt(2 / (a - 4));
  if (divisor <= 0) return -Infinity;
  return (1 - 2 / (9 * a) - Math.cbrt((1 - 2 / a) / divisor)) / Math.sqrt(2 / (9 * a));
}

/** By skewness and kurtosis, which rounding hardly changes, and which need no sort. */
export function isNotNormal(moments: Moments): boolean {
  const { n, skewness, kurtosis } = moments;
  if (!canJudge(moments)) return false;
  // The first terms of the Cornish-Fisher expansion, at three sigmas.
  const tailShift = (4 / 3) * Math.abs(skewness) + (3 / 4) * Math.abs(kurtosis - 3);
  if (tailShift < TAIL_SHIFT) return false;
  // The kurtosis score overstates how rare a flat sample is.
  const flatness = -kurtosisScore(kurtosis, n) / 1.4;
  return Math.max(Math.abs(skewnessScore(skewness, n)), kurtosisScore(kurtosis, n), flatness) > BEYOND_CHANCE;
}

/** Whether a count of rare values is several times what was expected, and beyond chance. */
export function areTooMany(found: number, expected: number): boolean {
  // The signed root of the Poisson deviance is close to a standard normal score.
  const deviance = 2 * (found * Math.log(found / expected) - found + expected);
  return found >= 3 && found > 3 * expected && Math.sqrt(deviance) > BEYOND_CHANCE;
}

/** Whether far more values lie outside the limits than a normal distribution would put there. */
export function hasHeavyTail(values: Float64Array, moments: Moments, specification: Specification): boolean {
  const { n, mean, stdev, min, max } = moments;
  const { lsl, usl } = specification;
  if (lsl >= usl || !(min < lsl || max > usl) || !canJudge(moments)) return false;
  const outside = countOutside(values, specification).total;
  const share = (distance: number): number => (Number.isNaN(distance) ? 0 : normalTail(distance / stdev));
  return areTooMany(outside, n * (share(mean - lsl) + share(usl - mean)));
}

export function isCoarse(values: Float64Array, moments: Moments): boolean {
  if (!canJudge(moments)) return false;
  // A coarse gauge repeats itself at once, which spares the search in all other data.
  const start = Math.min(values.length, 50);
  const levels: number[] = [];
  for (let index = 0; index < start; index++) {
    if (!levels.includes(values[index])) levels.push(values[index]);
    if (levels.length > start / 2) return false;
  }
  return moments.stdev < LEAST_SIGMA * (gaugeOf(values)?.step ?? 0);
}

/** By von Neumann's ratio of successive differences to the variance, with Fisher's transformation. */
export function isSeriallyDependent(values: Float64Array, moments: Moments): boolean {
  const { n, mean, stdev, autocorrelation } = moments;
  if (!canJudge(moments)) return false;
  // The squared differences hold each squared deviation twice, but those at the two ends once.
  const ends = ((values[0] - mean) / stdev) ** 2 + ((values[n - 1] - mean) / stdev) ** 2;
  const squares = 2 * (n - 1) * (1 - autocorrelation) - ends;
  const varianceRatio = Math.max(0, squares / (2 * (n - 1)));
  const score = Math.atanh(1 - varianceRatio) * Math.sqrt(n);
  return Math.abs(Math.log(varianceRatio)) > 2 * Math.log(SIGMA_RATIO) && Math.abs(score) > BEYOND_CHANCE;
}

/** Whether subgroups differ by more than their own spread explains: an F test, by Paulson's approximation. */
export function subgroupsDiffer({ sizes, means }: Subgroups, moments: Moments): boolean {
  const { n, mean, stdev } = moments;
  const betweenFreedom = sizes.length - 1;
  const withinFreedom = n - sizes.length;
  if (!canJudge(moments) || betweenFreedom < 1 || withinFreedom < 4) return false;
  let between = 0;
  for (let index = 0; index < sizes.length; index++)
    between += sizes[index] * ((means[index] - mean) / stdev) ** 2;
  const withinVariance = (n - 1 - between) / withinFreedom;
  if (withinVariance <= 0) return true;
  const root = Math.cbrt(between / betweenFreedom / withinVariance);
  const [a, b] = [2 / (9 * betweenFreedom), 2 / (9 * withinFreedom)];
  const score = ((1 - b) * root - (1 - a)) / Math.sqrt(a + b * root * root);
  return withinVariance * SIGMA_RATIO ** 2 < 1 && score > BEYOND_CHANCE;
}

/**
 * Whether values two apart differ by more, or less, than neighbours do. A lasting shift, which a control chart is
 * there to show, leaves the two alike. Values that wander, alternate or are sorted do not.
 */
export function neighboursMislead(values: Float64Array): boolean {
  const meanDistance = (lag: number): number => {
    let total = 0;
    for (let index = lag; index < values.length; index++)
      total += Math.abs(values[index] - values[index - lag]);
    return total / (values.length - lag);
  };
  return Math.abs(Math.log(meanDistance(2) / meanDistance(1))) > Math.log(SIGMA_RATIO);
}

/** Whether standard scores vary from one to the next by much more than 1. The median keeps stray points from deciding. */
export function isOverdispersed(scores: Float64Array): boolean {
  if (scores.length < FEWEST_VALUES) return false;
  const excess = ((sigmaWithin(subgroupsOf(scores)) - 1) * Math.sqrt(scores.length - 1)) / MOVING_RANGE_ERROR;
  if (!(excess > BEYOND_CHANCE)) return false;
  return quantile(movingRanges(scores).subarray(1).sort(), 0.5) > OVERDISPERSION * MEDIAN_MOVING_RANGE;
}
