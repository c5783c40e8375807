// Figures as printed in study-references/README.md, with the tolerances that it states.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertPrinted, tableOf } from "./published.js";
import { analysesOf, assertNear, readings } from "../support/readings.js";

const rowsOf = (name) => tableOf(`study-references/${name}.csv`, ",");
const on = (rows) => analysesOf(readings(rows));

describe("capability by percentiles", () => {
  const fitted = (distribution, stage) =>
    on(rowsOf("diameter-stages").filter((row) => row.stage === stage)).summary({
      field: "diameter",
      lsl: 0,
      usl: 12,
      distribution,
    });
  const indicesOf = ({ n, pp, ppl, ppu, ppk, distribution }) => [n, pp, ppl, ppu, ppk, distribution.a2];

  for (const [stage, shape, scale, ppm, indices, exact] of [
    [
      1,
      4.04074,
      7.82156,
      3563.27,
      "40 1.10 1.27 0.91 0.91 0.32",
      "4.040467 7.821557 1.524525 7.143287 12.481065 0.909875 3562.31",
    ],
    [
      2,
      4.18663,
      7.76308,
      2041.66,
      "60 1.13 1.29 0.96 0.96 0.79",
      "4.186627 7.763079 1.602019 7.112368 12.187284 0.963096 2044.04",
    ],
  ]) {
    it(`Weibull, stage ${stage}`, () => {
      const result = fitted("weibull", stage);
      const { distribution, ppk } = result;
      const { above } = result.ppm.expectedOverall;
      assertNear(distribution.shape, shape, 0.001);
      assertNear(distribution.scale, scale, 0.001);
      assertNear(above, ppm, 3);
      assertPrinted(indicesOf(result), indices);
      const { low, median, high } = distribution.percentiles;
      assertPrinted([distribution.shape, distribution.scale, low, median, high, ppk, above], exact);
    });
  }

  for (const [stage, parameters, indices, exact] of [
    [1, "1.915474 0.302420 29855.8", "40 0.85 1.68 0.52 0.52 0.40", "2.740717 6.790156 16.822688 0.519295"],
    [2, "1.925898 0.254123 13912", "60 1.04 1.87 0.66 0.66 0.47", "3.201232 6.861307 14.706068 0.655048"],
  ]) {
    it(`lognormal, stage ${stage}`, () => {
      const result = fitted("lognormal", stage);
      const { mu, sigma, percentiles } = result.distribution;
      assertPrinted([mu, sigma, result.ppm.expectedOverall.above], parameters);
      assertPrinted(indicesOf(result), indices);
      assertPrinted([percentiles.low, percentiles.median, percentiles.high, result.ppk], exact);
    });
  }
});

describe("Box-Cox", () => {
  const radiation = (distribution) =>
    on(rowsOf("radiation")).summary({ field: "radiation", usl: 0.5, distribution });

  it("finds the handbook's power for the microwave readings", () => {
    const { lambda, a2, p } = radiation("box-cox").distribution;
    assertPrinted([lambda, lambda, lambda, a2, p], "0.3 0.28 0.275937 0.568194 0.132277");
  });

  it("gives their capability before and after the transform", () => {
    const figures = ({ ppk, ppm }) => [ppk, ppm.expectedOverall.total];
    assertPrinted(figures(radiation("normal")), "1.235603 105");
    assertPrinted(figures(radiation("box-cox")), "0.785540 9221");
  });
});

describe("Anderson-Darling", () => {
  for (const [name, rows, field, printed] of [
    ["normal values", rowsOf("normality"), "normal", ["0.182 0.9104", "0.181996 0.910379"]],
    ["uniform values", rowsOf("normality"), "uniform", ["1.3941 0.001244", "1.394068 0.0012435"]],
    ["one 0 and nine 1s", [0, 1, 1, 1, 1, 1, 1, 1, 1, 1], "x", ["3.208057 0.0000000085596"]],
    ["microwave readings", rowsOf("radiation"), "radiation", ["2.101398 0.0000194551"]],
    ["gears", rowsOf("gear"), "diameter", ["1.457952 0.00086404"]],
  ]) {
    it(name, () => {
      const { a2, p } = on(rows).summary({ field }).normality;
      for (const figures of printed) assertPrinted([a2, p], figures);
    });
  }
});

describe("Laney's p′", () => {
  const weeks = rowsOf("laney");
  const chartOf = (chart) => on(weeks).control({ field: "count", sampleSize: "size", chart, rules: [1] });

  it("has the published limits for each of twenty weeks", () => {
    const { panels, sigmaZ, warnings } = chartOf("laney-p");
    assert.equal(panels[0].values.length, 20);
    panels[0].values.forEach(({ lcl, ucl }, week) => {
      assertNear(100 * lcl, weeks[week].published_lcl_percent, 0.00005);
      assertNear(100 * ucl, weeks[week].published_ucl_percent, 0.00005);
    });
    assertPrinted([panels[0].center, sigmaZ, panels[0].flagged], "0.95289971 10.640422 0");
    assert.deepEqual(warnings, []);
  });

  it("is what the plain p chart, which flags 16 of them, points to", () => {
    const { panels, warnings } = chartOf("p");
    assert.deepEqual([panels[0].flagged, warnings.map(({ code }) => code)], [16, ["OVERDISPERSED"]]);
  });
});
