import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { capability } from "../../src/engine/statistics/capability.js";
import { momentsOf } from "../../src/engine/statistics/moments.js";
import { subgroupsOf } from "../../src/engine/statistics/sigma.js";
import { Random } from "../../src/server/demo/random.js";
import { analysesOf, assertNear, readings } from "../support/readings.js";

const on = (rows, limits?) => analysesOf(readings(rows, limits));
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const inEveryView = ({ summary, histogram, control }, options = {}) =>
  [summary, histogram, control].map((analysis) => codes(analysis(options)));
const thrice = (...expected) => [expected, expected, expected];

describe("plain normal data", () => {
  for (const [size, samples] of [
    ...[5, 8, 10, 15, 25, 50, 100, 200].map((size) => [size, 20]),
    [500, 6],
    [2000, 2],
    [10_000, 1],
    [100_000, 1],
  ]) {
    it(`has no warning at ${size} values, as individuals or subgroups`, () => {
      const random = new Random(size);
      for (let sample = 0; sample < samples; sample++) {
        // Every other sample is recorded to a fifth of its sigma, as a decent gauge would.
        const values = times(size, () => random.normal(10, 0.5, sample % 2 ? 6 : 1));
        const { summary, control } = on(values, { lsl: 8.5, usl: 12 });
        for (const options of [{}, { subgroupSize: 5 }])
          assert.deepEqual([codes(summary(options)), codes(control(options))], [[], []]);
      }
    });
  }
});

describe("retests", () => {
  it("are warned of where they inflate Cpk, and first attempts give the true one", () => {
    const random = new Random(1);
    const rows = times(300, (unit) => {
      const truth = random.normal(0, 1, 4);
      return times(3, () => ({ serial: `U${unit}`, x: random.normal(truth, 0.05, 4) }));
    }).flat();
    const analyses = on(rows, { lsl: -3, usl: 3 });
    assert.ok(analyses.summary().cpk > 2);
    for (const found of inEveryView(analyses)) assert.ok(found.includes("RETESTS_INCLUDED"));
    assertNear(analyses.summary({ field: "x:FIRST" }).cpk, 1, 0.15);
    assert.deepEqual(inEveryView(analyses, { field: "x:FIRST" }), thrice());
  });

  it("raise nothing where they change nothing, but do where a few bad units are read over and over", () => {
    const random = new Random(2);
    const firsts = times(2000, (unit) => ({ serial: `U${unit}`, x: random.normal(0, 1, 4) }));
    const limits = { lsl: -3, usl: 3 };
    const again = (x) => times(12, (index) => ({ serial: `U${index % 3}`, x }));
    assert.deepEqual(codes(on([...firsts, ...again(0.1)], limits).summary()), []);
    assert.ok(codes(on([...firsts, ...again(3.1)], limits).summary()).includes("RETESTS_INCLUDED"));
  });

  it("are warned of on a p chart", () => {
    const rows = times(200, (index) => ({ serial: `U${index % 150}`, is_pass: index % 7 > 0 }));
    const { control } = on(rows);
    assert.deepEqual(codes(control({ field: "test.result" })), ["RETESTS_INCLUDED"]);
    assert.deepEqual(codes(control({ field: "test.result:FIRST" })), []);
  });
});

describe("the shape and order of the values", () => {
  const SHAPES = {
    lognormal: (random) => Math.exp(random.normal(-1, 0.7, 6)),
    folded: (random) => Math.abs(random.normal(0, 0.5, 6)),
    uniform: (random) => random.between(0, 1.9),
    "two-humped": (random) => random.normal(random.chance(0.5) ? 0.5 : 1.2, 0.1, 6),
  };
  for (const [name, draw] of Object.entries(SHAPES)) {
    it(`${name} values are not normal`, () => {
      const random = new Random(3);
      const values = times(500, () => draw(random));
      assert.deepEqual(inEveryView(on(values, { usl: 2 })), thrice("NOT_NORMAL"));
    });
  }

  it("a gauge is coarse at any step that exceeds the spread", () => {
    const random = new Random(4);
    for (const step of [0.01, 0.005, 0.25, 0.0254]) {
      const values = times(300, () => Math.round(random.normal(1000, 0.3, 6)) * step);
      assert.deepEqual(inEveryView(on(values, { lsl: 998.8 * step })), thrice("COARSE_GAUGE"), `${step}`);
    }
  });

  it("sorted, wandering and alternating values are not independent", () => {
    const random = new Random(5);
    const noise = times(400, () => random.normal(0, 1, 5));
    let level = 0;
    const wandering = noise.map((step) => (level = 0.8 * level + step));
    const alternating = noise.map((value, index) => value + (index % 2) * 1.8);
    const sorted = [...noise].sort((a, b) => a - b);
    for (const values of [sorted, wandering, alternating])
      assert.deepEqual(inEveryView(on(values, { usl: 8 })), thrice("NOT_INDEPENDENT"));
    assert.deepEqual(inEveryView(on(sorted, { usl: 8 }), { subgroupSize: 5 }), thrice("NOT_INDEPENDENT"));
  });

  it("a shift or a stray point casts doubt on capability, but is what a control chart is for", () => {
    const random = new Random(6);
    const shifted = on(times(200, (index) => random.normal(index < 100 ? 0 : 3, 1, 4)));
    const stray = on(times(200, (index) => (index === 90 ? 12 : random.normal(0, 1, 4))));
    assert.deepEqual([codes(shifted.control()), codes(stray.control())], [[], []]);
    assert.ok(codes(shifted.summary()).includes("NOT_INDEPENDENT"));
    assert.deepEqual(codes(stray.summary()), ["NOT_NORMAL"]);
  });
});

describe("readings without a value", () => {
  const random = new Random(7);
  const good = times(480, () => random.normal(10, 0.1, 4));
  const limits = { lsl: 9, usl: 11 };

  it("count in the observed ppm if they failed", () => {
    const fixture = readings([...good, ...times(25, () => ({ x: null }))], limits);
    for (const value of fixture.values.x.slice(480, 500)) value.is_pass = false;
    const analyses = analysesOf(fixture);
    const { n, failedWithoutValue, ppm } = analyses.summary();
    assert.deepEqual([n, failedWithoutValue, ppm.observed.total], [480, 20, 40_000]);
    assert.deepEqual(inEveryView(analyses), thrice("FAILED_WITHOUT_VALUE"));
  });

  it("include overload codes, which change no other figure", () => {
    const analyses = on([9.9e37, ...good, -9.9e37, 9.91e37, Math.fround(9.9e37)], limits);
    const clean = on(good, limits);
    for (const name of ["n", "mean", "stdev", "cpk", "max"])
      assert.equal(analyses.summary()[name], clean.summary()[name]);
    assert.deepEqual(analyses.histogram().bins, clean.histogram().bins);
    assert.deepEqual(analyses.control().panels, clean.control().panels);
    assert.deepEqual(
      [analyses.box().boxes[0].mean, analyses.box().failedWithoutValue],
      [clean.box().boxes[0].mean, 4],
    );
    assert.deepEqual(inEveryView(analyses), thrice("FAILED_WITHOUT_VALUE"));
  });
});

describe("rounding noise", () => {
  it("is no variation, no change of limits, and no value beyond a limit", () => {
    const constant = on([0.3, 0.1 + 0.2, 0.3, 0.3], { lsl: 0, usl: 0.3 });
    const { reason, cpk, ucl, ppm } = constant.summary();
    assert.deepEqual([reason, cpk, ucl, ppm.observed.total], ["NO_VARIATION", null, null, 0]);
    assert.equal(constant.control().reason, "NO_VARIATION");
    const rows = [0.1, 0.2, 0.15].map((x, index) => ({ x, usl: index ? 0.3 : 0.1 + 0.2 }));
    assert.equal(on(rows).summary().reason, null);
  });
});

describe("95% intervals", () => {
  const SAMPLES = 1500;
  const truth = { cp: 4 / 3, cpk: 1, cpm: 4 / 3 / Math.SQRT2, pp: 4 / 3, ppk: 1 };
  for (const [method, n, size] of [
    ["MOVING_RANGE", 100, 1],
    ["MOVING_RANGE", 25, 1],
    ["RANGE", 50, 2],
    ["RANGE", 63, 5],
    ["STDEV", 96, 12],
  ]) {
    it(`cover the truth 95% of the time with ${method} and ${n} values`, () => {
      const random = new Random(n);
      const offsets = Int32Array.from(times(Math.ceil(n / size) + 1, (group) => Math.min(n, group * size)));
      const covered = { cp: 0, cpk: 0, cpm: 0, pp: 0, ppk: 0 };
      for (let sample = 0; sample < SAMPLES; sample++) {
        const values = Float64Array.from(times(n, () => random.normal(1, 1, 6)));
        const given = {
          values,
          moments: momentsOf(values),
          specification: { lsl: -4, usl: 4 },
          withoutValue: 0,
        };
        const { intervals, sigmaMethod } = capability(given, subgroupsOf(values, offsets), {});
        assert.equal(sigmaMethod, method);
        for (const [name, value] of Object.entries(truth))
          covered[name] += Number(intervals[name][0] <= value && value <= intervals[name][1]);
      }
      // Three standard errors of a share of 0.95 are 0.017. Cpm's approximation is a further point off for few values.
      for (const [name, count] of Object.entries(covered))
        assertNear(count / SAMPLES, 0.95, name === "cpm" ? 0.028 : 0.018);
    });
  }
});
