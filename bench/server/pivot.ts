// A pivot through the endpoint against hand-written SQL on the same engine, and what it costs the browser.
//   node --import tsx bench/server/pivot.ts [duckdb|postgres|clickhouse] [values,values…] [runs]
// It needs a build. ClickHouse needs `node scripts/install-chdb.js`.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { chromium } from "playwright-core";
import { chromeOptions } from "../../scripts/browser.js";
import { newAttribute, newDimension, newTotal } from "../../src/model/execution/factories.js";
import { raw } from "../../src/server/database/sql.js";
import { serve } from "../../src/server/index.js";
import { settle } from "../../test/support/browser.js";
import { startClickHouse, startDuckDb, startPostgres } from "../../test/support/engines.js";
import { post } from "../../test/support/server.js";
import { fillPlant } from "./plant.js";

const [engineName = "duckdb", sizes = "1000000,50000000", runs = "3"] = process.argv.slice(2);
const STARTS = {
  duckdb: startDuckDb,
  postgres: () => startPostgres(["work_mem=256MB"]),
  clickhouse: startClickHouse,
};
const ZONES = ["UTC", "Europe/Berlin"];

const [station, week] = ["spin-test.station", "spin-test.timestamp.week"].map((field) => newAttribute(field));
const DEFINITION = {
  attributes: [station, week],
  measures: ["max-rpm:avg"],
  dimensions: [
    newDimension([station, newTotal("nat", "max-rpm:avg", station)]),
    newDimension([week, "measureGroup", newTotal("nat", "max-rpm:avg", week)]),
  ],
};

/** The cells alone, with each engine's own calendar. It works out no totals and does not look for stray entries. */
function handWritten(name, zone) {
  const local =
    zone === "UTC" && name === "DuckDB"
      ? "make_timestamp(epoch_us(e.recorded_at))"
      : `e.recorded_at AT TIME zone '${zone}'`;
  const monday =
    name === "ClickHouse" ? `toMonday(e.recorded_at, '${zone}')` : `date_trunc('week', ${local})`;
  return `SELECT average FROM (SELECT e.station AS station, ${monday} AS monday, avg(v.number_value) AS average
    FROM measures_values AS v JOIN measures_entries AS e ON e.id = v.entry_id
    WHERE v.dataset_id = 'max-rpm' AND e.process_id = 'spin-test' GROUP BY 1, 2) AS cells ORDER BY station, monday`;
}

const PAGE = `<!doctype html><script src="/measures.js"></script>
  <measures-provider endpoint="/api" compute="server" time-zone="UTC">
    <measures-pivot rows="spin-test.station" columns="spin-test.timestamp.week" measures="max-rpm:avg" totals="nat"></measures-pivot>
  </measures-provider>`;

/** A page may measure its own and its workers' memory only if it is isolated. */
async function addPage(app) {
  const headers = {
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  };
  app.get("/", (_, reply) => reply.headers(headers).type("text/html; charset=utf-8").send(PAGE));
  app.get("/measures.js", (_, reply) => reply.type("text/javascript").send(readFileSync("dist/measures.js")));
}

async function browserCost(url) {
  const { args, ...options } = await chromeOptions();
  const browser = await chromium.launch({
    ...options,
    args: [...args, "--enable-blink-features=ForceEagerMeasureMemory"],
  });
  try {
    const page = await browser.newPage();
    await page.goto(url, { timeout: 0 });
    await settle(page);
    await page.getByText("ST-8").waitFor();
    return await page.evaluate(`(async () => ({
      "browser MB": +((await performance.measureUserAgentSpecificMemory()).bytes / 1e6).toFixed(2),
      "data kB": +(performance.getEntriesByType("resource").filter(({ name }) => name.includes("/api/"))
        .reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0) / 1e3).toFixed(1),
    }))()`);
  } finally {
    await browser.close();
  }
}

/** Processor time says more than the clock on a busy machine, but counts only an engine in this process. */
async function timed(times, work) {
  const [clock, processor] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(processor);
  times.push({ clock: performance.now() - clock, processor: (user + system) / 1000 });
  return result;
}

const engine = await STARTS[engineName]();
try {
  for (const count of sizes.split(",").map(Number)) {
    const made = await engine.create();
    await fillPlant(engine.name, made, count);
    const server = await serve({
      database: made.database,
      port: 0,
      extend: addPage,
      limits: { querySeconds: 3600 },
    });
    for (const zone of ZONES) {
      const [ours, theirs] = [[], []];
      for (let run = 0; run < Number(runs); run++) {
        const rows = await timed(theirs, () =>
          made.database.read((query) => query(raw(handWritten(engine.name, zone)))),
        );
        const request = { definition: DEFINITION, settings: { timeZone: zone } };
        const cells = (await timed(ours, () => post(`${server.url}/api/executions`, request))).data
          .flat()
          .filter(Boolean);
        assert.equal(cells.length, rows.length);
        rows.forEach(([average], index) => assert.ok(Math.abs(average - cells[index]) < 1e-6));
      }
      const result = { engine: engine.name, values: count, zone };
      for (const kind of engineName === "postgres" ? ["clock"] : ["clock", "processor"]) {
        const [endpoint, hand] = [ours, theirs].map((times) =>
          Math.round(Math.min(...times.map((time) => time[kind]))),
        );
        result[`${kind} ms`] = { endpoint, hand, ratio: +(endpoint / hand).toFixed(2) };
      }
      console.log(JSON.stringify({ ...result, cores: cpus().length, load: +loadavg()[0].toFixed(1) }));
    }
    console.log(JSON.stringify({ engine: engine.name, values: count, ...(await browserCost(server.url)) }));
    await server.close();
  }
} finally {
  await engine.stop();
}
