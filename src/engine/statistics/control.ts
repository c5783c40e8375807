import type { UnitRef } from "../../model/cell.js";
import type {
  ControlChart,
  ControlLimits,
  ControlOptions,
  ControlPanel,
  StatisticsReason,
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
import { withNulls, type Specification } from "./capability.js";
import {
  includedPoints,
  scopeOfBaseline,
  shownInBaseline,
  type BaselineOptions,
} from "./control-baseline.js";
import {
  checkLimits,
  countedTraces,
  judge,
  measuredTraces,
  type Judgement,
  type Trace,
} from "./control-limits.js";
import { planPoints, pointsIn } from "./control-points.js";
import { controlWarnings } from "./control-warnings.js";
import type { RecordGroups } from "./grouping.js";
import { checkList, checkNumber } from "./options.js";
import { specificationOf, type Series } from "./series.js";
import { largest } from "./sigma.js";
import { thinPoints } from "./thin.js";

export type ControlRequest = ControlOptions & BaselineOptions & { selectedUnit?: UnitRef | null };

const RULES = [1, 2, 3, 4, 5, 6, 7, 8];
const CHART_BY_METHOD = { MOVING_RANGE: "i-mr", RANGE: "xbar-r", STDEV: "xbar-s" } as const;
const NO_SPECIFICATION: Specification = { lsl: NaN, usl: NaN };

const bitOf = (rule: number): number => 1 << (rule - 1);
const countOnes = (mask: Uint8Array): number => keptPositions(mask, mask.length).length;

function selectedPoints(
  plant: Plant,
  { records }: Series,
  { offsets, items }: RecordGroups,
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

function describePanel(panel: Trace & Judgement, sizes: Float64Array, drawn: number[]): ControlPanel {
  const { values, flags } = panel;
  const limitsAt = (size: number): ControlLimits => {
    const { center, lcl, ucl } = panel.band(size);
    const { least, greatest } = panel.bounds(size);
    return withNulls({ center, lcl: Math.max(lcl, least), ucl: Math.min(ucl, greatest) });
  };
  return {
    statistic: panel.statistic,
    ...limitsAt(largest(sizes)),
    values: drawn.map((point) => ({
      value: numberOrNull(values[point]),
      ...limitsAt(sizes[point]),
      rules: RULES.filter((rule) => flags[point] & bitOf(rule)),
    })),
    flagged: panel.isJudged ? countOnes(flags) : null,
  };
}

function reasonAgainstLimits(
  { lcl, ucl }: ControlLimits,
  sigma: number,
  included: Uint8Array,
): StatisticsReason | null {
  if (lcl !== null || ucl !== null) return null;
  if (sigma === 0) return "NO_VARIATION";
  return included.length && !included.includes(1) ? "EMPTY_BASELINE" : "TOO_FEW_VALUES";
}

export function controlChart({ plant }: QueryContext, options: ControlRequest): ControlChart {
  const plan = planPoints(plant, options);
  const fixed = checkLimits(options.limits);
  const maxPoints = checkNumber(options.maxPoints, "maxPoints", "count") ?? 2000;
  const rules = checkList(options.rules, "rules") ?? RULES;
  const ruleBits = rules.reduce((bits, rule) => bits | bitOf(checkNumber(rule, "rules", "rule")!), 0);

  const baselineScope = scopeOfBaseline(plant, options);
  const ignoresFilters = JSON.stringify(baselineScope) !== JSON.stringify(options.scope);
  const base = pointsIn(plant, baselineScope, plan);
  const included = includedPoints(plant, base, options);
  const shown = ignoresFilters
    ? pointsIn(plant, options.scope, { ...plan, method: base.subgroups?.method })
    : base;
  const { series, groups, sizes } = shown;
  const { traces, sigma, sigmaMethod } = plan.counted
    ? countedTraces(plan.counted, shown.counts!, { points: base.counts!, included }, fixed)
    : measuredTraces(shown.subgroups!, { points: base.subgroups!, included }, fixed);
  const chart = plan.counted ?? CHART_BY_METHOD[shown.subgroups!.method];

  const judged = traces.map((trace) => ({ ...trace, ...judge(trace, sizes, ruleBits) }));
  const selected = selectedPoints(plant, series, groups, options.selectedUnit);
  const drawn = Array.from(thinPoints(judged, selected, maxPoints));
  const panels = judged.map((panel) => describePanel(panel, sizes, drawn));
  const reason = reasonAgainstLimits(panels[0], sigma, included);
  const { lsl, usl, changed } = chart === "i-mr" ? specificationOf(plant, series, options) : NO_SPECIFICATION;
  const inBaseline = shownInBaseline(shown, base, included);
  const { records } = series;
  const timeOf = timeReader(plant, records);
  const unitOf = (record: number): UnitRef =>
    unitRef(plant, records.field.component.id, records.unit[record]);
  return {
    chart,
    total: sizes.length,
    points: drawn.map((point) => {
      const first = groups.items[groups.offsets[point]];
      const last = groups.items[groups.offsets[point + 1] - 1];
      return {
        index: point + 1,
        size: sizes[point],
        label: groups.labelOf(point),
        ...withNulls({ time: timeOf(first), endTime: timeOf(last) }),
        unit: unitOf(first),
        lastUnit: unitOf(last),
        inBaseline: inBaseline[point] === 1,
        selected: selected[point] === 1,
      };
    }),
    panels,
    sigmaMethod,
    ...withNulls({ sigma, lsl, usl }),
    limitsChanged: Boolean(changed),
    reason,
    baseline: { points: countOnes(included), ignoresFilters },
    smallCounts: !reason && ruleBits > 1 ? judged[0].withoutRunRules : 0,
    failedWithoutValue: series.withoutValue,
    warnings: controlWarnings(shown, { points: base, included }, Boolean(plan.counted) && !plan.sampleSize),
  };
}
