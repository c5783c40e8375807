import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { momentsOf } from "../../src/engine/statistics/moments.js";
import { Random } from "../../src/server/demo/random.js";
import { smallFactory } from "../support/fixture.js";
import { analysesOf, assertNear, readings } from "../support/readings.js";

const on = (rows, limits?, settings?) => analysesOf(readings(rows, limits), settings);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const mean = (numbers) => sum(numbers) / numbers.length;
const plotted = ({ panels }, panel = 0) => panels[panel].values.map(({ value }) => value);
const check = (arbitrary, holds) => fc.assert(fc.property(arbitrary, holds), { seed: 7, numRuns: 150 });
const tenths = fc.array(
  fc.integer({ min: -300, max: 300 }).map((number) => number / 10),
  { minLength: 1, maxLength: 120 },
);

describe("capability", () => {
  it("reads values by time, missing times first, ties by arrival", () => {
    const at = (day, x) => ({ x, timestamp: day && `2025-01-0${day}T00:00Z` });
    const analyses = on([at(3, 9), at(1, 2), at(null, 1), at(1, 4), { x: null }]);
    assert.deepEqual(plotted(analyses.control()), [1, 2, 4, 9]);
    assertNear(analyses.summary().sigmaWithin, mean([1, 2, 5]) / 1.128);
  });

  it("gives only the indices that one limit allows", () => {
    const { cp, cpl, cpm, cpk, ppk, ppm } = on([1, 2, 3], { usl: 8 }).summary();
    assert.deepEqual([cp, cpl, cpm, ppk, ppm.expectedOverall.below], [null, null, null, 2, 0]);
    assertNear(cpk, 2 * 1.128);
  });

  it("gives a reason in place of a number", () => {
    const limits = { lsl: 0, usl: 5 };
    const changing = [{ x: 1 }, { x: 2, usl: 6 }, { x: 4 }];
    for (const [rows, given, expected] of [
      [[], limits, "TOO_FEW_VALUES"],
      [[1, 2], limits, "TOO_FEW_VALUES"],
      [[0.1, 0.1, 0.1], limits, "NO_VARIATION"],
      [[1, 2, 4], {}, "NO_LIMITS"],
      [[1, 2, 4], { lsl: 5, usl: 0 }, "LIMITS_REVERSED"],
      [changing, limits, "LIMITS_CHANGED"],
    ]) {
      const { reason, cp, cpk, ppk } = on(rows, given).summary();
      assert.deepEqual([reason, cp, cpk, ppk], [expected, null, null, null]);
    }
    assert.equal(on(changing, limits).summary({ usl: 6 }).reason, null);
  });

  it("counts retests, unless the key picks one value for each unit", () => {
    const { summary } = analysesOf(smallFactory());
    assert.deepEqual(
      ["max-rpm", "max-rpm:FIRST", "max-rpm:MAX"].map((field) => summary({ field }).mean),
      [47000 / 5, 37200 / 4, 38500 / 4],
    );
  });

  it("obeys the shared filters", () => {
    const { n, mean } = analysesOf(smallFactory()).summary({ field: "max-rpm", scope: { search: ["D-2"] } });
    assert.deepEqual([n, mean], [1, 11500]);
  });

  it("names a wrong option", () => {
    const { summary, control } = on([{ x: 1, grade: "A" }]);
    for (const [call, message] of [
      [() => summary({ field: undefined }), /field is missing/],
      [() => summary({ field: "grade" }), /needs numbers/],
      [() => summary({ subgroupSize: 2.5 }), /subgroupSize takes a whole number/],
      [() => summary({ subgroupSize: 2, subgroupBy: "grade" }), /not both/],
      [() => summary({ lsl: "1" }), /lsl takes a number/],
      [() => summary({ confidence: 95 }), /between 0 and 1/],
      [() => control({ chart: "xbar" }), /Did you mean "xbar-r"/],
      [() => control({ chart: "xbar-s" }), /needs subgroupSize/],
      [() => control({ chart: "i-mr", subgroupSize: 3 }), /single values/],
      [() => control({ rules: [9] }), /from 1 to 8/],
      [() => control({ limits: { lcl: 2, ucl: 1 } }), /must rise/],
      [() => control({ limits: { upper: 1 } }), /"upper"/],
      [() => control({ limits: 3 }), /limits takes/],
      [() => control({ baseline: { since: "2025-01-01" } }), /"since"/],
      [() => control({ baseline: { from: "May" } }), /not a date/],
      [() => control({ chart: "p", sampleSize: 0.5 }), /cannot count 1 with a sample size of 0.5/],
    ]) {
      assert.throws(call, message);
    }
  });
});

describe("control charts", () => {
  /** Each rule as its definition reads, on the last so many points. */
  const steps = (run) => run.slice(1).map((value, index) => value - run[index]);
  const onOneSide = (holds) => (run) => holds(run) || holds(run.map((value) => -value));
  const most = (count, sigmas) =>
    onOneSide((run) => run.at(-1) > sigmas && run.filter((z) => z > sigmas).length >= count);
  const NAIVE_RULES = [
    [1, ([z]) => Math.abs(z) > 3],
    [9, onOneSide((run) => run.every((z) => z > 0))],
    [6, onOneSide((run) => steps(run).every((step) => step > 0))],
    [14, (run) => steps(run).every((step, index, all) => !index || step * all[index - 1] < 0)],
    [3, most(2, 2), "or fewer"],
    [5, most(4, 1), "or fewer"],
    [15, (run) => run.every((z) => Math.abs(z) <= 1)],
    [8, (run) => run.every((z) => Math.abs(z) > 1) && run.some((z) => z > 0) && run.some((z) => z < 0)],
  ];

  it("flags what the eight rules say, and each of them somewhere", () => {
    const random = new Random(5);
    const shapes = [
      () => random.normal(0, 1.5, 1),
      () => random.normal(0, 0.4, 1),
      (at) => (at - 10) / 4,
      (at) => (at % 2 ? 1.5 : -2),
      () => random.normal(1, 0.6, 1),
    ];
    const scores = Array.from({ length: 100 }, () => random.pick(shapes)).flatMap((shape) =>
      Array.from({ length: 20 }, (_, at) => shape(at)),
    );
    const expected = scores.map((_, end) =>
      NAIVE_RULES.flatMap(([length, holds, mayBeShort], rule) =>
        (mayBeShort || end + 1 >= length) && holds(scores.slice(Math.max(0, end + 1 - length), end + 1))
          ? [rule + 1]
          : [],
      ),
    );
    const flagged = (rules) =>
      on(scores)
        .control({ limits: { center: 0, sigma: 1 }, rules })
        .panels[0].values.map((value) => value.rules);
    assert.equal(new Set(expected.flat()).size, 8);
    assert.deepEqual(flagged(undefined), expected);
    assert.deepEqual(
      flagged([2, 5]),
      expected.map((rules) => rules.filter((rule) => rule === 2 || rule === 5)),
    );
  });

  it("widens the limits of a short subgroup", () => {
    const { points, panels, sigma } = on([1, 2, 6, 2, 3, 7, 5]).control({ subgroupSize: 3 });
    assert.deepEqual(
      points.map(({ size }) => size),
      [3, 3, 1],
    );
    assertNear(sigma, 5 / 1.693);
    points.forEach(({ size }, index) =>
      assertNear(panels[0].values[index].ucl, 26 / 7 + (3 * sigma) / Math.sqrt(size)),
    );
    assert.deepEqual(plotted({ panels }, 1), [5, 5, null]);
  });

  const timed = (times) => times.map((time, index) => ({ x: index, timestamp: `2025-01-${time}:00Z` }));

  it("makes a subgroup of each day in the provider's zone", () => {
    const { points } = on(timed(["01T10", "01T16", "02T10"]), {}, { timeZone: "Asia/Tokyo" }).control({
      subgroupBy: "test.timestamp.date",
    });
    assert.deepEqual(
      points.map(({ label, size }) => [label, size]),
      [
        ["2025-01-01", 1],
        ["2025-01-02", 2],
      ],
    );
  });

  it("makes a subgroup of each shift worked, across midnight", () => {
    const shifts = [
      { name: "Day", start: 360, end: 1320 },
      { name: "Night", start: 1320, end: 360 },
    ];
    const { points } = on(
      timed(["01T23", "02T05", "02T07", "02T22", "03T01", "03T23"]),
      {},
      { shifts },
    ).control({ subgroupBy: "test.timestamp.shift" });
    assert.deepEqual(
      points.map(({ label, size }) => `${label} ${size}`),
      ["Night 2", "Day 1", "Night 2", "Night 1"],
    );
  });

  it("takes the limits from a baseline period, its last day included", () => {
    const { points, panels } = on(timed(["01T10", "02T10", "03T23", "04T00"])).control({
      baseline: { from: "2025-01-02", to: "2025-01-03" },
    });
    assert.deepEqual(
      [points.map(({ inBaseline }) => inBaseline), panels[0].center],
      [[false, true, true, false], 1.5],
    );
  });

  it("keeps fixed limits as given, and a point on one inside", () => {
    const [panel] = on([0.3, 0.7, 0.71, 0.09]).control({ limits: { lcl: 0.1, ucl: 0.7 }, rules: [1] }).panels;
    assert.deepEqual(
      [panel.lcl, panel.ucl, panel.values.map(({ rules }) => rules)],
      [0.1, 0.7, [[], [], [1], [1]]],
    );
  });

  it("draws the points but no limits without variation", () => {
    const { reason, panels } = on(Array(20).fill(2)).control();
    assert.deepEqual(
      [reason, panels[0].ucl, panels[0].flagged, panels[0].values.length],
      ["NO_VARIATION", null, null, 20],
    );
    assert.deepEqual(
      [on([]).control().reason, on([]).control({ field: "test.result" }).total],
      ["TOO_FEW_VALUES", 0],
    );
  });

  it("charts passes and fails as a share of each day, with limits for its size", () => {
    const day = (date, size, failed) =>
      Array.from({ length: size }, (_, at) => ({ timestamp: `${date}T08:00Z`, is_pass: at >= failed }));
    const chart = on([...day("2025-01-01", 40, 4), ...day("2025-01-02", 10, 6)]).control({
      field: "test.result",
    });
    assert.deepEqual([chart.chart, plotted(chart)], ["p", [0.1, 0.6]]);
    [40, 10].forEach((size, index) =>
      assertNear(chart.panels[0].values[index].ucl, 0.2 + 3 * Math.sqrt(0.16 / size)),
    );
    assert.deepEqual(
      chart.panels[0].values.map(({ lcl, rules }) => [lcl > 0, rules]),
      [
        [true, []],
        [false, [1]],
      ],
    );
  });

  it("thins a long series, but not of its extremes or flagged points", () => {
    const random = new Random(1);
    const { control } = on(Array.from({ length: 20_000 }, () => random.normal(0, 1, 3)));
    const [whole, thinned] = [20_000, 400].map((maxPoints) => control({ maxPoints, rules: [1] }));
    const flagged = ({ points, panels }) =>
      points.filter((_, at) => panels.some(({ values }) => values[at].rules.length));
    assert.ok(thinned.points.length < 700 && flagged(whole).length > 50);
    assert.deepEqual([thinned.total, flagged(thinned)], [20_000, flagged(whole)]);
    assert.equal(Math.min(...plotted(thinned)), Math.min(...plotted(whole)));
  });

  it("marks the points of a selected unit's members", () => {
    const { points } = analysesOf(smallFactory()).control({
      field: "max-rpm",
      selectedUnit: { componentId: "drone", id: "d-1" },
    });
    assert.deepEqual(
      points.filter(({ selected }) => selected).map(({ unit }) => unit.id),
      ["m-1", "m-1", "m-2"],
    );
  });
});

describe("histograms", () => {
  it("put every value in the bin whose edges hold it", () => {
    check(tenths, (values) => {
      const { bins } = on(values, { usl: 10 }).histogram();
      assert.equal(sum(bins.map(({ count }) => count)), values.length);
      for (const { from, to, count, failed } of bins) {
        const inside = values.filter((value) => value >= from && value < to);
        assert.deepEqual([count, failed], [inside.length, inside.filter((value) => value > 10).length]);
      }
    });
  });

  it("cope with equal, tiny and huge values", () => {
    for (const values of [
      [0, 0],
      [5, 5],
      [1e-12, 3e-12],
      [1e15, 1e15 + 1],
      [0.1 + 0.2, 0.3],
      [1, 1e38],
      [-1e308, 1e308],
    ]) {
      const { bins } = on(values).histogram();
      assert.equal(sum(bins.map(({ count }) => count)), 2, String(values));
    }
  });

  it("have no bins finer than the gauge, and a curve with the bars' area", () => {
    const random = new Random(2);
    const { bins, curve } = on(
      Array.from({ length: 5000 }, () => random.normal(50, 2, 0)),
      { lsl: 0, usl: 100 },
    ).histogram({ bins: 100 });
    assert.equal(bins[0].to - bins[0].from, 1);
    assertNear(
      sum(
        curve.slice(1).map(({ x, overall }, at) => ((overall + curve[at].overall) / 2) * (x - curve[at].x)),
      ),
      5000,
      25,
    );
  });
});

describe("box plots", () => {
  it("have a spreadsheet's quartiles and Tukey's whiskers", () => {
    const [box] = on([7, 15, 36, 39, 40, 41, 100, -50]).box().boxes;
    assert.deepEqual([box.q1, box.median, box.q3, box.low, box.high], [13, 37.5, 40.25, 7, 41]);
    assert.deepEqual(
      box.outliers.map(({ value, unit }) => [value, unit.id]),
      [
        [-50, "U-8"],
        [100, "U-7"],
      ],
    );
  });

  it("go by the entry's own station, and by lot with blanks last", () => {
    const boxes = (by) =>
      analysesOf(smallFactory())
        .box({ field: "max-rpm", by })
        .boxes.map(({ label, n, median }) => [label, n, median]);
    assert.deepEqual(boxes("spin-test.station"), [
      ["ST-1", 3, 8500],
      ["ST-2", 2, 10650],
    ]);
    assert.deepEqual(boxes("bearing.identifier"), [
      ["L-1", 4, 10000],
      [null, 1, 7000],
    ]);
  });

  it("keep the fullest boxes, in natural order, and say how many there are", () => {
    const rows = ["S-10", "S-10", "S-1", "S-2", "S-2"].map((station) => ({ x: 1, station }));
    const { boxes, total } = on(rows).box({ by: "test.station", maxBoxes: 2 });
    assert.deepEqual([boxes.map(({ label }) => label), total], [["S-2", "S-10"], 3]);
  });
});

describe("Pareto", () => {
  it("ranks measures by their failed values", () => {
    const factory = smallFactory();
    factory.catalog.datasets[1].usl = 910;
    const { pareto } = analysesOf(factory);
    assert.deepEqual(
      pareto().bars.map(({ field, failed, tested, cumulative }) => [field, failed, tested, cumulative]),
      [
        ["max-rpm", 3, 5, 0.75],
        ["weight", 1, 2, 1],
      ],
    );
    assert.deepEqual(
      [pareto({ process: "assembly" }).failed, pareto({ scope: { search: ["D-2"] } }).failed],
      [1, 1],
    );
    assert.throws(() => pareto({ process: "spin" }), /Did you mean "spin-test"/);
  });

  it("tells no failures from no verdicts and from no values", () => {
    const countsOf = (rows, limits) => {
      const { failed, tested, notJudged } = on(rows, limits).pareto();
      return [failed, tested, notJudged];
    };
    assert.deepEqual(countsOf([1, 2], { usl: 5 }), [0, 2, 0]);
    assert.deepEqual(countsOf([1, 2], {}), [0, 0, 2]);
    assert.deepEqual(countsOf([], { usl: 5 }), [0, 0, 0]);
  });
});

it("finds one shape in values of any size, and in large, close ones", () => {
  // One value in four is high: a Bernoulli variable, whose skewness is 2/√3 and kurtosis 7/3.
  for (const [low, high] of [
    [0, 1],
    [1e12, 1e12 + 1],
    [0, 1e120],
    [0, 1e-120],
  ]) {
    const { skewness, kurtosis, movingRange } = momentsOf(Float64Array.of(low, high, low, low));
    assertNear(skewness, 2 / Math.sqrt(3), 1e-12);
    assertNear(kurtosis, 7 / 3, 1e-12);
    assertNear(movingRange / (high - low), 2 / 3, 1e-12);
  }
});
