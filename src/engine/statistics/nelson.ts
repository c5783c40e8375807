import { RELATIVE_NOISE } from "../../model/rounding.js";

/** How many of the latest five points a history holds. */
const COUNTS = Uint8Array.from(
  { length: 32 },
  (_, history) => history.toString(2).replaceAll("0", "").length,
);

/** Whether the latest point is in a history, and so are `least` of the latest `length`. */
const holdsMost = (history: number, least: number, length: number): number =>
  history & Number(COUNTS[history & ((1 << length) - 1)] >= least);

/** Whether all of the latest `length` points are in a history. */
const holdsAll = (history: number, length: number): number => Number((~history & ((1 << length) - 1)) === 0);

/**
 * For each point, a bit for each Nelson rule that it completes: bit 0 is rule 1. `scores` are distances from the
 * centre in sigmas. Trends and alternation are read from `values`. A blank ends every run.
 */
export function nelsonRules(values: Float64Array, scores: Float64Array): Uint8Array {
  const flags = new Uint8Array(values.length);
  // Each history has a bit for each of the latest points, the latest lowest. On random data, counters that are reset
  // by conditions would be mispredicted at every other point.
  let above = 0;
  let below = 0;
  let aboveOne = 0;
  let belowOne = 0;
  let aboveTwo = 0;
  let belowTwo = 0;
  let near = 0;
  let rises = 0;
  let falls = 0;
  for (let index = 0; index < values.length; index++) {
    const score = scores[index];
    const step = index ? values[index] - values[index - 1] : 0;
    const noise = RELATIVE_NOISE * Math.abs(values[index]);
    above = (above << 1) | Number(score > 0);
    below = (below << 1) | Number(score < 0);
    aboveOne = (aboveOne << 1) | Number(score > 1);
    belowOne = (belowOne << 1) | Number(score < -1);
    aboveTwo = (aboveTwo << 1) | Number(score > 2);
    belowTwo = (belowTwo << 1) | Number(score < -2);
    near = (near << 1) | Number(Math.abs(score) <= 1);
    rises = (rises << 1) | Number(step > noise);
    falls = (falls << 1) | Number(step < -noise);
    const turns = (rises & (falls >> 1)) | (falls & (rises >> 1));
    const isOneSided = holdsAll(above, 8) | holdsAll(below, 8);
    flags[index] =
      Number(Math.abs(score) > 3) |
      ((holdsAll(above, 9) | holdsAll(below, 9)) << 1) |
      // Six points make five steps, and fourteen make twelve turns.
      ((holdsAll(rises, 5) | holdsAll(falls, 5)) << 2) |
      (holdsAll(turns, 12) << 3) |
      ((holdsMost(aboveTwo, 2, 3) | holdsMost(belowTwo, 2, 3)) << 4) |
      ((holdsMost(aboveOne, 4, 5) | holdsMost(belowOne, 4, 5)) << 5) |
      (holdsAll(near, 15) << 6) |
      ((holdsAll(aboveOne | belowOne, 8) & ~isOneSided) << 7);
  }
  return flags;
}
