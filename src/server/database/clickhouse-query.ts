// Reading from ClickHouse over HTTP, within the limits of that transport.
import type { ClickHouseClient, ClickHouseSettings } from "@clickhouse/client";
import { randomUUID } from "node:crypto";
import { badRequest } from "../../model/errors.js";
import { exactInteger, limitReached, UnusableDatabase, type Cell, type Query } from "./database.js";
import { sql, type Bound, type Scalar, type Sql } from "./sql.js";

/** The first with recursive queries, which walk a genealogy. */
const LEAST_VERSION = [24, 4];
/** Before it, some servers ignore the settings of a request whose values are in its body, and so join wrongly. */
const BODY_VERSION = [25, 8];
/** Each bound value travels as an HTTP field, which may have 128 KB. In the body, so does the query's text. */
const FIELD_BYTES = 130_000;
const KILL_TIMEOUT_MS = 5000;

/** By ClickHouse's name for the error. */
const LIMITS: Record<string, string> = {
  TIMEOUT_EXCEEDED: "max_execution_time",
  TOO_SLOW: "max_execution_time",
  MEMORY_LIMIT_EXCEEDED: "max_memory_usage",
  TOO_MANY_ROWS: "max_rows_to_read",
  TOO_MANY_BYTES: "max_bytes_to_read",
  TOO_MANY_ROWS_OR_BYTES: "max_result_rows or max_result_bytes",
  TOO_BIG_AST: "max_ast_elements",
};
/** Limits that have no error of their own, or are a proxy's. */
const LIMIT_MESSAGES: [pattern: RegExp, limit: string][] = [
  [/Field value too long/, "http_max_field_value_size"],
  [/Too many form fields/, "http_max_fields"],
  [/Max query size exceeded/, "max_query_size"],
  [/<title>41[34] /, "on the size of a request, which its proxy sets"],
];

export interface ClickHouseServer {
  takesValuesInBody: boolean;
  /** Whether the account is kept from writing already. It may then not change that setting. */
  isReadOnly: boolean;
  /** Present if the server is too old for recursive queries, and says so. */
  versionWarning?: string;
}

interface CompactJsonReply {
  meta?: { type: string }[];
  data: Cell[][];
  exception?: string;
}

/** `client` must send no settings, which an old server may not know. */
export async function describeServer(client: ClickHouseClient): Promise<ClickHouseServer> {
  const query = "SELECT version(), value FROM system.settings WHERE name = 'readonly'";
  const reply = await client.query({ query, format: "JSONCompact" });
  const [[version, readonly]] = ((await reply.json()) as CompactJsonReply).data;
  const [year, month] = String(version).split(".").map(Number);
  const isAtLeast = ([leastYear, leastMonth]: number[]): boolean =>
    year > leastYear || (year === leastYear && month >= leastMonth);
  const versionWarning = isAtLeast(LEAST_VERSION)
    ? undefined
    : `This ClickHouse is version ${version}, and ${LEAST_VERSION.join(".")} or later is needed to follow a component that holds its own kind.`;
  return { takesValuesInBody: isAtLeast(BODY_VERSION), isReadOnly: readonly !== "0", versionWarning };
}

/** Cuts a list into lists that each fit a field, even if every character has to be escaped. */
export function fieldSizedLists(list: readonly Scalar[]): Scalar[][] {
  const lists: Scalar[][] = [];
  let bytes = Infinity;
  for (const item of list) {
    const size = 2 * Buffer.byteLength(String(item)) + "'',".length;
    if (bytes + size > FIELD_BYTES) {
      lists.push([]);
      bytes = 0;
    }
    lists.at(-1)!.push(item);
    bytes += size;
  }
  return lists;
}

function typeOf(value: Bound): string {
  const items = typeof value === "object" ? value : [value];
  const isAll = (type: string): boolean => items.every((item) => typeof item === type);
  const number = items.every(Number.isSafeInteger) ? "Int64" : "Float64";
  const type = isAll("number") ? number : isAll("boolean") ? "Bool" : "String";
  return typeof value === "object" ? `Array(${type})` : type;
}

/** Equal values share one parameter, because a request may have only so many fields. */
export function parameters(statement: Sql): { query: string; query_params: Record<string, Bound> } {
  const query_params: Record<string, Bound> = {};
  const names = new Map<string, string>();
  const query = statement.render((value) => {
    const type = typeOf(value);
    const key = `${type} ${typeof value === "object" ? JSON.stringify(value) : value}`;
    const name = names.get(key) ?? `p${names.size + 1}`;
    names.set(key, name);
    query_params[name] = type === "Array(String)" ? (value as Cell[]).map(String) : value;
    return `{${name}:${type}}`;
  });
  return { query, query_params };
}

function explained(error: Error & { type?: string }): Error {
  const { message, type = /\(([A-Z_]+)\)(?: \(version .*)?\s*$/.exec(message)?.[1] ?? "" } = error;
  const limit = LIMITS[type] ?? LIMIT_MESSAGES.find(([pattern]) => pattern.test(message))?.[1];
  if (limit) return limitReached(limit);
  if (type !== "READONLY") return error;
  return new UnusableDatabase(["The ClickHouse account needs readonly = 2, as queries carry settings."]);
}

async function readRows(client: ClickHouseClient, request: Parameters<ClickHouseClient["query"]>[0]) {
  const reply = await client.query({ ...request, format: "JSONCompact" });
  // The client heeds the signal only until the reply begins.
  const close = (): void => reply.close();
  request.abort_signal?.addEventListener("abort", close);
  try {
    const { meta = [], data, exception } = (await reply.json()) as CompactJsonReply;
    // An error after the first rows arrives inside a reply whose status was already sent as 200.
    if (exception) throw new Error(exception);
    meta.forEach(({ type }, column) => {
      if (!/Int(64|128|256)/.test(type)) return;
      for (const row of data) if (row[column] !== null) row[column] = exactInteger(row[column] as string);
    });
    return data;
  } finally {
    request.abort_signal?.removeEventListener("abort", close);
  }
}

/** A closed connection is noticed only while a query reads its tables, and not during a long join. */
async function kill(client: ClickHouseClient, queryId: string): Promise<void> {
  const statement = parameters(sql`KILL QUERY WHERE query_id = ${queryId}`);
  // An account that may not see its own queries has only the closed connection to stop them.
  await client.command({ ...statement, abort_signal: AbortSignal.timeout(KILL_TIMEOUT_MS) }).catch(() => {});
}

export function queryOn(client: ClickHouseClient, server: ClickHouseServer, signal?: AbortSignal): Query {
  // ClickHouse stops a query whose client has left only if that query may not write.
  const clickhouse_settings: ClickHouseSettings = server.isReadOnly ? {} : { readonly: "2" };
  return async <Row extends Cell[]>(statement: Sql) => {
    signal?.throwIfAborted();
    const bound = parameters(statement);
    if (server.versionWarning && bound.query.includes("WITH RECURSIVE"))
      throw badRequest(server.versionWarning);
    // Text that is too long for a field has the body to itself, and its values go in the URL.
    const use_multipart_params = server.takesValuesInBody && Buffer.byteLength(bound.query) <= FIELD_BYTES;
    const query_id = randomUUID();
    try {
      const request = { ...bound, query_id, use_multipart_params, clickhouse_settings, abort_signal: signal };
      return (await readRows(client, request)) as Row[];
    } catch (error) {
      if (signal?.aborted) await kill(client, query_id);
      throw explained(error as Error);
    }
  };
}
