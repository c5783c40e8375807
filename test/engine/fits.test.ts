import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { normalTail } from "../../src/engine/statistics/distributions.js";
import { Random } from "../../src/server/demo/random.js";
import { analysesOf, assertNear, readings } from "../support/readings.js";
import { DRAWS, times } from "../support/samples.js";

const on = (rows, limits?) => analysesOf(readings(rows, limits));
const sample = (name, length, random = new Random(3)) => times(length, () => DRAWS[name](random));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const skewed = sample("lognormal", 400);

describe("capability under a fit", () => {
  it("is normal by default, and warns of skewed values", () => {
    const result = on(skewed, { usl: 4 }).summary();
    assert.deepEqual([result.distribution.name, codesOf(result)], ["normal", ["NOT_NORMAL"]]);
    assert.ok(result.normality.p < 1e-9 && result.cpk > 0);
  });

  it("gives no figure that assumes a normal distribution", () => {
    const result = on(skewed, { lsl: 0.1, usl: 4 }).summary({ distribution: "lognormal" });
    const { cp, cpl, cpu, cpk, cpm, lcl, ucl, intervals, ppm, reason } = result;
    const normalOnly = [cp, cpl, cpu, cpk, cpm, lcl, ucl, ...Object.values(intervals), ppm.expectedWithin];
    assert.deepEqual([...new Set(normalOnly), reason, codesOf(result)], [null, null, []]);
    assert.equal(ppm.observed.above, (skewed.filter((x) => x > 4).length / 400) * 1e6);
  });

  it("gives a reason, and no index, for values that a fit cannot take", () => {
    for (const distribution of ["lognormal", "weibull", "box-cox"]) {
      for (const [values, why] of [
        [[0, ...skewed], "NOT_POSITIVE"],
        [[2, 2, 2, 2], "NO_VARIATION"],
        [[1, 2], "TOO_FEW_VALUES"],
      ]) {
        const { statistics, curve } = on(values, { usl: 4 }).histogram({ distribution });
        const { ppk, cpk, ppm, reason } = statistics;
        assert.deepEqual([ppk, cpk, ppm.expectedOverall, reason, curve], [null, null, null, why, []]);
      }
    }
  });

  it("has no Box-Cox index on the side of a limit of 0", () => {
    const { summary } = on(skewed);
    const { pp, ppl, ppu, ppk, ppm } = summary({ distribution: "box-cox", lsl: 0, usl: 4 });
    assert.deepEqual([pp, ppl, ppk, ppm.expectedOverall.below], [null, null, ppu, 0]);
    const beyond = summary({ distribution: "box-cox", usl: -1 });
    assert.deepEqual(
      [beyond.ppk, beyond.reason, beyond.ppm.expectedOverall.total],
      [null, "LIMIT_NOT_POSITIVE", 1e6],
    );
  });

  it("is the same in any unit, and for a tiny spread far from 0", () => {
    for (const distribution of ["lognormal", "weibull", "box-cox"]) {
      const ppkIn = (unit) => on(skewed.map((x) => x * unit)).summary({ distribution, usl: 4 * unit }).ppk;
      for (const unit of [1e-12, 1e12]) assertNear(ppkIn(unit), ppkIn(1), 1e-6);
    }
    const { summary } = on(
      sample("normal", 200).map((x) => 1e7 + x),
      { usl: 1e7 + 14 },
    );
    for (const distribution of ["lognormal", "box-cox"])
      assertNear(summary({ distribution }).ppk, summary().ppk, 1e-4);
  });

  it("warns of a fit that was asked for and does not fit", () => {
    assert.deepEqual(codesOf(on(skewed).summary({ distribution: "weibull" })), ["POOR_FIT"]);
  });

  it("draws a curve with the area of the bars", () => {
    for (const distribution of ["lognormal", "weibull", "box-cox"]) {
      const { bins, curve } = on(skewed, { lsl: 0, usl: 8 }).histogram({ distribution });
      const strips = curve
        .slice(1)
        .map(({ x, overall }, at) => ((x - curve[at].x) * (overall + curve[at].overall)) / 2);
      const area = strips.reduce((sum, strip) => sum + strip);
      assertNear(area / (bins[1].to - bins[1].from), 400, 4);
    }
  });

  it("draws a Weibull fit's lower tail with the area that it has", () => {
    const values = Array.from({ length: 50 }, (_, at) => 10 * (-Math.log((at + 0.5) / 50)) ** (1 / 8));
    const { bins, curve, distribution } = on(values, { lsl: 0 }).histogram({ distribution: "weibull" });
    const tail = curve.filter(({ x }) => x < 6);
    const area = tail
      .slice(1)
      .reduce((sum, { x, overall }, at) => sum + ((x - tail[at].x) * (overall + tail[at].overall)) / 2, 0);
    const share = 1 - Math.exp(-((tail.at(-1).x / distribution.scale) ** distribution.shape));
    assertNear(area / (bins[1].to - bins[1].from) / 50 / share, 1, 0.02);
  });

  it("names a wrong distribution", () => {
    assert.throws(
      () => on(skewed).summary({ distribution: "weibul" }),
      /"weibul" is not a valid distribution/,
    );
  });
});

describe("auto", () => {
  const choiceFor = (values, limits?) => {
    const { name, choice } = on(values, limits).summary({ distribution: "auto" }).distribution;
    return [name, choice];
  };

  it("takes the distribution that the values came from", () => {
    assert.deepEqual(choiceFor(sample("normal", 400)), ["normal", "NORMAL_FITS"]);
    assert.deepEqual(choiceFor(skewed), ["lognormal", "BEST_FIT"]);
    assert.deepEqual(choiceFor(sample("weibull", 400)), ["weibull", "BEST_FIT"]);
    const reciprocals = sample("normal", 1000).map((x) => 1 / (x - 5));
    assert.deepEqual(choiceFor(reciprocals), ["box-cox", "BEST_FIT"]);
  });

  it("keeps rounded normal values normal, though they fail the test", () => {
    const { distribution, normality } = on(sample("normal", 2000).map(Math.round)).summary({
      distribution: "auto",
    });
    assert.deepEqual(
      [distribution.name, distribution.quality, normality.p < 1e-9],
      ["normal", "CLOSE", true],
    );
  });

  it("says so when nothing fits, and why each did not", () => {
    const twoPeaks = sample("normal", 400).map((x, index) => x + (index % 2) * 8);
    assert.deepEqual(choiceFor(twoPeaks), ["normal", "NOTHING_FITS"]);
    const result = on([0, ...skewed]).summary({ distribution: "auto" });
    assert.deepEqual(
      result.distribution.candidates.map(({ quality, reason }) => quality ?? reason),
      ["POOR", "NOT_POSITIVE", "NOT_POSITIVE", "NOT_POSITIVE"],
    );
    assert.deepEqual(codesOf(result), ["NOT_NORMAL"]);
  });

  it("warns when nothing fits a sample that is too small for NOT_NORMAL", () => {
    const result = on([-1, -1, 0, -1, 1, -1, 9, 0, -1]).summary({ distribution: "auto" });
    assert.deepEqual([result.distribution.choice, codesOf(result)], ["NOTHING_FITS", ["POOR_FIT"]]);
  });

  it("takes no fit that misses the values which fail", () => {
    const withFailures = [...sample("normal", 3000), 15, 15.1, 15.2, 15.3, 15.4, 15.5];
    assert.deepEqual(choiceFor(withFailures, { usl: 14.9 }), ["normal", "NOTHING_FITS"]);
  });

  it("does not call seven values normal", () => {
    assert.deepEqual(choiceFor(sample("normal", 7)), ["normal", "CANNOT_TELL"]);
  });
});

describe("many values", () => {
  const values = [...sample("normal", 39_999), 30];
  const { summary, probability } = on(values);
  const sorted = values.toSorted((a, b) => a - b);

  it("have the Anderson-Darling statistic of the textbook's sum", () => {
    const { n, mean, stdev, normality } = summary();
    const score = (rank) => (sorted[rank] - mean) / stdev;
    const terms = times(
      n,
      (i) => (2 * i + 1) * Math.log(normalTail(-score(i)) * normalTail(score(n - 1 - i))),
    );
    assertNear(normality.a2, -n - terms.reduce((sum, term) => sum + term) / n, 0.001);
  });

  it("have the mean and deviation of all their logarithms", () => {
    const logs = values.map(Math.log);
    const mean = logs.reduce((sum, log) => sum + log) / logs.length;
    const { mu, sigma } = summary({ distribution: "lognormal" }).distribution;
    assertNear(mu, mean, 1e-8);
    assertNear(sigma ** 2, logs.reduce((sum, log) => sum + (log - mean) ** 2, 0) / (logs.length - 1), 1e-8);
  });

  it("are thinned in the middle of a probability plot, and not in its tails", () => {
    const { points } = probability();
    const drawn = points.map(({ value }) => value);
    assert.ok(points.length < 2000);
    assert.deepEqual([drawn.slice(0, 150), drawn.slice(-150)], [sorted.slice(0, 150), sorted.slice(-150)]);
    assert.equal(points.at(-1).unit.identifier, "U-40000");
    for (const { share, y } of points) assertNear(normalTail(-y), share);
  });
});

describe("a probability plot", () => {
  it("makes the fitted distribution a straight line", () => {
    const exact = times(99, (rank) => 3 * (-Math.log(1 - (rank + 0.7) / 99.4)) ** (1 / 1.5));
    const farthest = (distribution) =>
      Math.max(
        ...on(exact)
          .probability({ distribution })
          .points.map(({ x, y }) => Math.abs(x - y)),
      );
    assert.ok(farthest("weibull") < 0.15 && farthest("normal") > 0.8);
  });
});
