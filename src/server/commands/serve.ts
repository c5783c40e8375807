import { openDatabase } from "../database/open.js";
import { DEFAULT_LIMITS, type Limits } from "../http/limits.js";
import { beforeServing } from "../peer.js";
import { Records } from "../records/records.js";
import type { Arguments, Command, Option } from "./command.js";
import { LISTEN_OPTIONS, serveUntilStopped } from "./listening.js";

export const DATABASE_OPTION: Option = [
  "URL",
  "A DuckDB file, postgres://… or clickhouse://…. Default: MEASURES_DB, else measures.duckdb",
];
export const databaseOf = (given: Arguments): string => given.text("db", "MEASURES_DB") ?? "measures.duckdb";

const LIMIT_OPTIONS: [option: string, limit: keyof Limits, meaning: string][] = [
  ["max-body-bytes", "bodyBytes", "Largest request body"],
  ["page-rows", "pageRows", "Rows in a page"],
  ["max-result-rows", "resultRows", "Groups in an aggregation"],
  ["max-slice-units", "sliceUnits", "Units in a slice"],
  ["rate", "requestsPerMinute", "Requests a minute from one address, or 0 for any"],
  ["query-seconds", "querySeconds", "Time for one request"],
];

export const serveCommand: Command = {
  summary: "Serve a database at /api. If MEASURES_TOKEN is set, requests must send it as a bearer token.",
  options: {
    db: DATABASE_OPTION,
    ...LISTEN_OPTIONS,
    origin: ["ORIGIN", "Let pages of this origin call; may be repeated"],
    "trust-proxy": ["ADDRESSES", "Proxies whose X-Forwarded-For names the client"],
    ...Object.fromEntries(
      LIMIT_OPTIONS.map(([option, limit, meaning]) => [
        option,
        ["NUMBER", `${meaning}. Default: ${DEFAULT_LIMITS[limit]}`],
      ]),
    ),
    "log-level": ["LEVEL", "Of the JSON log on standard output: error, info (default) or silent"],
  },
  async run(given) {
    const database = await beforeServing(openDatabase(databaseOf(given)));
    try {
      // A wrong address or a missing view should stop the command, not its first user.
      const records = new Records(database);
      await records.read((reading) => records.checkHealth(reading));
      const options = {
        database,
        token: process.env.MEASURES_TOKEN,
        origins: given.all("origin"),
        trustProxy: given.text("trust-proxy"),
        limits: Object.fromEntries(LIMIT_OPTIONS.map(([option, limit]) => [limit, given.number(option)])),
        logger: { level: given.text("log-level") ?? "info" },
      };
      await serveUntilStopped(given, options, (url) => console.error(`The endpoint is at ${url}/api`));
    } finally {
      await database.close();
    }
  },
};
