import { badRequest } from "../../model/errors.js";
import { checkOptionNames } from "../../model/option-names.js";
import type { ControlChartKind, ControlOptions, ControlPanel, SigmaMethod } from "../../model/statistics.js";
import { Sum } from "../../model/sum.js";
import { nelsonRules } from "./nelson.js";
import { checkNumber } from "./options.js";
import { sigmaWithin, spreadFactors, type Subgroups } from "./sigma.js";

// The mathematics of control charts, on plain arrays with one item per point.

export type FixedLimits = NonNullable<ControlOptions["limits"]>;

/** The centre and control limits for one size of subgroup, before any is cut off at what is possible. */
export interface Band {
  center: number;
  lcl: number;
  ucl: number;
}

/** One panel. */
export interface Line {
  statistic: ControlPanel["statistic"];
  values: Float64Array;
  band(size: number): Band;
  /** The least and greatest value that the statistic can have. */
  range?(size: number): [number, number];
}

export interface Lines {
  sizes: Float64Array;
  lines: Line[];
  /** Of one value, or of one inspected item. NaN with too few values. */
  sigma: number;
  sigmaMethod: SigmaMethod;
}

export function checkLimits(limits: FixedLimits | undefined): FixedLimits {
  checkOptionNames(limits ?? {}, ["center", "sigma", "lcl", "ucl"], "limits");
  const [center, lcl, ucl] = (["center", "lcl", "ucl"] as const).map((name) =>
    checkNumber(limits?.[name], `limits.${name}`),
  );
  const given = [lcl, center, ucl].filter((limit) => limit !== undefined);
  if (given.some((limit, index) => limit >= given[index + 1])) {
    throw badRequest("limits must rise from lcl through center to ucl.", "limits");
  }
  const sigma = checkNumber(limits?.sigma, "limits.sigma", "positive");
  return { center: center ?? (given.length === 2 ? (lcl! + ucl!) / 2 : undefined), sigma, lcl, ucl };
}

/** Without variation there are no limits: lines on the centre would flag every later point. */
function bandAround(center: number, sigma: number, { lcl, ucl }: FixedLimits = {}): Band {
  const reach = 3 * (sigma || NaN);
  return { center, lcl: lcl ?? center - reach, ucl: ucl ?? center + reach };
}

/** The sum of `amountOf` over the sum of sizes, for the points that count. */
function pooled(sizes: Float64Array, counts: Uint8Array, amountOf: (point: number) => number): number {
  const [amount, size] = [new Sum(), new Sum()];
  for (let point = 0; point < sizes.length; point++) {
    if (!counts[point]) continue;
    amount.add(amountOf(point));
    size.add(sizes[point]);
  }
  return amount.value / size.value;
}

const SPREADS = { MOVING_RANGE: "movingRange", RANGE: "range", STDEV: "stdev" } as const;

/** Individuals or means, and their spread. */
export function measuredLines(subgroups: Subgroups, counts: Uint8Array, fixed: FixedLimits): Lines {
  const { method, sizes, means, spreads } = subgroups;
  const center = fixed.center ?? pooled(sizes, counts, (point) => means[point] * sizes[point]);
  const sigma = fixed.sigma ?? sigmaWithin(subgroups, counts);
  const location: Line = {
    statistic: method === "MOVING_RANGE" ? "value" : "mean",
    values: means,
    band: (size) => bandAround(center, sigma / Math.sqrt(size), fixed),
  };
  const spread: Line = {
    statistic: SPREADS[method],
    values: spreads,
    band(size) {
      const [bias, scatter] = spreadFactors(method, size);
      return bandAround(bias * sigma, scatter * sigma);
    },
    range: () => [0, Infinity],
  };
  return { sizes, lines: [location, spread], sigma, sigmaMethod: fixed.sigma ? "FIXED" : method };
}

export type CountChart = Exclude<ControlChartKind, "i-mr" | "xbar-r" | "xbar-s">;

/** Defectives (p, np) or defects (c, u) among `sizes` inspected. A fixed centre is in the chart's own unit. */
export function countedLines(
  chart: CountChart,
  found: Float64Array,
  sizes: Float64Array,
  counts: Uint8Array,
  fixed: FixedLimits,
): Lines {
  const isBinomial = chart === "p" || chart === "np";
  const isRate = chart === "p" || chart === "u";
  const estimate = pooled(sizes, counts, (point) => found[point]);
  const rateAt = (size: number): number =>
    fixed.center === undefined ? estimate : fixed.center / (isRate ? 1 : size);
  const sigmaOf = (rate: number): number => fixed.sigma ?? Math.sqrt(isBinomial ? rate * (1 - rate) : rate);
  if (sizes.some((size) => rateAt(size) < 0 || (isBinomial && rateAt(size) > 1))) {
    throw badRequest(`The centre of a ${chart} chart cannot be ${fixed.center}.`, "limits");
  }
  const line: Line = {
    statistic: chart,
    values: isRate ? found.map((count, point) => count / sizes[point]) : found,
    band(size) {
      const [rate, scale] = [rateAt(size), isRate ? 1 : size];
      return bandAround(fixed.center ?? rate * scale, (sigmaOf(rate) * scale) / Math.sqrt(size), fixed);
    },
    range: (size) => [0, isBinomial ? (isRate ? 1 : size) : Infinity],
  };
  const sigmaMethod = fixed.sigma ? "FIXED" : isBinomial ? "BINOMIAL" : "POISSON";
  return { sizes, lines: [line], sigma: sigmaOf(rateAt(sizes[0])), sigmaMethod };
}

/** For each point, the bits of the rules among `ruleBits` that it completes. */
export function flagsOf({ values, band }: Line, sizes: Float64Array, ruleBits: number): Uint8Array {
  const scores = new Float64Array(values.length);
  let [size, limits] = [NaN, band(1)];
  let hasLimits = false;
  for (let point = 0; point < values.length; point++) {
    if (sizes[point] !== size) limits = band((size = sizes[point]));
    const offset = values[point] - limits.center;
    // Fixed limits need not be symmetric, so each side is cut into its own three zones.
    scores[point] = 3 * (offset / Math.abs((offset < 0 ? limits.lcl : limits.ucl) - limits.center));
    hasLimits ||= !Number.isNaN(scores[point]);
  }
  return nelsonRules(values, scores).map((bits) => (hasLimits ? bits & ruleBits : 0));
}
