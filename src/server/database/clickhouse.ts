import type { ClickHouseClientConfigOptions } from "@clickhouse/client";
import { MeasuresError } from "../../model/errors.js";
import { peer } from "../peer.js";
import { insertStreamed } from "./clickhouse-insert.js";
import {
  describeServer,
  fieldSizedLists,
  parameters,
  queryOn,
  type ClickHouseServer,
} from "./clickhouse-query.js";
import { readPartsStamp } from "./clickhouse-stamp.js";
import { CONNECTIONS, nextVersion, type Database, type Dialect } from "./database.js";
import { CLICKHOUSE_LETTERS } from "./letters.js";
import { anyOf, integer, raw, sql, type Sql } from "./sql.js";
import { columnsOf, keyOf, STAMPED_TABLES, TABLE_NAMES, type Column, type TableName } from "./tables.js";
import { Turns } from "./turns.js";

const KEYS_PER_QUERY = 5000;

const dialect: Dialect = {
  types: {
    text: "Nullable(String)",
    integer: "Nullable(Int64)",
    number: "Nullable(Float64)",
    time: "Nullable(DateTime64(3, 'UTC'))",
    flag: "Nullable(Bool)",
  },
  columns: (table) =>
    sql`SELECT name, type FROM system.columns WHERE database = currentDatabase() AND table = ${table}`,
  zone: sql`SELECT timezone()`,
  wideInteger: "Nullable(Int256)",
  idKinds: [["integer"], ["wideInteger"]],
  readsAnyAsTime: true,
  instant: (wallTime, zone) => sql`toDateTime64(${wallTime}, 3, ${zone})`,
  timeCast: (column, kind, zone) =>
    kind === "text"
      ? `parseDateTime64BestEffort(${column}, 3, '${zone}')`
      : `fromUnixTimestamp64Milli(${column})`,
  fits: (text, pattern) => sql`match(${text}, ${pattern})`,
  raiseIf: (test, message) => sql`throwIf(ifNull(${test}, 0), ${message}) = 0`,
  isIn: (value, list) => anyOf(fieldSizedLists(list).map((items) => sql`${value} IN ${items}`)),
  isAbsent: (value, ids) => sql`${value} NOT IN (${ids})`,
  // Its recursion cannot drop rows that it has seen, so each walk carries its trail.
  closure: (name, edges) => sql`WITH RECURSIVE ${name} AS (
      SELECT origin, target_kind, target, [(target_kind, target)] AS trail FROM (${edges}) WHERE origin_kind = 0
      UNION ALL SELECT w.origin, e.target_kind, e.target, arrayPushBack(w.trail, (e.target_kind, e.target))
        FROM ${name} AS w JOIN (${edges}) AS e ON e.origin_kind = w.target_kind AND e.origin = w.target
        WHERE NOT has(w.trail, (e.target_kind, e.target)))
    SELECT origin, target_kind, target FROM ${name}`,
  epoch: (time) => sql`toUnixTimestamp64Milli(toDateTime64(${time}, 3, 'UTC'))`,
  time: (epoch) => sql`fromUnixTimestamp64Milli(toInt64(${integer(epoch)}), 'UTC')`,
  letters: CLICKHOUSE_LETTERS,
  quotient: (dividend, divisor) => sql`intDiv(${dividend}, ${divisor})`,
  sum: (value, over = sql``) => sql`sumKahanOrNull(${value}) ${over}`,
  percentile: (value, percent) => sql`quantileExactInclusiveOrNull(${integer(percent)} / 100)(${value})`,
  deviation: (value) => sql`stddevSampStable(${value})`,
  position: (text, substring) => sql`position(${text}, ${substring})`,
  endsWith: (text, substring) => sql`endsWith(${text}, ${substring})`,
  lower: (text) => sql`lowerUTF8(${text})`,
};

/** Standard SQL's nulls and names, exact numbers, and no work for a client that has left. */
const SETTINGS = {
  join_use_nulls: 1,
  prefer_column_name_to_alias: 1,
  precise_float_parsing: 1,
  output_format_json_quote_64bit_integers: 1,
  cancel_http_readonly_queries_on_client_close: 1,
  date_time_input_format: "best_effort",
} as const;

const REPEATED_TEXT = /^(component_id|process_id|dataset_id|station|operator|status|unit|part_number)$/;
const NEVER_REPLACED: TableName[] = ["links", "entries", "values", "deletions"];
const COMMITTED = "version IN (SELECT version FROM measures_commits)";

function storedType({ name, type, optional }: Column): string {
  const stored = optional && name !== "version" ? dialect.types[type] : dialect.types[type].slice(9, -1);
  return REPEATED_TEXT.test(name) ? `LowCardinality(${stored})` : stored;
}

function viewQuery(table: TableName): string {
  const replaced = `SELECT id, old_version FROM measures_replaced WHERE source = '${table}' AND ${COMMITTED}`;
  const current = NEVER_REPLACED.includes(table) ? "" : `AND (toString(id), version) NOT IN (${replaced})`;
  return `SELECT * FROM measures_${table}_rows WHERE ${COMMITTED} ${current}`;
}

const STAMPED_VIEWS = new Map(STAMPED_TABLES.map((table) => [table, viewQuery(table)]));

/**
 * ClickHouse has no transaction across tables. Rows go into `…_rows` tables, and the views over those show a
 * version only once it is in `measures_commits`, so one last insert publishes a whole import.
 */
function createStatements(): string[] {
  const statements = [
    "CREATE TABLE IF NOT EXISTS measures_commits (version Int64) ENGINE = MergeTree ORDER BY version",
    `CREATE TABLE IF NOT EXISTS measures_replaced (source String, id String, old_version Int64, version Int64)
      ENGINE = MergeTree ORDER BY source`,
  ];
  for (const table of TABLE_NAMES) {
    const columns = columnsOf(table).map((column) => `${column.name} ${storedType(column)}`);
    statements.push(
      `CREATE TABLE IF NOT EXISTS measures_${table}_rows (${columns}) ENGINE = MergeTree ORDER BY (${keyOf(table)})`,
      `CREATE VIEW IF NOT EXISTS measures_${table} AS ${viewQuery(table)}`,
    );
  }
  return statements;
}

/** The server's own time limit stops a query; this only has to be longer. */
const REQUEST_TIMEOUT_MS = 3_600_000;
const DESCRIBE_TIMEOUT_MS = 30_000;

export async function openClickHouse(config: ClickHouseClientConfigOptions): Promise<Database> {
  const { createClient, ClickHouseLogLevel } = await peer(
    "@clickhouse/client",
    () => import("@clickhouse/client"),
  );
  const bare = { request_timeout: REQUEST_TIMEOUT_MS, log: { level: ClickHouseLogLevel.OFF }, ...config };
  const client = createClient({
    ...bare,
    clickhouse_settings: { ...SETTINGS, ...config.clickhouse_settings },
  });
  let described: Promise<ClickHouseServer> | undefined;
  /** Asked at the first use, and again after a failure, as the server may be down at the start. */
  function server(): Promise<ClickHouseServer> {
    if (described) return described;
    const asking = createClient({ ...bare, request_timeout: DESCRIBE_TIMEOUT_MS });
    described = describeServer(asking).finally(() => asking.close());
    described.catch(() => (described = undefined));
    return described;
  }
  const turns = new Turns(CONNECTIONS);
  const run = (statement: Sql): Promise<unknown> => client.command(parameters(statement));

  async function lock(): Promise<void> {
    await run(sql`CREATE TABLE measures_lock (held UInt8) ENGINE = Log`).catch((error: Error) => {
      if (!/already exists/i.test(error.message)) throw error;
      throw new MeasuresError(
        "BAD_REQUEST",
        "Another import is running. If none is, run: DROP TABLE measures_lock",
      );
    });
  }

  return {
    dialect,
    versionWarning: async () => (await server()).versionWarning,
    read: (work, signal) =>
      turns.take(async () => {
        const query = queryOn(client, await server(), signal);
        return work(query, () => readPartsStamp(query, STAMPED_VIEWS));
      }, signal),
    async write(work) {
      const query = queryOn(client, await server());
      await lock();
      try {
        for (const statement of createStatements()) await run(raw(statement));
        const version = await nextVersion(query);
        const result = await work({
          query,
          keysPerQuery: KEYS_PER_QUERY,
          insert: (table, sets) => insertStreamed(client, table, sets, version),
          async remove(table, ids) {
            // The client would put the ids of an INSERT … SELECT in the URL.
            const values = await query(sql`SELECT ${table}, toString(id), version, ${version}
              FROM measures_${raw(table)} WHERE ${dialect.isIn(sql`id`, ids)}`);
            if (values.length)
              await client.insert({ table: "measures_replaced", values, format: "JSONCompactEachRow" });
          },
        });
        await run(sql`INSERT INTO measures_commits SELECT ${version}`);
        return result;
      } finally {
        await run(sql`DROP TABLE measures_lock`);
      }
    },
    close: () => client.close(),
  };
}
