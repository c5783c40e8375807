import { badRequest } from "../../model/errors.js";
import { openClickHouse } from "./clickhouse.js";
import type { Database, OpenOptions } from "./database.js";
import { openDuckDb } from "./duckdb.js";
import { openPostgres } from "./postgres.js";

/** Opens a DuckDB file by its path, or a `postgres://`, `clickhouse://` or `clickhouses://` (TLS) URL. */
export async function openDatabase(location: string, options: OpenOptions = {}): Promise<Database> {
  const [, scheme, rest] = /^([a-z][a-z+]+):\/\/(.*)$/i.exec(location) ?? [];
  switch (scheme?.toLowerCase()) {
    case undefined:
      return openDuckDb(location, options);
    case "duckdb":
      return openDuckDb(rest, options);
    case "postgres":
    case "postgresql":
      return openPostgres(location);
    case "clickhouse":
    case "clickhouses": {
      const secure = scheme.toLowerCase() === "clickhouses";
      const hasPort = URL.canParse(location) && new URL(location).port !== "";
      const url = new URL(`${secure ? "https" : "http"}://${rest}`);
      if (!hasPort) url.port = secure ? "8443" : "8123";
      return openClickHouse({ url });
    }
    default:
      // The rest of the URL may hold a password, so it stays out of the message.
      throw badRequest(`"${scheme}://" is no database. Give a DuckDB file, postgres://… or clickhouse://….`);
  }
}
