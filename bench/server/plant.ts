// Fills a database with a large plant inside the engine itself, which is far quicker than sending it rows.
import { loadRows } from "../../src/server/records/load.js";
import { unitCount } from "../shapes.js";

const CATALOG = {
  components: [{ id: "motor", name: "Motor" }],
  processes: [{ id: "spin-test", name: "Spin test", component_id: "motor" }],
  datasets: [{ id: "max-rpm", name: "Max RPM", process_id: "spin-test", type: "PARAMETRIC_QUANTITATIVE" }],
};

const START = Date.UTC(2025, 0, 6) / 1000;
const SECONDS = 52 * 7 * 86_400;
/** Multiplying by a prime above the count, and taking the remainder, scatters the numbers below that count. */
const PRIMES = { unit: 2_654_435_761, time: 2_246_822_519, entry: 3_266_489_917 };

/** Indexes on columns that neither query names. Building them would take most of the benchmark's time. */
const UNREAD_INDEX = /_(identifier|work_order|import_key|version)$/;

/** Indexes are built several times faster at once than row by row. */
async function fillPostgres(run, fill) {
  const indexes = await run("SELECT indexname, indexdef FROM pg_indexes WHERE schemaname = 'public'");
  await run(`DROP INDEX ${indexes.map(([name]) => name)}`);
  await fill();
  await Promise.all(indexes.filter(([name]) => !UNREAD_INDEX.test(name)).map(([, create]) => run(create)));
  await run("VACUUM ANALYZE");
}

/** Merges would otherwise go on in the background of the timed queries. */
async function fillClickHouse(run, fill) {
  await fill();
  await run("SYSTEM STOP MERGES");
}

const ENGINES = {
  DuckDB: {
    series: (count) => `range(${count}) AS s(n)`,
    time: (seconds) => `to_timestamp(${seconds})`,
    over: "//",
    around: (run, fill) => fill(),
  },
  PostgreSQL: {
    series: (count) => `(SELECT generate_series(0::bigint, ${count - 1}) AS n) AS s`,
    time: (seconds) => `to_timestamp(${seconds})`,
    over: "/",
    around: fillPostgres,
  },
  ClickHouse: {
    series: (count) => `(SELECT toInt64(number) AS n FROM numbers(${count}))`,
    time: (seconds) => `toDateTime(${seconds}, 'UTC')`,
    over: " DIV ",
    suffix: "_rows",
    around: fillClickHouse,
  },
};

/** `count` values of one dataset, each with an entry of its own, at 8 stations over 52 weeks. */
export async function fillPlant(engineName, { database, run }, count, shape) {
  await loadRows(database, CATALOG, []);
  const { series, time, over, suffix = "", around } = ENGINES[engineName];
  const insert = (table, columns, cells, rows) =>
    run(`INSERT INTO measures_${table}${suffix} (${columns}, version)
      SELECT ${cells}, (SELECT max(version) FROM measures_settings) FROM ${series(rows)}`);
  const place = (column) => (shape === "ordered" ? "n" : `(n * ${PRIMES[column]} % ${count})`);
  const units = Math.ceil(unitCount(count, shape));
  const entry = [
    `${place("unit")} % ${units}`,
    time(`${START} + (${place("time")} * ${SECONDS}) ${over} ${count}`),
    "'ST-' || CAST(n * 7919 % 1009 % 8 + 1 AS VARCHAR)",
  ];
  const value = [place("entry"), "9500 + n * 104729 % 10007 / 10.0"];
  await around(run, () =>
    Promise.all([
      insert("units", "component_id, id, identifier", "'motor', n, 'MT'", units),
      insert("entries", "process_id, id, unit_id, recorded_at, station", `'spin-test', n, ${entry}`, count),
      insert("values", "dataset_id, id, entry_id, number_value", `'max-rpm', n, ${value}`, count),
    ]),
  );
}
