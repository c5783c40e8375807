/** NaN stands for what too few values cannot give. */
export interface Moments {
  n: number;
  mean: number;
  /** With n - 1. */
  stdev: number;
  min: number;
  max: number;
  /** At lag 1. */
  autocorrelation: number;
  /** The mean distance from one value to the next. */
  movingRange: number;
  skewness: number;
  /** 3 for a normal distribution. */
  kurtosis: number;
}

/**
 * In two passes, since squares of the raw values lose the spread of large, close numbers. The first finds the mean,
 * and the second sums the powers of the deviations from it. `total` and `squares` are each a `Sum`, written out so
 * that they stay in registers.
 */
export function momentsOf(values: Float64Array, start = 0, end = values.length): Moments {
  const n = end - start;
  let total = 0;
  let lost = 0;
  let min = Infinity;
  let max = -Infinity;
  let distances = 0;
  for (let index = start, previous = n ? values[start] : 0; index < end; index++) {
    const value = values[index];
    const next = total + value;
    const added = next - total;
    lost += total - (next - added) + (value - added);
    total = next;
    if (value < min) min = value;
    if (value > max) max = value;
    distances += Math.abs(value - previous);
    previous = value;
  }
  if (n === 0) min = max = NaN;
  // Dividing the sum of equal values need not give that value back, which would look like variation.
  const mean = min === max ? min : (total + lost) / n;
  // As shares of the range, the higher powers neither overflow nor vanish.
  const perRange = 1 / (max - min) ** 2;
  let squares = 0;
  let lostSquares = 0;
  let cubes = 0;
  let fourths = 0;
  let lagged = 0;
  for (let index = start, previous = 0; index < end; index++) {
    const deviation = values[index] - mean;
    const square = deviation * deviation;
    const next = squares + square;
    lostSquares += squares - next + square;
    squares = next;
    const share = square * perRange;
    cubes += share * deviation;
    fourths += share * share;
    lagged += deviation * previous;
    previous = deviation;
  }
  squares += lostSquares;
  const meanShare = (squares * perRange) / n;
  return {
    n,
    mean,
    stdev: n > 1 ? Math.sqrt(squares / (n - 1)) : NaN,
    min,
    max,
    autocorrelation: lagged / squares,
    movingRange: n > 1 ? distances / (n - 1) : NaN,
    skewness: cubes / n / meanShare / Math.sqrt(squares / n),
    kurtosis: fourths / n / meanShare ** 2,
  };
}

/** Interpolates between the sorted values, as a spreadsheet's QUARTILE.INC does. */
export function quantile(sorted: Float64Array, share: number): number {
  const place = (sorted.length - 1) * share;
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}
