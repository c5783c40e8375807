import { badRequest } from "../../model/errors.js";
import { logGamma } from "./distributions.js";
import { momentsOf } from "./moments.js";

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

/** The mean and standard deviation of a subgroup's spread, in process sigmas. NaN for a subgroup of one. */
export function spreadFactors(method: SpreadMethod, size: number): [number, number] {
  if (method === "MOVING_RANGE") size = 2;
  if (size < 2) return [NaN, NaN];
  if (method === "STDEV") {
    const half = (size - 1) / 2;
    // The difference of two large log-gammas would lose the little that c4 falls short of 1.
    const logC4 =
      half > 100
        ? (1 / (24 * half * half) - 1) / (8 * half)
        : logGamma(half + 0.5) - logGamma(half) - Math.log(half) / 2;
    return [Math.exp(logC4), Math.sqrt(-Math.expm1(2 * logC4))];
  }
  if (size - 2 < D2.length) return [D2[size - 2], D3[size - 2]];
  throw badRequest(`A subgroup has ${size} values, and xbar-r takes at most 25. Use xbar-s.`, "chart");
}

/** Each subgroup's size, mean and spread. Single values are subgroups of one, with a moving range. */
export interface Subgroups {
  method: SpreadMethod;
  sizes: Float64Array;
  means: Float64Array;
  spreads: Float64Array;
}

export function largest(sizes: ArrayLike<number>): number {
  let most = 0;
  for (let index = 0; index < sizes.length; index++) if (sizes[index] > most) most = sizes[index];
  return most;
}

/** Subgroup `i` is `values` from `offsets[i]` up to `offsets[i + 1]`. */
export function subgroupsOf(values: Float64Array, offsets?: Int32Array, method?: SpreadMethod): Subgroups {
  const count = offsets ? offsets.length - 1 : values.length;
  const [sizes, spreads] = [new Float64Array(count).fill(1), new Float64Array(count)];
  if (!offsets || count === values.length) {
    for (let index = 0; index < count; index++)
      spreads[index] = index ? Math.abs(values[index] - values[index - 1]) : NaN;
    return { method: "MOVING_RANGE", sizes, means: values, spreads };
  }
  for (let index = 0; index < count; index++) sizes[index] = offsets[index + 1] - offsets[index];
  method ??= largest(sizes) > LARGEST_FOR_RANGE ? "STDEV" : "RANGE";
  const means = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    const { n, mean, stdev, min, max } = momentsOf(values, offsets[index], offsets[index + 1]);
    means[index] = mean;
    spreads[index] = method === "RANGE" && n > 1 ? max - min : stdev;
  }
  return { method, sizes, means, spreads };
}

/**
 * The within-subgroup sigma, from the subgroups that `counts` keeps. Each gives an unbiased estimate, weighted
 * by its precision, so that a short last subgroup does not shift the result.
 */
export function sigmaWithin({ method, sizes, means, spreads }: Subgroups, counts?: Uint8Array): number {
  let [total, weights, previous, size, bias, scatter] = [0, 0, NaN, 0, 0, 0];
  for (let index = 0; index < sizes.length; index++) {
    if (counts && !counts[index]) continue;
    // A moving range bridges the points that are left out.
    const spread = method === "MOVING_RANGE" ? Math.abs(means[index] - previous) : spreads[index];
    previous = means[index];
    if (Number.isNaN(spread)) continue;
    if (size !== sizes[index]) [bias, scatter] = spreadFactors(method, (size = sizes[index]));
    const weight = (bias / scatter) ** 2;
    total += (weight * spread) / bias;
    weights += weight;
  }
  return total / weights;
}
