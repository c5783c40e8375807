import { dictionaryEntry, dictionarySize } from "../../model/columns.js";
import type { Field } from "../../model/field.js";
import { fold } from "../../model/fold.js";
import type { Runs } from "../../model/scope.js";
import { entriesOf } from "../entries.js";
import { unitCount } from "../links.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import { elementsBeside, valuesBeside } from "./field-columns.js";
import type { ElementKey, RecordFilter, TimeShift } from "./seam.js";
import { sourceRows } from "./source-rows.js";

function keyTest(filter: Exclude<RecordFilter, { type: "range" }>): (key: ElementKey) => boolean {
  if (filter.type === "in") {
    const keys = new Set(filter.keys);
    return (key) => keys.has(key) !== filter.negated;
  }
  const comparable = filter.caseSensitive ? String : fold;
  const method = filter.operator === "contains" ? "includes" : filter.operator;
  const literal = comparable(filter.literal);
  return (key) => (key !== null && comparable(String(key))[method](literal)) !== filter.negated;
}

// Each loop is a function of its own, so that the compiler sees one kind of array in it.

function keepRange(
  rows: Int32Array,
  values: Float64Array,
  from: number,
  to: number,
  blanks: boolean,
): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    if ((value >= from && value < to) || (blanks && Number.isNaN(value))) kept[count++] = rows[index];
  }
  return kept.subarray(0, count);
}

export function keepMasked(rows: Int32Array, mask: Uint8Array): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    kept[count] = rows[index];
    count += mask[rows[index]];
  }
  return kept.subarray(0, count);
}

function keepCodes(rows: Int32Array, codes: Int32Array, passes: Uint8Array): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    // Writing first and counting after leaves no branch to mispredict.
    kept[count] = rows[index];
    count += passes[codes[rows[index]]];
  }
  return kept.subarray(0, count);
}

/** Putting this many texts in order takes far longer than testing each. */
const MANY_TEXTS = 2000;

/** Those of the `rows` of `base` that pass a filter on a field of the same component. */
function keepRows(
  plant: Plant,
  base: Field,
  rows: Int32Array,
  filter: RecordFilter,
  shifts: TimeShift[],
): Int32Array {
  const { field } = filter;
  if (filter.type === "range") {
    return keepRange(rows, valuesBeside(plant, base, field, shifts), filter.from, filter.to, filter.blanks);
  }
  const test = keyTest(filter);
  const dictionary = field.period ? undefined : recordsOf(plant, field).dictionary;
  if (dictionary && dictionarySize(dictionary) > MANY_TEXTS) {
    const values = valuesBeside(plant, base, field, shifts);
    const passes = new Uint8Array(dictionarySize(dictionary)).map((_, code) =>
      Number(test(dictionaryEntry(dictionary, code))),
    );
    return rows.filter((row) => (Number.isNaN(values[row]) ? test(null) : passes[values[row]]));
  }
  const { keys, codes } = elementsBeside(plant, base, field, shifts);
  return keepCodes(rows, codes, Uint8Array.from(keys.map((key) => Number(test(key)))));
}

/** 1 for each unit whose first entry, or any one entry, passes all the filters. These are on one process. */
function unitsWithPassingRun(
  plant: Plant,
  units: Field,
  filters: RecordFilter[],
  runs: "first" | "any",
): Uint8Array {
  const processId = filters[0].field.process!.id;
  const field = plant.fields.property(processId, "result");
  const { unit, byUnit } = entriesOf(plant, processId);
  const noUnit = unitCount(plant, units.component.id);
  const mask = new Uint8Array(noUnit + 1);
  // A unit that never ran the process has blanks there, as "no such unit" has.
  if (keepPassing(plant, units, Int32Array.of(noUnit), { filters, shifts: [] }).length) {
    for (let row = 0; row <= noUnit; row++)
      mask[row] = Number(row === noUnit || byUnit.offsets[row] === byUnit.offsets[row + 1]);
  }
  const entries = sourceRows(plant, { field, attempt: runs === "first" ? runs : undefined });
  for (const entry of keepPassing(plant, field, entries, { filters, shifts: [] })) mask[unit[entry]] = 1;
  return mask;
}

/** Those of the `rows` of `base` that pass all the filters, which are on fields of the same component. */
export function keepPassing(
  plant: Plant,
  base: Field,
  rows: Int32Array,
  { filters, shifts, runs = "latest" }: { filters: RecordFilter[]; shifts: TimeShift[]; runs?: Runs },
): Int32Array {
  if (runs === "latest")
    return filters.reduce((kept, filter) => keepRows(plant, base, kept, filter, shifts), rows);
  for (const process of new Set(filters.map(({ field }) => field.process))) {
    const own = filters.filter(({ field }) => field.process === process);
    rows = process
      ? keepMasked(rows, unitsWithPassingRun(plant, base, own, runs))
      : keepPassing(plant, base, rows, { filters: own, shifts });
  }
  return rows;
}
