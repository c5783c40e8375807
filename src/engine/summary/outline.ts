// A measure's rough shape, from a sample that is small enough to sort for each of thousands of measures.
import type { SmallHistogram } from "../../model/summary.js";
import { centralSpan, sampleOf, type Span } from "../statistics/bins.js";
import type { Specification } from "../statistics/capability.js";
import { momentsOf, type Moments } from "../statistics/moments.js";

const BINS = 24;
/** A far outlier lies this many widths of the central span beyond it. For normal data that is six sigmas. */
const FAR_REACH = 4;

// Working arrays, which every measure uses in turn.
const SAMPLE = new Float64Array(128);
const COUNTS = new Int32Array(BINS);

export interface Outline {
  /** The quartiles. Where those are equal, the narrowest wider span whose ends differ. */
  central: Span;
  /** The gauge's step where values repeat, else 0. */
  step: number;
}

/** There must be at least one value. */
export function outlineOf(values: Float64Array, { min, max }: Moments): Outline {
  const sample = sampleOf(values, SAMPLE).sort();
  let levels = 1;
  let leastGap = Infinity;
  for (let index = 1; index < sample.length; index++) {
    const gap = sample[index] - sample[index - 1];
    if (gap === 0) continue;
    levels++;
    leastGap = Math.min(leastGap, gap);
  }
  const repeats = levels > 2 && levels < sample.length / 2;
  return { central: centralSpan(sample) ?? { low: min, high: max }, step: repeats ? leastGap : 0 };
}

/** The central span with so many of its widths added on each side. */
export function fencesOf({ central: { low, high } }: Outline, reach: number): Span {
  return { low: low - reach * (high - low), high: high + reach * (high - low) };
}

/** The mean without far outliers, a few of which could make a fall look like a rise. */
export function levelOf(values: Float64Array): number {
  const { low, high } = fencesOf(outlineOf(values, momentsOf(values)), FAR_REACH);
  return momentsOf(values.filter((value) => value >= low && value <= high)).mean;
}

/** Spans the limits and all values but the far outliers. */
export function smallHistogram(
  values: Float64Array,
  { min, max }: Moments,
  outline: Outline,
  { lsl, usl }: Specification,
): SmallHistogram {
  const fences = fencesOf(outline, FAR_REACH);
  const ends = [Math.max(min, fences.low), Math.min(max, fences.high), lsl, usl].filter(Number.isFinite);
  const [least, greatest] = [Math.min(...ends), Math.max(...ends)];
  // A bin to spare at each end keeps outliers on the failing side of a limit.
  const rough = (greatest - least) / (BINS - 3) || Math.abs(least) / BINS || 1;
  const { step } = outline;
  // Bins that hold unequal numbers of a gauge's steps would form a comb.
  const width = step > rough / 8 ? Math.ceil(rough / step) * step : rough;
  const low = (least + greatest - BINS * width) / 2 + width / 64;
  return { low, high: low + BINS * width, counts: binCounts(values, low, 1 / width) };
}

/** The bins at the ends also count all that lies beyond them. */
function binCounts(values: Float64Array, low: number, perWidth: number): number[] {
  COUNTS.fill(0);
  for (let index = 0; index < values.length; index++) {
    const place = (values[index] - low) * perWidth;
    COUNTS[place < 0 ? 0 : place < BINS ? place | 0 : BINS - 1]++;
  }
  return [...COUNTS];
}
