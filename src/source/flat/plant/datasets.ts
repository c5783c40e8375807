import type { Dataset } from "../../../model/catalog.js";
import { verdictByLimits } from "../../../model/cell.js";
import { dictionarySize, isText, type TextColumn } from "../../../model/columns.js";
import type { ValueTable } from "../../../model/tables.js";
import { isNumberCells, pickCells, textOf, writtenCells } from "../columns/cells.js";
import type { RawColumn } from "../columns/table-builder.js";
import type { TypedColumn } from "../types/column-reader.js";
import type { FlatEntries, FlatProcess } from "./entries.js";
import { eachAlone, lastRows, pickCodes, pickNumbers, pickText, toFlags } from "./grouping.js";
import type { CheckedColumn } from "../options.js";
import { limitAt, type Limit } from "./specifications.js";

/** One measure's values, before they are shared out among processes. */
export interface MeasureValues {
  id: string;
  declared: CheckedColumn;
  typed: TypedColumn;
  /** The table row of each of its values. */
  rows: Int32Array;
  /** It is a column that differs among the rows of an entry. */
  isPerValue?: boolean;
  /** It is one of the measures of a table with one value per row. */
  isNamedByRows?: boolean;
  /** The column's values are handed down to its rows, and are the same on all of them. */
  isConstant?: boolean;
  /** What the file says beside the values, by table row. */
  beside: Beside;
}

export interface Beside {
  /** 1 for a pass, 0 for a fail, and anything else for neither. */
  verdicts?: Float64Array | Int8Array;
  lsl?: Limit;
  usl?: Limit;
  unit?: RawColumn;
  units?: TextColumn;
}

export interface FlatDataset {
  dataset: Dataset;
  values: ValueTable;
  /** Its id is also the dataset's, unless several processes have the measure. */
  measure: MeasureValues;
}

/** A column that merely repeats down the rows of each entry gives each entry one value, so sums stay right. */
export function rowsToKeep({ cells }: RawColumn, { groups }: FlatEntries): Int32Array | undefined {
  if (groups.count === groups.of.length) return undefined;
  const isPlain = isNumberCells(cells) && cells.otherRows.length === 0;
  const { codes, values } = isPlain ? { codes: [], values: [] } : writtenCells(cells);
  const isFilled = (row: number): boolean => (isPlain ? !Number.isNaN(cells.numbers[row]) : codes[row] >= 0);
  const valueAt = (row: number): unknown => (isPlain ? cells.numbers[row] : values[codes[row]]);
  const filled = lastRows(groups, isFilled);
  const repeats = groups.of.every((entry, row) => !isFilled(row) || valueAt(row) === valueAt(filled[entry]));
  return repeats
    ? lastRows(groups).map((row, entry) => (filled[entry] < 0 ? row : filled[entry]))
    : undefined;
}

const isVerdict = (verdict: number | undefined): verdict is number => verdict === 0 || verdict === 1;

/**
 * An entry fails if any of these measures' values does: by its recorded result, or else by its limits. So does one
 * whose own result, by table row, says so.
 */
export function judgeEntries(
  measures: MeasureValues[],
  ownResults: Float64Array | undefined,
  entries: FlatEntries,
): void {
  if (measures.length === 0) return;
  const { groups, processes } = entries;
  const results = new Float64Array(groups.count).fill(NaN);
  const note = (row: number, verdict: number): void => {
    if (isVerdict(verdict) && results[groups.of[row]] !== 0) results[groups.of[row]] = verdict;
  };
  ownResults?.forEach((result, row) => note(row, result));
  for (const { beside, declared, typed, rows } of measures) {
    const { values, overloads = [] } = typed;
    const limit = (side: "lsl" | "usl", row: number): number => {
      const own = limitAt(beside[side], row);
      return Number.isNaN(own) ? (declared[side] ?? NaN) : own;
    };
    for (let place = 0; place < rows.length; place++) {
      const row = rows[place];
      const recorded = beside.verdicts?.[row];
      if (isVerdict(recorded)) note(row, recorded);
      else if (!isText(values))
        note(row, verdictByLimits(values[place], limit("lsl", row), limit("usl", row)));
    }
    for (const place of overloads) if (!isVerdict(beside.verdicts?.[rows[place]])) note(rows[place], 0);
  }
  if (results.every(Number.isNaN)) return;
  for (const { entries } of processes)
    entries.is_pass = toFlags(pickNumbers(results, entries.id as Int32Array));
}

/** A reading that was out of the instrument's range has failed, unless the tester says otherwise. */
function verdictsOf({ beside, typed, rows }: MeasureValues): Float64Array | undefined {
  if (!beside.verdicts && !typed.overloads?.length) return undefined;
  const verdicts = beside.verdicts
    ? pickNumbers(beside.verdicts, rows).slice()
    : new Float64Array(rows.length).fill(NaN);
  for (const place of typed.overloads ?? []) if (!isVerdict(verdicts[place])) verdicts[place] = 0;
  return verdicts;
}

/** Datasets of the same rows share one column of entry ids, and so the engine's join of it. */
const entryIds = new WeakMap<Int32Array, Int32Array>();

/** `places` are those of the measure's values that the dataset takes; without them it takes all. */
function datasetOf(
  measure: MeasureValues,
  id: string,
  { process }: FlatProcess,
  entries: FlatEntries,
  places?: Int32Array,
): FlatDataset {
  const { typed, declared, beside } = measure;
  const rows = places?.map((place) => measure.rows[place]) ?? measure.rows;
  const value = !places
    ? typed.values
    : isText(typed.values)
      ? pickText(typed.values, places)
      : pickNumbers(typed.values, places);
  if (!entryIds.has(rows)) entryIds.set(rows, pickCodes(entries.groups.of, rows));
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
  const verdicts = verdictsOf(measure);
  if (verdicts) values.is_pass = toFlags(places ? pickNumbers(verdicts, places) : verdicts);
  for (const side of ["lsl", "usl"] as const) {
    if (declared[side] !== undefined) dataset[side] = declared[side];
    const given = beside[side] ?? NaN;
    const limits = typeof given === "number" ? Float64Array.of(given) : pickNumbers(given, rows);
    // A row that has neither a value nor a limit is of a file that lacks the measure.
    const counts = (place: number): boolean =>
      !Number.isNaN(limits[place]) || isText(value) || !Number.isNaN(value[place]);
    const first = limits.find((limit) => !Number.isNaN(limit));
    if (first === undefined) continue;
    if (limits.every((limit, place) => limit === first || !counts(place))) dataset[side] = first;
    else values[side] = limits;
  }
  const units = beside.unit
    ? textOf(pickCells(beside.unit.cells, rows))
    : beside.units && pickText(beside.units, rows);
  if (units && dictionarySize(units.dictionary) > 1) values.unit = units;
  else if (units?.dictionary.text) dataset.unit = units.dictionary.text;
  return { dataset, values, measure };
}

/**
 * A measure that one process records is one dataset. One that several record is a dataset `<process>.<measure>` in
 * each, and under its own id a dataset of all their values, where they belong to one component.
 */
export function shareOut(measure: MeasureValues, entries: FlatEntries): FlatDataset[] {
  const { processes, processOfRow, whole } = entries;
  if (processes.length === 1) return [datasetOf(measure, measure.id, processes[0], entries)];
  const { rows, typed } = measure;
  const isFilled = (place: number): boolean =>
    (isText(typed.values) ? typed.values.codes[place] >= 0 : !Number.isNaN(typed.values[place])) ||
    measure.isNamedByRows === true ||
    isVerdict(measure.beside.verdicts?.[rows[place]]);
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
