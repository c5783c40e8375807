// From a control chart's options to its points.
import { badRequest } from "../../model/errors.js";
import { keyOf } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import type { Scope } from "../../model/scope.js";
import { CONTROL_CHARTS, type ControlChartKind, type ControlOptions } from "../../model/statistics.js";
import type { Plant } from "../plant.js";
import { timeReader } from "../records.js";
import { unitRef } from "../units/describe.js";
import type { CountChart, Counts } from "./control-limits.js";
import { attributeKey, sampleSizes, subgroupKey, subgroupRecords, type RecordGroups } from "./grouping.js";
import { checkNumber } from "./options.js";
import {
  gather,
  isNumericKey,
  optionKey,
  requireKeys,
  seriesOf,
  type ScopedSeries,
  type Series,
} from "./series.js";
import { subgroupsOf, type SpreadMethod, type Subgroups } from "./sigma.js";

/** The checked options that say what a point is. */
export interface PointPlan {
  key: MeasureKey;
  by?: MeasureKey;
  subgroupSize?: number;
  /** Set for a chart of counts. */
  counted?: CountChart;
  /** Set where the field holds the counts. Without it, a chart of counts counts the field's failures. */
  sampleSize?: MeasureKey | number;
  /** For measured values. By default it follows the size of the subgroups. */
  method?: SpreadMethod;
}

/** A chart of counts has `counts`, and any other `subgroups`. */
export interface ChartPoints {
  series: ScopedSeries;
  /** The records of each point. */
  groups: RecordGroups;
  sizes: Float64Array;
  counts?: Counts;
  subgroups?: Subgroups;
}

const SPREAD_METHODS: Partial<Record<ControlChartKind, SpreadMethod>> = {
  "xbar-r": "RANGE",
  "xbar-s": "STDEV",
};
/** For passes and fails that have neither times nor a stated subgroup. */
const DEFAULT_SAMPLE = 50;

const isCountChart = (chart?: string): chart is CountChart => ["p", "np", "c", "u"].includes(chart!);

export function planPoints(plant: Plant, options: ControlOptions): PointPlan {
  const { subgroupSize } = options;
  const key = optionKey(plant, options.field, "field");
  const by = subgroupKey(plant, options);
  const isNumeric = isNumericKey(plant, key);
  const hasSubgroups = Boolean(by) || (subgroupSize ?? 1) > 1;
  const givenSize =
    options.sampleSize && typeof options.sampleSize !== "number"
      ? attributeKey(plant, options.sampleSize, "sampleSize")
      : checkNumber(options.sampleSize, "sampleSize", "positive");
  const byDefault = isNumeric && !givenSize ? undefined : "p";
  const chart = options.chart ? oneOf(options.chart, CONTROL_CHARTS, "chart") : byDefault;
  if (isCountChart(chart)) {
    // The numbers of a c or u chart are defects, each on one unit unless a size is given.
    const sampleSize = givenSize ?? (isNumeric && (chart === "c" || chart === "u") ? 1 : undefined);
    return { key, by, subgroupSize, counted: chart, sampleSize };
  }
  if (givenSize) throw badRequest(`sampleSize is for p, np, c and u charts, not ${chart}.`, "sampleSize");
  if (chart && hasSubgroups === (chart === "i-mr")) {
    const advice = hasSubgroups ? "takes single values, without" : "needs";
    throw badRequest(`An ${chart} chart ${advice} subgroupSize or subgroupBy.`, "chart");
  }
  return { key, by, subgroupSize, method: chart && SPREAD_METHODS[chart] };
}

/** For each point, how many defectives or defects were found, and among how many. */
function countPoints(
  plant: Plant,
  chart: CountChart,
  { records }: Series,
  { offsets, items }: RecordGroups,
  sampleSize: MeasureKey | number | undefined,
): Counts {
  const { field, values, verdicts } = records;
  const found = new Float64Array(offsets.length - 1);
  const sizes = new Float64Array(offsets.length - 1);
  const inspected = typeof sampleSize === "object" && sampleSizes(plant, field, sampleSize);
  for (let point = 0; point < found.length; point++) {
    for (let slot = offsets[point]; slot < offsets[point + 1]; slot++) {
      const record = items[slot];
      const count = sampleSize ? values[record] : Number(verdicts![record] === 0);
      const size = inspected ? inspected[record] : ((sampleSize as number | undefined) ?? 1);
      if (!(size > 0 && count >= 0) || (chart.endsWith("p") && count > size)) {
        const { identifier } = unitRef(plant, field.component.id, records.unit[record]);
        const among = Number.isNaN(size) ? "no sample size" : `a sample size of ${size}`;
        throw badRequest(
          `A ${chart} chart cannot count ${count} with ${among}, as "${field.reference}" has for ${identifier}.`,
          "sampleSize",
        );
      }
      found[point] += count;
      sizes[point] += size;
    }
  }
  return { found, sizes };
}

/** Passes and fails mean nothing one at a time, so they are taken by the day. */
function defaultSample(plant: Plant, { records, order }: Series): RecordGroups | undefined {
  const { process, component } = records.field;
  if (Number.isNaN(timeReader(plant, records)(order.at(-1) ?? -1) ?? NaN)) return undefined;
  const time = process
    ? plant.fields.property(process.id, "timestamp")
    : plant.fields.property(component.id, "created_at");
  return subgroupRecords(plant, { records, order }, keyOf(plant.fields.period(time, "date")));
}

export function pointsIn(plant: Plant, scope: Scope, plan: PointPlan): ChartPoints {
  const { key, by, subgroupSize, counted, sampleSize } = plan;
  requireKeys(plant, scope, [key, by, typeof sampleSize === "object" ? sampleSize : undefined]);
  const byVerdict = Boolean(counted) && !sampleSize;
  const series = seriesOf(plant, scope, key, byVerdict);
  const groups =
    byVerdict && !by && !subgroupSize
      ? (defaultSample(plant, series) ?? subgroupRecords(plant, series, undefined, DEFAULT_SAMPLE))
      : subgroupRecords(plant, series, by, subgroupSize);
  if (counted) {
    const counts = countPoints(plant, counted, series, groups, sampleSize);
    return { series, groups, sizes: counts.sizes, counts };
  }
  const subgroups = subgroupsOf(gather(series.records.values, groups.items), groups.offsets, plan.method);
  return { series, groups, sizes: subgroups.sizes, subgroups };
}
