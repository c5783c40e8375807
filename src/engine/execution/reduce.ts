import { percentileOf, type Percentile } from "../../model/execution/definition.js";
import { denoise, isAbove } from "../../model/rounding.js";
import { groupByOwner, listAt } from "../lists.js";
import { momentsOf, quantile } from "../statistics/moments.js";
import { pickCodes, pickValues } from "./groups.js";
import { keptPairs, type Pairs } from "./pairs.js";

export type PlainReducer =
  "sum" | "avg" | "min" | "max" | "median" | "stdev" | Percentile | "count" | "records";

/** The numbers that `addUp` keeps for each group, side by side. */
const TOTAL = 0;
const LOST = 1;
const OPERAND_SIZE = 2;
const SIZE = 3;
const TALLY_LENGTH = 4;

/**
 * Filters, groups and adds in one pass. Simply put: `if (kept[row] && !isNaN(value)) sums[id].add(value)`, with the
 * compensation of `Sum`. Records that are not kept go to a spare first tally, since a branch would be mispredicted.
 */
function addUp(values: Float64Array, { rows, ids, count, kept }: Pairs): Float64Array {
  const tallies = new Float64Array((count + 1) * TALLY_LENGTH);
  for (let pair = 0; pair < rows.length; pair++) {
    const row = rows[pair];
    const value = values[row];
    if (Number.isNaN(value)) continue;
    const at = Math.imul(kept ? kept[row] : 1, ids[pair] + 1) * TALLY_LENGTH;
    const total = tallies[at + TOTAL];
    const next = total + value;
    const added = next - total;
    tallies[at + TOTAL] = next;
    tallies[at + LOST] += total - (next - added) + (value - added);
    tallies[at + OPERAND_SIZE] += Math.abs(value);
    tallies[at + SIZE]++;
  }
  return tallies.subarray(TALLY_LENGTH);
}

function sums(values: Float64Array, pairs: Pairs, asMean: boolean): Float64Array {
  const tallies = addUp(values, pairs);
  return new Float64Array(pairs.count).map((_, id) => {
    const at = id * TALLY_LENGTH;
    const size = tallies[at + SIZE];
    if (!size) return NaN;
    const sum = denoise(tallies[at + TOTAL] + tallies[at + LOST], tallies[at + OPERAND_SIZE]);
    return asMean && size > 1 ? denoise(sum / size) : sum;
  });
}

function extremes(values: Float64Array, { rows, ids, count }: Pairs, sign: number): Float64Array {
  const best = new Float64Array(count).fill(NaN);
  for (let pair = 0; pair < rows.length; pair++) {
    const value = values[rows[pair]];
    if (value * sign > best[ids[pair]] * sign || Number.isNaN(best[ids[pair]])) best[ids[pair]] = value;
  }
  return best;
}

/** Calls `reduce` with each group's rows. */
export function reduceEach(pairs: Pairs, reduce: (rows: Int32Array) => number): Float64Array {
  const { rows, ids, count } = keptPairs(pairs);
  const { offsets, items } = groupByOwner(ids, count);
  const lists = { offsets, items: pickCodes(rows, items) };
  return new Float64Array(count).map((_, id) => reduce(listAt(lists, id)));
}

function sortedNumbers(values: Float64Array, rows: Int32Array): Float64Array {
  const sorted = pickValues(values, rows).sort();
  let end = sorted.length;
  while (end > 0 && Number.isNaN(sorted[end - 1])) end--;
  return sorted.subarray(0, end);
}

/** With n − 1. Values that differ only by noise have no spread. */
function deviations(values: Float64Array, pairs: Pairs): Float64Array {
  return reduceEach(pairs, (rows) => {
    const { n, stdev, min, max } = momentsOf(
      pickValues(values, rows).filter((value) => !Number.isNaN(value)),
    );
    return n < 2 ? NaN : isAbove(max, min) ? stdev : 0;
  });
}

function distinctCount(sorted: Float64Array): number {
  let count = 0;
  for (let index = 0; index < sorted.length; index++)
    if (!index || isAbove(sorted[index], sorted[index - 1])) count++;
  return count;
}

function groupSizes({ ids, count }: Pairs): Float64Array {
  const sizes = new Float64Array(count);
  for (let pair = 0; pair < ids.length; pair++) sizes[ids[pair]]++;
  return sizes;
}

/** One value for each group. Blanks are skipped. */
export function reduceGroups(reducer: PlainReducer, values: Float64Array, pairs: Pairs): Float64Array {
  if (reducer === "sum" || reducer === "avg") return sums(values, pairs, reducer === "avg");
  if (reducer === "min" || reducer === "max")
    return extremes(values, keptPairs(pairs), reducer === "min" ? -1 : 1);
  if (reducer === "records") return groupSizes(keptPairs(pairs));
  if (reducer === "stdev") return deviations(values, pairs);
  if (reducer === "count") return reduceEach(pairs, (rows) => distinctCount(sortedNumbers(values, rows)));
  const percent = percentileOf(reducer) ?? 50;
  return reduceEach(pairs, (rows) => denoise(quantile(sortedNumbers(values, rows), percent / 100)));
}
