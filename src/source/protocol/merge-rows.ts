import { dictionarySize, isText, textAt, type Column, type IdColumn } from "../../model/columns.js";
import { findIds } from "../../model/find-ids.js";
import type { Table } from "../../model/tables.js";
import { isBlankColumn, isSameColumn, joinChunks, takeRows } from "./column-chunks.js";
import { REQUIRED } from "./schema.js";

export function columnsOf(table: Table): Record<string, Column | undefined> {
  return Object.fromEntries(Object.entries(table).filter(([, value]) => typeof value === "object"));
}

function withColumns(table: Table, length: number, columns: [string, Column | undefined][]): Table {
  const kept = columns.filter(
    ([name, column]) => column && (isNeeded(table, name) || !isBlankColumn(column)),
  );
  return { length, ...("dateOnly" in table && { dateOnly: true }), ...Object.fromEntries(kept) } as Table;
}

const isNeeded = (table: Table, name: string): boolean =>
  Object.values(REQUIRED).some((names) => names.includes(name) && names.every((other) => other in table));

export function takeTableRows(table: Table, rows: Int32Array): Table {
  const columns = Object.entries(columnsOf(table));
  return withColumns(
    table,
    rows.length,
    columns.map(([name, column]) => [name, takeRows(column!, rows)]),
  );
}

/** Null if every row has an id of its own. Otherwise each row's first row with the same id, or -1 for a blank. */
export function repeatedIds(ids: IdColumn): Int32Array | null {
  if (isText(ids)) return dictionarySize(ids.dictionary) === ids.codes.length ? null : findIds(ids, ids);
  let rising = 0;
  while (rising < ids.length && ids[rising] > (rising ? ids[rising - 1] : -Infinity)) rising++;
  if (rising === ids.length) return null;
  const first = findIds(ids, ids);
  return first.every((row, own) => row === own) ? null : first;
}

/** Whether each changed row has the same value in this column as the row that it replaces. */
function leavesAlone(old: Column | undefined, changed: Column | undefined, replaced: Int32Array): boolean {
  const read = (column: Column | undefined, row: number): unknown =>
    column instanceof Int8Array ? (column[row] < 0 ? null : column[row]) : textAt(column, row);
  return replaced.every((row, change) => read(old, row) === read(changed, change));
}

/**
 * Applies changed and deleted rows to a table; both tables have unique ids. A changed row keeps its place and
 * a new one comes last. What stays the same keeps its identity, be it a column or the whole table.
 */
export function mergeRows(old: Table, changes: Table, deleted: IdColumn): Table {
  const changeOf = changes.length ? findIds(old.id!, changes.id!) : null;
  const deletionOf = (isText(deleted) ? deleted.codes : deleted).length ? findIds(old.id!, deleted) : null;
  const replaced = new Int32Array(changes.length).fill(-1);
  // The rows to keep. A number from `old.length` on stands for a row of `changes`.
  const rows = new Int32Array(old.length + changes.length);
  let length = 0;
  for (let row = 0; row < old.length; row++) {
    if (changeOf && changeOf[row] >= 0) {
      replaced[changeOf[row]] = row;
      rows[length++] = old.length + changeOf[row];
    } else if (!deletionOf || deletionOf[row] < 0) rows[length++] = row;
  }
  const keepsRows = length === old.length && !replaced.includes(-1);
  for (let change = 0; change < changes.length; change++)
    if (replaced[change] < 0) rows[length++] = old.length + change;

  const before = columnsOf(old);
  const changed = columnsOf(changes);
  const columns = Object.keys({ ...before, ...changed }).map((name): [string, Column | undefined] => {
    if (keepsRows && leavesAlone(before[name], changed[name], replaced)) return [name, before[name]];
    const both = joinChunks([
      { length: old.length, column: before[name] },
      { length: changes.length, column: changed[name] },
    ]);
    return [name, takeRows(both!, rows.subarray(0, length))];
  });
  return columns.every(([name, column]) => column === before[name]) ? old : withColumns(old, length, columns);
}

/** `table`, with the columns of `other` in place of equal ones; `other` itself if nothing differs. */
export function shareColumns(table: Table, other: Table): Table {
  if (table.length !== other.length) return table;
  const theirs = columnsOf(other);
  const same = Object.entries(columnsOf(table)).filter(([name, column]) =>
    isSameColumn(column, theirs[name]),
  );
  const isEqual = Object.keys({ ...table, ...other }).every(
    (name) => table[name as "length"] === other[name as "length"] || same.some(([shared]) => shared === name),
  );
  return isEqual ? other : { ...table, ...Object.fromEntries(same.map(([name]) => [name, theirs[name]])) };
}
