import { valueText } from "../../model/cell.js";
import { badRequest } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import { resultKind } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { SeriesOptions } from "../../model/statistics.js";
import { DAY, MINUTE } from "../../model/time-zone.js";
import { groupByOwner, IntBuffer, sequence, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { sortByKey } from "../radix-sort.js";
import { decodeValue, recordsOf } from "../records.js";
import { textRanks } from "../text-order.js";
import { cellsOf } from "../units/cells.js";
import { checkNumber } from "./options.js";
import { isNumericKey, keyRecords, optionKey, type Series } from "./series.js";

/** Lists of records, none empty, each in entry order. */
export interface Groups extends Lists {
  labelOf(group: number): string | null;
}

type Ordered = Pick<Series, "records" | "order">;

/** The values of a key that go with a record: `values` from `offsets[i]` up to `offsets[i + 1]`, for `i = listOf(record)`. */
interface Beside {
  offsets: Int32Array;
  values: Float64Array;
  listOf(record: number): number;
}

/** From the same entry where the key is of the same process; else from the unit and its relatives. */
function valuesBeside(plant: Plant, field: Field, key: MeasureKey): Beside {
  const { entry, unit } = recordsOf(plant, field);
  if (!field.process || field.process.id !== key.process_id || key.aggregation_operator) {
    const { members, values } = cellsOf(plant, field.component.id, key);
    return { offsets: members.offsets, values, listOf: (record) => unit[record] };
  }
  const other = keyRecords(plant, key);
  const values = new Float64Array(plant.table("entries", field.process.id).length).fill(NaN);
  for (let record = 0; record < other.length; record++) {
    if (!Number.isNaN(other.values[record]))
      values[other.entry ? other.entry[record] : record] = other.values[record];
  }
  return {
    offsets: sequence(values.length + 1),
    values,
    listOf: (record) => (entry ? entry[record] : record),
  };
}

/** Reads the number that goes with each record; NaN where there is not exactly one. */
export function numbersBeside(plant: Plant, field: Field, key: MeasureKey): (record: number) => number {
  if (!isNumericKey(plant, key)) throw badRequest("sampleSize must name a measure of numbers.", "sampleSize");
  const { offsets, values, listOf } = valuesBeside(plant, field, key);
  return (record) => {
    const list = listOf(record);
    return offsets[list + 1] - offsets[list] === 1 ? values[offsets[list]] : NaN;
  };
}

/** Tells apart the days on which a shift was worked. One that crosses midnight belongs to the day it began. */
function shiftDays(plant: Plant, field: Field, by: MeasureKey): (record: number) => number {
  const times = valuesBeside(plant, field, {
    ...by,
    period: undefined,
    type: plant.fields.fieldOf(by).base!.type,
  });
  const { calendar, settings } = plant;
  return (record) => {
    const time = times.values[times.offsets[times.listOf(record)]];
    const shift = settings.shifts[calendar.periodOf("shift", time)];
    return shift ? Math.floor((calendar.zone.toWall(time) - shift.start * MINUTE) / DAY) : 0;
  };
}

/**
 * Groups records by the values of another key, in the order of those values or of each group's first record.
 * A record counts once under each of its values, and blanks are a group of their own.
 */
export function groupRecords(
  plant: Plant,
  { records, order }: Ordered,
  by: MeasureKey,
  sort: "value" | "time",
): Groups {
  const byField = plant.fields.fieldOf(by);
  const kind = resultKind(byField, by);
  const dictionary = kind === "text" ? recordsOf(plant, byField).dictionary : undefined;
  const { offsets, values, listOf } = valuesBeside(plant, records.field, by);
  const dayOf = sort === "time" && by.period === "shift" ? shiftDays(plant, records.field, by) : undefined;
  const numbers = new Map<number, number>();
  const groupValues: number[] = [];
  const lastRecord: number[] = [];
  const [owners, members] = [new IntBuffer(), new IntBuffer()];
  const add = (record: number, value: number): void => {
    const identity = dayOf ? dayOf(record) * plant.settings.shifts.length + value : value;
    let group = numbers.get(identity);
    if (group === undefined) numbers.set(identity, (group = groupValues.push(value) - 1));
    if (lastRecord[group] === record) return;
    lastRecord[group] = record;
    owners.push(group);
    members.push(record);
  };
  for (let index = 0; index < order.length; index++) {
    const [record, before] = [order[index], members.length];
    const list = listOf(record);
    for (let slot = offsets[list]; slot < offsets[list + 1]; slot++) {
      if (!Number.isNaN(values[slot])) add(record, values[slot]);
    }
    if (members.length === before) add(record, NaN);
  }

  let groups = sequence(groupValues.length);
  if (sort === "value") {
    const ranks = dictionary && textRanks(plant, byField);
    groups = sortByKey(
      groups,
      Float64Array.from(groupValues, (value) => (ranks ? (ranks[value] ?? NaN) : value)),
    );
  }
  const places = new Int32Array(groups.length);
  groups.forEach((group, place) => (places[group] = place));
  const lists = groupByOwner(
    owners.finish().map((group) => places[group]),
    groups.length,
  );
  const recordAt = members.finish();
  return {
    offsets: lists.offsets,
    items: lists.items.map((position) => recordAt[position]),
    labelOf(place) {
      const value = decodeValue(groupValues[groups[place]], dictionary);
      return value === null ? null : valueText(value, kind);
    },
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
  return optionKey(plant, subgroupBy, "subgroupBy");
}

/** By a key, or else so many consecutive records at a time. The last subgroup may be short. */
export function subgroupRecords(
  plant: Plant,
  series: Ordered,
  by: MeasureKey | undefined,
  size?: number,
): Groups {
  if (by) return groupRecords(plant, series, by, "time");
  const { length } = series.order;
  const step = size ?? 1;
  const offsets = sequence(Math.ceil(length / step) + 1).map((group) => Math.min(group * step, length));
  return { offsets, items: series.order, labelOf: () => null };
}
