import assert from "node:assert/strict";
import { inTurn, median, upTo } from "../report.js";
import { SHAPES } from "../shapes.js";

/** With 19 measures, a million values. */
const ROWS = 53_000;
const RUNS = 11;

function assertSameFigures(ours, theirs) {
  assert.equal(theirs.length, ours.length);
  ours.forEach((figures, measure) =>
    figures.forEach((figure, index) => assert.ok(Math.abs(theirs[measure][index] / figure - 1) < 1e-9)),
  );
}

export async function click({ withPage, report, hasPeers }) {
  const measure = (page, rows, shape) =>
    withPage(page, async ({ call, time }) => {
      await call("openExplorer", { rows, shape });
      return inTurn(upTo(RUNS), (run) => time("leaveOutOperator", run));
    });
  for (const [shape, name] of Object.entries(SHAPES)) {
    const ours = await measure("ours", ROWS, shape);
    const theirs = hasPeers ? await measure("duckdb", ROWS, shape) : undefined;
    theirs?.forEach(({ answer }, run) => assertSameFigures(ours[run].answer, answer));
    const work = `A filter in the explorer to paint, 1M values, ${name}`;
    report.compare(work, median(ours), "DuckDB-Wasm's queries alone", theirs && median(theirs));
    if (shape === "shuffled")
      report.growth("Growth: that filter", median(ours), median(await measure("ours", ROWS / 10, shape)));
  }
  const waits = await withPage("ours", async ({ call, time }) => {
    await call("openGrid", 1_000_000);
    return inTurn(upTo(3), (run) => time("sortAfterAbandoning", run));
  });
  report.compare(
    "Sort to paint just after abandoning 19 medians, 1M × 20",
    median(waits),
    "The medians",
    median(waits, "whole"),
  );
}
