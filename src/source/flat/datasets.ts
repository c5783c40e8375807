import type { Dataset } from "../../model/catalog.js";
import { verdictByLimits } from "../../model/cell.js";
import { dictionarySize, isText } from "../../model/columns.js";
import type { ValueTable } from "../../model/tables.js";
import { pickCells, textOf, type RawColumn } from "./cells.js";
import type { TypedColumn } from "./column-reader.js";
import type { Entries, FlatProcess } from "./entries.js";
import { eachAlone, lastRows, pickNumbers, pickText, toFlags } from "./grouping.js";
import type { CheckedColumn } from "./options.js";

/** One measure's values, before they are shared out among processes. */
export interface Measure {
  id: string;
  declared: CheckedColumn;
  typed: TypedColumn;
  /** The table row of each of its values. */
  rows: Int32Array;
  /** It is a column that differs among the rows of an entry. */
  isPerValue?: boolean;
  /** What stands beside the values of a table with one value per row, by table row. */
  beside?: { result?: Float64Array; lsl?: Float64Array; usl?: Float64Array; unit?: RawColumn };
}

export interface FlatDataset {
  dataset: Dataset;
  values: ValueTable;
  /** The id of its measure, which is also its own unless several processes have the measure. */
  measure: string;
  isPerValue?: boolean;
}

/** A column that merely repeats down the rows of each entry gives each entry one value, so sums stay right. */
export function rowsToKeep(column: RawColumn, { groups }: Entries): Int32Array | undefined {
  const { codes, values } = column;
  if (groups.count === codes.length) return undefined;
  const filled = lastRows(groups, (row) => codes[row] >= 0);
  const repeats = codes.every(
    (code, row) => code < 0 || values[code] === values[codes[filled[groups.of[row]]]],
  );
  return repeats
    ? lastRows(groups).map((row, entry) => (filled[entry] < 0 ? row : filled[entry]))
    : undefined;
}

/** With one value per row, an entry fails if any value does: by its recorded result, or else by its limits. */
export function judgeEntries(measures: Measure[], { groups, processes }: Entries): void {
  const results = new Float64Array(groups.count).fill(NaN);
  for (const {
    beside,
    declared,
    typed: { values },
    rows,
  } of measures) {
    if (!beside) continue;
    const limit = (side: "lsl" | "usl", row: number): number => {
      const own = beside[side]?.[row] ?? NaN;
      return Number.isNaN(own) ? (declared[side] ?? NaN) : own;
    };
    rows.forEach((row, place) => {
      let verdict = beside.result?.[row] ?? NaN;
      if (Number.isNaN(verdict))
        verdict = isText(values) ? -1 : verdictByLimits(values[place], limit("lsl", row), limit("usl", row));
      if (verdict >= 0 && results[groups.of[row]] !== 0) results[groups.of[row]] = verdict;
    });
  }
  if (results.every(Number.isNaN)) return;
  for (const { entries } of processes)
    entries.is_pass = toFlags((entries.id as Float64Array).map((entry) => results[entry]));
}

/** Datasets of the same rows share one column of entry ids, and so the engine's join of it. */
const entryIds = new WeakMap<Int32Array, Float64Array>();

/** `places` are those of the measure's values that the dataset takes; without them it takes all. */
function datasetOf(
  measure: Measure,
  id: string,
  { process }: FlatProcess,
  entries: Entries,
  places?: Int32Array,
): FlatDataset {
  const { typed, declared, beside = {} } = measure;
  const rows = places?.map((place) => measure.rows[place]) ?? measure.rows;
  const value = !places
    ? typed.values
    : isText(typed.values)
      ? pickText(typed.values, places)
      : pickNumbers(typed.values, places);
  if (!entryIds.has(rows)) entryIds.set(rows, pickNumbers(entries.groups.of, rows));
  const values: ValueTable = {
    length: rows.length,
    process_entry_id: entryIds.get(rows)!,
    value,
  };
  const name = declared.name ?? measure.id;
  const dataset: Dataset = {
    id,
    name: id === measure.id ? name : `${name} (${process.name})`,
    process_id: process.id,
    type: typed.type,
  };
  const unit = typed.type === "CYCLE_TIME" ? undefined : (declared.unit ?? typed.unit);
  if (unit) dataset.unit = unit;
  if (declared.order) dataset.order = declared.order;
  if (typed.dateOnly) dataset.date_only = true;
  if (isText(value) && (typed.type === "IMAGE" || typed.type === "FILE")) values.href = value;
  if (beside.result) values.is_pass = toFlags(pickNumbers(beside.result, rows));
  for (const side of ["lsl", "usl"] as const) {
    if (declared[side] !== undefined) dataset[side] = declared[side];
    const limits = beside[side] && pickNumbers(beside[side], rows);
    if (!limits || limits.every(Number.isNaN)) continue;
    if (limits.every((limit) => limit === limits[0])) dataset[side] = limits[0];
    else values[side] = limits;
  }
  const units = beside.unit && textOf(pickCells(beside.unit, rows));
  if (units && dictionarySize(units.dictionary) > 1) values.unit = units;
  else if (units?.dictionary.text) dataset.unit = units.dictionary.text;
  return { dataset, values, measure: measure.id, isPerValue: measure.isPerValue };
}

/**
 * A measure that one process records is one dataset. One that several record is a dataset `<process>.<measure>` in
 * each, and under its own id a dataset of all their values, where they belong to one component.
 */
export function shareOut(measure: Measure, entries: Entries): FlatDataset[] {
  const { processes, processOfRow, whole } = entries;
  if (processes.length === 1) return [datasetOf(measure, measure.id, processes[0], entries)];
  const { rows, typed } = measure;
  const isFilled = (place: number): boolean =>
    (isText(typed.values) ? typed.values.codes[place] >= 0 : !Number.isNaN(typed.values[place])) ||
    measure.beside !== undefined;
  const places = new Map<FlatProcess, number[]>();
  const recording = new Set<FlatProcess>();
  rows.forEach((row, place) => {
    const process = processes[processOfRow[row]];
    if (!places.get(process)?.push(place)) places.set(process, [place]);
    if (isFilled(place)) recording.add(process);
  });
  if (recording.size === 0) recording.add(processes[0]);
  const datasets = [...recording].map((owner) => {
    const id = recording.size === 1 ? measure.id : `${owner.prefix}.${measure.id}`;
    return datasetOf(measure, id, owner, entries, Int32Array.from(places.get(owner) ?? []));
  });
  const componentIds = new Set([...recording].map(({ process }) => process.component_id));
  if (recording.size === 1 || componentIds.size > 1) return datasets;
  const [componentId] = componentIds;
  const own = eachAlone(rows.length).of.filter(
    (place) => processes[processOfRow[rows[place]]].process.component_id === componentId,
  );
  return [datasetOf(measure, measure.id, whole.get(componentId)!, entries, own), ...datasets];
}
