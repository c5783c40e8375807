import { badRequest } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import { keyResources, resolveKey, resultKind } from "../../model/keys.js";
import { keyId, type KeyInput, type MeasureKey } from "../../model/measure-key.js";
import { isReading } from "../../model/overload.js";
import { denoise } from "../../model/rounding.js";
import { recordScope, type Scope } from "../../model/scope.js";
import type { SeriesOptions } from "../../model/statistics.js";
import { entriesOf } from "../entries.js";
import { areOwnLists, keptPositions } from "../lists.js";
import type { Plant } from "../plant.js";
import { sortByKey } from "../radix-sort.js";
import { limitReader, recordsOf, timeReader, type Records } from "../records.js";
import { recordMask } from "../scope.js";
import { KeyReader } from "../units/key-reader.js";
import { checkOneUnit } from "../value-units.js";
import { lacksValue } from "../without-value.js";
import type { Specification } from "./capability.js";
import { checkNumber } from "./options.js";

/** The records of a key that a scope keeps. */
export interface Series {
  key: MeasureKey;
  records: Records;
  /** Records in entry order. */
  order: Int32Array;
}

export function optionKey(plant: Plant, input: KeyInput | undefined, name: string): MeasureKey {
  if (input == null || input === "") throw badRequest(`${name} is missing. Name a measure.`, name);
  return resolveKey(plant.fields, input);
}

export function gather(values: ArrayLike<number>, positions: Int32Array): Float64Array {
  const gathered = new Float64Array(positions.length);
  for (let index = 0; index < positions.length; index++) gathered[index] = values[positions[index]];
  return gathered;
}

export function keepWhere(items: Int32Array, keeps: (item: number) => unknown): Int32Array {
  const kept = new Int32Array(items.length);
  let count = 0;
  for (let index = 0; index < items.length; index++) if (keeps(items[index])) kept[count++] = items[index];
  return kept.subarray(0, count);
}

function sortedBy(items: Int32Array, length: number, keyOf: (item: number) => number): Int32Array {
  const keys = new Float64Array(length);
  let isSorted = true;
  for (let index = 0, previous = -Infinity; index < items.length; index++) {
    const key = keyOf(items[index]);
    keys[items[index]] = Number.isNaN(key) ? -Infinity : key;
    isSorted &&= keys[items[index]] >= previous;
    previous = keys[items[index]];
  }
  return isSorted ? items : sortByKey(items, keys);
}

/** A field's records by time, missing times first, ties by the arrival of their entries. */
export function entryOrder(plant: Plant, field: Field): Int32Array {
  return plant.derive(["entry order", field.id], () => {
    const records = recordsOf(plant, field);
    const { entry, unit, length } = records;
    // Datasets that have one value for each entry share their process's order.
    if (entry && unit === entriesOf(plant, field.process!.id).unit)
      return entryOrder(plant, plant.fields.property(field.process!.id, "timestamp"));
    const known = keepWhere(keptPositions(null, length), (record) => unit[record] >= 0);
    const arrived = entry ? sortedBy(known, length, (record) => entry[record]) : known;
    return sortedBy(arrived, length, timeReader(plant, records));
  });
}

/** With an aggregation, each unit keeps one record, which holds the result. A time operator drops or recasts values. */
export function keyRecords(plant: Plant, key: MeasureKey): Records {
  const field = plant.fields.fieldOf(key);
  if (!key.aggregation_operator && !key.time_operator) return recordsOf(plant, field);
  return plant.recent(["key records", keyId(key), key.aggregation_operator], () => {
    const reader = new KeyReader(plant, field.component.id, key);
    const { records, members, dictionary } = reader;
    // A unit's only record is its first, latest, least and greatest.
    if (reader.picksRecord && records.verdicts && areOwnLists(records.byUnit)) return records;
    const values = new Float64Array(records.length).fill(NaN);
    const verdicts = new Int8Array(records.length).fill(-1);
    const keep = (record: number, value: number, verdict = records.verdicts?.[record] ?? -1): void => {
      values[record] = value;
      verdicts[record] = verdict;
    };
    for (let unit = 0; unit < members.offsets.length - 1; unit++) {
      // A unit is the first of its own members.
      reader.read(unit, members.offsets[unit], key.aggregation_operator ? undefined : keep);
      if (key.aggregation_operator && reader.record >= 0) keep(reader.record, reader.value, reader.verdict);
    }
    return { ...records, values, verdicts, dictionary };
  });
}

/** Asks for all the tables of several keys at once. */
export function requireKeys(plant: Plant, scope: Scope, keys: (MeasureKey | undefined)[]): void {
  plant.require(keys.flatMap((key) => (key ? keyResources(plant.fields, scope.componentId, key) : [])));
}

export interface ScopedSeries extends Series {
  /** Parallel to `order`. */
  values: Float64Array;
  /** How many records in scope are not in `order` because `lacksValue` holds for them. */
  withoutValue: number;
  /** No unit can have two records in `order`. */
  isOnePerUnit: boolean;
}

/** Those of `rows` that `mask` keeps and that have a reading. Their values are written in `values`. */
export function readingsAmong(
  records: Records,
  rows: Int32Array,
  mask: Uint8Array | null = null,
  values: Float64Array = new Float64Array(rows.length),
): Pick<ScopedSeries, "order" | "values" | "withoutValue"> {
  const order = new Int32Array(rows.length);
  const recorded = records.values;
  let count = 0;
  let withoutValue = 0;
  for (let index = 0; index < rows.length; index++) {
    const record = rows[index];
    const isKept = mask ? mask[record] : 1;
    const value = recorded[record];
    // Writing first and counting after leaves no branch on the mask to mispredict.
    order[count] = record;
    values[count] = value;
    if (isReading(value)) count += isKept;
    else if (lacksValue(records, record)) withoutValue += isKept;
  }
  return { order: order.subarray(0, count), values: values.subarray(0, count), withoutValue };
}

/** Holds the records that have a reading, or with `byVerdict` those that passed or failed. Shared: read only. */
export function seriesOf(plant: Plant, scope: Scope, key: MeasureKey, byVerdict = false): ScopedSeries {
  const field = plant.fields.fieldOf(key);
  if (!byVerdict && !isNumericKey(plant, key)) {
    throw badRequest(`"${field.reference}" is a ${field.type} measure, and this needs numbers.`, "field");
  }
  const kept = recordScope(scope);
  // A measure's histogram and control chart read the same series.
  return plant.recent(["series", kept, keyId(key), key.aggregation_operator, byVerdict], () => {
    const records = keyRecords(plant, key);
    const rows = entryOrder(plant, field);
    const mask = recordMask(plant, kept, field);
    const isOnePerUnit = Boolean(key.aggregation_operator) || areOwnLists(records.byUnit);
    if (byVerdict) {
      const { values, verdicts } = records;
      const order = keepWhere(rows, (record) => (!mask || mask[record]) && verdicts && verdicts[record] >= 0);
      return { key, records, order, values: gather(values, order), withoutValue: 0, isOnePerUnit };
    }
    const readings = readingsAmong(records, rows, mask);
    if (key.aggregation_operator !== "COUNT") checkOneUnit(plant, records, readings.order);
    return { key, records, ...readings, isOnePerUnit };
  });
}

/** The values of some of a series' records. */
export function valuesOf({ records, order, values }: ScopedSeries, items: Int32Array): Float64Array {
  return items === order ? values : gather(records.values, items);
}

export function isNumericKey(plant: Plant, key: MeasureKey): boolean {
  const kind = resultKind(plant.fields.fieldOf(key), key);
  return kind === "number" || kind === "duration";
}

/** The limits that the options give, else those that all the values share. */
export function specificationOf(
  plant: Plant,
  { key, records, order }: Series,
  options: Pick<SeriesOptions, "lsl" | "usl">,
): Specification {
  let changed = false;
  const hasLimits = key.aggregation_operator !== "COUNT" && key.aggregation_operator !== "SUM";
  const { dataset } = records.field;
  const table = dataset && hasLimits ? plant.table("values", dataset.id) : undefined;
  const [lsl, usl] = (["lsl", "usl"] as const).map((side) => {
    if (options[side] !== undefined || !hasLimits) return checkNumber(options[side], side) ?? NaN;
    if (!table?.[side] || order.length === 0) return dataset?.[side] ?? NaN;
    const limitOf = limitReader(plant, records.field, side);
    const first = limitOf(order[0]);
    for (let index = 1; index < order.length; index++) {
      const limit = limitOf(order[index]);
      if (Object.is(limit, first) || denoise(limit) === denoise(first)) continue;
      changed = true;
      return NaN;
    }
    return first;
  });
  return { lsl, usl, changed };
}
