import { DISTRIBUTIONS } from "../../model/fits.js";
import { oneOf } from "../../model/nearest.js";
import type { Statistics, StatisticsOptions } from "../../model/statistics.js";
import { figureWarning, type FigureWarning } from "../../model/warnings.js";
import type { Plant } from "../plant.js";
import { capability, withNulls } from "./capability.js";
import { chooseFit, type ChosenFit } from "./fit-choice.js";
import type { Fit } from "./fits.js";
import { fittedCapability } from "./fitted-capability.js";
import { subgroupKey, subgroupRecords } from "./grouping.js";
import { momentsOf } from "./moments.js";
import { checkNumber, type Scoped } from "./options.js";
import { optionKey, requireKeys, seriesOf, specificationOf, valuesOf, type ScopedSeries } from "./series.js";
import { isVariation, largest, subgroupsOf } from "./sigma.js";
import { sampleWarnings } from "./warnings.js";

export interface Summary {
  series: ScopedSeries;
  statistics: Statistics;
  /** That of `statistics.distribution`, if it could be made. */
  fit?: Fit;
}

/** Figures that follow another distribution are in doubt only if that one does not fit. */
function warningsUnder({ distribution, fit }: ChosenFit, warnings: FigureWarning[]): FigureWarning[] {
  const isSkewed = distribution.name !== "normal" && fit;
  const isPoor = isSkewed ? distribution.quality === "POOR" : distribution.choice === "NOTHING_FITS";
  const kept = warnings.filter(({ code }) => !isSkewed || code !== "NOT_NORMAL");
  const isSaid = kept.some(({ code }) => code === "NOT_NORMAL");
  return isPoor && !isSaid ? [...kept, figureWarning("POOR_FIT")] : kept;
}

export function summarize(plant: Plant, options: Scoped<StatisticsOptions>): Summary {
  const key = optionKey(plant, options.field, "field");
  const by = subgroupKey(plant, options);
  const target = checkNumber(options.target, "target");
  const confidence = checkNumber(options.confidence, "confidence", "share");
  const asked = oneOf(options.distribution ?? "normal", DISTRIBUTIONS, "distribution");
  requireKeys(plant, options.scope, [key, by]);
  const series = seriesOf(plant, options.scope, key);
  const { values } = series;
  const { items, offsets } = subgroupRecords(plant, series, by, options.subgroupSize);
  const subgroups = subgroupsOf(valuesOf(series, items), offsets);
  const specification = specificationOf(plant, series, options);
  const sample = { ...series, moments: momentsOf(values), specification, subgroups };
  const figures = capability(sample, subgroups, { target, confidence });
  const center = sample.moments.mean;
  const sigma = figures.sigmaWithin ?? NaN;
  const reach = isVariation(sigma, center) ? (3 * sigma) / Math.sqrt(largest(subgroups.sizes)) : NaN;
  const limits = withNulls({ center, lcl: center - reach, ucl: center + reach });
  const warnings = sampleWarnings(sample);
  const isNotNormal = warnings.some(({ code }) => code === "NOT_NORMAL");
  const chosen = chooseFit(asked, sample, isNotNormal);
  const { distribution, fit } = chosen;
  const [{ a2, p }] = distribution.candidates;
  const statistics: Statistics = {
    ...figures,
    ...limits,
    ...(distribution.name !== "normal" && fittedCapability(chosen, specification, figures.ppm)),
    distribution,
    normality: { a2, p },
    warnings: warningsUnder(chosen, warnings),
  };
  return { series, statistics, fit };
}
