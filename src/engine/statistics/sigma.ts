import { badRequest } from "../../model/errors.js";
import { RELATIVE_NOISE } from "../../model/rounding.js";
import { logGamma } from "./distributions.js";
import { momentsOf, type Moments } from "./moments.js";

export type SpreadMethod = "MOVING_RANGE" | "RANGE" | "STDEV";

// The mean (d2) and standard deviation (d3) of the range of 2 to 25 standard normal values.
// d2 has the three decimals of the published tables, so that limits agree with other tools to the last digit.
const D2 = [
  1.128, 1.693, 2.059, 2.326, 2.534, 2.704, 2.847, 2.97, 3.078, 3.173, 3.258, 3.336, 3.407, 3.472, 3.532,
  3.588, 3.64, 3.689, 3.735, 3.778, 3.819, 3.858, 3.895, 3.931,
];
const D3 = [
  0.8525, 0.88837, 0.87981, 0.86408, 0.84804, 0.83321, 0.81983, 0.80784, 0.79705, 0.78732, 0.77848, 0.77042,
  0.76303, 0.75621, 0.74991, 0.74405, 0.73859, 0.73348, 0.72869, 0.72418, 0.71992, 0.71589, 0.71207, 0.70844,
];

/** Beyond this size a range wastes too much of a subgroup to be the default. */
const LARGEST_FOR_RANGE = 10;

/** Of two moving ranges of normal values that share one of them. */
const MOVING_RANGE_CORRELATION = 0.2239;

/** A sigma within the rounding noise of the values is none, and would give an index of 1e15. */
export function isVariation(sigma: number, mean: number): boolean {
  return sigma > RELATIVE_NOISE * Math.abs(mean);
}

/** How a subgroup's spread is distributed, in process sigmas: d2 and d3 for a range, c4 and c5 for s. */
export interface SpreadFactors {
  mean: number;
  stdev: number;
}

/** NaN for a subgroup of one. */
export function spreadFactors(method: SpreadMethod, size: number): SpreadFactors {
  if (method === "MOVING_RANGE") return { mean: D2[0], stdev: D3[0] };
  if (size < 2) return { mean: NaN, stdev: NaN };
  if (method === "STDEV") {
    const half = (size - 1) / 2;
    // The difference of two large log-gammas would lose the little that c4 falls short of 1.
    const logC4 =
      half > 100
        ? (1 / (24 * half * half) - 1) / (8 * half)
        : logGamma(half + 0.5) - logGamma(half) - Math.log(half) / 2;
    return { mean: Math.exp(logC4), stdev: Math.sqrt(-Math.expm1(2 * logC4)) };
  }
  if (size - 2 < D2.length) return { mean: D2[size - 2], stdev: D3[size - 2] };
  throw badRequest(`A subgroup has ${size} values, and xbar-r takes at most 25. Use xbar-s.`, "chart");
}

/** Each subgroup's size, mean and spread. Single values are subgroups of one. */
export interface Subgroups {
  method: SpreadMethod;
  sizes: Float64Array;
  means: Float64Array;
  /** Absent for single values, which have `movingRanges`. */
  spreads?: Float64Array;
}

/** The first is NaN. */
export function movingRanges(values: Float64Array): Float64Array {
  const ranges = new Float64Array(values.length);
  for (let index = 0; index < values.length; index++)
    ranges[index] = index ? Math.abs(values[index] - values[index - 1]) : NaN;
  return ranges;
}

export function largest(sizes: ArrayLike<number>): number {
  let most = 0;
  for (let index = 0; index < sizes.length; index++) if (sizes[index] > most) most = sizes[index];
  return most;
}

/** The sizes of single values, which all share. */
let ones = new Float64Array(0);

/** Subgroup `i` is `values` from `offsets[i]` up to `offsets[i + 1]`. */
export function subgroupsOf(values: Float64Array, offsets?: Int32Array, method?: SpreadMethod): Subgroups {
  const count = offsets ? offsets.length - 1 : values.length;
  if (!offsets || count === values.length) {
    if (count > ones.length) ones = new Float64Array(count).fill(1);
    return { method: "MOVING_RANGE", sizes: ones.subarray(0, count), means: values };
  }
  const sizes = new Float64Array(count);
  for (let index = 0; index < count; index++) sizes[index] = offsets[index + 1] - offsets[index];
  method ??= largest(sizes) > LARGEST_FOR_RANGE ? "STDEV" : "RANGE";
  const [means, spreads] = [new Float64Array(count), new Float64Array(count)];
  for (let index = 0; index < count; index++) {
    const { n, mean, stdev, min, max } = momentsOf(values, offsets[index], offsets[index + 1]);
    means[index] = mean;
    spreads[index] = method === "RANGE" && n > 1 ? max - min : stdev;
  }
  return { method, sizes, means, spreads };
}

interface PooledSpread {
  sigma: number;
  /** One over the estimate's squared coefficient of variation, if the spreads are independent. */
  precision: number;
}

/** Each spread gives an unbiased estimate, weighted by its precision, so that a short subgroup does not shift the result. */
function poolSpreads({ method, sizes, means, spreads }: Subgroups, included?: Uint8Array): PooledSpread {
  let total = 0;
  let precision = 0;
  let previous = NaN;
  for (let index = 0; index < sizes.length;) {
    // Subgroups of one size share their factors.
    const size = sizes[index];
    let sum = 0;
    let count = 0;
    do {
      if (included && !included[index]) continue;
      // A moving range bridges the points that are left out.
      const spread = spreads ? spreads[index] : Math.abs(means[index] - previous);
      previous = means[index];
      if (Number.isNaN(spread)) continue;
      sum += spread;
      count++;
    } while (++index < sizes.length && sizes[index] === size);
    if (count === 0) continue;
    const factors = spreadFactors(method, size);
    const weight = (factors.mean / factors.stdev) ** 2;
    total += (weight * sum) / factors.mean;
    precision += weight * count;
  }
  return { sigma: total / precision, precision };
}

/** The within-subgroup sigma, from the subgroups that are `included`. */
export function sigmaWithin(subgroups: Subgroups, included?: Uint8Array): number {
  return poolSpreads(subgroups, included).sigma;
}

/** `sigmaWithin` of single values, without the arrays of their subgroups. */
export const movingRangeSigma = ({ movingRange }: Moments): number => movingRange / D2[0];

/**
 * The degrees of freedom of a sample standard deviation that is as precise as `sigmaWithin`, by Patnaik's
 * approximation. That is about 0.6 for each moving range, and 3.6 for each range of five.
 */
export function freedomWithin(subgroups: Subgroups): number {
  const { precision } = poolSpreads(subgroups);
  if (precision === 0) return NaN;
  const ranges = subgroups.sizes.length - 1;
  const overlap =
    subgroups.method === "MOVING_RANGE" ? (2 * MOVING_RANGE_CORRELATION * (ranges - 1)) / ranges : 0;
  return precision / (2 * (1 + overlap)) + 1 / 4;
}
