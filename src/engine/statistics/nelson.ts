import { RELATIVE_NOISE } from "../../model/rounding.js";

/** 1 for a rise, -1 for a fall, and 0 for values that are equal but for rounding noise. */
function direction(from: number, to: number): number {
  return Math.abs(to - from) <= RELATIVE_NOISE * Math.abs(to) ? 0 : Math.sign(to - from);
}

/**
 * For each point, a bit for each Nelson rule that it completes: bit 0 is rule 1. `scores` are distances from the
 * centre in sigmas. Trends and alternation are read from `values`. A blank ends every run.
 */
export function nelsonRules(values: Float64Array, scores: Float64Array): Uint8Array {
  const flags = new Uint8Array(values.length);
  const beyond = (end: number, length: number, side: number, sigmas: number): number => {
    let count = 0;
    for (let index = Math.max(0, end - length + 1); index <= end; index++)
      if (scores[index] * side > sigmas) count++;
    return count;
  };
  let lastSide = 0;
  let lastStep = 0;
  // The lengths of the runs that end at the current point.
  let sameSide = 0;
  let trend = 0;
  let alternating = 0;
  let near = 0;
  let far = 0;
  for (let index = 0; index < values.length; index++) {
    const distance = Math.abs(scores[index]);
    const side = Math.sign(scores[index]);
    const step = index ? direction(values[index - 1], values[index]) : 0;
    sameSide = side ? (side === lastSide ? sameSide + 1 : 1) : 0;
    trend = step ? (step === lastStep ? trend + 1 : 2) : 1;
    alternating = step ? (step === -lastStep ? alternating + 1 : 2) : 1;
    near = distance <= 1 ? near + 1 : 0;
    far = distance > 1 ? far + 1 : 0;
    lastSide = side;
    lastStep = step;
    flags[index] =
      (distance > 3 ? 1 : 0) |
      (sameSide >= 9 ? 2 : 0) |
      (trend >= 6 ? 4 : 0) |
      (alternating >= 14 ? 8 : 0) |
      (distance > 2 && beyond(index, 3, side, 2) >= 2 ? 16 : 0) |
      (distance > 1 && beyond(index, 5, side, 1) >= 4 ? 32 : 0) |
      (near >= 15 ? 64 : 0) |
      (far >= 8 && sameSide < 8 ? 128 : 0);
  }
  return flags;
}
