// One field's values laid beside the records of another field of the same component.
import { isLinearPeriod } from "../../model/calendar.js";
import { dictionaryEntry } from "../../model/columns.js";
import type { Field } from "../../model/field.js";
import { denoise } from "../../model/rounding.js";
import { entriesOf } from "../entries.js";
import { unitCount } from "../links.js";
import { identity, isIdentity, sequence } from "../lists.js";
import type { Plant } from "../plant.js";
import { sortByKey } from "../radix-sort.js";
import { recordsOf } from "../records.js";
import { textRanks } from "../text-order.js";
import { pickCodes, pickValues } from "./groups.js";
import type { ElementKey, TimeShift } from "./seam.js";
import { shifter } from "./time-shifts.js";

/** `keys` are in the field's order, and the last is null. */
export interface FieldElements {
  keys: ElementKey[];
  codes: Int32Array;
}

/** Fields of one table have the same records. */
export const tableOf = ({ component, process, dataset }: Field): string =>
  JSON.stringify([component.id, process?.id, dataset?.id]);

const follow = (rows: Int32Array, next: Int32Array): Int32Array =>
  rows.map((row) => (row < 0 ? -1 : next[row]));

/**
 * For each record of `base`, the record of `field` that describes it, or -1. Where the records are units there is
 * one more, which stands for "no such unit" in a join.
 */
function describingRecords(plant: Plant, base: Field, field: Field): Int32Array {
  const own = base.process && recordsOf(plant, base);
  const units = own?.unit ?? sequence(unitCount(plant, base.component.id) + 1).fill(-1, -1);
  if (!field.process) return units;
  const { byUnit, unit } = entriesOf(plant, field.process.id);
  const { offsets, items } = byUnit;
  const entries =
    own && base.process!.id === field.process.id
      ? (own.entry ?? identity(own.length))
      : units.map((at) => (at >= 0 && offsets[at + 1] > offsets[at] ? items[offsets[at + 1] - 1] : -1));
  if (!field.dataset) return entries;
  const recordOfEntry = new Int32Array(unit.length).fill(-1);
  recordsOf(plant, field).entry!.forEach((entry, record) => (recordOfEntry[entry] = record));
  return follow(entries, recordOfEntry);
}

/** A weekday, an hour of the day or a shift stays what it was. */
export function shiftsOf(field: Field, shifts: TimeShift[]): TimeShift[] {
  if (field.period && !isLinearPeriod(field.period)) return [];
  return shifts.filter((shift) => shift.field.id === (field.base ?? field).id);
}

/** A dataset with a value for each entry, in their order, shares the entries' columns. */
function sharedBase(plant: Plant, base: Field, field: Field): Field {
  if (!base.dataset || tableOf(base) === tableOf(field)) return base;
  const { entry, length } = recordsOf(plant, base);
  const processId = base.process!.id;
  const isAligned = isIdentity(entry!) && length === entriesOf(plant, processId).unit.length;
  return isAligned ? plant.fields.property(processId, "result") : base;
}

function remember<T>(
  plant: Plant,
  name: string,
  base: Field,
  field: Field,
  shifts: TimeShift[],
  compute: () => T,
): T {
  const moves = shiftsOf(field, shifts).map(({ unit, amount }) => [unit, amount]);
  return plant[moves.length ? "recent" : "derive"]([name, tableOf(base), field.id, moves], compute);
}

/** Text is a code into the field's dictionary, and a period is its number. */
export function valuesBeside(plant: Plant, base: Field, field: Field, shifts: TimeShift[]): Float64Array {
  base = sharedBase(plant, base, field);
  const { calendar } = plant;
  const moves = shiftsOf(field, shifts);
  const { period } = field;
  if (period) {
    const times = valuesBeside(plant, base, field.base!, moves);
    const periods = new Float64Array(times.length);
    for (let row = 0; row < times.length; row++) periods[row] = calendar.periodOf(period, times[row]);
    return periods;
  }
  return remember(plant, "values beside", base, field, moves, () => {
    if (moves.length) {
      const times = valuesBeside(plant, base, field, moves.slice(0, -1));
      return times.map(shifter(moves.at(-1)!, calendar));
    }
    const { values } = recordsOf(plant, field);
    if (base.process && tableOf(base) === tableOf(field)) return values;
    const records = describingRecords(plant, base, field);
    return isIdentity(records) && records.length === values.length ? values : pickValues(values, records);
  });
}

/** Shared by every base, so that answers can be put together without comparing text. */
function textKeys(plant: Plant, field: Field): ElementKey[] {
  return plant.derive(["text keys", field.id], () => {
    const [ranks, { dictionary }] = [textRanks(plant, field), recordsOf(plant, field)];
    const keys = new Array<ElementKey>(ranks.length + 1).fill(null);
    ranks.forEach((rank, code) => (keys[rank] = dictionaryEntry(dictionary!, code)));
    return keys;
  });
}

/** Periods, attempts and flags span so few whole numbers that they can be ticked off, which beats sorting. */
function wholeNumberElements(values: Float64Array): FieldElements | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < least) least = value;
    if (value > most) most = value;
    if (!Number.isInteger(value) && !Number.isNaN(value)) return undefined;
  }
  if (!(most >= least && most - least < values.length)) return undefined;
  const blank = most - least + 1;
  const slots = new Int32Array(values.length);
  const codeOf = new Int32Array(blank + 1);
  for (let row = 0; row < values.length; row++) {
    codeOf[(slots[row] = Number.isNaN(values[row]) ? blank : values[row] - least)] = 1;
  }
  const keys: ElementKey[] = [];
  for (let slot = 0; slot < blank; slot++) if (codeOf[slot]) codeOf[slot] = keys.push(least + slot) - 1;
  codeOf[blank] = keys.push(null) - 1;
  return { keys, codes: pickCodes(codeOf, slots) };
}

function numberElements(values: Float64Array): FieldElements {
  const order = sortByKey(sequence(values.length), values);
  const keys: ElementKey[] = [];
  const codes = new Int32Array(values.length);
  let previous = NaN;
  for (let index = 0; index < order.length; index++) {
    const value = values[order[index]];
    const isBlank = Number.isNaN(value);
    if (!isBlank && value !== previous) {
      const key = denoise(value) + 0;
      if (key !== keys[keys.length - 1]) keys.push(key);
    }
    previous = value;
    codes[order[index]] = isBlank ? keys.length : keys.length - 1;
  }
  keys.push(null);
  return { keys, codes };
}

export function elementsBeside(plant: Plant, base: Field, field: Field, shifts: TimeShift[]): FieldElements {
  base = sharedBase(plant, base, field);
  return remember(plant, "elements beside", base, field, shifts, () => {
    const values = valuesBeside(plant, base, field, shifts);
    if (field.kind !== "text" || field.period) return wholeNumberElements(values) ?? numberElements(values);
    const ranks = textRanks(plant, field);
    const codes = new Int32Array(values.length);
    for (let row = 0; row < codes.length; row++) {
      codes[row] = Number.isNaN(values[row]) ? ranks.length : ranks[values[row]];
    }
    return { keys: textKeys(plant, field), codes };
  });
}
