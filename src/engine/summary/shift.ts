// Finds a lasting change of level. Values are clipped, so that outliers weigh little, and averaged in blocks. A
// likelihood ratio then compares two accounts of the blocks: one level, or two or three. Under both, each block may
// depend on the one before, so a process that only wanders gains little from more levels.
import type { Span } from "../statistics/bins.js";
import { logChiSquareTail } from "../statistics/distributions.js";
import { momentsOf } from "../statistics/moments.js";

const MOST_BLOCKS = 100;
/** A level lasts if it holds for this many values, and for this many blocks. */
const LEAST_LEVEL = { values: 8, blocks: 2 };
/** A level that ends again must hold for this many values, or it is a burst. */
const LEAST_EPISODE = 20;
/** In sigmas of the clipped values. Among a million values far smaller changes are certain, and of no interest. */
const LEAST_SIZE = 0.2;
/** In standard errors. Each of two changes must be this clear by itself. */
const LEAST_CLARITY = 4.5;
/** The chance allowed for a false shift in any of the measures searched. */
const SHIFT_ALPHA = 0.01;
/** Dependence is looked for this many blocks back. */
const LAGS = 6;

/** Working arrays for the blocks. To allocate them for each of thousands of measures costs more than the search. */
const [MEANS, SUMS, FIRST_LEVEL, LAST_LEVEL, LEFT] = Array.from(
  { length: 5 },
  () => new Float64Array(MOST_BLOCKS + 1),
);

/** Values from `start` up to `index` are at the old level, and from there up to `end` at the new. */
export interface LevelChange {
  start: number;
  index: number;
  end: number;
  p: number;
}

/** Levels lie between successive `edges`, the first of which is 0. */
interface Account {
  edges: number[];
  /** Twice the log of its likelihood over that of one level. */
  evidence: number;
  /** How many independent tries the search for its edges amounts to. */
  tries: number;
}

/** Fills `means` with those of as many blocks of clipped values, measured from the lower fence. */
function blockMeans(values: Float64Array, { low, high }: Span, means: Float64Array): Float64Array {
  const width = high - low;
  for (let block = 0, start = 0; block < means.length; block++) {
    const end = Math.round(((block + 1) * values.length) / means.length) | 0;
    let total = 0;
    for (let index = start; index < end; index++) {
      const height = values[index] - low;
      total += height < 0 ? 0 : height > width ? width : height;
    }
    means[block] = total / (end - start);
    start = end;
  }
  return means;
}

/** Item `i` is the sum of the first `i` deviations from the mean. */
function runningSums(
  values: Float64Array,
  sums: Float64Array = new Float64Array(values.length + 1),
): Float64Array {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  const mean = total / values.length;
  for (let index = 0; index < values.length; index++) sums[index + 1] = sums[index] + values[index] - mean;
  return sums;
}

/** The least-squares place for one edge between `start` and `end`, at least `margin` from both. */
function bestEdge(sums: Float64Array, start: number, end: number, margin: number): number {
  let best = start + margin;
  let most = -1;
  for (let edge = start + margin; edge <= end - margin; edge++) {
    const explained =
      (sums[edge] - sums[start]) ** 2 / (edge - start) + (sums[end] - sums[edge]) ** 2 / (end - edge);
    if (explained <= most) continue;
    best = edge;
    most = explained;
  }
  return best;
}

/** The least-squares places for two edges, which are at least `gap` apart. */
function bestEdges(sums: Float64Array, margin: number, gap: number): number[] {
  const count = sums.length - 1;
  for (let edge = margin; edge <= count - margin; edge++) {
    FIRST_LEVEL[edge] = sums[edge] ** 2 / edge;
    LAST_LEVEL[edge] = sums[edge] ** 2 / (count - edge);
  }
  let bestFirst = margin;
  let bestLength = gap;
  let most = -1;
  for (let length = gap; length <= count - 2 * margin; length++) {
    const perLength = 1 / length;
    for (let first = margin; first + length <= count - margin; first++) {
      const middle = sums[first + length] - sums[first];
      const explained = FIRST_LEVEL[first] + middle * middle * perLength + LAST_LEVEL[first + length];
      if (explained <= most) continue;
      bestFirst = first;
      bestLength = length;
      most = explained;
    }
  }
  return [bestFirst, bestFirst + bestLength];
}

function lagProduct(series: Float64Array, lag: number): number {
  let total = 0;
  for (let index = lag; index < series.length; index++) total += series[index] * series[index - lag];
  return total;
}

/** What is left of each block once its level and its dependence on the block before are taken out. Holds until the next call. */
function surprises(sums: Float64Array, edges: number[]): Float64Array {
  const left = LEFT.subarray(0, sums.length - 1);
  for (let level = 1; level < edges.length; level++) {
    const start = edges[level - 1];
    const end = edges[level];
    const mean = (sums[end] - sums[start]) / (end - start);
    for (let block = start; block < end; block++) left[block] = sums[block + 1] - sums[block] - mean;
  }
  const carried = Math.max(0, lagProduct(left, 1) / lagProduct(left, 0)) || 0;
  for (let block = left.length - 1; block > 0; block--) left[block] -= carried * left[block - 1];
  left[0] *= Math.sqrt(1 - carried * carried);
  return left;
}

/** How many times slower wandering multiplies the variance of a long mean, by Bartlett's weights. At least 1. */
function wandering(left: Float64Array): number {
  const squares = lagProduct(left, 0);
  let factor = 1;
  for (let lag = 1; lag < LAGS; lag++) factor += (2 * (1 - lag / LAGS) * lagProduct(left, lag)) / squares;
  return factor > 1 ? factor : 1;
}

function accountsOf(blocks: Float64Array, perBlock: number): Account[] {
  const count = blocks.length;
  const sums = runningSums(blocks, SUMS.subarray(0, count + 1));
  const margin = Math.max(LEAST_LEVEL.blocks, Math.ceil(LEAST_LEVEL.values / perBlock));
  const gap = Math.max(margin, Math.ceil(LEAST_EPISODE / perBlock));
  const unexplained = lagProduct(surprises(sums, [0, count]), 0);
  const account = (inner: number[], tries: number): Account => {
    const edges = [0, ...inner, count];
    const left = surprises(sums, edges);
    const freedom = count - 2 * edges.length;
    return {
      edges,
      tries,
      evidence: (freedom * Math.log(unexplained / lagProduct(left, 0))) / wandering(left),
    };
  };
  const places = count - 2 * margin + 1;
  const one = account([bestEdge(sums, 0, count, margin)], places);
  return places > gap ? [one, account(bestEdges(sums, margin, gap), (places - gap + 1) ** 2 / 2)] : [one];
}

interface JudgedChange extends Omit<LevelChange, "p"> {
  /** The step in sigmas of the values around it. */
  size: number;
  /** The step in standard errors. */
  clarity: number;
  /** Welch's variance over the pooled one, and at least 1. A short level that scatters widely may be a few outliers. */
  doubt: number;
}

/** The change at each of an account's inner edges, placed to the value. */
function changesOf(clipped: Float64Array, account: Account): JudgedChange[] {
  const perBlock = clipped.length / account.edges.at(-1)!;
  const edges = account.edges.map((edge) => Math.round(edge * perBlock));
  const sums = runningSums(clipped);
  for (let inner = 1; inner < edges.length - 1; inner++)
    edges[inner] = bestEdge(sums, edges[inner - 1], edges[inner + 1], LEAST_LEVEL.values);
  return edges.slice(2).map((end, place) => {
    const [start, index] = [edges[place], edges[place + 1]];
    const [old, next] = [momentsOf(clipped, start, index), momentsOf(clipped, index, end)];
    const pooled = (old.n * old.stdev ** 2 + next.n * next.stdev ** 2) / (end - start);
    const weight = 1 / old.n + 1 / next.n;
    const size = Math.abs(next.mean - old.mean) / Math.sqrt(pooled);
    const doubt = (old.stdev ** 2 / old.n + next.stdev ** 2 / next.n) / (pooled * weight);
    return { start, index, end, size, clarity: size / Math.sqrt(weight), doubt: doubt > 1 ? doubt : 1 };
  });
}

/** The clearer of an account's two changes, unless one of them may be chance or the level between them is a burst. */
function clearerOfTwo(clipped: Float64Array, account: Account): JudgedChange | undefined {
  const [first, second] = changesOf(clipped, account);
  const lasts = first.end - first.index >= Math.max(LEAST_EPISODE, clipped.length / MOST_BLOCKS);
  if (!lasts || !(Math.min(first.clarity, second.clarity) > LEAST_CLARITY)) return undefined;
  // Where the level comes back, its leaving is the news.
  return second.clarity > 2 * first.clarity ? second : first;
}

/** The clearest change in values that are in order of time. Its chance is multiplied by the measures `searched`. */
export function findShift(values: Float64Array, fences: Span, searched: number): LevelChange | null {
  const { length } = values;
  if (length < 2 * LEAST_LEVEL.values || fences.low === fences.high) return null;
  const count = Math.min(length, MOST_BLOCKS);
  const chance = ({ edges, evidence, tries }: Account, doubt = 1): number =>
    searched * tries * Math.exp(logChiSquareTail(evidence / doubt, edges.length - 2));
  const accounts = accountsOf(blockMeans(values, fences, MEANS.subarray(0, count)), length / count)
    .filter((account) => chance(account) < SHIFT_ALPHA)
    .sort((a, b) => chance(a) - chance(b));
  if (accounts.length === 0) return null;
  const clipped = blockMeans(values, fences, new Float64Array(length));
  for (const account of accounts) {
    const change = account.edges.length > 3 ? clearerOfTwo(clipped, account) : changesOf(clipped, account)[0];
    if (!change || !(change.size >= LEAST_SIZE)) continue;
    const { start, index, end, doubt } = change;
    const p = chance(account, doubt);
    if (p < SHIFT_ALPHA) return { start, index, end, p };
  }
  return null;
}
