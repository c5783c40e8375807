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
import { planStages, splitStages, type StagePlan } from "./control-stages.js";
import { attributeKey, sampleSizes, subgroupKey, subgroupRecords, type RecordGroups } from "./grouping.js";
import { checkNumber } from "./options.js";
import {
  isNumericKey,
  optionKey,
  requireKeys,
  seriesOf,
  valuesOf,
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
  stages: StagePlan;
}

/** The points from `start` up to, but not including, `end`. */
export interface Stage {
  label: string | null;
  start: number;
  end: number;
}

/** A chart of counts has `counts`, and any other `subgroups`. */
interface PointFigures {
  sizes: Float64Array;
  counts?: Counts;
  subgroups?: Subgroups;
}

export interface ChartPoints extends PointFigures {
  series: ScopedSeries;
  /** The records of each point. */
  groups: RecordGroups;
  /** At least one. */
  stages: Stage[];
  areStagesByField: boolean;
}

const SPREAD_METHODS: Partial<Record<ControlChartKind, SpreadMethod>> = {
  "xbar-r": "RANGE",
  "xbar-s": "STDEV",
};
/** For passes and fails that have neither times nor a stated subgroup. */
const DEFAULT_SAMPLE = 50;

const isCountChart = (chart?: string): chart is CountChart =>
  ["p", "laney-p", "np", "c", "u"].includes(chart!);

export function planPoints(plant: Plant, options: ControlOptions): PointPlan {
  const { subgroupSize } = options;
  const key = optionKey(plant, options.field, "field");
  const by = subgroupKey(plant, options);
  const stages = planStages(plant, options.stages);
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
    return { key, by, subgroupSize, stages, counted: chart, sampleSize };
  }
  if (givenSize) throw badRequest(`sampleSize is for p, np, c and u charts, not ${chart}.`, "sampleSize");
  if (chart && hasSubgroups === (chart === "i-mr")) {
    const advice = hasSubgroups ? "takes single values, without" : "needs";
    throw badRequest(`An ${chart} chart ${advice} subgroupSize or subgroupBy.`, "chart");
  }
  return { key, by, subgroupSize, stages, method: chart && SPREAD_METHODS[chart] };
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

/** Passes and fails mean nothing one at a time, so they are taken by the day, or else by fifties. */
function defaultSample(plant: Plant, { records, order }: Series): Pick<PointPlan, "by" | "subgroupSize"> {
  const { process, component } = records.field;
  if (Number.isNaN(timeReader(plant, records)(order.at(-1) ?? -1) ?? NaN))
    return { subgroupSize: DEFAULT_SAMPLE };
  const time = process
    ? plant.fields.property(process.id, "timestamp")
    : plant.fields.property(component.id, "created_at");
  return { by: keyOf(plant.fields.period(time, "date")) };
}

/** The stages' arrays as one. */
export function joined<Items extends Float64Array | Int32Array | Uint8Array>(
  Type: new (length: number) => Items,
  pieces: Items[],
): Items {
  if (pieces.length === 1) return pieces[0];
  const whole = new Type(pieces.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const piece of pieces) {
    whole.set(piece, start);
    start += piece.length;
  }
  return whole;
}

export const stageAt = ({ stages }: Pick<ChartPoints, "stages">, point: number): number =>
  stages.findIndex(({ end }) => point < end);

function joinGroups(pieces: RecordGroups[], stages: Stage[]): RecordGroups {
  if (pieces.length === 1) return pieces[0];
  const offsets = new Int32Array(stages.at(-1)!.end + 1);
  for (const [stage, { start }] of stages.entries()) {
    const before = offsets[start];
    offsets.set(
      pieces[stage].offsets.map((offset) => before + offset),
      start,
    );
  }
  const inStage =
    <Result>(read: (piece: RecordGroups, group: number) => Result) =>
    (point: number): Result => {
      const stage = stageAt({ stages }, point);
      return read(pieces[stage], point - stages[stage].start);
    };
  return {
    offsets,
    items: joined<Int32Array>(
      Int32Array,
      pieces.map(({ items }) => items),
    ),
    labelOf: inStage((piece, group) => piece.labelOf(group)),
    nameOf: pieces[0].nameOf && inStage((piece, group) => piece.nameOf!(group)),
  };
}

export function pointsOfStage(
  { sizes, counts, subgroups }: ChartPoints,
  { start, end }: Stage,
): PointFigures {
  const part = (figures: Float64Array): Float64Array => figures.subarray(start, end);
  return {
    sizes: part(sizes),
    counts: counts && { sizes: part(sizes), found: part(counts.found) },
    subgroups: subgroups && {
      method: subgroups.method,
      sizes: part(sizes),
      means: part(subgroups.means),
      spreads: subgroups.spreads && part(subgroups.spreads),
    },
  };
}

export function pointsIn(plant: Plant, scope: Scope, plan: PointPlan): ChartPoints {
  const { key, counted, sampleSize } = plan;
  requireKeys(plant, scope, [
    key,
    plan.by,
    plan.stages.by,
    typeof sampleSize === "object" ? sampleSize : undefined,
  ]);
  const byVerdict = Boolean(counted) && !sampleSize;
  const series = seriesOf(plant, scope, key, byVerdict);
  const { by, subgroupSize } =
    byVerdict && !plan.by && !plan.subgroupSize ? defaultSample(plant, series) : plan;
  // Subgroups are formed within each stage, so that none mixes two.
  const split = splitStages(plant, series, plan.stages);
  const pieces = split.map(({ order }) => subgroupRecords(plant, { ...series, order }, by, subgroupSize));
  const stages: Stage[] = [];
  for (const [stage, { label }] of split.entries()) {
    const start = stages.at(-1)?.end ?? 0;
    stages.push({ label, start, end: start + pieces[stage].offsets.length - 1 });
  }
  const groups = joinGroups(pieces, stages);
  const common = { series, groups, stages, areStagesByField: Boolean(plan.stages.by) };
  if (counted) {
    const counts = countPoints(plant, counted, series, groups, sampleSize);
    return { ...common, sizes: counts.sizes, counts };
  }
  const subgroups = subgroupsOf(valuesOf(series, groups.items), groups.offsets, plan.method);
  return { ...common, sizes: subgroups.sizes, subgroups };
}
