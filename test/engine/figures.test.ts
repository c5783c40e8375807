import assert from "node:assert/strict";
import { test } from "node:test";
import { groupsOf, summarizer } from "../../src/engine/units/groups.js";
import { unitQueries } from "../../src/engine/units/queries.js";
import * as model from "../../src/model/execution/index.js";
import { measureDescriptors } from "../../src/model/execution/result.js";
import { resolveKey } from "../../src/model/keys.js";
import { run } from "../support/execute.js";
import { figureCases } from "../support/figure-cases.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";
import { pumpLine, readings } from "../support/pump-line.js";

figureCases((fixture) => {
  const plant = plantOf(fixture);
  return {
    read: ({ definition, ...options }) => run(plant, definition, options),
    count: (scope) => unitQueries["units.count"](contextOf(plant), { scope }).matchingRows,
  };
});

const describe = (measures, filters = []) =>
  measureDescriptors(run(plantOf(readings([1])), { measures, filters }).result).map(
    ({ measureHeaderItem }) => measureHeaderItem,
  );

test("the grid groups equal means together, whichever values they came from", () => {
  const runs = [[12.57, 12.63], [12.6], [12.5, 12.6, 12.6], [12.4, 12.6, 12.7]].flatMap((values, unit) =>
    values.map((value) => ({ unit, value })),
  );
  const plant = plantOf(pumpLine(runs));
  const groupBy = [resolveKey(plant.fields, "size:AVERAGE")];
  const groups = groupsOf(plant, { scope: scopeOf("pump"), sortBy: [], groupBy });
  assert.deepEqual(
    groups.map(({ rows }) => [...rows]),
    [
      [2, 3],
      [0, 1],
    ],
  );
});

test("a group's summary counts a failure without a number, and averages no overload code", () => {
  const runs = [4, 6, 9.9e37, null].map((value, unit) => ({ unit, value, valuePass: value ? null : false }));
  const plant = plantOf(pumpLine(runs, { limits: { usl: 10 } }));
  const summary = summarizer(plant, "pump", resolveKey(plant.fields, "size"))(Int32Array.of(0, 1, 2, 3));
  assert.deepEqual([summary.AVERAGE, summary.MAX, summary.failed], [5, 6, 2]);
});

test("a measure says what it is, which attempts it counts and whether it adds up", () => {
  const measures = [
    "size:count",
    "size.count",
    "size:p05",
    "test.first_pass_yield",
    "test.final_yield",
    "pump.count",
  ];
  assert.deepEqual(
    describe(measures).map(({ name, attempts, additive }) => [name, ...attempts, additive]),
    [
      ["Size (Distinct count)", "all", false],
      ["Size · Count", "all", true],
      ["Size (Percentile 5)", "all", false],
      ["test · First-pass yield", "first", false],
      ["test · Final yield", "latest", false],
      ["Pump · Count", true],
    ],
  );
  assert.deepEqual(
    describe(["size:avg"], [model.newPositiveAttributeFilter("test.attempt", ["1"])])[0].attempts,
    ["first"],
  );
  for (const name of ["p5", "p00", "p100", "p99.9"])
    assert.throws(() => describe([`size:${name}`]), /from p01 to p99/);
});

test("a measure of an earlier period names the dates that it compares", () => {
  const sum = model.newMeasure("size");
  const compared = (earlierMeasure, ...filters) => {
    const { current, earlier, isClipped } = describe([sum, earlierMeasure], filters)[1].compared;
    const days = [current.from, current.to, earlier.from, earlier.to].map((time) =>
      new Date(time).toJSON().slice(0, 10),
    );
    return [...days, isClipped];
  };
  const previous = model.newPreviousPeriodMeasure(sum, [{ dataSet: "test.timestamp", periodsAgo: 1 }]);
  const listed = (period, name) => model.newPositiveAttributeFilter(`test.timestamp.${period}`, [name]);
  const year = model.newAbsoluteDateFilter("test.timestamp", "2026-01-01", "2026-12-31");
  assert.deepEqual(compared(previous, listed("month", "2026-03")), [
    "2026-03-01",
    "2026-04-01",
    "2026-02-01",
    "2026-03-01",
    false,
  ]);
  assert.deepEqual(compared(previous, year, listed("week", "2026-W01")), [
    "2026-01-01",
    "2026-01-05",
    "2025-12-25",
    "2025-12-29",
    true,
  ]);
  // 2020 had 53 weeks.
  assert.deepEqual(compared(model.newPopMeasure(sum, "test.timestamp.year"), listed("week", "2021-W10")), [
    "2021-03-08",
    "2021-03-15",
    "2020-03-02",
    "2020-03-09",
    false,
  ]);
});
