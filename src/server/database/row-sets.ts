import type { Cell, TableRow } from "./database.js";
import type { Column } from "./tables.js";

export type CellReader = (row: number) => Cell | undefined;

/**
 * Rows to insert, by column, so that millions of them need no object each. A column is one cell for all rows or a
 * function of the row. One that is left out is null. Times are milliseconds since 1970.
 */
export interface RowSet {
  length: number;
  columns: Record<string, Cell | undefined | CellReader>;
}

export function rowSetOf(rows: TableRow[]): RowSet {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  const readers = [...names].map((name): [string, CellReader] => [name, (row) => rows[row][name]]);
  return { length: rows.length, columns: Object.fromEntries(readers) };
}

/** What a set has for a column, in a write of this version. */
export function sourceOf({ columns }: RowSet, { name }: Column, version: number): Cell | CellReader {
  return name === "version" ? version : (columns[name] ?? null);
}

/** As `sourceOf`, for an engine that takes times as ISO text. */
export function textSourceOf(set: RowSet, column: Column, version: number): Cell | CellReader {
  const source = sourceOf(set, column, version);
  if (column.type !== "time") return source;
  const toText = (time: Cell | undefined): Cell =>
    time == null ? null : new Date(Number(time)).toISOString();
  return typeof source === "function" ? (row) => toText(source(row)) : toText(source);
}
