import { denoise, isAbove, isBelow } from "../../model/rounding.js";
import type { Box, BoxOptions, BoxPlot } from "../../model/statistics.js";
import { listAt, sequence } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { sortByKey } from "../radix-sort.js";
import type { Records } from "../records.js";
import { unitRef } from "../units/describe.js";
import { withNulls } from "./capability.js";
import { attributeKey, groupSeries, type RecordGroups } from "./grouping.js";
import { momentsOf, quantile } from "./moments.js";
import { checkNumber, type Scoped } from "./options.js";
import { gather, keepWhere, optionKey, requireKeys, seriesOf, specificationOf } from "./series.js";

const OUTLIERS_PER_SIDE = 25;

export function boxOf(plant: Plant, records: Records, members: Int32Array, label: string | null): Box {
  const { values, verdicts, unit, field } = records;
  const sorted = gather(values, members).sort();
  const [q1, median, q3] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  const reach = 1.5 * (q3 - q1);
  // The fences add up four terms, each with noise of its own.
  const size = Math.max(Math.abs(q1), Math.abs(q3));
  let first = 0;
  let last = sorted.length - 1;
  while (isBelow(sorted[first], denoise(q1 - reach, 4 * size))) first++;
  while (isAbove(sorted[last], denoise(q3 + reach, 4 * size))) last--;
  const [low, high] = [sorted[first], sorted[last]];
  const beyond = keepWhere(members, (record) => values[record] < low || values[record] > high);
  const ranked = sortByKey(sequence(beyond.length), gather(values, beyond));
  const farthest = [
    ...ranked.subarray(0, Math.min(first, OUTLIERS_PER_SIDE)),
    ...ranked.subarray(Math.max(first, ranked.length - OUTLIERS_PER_SIDE)),
  ].map((place) => beyond[place]);
  return {
    label,
    n: sorted.length,
    failed: keepWhere(members, (record) => verdicts?.[record] === 0).length,
    mean: momentsOf(sorted).mean,
    q1,
    median,
    q3,
    low,
    high,
    outliers: farthest.map((record) => ({
      value: values[record],
      unit: unitRef(plant, field.component.id, unit[record]),
    })),
    outlierCount: beyond.length,
  };
}

export function boxPlot({ plant }: QueryContext, options: Scoped<BoxOptions>): BoxPlot {
  const key = optionKey(plant, options.field, "field");
  const by = options.by ? attributeKey(plant, options.by, "by") : undefined;
  const maxBoxes = checkNumber(options.maxBoxes, "maxBoxes", "count") ?? 50;
  requireKeys(plant, options.scope, [key, by]);
  const series = seriesOf(plant, options.scope, key);
  const { order } = series;
  const groups: RecordGroups = by
    ? groupSeries(plant, series, by, "value")
    : { items: order, offsets: Int32Array.from(order.length ? [0, order.length] : [0]), labelOf: () => null };
  const { offsets } = groups;
  const total = offsets.length - 1;
  const fullestFirst = new Float64Array(total).map((_, group) => offsets[group] - offsets[group + 1]);
  const shown = sortByKey(sequence(total), fullestFirst).slice(0, maxBoxes).sort();
  const { lsl, usl, changed = false } = specificationOf(plant, series, {});
  return {
    boxes: Array.from(shown, (group) =>
      boxOf(plant, series.records, listAt(groups, group), groups.labelOf(group)),
    ),
    total,
    ...withNulls({ lsl, usl }),
    limitsChanged: changed,
    failedWithoutValue: series.withoutValue,
  };
}
