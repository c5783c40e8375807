import assert from "node:assert/strict";
import { lastTotal } from "../csv.js";
import { inTurn, median, upTo } from "../report.js";
import { serials } from "../table.js";

const RUNS = 3;
const FILES = [
  { rows: 500_000, columns: 20 },
  { rows: 10_000, columns: 1000 },
];
const ARRAY_ROWS = 200_000;
const FOLDER_FILES = 5000;

const size = (rows, columns) => `${rows.toLocaleString("en")} × ${columns.toLocaleString("en")}`;

/** Ours includes starting the worker and painting the grid. DuckDB is started beforehand, and paints nothing. */
export async function open({ withPage, report, hasPeers }) {
  const ours = [];
  for (const { rows, columns } of FILES) {
    const measure = (name) =>
      withPage(name, async ({ call, time }) => {
        await call("prepareCsv", rows, columns);
        const samples = await inTurn(upTo(RUNS), () => time("openCsv", columns));
        for (const { answer } of samples) {
          assert.deepEqual(answer.serials, serials(rows).slice(0, 10), name);
          assert.ok(Math.abs(answer.total / lastTotal(rows, columns) - 1) < 1e-9, name);
        }
        return samples;
      });
    const samples = await measure("ours");
    const theirs = hasPeers ? median(await measure("duckdb")) : undefined;
    report.compare(`CSV to paint, ${size(rows, columns)}`, median(samples), "DuckDB-Wasm `read_csv`", theirs);
    ours.push(...samples);
  }

  const firstPaints = (name) =>
    inTurn(upTo(RUNS), async () => {
      const sample = await withPage(name, ({ time }) => time("setData", ARRAY_ROWS));
      assert.deepEqual(sample.answer, serials(ARRAY_ROWS).slice(0, 10), name);
      return sample;
    });
  const arrays = await firstPaints("ours");
  const theirs = hasPeers ? median(await firstPaints("ag-grid")) : undefined;
  report.compare(`\`data = rows\` to paint, ${size(ARRAY_ROWS, 20)}`, median(arrays), "AG Grid", theirs);

  const folder = await withPage("ours", ({ time }) => time("openFolder", FOLDER_FILES));
  assert.equal(folder.answer, FOLDER_FILES);
  report.note(
    `${FOLDER_FILES.toLocaleString("en")} files of one unit and 20 measures, to paint`,
    folder.time,
  );
  report.longestTask("opening", [...ours, ...arrays, folder]);
}
