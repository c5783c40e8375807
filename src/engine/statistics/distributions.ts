/** ln Γ(x) for x > 0, by Stirling's series once x is large enough for it to be exact in a double. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 16; x++) product *= x;
  const r = 1 / (x * x);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

/** ln of the upper tail of a chi-square distribution. As a logarithm, it still ranks tails below 1e-308. */
export function logChiSquareTail(statistic: number, freedom: number): number {
  const [a, x] = [freedom / 2, statistic / 2];
  if (!(x > 0)) return 0;
  if (x === Infinity) return -Infinity;
  const scale = a * Math.log(x) - x - logGamma(a);
  if (x < a + 1) {
    let sum = 0;
    for (let term = 1 / a, k = a + 1; term > sum * 1e-17; k++) {
      sum += term;
      term *= x / k;
    }
    return Math.log1p(-sum * Math.exp(scale));
  }
  // Legendre's continued fraction, by Lentz's method.
  let b = x + 1 - a;
  let [c, d, fraction] = [Infinity, 1 / b, 1 / b];
  for (let k = 1, step = 0; Math.abs(step - 1) > 1e-15; k++) {
    b += 2;
    d = 1 / (b + k * (a - k) * d);
    c = b + (k * (a - k)) / c;
    step = c * d;
    fraction *= step;
  }
  return scale + Math.log(fraction);
}

/** The value that a chi-square variable exceeds with probability `tail`. */
export function chiSquareQuantile(tail: number, freedom: number): number {
  // The series takes about √freedom terms, and this far out the distribution is as good as normal.
  if (freedom > 1e9)
    return (
      freedom +
      Math.sign(0.5 - tail) * Math.sqrt(2 * freedom * chiSquareQuantile(2 * Math.min(tail, 1 - tail), 1))
    );
  let [low, high] = [0, 2 * freedom + 200];
  for (let step = 0; step < 80; step++) {
    const middle = (low + high) / 2;
    if (logChiSquareTail(middle, freedom) > Math.log(tail)) low = middle;
    else high = middle;
  }
  return high;
}

/** The share of a standard normal distribution above `z`. */
export function normalTail(z: number): number {
  const half = Math.exp(logChiSquareTail(z * z, 1)) / 2;
  return z > 0 ? half : 1 - half;
}
