import type { UnitRef } from "../../model/cell.js";
import type {
  ControlChart,
  ControlLimits,
  ControlOptions,
  ControlPanel,
  ControlPoint,
  ControlSignal,
  ControlStage,
  ControlValue,
  StatisticsReason,
} from "../../model/statistics.js";
import { numberOrNull } from "../entries.js";
import { relatedUnits } from "../genealogy.js";
import { findUnit } from "../history/locate.js";
import { unitCount } from "../links.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { timeReader } from "../records.js";
import { unitRef } from "../units/describe.js";
import { withNulls, type Specification } from "./capability.js";
import {
  includedPoints,
  scopeOfBaseline,
  shownInBaseline,
  type BaselineOptions,
} from "./control-baseline.js";
import { excludedPoints, idOf } from "./control-ids.js";
import { judgeStages, type JudgedChart, type JudgedStage } from "./control-judging.js";
import { checkLimits, type Trace } from "./control-limits.js";
import { planPoints, pointsIn, stageAt, type ChartPoints } from "./control-points.js";
import { newBreaks, type Seen } from "./control-signals.js";
import { controlWarnings } from "./control-warnings.js";
import { checkList, checkNumber } from "./options.js";
import { specificationOf } from "./series.js";
import { largest } from "./sigma.js";
import { thinPoints } from "./thin.js";

export type ControlRequest = ControlOptions & BaselineOptions & { selectedUnit?: UnitRef | null };

export type WatchedChart = ControlChart & { signals: ControlSignal[]; seen: Seen };

const RULES = [1, 2, 3, 4, 5, 6, 7, 8];
const CHART_BY_METHOD = { MOVING_RANGE: "i-mr", RANGE: "xbar-r", STDEV: "xbar-s" } as const;
const NO_SPECIFICATION: Specification = { lsl: NaN, usl: NaN };
/** Why a point is kept when the others are thinned, as bits. */
const MARKS = { selected: 1, excluded: 2, edgeOfStage: 4 };

const bitOf = (rule: number): number => 1 << (rule - 1);

function countOnes(mask: Uint8Array): number {
  let count = 0;
  for (let index = 0; index < mask.length; index++) count += Number(mask[index] !== 0);
  return count;
}

function selectedPoints(
  plant: Plant,
  { series, groups }: ChartPoints,
  selected?: UnitRef | null,
): Uint8Array {
  const { offsets, items } = groups;
  const { records } = series;
  const points = new Uint8Array(offsets.length - 1);
  const row = selected ? findUnit(plant, selected) : -1;
  if (row < 0) return points;
  const componentId = records.field.component.id;
  const units = new Uint8Array(unitCount(plant, componentId));
  for (const unit of listAt(relatedUnits(plant, selected!.componentId, componentId), row))
    units[unit] = MARKS.selected;
  for (let point = 0; point < points.length; point++) {
    for (let slot = offsets[point]; slot < offsets[point + 1]; slot++)
      points[point] |= units[records.unit[items[slot]]];
  }
  return points;
}

function limitsAt(trace: Trace, size: number): ControlLimits {
  const { center, lcl, ucl } = trace.band(size);
  const { least, greatest } = trace.bounds(size);
  return withNulls({ center, lcl: Math.max(lcl, least), ucl: Math.min(ucl, greatest) });
}

function valueAt(
  points: ChartPoints,
  { stages, panels }: JudgedChart,
  panel: number,
  point: number,
): ControlValue {
  const { values, flags } = panels[panel];
  return {
    value: numberOrNull(values[point]),
    ...limitsAt(stages[stageAt(points, point)].traces[panel], points.sizes[point]),
    rules: RULES.filter((rule) => flags[point] & bitOf(rule)),
  };
}

function reasonAgainstLimits({ lcl, ucl }: ControlLimits, stage: JudgedStage): StatisticsReason | null {
  if (lcl !== null || ucl !== null) return null;
  if (stage.sigma === 0 || stage.estimate.spread === 0) return "NO_VARIATION";
  return stage.isBaselineEmpty ? "EMPTY_BASELINE" : "TOO_FEW_VALUES";
}

function describeStage(stage: JudgedStage): ControlStage {
  const { label, start, end, sizes, traces, sigma, estimate } = stage;
  const limits = limitsAt(traces[0], largest(sizes));
  const reason = reasonAgainstLimits(limits, stage);
  return { label, first: start + 1, last: end, ...limits, ...withNulls({ sigma, ...estimate }), reason };
}

interface Computed {
  chart: ControlChart;
  shown: ChartPoints;
  judged: JudgedChart;
  describePoint(point: number): ControlPoint;
}

function compute(plant: Plant, options: ControlRequest): Computed {
  const plan = planPoints(plant, options);
  const fixed = checkLimits(options.limits);
  const maxPoints = checkNumber(options.maxPoints, "maxPoints", "count") ?? 2000;
  const last = checkNumber(options.last, "last", "count") ?? Infinity;
  const rules = checkList(options.rules, "rules") ?? RULES;
  const ruleBits = rules.reduce((bits, rule) => bits | bitOf(checkNumber(rule, "rules", "rule")!), 0);

  const baselineScope = scopeOfBaseline(plant, options);
  const ignoresFilters = JSON.stringify(baselineScope) !== JSON.stringify(options.scope);
  const base = pointsIn(plant, baselineScope, plan);
  const leftOut = excludedPoints(plant, base, options.exclude);
  const included = includedPoints(plant, base, options.baseline, leftOut.keys());
  const shown = ignoresFilters
    ? pointsIn(plant, options.scope, { ...plan, method: base.subgroups?.method })
    : base;
  // The numbers in `exclude` are those of the baseline's points.
  const ids = options.exclude?.filter((item) => typeof item === "string");
  const excluded = ignoresFilters ? excludedPoints(plant, shown, ids) : leftOut;
  const baseline = { points: base, included };
  const judged = judgeStages(shown, baseline, { counted: plan.counted, fixed, ruleBits });

  const { series, groups, sizes } = shown;
  const first = Math.max(0, sizes.length - last);
  const marks = selectedPoints(plant, shown, options.selectedUnit);
  for (const point of excluded.keys()) marks[point] |= MARKS.excluded;
  for (const point of shown.stages.flatMap(({ start, end }) => [start, end - 1]))
    marks[point] |= MARKS.edgeOfStage;
  const inView = judged.panels.map(({ values, flags }) => ({
    values: values.subarray(first),
    flags: flags.subarray(first),
  }));
  const drawn = Array.from(thinPoints(inView, marks.subarray(first), maxPoints), (point) => first + point);

  const inBaseline = shownInBaseline(shown, base, included);
  const { records } = series;
  const timeOf = timeReader(plant, records);
  const unitOf = (record: number): UnitRef =>
    unitRef(plant, records.field.component.id, records.unit[record]);
  const describePoint = (point: number): ControlPoint => {
    const first = groups.items[groups.offsets[point]];
    const last = groups.items[groups.offsets[point + 1] - 1];
    return {
      index: point + 1,
      id: idOf(plant, shown, point),
      stage: stageAt(shown, point),
      size: sizes[point],
      label: groups.labelOf(point),
      ...withNulls({ time: timeOf(first), endTime: timeOf(last) }),
      unit: unitOf(first),
      lastUnit: unitOf(last),
      inBaseline: inBaseline[point] === 1,
      excludedBy: excluded.get(point) ?? null,
      selected: (marks[point] & MARKS.selected) > 0,
    };
  };
  const latest = judged.stages.at(-1)!;
  const stagesInView = judged.stages.filter(({ end }) => end > first);
  const panels = latest.traces.map((trace, panel): ControlPanel => ({
    statistic: trace.statistic,
    ...limitsAt(trace, largest(latest.sizes)),
    values: drawn.map((point) => valueAt(shown, judged, panel, point)),
    flagged: stagesInView.some(({ traces }) => traces[panel].isJudged)
      ? countOnes(inView[panel].flags)
      : null,
  }));
  const stages = judged.stages.map(describeStage);
  const { sigma, spread, reason } = stages.at(-1)!;
  const kind = plan.counted ?? CHART_BY_METHOD[shown.subgroups!.method];
  const { lsl, usl, changed } = kind === "i-mr" ? specificationOf(plant, series, options) : NO_SPECIFICATION;
  const withLimits = judged.stages.filter((_, stage) => !stages[stage].reason);
  const chart: ControlChart = {
    chart: kind,
    total: sizes.length,
    points: drawn.map(describePoint),
    panels,
    stages,
    sigma,
    sigmaZ: kind === "laney-p" ? spread : null,
    sigmaMethod: latest.sigmaMethod,
    ...withNulls({ lsl, usl }),
    limitsChanged: Boolean(changed),
    reason,
    baseline: { points: countOnes(included), ignoresFilters },
    excluded: leftOut.size,
    smallCounts:
      ruleBits > 1 ? withLimits.reduce((sum, { traces }) => sum + traces[0].withoutRunRules, 0) : 0,
    failedWithoutValue: series.withoutValue,
    warnings: controlWarnings(shown, baseline, plan, fixed),
  };
  return { chart, shown, judged, describePoint };
}

export function controlChart({ plant }: QueryContext, options: ControlRequest): ControlChart {
  return compute(plant, options).chart;
}

/** The chart, with the rule breaks that are new since `seen`: among all points, whether they are drawn or not. */
export function watchedChart(
  { plant }: QueryContext,
  options: ControlRequest & { seen: Seen | null },
): WatchedChart {
  const { chart, shown, judged, describePoint } = compute(plant, options);
  const { broken, seen } = newBreaks(plant, shown, judged.panels, options.seen);
  const signals = broken.map((point): ControlSignal => {
    const values = chart.panels.map((_, panel) => valueAt(shown, judged, panel, point));
    const panel = values.findIndex(({ rules }) => rules.length > 0);
    const { value, center, lcl, ucl } = values[panel];
    return {
      field: shown.series.records.field.reference,
      rules: RULES.filter((rule) => values.some(({ rules }) => rules.includes(rule))),
      point: { ...describePoint(point), statistic: chart.panels[panel].statistic, value, center, lcl, ucl },
    };
  });
  return { ...chart, signals, seen };
}
