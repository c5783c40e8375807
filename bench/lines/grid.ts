import assert from "node:assert/strict";
import { inTurn, median, upTo } from "../report.js";
import { SHAPES } from "../shapes.js";
import { MEASURES } from "../table.js";

const RUNS = 7;
/** A peer takes seconds for each run on a million rows. */
const SLOW_RUNS = 3;

// Each run has a column to itself, so nothing that an earlier run computed can serve it.
const SORTS = upTo(RUNS).map((run) => ({ column: MEASURES[run], direction: run % 2 ? "desc" : "asc" }));
const FILTERS = upTo(RUNS).map((run) => ({ column: MEASURES[RUNS + run], above: 47 + run }));
const BY_SERIAL = { column: "serial", direction: "desc" };
/** Pixels in each frame: a brisk wheel, and a drag of the scrollbar. */
const SCROLLS = { "two rows a frame": 60, "200 rows a frame": 6000 };

const measureGrid = (withPage, name, rows, sortRuns = RUNS, shape = "ordered") =>
  withPage(name, async ({ call, time, megabytes }) => {
    await call("openGrid", rows, shape);
    const sorts = await inTurn(SORTS.slice(0, sortRuns), (sort) => time("sort", sort));
    if (name === "tabulator") return { sorts };
    const jump = name === "ours" && (await time("jumpToMiddle"));
    const bySerial = [await time("sort", BY_SERIAL)];
    await call("reset");
    const filters = await inTurn(FILTERS, (filter) => time("filter", filter));
    await call("reset");
    const scrolls = await inTurn(rows > 100_000 ? [] : Object.values(SCROLLS), (top) =>
      inTurn(upTo(3), () => time("scrollRows", { top })),
    );
    return { sorts, jump, bySerial, filters, scrolls, megabytes: await megabytes() };
  });

export async function grid({ withPage, report, hasPeers }) {
  const peer = (...args) => (hasPeers ? measureGrid(withPage, ...args) : undefined);
  const compare = (work, kind, ours, name, theirs) => {
    theirs?.[kind].forEach(({ answer }, run) =>
      assert.deepEqual(ours[kind][run].answer, answer, `${name}: ${work}`),
    );
    report.compare(work, median(ours[kind]), name, theirs && median(theirs[kind]));
  };

  const [small, agSmall] = [await measureGrid(withPage, "ours", 100_000), await peer("ag-grid", 100_000)];
  compare("Sort to paint, 100,000 × 20", "sorts", small, "AG Grid", agSmall);
  if (hasPeers)
    compare("Sort to paint, 100,000 × 20", "sorts", small, "Tabulator", await peer("tabulator", 100_000));
  const [large, agLarge] = [await measureGrid(withPage, "ours", 1e6), await peer("ag-grid", 1e6, SLOW_RUNS)];
  compare("Sort to paint, 1M × 20", "sorts", large, "AG Grid", agLarge);
  report.note("The first jump to the middle after such a sort", large.jump.time);
  compare("First sort by serial number, 1M", "bySerial", large, "AG Grid", agLarge);
  compare("Filter to paint, 1M × 20", "filters", large, "AG Grid", agLarge);
  report.note("The same, until the summary row is there too", median(large.filters, "settled"));
  report.compare("Memory, 1M × 20", large.megabytes, "AG Grid", agLarge?.megabytes, "MB");
  // The peer holds only one value of each unit, whatever their order, so it is not run again.
  const shuffled = await measureGrid(withPage, "ours", 1e6, RUNS, "shuffled");
  for (const [work, kind] of Object.entries({ Sort: "sorts", Filter: "filters" }))
    report.compare(
      `${work} to paint, 1M × 20, ${SHAPES.shuffled}`,
      median(shuffled[kind]),
      "AG Grid",
      agLarge && median(agLarge[kind]),
    );
  report.compare(
    `Memory, 1M × 20, ${SHAPES.shuffled}`,
    shuffled.megabytes,
    "AG Grid",
    agLarge?.megabytes,
    "MB",
  );

  report.longestTask(
    "sorting and filtering",
    [small, large].flatMap(({ sorts, filters }) => [...sorts, ...filters]),
  );
  report.longestTask("scrolling", small.scrolls.flat());
  Object.keys(SCROLLS).forEach((speed, index) => {
    const [ours, theirs] = [small, agSmall].map((one) => one && median(one.scrolls[index], "dropped"));
    report.row(`Frames dropped in 120 steps, ${speed}`, ours, hasPeers ? `AG Grid ${theirs}` : "");
  });
  report.growth("Growth: sort", median(large.sorts), median(small.sorts));
  report.growth("Growth: filter", median(large.filters), median(small.filters));
  report.growth("Growth: grid, memory", large.megabytes, small.megabytes, "MB");
}
