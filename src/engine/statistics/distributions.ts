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

/** ln of `normalTail`, which stays exact where the share itself rounds to 0 or 1. */
export function logNormalTail(z: number): number {
  if (Number.isNaN(z)) return NaN;
  const logHalf = logChiSquareTail(z * z, 1) - Math.LN2;
  return z > 0 ? logHalf : Math.log1p(-Math.exp(logHalf));
}

/** The value that `share` of a standard normal distribution lies below. */
export function normalQuantile(share: number): number {
  if (share === 0.5) return 0;
  if (share > 0.5) return -normalQuantile(1 - share);
  if (share === 0) return -Infinity;
  // The logarithm of the tail is concave, so Newton's steps close in from this bound without overshooting.
  const target = Math.log(share);
  let z = Math.sqrt(-2 * Math.log(2 * share));
  for (let step = Infinity; step > 1e-9; z -= step) {
    const logTail = logNormalTail(z);
    step = (target - logTail) * Math.exp(logTail + (z * z) / 2) * Math.sqrt(2 * Math.PI);
  }
  return -z;
}

/** The regularized incomplete beta function at x = odds / (1 + odds). Odds keep both x and 1 - x exact. */
function betaShare(odds: number, a: number, b: number): number {
  if (odds > (a + 1) / (b + 1)) return 1 - betaFraction(1 / odds, b, a);
  return betaFraction(odds, a, b);
}

/** Its continued fraction, by Lentz's method, which converges quickly below the distribution's mean. */
function betaFraction(odds: number, a: number, b: number): number {
  const x = odds / (1 + odds);
  let [c, d] = [1, 1 / (1 - ((a + b) * x) / (a + 1))];
  let fraction = d;
  for (let k = 2, step = 0; Math.abs(step - 1) > 1e-15 || k % 2 === 1; k++) {
    const m = Math.floor(k / 2);
    const term = ((k % 2 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + k - 1) * (a + k));
    d = 1 / (1 + term * d);
    c = 1 + term / c;
    step = c * d;
    fraction *= step;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  return (Math.exp(-a * Math.log1p(1 / odds) - b * Math.log1p(odds) - logBeta) * fraction) / a;
}

/** The share of an F distribution above `statistic`. Degrees of freedom need not be whole. */
export function fTail(statistic: number, numeratorFreedom: number, denominatorFreedom: number): number {
  const odds = denominatorFreedom / (numeratorFreedom * statistic);
  return betaShare(odds, denominatorFreedom / 2, numeratorFreedom / 2);
}

/** The share of Student's distribution above `t`. */
export function tTail(t: number, freedom: number): number {
  const half = fTail(t * t, 1, freedom) / 2;
  return t > 0 ? half : 1 - half;
}

/** The value that an F variable exceeds with probability `tail`. */
export function fQuantile(tail: number, numeratorFreedom: number, denominatorFreedom: number): number {
  // Halving the logarithm's range gives the same relative precision at every size.
  let [low, high] = [-300, 300];
  for (let step = 0; step < 56; step++) {
    const middle = (low + high) / 2;
    if (fTail(Math.exp(middle), numeratorFreedom, denominatorFreedom) > tail) low = middle;
    else high = middle;
  }
  return Math.exp(high);
}

/** The value that Student's t exceeds with probability `tail`. */
export function tQuantile(tail: number, freedom: number): number {
  return Math.sign(0.5 - tail) * Math.sqrt(fQuantile(2 * Math.min(tail, 1 - tail), 1, freedom));
}
