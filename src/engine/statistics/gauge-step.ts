/** The values that a gauge can report: `origin` plus any whole number of steps. */
export interface Gauge {
  step: number;
  origin: number;
}

/** With more distinct values than this, a step is too fine to affect a sigma or a histogram. */
const MOST_LEVELS = 3000;
/** A step such as 1/256 is written to a few decimals, so its multiples miss the grid by a little. */
const TOLERANCE = 0.26;
/** Across more steps than this, the error of a first estimate could add up to a whole step. */
const SURE_STEPS = 2;

/** The step of which every gap between ascending levels is a multiple. */
function commonStep(levels: number[]): number | undefined {
  const gaps = levels.slice(1).map((level, index) => level - levels[index]);
  gaps.sort((a, b) => a - b);
  let step = gaps[0];
  let length = 0;
  let steps = 0;
  for (const gap of gaps) {
    const multiple = Math.round(gap / step);
    const isOffGrid = Math.abs(gap / step - multiple) > TOLERANCE;
    if (isOffGrid && multiple <= SURE_STEPS * Math.max(1, Math.sqrt(steps))) return undefined;
    if (isOffGrid || multiple > 10 * (steps + 1)) break;
    length += gap;
    steps += multiple;
    step = length / steps;
  }
  return step;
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
  const step = (repeated.length > 2 && areFewSingles && commonStep(repeated)) || commonStep(levels);
  const origin = levels.reduce((most, level) => (counts.get(level)! > counts.get(most)! ? level : most));
  return step ? { step: Number(step.toPrecision(9)), origin } : undefined;
}
