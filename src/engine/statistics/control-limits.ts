// The mathematics of control charts, on plain arrays with one item per point.
import { badRequest } from "../../model/errors.js";
import { checkOptionNames } from "../../model/option-names.js";
import { RELATIVE_NOISE } from "../../model/rounding.js";
import type { ControlChartKind, ControlOptions, ControlPanel, SigmaMethod } from "../../model/statistics.js";
import { Sum } from "../../model/sum.js";
import { keptPositions } from "../lists.js";
import { nelsonRules } from "./nelson.js";
import { checkList, checkNumber } from "./options.js";
import { gather } from "./series.js";
import {
  isVariation,
  movingRanges,
  sigmaWithin,
  spreadFactors,
  subgroupsOf,
  type Subgroups,
} from "./sigma.js";

export type FixedLimits = NonNullable<ControlOptions["limits"]>;
export type CountChart = Exclude<ControlChartKind, "i-mr" | "xbar-r" | "xbar-s">;

/** The centre and control limits for one size of subgroup, before any is cut off at what is possible. */
export interface Band {
  center: number;
  lcl: number;
  ucl: number;
}

/** What one panel of a control chart plots. */
export interface Trace {
  statistic: ControlPanel["statistic"];
  values: Float64Array;
  band(size: number): Band;
  /** The least and greatest value that the statistic can have. */
  bounds(size: number): { least: number; greatest: number };
  /** Whether the statistic is close enough to normal for rules 2 to 8. */
  takesRunRules(size: number): boolean;
}

export interface Traces {
  /** The location, then for measured values the spread. */
  traces: Trace[];
  /** Of one value, or of one inspected item. NaN with too few values. */
  sigma: number;
  sigmaMethod: SigmaMethod;
}

/** For each point, the defectives or defects `found` among `sizes` inspected. */
export interface Counts {
  found: Float64Array;
  sizes: Float64Array;
}

/** The points that limits are estimated from: those of `points` that are `included`. */
export interface Baseline<Points> {
  points: Points;
  included: Uint8Array;
}

/** All that limits take from a baseline. See `ControlEstimate`. */
export interface Estimate {
  level: number;
  spread: number;
}

/** Run rules take half the points to lie on each side of the centre. With fewer failures expected, most lie below. */
const FEWEST_FOR_RUN_RULES = 5;
/** With fewer failures expected, a stable line passes three sigmas up to a hundred times too often. */
const FEWEST_FOR_THREE_SIGMAS = 2;
/** The share of a normal distribution above three sigmas. */
const FALSE_ALARMS = 0.00135;

export function checkLimits(limits: FixedLimits | undefined): FixedLimits {
  checkOptionNames(limits ?? {}, ["center", "sigma", "lcl", "ucl", "frozen"], "limits");
  const [center, lcl, ucl] = (["center", "lcl", "ucl"] as const).map((name) =>
    checkNumber(limits?.[name], `limits.${name}`),
  );
  const given = [lcl, center, ucl].filter((limit) => limit !== undefined);
  if (given.some((limit, index) => limit >= given[index + 1])) {
    throw badRequest("limits must rise from lcl through center to ucl.", "limits");
  }
  const sigma = checkNumber(limits?.sigma, "limits.sigma", "positive");
  const midway = lcl === undefined || ucl === undefined ? undefined : (lcl + ucl) / 2;
  const frozen = checkList(limits?.frozen, "limits.frozen")?.map((stage) => ({
    label: stage?.label ?? null,
    level: checkNumber(stage?.level, "limits.frozen.level") ?? null,
    spread: checkNumber(stage?.spread, "limits.frozen.spread", "positive") ?? null,
  }));
  return { center: center ?? midway, sigma, lcl, ucl, frozen };
}

/** Without variation there are no limits: limits on the centre would flag every later point. */
function bandAround(center: number, sigma: number, { lcl, ucl }: FixedLimits = {}): Band {
  const reach = 3 * (sigma || NaN);
  return { center, lcl: lcl ?? center - reach, ucl: ucl ?? center + reach };
}

/** The sum of the amounts over the sum of sizes, for the included points. */
function pooled(amounts: Float64Array, sizes: Float64Array, included: Uint8Array, areMeans = false): number {
  const amount = new Sum();
  let size = 0;
  for (let point = 0; point < sizes.length; point++) {
    if (!included[point]) continue;
    amount.add(areMeans ? amounts[point] * sizes[point] : amounts[point]);
    size += sizes[point];
  }
  return amount.value / size;
}

const SPREADS = { MOVING_RANGE: "movingRange", RANGE: "range", STDEV: "stdev" } as const;

export function measuredEstimate({ points, included }: Baseline<Subgroups>): Estimate {
  const level = pooled(points.means, points.sizes, included, true);
  const sigma = sigmaWithin(points, included);
  return { level, spread: Number.isNaN(sigma) || isVariation(sigma, level) ? sigma : 0 };
}

/** Individuals or means, and their spread. */
export function measuredTraces(shown: Subgroups, estimate: Estimate, fixed: FixedLimits): Traces {
  const { method } = shown;
  const sigma = fixed.sigma ?? estimate.spread;
  const location: Trace = {
    statistic: method === "MOVING_RANGE" ? "value" : "mean",
    values: shown.means,
    band: (size) => bandAround(fixed.center ?? estimate.level, sigma / Math.sqrt(size), fixed),
    bounds: () => ({ least: -Infinity, greatest: Infinity }),
    takesRunRules: () => true,
  };
  const spread: Trace = {
    statistic: SPREADS[method],
    values: shown.spreads ?? movingRanges(shown.means),
    band(size) {
      const factors = spreadFactors(method, size);
      return bandAround(factors.mean * sigma, factors.stdev * sigma);
    },
    bounds: () => ({ least: 0, greatest: Infinity }),
    // Spreads are skewed, and moving ranges overlap.
    takesRunRules: () => false,
  };
  return { traces: [location, spread], sigma, sigmaMethod: fixed.sigma ? "FIXED" : method };
}

/** The greatest count that a stable process exceeds no more often than a normal value exceeds three sigmas. */
function greatestUsualCount(rate: number, size: number, isBinomial: boolean): number {
  let chance = Math.exp(size * (isBinomial ? Math.log1p(-rate) : -rate));
  let above = 1 - chance;
  let count = 0;
  while (above > FALSE_ALARMS && chance > 0) {
    chance *= (isBinomial ? ((size - count) * rate) / (1 - rate) : size * rate) / (count + 1);
    above -= chance;
    count++;
  }
  return count;
}

const rateOf = ({ points, included }: Baseline<Counts>): number =>
  pooled(points.found, points.sizes, included);

/** How far each included share of defectives lies from that of them all, in binomial sigmas. */
export function binomialScores(baseline: Baseline<Counts>): Float64Array {
  const { points, included } = baseline;
  const rate = rateOf(baseline);
  const sigma = Math.sqrt(rate * (1 - rate));
  return Float64Array.from(keptPositions(included, included.length), (point) => {
    const size = points.sizes[point];
    return sigma && ((points.found[point] / size - rate) * Math.sqrt(size)) / sigma;
  });
}

export function countedEstimate(chart: CountChart, baseline: Baseline<Counts>): Estimate {
  const spread = chart === "laney-p" ? sigmaWithin(subgroupsOf(binomialScores(baseline))) : NaN;
  return { level: rateOf(baseline), spread: spread <= RELATIVE_NOISE ? 0 : spread };
}

/** Defectives (p, Laney's p′, np) or defects (c, u). A fixed centre is in the chart's own unit. */
export function countedTraces(
  chart: CountChart,
  { found, sizes }: Counts,
  estimate: Estimate,
  fixed: FixedLimits,
): Traces {
  const statistic = chart === "laney-p" ? "p" : chart;
  const isBinomial = statistic === "p" || statistic === "np";
  const isRate = statistic === "p" || statistic === "u";
  const widening = chart === "laney-p" && !fixed.sigma ? estimate.spread : 1;
  const rateAt = (size: number): number =>
    fixed.center === undefined ? estimate.level : fixed.center / (isRate ? 1 : size);
  const sigmaOf = (rate: number): number => fixed.sigma ?? Math.sqrt(isBinomial ? rate * (1 - rate) : rate);
  if (sizes.some((size) => rateAt(size) < 0 || (isBinomial && rateAt(size) > 1))) {
    throw badRequest(`The centre of a ${chart} chart cannot be ${fixed.center}.`, "limits");
  }
  /** Of the rarer outcome, which for a line that mostly fails is a pass. */
  const expectedAt = (size: number): number =>
    size * (isBinomial ? Math.min(rateAt(size), 1 - rateAt(size)) : rateAt(size));

  const band = (size: number): Band => {
    const rate = rateAt(size);
    const scale = isRate ? 1 : size;
    const sigma = (widening * sigmaOf(rate) * scale) / Math.sqrt(size);
    const usual = bandAround(fixed.center ?? rate * scale, sigma, fixed);
    const expected = expectedAt(size);
    if (fixed.sigma || !(expected > 0 && expected < FEWEST_FOR_THREE_SIGMAS)) return usual;
    const most = greatestUsualCount(expected / size, size, isBinomial);
    const plotted = (count: number): number => (isRate ? count / size : count);
    // A limit that would flag a usual count moves to midway between that count and the next.
    if (isBinomial && rate > 0.5) {
      const moves = fixed.lcl === undefined && usual.lcl > plotted(size - most);
      return moves ? { ...usual, lcl: plotted(size - most - 0.5) } : usual;
    }
    const moves = fixed.ucl === undefined && usual.ucl < plotted(most);
    return moves ? { ...usual, ucl: plotted(most + 0.5) } : usual;
  };
  const trace: Trace = {
    statistic,
    values: isRate ? found.map((count, point) => count / sizes[point]) : found,
    band,
    bounds: (size) => ({ least: 0, greatest: isBinomial ? (isRate ? 1 : size) : Infinity }),
    takesRunRules: (size) => expectedAt(size) >= FEWEST_FOR_RUN_RULES,
  };
  const sigmaMethod = fixed.sigma ? "FIXED" : isBinomial ? "BINOMIAL" : "POISSON";
  return { traces: [trace], sigma: sigmaOf(rateAt(sizes[0])), sigmaMethod };
}

/** The distance from the centre in sigmas. Fixed limits need not be symmetric, so `sigmas` has one for above and one for below. */
function scoreOf(value: number, center: number, sigmas: number[]): number {
  const offset = value - center;
  const sigma = sigmas[Number(offset < 0)];
  const score = offset / sigma;
  const whole = Math.floor(score + 0.5);
  // Rounding noise must not carry a point across the centre, a zone's edge or a limit.
  const noise = RELATIVE_NOISE * (Math.abs(value) + Math.abs(center));
  return Math.abs(score - whole) * sigma <= noise ? whole : score;
}

export interface Judgement {
  /** For each point, a bit for each rule that it completes: bit 0 is rule 1. */
  flags: Uint8Array;
  /** Whether any point had both limits and a rule to be held to. */
  isJudged: boolean;
  /** How many points were passed over by rules 2 to 8. */
  withoutRunRules: number;
}

export function judge(trace: Trace, sizes: Float64Array, ruleBits: number): Judgement {
  const { values } = trace;
  const scores = new Float64Array(values.length);
  const flags = new Uint8Array(values.length);
  const takesRuns = new Uint8Array(values.length);
  let isJudged = false;
  let withoutRunRules = 0;
  // Points of one size share their limits.
  for (let start = 0, end = 0; start < values.length; start = end) {
    const size = sizes[start];
    const { center, lcl, ucl } = trace.band(size);
    const sigmas = [Math.abs(ucl - center) / 3, Math.abs(lcl - center) / 3];
    const takesRunRules = trace.takesRunRules(size);
    const hasRules = (takesRunRules ? ruleBits : ruleBits & 1) > 0;
    do {
      const score = scoreOf(values[end], center, sigmas);
      if (takesRunRules) scores[end] = score;
      if (Math.abs(score) > 3) flags[end] = ruleBits & 1;
      isJudged ||= hasRules && !Number.isNaN(score);
      end++;
    } while (end < values.length && sizes[end] === size);
    if (takesRunRules) takesRuns.fill(1, start, end);
    else withoutRunRules += end - start;
  }
  if (isJudged && ruleBits > 1 && withoutRunRules < values.length) {
    // A run continues across the points that it cannot use, such as a short Saturday.
    const inRuns = withoutRunRules ? keptPositions(takesRuns, values.length) : undefined;
    const runs = inRuns
      ? nelsonRules(gather(values, inRuns), gather(scores, inRuns))
      : nelsonRules(values, scores);
    for (let place = 0; place < runs.length; place++)
      flags[inRuns ? inRuns[place] : place] = runs[place] & ruleBits;
  }
  return { flags, isJudged, withoutRunRules };
}
