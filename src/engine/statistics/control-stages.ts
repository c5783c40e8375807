// Splits a series into stages, each of which gets control limits of its own.
import { badRequest } from "../../model/errors.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { ControlOptions } from "../../model/statistics.js";
import { timeSpan } from "../../model/value-test.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import { timeReader } from "../records.js";
import { attributeKey, groupSeries } from "./grouping.js";
import type { Series } from "./series.js";

/** More could not be told apart on a chart. */
const MOST_STAGES = 200;

/** `#40` is the 40th value, for a series whose times do not tell its values apart. */
const POSITION = /^#(\d+)$/;

/** By a field, or from dates or positions on. With neither there is one stage. */
export interface StagePlan {
  by?: MeasureKey;
  /** `start` is an instant, or with `isPosition` an index. */
  starts?: { label: string; start: number; isPosition: boolean }[];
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
  const isOneStart =
    typeof stages === "string" && /^(\d{4}-\d\d-\d\d|#\d)/.test(stages) && !plant.fields.find(stages);
  if (isOneStart) return planStages(plant, [stages]);
  if (!Array.isArray(stages)) return { by: attributeKey(plant, stages, "stages") };
  checkCount(stages.length);
  const starts = stages.map((label) => {
    const position = POSITION.exec(label)?.[1];
    const start = position ? Number(position) - 1 : spanOfDate(plant, label, "stages").first;
    return { label, start, isPosition: Boolean(position) };
  });
  return starts.length ? { starts } : {};
}

function betweenStarts(
  plant: Plant,
  { records, order }: Series,
  starts: StagePlan["starts"] & {},
): StageRecords[] {
  const timeOf = timeReader(plant, records);
  if (starts.some(({ isPosition }) => !isPosition) && Number.isNaN(timeOf(order.at(-1)!)))
    throw badRequest(`stages has dates, but "${records.field.reference}" has no times.`, "stages");
  /** The times ascend, so it is found by halving. */
  const firstFrom = (instant: number): number => {
    let [low, high] = [0, order.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (timeOf(order[middle]) >= instant) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const edges = [...starts]
    .sort((a, b) => a.start - b.start)
    .map(({ label, start, isPosition }) => ({
      label,
      index: isPosition ? Math.max(0, start) : firstFrom(start),
    }))
    .sort((a, b) => a.index - b.index);
  return [{ label: null, index: 0 }, ...edges]
    .map(({ label, index }, stage) => ({ label, order: order.subarray(index, edges[stage]?.index) }))
    .filter(({ order }) => order.length > 0);
}

/** At least one, in the order of their first records. Values that take turns, such as stations, are gathered. */
export function splitStages(plant: Plant, series: Series, { by, starts }: StagePlan): StageRecords[] {
  if (series.order.length === 0 || !(by ?? starts)) return [{ label: null, order: series.order }];
  if (!by) return betweenStarts(plant, series, starts!);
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
