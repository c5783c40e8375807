// Fits distributions to values. Each is a standard law that the values follow after a rising transform.
import type { DistributionName, FitParameters } from "../../model/fits.js";
import { logNormalTail, normalQuantile } from "./distributions.js";
import { meanOver, type Levels } from "./levels.js";
import type { Moments } from "./moments.js";

/** A distribution without parameters. */
export interface Law {
  /** The logarithms of the shares below and above a score, which stay finite far out in the tails. */
  logTails(score: number): { below: number; above: number };
  quantile(share: number): number;
  density(score: number): number;
  /** Of the Anderson-Darling statistic of `n` values, from which both parameters were estimated. */
  pValue(a2: number, n: number): number;
}

export interface Fit {
  parameters: FitParameters;
  law: Law;
  /** A value on the law's scale. Where the fit needs values above 0, all others are at minus infinity. */
  scoreOf(value: number): number;
  /** NaN for a score that no value has. */
  valueAt(score: number): number;
  /** How fast the score rises with the value. */
  slopeAt(value: number): number;
}

const NORMAL: Law = {
  logTails(score) {
    const far = logNormalTail(Math.abs(score));
    const near = Math.log1p(-Math.exp(far));
    return score < 0 ? { below: far, above: near } : { below: near, above: far };
  },
  quantile: normalQuantile,
  density: (score) => Math.exp((-score * score) / 2) / Math.sqrt(2 * Math.PI),
  // Stephens's approximation. Its last piece turns upwards again far out, so it is held at 10.
  pValue(a2, n) {
    const a = Math.min(10, a2 * (1 + 0.75 / n + 2.25 / n ** 2));
    if (a < 0.2) return 1 - Math.exp(-13.436 + 101.14 * a - 223.73 * a * a);
    if (a < 0.34) return 1 - Math.exp(-8.318 + 42.796 * a - 59.938 * a * a);
    if (a < 0.6) return Math.exp(0.9177 - 4.279 * a - 1.38 * a * a);
    return Math.exp(1.2937 - 5.709 * a + 0.0186 * a * a);
  },
};

/** The law of the logarithm of a Weibull value. */
const SMALLEST_EXTREME: Law = {
  logTails(score) {
    const hazard = Math.exp(score);
    return { below: score < -40 ? score : Math.log(-Math.expm1(-hazard)), above: -hazard };
  },
  quantile: (share) => Math.log(-Math.log1p(-share)),
  density: (score) => Math.exp(score - Math.exp(score)),
  // A logistic curve through Stephens's critical values.
  pValue(a2, n) {
    const a = a2 * (1 + 0.2 / Math.sqrt(n));
    return 1 / (1 + Math.exp(-0.1 + 1.24 * Math.log(a) + 4.48 * a));
  },
};

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Box-Cox powers are sought this far on each side of 0. */
const GREATEST_POWER = 5;

/** Where a function with one peak is greatest, by golden section. */
function peakOf(height: (at: number) => number, low: number, high: number): number {
  const probe = (at: number) => ({ at, height: height(at) });
  let left = probe(high - GOLDEN * (high - low));
  let right = probe(low + GOLDEN * (high - low));
  while (high - low > 1e-8) {
    if (left.height > right.height) {
      high = right.at;
      right = left;
      left = probe(high - GOLDEN * (high - low));
    } else {
      low = left.at;
      left = right;
      right = probe(low + GOLDEN * (high - low));
    }
  }
  return (low + high) / 2;
}

const mapped = (levels: Levels, map: (value: number) => number): Levels => ({
  ...levels,
  values: levels.values.map(map),
});

function spreadOf(levels: Levels): { mean: number; stdev: number } {
  const mean = meanOver(levels, (value) => value);
  const variance = meanOver(levels, (value) => (value - mean) ** 2);
  return { mean, stdev: Math.sqrt((variance * levels.n) / (levels.n - 1)) };
}

/** The logarithms of values over their geometric mean, whose powers neither overflow nor lose their spread. */
interface Logs {
  levels: Levels;
  geometricMean: number;
}

function logsOf(levels: Levels): Logs {
  const geometricMean = Math.exp(meanOver(levels, Math.log));
  return { geometricMean, levels: mapped(levels, (value) => Math.log(value / geometricMean)) };
}

/** The Box-Cox transform of the value with this logarithm. */
const powerOf = (log: number, lambda: number): number => (lambda ? Math.expm1(lambda * log) / lambda : log);

function powerFit({ levels, geometricMean }: Logs, lambda: number): Fit {
  const { mean, stdev } = spreadOf(mapped(levels, (log) => powerOf(log, lambda)));
  const stretch = geometricMean ** lambda;
  return {
    parameters: { mu: powerOf(Math.log(geometricMean), lambda) + stretch * mean, sigma: stretch * stdev },
    law: NORMAL,
    scoreOf: (value) =>
      value <= 0 ? -Infinity : (powerOf(Math.log(value / geometricMean), lambda) - mean) / stdev,
    valueAt(score) {
      const power = mean + score * stdev;
      return geometricMean * Math.exp(lambda ? Math.log1p(lambda * power) / lambda : power);
    },
    slopeAt: (value) => (value / geometricMean) ** lambda / (value * stdev),
  };
}

/** With values over their geometric mean, the likeliest power is the one that leaves the least spread. */
function boxCoxFit(logs: Logs): Fit {
  const { levels } = logs;
  const farthest = Math.max(-levels.values[0], levels.values.at(-1)!);
  // Squares of larger powers would overflow.
  const reach = Math.min(GREATEST_POWER, 300 / farthest);
  const spreadAt = (lambda: number): number => spreadOf(mapped(levels, (log) => powerOf(log, lambda))).stdev;
  const lambda = peakOf((lambda) => -spreadAt(lambda), -reach, reach);
  const fit = powerFit(logs, lambda);
  return { ...fit, parameters: { lambda, ...fit.parameters } };
}

/** By maximum likelihood. The likeliest scale follows from the shape, so only the shape is sought. */
function weibullFit({ levels, geometricMean }: Logs): Fit {
  const { mean, stdev } = spreadOf(levels);
  const top = levels.values.at(-1)!;
  const logMeanPower = (shape: number): number =>
    shape * top + Math.log(meanOver(levels, (log) => Math.exp(shape * (log - top))));
  const shapeAt = (step: number): number => Math.exp(step) / stdev;
  const likelihood = (step: number): number => step + shapeAt(step) * mean - logMeanPower(shapeAt(step));
  const shape = shapeAt(peakOf(likelihood, -10, 10));
  const scale = geometricMean * Math.exp(logMeanPower(shape) / shape);
  return {
    parameters: { shape, scale },
    law: SMALLEST_EXTREME,
    scoreOf: (value) => (value <= 0 ? -Infinity : shape * Math.log(value / scale)),
    valueAt: (score) => scale * Math.exp(score / shape),
    slopeAt: (value) => shape / value,
  };
}

export function normalFit({ mean, stdev }: Pick<Moments, "mean" | "stdev">): Fit {
  return {
    parameters: { mu: mean, sigma: stdev },
    law: NORMAL,
    scoreOf: (value) => (value - mean) / stdev,
    valueAt: (score) => mean + score * stdev,
    slopeAt: () => 1 / stdev,
  };
}

/** For values that vary, and are all above 0. */
export function skewedFit(name: Exclude<DistributionName, "normal">, levels: Levels): Fit {
  const logs = logsOf(levels);
  if (name === "lognormal") return powerFit(logs, 0);
  return name === "weibull" ? weibullFit(logs) : boxCoxFit(logs);
}

export function densityAt(fit: Fit, value: number): number {
  const score = fit.scoreOf(value);
  return Number.isFinite(score) ? fit.law.density(score) * fit.slopeAt(value) : 0;
}

/** The shares that a fit puts outside two limits. A limit of NaN has none. */
export function sharesOutside(fit: Fit, lsl: number, usl: number): { below: number; above: number } {
  const share = (limit: number, side: "below" | "above"): number =>
    Number.isNaN(limit) ? 0 : Math.exp(fit.law.logTails(fit.scoreOf(limit))[side]);
  return { below: share(lsl, "below"), above: share(usl, "above") };
}
