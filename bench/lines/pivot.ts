import assert from "node:assert/strict";
import { inTurn, median, upTo } from "../report.js";
import { MEASURES } from "../table.js";

const SHAPES = [
  {
    name: "100,000 rows",
    attributes: { rows: "unit.identifier", measures: MEASURES.slice(0, 8).map((id) => `${id}:avg`) },
    step: { top: 60 },
    isLarge: ({ rows }) => rows >= 100_000,
  },
  {
    name: "2,000 columns",
    attributes: {
      rows: "test.timestamp.week",
      columns: "test.station, test.operator",
      measures: MEASURES.slice(0, 9).map((id) => `${id}:avg`),
    },
    step: { left: 60 },
    isLarge: ({ columns }) => columns >= 2000,
  },
];

export async function pivot({ withPage, report }) {
  for (const { name, attributes, step, isLarge } of SHAPES) {
    const samples = await withPage("ours", async ({ call, time }) => {
      assert.ok(isLarge(await call("openPivot", 100_000, attributes)), name);
      return inTurn(upTo(3), () => time("scroll", step));
    });
    report.note(`Frames dropped in 120 steps, pivot of ${name}`, median(samples, "dropped"), "");
    report.longestTask(`scrolling a pivot of ${name}`, samples);
  }
}
