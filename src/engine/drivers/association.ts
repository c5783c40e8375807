import type { Driver, Tally } from "../../model/drivers.js";
import { logChiSquareTail, logGamma } from "../statistics/distributions.js";

// Tests of whether the units with a trait fail more often. Chances are logarithms, which still rank below 1e-308.

const logChoose = (n: number, k: number): number => logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);

/** Fisher's exact test, one-sided. Where `group` fails no more often than `all`, the chance is given as 1. */
export function logFisher(group: Tally, all: Tally): number {
  if (group.failed * all.units <= all.failed * group.units) return 0;
  const passed = all.units - all.failed;
  let sum = 0;
  for (let failed = group.failed, term = 1; term > sum * 1e-17; failed++) {
    sum += term;
    term *=
      ((all.failed - failed) * (group.units - failed)) / ((failed + 1) * (passed - group.units + failed + 1));
  }
  const first = logChoose(all.failed, group.failed) + logChoose(passed, group.units - group.failed);
  return first - logChoose(all.units, group.units) + Math.log(sum);
}

/** The chance of a chi-square statistic of one degree of freedom, in the direction looked for. */
export const logOneSided = (statistic: number): number => logChiSquareTail(statistic, 1) - Math.LN2;

export interface Stratified {
  /** Failures beyond those expected. */
  excess: number;
  /** Zero without an excess. */
  statistic: number;
}

/**
 * The deviance of a count that is made of runs of geometric length (the Pólya-Aeppli distribution), whose variance is
 * `inflation` times its mean. With an inflation of 1 it is Poisson's.
 */
function countDeviance(count: number, expected: number, inflation: number): number {
  const goesOn = (inflation - 1) / (inflation + 1);
  const runs = expected * (1 - goesOn);
  const middle = 2 * count * goesOn + runs * (1 - goesOn);
  const saddlepoint = (2 * count) / (middle + Math.sqrt(middle ** 2 - (2 * count * goesOn) ** 2));
  const cumulant = (runs * (saddlepoint - 1)) / (1 - goesOn * saddlepoint);
  return 2 * (count * Math.log(saddlepoint) - cumulant);
}

/**
 * Compares within strata, with Mantel and Haenszel's mean and variance. Their normal curve makes far too much
 * of a few rare failures, so the statistic is a Poisson deviance, scaled to that variance.
 */
export function stratified(groups: Tally[], alls: Tally[], inflation = 1): Stratified {
  let [excess, variance, failing, passing] = [0, 0, 0, 0];
  alls.forEach(({ units, failed }, stratum) => {
    const group = groups[stratum];
    const spread = group.units * (units - group.units) * failed * (units - failed);
    if (!spread) return;
    excess += group.failed - (group.units * failed) / units;
    variance += spread / (units * units * (units - 1));
    failing += (group.units * failed) / units;
    passing += ((units - group.units) * (units - failed)) / units;
  });
  // Failures with the trait and passes without it have the same excess. The rarer of the two sets the skew.
  const [expected, over] = [Math.min(failing, passing), excess - 0.5];
  if (over <= 0) return { excess, statistic: 0 };
  return { excess, statistic: (countDeviance(expected + over, expected, inflation) * expected) / variance };
}

export const minus = (all: Tally, group: Tally): Tally => ({
  units: all.units - group.units,
  failed: all.failed - group.failed,
});

export const plus = (one: Tally, other: Tally): Tally => ({
  units: one.units + other.units,
  failed: one.failed + other.failed,
});

/** With Katz's interval. */
export function riskRatio(group: Tally, rest: Tally): Pick<Driver, "riskRatio" | "interval"> {
  if (!rest.failed) return { riskRatio: null, interval: null };
  const ratio = group.failed / group.units / (rest.failed / rest.units);
  const reach = Math.exp(
    1.959964 * Math.sqrt(1 / group.failed - 1 / group.units + 1 / rest.failed - 1 / rest.units),
  );
  return { riskRatio: ratio, interval: [ratio / reach, ratio * reach] };
}
