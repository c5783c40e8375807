import type { FitQuality, FitTest } from "../../model/fits.js";
import type { Fit } from "./fits.js";
import type { Levels } from "./levels.js";

/** The p-values are approximations, which do not hold for fewer. */
const FEWEST_VALUES = 8;
/** Stricter than the usual 5%, since a wrong change of distribution changes every index. */
const SIGNIFICANCE = 0.01;
/** The statistic per value of a skewness of about 0.2, which moves the three-sigma point by a quarter sigma. */
const HARMLESS = 0.0003;

export type Tested = FitTest & { quality: FitQuality | null };

export const NOT_TESTED: Tested = { a2: null, p: null, quality: null };

export function andersonDarling({ n, values, counts }: Levels, { law, scoreOf }: Fit): Tested {
  if (n < FEWEST_VALUES) return NOT_TESTED;
  let a2 = -n;
  // Equal values make a step that no smooth curve can follow. This is what those steps add to the statistic.
  let fromTies = 0;
  for (let level = 0, before = 0; level < values.length; level++) {
    const count = counts[level];
    const { below, above } = law.logTails(scoreOf(values[level]));
    const share = (before + count / 2) / n;
    a2 -= 2 * count * (share * below + (1 - share) * above);
    fromTies += (count ** 3 - count) / (12 * n * n * share * (1 - share));
    before += count;
  }
  const p = law.pValue(a2, n);
  // Wide steps also bend the curve through their middles, which adds up to twice the square of their share.
  const unrounded = Math.max(0, a2 - fromTies - (2 * fromTies ** 2) / n);
  const isClose = unrounded < HARMLESS * n || law.pValue(unrounded, n) >= SIGNIFICANCE;
  return { a2, p, quality: p >= SIGNIFICANCE ? "GOOD" : isClose ? "CLOSE" : "POOR" };
}
