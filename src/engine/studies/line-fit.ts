// Pearson's r and the least-squares line of two measures that are paired as in a scatter.
import type { CorrelationReason } from "../../model/studies.js";
import type { Members } from "../charts/members.js";
import { normalQuantile, tTail } from "../statistics/distributions.js";
import { isVariation } from "../statistics/sigma.js";

const FEWEST_PAIRS = 3;

/** One measure of each pair: the unit that gave it. */
export interface Side {
  members: Members;
  units: Int32Array;
}

export interface Line {
  r: number;
  interval: [low: number, high: number];
  p: number;
  slope: number;
  /** The line runs through the two means. */
  meanX: number;
  meanY: number;
}

export interface LineFit {
  n: number;
  /** The component whose units have several partners. Each counts once, against their mean. */
  shared: string | null;
  line?: Line;
  reason?: CorrelationReason;
}

function valuesOf({ members: { slotOf, cells }, units }: Side): Float64Array {
  const values = new Float64Array(units.length);
  for (let pair = 0; pair < units.length; pair++) values[pair] = cells.values[slotOf[units[pair]]];
  return values;
}

/** How many pairs each unit is in, and how many units are in any. */
function usesOf({ members, units }: Side): { uses: Int32Array; distinct: number } {
  const uses = new Int32Array(members.slotOf.length);
  let distinct = 0;
  for (let pair = 0; pair < units.length; pair++) if (uses[units[pair]]++ === 0) distinct++;
  return { uses, distinct };
}

/** The mean of the pairs' values for each unit of `owners` that has any. */
function meansByUnit(values: Float64Array, owners: Int32Array, uses: Int32Array): Float64Array {
  const sums = new Float64Array(uses.length);
  for (let pair = 0; pair < owners.length; pair++) sums[owners[pair]] += values[pair] - values[0];
  return sums.map((sum, unit) => values[0] + sum / uses[unit]).filter((_, unit) => uses[unit] > 0);
}

/** In two passes, as `momentsOf` is, but both measures at once: a matrix runs this hundreds of times. */
function fitValues(xs: Float64Array, ys: Float64Array, tail: number): Omit<LineFit, "shared"> {
  const n = xs.length;
  if (n < FEWEST_PAIRS) return { n, reason: "TOO_FEW_PAIRS" };
  let [sumX, sumY, xx, yy, xy] = [0, 0, 0, 0, 0];
  for (let pair = 0; pair < n; pair++) {
    sumX += xs[pair] - xs[0];
    sumY += ys[pair] - ys[0];
  }
  const [meanX, meanY] = [xs[0] + sumX / n, ys[0] + sumY / n];
  for (let pair = 0; pair < n; pair++) {
    const x = xs[pair] - meanX;
    const y = ys[pair] - meanY;
    xx += x * x;
    yy += y * y;
    xy += x * y;
  }
  if (!isVariation(Math.sqrt(xx / n), meanX) || !isVariation(Math.sqrt(yy / n), meanY))
    return { n, reason: "NO_VARIATION" };
  const r = Math.max(-1, Math.min(1, xy / Math.sqrt(xx * yy)));
  // Fisher's interval, which says nothing of three pairs.
  const endAt = (z: number): number =>
    n > 3 ? Math.tanh(Math.atanh(r) + z / Math.sqrt(n - 3)) : Math.sign(z);
  const z = normalQuantile(tail);
  const p = 2 * tTail(Math.abs(r) * Math.sqrt((n - 2) / (1 - r * r)), n - 2);
  return { n, line: { r, interval: [endAt(z), endAt(-z)], p, slope: xy / xx, meanX, meanY } };
}

/** A lot in a thousand motors was measured once, and so is one pair: its value and the mean of theirs. */
export function fitLine(x: Side, y: Side, tail: number): LineFit {
  const [xs, ys] = [valuesOf(x), valuesOf(y)];
  if (x.members.componentId !== y.members.componentId) {
    const [ofX, ofY] = [usesOf(x), usesOf(y)];
    const [{ uses, distinct }, { units, members }] = ofX.distinct < ofY.distinct ? [ofX, x] : [ofY, y];
    if (distinct < units.length) {
      const fit = fitValues(meansByUnit(xs, units, uses), meansByUnit(ys, units, uses), tail);
      return { ...fit, shared: members.componentId };
    }
  }
  return { ...fitValues(xs, ys, tail), shared: null };
}
