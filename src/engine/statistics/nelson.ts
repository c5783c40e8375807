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
  let [lastSide, lastStep, sameSide, trend, alternating, near, far] = [0, 0, 0, 0, 0, 0, 0];
  for (let index = 0; index < values.length; index++) {
    const distance = Math.abs(scores[index]);
    const side = Math.sign(scores[index]);
    const step = index ? Math.sign(values[index] - values[index - 1]) : 0;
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
