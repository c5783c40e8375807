import type { PoolClient } from "pg";
import { badRequest } from "../../model/errors.js";
import { peer } from "../peer.js";
import {
  CONNECTIONS,
  exactInteger,
  limitReached,
  nextVersion,
  removeByDeleting,
  STANDARD_SQL,
  type Cell,
  type Database,
  type Dialect,
  type Query,
} from "./database.js";
import { POSTGRES_LETTERS } from "./letters.js";
import { insertArrays } from "./postgres-insert.js";
import { requestCancel } from "./postgres-cancel.js";
import { integer, join, sql, type Sql } from "./sql.js";
import { createTableStatement, keyOf, STAMPED_TABLES, TABLE_NAMES } from "./tables.js";
import { Turns } from "./turns.js";

const dialect: Dialect = {
  ...STANDARD_SQL,
  types: { text: "text", integer: "bigint", number: "float8", time: "timestamptz", flag: "boolean" },
  // A domain is followed down to the type that it restricts.
  columns: (table) => sql`WITH RECURSIVE found AS (
      SELECT attname, atttypid AS type, atttypmod AS modifier FROM pg_attribute
        WHERE attrelid = to_regclass(${table}) AND attnum > 0 AND NOT attisdropped
      UNION ALL SELECT attname, typbasetype, typtypmod FROM found JOIN pg_type ON oid = type AND typtype = 'd')
    SELECT attname::text, format_type(type, modifier) FROM found JOIN pg_type ON oid = type AND typtype <> 'd'`,
  wideInteger: "numeric",
  idKinds: [["integer", "decimal"], ["uuid"]],
  fits: (text, pattern) => sql`(${text} ~ ${pattern})`,
  // Plain SQL has no other way to raise an error than a cast that fails.
  raiseIf: (test, message) => sql`CAST(CASE WHEN ${test} THEN ${message} ELSE 'true' END AS boolean)`,
  isIn: (value, list) => sql`${value} = ANY(${list})`,
  // Half a microsecond outweighs the rounding of the product, which is far quicker than `extract`'s decimals.
  epoch: (time) => sql`floor(date_part('epoch', ${time}) * 1000 + 0.0005::float8)::bigint`,
  time: (epoch) => sql`(timestamptz 'epoch' + ${integer(epoch)} * interval '1 millisecond')`,
  letters: POSTGRES_LETTERS,
  quotient: (dividend, divisor) => sql`(${dividend} / ${divisor})`,
  // It has no compensated sum. The leading 24 bits of the values add up exactly, and the rest is too small to lose much.
  sum(value, over = sql``) {
    const leading = sql`(CASE WHEN abs((${value})::float8) BETWEEN 1e-30 AND 1e30 THEN (${value})::float4::float8 ELSE 0 END)`;
    return sql`(sum(${leading}) ${over} + sum(${value} - ${leading}) ${over})`;
  },
  percentile: (value, percent) =>
    sql`percentile_cont(${integer(percent)} / 100.0) WITHIN GROUP (ORDER BY ${value})`,
  endsWith: (text, substring) => sql`(right(${text}, length(${substring})) = ${substring})`,
};

const INDEXES = {
  units: ["identifier", "work_order"],
  links: ["parent_id", "child_id"],
  entries: ["unit_id", "recorded_at", "import_key"],
  values: ["entry_id"],
};

/** Any number that no other program takes an advisory lock on. */
const WRITE_LOCK = 0x6d656173;
const KEYS_PER_QUERY = 20_000;
const CONNECT_TIMEOUT_MS = 5000;
/** A cancel request that overtakes its query is lost, so it is repeated. */
const CANCEL_EVERY_MS = 1000;
/** With fewer float digits, which an account may have set, numbers would be sent rounded. */
const BEGIN_READING =
  "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL jit = off; SET LOCAL extra_float_digits = 1";
/** By SQLSTATE. */
const LIMITS: Record<string, string> = {
  "57014": "statement_timeout",
  "25P04": "transaction_timeout",
  "53400": "temp_file_limit",
  "54001": "max_stack_depth",
};
/** The ids of two PostgreSQL types. */
const INT8 = 20;
const NUMERIC = 1700;

/**
 * Every commit in the cluster changes the snapshot. It tells nothing of a view, of a table's children, which may be
 * foreign, or of what a row policy hides.
 */
async function readStamp(query: Query): Promise<string | undefined> {
  const tables = STAMPED_TABLES.map((table) => sql`to_regclass(${`measures_${table}`})`);
  const rows =
    await query(sql`SELECT txid_current_snapshot()::text, pg_postmaster_start_time()::text, relfilenode
    FROM pg_class WHERE oid IN (${join(tables)}) AND relkind = 'r' AND NOT relhassubclass AND NOT relrowsecurity
    ORDER BY relname`);
  return rows.length === tables.length ? JSON.stringify(rows) : undefined;
}

async function createIndexes(client: PoolClient): Promise<void> {
  for (const table of TABLE_NAMES) {
    const key = keyOf(table);
    const others = table in INDEXES ? [...INDEXES[table as keyof typeof INDEXES], "version"] : [];
    for (const columns of [key, ...others.map((column) => [key[0], column])]) {
      const unique = columns === key && table !== "deletions" ? "UNIQUE" : "";
      const name = `measures_${table}_${columns.at(-1)}`;
      await client.query(`CREATE ${unique} INDEX IF NOT EXISTS ${name} ON measures_${table} (${columns})`);
    }
  }
}

function explained(error: Error & { code?: string }): Error {
  // A cancelled query has the code of one that timed out.
  if (/user request/.test(error.message)) return error;
  if (error.message === "query_timeout") return limitReached("query_timeout, which pgbouncer sets");
  const limit = LIMITS[error.code ?? ""];
  return limit ? limitReached(limit) : error;
}

/** An id may be a numeric, and then keeps every digit. */
function readNumeric(text: string): Cell {
  const whole = /^(-?\d+)(\.0*)?$/.exec(text)?.[1];
  return whole === undefined ? Number(text) : exactInteger(whole);
}

function queryOn(client: PoolClient, signal?: AbortSignal): Query {
  return async <Row extends Cell[]>(statement: Sql) => {
    signal?.throwIfAborted();
    const { text, values } = statement.numbered();
    if (values.flat().some((value) => typeof value === "string" && value.includes("\0")))
      throw badRequest("PostgreSQL's text cannot hold the character NUL (U+0000). Take it out.");
    try {
      return (await client.query({ text, values, rowMode: "array" })).rows as Row[];
    } catch (error) {
      throw explained(error as Error);
    }
  };
}

export async function openPostgres(url: string): Promise<Database> {
  const { default: pg } = await peer("pg", () => import("pg"));
  const types = new pg.TypeOverrides();
  types.setTypeParser(INT8, exactInteger);
  types.setTypeParser(NUMERIC, readNumeric);
  const pool = new pg.Pool({
    connectionString: url,
    // One more than the readers take, for a writer.
    max: CONNECTIONS + 1,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    types,
  });
  // A connection that breaks fails its query, if it has one, and is dropped. Without a listener, Node would exit.
  const ignore = (): void => {};
  pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
  const turns = new Turns(CONNECTIONS);

  async function transaction<T>(
    begin: string,
    work: (client: PoolClient) => Promise<T>,
    signal?: AbortSignal,
  ) {
    const client = await pool.connect();
    let cancelling: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      requestCancel(pg, client);
      cancelling = setInterval(() => requestCancel(pg, client), CANCEL_EVERY_MS);
    };
    signal?.addEventListener("abort", cancel);
    let reusable = false;
    try {
      await client.query(begin);
      const result = await work(client);
      await client.query("COMMIT");
      // A cancellation still on its way would hit the connection's next user.
      reusable = !signal?.aborted;
      return result;
    } finally {
      signal?.removeEventListener("abort", cancel);
      clearInterval(cancelling);
      client.release(!reusable);
    }
  }

  return {
    dialect,
    read: (work, signal) =>
      turns.take(
        () =>
          transaction(
            BEGIN_READING,
            (client) => {
              const query = queryOn(client, signal);
              return work(query, () => readStamp(query));
            },
            signal,
          ),
        signal,
      ),
    write: (work) =>
      transaction(`BEGIN; SELECT pg_advisory_xact_lock(${WRITE_LOCK})`, async (client) => {
        for (const table of TABLE_NAMES) await client.query(createTableStatement(table, dialect.types));
        const query = queryOn(client);
        const version = await nextVersion(query);
        const result = await work({
          query,
          keysPerQuery: KEYS_PER_QUERY,
          async insert(table, sets) {
            for (const set of sets) await insertArrays(client, dialect.types, table, set, version);
          },
          remove: removeByDeleting(query, dialect),
        });
        // New tables fill several times faster without their indexes.
        await createIndexes(client);
        // Until it has statistics the planner takes new tables for tiny, and joins them row by row.
        await client.query(`ANALYZE ${TABLE_NAMES.map((table) => `measures_${table}`)}`);
        return result;
      }),
    close: () => pool.end(),
  };
}
