import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Random } from "../../src/server/demo/random.js";
import { scopeOf } from "../support/plant.js";
import { analysesOf, assertNear, readings } from "../support/readings.js";

const on = (rows, limits?) => analysesOf(readings(rows, limits));
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const rulesOf = ({ panels }) => panels[0].values.map(({ rules }) => rules);

describe("a chart of small counts", () => {
  const failuresADay = (random, days, size, rate) =>
    times(days, () => times(size, () => random.chance(rate)).filter(Boolean).length);

  it("flags a stable line no more often than three sigmas flag normal values", () => {
    const random = new Random(1);
    for (const [chart, size, rate] of [
      ["p", 50, 0.002],
      ["p", 50, 0.998],
      ["np", 20, 0.001],
      ["u", 100, 0.01],
    ]) {
      const { panels, smallCounts } = on(failuresADay(random, 3000, size, rate)).control({
        chart,
        sampleSize: size,
      });
      assert.ok(panels[0].flagged <= 3000 * 0.0027, `${panels[0].flagged} on a ${chart} chart at ${rate}`);
      assert.equal(smallCounts, 3000);
    }
  });

  it("flags the counts that are rare, and draws its limit between them and the others", () => {
    // Of 50 at 0.2%, two or more fail on 0.46% of days, and three or more on 0.015%.
    const chart = on([...Array(20).fill(0), 1, 2, 3]).control({
      chart: "np",
      sampleSize: 50,
      limits: { center: 0.1 },
    });
    assert.deepEqual(rulesOf(chart), [...Array(22).fill([]), [1]]);
    assert.equal(chart.panels[0].ucl, 2.5);
  });

  it("keeps run rules where counts are large, across the small points between", () => {
    const rows = times(10, (index) => (index === 4 ? { x: 0, size: 5 } : { x: 22, size: 200 }));
    const chart = on(rows).control({ sampleSize: "size", limits: { center: 0.1 } });
    assert.deepEqual([rulesOf(chart), chart.smallCounts], [[...Array(9).fill([]), [2]], 1]);
  });

  it("has judged nothing if only run rules were asked for", () => {
    assert.equal(on([0, 1, 0, 0]).control({ sampleSize: 50, rules: [2] }).panels[0].flagged, null);
  });
});

describe("a baseline", () => {
  // Ten values a day around 10, and from the 21st around 13.
  const random = new Random(2);
  const { control } = on(
    times(260, (index) => ({
      x: random.normal(index < 200 ? 10 : 13, 1, 3),
      timestamp: new Date(Date.UTC(2025, 0, 1 + Math.floor(index / 10), index % 10)).toISOString(),
      station: index % 2 ? "A" : "B",
    })),
  );
  const daily = { subgroupBy: "test.timestamp.date", rules: [1] };
  const dated = { ...daily, baseline: { to: "2025-01-20" } };
  const only = (identifier, ...values) => ({
    positiveAttributeFilter: { displayForm: { identifier }, in: { values } },
  });
  const since = (from) => ({ absoluteDateFilter: { dataSet: { identifier: "test.timestamp" }, from } });
  const limitsOf = ({ panels: [{ center, lcl, ucl }] }) => [center, lcl, ucl];

  it("keeps its limits under another view's filter", () => {
    for (const options of [dated, { ...daily, baseline: 20 }]) {
      const scope = { filters: [only("test.timestamp.date", "2025-01-20", "2025-01-21", "2025-01-22")] };
      const brushed = control({ ...options, scope, baselineScope: scopeOf("unit") });
      assert.deepEqual(limitsOf(brushed), limitsOf(control(options)));
      assert.deepEqual(rulesOf(brushed), [[], [1], [1]]);
      assert.deepEqual(
        brushed.points.map(({ inBaseline }) => inBaseline),
        [true, false, false],
      );
      assert.deepEqual(brushed.baseline, { points: 20, ignoresFilters: true });
    }
  });

  it("of dates keeps its limits under a date filter, and follows the other filters", () => {
    const station = only("test.station", "A");
    const late = control({ ...dated, scope: { filters: [since("2025-01-21"), station] } });
    assert.deepEqual(limitsOf(late), limitsOf(control({ ...dated, scope: { filters: [station] } })));
    assert.notEqual(late.panels[0].center, control(dated).panels[0].center);
    assert.equal(late.panels[0].flagged, 6);
  });

  it("of a number of points starts at the first date shown", () => {
    assertNear(
      control({ ...daily, baseline: 3, scope: { filters: [since("2025-01-21")] } }).panels[0].center,
      13,
      0.5,
    );
  });

  it("without points judges nothing", () => {
    const { reason, panels } = control({ ...daily, baseline: { to: "2024-12-31" } });
    assert.deepEqual([reason, panels.map(({ flagged }) => flagged)], ["EMPTY_BASELINE", [null, null]]);
  });
});

describe("rounding noise", () => {
  it("puts no mean beyond a limit, or on one side of the centre", () => {
    assert.ok((12.57 + 12.63) / 2 > 12.6);
    const { control } = on(times(20, (index) => (index % 2 ? 12.63 : 12.57)));
    assert.equal(
      control({ subgroupSize: 2, limits: { lcl: 12, ucl: 12.6 }, rules: [1] }).panels[0].flagged,
      0,
    );
    assert.equal(
      control({ subgroupSize: 2, limits: { center: 12.6, sigma: 1 }, rules: [2] }).panels[0].flagged,
      0,
    );
  });
});
