// Whether the studies' tests and intervals are wrong as often as they say, on seeded normal data.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gaugeAnova } from "../../src/engine/studies/gauge-anova.js";
import { Random } from "../../src/server/demo/random.js";
import { plantOf } from "../support/plant.js";
import { readings } from "../support/readings.js";
import { studiesOf } from "../support/studies.js";

const RUNS = 1500;
/** Three standard errors of a share of 5%. */
const NOISE = 3 * Math.sqrt((0.05 * 0.95) / RUNS);

const misses = ([low, high], truth) => truth < low || truth > high;
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** `trial` names each way to be wrong. Those in `cautious` may be wrong less often than 5%. */
function simulate(name, cautious, trial) {
  test(name, async (t) => {
    const random = new Random(18);
    const normal = (mean, deviation) => random.normal(mean, deviation, 8);
    const rates = {};
    for (let run = 0; run < RUNS; run++) {
      for (const [what, isWrong] of Object.entries(await trial(normal)))
        rates[what] = (rates[what] ?? 0) + Number(isWrong) / RUNS;
    }
    for (const [what, rate] of Object.entries(rates)) {
      t.diagnostic(`${what}: ${rate.toFixed(3)}`);
      assert.ok(
        rate < 0.05 + NOISE && rate > (cautious.includes(what) ? 0.005 : 0.05 - NOISE),
        `${what}: ${rate}`,
      );
    }
  });
}

function compare(normal, groups) {
  const rows = groups.flatMap(([n, mean, deviation], group) =>
    times(n, () => ({ x: normal(mean, deviation), station: `S${group}` })),
  );
  return studiesOf(plantOf(readings(rows))).compare({ field: "x", by: "test.station" });
}

simulate("two groups, the smaller with the wider spread", [], async (normal) => {
  const { difference, groups } = await compare(normal, [
    [6, 0, 3],
    [20, 1, 1],
  ]);
  return { difference: misses(difference.interval, 1), mean: misses(groups[0].interval, 0) };
});

simulate("five groups with one mean and unequal spreads", ["widest difference"], async (normal) => {
  const { means, difference } = await compare(
    normal,
    times(5, (group) => [10 + 2 * group, 0, 5 - group]),
  );
  return { means: means.p < 0.05, "widest difference": misses(difference.interval, 0) };
});

simulate("three groups with one spread and unequal means", ["spreads"], async (normal) => {
  const { spreads } = await compare(
    normal,
    times(3, (group) => [20, group, 1]),
  );
  return { spreads: spreads.p < 0.05 };
});

simulate("correlations of twelve units", [], async (normal) => {
  const rows = times(12, () => normal(0, 1)).map((x) => ({
    x,
    related: 0.6 * x + normal(0, 0.8),
    other: normal(0, 1),
  }));
  const { p, intervals } = await studiesOf(plantOf(readings(rows))).correlations({
    fields: ["x", "related", "other"],
  });
  return { p: p[0][2] < 0.05, interval: misses(intervals[0][1], 0.6) };
});

simulate("a gauge study of ten parts, three operators and three trials", ["grr"], (normal) => {
  const biases = times(3, () => normal(0, 0.2));
  const cells = times(10, () => normal(0, 1)).map((part) =>
    biases.map((bias) => times(3, () => normal(part + bias, 0.2))),
  );
  const { pooled, intervals } = gaugeAnova(cells, 0.025);
  return {
    interaction: !pooled,
    repeatability: misses(intervals.repeatability, 0.2),
    grr: misses(intervals.grr, Math.hypot(0.2, 0.2)),
  };
});
