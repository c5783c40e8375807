import type { Driver, Tally } from "../../model/drivers.js";
import { logChiSquareTail, logGamma } from "../statistics/distributions.js";

// Tests of whether the units with a trait fail more often. Chances are logarithms, which still rank below 1e-308.

const logChoose = (n: number, k: number): number => logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);

/** Fisher's exact test, one-sided. Where `part` fails no more often than `all`, the chance is given as 1. */
export function logFisher(part: Tally, all: Tally): number {
  if (part.failed * all.units <= all.failed * part.units) return 0;
  const passed = all.units - all.failed;
  let sum = 0;
  for (let failed = part.failed, term = 1; term > sum * 1e-17; failed++) {
    sum += term;
    term *=
      ((all.failed - failed) * (part.units - failed)) / ((failed + 1) * (passed - part.units + failed + 1));
  }
  const first = logChoose(all.failed, part.failed) + logChoose(passed, part.units - part.failed);
  return first - logChoose(all.units, part.units) + Math.log(sum);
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
 * Compares within strata, with Mantel and Haenszel's mean and variance. Their normal curve makes far too much
 * of a few rare failures, so the statistic is a Poisson deviance, scaled to that variance.
 */
export function stratified(parts: Tally[], alls: Tally[]): Stratified {
  let [excess, variance, failing, passing] = [0, 0, 0, 0];
  alls.forEach(({ units, failed }, stratum) => {
    const part = parts[stratum];
    const spread = part.units * (units - part.units) * failed * (units - failed);
    if (!spread) return;
    excess += part.failed - (part.units * failed) / units;
    variance += spread / (units * units * (units - 1));
    failing += (part.units * failed) / units;
    passing += ((units - part.units) * (units - failed)) / units;
  });
  // Failures with the trait and passes without it have the same excess. The rarer of the two sets the skew.
  const [expected, over] = [Math.min(failing, passing), excess - 0.5];
  const deviance = 2 * ((expected + over) * Math.log1p(over / expected) - over);
  return { excess, statistic: over > 0 ? (deviance * expected) / variance : 0 };
}

/** With Katz's interval. */
export function riskRatio(part: Tally, rest: Tally): Pick<Driver, "riskRatio" | "interval"> {
  if (!rest.failed) return { riskRatio: null, interval: null };
  const ratio = part.failed / part.units / (rest.failed / rest.units);
  const reach = Math.exp(
    1.959964 * Math.sqrt(1 / part.failed - 1 / part.units + 1 / rest.failed - 1 / rest.units),
  );
  return { riskRatio: ratio, interval: [ratio / reach, ratio * reach] };
}
