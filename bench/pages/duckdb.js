// DuckDB-Wasm in its worker, on a table of its own, with each row's week worked out beforehand.
import { AsyncDuckDB, VoidLogger } from "@duckdb/duckdb-wasm";
import { csvFile, lastMeasure } from "../csv.js";
import { operatorName } from "../table.js";
import { meansTable } from "./means-table.js";
import { COMPARED_ROWS, meansOf, timed } from "./timing.js";

const FILES = "/peers/@duckdb/duckdb-wasm/dist";
let connection, operatorType;

async function start() {
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(`${FILES}/duckdb-browser-eh.worker.js`));
  await database.instantiate(`${location.origin}${FILES}/duckdb-eh.wasm`);
  connection = await database.connect();
  return database;
}

let file;
export const prepareCsv = (rows, columns) => void (file = csvFile(rows, columns));

/** Until the file is a table, and its first rows are on the page. */
export async function openCsv(columns) {
  const database = await start();
  const { result, ...timing } = await timed(async () => {
    await database.registerFileBuffer(file.name, new Uint8Array(await file.arrayBuffer()));
    await connection.query(`CREATE TABLE tests AS FROM read_csv('${file.name}')`);
    return (await connection.query(`SELECT serial FROM tests LIMIT ${COMPARED_ROWS}`)).toArray();
  });
  const [{ total }] = (
    await connection.query(`SELECT sum(${lastMeasure(columns)}) AS total FROM tests`)
  ).toArray();
  await database.terminate();
  return { ...timing, answer: { serials: result.map(({ serial }) => serial), total } };
}

export async function openMeans(rows, asEnums) {
  await start();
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
