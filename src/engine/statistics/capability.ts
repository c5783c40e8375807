import { noiseSpan } from "../../model/rounding.js";
import type { Capability, Ppm, StatisticsReason } from "../../model/statistics.js";
import { numberOrNull } from "../entries.js";
import { normalTail } from "./distributions.js";
import { bissellInterval, chiSquareInterval, cpmFreedom } from "./intervals.js";
import { momentsOf, type Moments } from "./moments.js";
import { freedomWithin, isVariation, movingRangeSigma, sigmaWithin, type Subgroups } from "./sigma.js";

/** A missing limit is NaN, and so is one that `changed` midway. */
export interface Specification {
  lsl: number;
  usl: number;
  changed?: boolean;
}

type CapabilityReason = Exclude<StatisticsReason, "EMPTY_BASELINE" | "NOT_POSITIVE" | "LIMIT_NOT_POSITIVE">;

/** Two values have a spread, but one so uncertain that an index made from it would be noise. */
export const FEWEST_VALUES = 3;

/** Why values cannot be judged against a specification. */
export function faultOf({ lsl, usl, changed }: Specification): CapabilityReason | null {
  if (changed) return "LIMITS_CHANGED";
  if (lsl >= usl) return "LIMITS_REVERSED";
  return Number.isNaN(lsl) && Number.isNaN(usl) ? "NO_LIMITS" : null;
}

/** Why there is no capability index. */
export function reasonAgainst(
  n: number,
  mean: number,
  sigma: number,
  specification: Specification,
): CapabilityReason | null {
  if (n < FEWEST_VALUES) return "TOO_FEW_VALUES";
  if (!specification.changed && !isVariation(sigma, mean)) return "NO_VARIATION";
  return faultOf(specification);
}

/** Cp, Cpl, Cpu and Cpk with the within sigma; Pp, Ppl, Ppu and Ppk with the overall one. */
export interface Indices {
  potential: number;
  lower: number;
  upper: number;
  /** The lesser of the two sides, or the only one. */
  least: number;
}

export function indicesFrom(potential: number, lower: number, upper: number): Indices {
  return { potential, lower, upper, least: Number.isNaN(lower) || upper < lower ? upper : lower };
}

export function indicesOf(n: number, mean: number, sigma: number, specification: Specification): Indices {
  if (reasonAgainst(n, mean, sigma, specification)) return indicesFrom(NaN, NaN, NaN);
  const { lsl, usl } = specification;
  return indicesFrom((usl - lsl) / (6 * sigma), (mean - lsl) / (3 * sigma), (usl - mean) / (3 * sigma));
}

/** How many values lie outside the specification. */
export function countOutside(values: Float64Array, { lsl, usl }: Specification): Ppm {
  const least = noiseSpan(lsl)[0];
  const greatest = noiseSpan(usl)[1];
  let below = 0;
  let above = 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] < least) below++;
    else if (values[index] > greatest) above++;
  }
  return { below, above, total: below + above };
}

/** Cpk (by moving range) or Ppk of values in entry order; NaN where `capability` would give a reason. */
export function capabilityIndex(
  values: Float64Array,
  specification: Specification,
  index: "cpk" | "ppk",
): number {
  const moments = momentsOf(values);
  const { n, mean, stdev } = moments;
  const sigma = index === "ppk" ? stdev : movingRangeSigma(moments);
  return indicesOf(n, mean, sigma, specification).least;
}

/** The readings behind capability figures. */
export interface Readings {
  values: Float64Array;
  moments: Moments;
  specification: Specification;
  /** How many further readings failed without a number, or hold an overload code. */
  withoutValue: number;
}

/** Readings without a value count as outside, on neither side. */
function observedPpm({ values, specification, withoutValue }: Readings): Ppm | null {
  const tested = values.length + withoutValue;
  if (tested === 0 || faultOf(specification)) return null;
  const { below, above, total } = countOutside(values, specification);
  const ppm = (count: number): number => (count * 1e6) / tested;
  return { below: ppm(below), above: ppm(above), total: ppm(total + withoutValue) };
}

function expectedPpm({ lower, upper, least }: Indices): Ppm | null {
  if (Number.isNaN(least)) return null;
  const ppm = (index: number): number => (Number.isNaN(index) ? 0 : normalTail(3 * index) * 1e6);
  return { below: ppm(lower), above: ppm(upper), total: ppm(lower) + ppm(upper) };
}

export function capability(
  readings: Readings,
  subgroups: Subgroups,
  options: { target?: number; confidence?: number },
): Capability {
  const { specification } = readings;
  const { n, mean, stdev, min, max, autocorrelation } = readings.moments;
  const { lsl, usl } = specification;
  const { target = (lsl + usl) / 2, confidence = 0.95 } = options;
  const sigma = sigmaWithin(subgroups);
  const freedom = freedomWithin(subgroups);
  const within = indicesOf(n, mean, sigma, specification);
  const overall = indicesOf(n, mean, stdev, specification);
  const offTarget = ((mean - target) / sigma) ** 2;
  const cpm = within.potential / Math.sqrt(1 + offTarget);
  return {
    n,
    failedWithoutValue: readings.withoutValue,
    ...withNulls({ mean, stdev, min, max, autocorrelation }),
    ...withNulls({ sigmaWithin: sigma, freedomWithin: freedom, lsl, usl, target }),
    ...withNulls({ cp: within.potential, cpl: within.lower, cpu: within.upper, cpk: within.least, cpm }),
    ...withNulls({ pp: overall.potential, ppl: overall.lower, ppu: overall.upper, ppk: overall.least }),
    sigmaMethod: subgroups.method,
    confidence,
    intervals: {
      cp: chiSquareInterval(within.potential, freedom, confidence),
      cpk: bissellInterval(within.least, n, freedom, confidence),
      cpm: chiSquareInterval(cpm, cpmFreedom(offTarget, n, freedom), confidence),
      pp: chiSquareInterval(overall.potential, n - 1, confidence),
      ppk: bissellInterval(overall.least, n, n - 1, confidence),
    },
    ppm: {
      observed: observedPpm(readings),
      expectedWithin: expectedPpm(within),
      expectedOverall: expectedPpm(overall),
    },
    reason: reasonAgainst(n, mean, sigma, specification),
  };
}

/** NaN is the engine's blank; what leaves the engine has null. */
export function withNulls<Name extends string>(figures: Record<Name, number>): Record<Name, number | null> {
  const result = {} as Record<Name, number | null>;
  for (const name of Object.keys(figures) as Name[]) result[name] = numberOrNull(figures[name]);
  return result;
}
