import { MeasuresError } from "../../model/errors.js";
import type { Letters } from "./letters.js";
import type { RowSet } from "./row-sets.js";
import { raw, sql, type Scalar, type Sql } from "./sql.js";
import type { StoredKind } from "./stored-types.js";
import type { ColumnType, TableName } from "./tables.js";

export type Cell = Scalar | null;
export type Id = string | number;

/** Gives rows of cells. Integers are numbers while those are exact, and text beyond. */
export type Query = <Row extends Cell[] = Cell[]>(statement: Sql) => Promise<Row[]>;

/**
 * Gives a text that comes again only while `STAMPED_TABLES` hold the same rows. Undefined where that cannot be known,
 * as behind a plant's own views.
 */
export type ReadStamp = () => Promise<string | undefined>;

/** All that differs between the engines' SQL. */
export interface Dialect {
  types: Record<ColumnType, string>;
  /** The names and types of `measures_${table}`'s columns; no rows if there is no such table or view. */
  columns(table: string): Sql;
  /** A query of the session's time zone. */
  zone: Sql;
  /** The type for whole numbers of any width. */
  wideInteger: string;
  /** Ids need no conversion if all that are joined are of the kinds in one of these lists. */
  idKinds: StoredKind[][];
  /** Whether `instant` also reads text, and seconds since 1970. */
  readsAnyAsTime?: boolean;
  /** The time at which clocks in a zone show a date, or a time without a zone. */
  instant(wallTime: Sql, zone: Sql): Sql;
  /** For advice: what makes a time of a column of another kind. */
  timeCast(column: string, kind: StoredKind, zone: string): string;
  /** The seconds in a column of intervals, where the engine has such columns. */
  seconds?(column: string): string;
  /** Whether a text has a match of a regular expression. */
  fits(text: Sql, pattern: string): Sql;
  /** True, unless `test` holds: then the query fails with an error that contains `message`. */
  raiseIf(test: Sql, message: string): Sql;
  isIn(value: Sql, list: readonly Scalar[]): Sql;
  /** Whether a query of the column `id` lacks a value. */
  isAbsent(value: Sql, ids: Sql): Sql;
  /**
   * `origin`, `target_kind` and `target` of every walk along `edges` from a unit of kind 0, cycles included.
   * `edges` has `origin_kind`, `origin`, `target_kind` and `target`.
   */
  closure(name: Sql, edges: Sql): Sql;
  /** Milliseconds since 1970 of a time. */
  epoch(time: Sql): Sql;
  /** The time at a number of milliseconds since 1970. */
  time(epoch: number): Sql;
  /** Division of whole numbers that are not negative, without the remainder. */
  quotient(dividend: Sql, divisor: Sql): Sql;
  /** With compensation for rounding. Null without values. `over` makes it a window function. */
  sum(value: Sql, over?: Sql): Sql;
  /** Exact, and interpolated as a spreadsheet's PERCENTILE.INC. */
  percentile(value: Sql, percent: number): Sql;
  /** The sample standard deviation. */
  deviation(value: Sql): Sql;
  letters: Letters;
  /** The place of `substring` in `text` from 1, or 0. */
  position(text: Sql, substring: Sql): Sql;
  endsWith(text: Sql, substring: Sql): Sql;
  lower(text: Sql): Sql;
}

/** What DuckDB and PostgreSQL both take from the standard. */
export const STANDARD_SQL = {
  zone: sql`SELECT current_setting('TimeZone')`,
  instant: (wallTime, zone) => sql`timezone(${zone}, CAST(${wallTime} AS timestamp))`,
  timeCast(column, kind, zone) {
    if (kind === "wallTime") return `${column} AT TIME ZONE '${zone}'`;
    return kind === "text" ? `CAST(${column} AS timestamptz)` : `to_timestamp(${column})`;
  },
  seconds: (column) => `date_part('epoch', ${column})`,
  // PostgreSQL runs NOT IN row by row once the list outgrows its working memory.
  isAbsent: (value, ids) => sql`NOT EXISTS (SELECT 1 FROM (${ids}) AS absent WHERE absent.id = ${value})`,
  closure: (name, edges) => sql`WITH RECURSIVE ${name}_edges AS (${edges}), ${name} AS (
      SELECT origin, target_kind, target FROM ${name}_edges WHERE origin_kind = 0
      UNION SELECT w.origin, e.target_kind, e.target FROM ${name} AS w
        JOIN ${name}_edges AS e ON e.origin_kind = w.target_kind AND e.origin = w.target)
    SELECT * FROM ${name}`,
  deviation: (value) => sql`stddev_samp(${value})`,
  position: (text, substring) => sql`strpos(${text}, ${substring})`,
  lower: (text) => sql`lower(${text})`,
} satisfies Partial<Dialect>;

/** Cells by column name, with times as milliseconds since 1970. What is left out is null. */
export type TableRow = Record<string, Cell | undefined>;

export interface Writer {
  /** Sees at least what was there before this write began. */
  query: Query;
  /** How many keys one query should look up. */
  keysPerQuery: number;
  insert(table: TableName, sets: Iterable<RowSet>): Promise<void>;
  /** Takes out rows that are about to be replaced: units, or rows of the catalog's tables. */
  remove(table: TableName, ids: Id[]): Promise<void>;
}

export interface Database {
  dialect: Dialect;
  /** Says what the engine is too old for, if anything. The rest is served. */
  versionWarning?(): Promise<string | undefined>;
  /** Runs queries one after another, on one snapshot where the engine has them. Aborting stops the engine. */
  read<T>(work: (query: Query, readStamp?: ReadStamp) => Promise<T>, signal?: AbortSignal): Promise<T>;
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

/** A fault of the database that no later try will mend, and that therefore stops the server at its start. */
export class UnusableDatabase extends MeasuresError {
  constructor(readonly faults: string[]) {
    super("BAD_DATA", faults.join("\n"));
  }
}

/** For a query that the database stopped at a limit of its own. Asking again would only meet that limit again. */
export function limitReached(limit: string): MeasuresError {
  const message = `The query reached the database's limit ${limit}. Narrow it with a filter, or raise that limit.`;
  return new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message);
}

export function exactInteger(value: bigint | string): Id {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** `Writer.remove`, for an engine that can delete within a transaction. */
export function removeByDeleting(query: Query, dialect: Dialect): Writer["remove"] {
  return async (table, ids) => {
    await query(sql`DELETE FROM measures_${raw(table)} WHERE ${dialect.isIn(sql`id`, ids)}`);
  };
}

/** The time now, or one more than the last version if the clock has gone back. Every write renews the settings. */
export async function nextVersion(query: Query): Promise<number> {
  const [[last]] = await query<[number | null]>(sql`SELECT max(version) FROM measures_settings`);
  return Math.max(Date.now(), (last ?? 0) + 1);
}
