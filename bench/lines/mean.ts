import assert from "node:assert/strict";
import { inTurn, median, upTo } from "../report.js";

const ROWS = 1_000_000;
/** One for each operator that the filter can leave out. */
const RUNS = 11;

function assertSameMeans(ours, theirs, peer) {
  assert.equal(ours.length, 20 * 52);
  assert.equal(theirs.length, ours.length, peer);
  // The peers add without compensation, so their last digits differ.
  ours.forEach(([group, mean], index) =>
    assert.ok(
      theirs[index][0] === group && Math.abs(theirs[index][1] / mean - 1) < 1e-11,
      `${peer}, ${group}`,
    ),
  );
}

export async function mean({ withPage, report, hasPeers }) {
  const measure = (name, runs, ...setup) =>
    withPage(name, async ({ call, time, megabytes }) => {
      await call("openMeans", ...setup);
      const samples = await inTurn(upTo(runs), (run) => time("mean", run));
      return Object.assign(samples, { megabytes: await megabytes() });
    });
  const work = "Mean of 1M values by 20 × 52 groups, filtered";
  const ours = await measure("ours", RUNS, ROWS);
  const peers = [
    ["DuckDB-Wasm", () => measure("duckdb", RUNS, ROWS, false)],
    ["DuckDB-Wasm with ENUM columns", () => measure("duckdb", RUNS, ROWS, true)],
    ["Arquero", () => measure("arquero", RUNS, ROWS)],
    ["Perspective", () => measure("perspective", 3, ROWS)],
  ];
  for (const [peer, run] of hasPeers ? peers : []) {
    const theirs = await run();
    theirs.forEach(({ answer }, index) => assertSameMeans(ours[index].answer, answer, peer));
    report.compare(work, median(ours), peer, median(theirs));
  }
  report.note("The first mean, which also codes the weeks", ours[0].time);
  const tenth = await measure("ours", RUNS, ROWS / 10);
  report.growth("Growth: mean", median(ours), median(tenth));
  report.growth("Growth: mean, memory", ours.megabytes, tenth.megabytes, "MB");
}
