import type { Statistics, StatisticsOptions } from "../../model/statistics.js";
import type { Plant } from "../plant.js";
import { capability, withNulls } from "./capability.js";
import { subgroupKey, subgroupRecords } from "./grouping.js";
import { momentsOf } from "./moments.js";
import { checkNumber, type Scoped } from "./options.js";
import { gather, optionKey, requireKeys, seriesOf, specificationOf, type Series } from "./series.js";
import { isVariation, largest, subgroupsOf } from "./sigma.js";
import { sampleWarnings } from "./warnings.js";

export interface Summary {
  series: Series;
  /** Parallel to the series' order. */
  values: Float64Array;
  statistics: Statistics;
}

export function summarize(plant: Plant, options: Scoped<StatisticsOptions>): Summary {
  const key = optionKey(plant, options.field, "field");
  const by = subgroupKey(plant, options);
  const target = checkNumber(options.target, "target");
  const confidence = checkNumber(options.confidence, "confidence", "share");
  requireKeys(plant, options.scope, [key, by]);
  const series = seriesOf(plant, options.scope, key);
  const values = gather(series.records.values, series.order);
  const { items, offsets } = subgroupRecords(plant, series, by, options.subgroupSize);
  const subgroups = subgroupsOf(
    items === series.order ? values : gather(series.records.values, items),
    offsets,
  );
  const specification = specificationOf(plant, series, options);
  const sample = { ...series, values, moments: momentsOf(values), specification, subgroups };
  const figures = capability(sample, subgroups, { target, confidence });
  const center = sample.moments.mean;
  const sigma = figures.sigmaWithin ?? NaN;
  const reach = isVariation(sigma, center) ? (3 * sigma) / Math.sqrt(largest(subgroups.sizes)) : NaN;
  const limits = withNulls({ center, lcl: center - reach, ucl: center + reach });
  return { series, values, statistics: { ...figures, ...limits, warnings: sampleWarnings(sample) } };
}
