import { Sum } from "../../model/sum.js";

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
}

/** In two passes, since squares of the raw values lose the spread of large, close numbers. */
export function momentsOf(values: Float64Array, start = 0, end = values.length): Moments {
  const n = end - start;
  const total = new Sum();
  const squares = new Sum();
  let min = n ? values[start] : NaN;
  let max = min;
  for (let index = start; index < end; index++) {
    const value = values[index];
    total.add(value);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  // Dividing the sum of equal values need not give that value back, which would look like variation.
  const mean = min === max ? min : total.value / n;
  let lagged = 0;
  for (let index = start, previous = 0; index < end; index++) {
    const deviation = values[index] - mean;
    squares.add(deviation * deviation);
    lagged += deviation * previous;
    previous = deviation;
  }
  const stdev = n > 1 ? Math.sqrt(squares.value / (n - 1)) : NaN;
  return { n, mean, stdev, min, max, autocorrelation: lagged / squares.value };
}

/** Interpolates between the sorted values, as a spreadsheet's QUARTILE.INC does. */
export function quantile(sorted: Float64Array, share: number): number {
  const place = (sorted.length - 1) * share;
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}
