import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measure, MEASURES, serials, stations, times } from "../table.js";

const HEAP_MB = 1024;
const FILE_COUNT = 5000;
const ROWS_PER_WRITE = 50_000;
/** With the serial number, the time and the station, 20 columns. */
const MEASURED = MEASURES.slice(0, 17);
const FIELDS = JSON.stringify({ identifier: "serial", timestamp: "tested", station: "station" });
const HEADINGS = `serial,tested,station,${MEASURED}\n`;

function lineMaker(rows) {
  const [serial, time, station] = [serials(rows), times(rows), stations(rows)];
  const columns = MEASURED.map((_, index) => measure(rows, index));
  return (row) =>
    `${serial[row]},${new Date(time[row]).toISOString()},${station[row]},${columns.map((column) => column[row])}\n`;
}

function writeTable(path, rows) {
  const lineAt = lineMaker(rows);
  writeFileSync(path, HEADINGS);
  for (let start = 0; start < rows; start += ROWS_PER_WRITE) {
    const length = Math.min(ROWS_PER_WRITE, rows - start);
    appendFileSync(path, Array.from({ length }, (_, at) => lineAt(start + at)).join(""));
  }
}

function writeFolder(path) {
  const lineAt = lineMaker(FILE_COUNT);
  mkdirSync(path);
  for (let row = 0; row < FILE_COUNT; row++) writeFileSync(join(path, `${row}.csv`), HEADINGS + lineAt(row));
}

function timeImport(path, rows) {
  const node = [`--max-old-space-size=${HEAP_MB}`, "--import", "./bench/peak-memory.js"];
  const command = ["dist/server/cli.js", "import", path, "--db", `${path}.duckdb`, "--fields", FIELDS];
  const start = performance.now();
  const [summary, memory] = execFileSync(process.execPath, [...node, ...command], { encoding: "utf8" }).split(
    "\n",
  );
  const time = performance.now() - start;
  assert.equal(
    summary,
    `Added ${rows} units, 0 links, ${rows} entries and ${rows * MEASURED.length} values.`,
  );
  return { time, ...JSON.parse(memory) };
}

export async function importing({ report, importRows }) {
  const folder = mkdtempSync(join(tmpdir(), "measures-bench-"));
  try {
    const [table, units] = [join(folder, "table.csv"), join(folder, "units")];
    writeTable(table, importRows);
    const { time, heap, resident } = timeImport(table, importRows);
    report.note(`\`measures import\` into DuckDB, CSV of ${importRows.toLocaleString("en")} × 20`, time);
    report.note(`Its peak heap, under a limit of ${HEAP_MB} MB`, heap / 2 ** 20, "MB");
    report.note("Its peak memory, with DuckDB's", resident / 2 ** 20, "MB");
    writeFolder(units);
    report.note("`measures import`, 5,000 files of one unit", timeImport(units, FILE_COUNT).time);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
