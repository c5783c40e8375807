import type { Capability, Ppm, StatisticsReason } from "../../model/statistics.js";
import { numberOrNull } from "../entries.js";
import { chiSquareQuantile, normalTail } from "./distributions.js";
import { momentsOf } from "./moments.js";
import { sigmaWithin, subgroupsOf, type Subgroups } from "./sigma.js";

/** A missing limit is NaN, and so is one that `changed` midway. */
export interface Specification {
  lsl: number;
  usl: number;
  changed?: boolean;
}

/** Two values have a spread, but one so uncertain that an index made from it would be noise. */
const FEWEST_VALUES = 3;

export function reasonAgainst(
  n: number,
  sigma: number,
  { lsl, usl, changed }: Specification,
): Exclude<StatisticsReason, "EMPTY_BASELINE"> | null {
  if (n < FEWEST_VALUES) return "TOO_FEW_VALUES";
  if (changed) return "LIMITS_CHANGED";
  if (!(sigma > 0)) return "NO_VARIATION";
  if (lsl >= usl) return "LIMITS_REVERSED";
  return Number.isNaN(lsl) && Number.isNaN(usl) ? "NO_LIMITS" : null;
}

/** Cp, Cpl, Cpu and Cpk with the within sigma; Pp, Ppl, Ppu and Ppk with the overall one. */
export interface Indices {
  potential: number;
  lower: number;
  upper: number;
  /** The lesser of the two sides, or the only one. */
  least: number;
}

export function indicesOf(n: number, mean: number, sigma: number, specification: Specification): Indices {
  if (reasonAgainst(n, sigma, specification)) return { potential: NaN, lower: NaN, upper: NaN, least: NaN };
  const { lsl, usl } = specification;
  const lower = (mean - lsl) / (3 * sigma);
  const upper = (usl - mean) / (3 * sigma);
  const least = Number.isNaN(lower) || upper < lower ? upper : lower;
  return { potential: (usl - lsl) / (6 * sigma), lower, upper, least };
}

export function indices(n: number, mean: number, sigma: number, specification: Specification): number[] {
  const { potential, lower, upper, least } = indicesOf(n, mean, sigma, specification);
  return [potential, lower, upper, least];
}

/** How many values lie outside the specification. */
export function countOutside(values: Float64Array, { lsl, usl }: Specification): Ppm {
  let below = 0;
  let above = 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] < lsl) below++;
    else if (values[index] > usl) above++;
  }
  return { below, above, total: below + above };
}

/** Cpk (by moving range) or Ppk of values in entry order; NaN where `capability` would give a reason. */
export function capabilityIndex(
  values: Float64Array,
  specification: Specification,
  index: "cpk" | "ppk",
): number {
  const { n, mean, stdev } = momentsOf(values);
  return indices(n, mean, index === "ppk" ? stdev : sigmaWithin(subgroupsOf(values)), specification)[3];
}

export function capability(
  values: Float64Array,
  subgroups: Subgroups,
  specification: Specification,
  { target = (specification.lsl + specification.usl) / 2, confidence = 0.95 } = {},
): Capability {
  const { n, ...moments } = momentsOf(values);
  const { mean, stdev } = moments;
  const { lsl, usl } = specification;
  const sigma = sigmaWithin(subgroups);
  const [cp, cpl, cpu, cpk] = indices(n, mean, sigma, specification);
  const [pp, ppl, ppu, ppk] = indices(n, mean, stdev, specification);
  const offTarget = ((mean - target) / sigma) ** 2;
  const cpm = cp / Math.sqrt(1 + offTarget);

  type Interval = [number, number] | null;
  const byChiSquare = (index: number, freedom: number): Interval => {
    const end = (tail: number): number => index * Math.sqrt(chiSquareQuantile(tail, freedom) / freedom);
    return Number.isNaN(index) ? null : [end((1 + confidence) / 2), end((1 - confidence) / 2)];
  };
  // Bissell's approximation.
  const byNormal = (index: number): Interval => {
    const variance = 1 / (9 * n) + index ** 2 / (2 * (n - 1));
    const reach = Math.sqrt(chiSquareQuantile(1 - confidence, 1) * variance);
    return Number.isNaN(index) ? null : [index - reach, index + reach];
  };
  const ppm = (below: number, above: number): Ppm => ({
    below: below * 1e6,
    above: above * 1e6,
    total: (below + above) * 1e6,
  });
  const tail = (index: number): number => (Number.isNaN(index) ? 0 : normalTail(3 * index));
  let [below, above] = [0, 0];
  for (let index = 0; index < n; index++) {
    if (values[index] < lsl) below++;
    if (values[index] > usl) above++;
  }

  const figures = {
    ...moments,
    sigmaWithin: sigma,
    lsl,
    usl,
    target,
    cp,
    cpl,
    cpu,
    cpk,
    cpm,
    pp,
    ppl,
    ppu,
    ppk,
  };
  return {
    n,
    ...withNulls(figures),
    sigmaMethod: subgroups.method,
    confidence,
    intervals: {
      cp: byChiSquare(cp, n - 1),
      cpk: byNormal(cpk),
      // Boyles's degrees of freedom.
      cpm: byChiSquare(cpm, (n * (1 + offTarget) ** 2) / (1 + 2 * offTarget)),
      pp: byChiSquare(pp, n - 1),
      ppk: byNormal(ppk),
    },
    ppm: {
      // Counting needs sound limits, but neither many values nor variation.
      observed: n && !reasonAgainst(Infinity, 1, specification) ? ppm(below / n, above / n) : null,
      expectedWithin: Number.isNaN(cpk) ? null : ppm(tail(cpl), tail(cpu)),
      expectedOverall: Number.isNaN(ppk) ? null : ppm(tail(ppl), tail(ppu)),
    },
    reason: reasonAgainst(n, sigma, specification),
  };
}

/** NaN is the engine's blank; what leaves the engine has null. */
export function withNulls<Name extends string>(figures: Record<Name, number>): Record<Name, number | null> {
  const entries = Object.entries<number>(figures).map(([name, value]) => [name, numberOrNull(value)]);
  return Object.fromEntries(entries);
}
