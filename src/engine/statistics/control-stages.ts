// Splits a series into stages, each of which gets control limits of its own.
import { badRequest } from "../../model/errors.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { ControlOptions } from "../../model/statistics.js";
import { timeSpan } from "../../model/value-test.js";
import { groupByOwner, listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import { timeReader } from "../records.js";
import { attributeKey, groupSeries } from "./grouping.js";
import type { Series } from "./series.js";

/** More could not be told apart on a chart. */
const MOST_STAGES = 200;

/** By a field, or from ascending dates on. With neither there is one stage. */
export interface StagePlan {
  by?: MeasureKey;
  dates?: { label: string; start: number }[];
}

export interface StageRecords {
  label: string | null;
  /** In entry order. */
  order: Int32Array;
}

export function spanOfDate(plant: Plant, date: unknown, option: string): { first: number; last: number } {
  const [first, last] = timeSpan(plant, String(date));
  if (!Number.isNaN(first)) return { first, last };
  throw badRequest(`${option}: "${date}" is not a date. Write it as 2025-01-31 or 2025-01-31T14:00.`, option);
}

function checkCount(count: number): void {
  if (count > MOST_STAGES)
    throw badRequest(`stages makes ${count} stages, and a chart takes at most ${MOST_STAGES}.`, "stages");
}

export function planStages(plant: Plant, stages: ControlOptions["stages"]): StagePlan {
  if (!stages) return {};
  const isOneDate =
    typeof stages === "string" && /^\d{4}-\d\d-\d\d/.test(stages) && !plant.fields.find(stages);
  if (isOneDate) return planStages(plant, [stages]);
  if (!Array.isArray(stages)) return { by: attributeKey(plant, stages, "stages") };
  checkCount(stages.length);
  const dates = stages.map((label) => ({ label, start: spanOfDate(plant, label, "stages").first }));
  return dates.length ? { dates: dates.sort((a, b) => a.start - b.start) } : {};
}

function betweenDates(
  plant: Plant,
  { records, order }: Series,
  dates: StagePlan["dates"] & {},
): StageRecords[] {
  const timeOf = timeReader(plant, records);
  if (Number.isNaN(timeOf(order.at(-1)!)))
    throw badRequest(`stages has dates, but "${records.field.reference}" has no times.`, "stages");
  let passed = 0;
  const stageOf = order.map((record) => {
    while (passed < dates.length && timeOf(record) >= dates[passed].start) passed++;
    return passed;
  });
  const { offsets } = groupByOwner(stageOf, dates.length + 1);
  return [null, ...dates.map(({ label }) => label)]
    .map((label, stage) => ({ label, order: order.subarray(offsets[stage], offsets[stage + 1]) }))
    .filter(({ order }) => order.length > 0);
}

/** At least one, in the order of their first records. Values that take turns, such as stations, are gathered. */
export function splitStages(plant: Plant, series: Series, { by, dates }: StagePlan): StageRecords[] {
  if (series.order.length === 0 || !(by ?? dates)) return [{ label: null, order: series.order }];
  if (!by) return betweenDates(plant, series, dates!);
  // In order of time, each day's shift would be a stage of its own.
  const groups = groupSeries(
    plant,
    series,
    by,
    plant.fields.fieldOf(by).period === "shift" ? "value" : "time",
  );
  const length = groups.offsets.length - 1;
  checkCount(length);
  return Array.from({ length }, (_, stage) => ({
    label: groups.labelOf(stage),
    order: listAt(groups, stage),
  }));
}
