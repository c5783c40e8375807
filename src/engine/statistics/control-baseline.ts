// Which points set a control chart's limits.
import { conditionKeys } from "../../model/conditions.js";
import { filteredField, readFieldFilter } from "../../model/execution/filters.js";
import type { Field } from "../../model/field.js";
import { LINEAR_PERIODS } from "../../model/calendar.js";
import { checkOptionNames } from "../../model/option-names.js";
import { isRecord } from "../../model/plain.js";
import type { Scope } from "../../model/scope.js";
import type { ControlOptions } from "../../model/statistics.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import { timeReader } from "../records.js";
import type { ChartPoints } from "./control-points.js";
import { spanOfDate } from "./control-stages.js";
import { checkNumber, type Scoped } from "./options.js";

export type BaselineOptions = Scoped<Pick<ControlOptions, "baseline" | "exclude">> & {
  /** `scope` without the filters that clicks and drags in views have set. */
  baselineScope?: Scope;
};

/** A shift or a weekday is no stretch of time. */
const tellsDate = ({ kind, period }: Field): boolean =>
  period ? (LINEAR_PERIODS as readonly string[]).includes(period) : kind === "time";

function withoutDates({ fields }: Plant, scope: Scope): Scope {
  return {
    ...scope,
    filters: scope.filters.filter(
      (filter) => !tellsDate(filteredField(fields, readFieldFilter(fields, filter))),
    ),
    filterBy: scope.filterBy.filter((condition) =>
      conditionKeys([condition]).every((key) => key.time_operator || !tellsDate(fields.fieldOf(key))),
    ),
  };
}

/** A baseline is there to judge other data by, so looking at other data must not move its limits. */
export function scopeOfBaseline(plant: Plant, options: BaselineOptions): Scope {
  const { baseline, exclude, scope, baselineScope = scope } = options;
  if (baseline == null) return scope;
  // The numbers of points depend on the first date shown.
  const hasNumbers = Array.isArray(exclude) && exclude.some((item) => typeof item === "number");
  return isRecord(baseline) && !hasNumbers ? withoutDates(plant, baselineScope) : baselineScope;
}

/** 1 for each point that sets the limits. A baseline of so many points takes the first of each stage. */
export function includedPoints(
  plant: Plant,
  { series, groups, sizes, stages }: ChartPoints,
  baseline: ControlOptions["baseline"],
  excluded: Iterable<number>,
): Uint8Array {
  const included = new Uint8Array(sizes.length).fill(1);
  if (isRecord(baseline)) {
    checkOptionNames(baseline, ["from", "to"], "baseline");
    const from = baseline.from ? spanOfDate(plant, baseline.from, "baseline").first : -Infinity;
    const to = baseline.to ? spanOfDate(plant, baseline.to, "baseline").last : Infinity;
    const timeOf = timeReader(plant, series.records);
    for (let point = 0; point < included.length; point++) {
      const start = timeOf(groups.items[groups.offsets[point]]);
      included[point] = Number(start >= from && start <= to);
    }
  } else {
    const count = checkNumber(baseline, "baseline", "count") ?? included.length;
    for (const { start, end } of stages) included.fill(0, start + count, end);
  }
  for (const point of excluded) included[point] = 0;
  return included;
}

/** 1 for each of the `shown` points whose first record lies in an included point of the baseline. */
export function shownInBaseline(shown: ChartPoints, baseline: ChartPoints, included: Uint8Array): Uint8Array {
  if (shown === baseline) return included;
  const records = new Uint8Array(baseline.series.records.length);
  for (let point = 0; point < included.length; point++) {
    if (included[point]) for (const record of listAt(baseline.groups, point)) records[record] = 1;
  }
  const { items, offsets } = shown.groups;
  return new Uint8Array(shown.sizes.length).map((_, point) => records[items[offsets[point]]]);
}
