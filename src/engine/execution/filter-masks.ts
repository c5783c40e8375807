// Filters on one component's fields, as masks over its records. Masks are remembered, so views share them.
import { dictionaryEntry, dictionarySize } from "../../model/columns.js";
import type { Field } from "../../model/field.js";
import { fold } from "../../model/fold.js";
import type { Runs } from "../../model/scope.js";
import { entriesOf } from "../entries.js";
import { unitCount } from "../links.js";
import { intersectMasks, keepMasked, maskThrough } from "../masks.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import { elementsBeside, shiftsOf, tableOf, valuesBeside } from "./field-columns.js";
import { nameOf, type ElementKey, type RecordFilter, type TimeShift } from "./seam.js";
import { sourceRows } from "./source-rows.js";

export interface Filtering {
  filters: RecordFilter[];
  shifts: TimeShift[];
  /** Which entries the filters test, where the records are units. */
  runs?: Runs;
}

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

function rangeMask(values: Float64Array, from: number, to: number, blanks: boolean): Uint8Array {
  const mask = new Uint8Array(values.length);
  for (let row = 0; row < mask.length; row++) {
    const value = values[row];
    mask[row] = Number.isNaN(value) ? Number(blanks) : Number(value >= from) & Number(value < to);
  }
  return mask;
}

function codeMask(codes: Int32Array, passes: Uint8Array): Uint8Array {
  const mask = new Uint8Array(codes.length);
  for (let row = 0; row < mask.length; row++) mask[row] = passes[codes[row]];
  return mask;
}

/** Putting this many texts in order takes far longer than testing each. */
const MANY_TEXTS = 2000;

function testRecords(plant: Plant, base: Field, filter: RecordFilter, shifts: TimeShift[]): Uint8Array {
  const { field } = filter;
  if (filter.type === "range")
    return rangeMask(valuesBeside(plant, base, field, shifts), filter.from, filter.to, filter.blanks);
  const test = keyTest(filter);
  const dictionary = field.period ? undefined : recordsOf(plant, field).dictionary;
  if (dictionary && dictionarySize(dictionary) > MANY_TEXTS) {
    const values = valuesBeside(plant, base, field, shifts);
    const passes = new Uint8Array(dictionarySize(dictionary)).map((_, code) =>
      Number(test(dictionaryEntry(dictionary, code))),
    );
    const blank = Number(test(null));
    return new Uint8Array(values.length).map((_, row) => passes[values[row]] ?? blank);
  }
  const { keys, codes } = elementsBeside(plant, base, field, shifts);
  return codeMask(codes, Uint8Array.from(keys.map((key) => Number(test(key)))));
}

function filterMask(plant: Plant, base: Field, filter: RecordFilter, shifts: TimeShift[]): Uint8Array {
  if (base.dataset && tableOf(base) !== tableOf(filter.field)) {
    // The entries are tested once, for all of a process's datasets.
    const entries = plant.fields.property(base.process!.id, "result");
    return maskThrough(filterMask(plant, entries, filter, shifts), recordsOf(plant, base).entry!);
  }
  const name = ["filter mask", tableOf(base), nameOf([filter, shiftsOf(filter.field, shifts)])];
  return plant.recent(name, () => testRecords(plant, base, filter, shifts));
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
  if (ownMask(plant, units, { filters, shifts: [] })![noUnit]) {
    for (let row = 0; row <= noUnit; row++)
      mask[row] = Number(row === noUnit || byUnit.offsets[row] === byUnit.offsets[row + 1]);
  }
  const entries = sourceRows(plant, { field, attempt: runs === "first" ? runs : undefined });
  for (const entry of keepMasked(entries, ownMask(plant, field, { filters, shifts: [] })))
    mask[unit[entry]] = 1;
  return mask;
}

/**
 * The records of `base` that pass all the filters, which are on fields of the same component. Where the records are
 * units there is one more, for "no such unit".
 */
export function ownMask(
  plant: Plant,
  base: Field,
  { filters, shifts, runs = "latest" }: Filtering,
): Uint8Array | null {
  if (runs === "latest") return intersectMasks(filters.map((one) => filterMask(plant, base, one, shifts)));
  const masks = [...new Set(filters.map(({ field }) => field.process))].map((process) => {
    const own = filters.filter(({ field }) => field.process === process);
    return process
      ? unitsWithPassingRun(plant, base, own, runs)
      : ownMask(plant, base, { filters: own, shifts });
  });
  return intersectMasks(masks);
}
