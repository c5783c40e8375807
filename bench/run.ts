// npm run bench -- [line ...] [--no-peers] [--traces folder] [--import-rows count]
//   [--server-engines duckdb,clickhouse,postgres] [--server-values count] [--server-runs count].
// docs/performance.md gives the method.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cpus, loadavg, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { oneOf } from "../src/model/nearest.js";
import { click } from "./lines/click.js";
import { data } from "./lines/data.js";
import { grid } from "./lines/grid.js";
import { importing } from "./lines/import.js";
import { load } from "./lines/load.js";
import { mean } from "./lines/mean.js";
import { open } from "./lines/open.js";
import { pivot } from "./lines/pivot.js";
import { scatter } from "./lines/scatter.js";
import { readServerOptions, server, SERVER_OPTIONS } from "./lines/server.js";
import { summary } from "./lines/summary.js";
import { Report } from "./report.js";
import { openStage } from "./stage.js";

const LINES = { scatter, load, grid, mean, summary, click, pivot, data, open, import: importing, server };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "no-peers": { type: "boolean" },
    traces: { type: "string" },
    "import-rows": { type: "string", default: "1000000" },
    ...SERVER_OPTIONS,
  },
});
const chosen = positionals.map((name) => oneOf(name, Object.keys(LINES), "line"));
const serverOptions = readServerOptions(values);
const hasPeers = !values["no-peers"];
if (hasPeers && !existsSync("bench/node_modules/.package-lock.json"))
  execSync("npm install --no-package-lock --ignore-scripts", { cwd: "bench", stdio: "inherit" });

const stage = await openStage(values.traces);
try {
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`Chromium ${stage.version}; ${machine}; load ${loadavg()[0].toFixed(1)} at the start\n`);
  const report = new Report();
  for (const name of chosen.length ? chosen : Object.keys(LINES))
    await LINES[name]({
      ...stage,
      report,
      hasPeers,
      serverOptions,
      importRows: Number(values["import-rows"]),
    });
  console.log(`\nThe run took ${Math.round(process.uptime())} s.`);
} finally {
  await stage.close();
}
