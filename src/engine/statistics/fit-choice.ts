// Which distribution the capability figures follow.
import type {
  Distribution,
  DistributionName,
  DistributionOption,
  FitChoice,
  FitReason,
  FittedDistribution,
} from "../../model/fits.js";
import { andersonDarling, NOT_TESTED } from "./anderson-darling.js";
import { areTooMany } from "./assumptions.js";
import { countOutside, FEWEST_VALUES, withNulls, type Readings } from "./capability.js";
import { normalFit, sharesOutside, skewedFit, type Fit } from "./fits.js";
import { binnedLevels, sortedLevels, type Levels } from "./levels.js";
import { isVariation } from "./sigma.js";

/** What a normal distribution has beyond three sigmas on one side. */
const TAIL = 0.00135;
const METHODS = {
  normal: "SIGMA",
  lognormal: "PERCENTILES",
  weibull: "PERCENTILES",
  "box-cox": "TRANSFORMED",
} as const;

interface Candidate {
  described: FittedDistribution;
  /** Absent where `described` has a reason. */
  fit?: Fit;
}

export interface ChosenFit {
  distribution: Distribution;
  fit?: Fit;
}

function reasonAgainstFit(name: DistributionName, { moments }: Readings): FitReason | null {
  if (moments.n < FEWEST_VALUES) return "TOO_FEW_VALUES";
  if (!isVariation(moments.stdev, moments.mean)) return "NO_VARIATION";
  return name !== "normal" && moments.min <= 0 ? "NOT_POSITIVE" : null;
}

/** The test weighs the bulk of the values, so a fit can pass it and still miss the few that fail. */
function missesTails(fit: Fit, { values, specification }: Readings): boolean {
  const outer = { lsl: fit.valueAt(fit.law.quantile(TAIL)), usl: fit.valueAt(fit.law.quantile(1 - TAIL)) };
  return [specification, outer].some(({ lsl, usl }) => {
    const { below, above } = sharesOutside(fit, lsl, usl);
    return areTooMany(countOutside(values, { lsl, usl }).total, values.length * (below + above));
  });
}

function candidateOf(name: DistributionName, readings: Readings, levels: () => Levels): Candidate {
  const reason = reasonAgainstFit(name, readings);
  if (reason) return { described: { name, ...NOT_TESTED, reason } };
  const { values, moments } = readings;
  const fit = name === "normal" ? normalFit(moments) : skewedFit(name, levels());
  const test = andersonDarling(name === "normal" ? binnedLevels(values, moments) : levels(), fit);
  return { fit, described: { name, ...fit.parameters, ...test, reason } };
}

const fits = ({ described: { quality } }: Candidate): boolean => quality === "GOOD" || quality === "CLOSE";

function asPoor(candidate: Candidate): Candidate {
  return { ...candidate, described: { ...candidate.described, quality: "POOR" } };
}

function chosen({ described, fit }: Candidate, tried: Candidate[], choice: FitChoice | null): ChosenFit {
  const at = (share: number): number => fit?.valueAt(fit.law.quantile(share)) ?? NaN;
  const distribution: Distribution = {
    ...described,
    method: METHODS[described.name],
    percentiles: withNulls({ low: at(TAIL), median: at(0.5), high: at(1 - TAIL) }),
    choice,
    candidates: tried.map(({ described }) => described),
  };
  return { distribution, fit };
}

/**
 * The first of the candidates is always the normal one. `isNotNormal` says that the warning of that name is raised,
 * which rules it out whatever its test says.
 */
export function chooseFit(asked: DistributionOption, readings: Readings, isNotNormal: boolean): ChosenFit {
  let levels: Levels | undefined;
  const sorted = (): Levels => (levels ??= sortedLevels(readings.values.slice().sort()));
  const skewed = (name: DistributionName): Candidate => {
    const candidate = candidateOf(name, readings, sorted);
    return fits(candidate) && missesTails(candidate.fit!, readings) ? asPoor(candidate) : candidate;
  };
  const tested = candidateOf("normal", readings, sorted);
  const normal = isNotNormal ? asPoor(tested) : tested;
  if (asked === "normal") return chosen(normal, [normal], null);
  if (asked !== "auto") {
    const candidate = skewed(asked);
    return chosen(candidate, [normal, candidate], null);
  }
  if (!normal.described.quality) return chosen(normal, [normal], "CANNOT_TELL");
  if (fits(normal)) return chosen(normal, [normal], "NORMAL_FITS");
  const others = (["lognormal", "weibull", "box-cox"] as const).map(skewed);
  const [lognormal, weibull, boxCox] = others;
  // Box-Cox bends to the sample with one more parameter, so it is only for what neither of the others fits.
  const closestFirst = [lognormal, weibull].filter(fits).sort((a, b) => a.described.a2! - b.described.a2!);
  const best = [...closestFirst, boxCox].find(fits);
  return chosen(best ?? normal, [normal, ...others], best ? "BEST_FIT" : "NOTHING_FITS");
}
