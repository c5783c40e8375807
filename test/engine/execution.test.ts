import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fieldElements } from "../../src/engine/execution/elements.js";
import { executionQueries } from "../../src/engine/execution/queries.js";
import { MissingResources, Plant } from "../../src/engine/plant.js";
import * as m from "../../src/model/execution/index.js";
import { resourcePath } from "../../src/model/tables.js";
import { flatPlant, headerName, rowsOf, run } from "../support/execute.js";
import { smallFactory } from "../support/fixture.js";
import { contextOf, plantOf, UTC } from "../support/plant.js";

const plant = plantOf(smallFactory());
const table = (attributes, measures, rest = {}, on = plant) =>
  rowsOf(run(on, { attributes, measures, ...rest }));
const only = m.newPositiveAttributeFilter;
const RPM = {
  type: "PARAMETRIC_QUANTITATIVE",
  component_id: "motor",
  process_id: "spin-test",
  dataset_id: "max-rpm",
};
const sales = () =>
  flatPlant(
    [
      ["a", "x", 10],
      ["b", "x", 20],
      ["b", "y", 30],
      ["b", "y", 40],
      ["c", "y", 70],
      ["d", "x", null],
    ].map(([group, side, v]) => ({ group, side, v })),
  );

describe("across the genealogy", () => {
  it("gives motor RPM by the drone's work order, with unlinked motors under null", () => {
    assert.deepEqual(table(["drone.work_order"], ["max-rpm:sum"]), [
      ["WO-1", 28500],
      ["WO-2", 11500],
      [null, 7000],
    ]);
  });

  it("counts a drone once under a lot that two of its motors hold", () => {
    assert.deepEqual(table(["bearing.identifier"], ["weight:sum", "drone.count"]), [
      ["L-1", 1817.75, 2],
      [null, null, 1],
    ]);
  });

  it("counts a value under each related element, and once in a nat total", () => {
    const totals = ["sum", "nat"].map((type) => m.newTotal(type, "weight", "spin-test.station"));
    const dimensions = [m.newDimension(["spin-test.station"], totals), m.newDimension(["measureGroup"])];
    const view = run(plant, { attributes: ["spin-test.station"], measures: ["weight"], dimensions });
    assert.deepEqual(rowsOf(view), [
      ["ST-1", 912.5],
      ["ST-2", 1817.75],
      [null, 905.25],
    ]);
    assert.deepEqual(view.totals[0], [[3635.5], [1817.75]]);
  });

  it("pairs a motor with its own lots, and filters and slices by the same relative", () => {
    const filters = [only("drone.identifier", ["D-2"])];
    assert.deepEqual(table(["motor.identifier", "bearing.identifier"], ["weight"], { filters }), [
      ["M-3", "L-1", 905.25],
      ["M-4", null, 905.25],
    ]);
    assert.deepEqual(
      table(["motor.identifier"], ["weight"], { filters: [only("spin-test.station", ["ST-1"])] }),
      [["M-2", 912.5]],
    );
  });

  it("takes a key as one value per unit", () => {
    const mean = (key) => m.newMeasure(key, (measure) => measure.aggregation("avg"));
    const keys = [RPM, { ...RPM, aggregation_operator: "FIRST" }, { ...RPM, aggregation_operator: "COUNT" }];
    assert.deepEqual(table([], keys.map(mean)), [[38500 / 4, 37200 / 4, 5 / 5]]);
  });

  it("lists units without facts when there is no measure", () => {
    const view = run(plant, { attributes: ["drone.identifier", "assembly.station"] });
    assert.deepEqual(
      [view.data, rowsOf(view)],
      [
        [],
        [
          ["D-1", "AS-1"],
          ["D-2", "AS-1"],
          ["D-10", null],
        ],
      ],
    );
  });

  it("describes without data, and then asks for all its tables at once", async () => {
    const context = contextOf(new Plant(smallFactory().catalog, UTC));
    const request = {
      definition: { attributes: ["assembly.station"], measures: ["max-rpm", "weight"] },
      now: 0,
    };
    assert.equal(executionQueries["execution.describe"](context, request).dimensions.length, 2);
    const wanted = ["datasets/max-rpm/values", "datasets/weight/values", "components/drone/links"];
    await assert.rejects(
      executionQueries["execution.read"](context, request),
      (error) =>
        error instanceof MissingResources &&
        wanted.every((path) => error.resources.map(resourcePath).includes(path)),
    );
  });
});

describe("measures", () => {
  it("puts each yield under the station that first tested the unit", () => {
    const measures = ["first_pass_yield", "final_yield", "retest_rate"].map((name) => `spin-test.${name}`);
    assert.deepEqual(table(["spin-test.station"], [...measures, "max-rpm.fail_rate"]), [
      ["ST-1", 1 / 3, 2 / 3, 1 / 3, 2 / 3],
      ["ST-2", 0, 0, 0, 1 / 2],
    ]);
  });

  it("multiplies first-pass yields into a rolled yield", () => {
    const fixture = smallFactory();
    fixture.catalog.processes.push({ id: "balance", name: "Balance", component_id: "motor" });
    fixture.entries.balance = [true, false].map((is_pass, at) => ({
      id: at,
      unique_identifier_id: `m-${at + 1}`,
      is_pass,
    }));
    assert.deepEqual(table([], ["motor.rolled_yield"], {}, plantOf(fixture)), [[(1 / 4) * (1 / 2)]]);
  });

  it("gives Cpk by the moving range in time order, and Ppk by the standard deviation", async () => {
    const values = [10, 12, 9, 11, 13, 8, 10, 11, 9, 12];
    const rows = values.map((v, at) => ({ v, at: `2025-01-${10 + at}` })).sort((a, b) => a.v - b.v);
    const on = await flatPlant(rows, { fields: { timestamp: "at" }, columns: { v: { lsl: 0, usl: 20 } } });
    const [[cpk, ppk]] = table([], ["v.cpk", "v.ppk"], {}, on);
    assert.ok(Math.abs(cpk - 9.5 / (3 * (22 / 9 / 1.128))) < 1e-12, `cpk ${cpk}`);
    assert.ok(Math.abs(ppk - 9.5 / (3 * Math.sqrt(22.5 / 9))) < 1e-12, `ppk ${ppk}`);
  });

  it("runs the catalog's metrics, with their names and formats and further filters", () => {
    const fixture = smallFactory();
    fixture.catalog.metrics = [
      { id: "top", name: "Top speed", format: "0", measure: "max-rpm:max" },
      {
        id: "spread",
        definition: {
          arithmeticMeasure: { measureIdentifiers: ["top", "max-rpm:min"], operator: "difference" },
        },
      },
    ];
    const filtered = m.newMeasure("spread", (measure) =>
      measure.filters(only("spin-test.station", ["ST-1"])),
    );
    const view = run(plantOf(fixture), { measures: ["top:min", filtered] });
    assert.deepEqual(view.data, [[11500, 3200]]);
    const { name, format } =
      view.result.dimensions[1].headers[0].measureGroupHeader.items[0].measureHeaderItem;
    assert.deepEqual([name, format], ["Top speed", "0"]);
  });

  it("forces the formats of counts, shares and changes", () => {
    const own = (measure) => measure.format("0.0");
    const measures = [
      m.newMeasure("weight", (measure) => own(measure).localId("w").alias("Mass")),
      m.newMeasure("weight", (measure) => own(measure).aggregation("count")),
      m.newMeasure("weight", (measure) => own(measure).ratio()),
      m.newArithmeticMeasure(["w", "w"], "change", own),
      m.newPopMeasure("w", "assembly.timestamp.year"),
    ];
    const { items } = run(plant, { measures }).result.dimensions[1].headers[0].measureGroupHeader;
    assert.deepEqual(
      items.map(({ measureHeaderItem: { name, format } }) => [name, format]),
      [
        ["Mass", "0.0"],
        ["Weight (Distinct count)", "#,##0"],
        ["Weight (Share)", "#,##0.00%"],
        ["Change of Mass from Mass", "#,##0.00%"],
        ["Mass - SP year ago", "0.0"],
      ],
    );
  });

  it("gives null for a division by zero, and loses no digit of a sum", async () => {
    const on = await flatPlant([1e16, 1, -1e16, 1].map((v) => ({ v, zero: 0 })));
    const divisions = ["ratio", "change"].map((operator) => m.newArithmeticMeasure(["v", "zero"], operator));
    assert.deepEqual(table([], ["v", "zero", ...divisions], {}, on), [[2, 0, null, null]]);
  });

  it("keeps a running sum in time order whatever the sort", () => {
    const date = "spin-test.timestamp.date";
    assert.deepEqual(table([date], ["max-rpm:runsum"], { sortBy: [`${date}:desc`] }), [
      ["2025-01-06", 47000],
      ["2025-01-03", 28500],
      ["2025-01-02", 18300],
    ]);
  });
});

describe("time", () => {
  const timed = (times, settings) =>
    flatPlant(
      times.map((at, index) => ({ at, v: 2 ** index })),
      {},
      settings,
    );
  const berlin = { timeZone: "Europe/Berlin" };

  it("holds all 25 hours of the day on which clocks go back, and tells its repeated hour apart", async () => {
    const on = await timed(
      ["25T21:59", "25T22:00", "26T00:30", "26T01:30", "26T22:59", "26T23:00"].map(
        (time) => `2025-10-${time}:00Z`,
      ),
      berlin,
    );
    const now = Date.parse("2025-10-27T08:00:00Z");
    for (const filter of [
      m.newAbsoluteDateFilter("at", "2025-10-26", "2025-10-26"),
      m.newRelativeDateFilter("at", "GDC.time.date", -1, -1),
    ]) {
      assert.deepEqual(run(on, { measures: ["v"], filters: [filter] }, { now }).data, [[2 + 4 + 8 + 16]]);
    }
    assert.deepEqual(table([], ["v"], { filters: [only("at.hour", ["2025-10-26 02:00 (2)"])] }, on), [[8]]);
  });

  it("counts weeks across New Year from Monday and from Sunday", async () => {
    const on = await timed(["2024-12-28", "2024-12-29", "2024-12-30", "2025-01-05"]);
    const thisWeek = (week) =>
      run(
        on,
        { measures: ["v"], filters: [m.newRelativeDateFilter("at", `GDC.time.${week}`, 0, 0)] },
        { now: Date.UTC(2025, 0, 2) },
      );
    assert.deepEqual([thisWeek("week").data, thisWeek("week_us").data], [[[4 + 8]], [[2 + 4]]]);
  });

  it("selects by the name of any period exactly the records that it groups", async () => {
    const shifts = [
      { name: "Day", start: 360, end: 1080 },
      { name: "Night", start: 1320, end: 360 },
    ];
    const on = await timed(
      [
        "2020-12-31T23:30",
        "2021-01-03T05:59",
        "2021-01-04T06:00",
        "2024-12-30T19:00",
        "2025-03-30T03:00",
        null,
      ],
      { ...berlin, shifts },
    );
    for (const period of [
      "year",
      "quarter",
      "month",
      "week",
      "week_us",
      "date",
      "hour",
      "minute",
      "quarter_in_year",
      "month_in_year",
      "week_in_year",
      "day_in_year",
      "day_in_month",
      "day_in_week",
      "hour_in_day",
      "shift",
    ]) {
      for (const [name, sum] of table([`at.${period}`], ["v"], {}, on)) {
        assert.deepEqual(
          table([], ["v"], { filters: [only(`at.${period}`, [name])] }, on),
          [[sum]],
          `${period} ${name}`,
        );
      }
    }
    assert.deepEqual(table(["at.shift"], ["v"], {}, on), [
      ["Day", 4],
      ["Night", 1 + 2 + 16],
      [null, 8 + 32],
    ]);
  });

  it("compares March with the 31 days before it, and equals the master without a filter", async () => {
    const on = await timed(["2025-01-28", "2025-01-29", "2025-02-28", "2025-03-01"]);
    const measures = ["v", m.newPreviousPeriodMeasure("v", [{ dataSet: "at", periodsAgo: 1 }])];
    assert.deepEqual(
      table([], measures, { filters: [m.newAbsoluteDateFilter("at", "2025-03-01", "2025-03-31")] }, on),
      [[8, 2 + 4]],
    );
    assert.deepEqual(table([], measures, {}, on), [[15, 15]]);
  });

  it("keeps 29 February in last year's February, fills gaps, and adds no future", async () => {
    const on = await timed(["2024-02-29", "2024-03-01", "2024-09-01", "2025-03-05"]);
    assert.deepEqual(table(["at.month"], ["v", m.newPopMeasure("v", "at.year")], {}, on).slice(3), [
      ["2025-02", null, 1],
      ["2025-03", 8, 2],
    ]);
  });
});

describe("filters on values", () => {
  it("matches nothing with an empty in, and everything with an empty notIn", () => {
    const count = (filter) =>
      run(plant, { attributes: ["spin-test.station"], measures: ["max-rpm"], filters: [filter] }).totalCount;
    assert.deepEqual(
      [count(only("spin-test.station", [])), count(m.newNegativeAttributeFilter("spin-test.station", []))],
      [
        [0, 1],
        [2, 1],
      ],
    );
  });

  it("matches text in any case, among few values and among many", async () => {
    for (const length of [20, 3000]) {
      const on = await flatPlant(Array.from({ length }, (_, v) => ({ name: v ? `Part ${v}` : null, v })));
      const sum = (body) =>
        table(
          [],
          ["v"],
          { filters: [{ matchAttributeFilter: { label: { identifier: "name" }, ...body } }] },
          on,
        )[0][0];
      assert.equal(sum({ operator: "endsWith", literal: "T 12" }), 12);
      assert.equal(sum({ operator: "contains", literal: "part", caseSensitive: true }), null);
      assert.equal(sum({ operator: "startsWith", literal: "part", negativeSelection: true }), 0);
    }
  });

  it("works shares out again from what a value filter leaves, also of means", async () => {
    const shares = ["sum", "avg"].map((name) =>
      m.newMeasure("v", (measure) => measure.aggregation(name).ratio()),
    );
    const filters = [m.newMeasureValueFilter(shares[0], "GREATER_THAN", 10)];
    assert.deepEqual(table(["group"], shares, { filters }, await sales()), [
      ["b", 90 / 160, 30 / 40],
      ["c", 70 / 160, 70 / 40],
    ]);
  });

  it("keeps ties at the edge of a ranking unless it is strict", async () => {
    const on = await flatPlant([7, 9, 3, 7, null].map((v, at) => ({ name: "edcba"[at], v })));
    const { rankingFilter } = m.newRankingFilter("v", "TOP", 2);
    const kept = (changes) =>
      table(["name"], ["v"], { filters: [{ rankingFilter: { ...rankingFilter, ...changes } }] }, on)
        .map(([name]) => name)
        .join("");
    assert.deepEqual(
      [kept({}), kept({ strictLimitOfRows: true }), kept({ operator: "BOTTOM", value: 9 })],
      ["bde", "bd", "bcde"],
    );
  });
});

describe("layout", () => {
  const pivot = (on, rest, totals = []) =>
    run(on, {
      attributes: ["group", "side"],
      measures: ["v"],
      dimensions: [m.newDimension(["group"]), m.newDimension(["side", "measureGroup"], totals)],
      ...rest,
    });
  const order = (view) => view.headerItems[0][0].map(headerName).join("");

  it("sorts by a located column or total, nulls last both ways, and ignores a column that is gone", async () => {
    const on = await sales();
    const by = (direction, locator, totals) =>
      order(pivot(on, { sortBy: [m.newMeasureSort("v", direction, [locator])] }, totals));
    const side = (element) => m.newAttributeLocator("side", element);
    assert.deepEqual(
      [by("desc", side("x")), by("asc", side("y")), by("desc", side("z"))],
      ["bacd", "bcad", "abcd"],
    );
    const total = { totalLocatorItem: { attributeIdentifier: "side", totalFunction: "sum" } };
    assert.equal(by("desc", total, [m.newTotal("sum", "v", "side")]), "bcad");
  });

  it("gives a nat subtotal of 0 for a count in a group that only another measure has", () => {
    const failed = m.newMeasure("motor.count", (measure) =>
      measure.filters(only("spin-test.result", ["FAIL"])),
    );
    const attributes = ["drone.work_order", "drone.identifier"];
    const dimensions = [
      m.newDimension(attributes, [m.newTotal("nat", failed, attributes[1])]),
      ["measureGroup"],
    ];
    assert.deepEqual(table(attributes, [failed, "weight"], { dimensions })[1], ["WO-1", "nat", 0, null]);
  });

  it("keeps a group with its subtotal under a measure sort", async () => {
    const dimensions = [
      m.newDimension(["side", "group"], [m.newTotal("avg", "v", "group")]),
      ["measureGroup"],
    ];
    assert.deepEqual(
      table(
        ["side", "group"],
        ["v:avg"].map((item) => ({ item, localIdentifier: "v" })),
        { dimensions, sortBy: ["v:asc"] },
        await sales(),
      ),
      [
        ["x", "a", 10],
        ["x", "b", 20],
        ["x", "d", null],
        ["x", "avg", 15],
        ["y", "b", 35],
        ["y", "c", 70],
        ["y", "avg", 52.5],
      ],
    );
  });

  it("lays out one dimension, an empty one, and measures before an attribute", () => {
    const dataOf = (...dimensions) =>
      run(plant, { attributes: ["spin-test.station"], measures: ["max-rpm:min", "max-rpm:max"], dimensions })
        .data;
    assert.deepEqual(dataOf(["spin-test.station", "measureGroup"]), [7000, 10200, 9800, 11500]);
    assert.deepEqual(dataOf([], ["measureGroup", "spin-test.station"]), [[7000, 9800, 10200, 11500]]);
  });

  it("cuts windows on both axes, with the grand totals of the whole", async () => {
    const on = await sales();
    const dimensions = [
      m.newDimension(["group"], [m.newTotal("sum", "v", "group")]),
      m.newDimension(["side", "measureGroup"], [m.newTotal("sum", "v", "side")]),
    ];
    const window = (offset, size) =>
      run(on, { attributes: ["group", "side"], measures: ["v"], dimensions }, { offset, size });
    const { data, totals, totalTotals, count, totalCount } = window([1, 1], [2, 5]);
    assert.deepEqual([data, totals, totalTotals], [[[70], [70]], [[[140]], [[90], [70]]], [[[170]]]]);
    assert.deepEqual(
      [count, totalCount, window([9, 0], [5, 5]).count],
      [
        [2, 1],
        [4, 2],
        [0, 2],
      ],
    );
    assert.throws(() => window([-1, 0], [1, 1]), { code: "BAD_REQUEST", part: "offset" });
  });

  it("groups by attributes with more combinations than a number can hold, and refuses to cross them", async () => {
    const names = ["a", "b", "c", "d", "e"];
    const rows = Array.from({ length: 8000 }, (_, row) => ({
      v: row,
      ...Object.fromEntries(names.map((name, at) => [name, ((row % 4000) * (at * 10 + 1)) % 4000])),
    }));
    const on = await flatPlant(rows);
    assert.deepEqual(
      table(names, ["v"], {}, on).map((row) => row.at(-1)),
      Array.from({ length: 4000 }, (_, row) => 2 * row + 4000),
    );
    const crossed = { attributes: ["a", "b"], measures: ["v"], dimensions: [["a"], ["b", "measureGroup"]] };
    assert.throws(() => run(on, crossed), { code: "DATA_TOO_LARGE_TO_COMPUTE", message: /16,000,000 cells/ });
  });
});

it("pages and searches an attribute's elements in natural order", () => {
  const page = (field, options) => {
    const { items, totalCount } = fieldElements(contextOf(plant), {
      field,
      now: 0,
      ...options,
    });
    return [items.map(({ title }) => title), totalCount];
  };
  assert.deepEqual(page("drone.identifier", { offset: 1, limit: 5 }), [["D-2", "D-10"], 3]);
  assert.deepEqual(page("drone.identifier", { search: "d-1", order: "desc", limit: 1 }), [["D-10"], 2]);
  assert.deepEqual(page("motor.identifier", { filters: [only("drone.work_order", ["WO-2"])] }), [
    ["M-3", "M-4"],
    2,
  ]);
  assert.deepEqual(page("motor.status"), [[null], 1]);
});
