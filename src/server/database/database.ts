import { sql, type Scalar, type Sql } from "./sql.js";
import type { ColumnType, TableName } from "./tables.js";

export type Cell = Scalar | null;
export type Id = string | number;

/** Gives rows of cells. Integers are numbers while those are exact, and text beyond. */
export type Query = <Row extends Cell[] = Cell[]>(statement: Sql) => Promise<Row[]>;

/** All that differs between the engines' SQL. */
export interface Dialect {
  types: Record<ColumnType, string>;
  /** The names and types of `measures_${table}`'s columns; no rows if there is no such table or view. */
  columns(table: string): Sql;
  isIn(value: Sql, list: readonly Scalar[]): Sql;
  /** Milliseconds since 1970 of a time. */
  epoch(time: Sql): Sql;
  /** The time at a number of milliseconds since 1970. */
  time(epoch: number): Sql;
  /** Division of whole numbers that are not negative, without the remainder. */
  quotient(dividend: Sql, divisor: Sql): Sql;
  /** Year times 12 plus the month from 0, of a number of days since 1970. */
  month(day: Sql): Sql;
  /** With compensation for rounding, where the engine has it. Null without values. */
  sum(value: Sql): Sql;
  /** Exact; the mean of the middle two of an even count. */
  median(value: Sql): Sql;
  /** The place of `part` in `text` from 1, or 0. */
  position(text: Sql, part: Sql): Sql;
  endsWith(text: Sql, part: Sql): Sql;
  lower(text: Sql): Sql;
}

/** Cells by column name, with times as milliseconds since 1970. What is left out is null. */
export type TableRow = Record<string, Cell | undefined>;

export interface Writer {
  /** Sees at least what was there before this write began. */
  query: Query;
  insert(table: TableName, rows: TableRow[]): Promise<void>;
  /** Takes out rows that are about to be replaced: units, or rows of the catalog's tables. */
  remove(table: TableName, ids: Id[]): Promise<void>;
}

export interface Database {
  dialect: Dialect;
  /** Runs queries one after another, on one snapshot where the engine has them. Aborting stops the engine. */
  read<T>(work: (query: Query) => Promise<T>, signal?: AbortSignal): Promise<T>;
  /** Creates the tables if need be. Readers see all of the work or none. Its rows share a new version. */
  write<T>(work: (writer: Writer) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export interface OpenOptions {
  /** Without it a DuckDB file is opened for reading only, and must exist. */
  writable?: boolean;
}

/** Queries that run at once on one database. More wait their turn. */
export const CONNECTIONS = 8;

export function exactInteger(value: bigint | string): Id {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** The time, unless the clock has gone back. Every write renews the settings, so they hold the last version. */
export async function nextVersion(query: Query): Promise<number> {
  const [[last]] = await query<[number | null]>(sql`SELECT max(version) FROM measures_settings`);
  return Math.max(Date.now(), (last ?? 0) + 1);
}
