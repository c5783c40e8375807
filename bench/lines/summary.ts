import assert from "node:assert/strict";
import { inTurn, median, upTo } from "../report.js";

const WORK = "Summary of 1,000 measures by 10,000 units";
/** Each leaves out another station, so that no answer can be remembered. */
const RUNS = 7;

function assertSameFigures(ours, theirs) {
  assert.equal(ours.length, 1000);
  assert.equal(theirs.length, ours.length);
  ours.forEach((figures, measure) =>
    figures.forEach((figure, index) =>
      assert.ok(Math.abs(theirs[measure][index] / figure - 1) < 1e-10, `m${measure}`),
    ),
  );
}

export async function summary({ withPage, report, hasPeers }) {
  const measure = (page) =>
    withPage(page, async ({ call, time }) => {
      await call("openSummary");
      return inTurn(upTo(RUNS), (run) => time("summary", run));
    });
  const ours = await measure("ours");
  for (const { shifts } of ours) assert.equal(shifts, 20);
  const theirs = hasPeers ? await measure("duckdb") : undefined;
  theirs?.forEach(({ answer }, run) => assertSameFigures(ours[run].answer, answer));
  const peer = "DuckDB-Wasm, means and sigmas only";
  report.compare(WORK, median(ours), peer, theirs && median(theirs));
  report.compare("The first of these, which also judges each value", ours[0].time, peer, theirs?.[0].time);
}
