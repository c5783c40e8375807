// Fills a database with a large plant inside the engine itself, which is far quicker than sending it rows.
import { loadRows } from "../../src/server/records/load.js";

const CATALOG = {
  components: [{ id: "motor", name: "Motor" }],
  processes: [{ id: "spin-test", name: "Spin test", component_id: "motor" }],
  datasets: [{ id: "max-rpm", name: "Max RPM", process_id: "spin-test", type: "PARAMETRIC_QUANTITATIVE" }],
};

const START = Date.UTC(2025, 0, 6) / 1000;
const SECONDS = 52 * 7 * 86_400;
const ENTRIES_PER_UNIT = 4;

const ENGINES = {
  DuckDB: {
    series: (count) => `range(${count}) AS s(n)`,
    time: (seconds) => `to_timestamp(${seconds})`,
    over: "//",
  },
  PostgreSQL: {
    series: (count) => `generate_series(0::bigint, ${count - 1}) AS s(n)`,
    time: (seconds) => `to_timestamp(${seconds})`,
    over: "/",
  },
  ClickHouse: {
    series: (count) => `(SELECT toInt64(number) AS n FROM numbers(${count}))`,
    time: (seconds) => `toDateTime(${seconds}, 'UTC')`,
    over: " DIV ",
    suffix: "_rows",
  },
};

/** `count` values of one dataset, each with an entry of its own, at 8 stations over 52 weeks. */
export async function fillPlant(engineName, { database, run }, count) {
  await loadRows(database, CATALOG, []);
  const { series, time, over, suffix = "" } = ENGINES[engineName];
  const insert = (table, columns, cells, rows) =>
    run(`INSERT INTO measures_${table}${suffix} (${columns}, version)
      SELECT ${cells}, (SELECT max(version) FROM measures_settings) FROM ${series(rows)}`);
  const text = (number) => `CAST(${number} AS VARCHAR)`;
  await insert(
    "units",
    "component_id, id, identifier",
    `'motor', n, 'MT-' || ${text("n")}`,
    Math.ceil(count / ENTRIES_PER_UNIT),
  );
  const entry = `n ${over} ${ENTRIES_PER_UNIT}, ${time(`${START} + (n * ${SECONDS}) ${over} ${count}`)}, 'ST-' || ${text("n * 7919 % 1009 % 8 + 1")}`;
  await insert("entries", "process_id, id, unit_id, recorded_at, station", `'spin-test', n, ${entry}`, count);
  await insert(
    "values",
    "dataset_id, id, entry_id, number_value",
    "'max-rpm', n, n, 9500 + n * 104729 % 10007 / 10.0",
    count,
  );
  if (engineName === "PostgreSQL") await run("VACUUM ANALYZE");
}
