import type { Process } from "../../../model/catalog.js";
import type { EntryTable } from "../../../model/tables.js";
import { textOf } from "../columns/cells.js";
import {
  eachAlone,
  groupByName,
  lastRows,
  membersOf,
  pickCodes,
  pickNumbers,
  pickText,
  refine,
  toFlags,
  type RowGroups,
} from "./grouping.js";
import { checkLimit } from "../limits.js";
import type { RoleColumns } from "./roles.js";
import type { Units } from "./units.js";

/** The role columns that are read as numbers, row by row. */
export type RoleNumbers = Partial<
  Record<"timestamp" | "cycle_time" | "result" | "entry_result" | "lsl" | "usl", Float64Array>
>;

export interface FlatProcess {
  process: Process;
  /** What a dataset's id starts with where other processes have a dataset of that name. */
  prefix: string;
  entries: EntryTable;
}

/** `isTimed` where they were inferred, and the rows of each share one time. */
type EntryGroups = RowGroups & { isTimed?: boolean };

export interface FlatEntries {
  /** Each row's entry, whose number is its id. */
  groups: EntryGroups;
  /** Each row's place in `processes`. */
  processOfRow: Int32Array;
  processes: FlatProcess[];
  /** By component id: the process that has all of the component's rows. */
  whole: Map<string, FlatProcess>;
}

/**
 * With one value per row and no `entry` column, a unit's rows of one process and station are one entry until a
 * dataset comes again, or the time moves on. Times that differ on every row are those of the single values.
 */
function inferEntries(runs: RowGroups, roles: RoleColumns, times: Float64Array | undefined): EntryGroups {
  const datasets = textOf(roles.dataset!.cells).codes;
  let sessions = roles.station ? refine(runs, textOf(roles.station.cells).codes) : runs;
  let isTimed = false;
  if (times) {
    const timed = refine(sessions, textOf(roles.timestamp!.cells).codes);
    isTimed = timed.count * 3 <= timed.of.length * 2;
    if (isTimed) sessions = timed;
  }
  const slots = refine(sessions, datasets);
  const current = new Int32Array(sessions.count).fill(-1);
  const seenIn = new Int32Array(slots.count).fill(-1);
  const order = eachAlone(datasets.length).of.slice();
  if (times) order.sort((a, b) => times[a] - times[b] || a - b);
  const of = new Int32Array(datasets.length);
  let count = 0;
  for (const row of order) {
    const session = sessions.of[row];
    if (current[session] < 0 || seenIn[slots.of[row]] === current[session]) current[session] = count++;
    of[row] = seenIn[slots.of[row]] = current[session];
  }
  return { of, count, isTimed };
}

/** Finds the processes and their entries. An entry of several rows fails if any of them does. Rows that differ in `files` are never one entry. */
export function readEntries(
  roles: RoleColumns,
  numbers: RoleNumbers,
  units: Units,
  files?: Int32Array,
): FlatEntries {
  const { length } = units.groups.of;
  const names = groupByName(roles.process?.cells, length, "record");
  const byProcess = refine(names, units.componentOfRow);
  checkLimit("processes", byProcess.count);
  const runs = (): RowGroups => refine(files ? refine(units.groups, files) : units.groups, byProcess.of);
  const groups = roles.entry
    ? refine(runs(), textOf(roles.entry.cells).codes, !roles.dataset)
    : roles.dataset
      ? inferEntries(runs(), roles, numbers.timestamp)
      : eachAlone(length);
  const entryRows = lastRows(groups);

  const areRows = groups.of === entryRows;
  const texts = (["station", "operator", "work_order", "part_number"] as const).flatMap((role) => {
    const column = roles[role] && textOf(roles[role].cells);
    if (!column) return [];
    return {
      role,
      column: areRows
        ? column
        : pickText(
            column,
            lastRows(groups, (row) => column.codes[row] >= 0),
          ),
    };
  });
  const [timestamp, cycleTime, result] = (["timestamp", "cycle_time", "result"] as const).map((role) => {
    const column = numbers[role];
    if (!column || areRows) return column;
    const least = new Float64Array(groups.count).fill(NaN);
    for (let row = 0; row < length; row++)
      if (!Number.isNaN(column[row]) && !(least[groups.of[row]] <= column[row]))
        least[groups.of[row]] = column[row];
    return least;
  });
  const tableOf = (entries: Int32Array): EntryTable => {
    const owners = pickCodes(units.groups.of, pickCodes(entryRows, entries));
    const table: EntryTable = {
      length: entries.length,
      id: entries,
      unique_identifier_id: pickText(units.ids, owners),
    };
    for (const { role, column } of texts) table[role] = pickText(column, entries);
    if (timestamp) table.timestamp = pickNumbers(timestamp, entries);
    if (cycleTime) table.cycle_time = pickNumbers(cycleTime, entries);
    if (result) table.is_pass = toFlags(pickNumbers(result, entries));
    return table;
  };

  const processRows = lastRows(byProcess);
  const entriesBy = (of: Int32Array, count: number): Int32Array[] =>
    membersOf({ of: pickCodes(of, entryRows), count });
  const found = entriesBy(byProcess.of, byProcess.count).map((entries, index) => ({
    name: names.names[names.of[processRows[index]]],
    owner: units.componentOfRow[processRows[index]],
    entries,
    repeats: false,
  }));
  if (length === 0) found.push({ name: "record", owner: 0, entries: entryRows, repeats: false });
  entriesBy(units.componentOfRow, units.components.length).forEach((entries, owner) => {
    const own = found.filter((process) => process.owner === owner);
    if (own.length > 1)
      found.push({
        name: own.some(({ name }) => name === "record") ? "all-records" : "record",
        owner,
        entries,
        repeats: true,
      });
  });

  const whole = new Map<string, FlatProcess>();
  const processes = found.map(({ name, owner, entries, repeats }): FlatProcess => {
    const { component } = units.components[owner];
    const isShared = found.some((other) => other.name === name && other.owner !== owner);
    const id = isShared ? `${component.id}.${name}` : name;
    const isUnnamed = repeats || name === "record";
    const shownName = repeats ? "All records" : isUnnamed ? "Record" : name;
    const process = {
      id,
      name: isShared ? `${component.name}: ${shownName}` : shownName,
      component_id: component.id,
      ...(repeats && { repeats }),
    };
    const flat = {
      process,
      prefix: isShared && isUnnamed && (repeats || !roles.process) ? component.id : id,
      entries: tableOf(entries),
    };
    whole.set(component.id, flat);
    return flat;
  });
  return { groups, processOfRow: byProcess.of, processes, whole };
}
