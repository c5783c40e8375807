// DuckDB-Wasm in its worker, on a table of its own, with each row's week worked out beforehand.
import { AsyncDuckDB, VoidLogger } from "@duckdb/duckdb-wasm";
import { csvFile, lastMeasure } from "../csv.js";
import { lotLinks, lotName } from "../shapes.js";
import { MEASURES, operatorName } from "../table.js";
import { explorerColumns, explorerQueries, MARK_FIRST_ATTEMPTS } from "./explorer-sql.js";
import { asArrow, meansColumns } from "./means-table.js";
import { MEASURE_NAMES, stationOf, summaryColumns, UNITS } from "./summary-table.js";
import { COMPARED_ROWS, meansOf, timed } from "./timing.js";

const FILES = "/peers/@duckdb/duckdb-wasm/dist";
let connection, means;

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

async function castToEnum(table, column) {
  await connection.query(`CREATE TYPE ${column}s AS ENUM (SELECT DISTINCT ${column} FROM ${table})`);
  await connection.query(`ALTER TABLE ${table} ALTER ${column} TYPE ${column}s`);
}

export async function openMeans(table) {
  await start();
  means = table;
  await connection.insertArrowFromIPCStream(asArrow(meansColumns(table)), { name: "tests" });
  for (const column of table.asEnums ? ["station", "week", "operator"] : [])
    await castToEnum("tests", column);
  if (!table.byLot) return;
  // Each link carries its lot's name, which spares a second join.
  const { unit, lot } = lotLinks(table.rows, table.shape);
  await connection.insertArrowFromIPCStream(asArrow({ unit, lot: Array.from(lot, lotName) }), {
    name: "links",
  });
  if (table.asEnums) await castToEnum("links", "lot");
}

export async function mean(run) {
  const [group, from] = means.byLot ? ["lot", "tests JOIN links USING (unit)"] : ["station", "tests"];
  const sql = `SELECT ${group} AS name, week, avg(value) AS mean FROM ${from}
    WHERE operator <> '${operatorName(run)}'::${means.asEnums ? "operators" : "VARCHAR"} GROUP BY ${group}, week`;
  const { result, ...timing } = await timed(async () => (await connection.query(sql)).toArray());
  return { ...timing, answer: meansOf(result.map(({ name, week, mean }) => [name, week, mean])) };
}

export async function openExplorer(table) {
  await start();
  await connection.insertArrowFromIPCStream(asArrow(explorerColumns(table)), { name: "tests" });
  await castToEnum("tests", "operator");
  await connection.query(MARK_FIRST_ATTEMPTS);
}

export async function leaveOutOperator(run) {
  const { result, ...timing } = await timed(() =>
    Promise.all(
      Object.values(explorerQueries(run)).map(async (sql) => (await connection.query(sql)).toArray()),
    ),
  );
  const [[summary]] = result;
  return {
    ...timing,
    answer: MEASURES.map((id) => ["n", "mean", "stdev"].map((name) => Number(summary[`${id}_${name}`]))),
  };
}

export async function openSummary() {
  await start();
  const station = Array.from({ length: UNITS }, (_, unit) => stationOf(unit));
  const columns = summaryColumns().map((column, index) => [MEASURE_NAMES[index], column]);
  await connection.insertArrowFromIPCStream(asArrow({ station, ...Object.fromEntries(columns) }), {
    name: "tests",
  });
}

export async function summary(run) {
  const list = (figure) => `[${MEASURE_NAMES.map((name) => `${figure}(${name})`)}]`;
  const sql = `SELECT ${list("avg")} AS means, ${list("stddev_samp")} AS sigmas FROM tests WHERE station <> '${stationOf(run)}'`;
  const { result, ...timing } = await timed(async () => (await connection.query(sql)).get(0));
  return { ...timing, answer: [...result.means].map((mean, index) => [mean, result.sigmas.get(index)]) };
}
