// Confidence intervals of capability indices. `freedom` is the degrees of freedom of the index's sigma.
import { chiSquareQuantile } from "./distributions.js";

export type Interval = [low: number, high: number] | null;

/** For Cp, Pp and Cpm, which vary only as their sigma does. */
export function chiSquareInterval(index: number, freedom: number, confidence: number): Interval {
  if (Number.isNaN(index)) return null;
  const end = (tail: number): number => index * Math.sqrt(chiSquareQuantile(tail, freedom) / freedom);
  return [end((1 + confidence) / 2), end((1 - confidence) / 2)];
}

/** Bissell's approximation, for Cpk and Ppk, which vary with the mean of `n` values too. */
export function bissellInterval(index: number, n: number, freedom: number, confidence: number): Interval {
  if (Number.isNaN(index)) return null;
  const variance = 1 / (9 * n) + index ** 2 / (2 * freedom);
  const reach = Math.sqrt(chiSquareQuantile(1 - confidence, 1) * variance);
  return [index - reach, index + reach];
}

/** Boyles's degrees of freedom for Cpm. `offTarget` is the squared distance of the mean from the target, in sigmas. */
export function cpmFreedom(offTarget: number, n: number, freedom: number): number {
  return (1 + offTarget) ** 2 / (1 / freedom + (2 * offTarget) / n);
}
