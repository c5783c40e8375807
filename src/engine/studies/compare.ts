import { badRequest } from "../../model/errors.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { CompareOptions, ComparedGroup, Comparison } from "../../model/studies.js";
import { timeSpan } from "../../model/value-test.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { timeReader } from "../records.js";
import { isSeriallyDependent } from "../statistics/assumptions.js";
import { boxOf } from "../statistics/box.js";
import { indicesOf, withNulls } from "../statistics/capability.js";
import { attributeKey, groupSeries } from "../statistics/grouping.js";
import { momentsOf, type Moments } from "../statistics/moments.js";
import type { Scoped } from "../statistics/options.js";
import {
  gather,
  keepWhere,
  requireKeys,
  seriesOf,
  specificationOf,
  type Series,
} from "../statistics/series.js";
import { isVariation } from "../statistics/sigma.js";
import { marginOf, oneWayF, sumOf, welchF } from "./group-tests.js";
import { oneValueKey, tailOf } from "./options.js";

const MAX_GROUPS = 1000;
/** The spread of two values is so often near 0 that their mean would outweigh all the others. */
const FEWEST_VALUES = 3;
/** Welch's F of more than three groups rejects too often when some have fewer values than this. */
const SMALL_GROUP = 10;

interface Split {
  groups: { label: string; members: Int32Array }[];
  inSeveralGroups: number;
}

function splitByDate(plant: Plant, { records, order }: Series, date: string): Split {
  const [start] = timeSpan(plant, date);
  if (Number.isNaN(start))
    throw badRequest(`by: "${date}" is not a date. Write it as 2025-01-31 or 2025-01-31T14:00.`, "by");
  const timeOf = timeReader(plant, records);
  const groups = [
    { label: "before", members: keepWhere(order, (record) => timeOf(record) < start) },
    { label: "after", members: keepWhere(order, (record) => timeOf(record) >= start) },
  ];
  return { groups, inSeveralGroups: 0 };
}

/** A unit in several groups, such as a motor with bearings of two lots, is evidence for none of them. */
function splitByField(plant: Plant, series: Series, by: MeasureKey): Split {
  const lists = groupSeries(plant, series, by, "value");
  const count = lists.offsets.length - 1;
  if (count > MAX_GROUPS)
    throw badRequest(`by gives ${count} groups, and at most ${MAX_GROUPS} can be compared.`, "by");
  const memberships = new Uint16Array(series.records.length);
  for (const record of lists.items) memberships[record]++;
  const groups = Array.from({ length: count }, (_, group) => group).flatMap((group) => {
    const label = lists.labelOf(group);
    const members = keepWhere(listAt(lists, group), (record) => memberships[record] === 1);
    return label === null ? [] : { label, members };
  });
  return { groups, inSeveralGroups: keepWhere(series.order, (record) => memberships[record] > 1).length };
}

function differenceOf(tested: (Moments & { label: string })[], tail: number): Comparison["difference"] {
  const count = tested.length;
  if (count < 2) return null;
  const ranked = count === 2 ? tested : [...tested].sort((a, b) => a.mean - b.mean);
  const [from, to] = [ranked[0], ranked[count - 1]];
  const value = to.mean - from.mean;
  // Bonferroni's share of the error for each pair keeps the interval valid for the pair that looks the widest.
  const margin = marginOf([from, to], tail / ((count * (count - 1)) / 2));
  return { from: from.label, to: to.label, value, interval: [value - margin, value + margin] };
}

export async function compare(context: QueryContext, options: Scoped<CompareOptions>): Promise<Comparison> {
  const { plant } = context;
  const key = oneValueKey(plant, options.field, "field", options.attempts);
  const tail = tailOf(options.confidence);
  const given = options.by instanceof Date ? options.by.toISOString() : options.by;
  if (!given) throw badRequest("by is missing. Name a field, or a date for before and after.", "by");
  const isDate = typeof given === "string" && /^\d{4}-\d\d-/.test(given) && !plant.fields.find(given);
  const by = isDate ? undefined : attributeKey(plant, given, "by");
  requireKeys(plant, options.scope, [key, by]);
  const series = seriesOf(plant, options.scope, key);
  const split = by ? splitByField(plant, series, by) : splitByDate(plant, series, given as string);
  const filled = split.groups.filter(({ members }) => members.length > 0);
  const specifications = filled.map(({ members }) =>
    specificationOf(plant, { ...series, order: members }, {}),
  );
  const { lsl, usl, changed = false } = specificationOf(plant, series, {});
  const grouped = sumOf(filled, ({ members }) => members.length);

  const groups: ComparedGroup[] = [];
  const tested: (Moments & { label: string })[] = [];
  const distances: Moments[] = [];
  const residuals = new Float64Array(grouped);
  for (const [index, { label, members }] of filled.entries()) {
    await context.pause(index / filled.length);
    const values = gather(series.records.values, members);
    const moments = momentsOf(values);
    const { n, mean, stdev } = moments;
    const box = boxOf(plant, series.records, members, label);
    const reason = n < FEWEST_VALUES ? "TOO_FEW_VALUES" : isVariation(stdev, mean) ? null : "NO_VARIATION";
    const margin = reason ? NaN : marginOf([moments], tail);
    groups.push({
      ...box,
      ...withNulls({ stdev, ppk: indicesOf(n, mean, stdev, specifications[index]).least }),
      interval: reason ? null : [mean - margin, mean + margin],
      reason,
    });
    if (n >= FEWEST_VALUES) distances.push(momentsOf(values.map((value) => Math.abs(value - box.median))));
    if (reason) continue;
    residuals.set(
      values.map((value) => (value - mean) / stdev),
      sumOf(tested, ({ n }) => n),
    );
    tested.push({ ...moments, label });
  }

  const ofTested = residuals.subarray(
    0,
    sumOf(tested, ({ n }) => n),
  );
  const doubts: Comparison["doubts"] = [];
  if (tested.length > 3 && tested.some(({ n }) => n < SMALL_GROUP)) doubts.push("SMALL_GROUPS");
  if (tested.length > 1 && isSeriallyDependent(ofTested, momentsOf(ofTested))) doubts.push("NOT_INDEPENDENT");
  const { inSeveralGroups } = split;
  return {
    groups,
    difference: differenceOf(tested, tail),
    means: welchF(tested),
    spreads: oneWayF(distances),
    doubts,
    leftOut: {
      withoutGroup: series.order.length - grouped - inSeveralGroups,
      inSeveralGroups,
      failedWithoutValue: series.withoutValue,
    },
    ...withNulls({ lsl, usl }),
    limitsChanged: changed,
  };
}
