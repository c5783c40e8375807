/** The values that a gauge can report: `origin` plus any whole number of steps. */
export interface Gauge {
  step: number;
  origin: number;
}

/** With more distinct values than this, a step is too fine to affect a sigma or a histogram. */
const MOST_LEVELS = 3000;
/** How far, in steps, a gap may be from a whole number of them. 32-bit floats need this much. */
const TIGHT_FIT = 0.02;
/** A step such as 1/256 that is written to three decimals misses its grid by this much. */
const LOOSE_FIT = 0.3;
/** A loose fit proves nothing unless there are this many levels, with this many values each on average. */
const WELL_FILLED = 5;

/** The step of which the gaps between ascending levels are multiples. */
function commonStep(levels: number[], tolerance: number): number | undefined {
  const gaps = levels.slice(1).map((level, index) => level - levels[index]);
  gaps.sort((a, b) => a - b);
  const singles = gaps.filter((gap) => gap < 1.6 * gaps[0]);
  const step = singles.reduce((sum, gap) => sum + gap) / singles.length;
  // Across a wide gap, such as to an outlier, the step's own error would add up.
  const fits = (gap: number): boolean =>
    gap > 10 * step || Math.abs(gap / step - Math.round(gap / step)) <= tolerance;
  return gaps.every(fits) ? step : undefined;
}

/** Finds the step from the values themselves. Undefined unless enough of them repeat to show one. */
export function gaugeOf(values: Float64Array): Gauge | undefined {
  const exact = new Map<number, number>();
  for (let index = 0; index < values.length; index++) {
    exact.set(values[index], (exact.get(values[index]) ?? 0) + 1);
    if (exact.size > MOST_LEVELS) return undefined;
  }
  // Values that differ only by the noise of arithmetic are one level.
  const counts = new Map<number, number>();
  for (const [value, count] of exact) {
    const level = Number(value.toPrecision(14));
    counts.set(level, (counts.get(level) ?? 0) + count);
  }
  if (counts.size < 2 || counts.size > 0.8 * values.length) return undefined;
  const levels = [...counts.keys()].sort((a, b) => a - b);
  // A few values off the grid, such as ones typed in by hand, must not hide it.
  const repeated = levels.filter((level) => counts.get(level)! > 1);
  const areFewSingles = levels.length - repeated.length <= 0.1 * values.length;
  const onGrid = repeated.length > 2 && areFewSingles ? repeated : levels;
  const isWellFilled = onGrid.length >= WELL_FILLED && values.length >= WELL_FILLED * onGrid.length;
  const step = commonStep(onGrid, isWellFilled ? LOOSE_FIT : TIGHT_FIT);
  const origin = levels.reduce((most, level) => (counts.get(level)! > counts.get(most)! ? level : most));
  return step ? { step: Number(step.toPrecision(9)), origin } : undefined;
}
