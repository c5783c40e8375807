import type { Statistics } from "../../model/statistics.js";
import { faultOf, indicesFrom, withNulls, type Indices, type Specification } from "./capability.js";
import type { ChosenFit } from "./fit-choice.js";
import { sharesOutside } from "./fits.js";

/** The figures that hold only for a normal distribution, and have no counterpart under a fit. */
const NORMAL_ONLY = { cp: null, cpl: null, cpu: null, cpk: null, cpm: null, lcl: null, ucl: null };
const NO_INTERVALS = { cp: null, cpk: null, cpm: null, pp: null, ppk: null };

function fittedIndices({ distribution, fit }: ChosenFit, specification: Specification): Indices {
  if (!fit || faultOf(specification)) return indicesFrom(NaN, NaN, NaN);
  const { lsl, usl } = specification;
  if (distribution.method === "TRANSFORMED") {
    // A limit of 0 or less has no place on the transformed scale.
    const [low, high] = [lsl, usl].map((limit) => (limit > 0 ? fit.scoreOf(limit) : NaN));
    return indicesFrom((high - low) / 6, -low / 3, high / 3);
  }
  const { low, median, high } = distribution.percentiles as Record<"low" | "median" | "high", number>;
  return indicesFrom(
    (usl - lsl) / (high - low),
    (median - lsl) / (median - low),
    (usl - median) / (high - median),
  );
}

/** What replaces the normal figures under a lognormal, Weibull or Box-Cox fit. */
export function fittedCapability(
  chosen: ChosenFit,
  specification: Specification,
  { observed }: Statistics["ppm"],
): Partial<Statistics> {
  const { distribution, fit } = chosen;
  const { potential, lower, upper, least } = fittedIndices(chosen, specification);
  const fault = distribution.reason ?? faultOf(specification);
  const shares = fault ? undefined : sharesOutside(fit!, specification.lsl, specification.usl);
  const [below, above] = shares ? [shares.below * 1e6, shares.above * 1e6] : [];
  return {
    ...NORMAL_ONLY,
    ...withNulls({ pp: potential, ppl: lower, ppu: upper, ppk: least }),
    intervals: NO_INTERVALS,
    ppm: {
      observed,
      expectedWithin: null,
      expectedOverall: shares ? { below: below!, above: above!, total: below! + above! } : null,
    },
    reason: fault ?? (Number.isNaN(least) ? "LIMIT_NOT_POSITIVE" : null),
  };
}
