import assert from "node:assert/strict";
import { inTurn, median, upTo } from "../report.js";
import { measure, outlierRows, times } from "../table.js";

const ROWS = 1_000_000;
const RUNS = 7;

/** Every point drawn is one of the table's, and every planted outlier is drawn. */
function assertPoints(drawn, rows, run) {
  const [xs, ys] = [times(rows), measure(rows, run)];
  const yAt = new Map(drawn);
  assert.equal(xs.filter((x, row) => yAt.get(x) === ys[row]).length, drawn.length);
  for (const row of outlierRows(rows)) assert.equal(yAt.get(xs[row]), ys[row], `The outlier in row ${row}`);
}

export async function scatter({ withPage, report, hasPeers }) {
  const measureChart = (name, rows, runs) =>
    withPage(name, async ({ call, time, megabytes }) => {
      await call("openScatter", rows, runs);
      const samples = await inTurn(upTo(runs), (run) => time("scatter", run));
      if (name === "ours") samples.forEach(({ answer }, run) => assertPoints(answer, rows, run));
      return { time: median(samples), megabytes: await megabytes() };
    });
  const [ours, tenth] = await inTurn([ROWS, ROWS / 10], (rows) => measureChart("ours", rows, RUNS));
  const theirs = hasPeers ? await measureChart("chart-js", ROWS, 3) : undefined;
  report.compare("Scatter of 1M points to paint, every outlier kept", ours.time, "Chart.js", theirs?.time);
  report.growth("Growth: scatter", ours.time, tenth.time);
  report.growth("Growth: scatter, memory", ours.megabytes, tenth.megabytes, "MB");
}
