// DuckDB-Wasm in its worker, on a table of its own, with each row's week worked out beforehand.
import { AsyncDuckDB, VoidLogger } from "@duckdb/duckdb-wasm";
import { operatorName } from "../table.js";
import { meansTable } from "./means-table.js";
import { meansOf, timed } from "./timing.js";

const FILES = "/peers/@duckdb/duckdb-wasm/dist";
let connection, operatorType;

export async function openMeans(rows, asEnums) {
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(`${FILES}/duckdb-browser-eh.worker.js`));
  await database.instantiate(`${location.origin}${FILES}/duckdb-eh.wasm`);
  connection = await database.connect();
  await connection.insertArrowFromIPCStream(meansTable(rows), { name: "tests" });
  for (const column of asEnums ? ["station", "week", "operator"] : []) {
    await connection.query(`CREATE TYPE ${column}s AS ENUM (SELECT DISTINCT ${column} FROM tests)`);
    await connection.query(`ALTER TABLE tests ALTER ${column} TYPE ${column}s`);
  }
  operatorType = asEnums ? "operators" : "VARCHAR";
}

export async function mean(run) {
  const sql = `SELECT station, week, avg(value) AS mean FROM tests
    WHERE operator <> '${operatorName(run)}'::${operatorType} GROUP BY station, week`;
  const { result, ...timing } = await timed(async () => (await connection.query(sql)).toArray());
  return { ...timing, answer: meansOf(result.map(({ station, week, mean }) => [station, week, mean])) };
}
