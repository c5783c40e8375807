import type { UnitRef } from "../../model/cell.js";
import { badRequest } from "../../model/errors.js";
import { keyOf } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import { checkOptionNames } from "../../model/option-names.js";
import { isRecord } from "../../model/plain.js";
import {
  CONTROL_CHARTS,
  type ControlChart,
  type ControlChartKind,
  type ControlLimits,
  type ControlOptions,
  type ControlPanel,
} from "../../model/statistics.js";
import { numberOrNull } from "../entries.js";
import { relatedUnits } from "../genealogy.js";
import { findUnit } from "../history/locate.js";
import { unitCount } from "../links.js";
import { keptPositions, listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { timeReader } from "../records.js";
import { unitRef } from "../units/describe.js";
import { timeSpan } from "../units/time-bounds.js";
import { withNulls } from "./capability.js";
import {
  checkLimits,
  countedLines,
  flagsOf,
  measuredLines,
  type CountChart,
  type Line,
} from "./control-lines.js";
import { attributeKey, sampleSizes, subgroupKey, subgroupRecords, type Groups } from "./grouping.js";
import { checkList, checkNumber, type Scoped } from "./options.js";
import {
  gather,
  isNumericKey,
  optionKey,
  requireKeys,
  seriesOf,
  specificationOf,
  type Series,
} from "./series.js";
import { largest, subgroupsOf } from "./sigma.js";
import { thinPoints } from "./thin.js";

export type ControlRequest = Scoped<ControlOptions> & { selectedUnit?: UnitRef | null };

const RULES = [1, 2, 3, 4, 5, 6, 7, 8];
const SPREAD_METHODS = { "xbar-r": "RANGE", "xbar-s": "STDEV" } as const;
const CHART_BY_METHOD: Record<string, ControlChartKind> = {
  MOVING_RANGE: "i-mr",
  RANGE: "xbar-r",
  STDEV: "xbar-s",
};
/** For passes and fails that have neither times nor a stated subgroup. */
const DEFAULT_SAMPLE = 50;

/** Which points set the limits. */
function baselineOf(
  plant: Plant,
  { baseline, exclude }: ControlOptions,
  total: number,
  startOf: (point: number) => number,
): Uint8Array {
  const counts = new Uint8Array(total).fill(1);
  if (isRecord(baseline)) {
    checkOptionNames(baseline, ["from", "to"], "baseline");
    const [from, to] = [baseline.from, baseline.to].map((date, end) => {
      const instant = date ? timeSpan(plant, String(date))[end] : end ? Infinity : -Infinity;
      if (!Number.isNaN(instant)) return instant;
      throw badRequest(
        `baseline: "${date}" is not a date. Write it as 2025-01-31 or 2025-01-31T14:00.`,
        "baseline",
      );
    });
    for (let point = 0; point < total; point++)
      counts[point] = Number(startOf(point) >= from && startOf(point) <= to);
  } else {
    counts.fill(0, checkNumber(baseline, "baseline", "count") ?? total);
  }
  for (const point of checkList(exclude, "exclude") ?? [])
    counts[checkNumber(point, "exclude", "count")! - 1] = 0;
  return counts;
}

/** For each point, how many defectives or defects were found, and among how many. */
function countPoints(
  plant: Plant,
  chart: CountChart,
  { records }: Series,
  { offsets, items }: Groups,
  sampleSize: MeasureKey | number | undefined,
): [Float64Array, Float64Array] {
  const { field, values, verdicts } = records;
  const [found, sizes] = [new Float64Array(offsets.length - 1), new Float64Array(offsets.length - 1)];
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
  return [found, sizes];
}

function selectedPoints(
  plant: Plant,
  { records }: Series,
  { offsets, items }: Groups,
  selected?: UnitRef | null,
): Uint8Array {
  const points = new Uint8Array(offsets.length - 1);
  const row = selected ? findUnit(plant, selected) : -1;
  if (row < 0) return points;
  const componentId = records.field.component.id;
  const units = new Uint8Array(unitCount(plant, componentId));
  for (const unit of listAt(relatedUnits(plant, selected!.componentId, componentId), row)) units[unit] = 1;
  for (let point = 0; point < points.length; point++) {
    for (let slot = offsets[point]; slot < offsets[point + 1]; slot++)
      points[point] |= units[records.unit[items[slot]]];
  }
  return points;
}

function describePanel(line: Line, flags: Uint8Array, sizes: Float64Array, shown: number[]): ControlPanel {
  const limitsAt = (size: number): ControlLimits => {
    const { center, lcl, ucl } = line.band(size);
    const [least, greatest] = line.range?.(size) ?? [-Infinity, Infinity];
    return withNulls({ center, lcl: Math.max(lcl, least), ucl: Math.min(ucl, greatest) });
  };
  return {
    statistic: line.statistic,
    ...limitsAt(largest(sizes)),
    values: shown.map((point) => ({
      value: numberOrNull(line.values[point]),
      ...limitsAt(sizes[point]),
      rules: RULES.filter((rule) => flags[point] & (1 << (rule - 1))),
    })),
    flagged: keptPositions(flags, flags.length).length,
  };
}

/** Passes and fails mean nothing one at a time, so they are taken by the day. */
function defaultSample(plant: Plant, { records, order }: Series): Groups | undefined {
  const { process, component } = records.field;
  if (Number.isNaN(timeReader(plant, records)(order.at(-1) ?? -1) ?? NaN)) return undefined;
  const time = process
    ? plant.fields.property(process.id, "timestamp")
    : plant.fields.property(component.id, "created_at");
  return subgroupRecords(plant, { records, order }, keyOf(plant.fields.period(time, "date")));
}

export function controlChart({ plant }: QueryContext, options: ControlRequest): ControlChart {
  const { scope, subgroupSize } = options;
  const key = optionKey(plant, options.field, "field");
  const by = subgroupKey(plant, options);
  const fixed = checkLimits(options.limits);
  const maxPoints = checkNumber(options.maxPoints, "maxPoints", "count") ?? 2000;
  const ruleBits = (checkList(options.rules, "rules") ?? RULES).reduce(
    (bits, rule) => bits | (1 << (checkNumber(rule, "rules", "rule")! - 1)),
    0,
  );
  const isNumeric = isNumericKey(plant, key);
  const hasSubgroups = Boolean(by) || (subgroupSize ?? 1) > 1;
  const sizeKey =
    options.sampleSize && typeof options.sampleSize !== "number"
      ? attributeKey(plant, options.sampleSize, "sampleSize")
      : undefined;
  const given = sizeKey ?? checkNumber(options.sampleSize, "sampleSize", "positive");
  const asked = options.chart
    ? oneOf(options.chart, CONTROL_CHARTS, "chart")
    : isNumeric && !given
      ? undefined
      : "p";
  const counted = asked && asked.length < 3 ? (asked as CountChart) : undefined;
  // The numbers of a c or u chart are defects, each on one unit unless a size is given.
  const sampleSize = given ?? (isNumeric && (asked === "c" || asked === "u") ? 1 : undefined);
  if (given && !counted)
    throw badRequest(`sampleSize is for p, np, c and u charts, not ${asked}.`, "sampleSize");
  if (asked && !counted && hasSubgroups === (asked === "i-mr")) {
    const advice = hasSubgroups ? "takes single values, without" : "needs";
    throw badRequest(`An ${asked} chart ${advice} subgroupSize or subgroupBy.`, "chart");
  }

  requireKeys(plant, scope, [key, by, sizeKey]);
  const byVerdict = Boolean(counted) && !sampleSize;
  const series = seriesOf(plant, scope, key, byVerdict);
  const { records } = series;
  const groups =
    byVerdict && !by && !subgroupSize
      ? (defaultSample(plant, series) ?? subgroupRecords(plant, series, undefined, DEFAULT_SAMPLE))
      : subgroupRecords(plant, series, by, subgroupSize);
  const { offsets, items } = groups;
  const total = offsets.length - 1;
  const timeOf = timeReader(plant, records);
  const counts = baselineOf(plant, options, total, (point) => timeOf(items[offsets[point]]));
  const subgroups = counted
    ? undefined
    : subgroupsOf(
        gather(records.values, items),
        offsets,
        SPREAD_METHODS[asked as keyof typeof SPREAD_METHODS],
      );
  const { sizes, lines, sigma, sigmaMethod } = subgroups
    ? measuredLines(subgroups, counts, fixed)
    : countedLines(counted!, ...countPoints(plant, counted!, series, groups, sampleSize), counts, fixed);
  const chart = counted ?? CHART_BY_METHOD[subgroups!.method];

  // Spreads are skewed, and moving ranges overlap, so only a point beyond the limits says anything there.
  const panels = lines.map((line, index) => ({
    ...line,
    flags: flagsOf(line, sizes, index ? ruleBits & 1 : ruleBits),
  }));
  const selected = selectedPoints(plant, series, groups, options.selectedUnit);
  const shown = Array.from(thinPoints(panels, selected, maxPoints));
  const described = panels.map((panel) => describePanel(panel, panel.flags, sizes, shown));
  const { lsl, usl } = chart === "i-mr" ? specificationOf(plant, series, options) : { lsl: NaN, usl: NaN };
  const unitOf = (record: number): UnitRef =>
    unitRef(plant, records.field.component.id, records.unit[record]);
  const hasLimits = described[0].lcl !== null || described[0].ucl !== null;
  return {
    chart,
    total,
    points: shown.map((point) => {
      const [first, last] = [items[offsets[point]], items[offsets[point + 1] - 1]];
      return {
        index: point + 1,
        size: sizes[point],
        label: groups.labelOf(point),
        ...withNulls({ time: timeOf(first), endTime: timeOf(last) }),
        unit: unitOf(first),
        lastUnit: unitOf(last),
        inBaseline: counts[point] === 1,
        selected: selected[point] === 1,
      };
    }),
    panels: described,
    sigmaMethod,
    ...withNulls({ sigma, lsl, usl }),
    reason: hasLimits
      ? null
      : sigma === 0
        ? "NO_VARIATION"
        : total && !counts.includes(1)
          ? "EMPTY_BASELINE"
          : "TOO_FEW_VALUES",
  };
}
