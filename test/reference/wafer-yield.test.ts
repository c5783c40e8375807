import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { flatPlant, rowsOf, run } from "../support/execute.js";

const wafer = () =>
  flatPlant(readFileSync("../shared/data/stdf-wafer-sort/parts.csv", "utf8"), {
    fields: { identifier: ["x", "y"], result: "result" },
  });

test("of 1,456 dies, 1,343 pass at once, 113 are retested and 1,389 pass in the end", async () => {
  const measures = [
    "unit.count",
    "record.first_pass_yield",
    "record.retest_rate",
    "record.final_yield",
    "unit.rolled_yield",
  ];
  assert.deepEqual(run(await wafer(), { measures }).data, [
    [1456, 1343 / 1456, 113 / 1456, 1389 / 1456, 1343 / 1456],
  ]);
});

test("runs by hard bin agree with the tester's own summary", async () => {
  const summary = { 1: 1389, 2: 41, 4: 6, 5: 20, 7: 6, 8: 79, 10: 10, 15: 1, 17: 1, 20: 16 };
  const view = run(await wafer(), { attributes: ["hard_bin"], measures: ["part_id:count"] });
  assert.deepEqual(rowsOf(view), Object.entries(summary));
});
