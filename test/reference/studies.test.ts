// The figures are those of ../shared/data/study-references/README.md.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { logChiSquareTail } from "../../src/engine/statistics/distributions.js";
import { momentsOf } from "../../src/engine/statistics/moments.js";
import { oneWayF, sumOf } from "../../src/engine/studies/group-tests.js";
import { flatPlant } from "../support/execute.js";
import { assertNear } from "../support/readings.js";
import { studiesOf } from "../support/studies.js";
import { assertPrinted, tableOf } from "./published.js";

const open = async (name, fields = {}) =>
  studiesOf(await flatPlant(readFileSync(`../shared/data/study-references/${name}.csv`, "utf8"), { fields }));

/** Levene's test in its first form, from the groups' means. */
function leveneOfMeans(name, field, by, groups) {
  const rows = tableOf(`study-references/${name}.csv`, ",");
  const distances = ({ label, mean }) =>
    Float64Array.from(
      rows.filter((row) => String(row[by]) === label),
      (row) => Math.abs(row[field] - mean),
    );
  return oneWayF(groups.map((group) => momentsOf(distances(group))));
}

test("the gauge study of ten parts, three operators and three trials", async () => {
  const { gaugeStudy } = await open("gauge-aiag", { identifier: "part", operator: "operator" });
  const study = await gaugeStudy({ field: "value", confidence: 0.9 });
  const column = (name) => study.anova.map((row) => row[name]);
  assert.deepEqual(column("freedom"), [9, 2, 18, 60]);
  assertPrinted(column("sumOfSquares"), "88.3619 3.1673 0.3590 2.7589");
  assertPrinted(column("meanSquare"), "9.81799 1.58363 0.01994 0.04598");
  const [part, operator, interaction, error] = study.anova;
  assertPrinted([part.meanSquare / error.meanSquare, operator.meanSquare / error.meanSquare], "213.52 34.44");
  assertPrinted([interaction.statistic, interaction.p], "0.434 0.97411");
  const sources = ["repeatability", "reproducibility", "grr", "part"];
  assertPrinted(
    [...sources, "total"].map((name) => study[name]),
    "0.199933 0.226838 0.3023715 1.042327 1.085",
  );
  assertPrinted(
    sources.map((name) => 100 * study.shareOfVariation[name]),
    "18.42 20.90 27.86 96.04",
  );
  assert.deepEqual([study.categories, study.pooled, study.verdict], [4, true, "MARGINAL"]);
  assertPrinted([...study.intervals.repeatability, study.intervals.grr[1]], "0.177 0.231 1.033");
  // The manual's 0.237 is what comes out if repeatability is taken as known. Its uncertainty counts here.
  assertNear(study.intervals.grr[0], 0.237, 0.0025);

  // The average-and-range method, from the chart's mean range and the manual's constants.
  const rangeOfMeans = (lists) => {
    const means = lists.map((list) => sumOf(list.flat(), Number) / list.flat().length);
    return Math.max(...means) - Math.min(...means);
  };
  const repeatability = study.limits.ranges.center * 0.5908;
  const byOperator = study.operators.map((_, at) => study.readings.map((cells) => cells[at]));
  const reproducibility = Math.sqrt((rangeOfMeans(byOperator) * 0.5231) ** 2 - repeatability ** 2 / 30);
  const [grr, ofParts] = [Math.hypot(repeatability, reproducibility), rangeOfMeans(study.readings) * 0.3146];
  // The manual rounds its ranges on the way.
  [0.20188, 0.22963, 0.30575, 1.10456].forEach((printed, at) =>
    assertNear([repeatability, reproducibility, grr, ofParts][at], printed, 1e-4),
  );
  assertPrinted([(100 * grr) / Math.hypot(grr, ofParts), Math.floor((1.41 * ofParts) / grr)], "26.68 5");
});

test("the mileage of cars from two countries", async () => {
  const { groups, means, difference } = await (await open("mpg")).compare({ field: "mpg", by: "origin" });
  assert.deepEqual([difference.from, difference.to], ["Japan", "US"]);
  assertPrinted(
    [Math.sqrt(means.statistic), means.freedom[1], means.p * 1e25],
    "12.946273 136.87498 1.570855",
  );
  assertPrinted(difference.interval, "-11.915248 -8.757621");
  // The last figure is SciPy's. The README has it rounded twice, to 5.272936.
  const pooled = oneWayF(groups);
  assertPrinted([Math.sqrt(pooled.statistic), pooled.freedom[1], pooled.p * 1e30], "12.62059 326 5.2729355");
});

test("the diameters of ten batches of gears", async () => {
  const { groups, means, spreads } = await (await open("gear")).compare({ field: "diameter", by: "batch" });
  assertPrinted([spreads.statistic, spreads.p], "1.7059176930 0.0990829756");
  assertPrinted([means.statistic, ...means.freedom, means.p], "2.055802 9 36.547236 0.0604413");
  const [plain, levene] = [oneWayF(groups), leveneOfMeans("gear", "diameter", "batch", groups)];
  assertPrinted(
    [plain.statistic, plain.p, levene.statistic, levene.p],
    "2.296912 0.0226608 2.159460 0.03224",
  );
  const variance = sumOf(groups, ({ stdev }) => stdev ** 2) / 10;
  const bartlett =
    sumOf(groups, ({ stdev }) => 9 * Math.log(variance / stdev ** 2)) / (1 + (10 / 9 - 1 / 90) / 27);
  assertPrinted([bartlett, Math.exp(logChiSquareTail(bartlett, 9))], "20.7858734281 0.0136358633");
});

test("the strength of tape at three temperatures", async () => {
  const { spreads } = await (await open("tape-strength")).compare({ field: "strength", by: "temperature" });
  assertPrinted([spreads.statistic, spreads.p], "10.886188 0.00016");
});

test("the growth of plants under two treatments", async () => {
  const { groups, means } = await (await open("plant-growth")).compare({ field: "weight", by: "group" });
  assertPrinted([means.statistic, ...means.freedom, means.p], "5.180972 2 17.128419 0.0173928");
  assertPrinted([oneWayF(groups).statistic, oneWayF(groups).p], "4.846088 0.0159100");
});
