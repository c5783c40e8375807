import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Random } from "../../src/server/demo/random.js";
import { analysesOf, readings } from "../support/readings.js";

const binsOf = (values, limits?, options?) => analysesOf(readings(values, limits)).histogram(options).bins;
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

describe("bins under a gauge's step", () => {
  const GAUGES = {
    0.25: (level) => 7 + level * 0.25,
    0.02: (level) => Number((7 + level * 0.02).toFixed(2)),
    0.003: (level) => Number((7.001 + level * 0.003).toFixed(3)),
    5: (level) => 102 + level * 5,
    "a thousandth of an inch": (level) => level * 0.0254,
    "1/256 to three decimals": (level) => Number((level / 256).toFixed(3)),
    "a 32-bit float": (level) => Math.fround(-0.66 + level * 0.000078125),
  };
  for (const [name, valueAt] of Object.entries(GAUGES)) {
    it(`hold equally many steps of ${name}`, () => {
      for (const [levels, bins] of [
        [12, undefined],
        [45, undefined],
        [45, 100],
        [130, 17],
      ]) {
        // Every level occurs ten times, so any difference between inner bins is a comb.
        const values = times(levels * 10, (index) => valueAt(index % levels));
        const inner = binsOf(values, {}, { bins }).slice(1, -1);
        assert.ok(inner.length >= 4);
        assert.equal(new Set(inner.map(({ count }) => count)).size, 1, `${levels} levels, ${bins} bins`);
      }
    });
  }

  it("are not thrown by a value off the grid", () => {
    const values = [...times(400, (index) => (index % 20) * 0.25), 2.13];
    assert.ok(binsOf(values, {}, { bins: 50 }).every(({ count }) => count >= 20));
  });

  it("are drawn around the values that they can hold", () => {
    assert.deepEqual(
      binsOf([4, 5, 5, 5, 6, 6, 5, 4, 5, 5]).map(({ middle }) => middle),
      [4, 5, 6],
    );
  });

  it("take a value that misses an edge by rounding noise", () => {
    const bins = binsOf([0.6, 0.7, 0.1 + 0.7, 0.8, 0.9], {}, { bins: 3 });
    assert.equal(bins.find(({ from }) => from === 0.8).count, 2);
  });
});

describe("far outliers", () => {
  const random = new Random(1);
  const body = times(800, () => random.normal(5, 0.1, 4));

  it("are gathered at the edges, and leave the other bins as they were", () => {
    const bins = binsOf([...body, 900, 1200, 40, -70], { lsl: 4.5, usl: 5.5 });
    const summary = ({ outliers, count, failed, min, max }) => [outliers, count, failed, min, max];
    assert.deepEqual(summary(bins[0]), ["below", 1, 1, -70, -70]);
    assert.deepEqual(summary(bins.at(-1)), ["above", 3, 3, 40, 1200]);
    assert.deepEqual(bins.slice(1, -1), binsOf(body, { lsl: 4.5, usl: 5.5 }));
  });

  it("do not include a value inside a nearby limit", () => {
    const bins = binsOf([...body, 5.9, 900], { usl: 6 });
    assert.deepEqual([bins.at(-2).max, bins.at(-1).count], [5.9, 1]);
  });

  it("are neither a long tail nor a second population", () => {
    const skewed = body.map((value) => Math.exp((value - 5) * 7));
    const mixed = body.map((value, index) => value + (index % 5 ? 0 : 30));
    for (const values of [body, skewed, mixed]) assert.ok(binsOf(values).every(({ outliers }) => !outliers));
  });
});
