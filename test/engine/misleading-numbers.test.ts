import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { dataFaults } from "../../src/engine/data-faults.js";
import { seriesOf } from "../../src/engine/statistics/series.js";
import { cellsOf } from "../../src/engine/units/cells.js";
import { summarizer } from "../../src/engine/units/groups.js";
import * as m from "../../src/model/execution/index.js";
import { Formatter } from "../../src/model/format.js";
import { resolveKey } from "../../src/model/keys.js";
import { formatMeasure } from "../../src/ui/execution-labels.js";
import { flatPlant, rowsOf, run } from "../support/execute.js";
import { contextOf, scopeOf, UTC } from "../support/plant.js";

const table = (plant, attributes, measures, filters = []) =>
  rowsOf(run(plant, { attributes, measures, filters }));

describe("values in different units", () => {
  const gauges = () =>
    flatPlant(
      [
        ["a", "metric", 25, "mm"],
        ["a", "imperial", 1, "in"],
        ["b", "metric", 26, "mm"],
        ["b", "metric", 28, "mm"],
      ].map(([identifier, station, value, unit], entry) => ({
        identifier,
        station,
        value,
        unit,
        entry,
        dataset: "length",
      })),
      {
        fields: Object.fromEntries(
          ["identifier", "station", "value", "unit", "entry", "dataset"].map((role) => [role, role]),
        ),
      },
    );
  const refusal = { code: "BAD_DATA", message: /length has values in both in and mm/ };
  const metric = m.newPositiveAttributeFilter("station", ["metric"]);

  it("are counted by an execution, and combined only once a filter leaves one unit", async () => {
    const plant = await gauges();
    for (const measure of ["length:sum", "length:avg", "length:max", "length:median", "length.ppk"])
      assert.throws(() => table(plant, ["station"], [measure]), refusal);
    assert.deepEqual(table(plant, ["station"], ["length:count"]), [
      ["imperial", 1],
      ["metric", 3],
    ]);
    assert.deepEqual(table(plant, ["station"], ["length:sum"], [metric]), [["metric", 79]]);
  });

  it("have no statistics until a filter leaves one unit", async () => {
    const plant = await gauges();
    const key = resolveKey(plant.fields, "length");
    assert.throws(() => seriesOf(plant, scopeOf("unit"), key), refusal);
    assert.equal(seriesOf(plant, scopeOf("unit", { filters: [metric] }), key).order.length, 3);
  });

  it("give a unit's retests and a group of rows no mean or extreme", async () => {
    const plant = await gauges();
    const cells = (key) => [...cellsOf(plant, "unit", resolveKey(plant.fields, key)).values];
    assert.deepEqual(["length", "length:avg", "length:min", "length:count"].map(cells), [
      [1, 28],
      [NaN, 27],
      [NaN, 26],
      [2, 2],
    ]);
    const summarize = summarizer(plant, "unit", resolveKey(plant.fields, "length"));
    assert.deepEqual(summarize(Int32Array.of(0, 1)), {
      COUNT: 2,
      SUM: null,
      AVERAGE: null,
      MIN: null,
      MAX: null,
      failed: 0,
    });
    assert.equal(summarize(Int32Array.of(1)).AVERAGE, 28);
  });

  it("are reported", async () => {
    assert.match(
      dataFaults(contextOf(await gauges()))
        .map(({ message }) => message)
        .join(""),
      /length are in both mm and in/,
    );
  });
});

describe("the same week last year", () => {
  const lastYear = async (days, period) => {
    const plant = await flatPlant(
      days.map((day, index) => ({ day, v: 2 ** index })),
      { fields: { timestamp: "day" } },
    );
    const master = m.newMeasure("v");
    return table(plant, [`day.${period}`], [master, m.newPopMeasure(master, "day.year")]);
  };

  it("has the same number after a year of 53 weeks, whose last week meets none", async () => {
    const days = [
      "2020-01-01",
      "2020-01-08",
      "2020-12-30",
      "2021-01-05",
      "2021-01-12",
      "2021-12-29",
      "2022-01-04",
    ];
    assert.deepEqual(await lastYear(days, "week"), [
      ["2020-W01", 1, null],
      ["2020-W02", 2, null],
      ["2020-W53", 4, null],
      ["2021-W01", 8, 1],
      ["2021-W02", 16, 2],
      ["2021-W52", 32, null],
      ["2022-W01", 64, 8],
    ]);
  });

  it("follows the numbers of weeks from Sunday", async () => {
    assert.deepEqual(await lastYear(["2022-01-01", "2022-12-31", "2023-01-01"], "week_us"), [
      ["2022-W01", 1, null],
      ["2022-W53", 2, null],
      ["2023-W01", 4, 1],
    ]);
  });
});

describe("a flat table of several processes", () => {
  it("does not take a unit's next process for a retest", async () => {
    const plant = await flatPlant(
      [
        { sn: "a", step: "cut", result: "PASS" },
        { sn: "a", step: "weld", result: "FAIL" },
      ],
      { fields: { identifier: "sn", process: "step", result: "result" } },
    );
    for (const metric of ["first_pass_yield", "final_yield", "retest_rate"])
      assert.throws(() => table(plant, [], [`record.${metric}`]), {
        message: new RegExp(`Use "cut.${metric}"`),
      });
    assert.deepEqual(
      run(plant, { measures: ["cut.retest_rate", "unit.rolled_yield"], dimensions: [["measureGroup"]] }).data,
      [0, 0],
    );
  });
});

describe("showAllValues", () => {
  it("keeps the elements that other fields' filters leave empty, and obeys the attribute's own", async () => {
    const plant = await flatPlant([
      { line: "a", side: "x", v: 1 },
      { line: "b", side: "y", v: 2 },
      { line: "c", side: "y", v: 4 },
    ]);
    const filters = [
      m.newPositiveAttributeFilter("side", ["x"]),
      m.newNegativeAttributeFilter("line", ["c"]),
    ];
    const all = m.newAttribute("line", (attribute) => attribute.showAllValues());
    assert.deepEqual(table(plant, ["line"], ["v"], filters), [["a", 1]]);
    assert.deepEqual(table(plant, [all], ["v"], filters), [
      ["a", 1],
      ["b", null],
    ]);
  });
});

describe("a small value", () => {
  it("keeps its digits unless a format is stated", async () => {
    const plant = await flatPlant([{ v: 1 }]);
    const stated = m.newMeasure("v", (measure) => measure.format("#,##0.00"));
    const { result } = run(plant, { measures: ["v", stated], dimensions: [["measureGroup"]] });
    const labels = result.dimensions[0].headers[0].measureGroupHeader.items.map((item) =>
      [0.0042, 2.5e-9, 0, 1234.5].map((value) => formatMeasure(value, item, new Formatter(UTC)).label),
    );
    assert.deepEqual(labels, [
      ["0.0042", "2.5E-9", "0.00", "1,234.50"],
      ["0.00", "0.00", "0.00", "1,234.50"],
    ]);
  });
});

describe("a sum total", () => {
  it("is null for times", async () => {
    const plant = await flatPlant([
      { line: "a", at: "2025-01-01" },
      { line: "b", at: "2025-01-03" },
    ]);
    const totals = ["sum", "avg"].map((type) => m.newTotal(type, "at:max", "line"));
    const dimensions = [m.newDimension(["line"], totals), ["measureGroup"]];
    const view = run(plant, { attributes: ["line"], measures: ["at:max"], dimensions });
    assert.deepEqual(view.totals[0], [[null], [Date.UTC(2025, 0, 2)]]);
  });
});

describe("a sort's locator", () => {
  it("may name a measure by its item, unless several have that item", async () => {
    const plant = await flatPlant([
      { line: "a", v: 1 },
      { line: "b", v: 2 },
    ]);
    const sorted = (measures) =>
      rowsOf(run(plant, { attributes: ["line"], measures, sortBy: [m.newMeasureSort("v", "desc")] }));
    assert.deepEqual(sorted([m.newMeasure("v")]), [
      ["b", 2],
      ["a", 1],
    ]);
    assert.throws(() => sorted(["v:min", "v:max"]), { code: "BAD_REQUEST" });
  });
});
