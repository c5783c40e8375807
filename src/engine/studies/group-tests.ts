// Tests of whether groups differ, from the size, mean and deviation of each.
import type { FTest } from "../../model/studies.js";
import { fTail, tQuantile } from "../statistics/distributions.js";
import type { Moments } from "../statistics/moments.js";

type Group = Pick<Moments, "n" | "mean" | "stdev">;

const UNTESTED: FTest = { statistic: null, freedom: null, p: null };

export const sumOf = <Item>(items: Item[], term: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + term(item), 0);

function fTest(statistic: number, numerator: number, denominator: number): FTest {
  if (!Number.isFinite(statistic)) return UNTESTED;
  return { statistic, freedom: [numerator, denominator], p: fTail(statistic, numerator, denominator) };
}

/** The weighted sum of the means' squared distances from their weighted mean. */
function spreadOfMeans(groups: Group[], weightOf: (group: Group) => number): number {
  // Distances from one of the means keep their digits where the means are large and close.
  const offsetOf = ({ mean }: Group): number => mean - groups[0].mean;
  const center = sumOf(groups, (group) => weightOf(group) * offsetOf(group)) / sumOf(groups, weightOf);
  return sumOf(groups, (group) => weightOf(group) * (offsetOf(group) - center) ** 2);
}

/** The classic analysis of variance, which takes the groups to have one spread. */
export function oneWayF(groups: Group[]): FTest {
  const count = groups.length;
  if (count < 2) return UNTESTED;
  const freedom = sumOf(groups, ({ n }) => n - 1);
  const within = sumOf(groups, ({ n, stdev }) => (n - 1) * stdev ** 2) / freedom;
  return fTest(spreadOfMeans(groups, ({ n }) => n) / (count - 1) / within, count - 1, freedom);
}

/** Welch's F, which lets the spreads differ. Of two groups it is the square of Welch's t. */
export function welchF(groups: Group[]): FTest {
  const count = groups.length;
  if (count < 2) return UNTESTED;
  const weightOf = ({ n, stdev }: Group): number => n / stdev ** 2;
  const weight = sumOf(groups, weightOf);
  const unevenness =
    sumOf(groups, (group) => (1 - weightOf(group) / weight) ** 2 / (group.n - 1)) / (count ** 2 - 1);
  const statistic = spreadOfMeans(groups, weightOf) / (count - 1) / (1 + 2 * (count - 2) * unevenness);
  return fTest(statistic, count - 1, 1 / (3 * unevenness));
}

/** Half the width of Welch's interval: for one group's mean, or for the difference between two. */
export function marginOf(groups: Group[], tail: number): number {
  const varianceOf = ({ n, stdev }: Group): number => stdev ** 2 / n;
  const variance = sumOf(groups, varianceOf);
  const freedom = 1 / sumOf(groups, (group) => (varianceOf(group) / variance) ** 2 / (group.n - 1));
  return tQuantile(tail, freedom) * Math.sqrt(variance);
}
