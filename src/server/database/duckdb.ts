import type { DuckDBConnection, DuckDBType, DuckDBValue } from "@duckdb/node-api";
import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { MeasuresError } from "../../model/errors.js";
import { peer } from "../peer.js";
import {
  exactInteger,
  nextVersion,
  removeByDeleting,
  STANDARD_SQL,
  type Cell,
  type Database,
  type Dialect,
  type OpenOptions,
  type Query,
  type ReadStamp,
} from "./database.js";
import { DuckDbInserter } from "./duckdb-insert.js";
import { DUCKDB_LETTERS } from "./letters.js";
import { integer, join, sql, type Bound, type Scalar, type Sql } from "./sql.js";
import { createTableStatement, STAMPED_TABLES, TABLE_NAMES } from "./tables.js";
import { Turns } from "./turns.js";

const SHORT_LIST = 20;
/** Each look-up scans its table, so few long ones are quickest. */
const KEYS_PER_QUERY = 100_000;

const dialect: Dialect = {
  ...STANDARD_SQL,
  types: { text: "VARCHAR", integer: "BIGINT", number: "DOUBLE", time: "TIMESTAMPTZ", flag: "BOOLEAN" },
  columns: (table) => sql`SELECT lower(column_name), data_type FROM information_schema.columns
    WHERE table_name = ${table} AND table_schema = current_schema() AND table_catalog = current_database()`,
  wideInteger: "HUGEINT",
  idKinds: [["integer", "wideInteger"]],
  fits: (text, pattern) => sql`regexp_matches(${text}, ${pattern})`,
  raiseIf: (test, message) => sql`CASE WHEN ${test} THEN error(${message}) ELSE true END`,
  // A short list written out lets the scan skip blocks.
  isIn: (value, list) =>
    sql`${value} IN (${list.length > SHORT_LIST ? sql`SELECT unnest(${list})` : join(list.map((item) => sql`${item}`))})`,
  epoch: (time) => sql`(epoch_us(${time}) // 1000)`,
  time: (epoch) => sql`make_timestamptz(${integer(epoch)}::BIGINT * 1000)`,
  letters: DUCKDB_LETTERS,
  quotient: (dividend, divisor) => sql`(${dividend} // ${divisor})`,
  sum: (value, over = sql``) => sql`fsum(${value}) ${over}`,
  percentile: (value, percent) => sql`quantile_cont(CAST(${value} AS DOUBLE), ${integer(percent)} / 100)`,
  endsWith: (text, substring) => sql`ends_with(${text}, ${substring})`,
};

/** Each query holds one of Node's four pool threads, which files and compression need too. */
const CONCURRENT_QUERIES = 3;
/** An interrupt that arrives between two steps of a query is lost, so it is repeated. */
const INTERRUPT_EVERY_MS = 50;

/** A view may read files, which change unseen. */
const ARE_TABLES = sql`SELECT count(*) = ${integer(STAMPED_TABLES.length)} FROM duckdb_tables()
  WHERE ${dialect.isIn(
    sql`table_name`,
    STAMPED_TABLES.map((table) => `measures_${table}`),
  )}
    AND schema_name = current_schema() AND database_name = current_database()`;

export async function openDuckDb(path: string, { writable }: OpenOptions): Promise<Database> {
  const duckdb = await peer("@duckdb/node-api", () => import("@duckdb/node-api"));
  const inMemory = path === ":memory:";
  if (writable && !inMemory) mkdirSync(dirname(path), { recursive: true });
  else if (!inMemory && !existsSync(path)) {
    throw new MeasuresError("NOT_FOUND", `There is no database at ${path}. Create one with: measures import`);
  }
  const instance = await duckdb.DuckDBInstance.create(path, {
    access_mode: writable || inMemory ? "READ_WRITE" : "READ_ONLY",
    autoinstall_known_extensions: "false",
  }).catch((error: Error) => {
    if (!error.message.includes("Could not set lock")) throw error;
    throw new MeasuresError(
      "BAD_REQUEST",
      `Another process has ${path} open. Stop it first: DuckDB allows a writer no company.`,
    );
  });

  const typeOf = (value: Bound): DuckDBType => {
    if (typeof value === "object")
      return duckdb.LIST(value.every(Number.isSafeInteger) ? duckdb.BIGINT : widest(value));
    if (typeof value === "number") return Number.isSafeInteger(value) ? duckdb.BIGINT : duckdb.DOUBLE;
    return typeof value === "string" ? duckdb.VARCHAR : duckdb.BOOLEAN;
  };
  const widest = (list: readonly Scalar[]): DuckDBType =>
    list.every((item) => typeof item === "number") ? duckdb.DOUBLE : duckdb.VARCHAR;
  const valueOf = (value: Bound, type: DuckDBType): DuckDBValue => {
    if (typeof value === "object")
      return duckdb.listValue(
        value.map((item) => valueOf(item, (type as ReturnType<typeof duckdb.LIST>).valueType)),
      );
    return type === duckdb.BIGINT ? BigInt(value) : type === duckdb.VARCHAR ? String(value) : value;
  };

  // No other process can write while this one has the file open, so its own writes are all the changes.
  const writing = new Set<DuckDBConnection>();
  let finishedWrites = 0;

  const queryOn =
    (connection: DuckDBConnection, signal?: AbortSignal): Query =>
    async <Row extends Cell[]>(statement: Sql) => {
      signal?.throwIfAborted();
      const { text, values: bound } = statement.numbered();
      const types = bound.map(typeOf);
      const values = bound.map((value, index) => valueOf(value, types[index]));
      const result = await connection.run(text, values, types);
      if (result.statementType !== duckdb.StatementType.SELECT) writing.add(connection);
      const rows: unknown[][] = await result.getRowsJS();
      for (const row of rows) {
        row.forEach((cell, index) => {
          if (typeof cell === "bigint") row[index] = exactInteger(cell);
        });
      }
      return rows as Row[];
    };

  /** Closing the connection rolls back whatever was not committed. */
  async function transaction<T>(work: (connection: DuckDBConnection) => Promise<T>, signal?: AbortSignal) {
    const connection = await instance.connect();
    let interrupting: NodeJS.Timeout | undefined;
    const interrupt = (): void => {
      interrupting = setInterval(() => connection.interrupt(), INTERRUPT_EVERY_MS);
    };
    signal?.addEventListener("abort", interrupt);
    try {
      await connection.run("BEGIN");
      const result = await work(connection);
      await connection.run("COMMIT");
      return result;
    } finally {
      signal?.removeEventListener("abort", interrupt);
      clearInterval(interrupting);
      connection.closeSync();
      if (writing.delete(connection)) finishedWrites++;
    }
  }

  /** A snapshot is named by the number of writes before it, unless one overlaps its start. */
  function stampReader(query: Query, writesBefore: number): ReadStamp {
    const read: ReadStamp = async () => {
      const [[areTables]] = await query(ARE_TABLES);
      return areTables && writing.size === 0 && finishedWrites === writesBefore
        ? String(writesBefore)
        : undefined;
    };
    let stamp: ReturnType<ReadStamp> | undefined;
    return () => (stamp ??= read());
  }

  const readers = new Turns(CONCURRENT_QUERIES);
  const writers = new Turns(1);
  return {
    dialect,
    read: (work, signal) =>
      readers.take(() => {
        const writesBefore = finishedWrites;
        return transaction((connection) => {
          const query = queryOn(connection, signal);
          return work(query, stampReader(query, writesBefore));
        }, signal);
      }, signal),
    write: (work) =>
      writers.take(() =>
        transaction(async (connection) => {
          writing.add(connection);
          for (const table of TABLE_NAMES) await connection.run(createTableStatement(table, dialect.types));
          const query = queryOn(connection);
          const inserter = new DuckDbInserter(duckdb, connection, await nextVersion(query));
          return work({
            query,
            keysPerQuery: KEYS_PER_QUERY,
            insert: (table, sets) => inserter.insert(table, sets),
            remove: removeByDeleting(query, dialect),
          });
        }),
      ),
    close: async () => instance.closeSync(),
  };
}
