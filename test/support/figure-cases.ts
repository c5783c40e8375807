// Small plants whose right figures can be worked out by eye. The browser's engine and each database answer them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { resolveCondition } from "../../src/model/conditions.js";
import * as model from "../../src/model/execution/index.js";
import { FieldIndex } from "../../src/model/field-index.js";
import { rowsOf } from "./execute.js";
import { scopeOf } from "./plant.js";
import { pumpLine, readings, times } from "./pump-line.js";

const only = model.newPositiveAttributeFilter;

/** `open(fixture, t)` promises `{ read(request), count(scope) }`: an execution's window, and a number of rows. */
export function figureCases(open) {
  async function ask(t, fixture) {
    const { read, count } = await open(fixture, t);
    const fields = new FieldIndex(fixture.catalog);
    return {
      read,
      table: async (attributes, measures, filters = []) =>
        rowsOf(await read({ definition: { attributes, measures, filters } })),
      units: (rest) => count(scopeOf("pump", rest)),
      matching: (key, operator, value) =>
        count(scopeOf("pump", { filterBy: [resolveCondition(fields, { key, operator, value })] })),
    };
  }

  test("a unit's final outcome belongs where and when it was first tested", async (t) => {
    const { table } = await ask(
      t,
      pumpLine([
        ...times(10, (unit) => ({ unit, day: "2025-01-07", station: "A", pass: unit > 3 })),
        ...times(3, (unit) => ({ unit, day: "2025-01-14", station: "R", pass: unit === 3 })),
        { unit: 1, day: "2025-01-15", station: "R", pass: null },
      ]),
    );
    const measures = ["test.first_pass_yield", "test.final_yield", "test.count", "test.failures"];
    assert.deepEqual(await table(["test.station"], measures), [
      ["A", 0.7, 0.8, 10, 3],
      ["R", null, null, 4, 2],
    ]);
    assert.deepEqual(await table(["test.timestamp.week"], ["test.final_yield"]), [["2025-W02", 0.8]]);
  });

  test("a step that only failed units visit is no stage of the rolled yield", async (t) => {
    const line = ({ rework, dated = true, visitors = 10, repairDay = "2025-01-08" }) =>
      pumpLine(
        [
          ...times(100, (unit) => ({ unit, day: dated ? "2025-01-07" : null, pass: unit > 10 })),
          ...times(visitors, (unit) => ({
            unit,
            process: "repair",
            day: dated ? repairDay : null,
            pass: unit % 2 === 0,
          })),
        ],
        { processes: [{ id: "repair", rework }, { id: "test" }] },
      );
    const cases = [
      [{}, 0.9],
      [{ dated: false }, 0.9],
      [{ rework: false }, 0.45],
      [{ visitors: 12 }, 0.45],
      [{ visitors: 12, rework: true }, 0.9],
      [{ repairDay: "2025-01-06" }, 0.45],
    ];
    for (const [options, expected] of cases) {
      const { table } = await ask(t, line(options));
      assert.deepEqual(await table([], ["pump.rolled_yield"]), [[expected]], JSON.stringify(options));
    }
  });

  test("a filter that leaves only failed units does not turn a stage into rework", async (t) => {
    const runs = times(4, (unit) => [
      { unit, day: "2025-01-07", pass: unit > 2 },
      { unit, process: "pack", day: "2025-01-08", pass: unit > 1 },
    ]);
    const { table } = await ask(t, pumpLine(runs.flat(), { processes: [{ id: "test" }, { id: "pack" }] }));
    assert.deepEqual(await table(["pack.result"], ["pump.rolled_yield"]), [
      ["FAIL", 0],
      ["PASS", 2 / 3],
    ]);
    assert.deepEqual(await table([], ["pump.rolled_yield"]), [[0.375]]);
  });

  test("count is of values, the aggregation of distinct ones, and what was not judged has no failures", async (t) => {
    const unjudged = await ask(t, readings([5, 5, 5, 7, null]));
    assert.deepEqual(await unjudged.table([], ["size.count", "size:count", "size.failures"]), [[4, 2, null]]);
    const runs = [5, 5, 7, null].map((value, unit) => ({ unit, value, valuePass: value ? null : false }));
    const judged = await ask(t, pumpLine(runs, { limits: { usl: 6 } }));
    assert.deepEqual(await judged.table([], ["size.count", "size.failures", "size.fail_rate"]), [
      [4, 2, 0.5],
    ]);
  });

  test("stdev has n − 1, percentiles interpolate, and neither counts an overload code", async (t) => {
    const { table, read } = await ask(t, readings([2, 9.9e37, 4, 4, 4, 5, 5, 7, 9, null]));
    const [[stdev, ...rest]] = await table(
      [],
      ["stdev", "p01", "p25", "p90", "avg", "max"].map((name) => `size:${name}`),
    );
    assert.ok(Math.abs(stdev - Math.sqrt(32 / 7)) < 1e-12);
    assert.deepEqual(rest, [2.14, 4, 7.6, 5, 9]);
    assert.deepEqual(await table([], ["size:stdev"], [only("pump.identifier", ["P1"])]), [[null]]);
    const { notes } = await read({ definition: { measures: ["size:avg"] }, notes: true });
    assert.deepEqual(notes.measures, [{ warnings: ["FAILED_WITHOUT_VALUE"] }]);
  });

  test("the noise of a mean decides no verdict, filter, group or rank", async (t) => {
    const runs = [[12.57, 12.63], [12.6], [12.5, 12.7, 12.6], [12.6000000001]].flatMap((values, unit) =>
      values.map((value) => ({ unit, value })),
    );
    const { table, matching } = await ask(t, pumpLine(runs, { limits: { usl: 12.6 } }));
    assert.equal(await matching("size:AVERAGE", "FAILED"), 1);
    assert.equal(await matching("size:AVERAGE", "EQUALS", 12.6), 3);
    assert.equal(await matching("size:AVERAGE", "GREATER_THAN", 12.6), 1);
    const mean = model.newMeasure("size", (made) => made.aggregation("avg").localId("mean"));
    const kept = async (filter) =>
      (await table(["pump.identifier"], [mean], [filter])).map(([serial]) => serial);
    assert.deepEqual(await kept(model.newMeasureValueFilter("mean", "EQUAL_TO", 12.6)), ["P0", "P1", "P2"]);
    assert.deepEqual(await kept(model.newRankingFilter("mean", "BOTTOM", 1)), ["P0", "P1", "P2"]);
  });

  test("many values add up to their decimal sum, and opposite ones to zero", async (t) => {
    const many = await ask(t, readings(times(1000, () => 0.1)));
    assert.deepEqual(await many.table([], ["size:sum", "size:avg", "size:stdev"]), [[100, 0.1, 0]]);
    const opposite = await ask(
      t,
      pumpLine(
        [0.3, -0.1, -0.2].map((value) => ({ unit: 1, value })),
        { limits: { lsl: 0 } },
      ),
    );
    assert.deepEqual(await opposite.table([], ["size:sum"]), [[0]]);
    assert.equal(await opposite.matching("size:AVERAGE", "PASSED"), 1);
  });

  test("noise that was recorded decides nothing either, and close times and ids stay apart", async (t) => {
    const distinct = [1700000000.000001, 1700000000, 2 ** 53 - 1, 2 ** 53 - 2];
    const tiny = [4.7e-12, 4.700000000000001e-12];
    const { table, matching } = await ask(
      t,
      readings([0.1 + 0.2, 0.3, ...tiny, ...distinct], { usl: 0.7 - 0.4 }),
    );
    assert.deepEqual(await table([], ["size:count", "size.failures"]), [[6, 4]]);
    assert.deepEqual(
      await table(["size"], ["size.count"], [only("size", ["0.3", "4.7e-12", "1700000000"])]),
      [
        ["4.7e-12", 2],
        ["0.3", 2],
        ["1700000000", 1],
      ],
    );
    assert.equal(await matching("size", "IN", [0.3, 1700000000]), 3);
    assert.equal(await matching("size", "LESS_THAN_OR_EQUAL", 0.3), 4);
  });

  test("empty text finds the blanks that it became", async (t) => {
    const { table, matching } = await ask(t, pumpLine(["", null, "x"].map((note, unit) => ({ unit, note }))));
    assert.deepEqual(await table([], ["pump.count"], [only("note", [""])]), [[2]]);
    assert.deepEqual(await table([], ["pump.count"], [model.newNegativeAttributeFilter("note", [""])]), [
      [1],
    ]);
    assert.equal(await matching("note", "IN", [""]), 2);
    assert.equal(await matching("note", "NOT_IN", [""]), 1);
  });

  test("runs says which entries the filters test, and one entry must pass them all", async (t) => {
    const { units } = await ask(
      t,
      pumpLine(
        [
          { unit: 1, station: "A", pass: false },
          { unit: 1, station: "B", pass: true },
          { unit: 2, station: "B", pass: false },
          { unit: 2, station: "A", pass: false },
          { unit: 2, station: "B", pass: true },
          { unit: 3, station: "A", pass: true },
          { unit: 4, process: "pack" },
        ],
        { processes: [{ id: "test" }, { id: "pack" }] },
      ),
    );
    const counts = (...filters) =>
      Promise.all([undefined, "first", "any"].map((runs) => units({ filters, runs })));
    assert.deepEqual(await counts(only("test.station", ["A"])), [1, 2, 3]);
    assert.deepEqual(await counts(only("test.station", ["A"]), only("test.result", ["PASS"])), [1, 1, 1]);
    assert.deepEqual(await counts(model.newNegativeAttributeFilter("test.station", ["B"])), [2, 3, 4]);
  });

  test("the previous period of a chosen week is the week before, whatever wider range is set", async (t) => {
    const days = ["2025-10-01", "2026-03-24", "2026-03-25", "2026-03-31"];
    const { table } = await ask(t, pumpLine(days.map((day, unit) => ({ unit, day, value: 2 ** unit }))));
    const sum = model.newMeasure("size");
    const measures = [
      sum,
      model.newPreviousPeriodMeasure(sum, [{ dataSet: "test.timestamp", periodsAgo: 1 }]),
    ];
    const halfYear = model.newAbsoluteDateFilter("test.timestamp", "2026-01-01", "2026-06-30");
    assert.deepEqual(await table([], measures, [halfYear, only("test.timestamp.week", ["2026-W14"])]), [
      [8, 6],
    ]);
    assert.deepEqual(await table([], measures, [only("test.timestamp.quarter", ["2026-Q1"])]), [[14, 1]]);
  });

  test("notes say why a figure is missing, and warn of retests beside an index", async (t) => {
    const size = (unit) => 10 + Math.sin(unit * unit);
    const { read } = await ask(
      t,
      pumpLine(
        [
          ...times(12, (unit) => times(3, () => ({ unit, station: "A", value: size(unit) }))).flat(),
          ...times(2, (unit) => ({ unit: 20 + unit, station: "B", value: size(unit) })),
          ...times(3, (unit) => ({ unit: 30 + unit, station: "C", value: size(unit), usl: 14 + unit })),
        ],
        { limits: { usl: 15 } },
      ),
    );
    const definition = { attributes: ["test.station"], measures: ["size.ppk", "test.failures"] };
    const { notes } = await read({ definition, notes: true });
    const of = (column) => notes.cells.filter((cell) => cell.column === column);
    assert.deepEqual(
      of(0).map(({ reason }) => reason),
      [undefined, "TOO_FEW_VALUES", "LIMITS_CHANGED"],
    );
    assert.ok(of(0)[0].warnings.includes("RETESTS_INCLUDED"));
    assert.deepEqual(
      of(1).map(({ reason }) => reason),
      ["NOT_JUDGED", "NOT_JUDGED", "NOT_JUDGED"],
    );
  });
}
