import { badRequest } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import type { KeyInput, MeasureKey } from "../../model/measure-key.js";
import type { SeriesOptions } from "../../model/statistics.js";
import { DAY, MINUTE } from "../../model/time-zone.js";
import { elementName } from "../execution/element-keys.js";
import { valuesBeside } from "../execution/field-columns.js";
import { groupRecords } from "../execution/join.js";
import { groupByOwner, identity, sequence, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { checkNumber } from "./options.js";
import { isNumericKey, optionKey, type Series } from "./series.js";

/** Lists of records, none empty, each in entry order. */
export interface RecordGroups extends Lists {
  labelOf(group: number): string | null;
  /** Tells a group from all others, under any filter. Absent where groups are only consecutive records. */
  nameOf?(group: number): string;
}

type Ordered = Pick<Series, "records" | "order">;

/** A field that describes each value, as an execution's attribute does: from its own entry where it can. */
export function attributeKey(plant: Plant, input: KeyInput, name: string): MeasureKey {
  const key = optionKey(plant, input, name);
  if (!key.aggregation_operator && !key.time_operator) return key;
  throw badRequest(`${name} takes a plain field, without an aggregation or a time operator.`, name);
}

/** The sample size that goes with each of a field's records. */
export function sampleSizes(plant: Plant, field: Field, key: MeasureKey): Float64Array {
  if (isNumericKey(plant, key) && key.component_id === field.component.id) {
    return valuesBeside(plant, field, plant.fields.fieldOf(key), []);
  }
  throw badRequest(`sampleSize must name a measure of numbers on "${field.component.id}".`, "sampleSize");
}

/** Tells apart the days on which a shift was worked. One that crosses midnight belongs to the day it began. */
function shiftDays(plant: Plant, field: Field, by: Field): (record: number) => number {
  const times = valuesBeside(plant, field, by.base!, []);
  const { calendar, settings } = plant;
  return (record) => {
    const shift = settings.shifts[calendar.periodOf("shift", times[record])];
    return shift ? Math.floor((calendar.zone.toWall(times[record]) - shift.start * MINUTE) / DAY) : 0;
  };
}

/**
 * Groups records by the values of another key, in the order of those values or of each group's first record.
 * A record counts once under each of its values, and blanks are a group of their own.
 */
export function groupSeries(
  plant: Plant,
  { records, order }: Ordered,
  key: MeasureKey,
  sort: "value" | "time",
): RecordGroups {
  const [{ field }, by] = [records, plant.fields.fieldOf(key)];
  const { rows, ids, elements } = groupRecords(plant, field, order, {
    attributes: [by],
    filters: [],
    shifts: [],
  });
  const [{ keys, codes }] = elements;
  const isShift = sort === "time" && by.period === "shift" && by.component === field.component;
  const dayOf = isShift ? shiftDays(plant, field, by) : () => 0;
  // Each group's identity is its value's code, plus a multiple of their number for the day of a shift.
  const places = new Map<number, number>();
  if (sort === "value") for (const code of codes.slice().sort()) places.set(code, places.size);
  const owners = ids.map((id, pair) => {
    const identity = dayOf(rows[pair]) * keys.length + codes[id];
    if (!places.has(identity)) places.set(identity, places.size);
    return places.get(identity)!;
  });
  const { offsets, items } = groupByOwner(owners, places.size);
  const labelOf = (group: number): string | null =>
    elementName(plant, by, keys[codes[ids[items[offsets[group]]]]]);
  return {
    offsets,
    items: items.map((pair) => rows[pair]),
    labelOf,
    nameOf: (group) => `${labelOf(group) ?? ""}${isShift ? ` ${dayOf(rows[items[offsets[group]]])}` : ""}`,
  };
}

/** Checks how subgroups are to be formed, and gives the key that forms them, if one does. */
export function subgroupKey(
  plant: Plant,
  { subgroupBy, subgroupSize }: SeriesOptions,
): MeasureKey | undefined {
  checkNumber(subgroupSize, "subgroupSize", "count");
  if (!subgroupBy) return undefined;
  if (subgroupSize != null) throw badRequest("Give subgroupSize or subgroupBy, not both.", "subgroupBy");
  return attributeKey(plant, subgroupBy, "subgroupBy");
}

/** By a key, or else so many consecutive records at a time. The last subgroup may be short. */
export function subgroupRecords(
  plant: Plant,
  series: Ordered,
  by: MeasureKey | undefined,
  size?: number,
): RecordGroups {
  if (by) return groupSeries(plant, series, by, "time");
  const { length } = series.order;
  const step = size ?? 1;
  const count = Math.ceil(length / step);
  const offsets =
    step === 1 ? identity(count + 1) : sequence(count + 1).map((group) => Math.min(group * step, length));
  return { offsets, items: series.order, labelOf: () => null };
}
