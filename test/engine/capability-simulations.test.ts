import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { chooseFit } from "../../src/engine/statistics/fit-choice.js";
import { isNotNormal } from "../../src/engine/statistics/assumptions.js";
import { momentsOf } from "../../src/engine/statistics/moments.js";
import { Random } from "../../src/server/demo/random.js";
import { analysesOf, readings } from "../support/readings.js";
import { DRAWS, times } from "../support/samples.js";

const shareOf = (results) => results.filter(Boolean).length / results.length;

/** Within three and a half standard errors. */
function assertRate(results, rate, what) {
  const margin = 3.5 * Math.sqrt((rate * (1 - rate)) / results.length);
  assert.ok(Math.abs(shareOf(results) - rate) <= margin, `${what}: ${shareOf(results)}, not ${rate}`);
}

function fitted(asked, length, draw) {
  const values = Float64Array.from({ length }, draw);
  const moments = momentsOf(values);
  const sample = { values, moments, specification: { lsl: NaN, usl: NaN }, withoutValue: 0 };
  return chooseFit(asked, sample, isNotNormal(moments)).distribution;
}

describe("the test of a fit", () => {
  for (const name of Object.keys(DRAWS)) {
    it(`rejects true ${name} samples as often as its p-value says`, () => {
      const random = new Random(1);
      for (const length of [10, 40, 200]) {
        const ps = times(2000, () => fitted(name, length, () => DRAWS[name](random)).p);
        for (const level of [0.01, 0.05])
          assertRate(
            ps.map((p) => p < level),
            level,
            `${length} values`,
          );
      }
    });
  }

  it("does so for samples that are binned, and not sorted", () => {
    const random = new Random(2);
    const ps = times(100, () => fitted("normal", 40_000, () => DRAWS.normal(random)).p);
    for (const level of [0.05, 0.5])
      assertRate(
        ps.map((p) => p < level),
        level,
        "40,000 values",
      );
  });
});

describe("auto", () => {
  it("keeps 98 of 100 normal samples normal, however many values they have and however these are rounded", () => {
    const random = new Random(3);
    for (const [length, decimals] of [
      [15, 9],
      [100, 9],
      [100, 0],
      [1000, 9],
      [1000, 1],
      [1000, 0],
    ]) {
      const kept = times(
        600,
        () => fitted("auto", length, () => random.normal(10, 1, decimals)).name === "normal",
      );
      assert.ok(shareOf(kept) >= 0.98, `${shareOf(kept)} of ${length} values with ${decimals} decimals`);
    }
  });

  it("finds the distribution of 95 of 100 skewed samples of 300", () => {
    const random = new Random(4);
    for (const name of ["lognormal", "weibull"]) {
      const found = times(300, () => fitted("auto", 300, () => DRAWS[name](random)).name === name);
      assert.ok(shareOf(found) >= 0.95, `${name}: ${shareOf(found)}`);
    }
  });
});

describe("a stable line with large samples", () => {
  /** Each day's true share differs from 5% by `wander` binomial sigmas. Counts this large are as good as normal. */
  function line(random, days, wander) {
    const rows = times(days, () => {
      const size = Math.round(random.between(15_000, 25_000));
      const sigma = Math.sqrt(0.05 * 0.95 * (size + (wander * size) ** 2 / 20_000));
      return { size, x: random.normal(0.05 * size, sigma, 0) };
    });
    const { control } = analysesOf(readings(rows));
    return (chart) => control({ chart, sampleSize: "size", rules: [1], maxPoints: 1 });
  }
  const isWarned = ({ warnings }) => warnings.some(({ code }) => code === "OVERDISPERSED");

  it("passes Laney's limits on about 0.27% of days, whether or not its share wanders", () => {
    const random = new Random(5);
    for (const wander of [0, 4]) {
      const lines = times(40, () => line(random, 1000, wander));
      const rateOn = (chart) =>
        lines.reduce((sum, chartOf) => sum + chartOf(chart).panels[0].flagged, 0) / 40_000;
      // Estimating the limits adds a little to three sigmas' 0.27%, as do samples of unequal size.
      assert.ok(
        rateOn("laney-p") > 0.0018 && rateOn("laney-p") < 0.0045,
        `${rateOn("laney-p")} at ${wander}`,
      );
      assert.equal(rateOn("p") > 0.4, wander > 0);
    }
  });

  it("is told that a p chart's limits are too narrow only when they are", () => {
    const random = new Random(6);
    assert.ok(shareOf(times(1000, () => isWarned(line(random, 25, 0)("p")))) <= 0.002);
    assert.ok(shareOf(times(200, () => isWarned(line(random, 25, 3)("p")))) >= 0.95);
  });
});
