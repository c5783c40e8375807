import assert from "node:assert/strict";
import { inTurn, median, upTo } from "../report.js";
import { SHAPES } from "../shapes.js";

const ROWS = 1_000_000;
/** One for each operator that the filter can leave out. */
const RUNS = 11;

const DUCKDB = [
  { label: "DuckDB-Wasm", page: "duckdb" },
  { label: "DuckDB-Wasm with ENUM columns", page: "duckdb", asEnums: true },
];
const OTHERS = [
  { label: "Arquero", page: "arquero" },
  { label: "Perspective", page: "perspective", runs: 3 },
];

const BY_STATION = "Filtered mean by station and week, 1M";
const BY_LOT = "Filtered mean by bearing lot and week, 1M";
const CASES = [
  { work: BY_STATION, shape: "ordered", peers: [...DUCKDB, ...OTHERS] },
  { work: BY_STATION, shape: "shuffled", peers: DUCKDB },
  { work: `${BY_STATION} given as \`data\``, shape: "shuffled", asObjects: true, peers: DUCKDB },
  { work: BY_LOT, shape: "ordered", byLot: true, peers: DUCKDB },
  { work: BY_LOT, shape: "shuffled", byLot: true, peers: DUCKDB },
];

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
  const measure = ({ page = "ours", runs = RUNS, ...table }) =>
    withPage(page, async ({ call, time, megabytes }) => {
      await call("openMeans", { rows: ROWS, ...table });
      const samples = await inTurn(upTo(runs), (run) => time("mean", run));
      return Object.assign(samples, { megabytes: await megabytes() });
    });
  for (const { work, peers, ...table } of CASES) {
    const name = `${work}, ${SHAPES[table.shape]}`;
    const ours = await measure(table);
    if (!hasPeers) report.note(name, median(ours));
    for (const { label, ...peer } of hasPeers ? peers : []) {
      const theirs = await measure({ ...table, ...peer });
      theirs.forEach(({ answer }, index) => assertSameMeans(ours[index].answer, answer, label));
      report.compare(name, median(ours), label, median(theirs));
    }
    report.note("The first of these, which also joins and groups the records", ours[0].time);
    if (table.shape === "ordered" || table.asObjects) continue;
    const tenth = await measure({ ...table, rows: ROWS / 10 });
    report.growth("Growth: that mean", median(ours), median(tenth));
    report.growth("Growth: its memory", ours.megabytes, tenth.megabytes, "MB");
  }
}
