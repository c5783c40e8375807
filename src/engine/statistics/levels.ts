// Values in ascending order, in few enough pieces that a costly function can be applied to each.
import type { Moments } from "./moments.js";

/** Each level stands for so many values that are equal, or too close for any fit to tell apart. */
export interface Levels {
  n: number;
  values: number[];
  counts: number[];
}

/** Twice this many values at each end stay single, so smaller samples are exact. */
const DETAIL = 4000;
/** Bins this fine move the Anderson-Darling statistic of a million values by about 0.002. */
const BINS = 32_768;
/** In sigmas. */
const BINNED_REACH = 4;

/** How many ranks can be taken together from `rank` on: one at the ends, and ever more towards the middle. */
export function strideAt(rank: number, n: number, detail: number): number {
  return Math.max(1, Math.floor(Math.min(rank, n - rank) / detail));
}

function add(levels: Levels, value: number, count: number): void {
  const { values, counts } = levels;
  levels.n += count;
  if (values.at(-1) === value) {
    counts[counts.length - 1] += count;
    return;
  }
  values.push(value);
  counts.push(count);
}

function addSorted(levels: Levels, sorted: Float64Array): void {
  for (let rank = 0; rank < sorted.length;) {
    const count = strideAt(rank, sorted.length, DETAIL);
    let excess = 0;
    for (let index = rank + 1; index < rank + count; index++) excess += sorted[index] - sorted[rank];
    add(levels, sorted[rank] + excess / count, count);
    rank += count;
  }
}

export function sortedLevels(sorted: Float64Array): Levels {
  const levels: Levels = { n: 0, values: [], counts: [] };
  addSorted(levels, sorted);
  return levels;
}

/** Spares a large sample its sort. The bins are narrow in sigmas, so this serves the normal distribution only. */
export function binnedLevels(values: Float64Array, { n, mean, stdev }: Moments): Levels {
  if (n <= BINS || !(stdev > 0)) return sortedLevels(values.slice().sort());
  const low = mean - BINNED_REACH * stdev;
  const perUnit = BINS / (2 * BINNED_REACH * stdev);
  const counts = new Int32Array(BINS);
  const sums = new Float64Array(BINS);
  const below: number[] = [];
  const above: number[] = [];
  for (let index = 0; index < n; index++) {
    const offset = values[index] - low;
    const bin = Math.floor(offset * perUnit);
    if (bin >= 0 && bin < BINS) {
      counts[bin]++;
      sums[bin] += offset;
    } else (bin < 0 ? below : above).push(values[index]);
  }
  const levels = sortedLevels(new Float64Array(below).sort());
  for (let bin = 0; bin < BINS; bin++)
    if (counts[bin]) add(levels, low + sums[bin] / counts[bin], counts[bin]);
  addSorted(levels, new Float64Array(above).sort());
  return levels;
}

/** The mean of a function over all the values that the levels stand for. */
export function meanOver({ n, values, counts }: Levels, of: (value: number) => number): number {
  let total = 0;
  for (let level = 0; level < values.length; level++) total += counts[level] * of(values[level]);
  return total / n;
}
