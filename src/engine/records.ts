import { verdictByLimits, type CellValue, type ValueDetails } from "../model/cell.js";
import {
  dictionaryEntry,
  isText,
  packDictionary,
  textAt,
  type Column,
  type Dictionary,
} from "../model/columns.js";
import { fieldResources, type ComponentProperty, type Field, type ProcessProperty } from "../model/field.js";
import { entriesOf, numberOrNull, placeRecords } from "./entries.js";
import { ownUnits } from "./genealogy.js";
import { joinIds } from "./join-ids.js";
import { hop, nextComponents, unitCount } from "./links.js";
import type { Lists } from "./lists.js";
import type { Plant } from "./plant.js";

/**
 * A field's values, one record per row of the table that holds it: per unit, per process entry or per
 * recorded value. Every kind is held as numbers, so one loop serves them all. The arrays are shared: read only.
 */
export interface Records {
  field: Field;
  length: number;
  /** NaN is a blank. Text is a code into `dictionary`. */
  values: Float64Array;
  dictionary?: Dictionary;
  /** 1 pass, 0 fail, -1 neither. Absent where the field has no verdicts. */
  verdicts?: Int8Array;
  /** Each record's unit in the field's component; -1 for a record of no known unit, which counts nowhere. */
  unit: Int32Array;
  /** Each record's entry in the field's process. Absent where the records are units or entries themselves. */
  entry?: Int32Array;
  /** Each unit's records, in entry order. */
  byUnit: Lists;
}

type Values = Pick<Records, "values" | "dictionary">;

const NO_TEXT = packDictionary([]);
/** In the order of their codes. */
const LINK_STATUSES = packDictionary(["ACTIVE", "REMOVED"]);

function valuesOf(column: Column | undefined, field: Field, length: number): Values {
  if (column instanceof Float64Array) return { values: column };
  const values = new Float64Array(length).fill(NaN);
  if (!column) return { values, dictionary: field.kind === "text" ? NO_TEXT : undefined };
  const codes = isText(column) ? column.codes : column;
  for (let row = 0; row < length; row++) if (codes[row] >= 0) values[row] = codes[row];
  return { values, dictionary: isText(column) ? column.dictionary : undefined };
}

/** Whether each unit is in a parent now, only was once, or never was. */
function linkStatuses(plant: Plant, componentId: string): Values {
  const values = new Float64Array(unitCount(plant, componentId)).fill(NaN);
  for (const active of [false, true]) {
    for (const parentId of nextComponents(plant, componentId, "up")) {
      const { offsets } = hop(plant, componentId, parentId, "up", active);
      for (let unit = 0; unit < values.length; unit++) {
        if (offsets[unit + 1] > offsets[unit]) values[unit] = active ? 0 : 1;
      }
    }
  }
  return { values, dictionary: LINK_STATUSES };
}

function unitRecords(plant: Plant, field: Field): Records {
  const { id } = field.component;
  const table = plant.table("instances", id);
  const property = field.property as ComponentProperty;
  const byUnit = ownUnits(plant, id);
  const values =
    property === "link_status" ? linkStatuses(plant, id) : valuesOf(table[property], field, table.length);
  return { field, length: table.length, unit: byUnit.items, byUnit, ...values };
}

function entryRecords(plant: Plant, field: Field, processId: string): Records {
  const table = plant.table("entries", processId);
  const { unit, byUnit, attempt } = entriesOf(plant, processId);
  const property = field.property as ProcessProperty;
  const common = { field, length: table.length, unit, byUnit };
  if (property === "attempt") return { ...common, values: new Float64Array(attempt) };
  if (property !== "result") return { ...common, ...valuesOf(table[property], field, table.length) };
  return { ...common, ...valuesOf(table.is_pass, field, table.length), verdicts: table.is_pass };
}

/** A record's lower or upper limit: its own, else its dataset's, else NaN. */
export function limitReader(plant: Plant, field: Field, side: "lsl" | "usl"): (record: number) => number {
  if (!field.dataset || field.period) return () => NaN;
  const shared = field.dataset[side] ?? NaN;
  const own = plant.table("values", field.dataset.id)[side];
  return own ? (record) => (Number.isNaN(own[record]) ? shared : own[record]) : () => shared;
}

/** Gives a verdict to each value that came without one. */
function judgeByLimits(plant: Plant, field: Field, values: Float64Array, verdicts: Int8Array): void {
  const [lslOf, uslOf] = [limitReader(plant, field, "lsl"), limitReader(plant, field, "usl")];
  const { id, lsl, usl } = field.dataset!;
  const table = plant.table("values", id);
  const hasOwnLimits = Boolean(table.lsl ?? table.usl);
  if (!hasOwnLimits && Number.isNaN(lsl ?? NaN) && Number.isNaN(usl ?? NaN)) return;
  const low = lsl ?? -Infinity;
  const high = usl ?? Infinity;
  for (let record = 0; record < verdicts.length; record++) {
    if (verdicts[record] >= 0) continue;
    const value = values[record];
    // Most values lie within limits that all share, and need no closer look.
    const isWithin = !hasOwnLimits && value >= low && value <= high;
    verdicts[record] = isWithin ? 1 : verdictByLimits(value, lslOf(record), uslOf(record));
  }
}

function valueRecords(plant: Plant, field: Field, processId: string, datasetId: string): Records {
  const table = plant.table("values", datasetId);
  const entry = joinIds(table.process_entry_id, plant.table("entries", processId).id);
  const { unit, byUnit } = placeRecords(entriesOf(plant, processId), entry);

  const { values: recorded, dictionary } = valuesOf(table.value, field, table.length);
  const values = field.kind === "verdict" ? recorded.slice() : recorded;
  const verdicts = table.is_pass?.slice() ?? new Int8Array(table.length).fill(-1);
  if (field.kind === "number" || field.kind === "duration") judgeByLimits(plant, field, values, verdicts);
  for (let record = 0; field.kind === "verdict" && record < table.length; record++) {
    if (verdicts[record] >= 0) values[record] = verdicts[record];
    else if (!Number.isNaN(values[record])) verdicts[record] = values[record];
  }
  return { field, length: table.length, values, dictionary, verdicts, unit, entry, byUnit };
}

/** Codes ascend with time. */
function periodRecords(plant: Plant, field: Field, base: Field): Records {
  const records = recordsOf(plant, base);
  const period = field.period!;
  const values = records.values.map((instant) => plant.calendar.periodOf(period, instant));
  const periods = [...new Set(values)].filter((index) => !Number.isNaN(index)).sort((a, b) => a - b);
  const codes = new Map(periods.map((index, code) => [index, code]));
  for (let record = 0; record < values.length; record++) values[record] = codes.get(values[record]) ?? NaN;
  const dictionary = packDictionary(periods.map((index) => plant.calendar.nameOf(period, index)));
  return { ...records, field, values, dictionary, verdicts: undefined };
}

export function recordsOf(plant: Plant, field: Field): Records {
  return plant.derive(["records", field.id], () => {
    plant.require(fieldResources(field));
    if (field.base) return periodRecords(plant, field, field.base);
    if (!field.process) return unitRecords(plant, field);
    if (!field.dataset) return entryRecords(plant, field, field.process.id);
    return valueRecords(plant, field, field.process.id, field.dataset.id);
  });
}

/** A record's time: its entry's timestamp, or its unit's creation. NaN where there is none. */
export function timeReader(plant: Plant, { field, entry }: Records): (record: number) => number {
  const times = field.process
    ? plant.table("entries", field.process.id).timestamp
    : plant.table("instances", field.component.id).created_at;
  if (!times) return () => NaN;
  return entry ? (record) => times[entry[record]] ?? NaN : (record) => times[record];
}

export function decodeValue(value: number, dictionary: Dictionary | undefined): CellValue {
  if (Number.isNaN(value)) return null;
  return dictionary ? dictionaryEntry(dictionary, value) : value;
}

/** Reads what was recorded beside each of a field's values. */
export function detailsReader(plant: Plant, field: Field): (record: number) => ValueDetails {
  const { dataset } = field;
  if (!dataset || field.period) return () => ({});
  const table = plant.table("values", dataset.id);
  const [lslOf, uslOf] = [limitReader(plant, field, "lsl"), limitReader(plant, field, "usl")];
  return (record) => {
    const details: Record<string, unknown> = {};
    const put = (name: keyof ValueDetails, value: unknown): unknown =>
      value != null && (details[name] = value);
    put("lsl", numberOrNull(lslOf(record)));
    put("usl", numberOrNull(uslOf(record)));
    put("unit", textAt(table.unit, record) ?? dataset.unit);
    put("href", textAt(table.href, record));
    put("fileId", textAt(table.file_id, record));
    put("bucketName", textAt(table.bucket_name, record));
    return details;
  };
}
