import { percentileOf, type Percentile } from "../../model/execution/definition.js";
import { denoise, isAbove } from "../../model/rounding.js";
import { groupByOwner, listAt } from "../lists.js";
import { momentsOf, quantile } from "../statistics/moments.js";
import { pickCodes, pickValues } from "./groups.js";

/** Pair `i` puts `values[rows[i]]` in the group `ids[i]`. */
export interface Pairs {
  rows: Int32Array;
  ids: Int32Array;
  count: number;
}

export type PlainReducer =
  "sum" | "avg" | "min" | "max" | "median" | "stdev" | Percentile | "count" | "records";

/** The compensated sum of `Sum`, for all groups in one pass. */
function sums(values: Float64Array, { rows, ids, count }: Pairs, asMean: boolean): Float64Array {
  const [totals, lost, sizes] = [new Float64Array(count), new Float64Array(count), new Int32Array(count)];
  const operandSizes = new Float64Array(count);
  for (let pair = 0; pair < rows.length; pair++) {
    const value = values[rows[pair]];
    if (Number.isNaN(value)) continue;
    const id = ids[pair];
    const total = totals[id];
    const next = total + value;
    const added = next - total;
    lost[id] += total - (next - added) + (value - added);
    totals[id] = next;
    operandSizes[id] += Math.abs(value);
    sizes[id]++;
  }
  return totals.map((total, id) => {
    if (!sizes[id]) return NaN;
    const sum = denoise(total + lost[id], operandSizes[id]);
    return asMean && sizes[id] > 1 ? denoise(sum / sizes[id]) : sum;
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
export function reduceEach({ rows, ids, count }: Pairs, reduce: (rows: Int32Array) => number): Float64Array {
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
  if (reducer === "min" || reducer === "max") return extremes(values, pairs, reducer === "min" ? -1 : 1);
  if (reducer === "records") return groupSizes(pairs);
  if (reducer === "stdev") return deviations(values, pairs);
  if (reducer === "count") return reduceEach(pairs, (rows) => distinctCount(sortedNumbers(values, rows)));
  const percent = percentileOf(reducer) ?? 50;
  return reduceEach(pairs, (rows) => denoise(quantile(sortedNumbers(values, rows), percent / 100)));
}
