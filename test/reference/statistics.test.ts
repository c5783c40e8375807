// Published values, copied as printed from the READMEs beside the data.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { bissellInterval, chiSquareInterval } from "../../src/engine/statistics/intervals.js";
import { spreadFactors } from "../../src/engine/statistics/sigma.js";
import { assertPrinted, tableOf } from "./published.js";
import { analysesOf, assertNear, readings } from "../support/readings.js";

const limitsOf = ({ center, lcl, ucl }) => [center, lcl, ucl];
const qcc = (name) => analysesOf(readings(tableOf(`qcc-montgomery/${name}.txt`)));

describe("Montgomery's examples, as qcc prints them", () => {
  const rings = { field: "diameter", baseline: 25 };

  for (const subgroups of [{ subgroupSize: 5 }, { subgroupBy: "sample" }]) {
    it(`piston rings, x-bar and R, by ${Object.keys(subgroups)}`, () => {
      const { chart, sigma, panels, points } = qcc("pistonrings").control({ ...rings, ...subgroups });
      assert.equal(chart, "xbar-r");
      assertPrinted([sigma, ...limitsOf(panels[0])], "0.009785039 74.00118 73.98805 74.0143");
      assertPrinted([panels[1].center, panels[1].lcl], "0.02276 0");
      // qcc's d3 is 0.8640855 where ours is 0.86408, which moves the limit by 1.6e-7.
      assertNear(panels[1].ucl, 0.04812533, 2e-7);
      const beyond = points.filter((_, index) => panels[0].values[index].rules.includes(1));
      assert.deepEqual(
        beyond.map(({ index }) => index),
        [37, 38, 39],
      );
    });
  }

  it("piston rings, S", () => {
    const { sigma, panels } = qcc("pistonrings").control({ ...rings, subgroupSize: 5, chart: "xbar-s" });
    assertPrinted([sigma, ...limitsOf(panels[1])], "0.009829977 0.009240037 0 0.01930242");
  });

  it("viscosity, individuals, with and without batch 4", () => {
    const figures = (exclude) => {
      const { sigma, panels } = qcc("viscosity").control({ field: "viscosity", baseline: 20, exclude });
      return [sigma, ...limitsOf(panels[0])];
    };
    assertPrinted(figures([]), "0.5076521 34.088 32.56504 35.61096");
    assertPrinted(figures([4]), "0.4117415 33.98947 32.75425 35.2247");
  });

  it("orange juice, p and np", () => {
    const chartOf = (options) =>
      qcc("orangejuice").control({ field: "D", sampleSize: "size", baseline: 30, ...options });
    const [p, np, revised] = [{ chart: "p" }, { chart: "np" }, { exclude: [15, 23] }].map(chartOf);
    assertPrinted(
      [p.sigma / Math.sqrt(50), ...limitsOf(p.panels[0])],
      "0.05963526 0.2313333 0.05242755 0.4102391",
    );
    assertPrinted(
      [np.sigma * Math.sqrt(50), ...limitsOf(np.panels[0])],
      "2.981763 11.56667 2.621377 20.51196",
    );
    assertPrinted(limitsOf(revised.panels[0]), "0.215 0.04070284 0.3892972");
  });

  it("circuit boards, c, and computers, u", () => {
    const c = qcc("circuit").control({ chart: "c", baseline: 26 });
    assertPrinted([c.sigma, ...limitsOf(c.panels[0])], "4.454902 19.84615 6.481447 33.21086");
    const u = qcc("pcmanufact").control({ chart: "u", sampleSize: "size" });
    assertPrinted([u.sigma, ...limitsOf(u.panels[0])], "1.389244 1.93 0.06613305 3.793867");
  });

  const capabilityOf = (lsl, usl, target) =>
    analysesOf(readings(tableOf("qcc-montgomery/pistonrings.txt").slice(0, 125))).summary({
      field: "diameter",
      subgroupSize: 5,
      lsl,
      usl,
      target,
    });

  for (const [limits, printed] of [
    [[73.95, 74.05, 74], "1.70 1.49 1.91 1.74 1.66 1.66 1.45 1.88 1.69"],
    [[73.95, 74.05, 74.02], "1.703 1.491 1.915 1.743 1.663 1.663 1.448 1.878 0.786"],
    [[73.99, 74.01, 74], "0.341 0.298 0.383 0.381 0.301 0.301 0.231 0.370 0.338"],
    [[73.99, 74.1, 74.045], "1.874 1.641 2.106 0.381 3.367 0.381 0.305 0.456 0.408"],
  ]) {
    it(`capability for ${limits.join(", ")}`, () => {
      const { cp, cpl, cpu, cpk, cpm, intervals, stdev, ...rest } = capabilityOf(...limits);
      // qcc credits a sigma from ranges with n - 1 degrees of freedom, and so prints intervals that are too narrow.
      const asQcc = { cp: chiSquareInterval(cp, 124, 0.95), cpk: bissellInterval(cpk, 125, 124, 0.95) };
      assertPrinted([cp, ...asQcc.cp, cpl, cpu, cpk, ...asQcc.cpk, cpm], printed);
      // 25 ranges of five have about 0.9 × 25 × 4.
      assertNear(rest.freedomWithin, 90, 1);
      assert.deepEqual(intervals.cp, chiSquareInterval(cp, rest.freedomWithin, 0.95));
      assert.deepEqual(intervals.cpk, bissellInterval(cpk, 125, rest.freedomWithin, 0.95));
      assertPrinted([stdev, ...limitsOf(rest)], "0.010069968 74.00118 73.98805 74.0143");
    });
  }

  it("shares outside tight limits", () => {
    const { observed, expectedWithin } = capabilityOf(73.99, 74.01).ppm;
    const percents = [observed, expectedWithin].flatMap(({ below, above }) => [below / 1e4, above / 1e4]);
    assertPrinted(percents, "12 16 13 18");
  });
});

describe("the NIST/SEMATECH handbook", () => {
  it("flow rates, individuals", () => {
    const { panels } = analysesOf(readings(tableOf("nist-handbook-spc/flowrate.csv", ","))).control({
      field: "flowrate",
    });
    assertPrinted([...limitsOf(panels[0]), panels[1].center], "50.81 45.8159 55.8041 1.8778");
  });

  it("indices for a mean of 16 and an s of 2", () => {
    const { pp, ppk, ppu, ppl } = analysesOf(readings([14, 16, 18])).summary({ lsl: 8, usl: 20 });
    assertPrinted([pp, ppk, ppu, ppl], "1.0 0.6667 0.6667 1.3333");
  });

  it("rejects of a centred process", () => {
    const ppm = (reach) =>
      analysesOf(readings([-1, 0, 1])).summary({ lsl: -reach, usl: reach }).ppm.expectedOverall.total;
    assertPrinted([ppm(3) / 1e4, ppm(4), ppm(5), ppm(6) * 1000], "0.27 63.3 0.6 2");
  });

  it("the factors of x-bar and R charts, and c4", () => {
    const factors = tableOf("nist-handbook-spc/chart-factors.csv", ",");
    assert.ok(factors.length > 5);
    for (const { n, A2, D3, D4 } of factors) {
      // One subgroup whose range is 1, so that the limits are the factors.
      const values = Array.from({ length: n }, (_, index) => index % 2);
      const [means, ranges] = analysesOf(readings(values)).control({ subgroupSize: n }).panels;
      // The table's last digit is itself one out in places.
      assertNear(means.ucl - means.center, A2, 0.001);
      assertNear(ranges.lcl, D3, 0.001);
      assertNear(ranges.ucl, D4, 0.001);
    }
    assertPrinted([spreadFactors("STDEV", 10).mean], "0.9727");
  });
});

describe("NIST's certified univariate statistics", () => {
  // Where doubles cannot hold the values, the sd is that of exact arithmetic on the doubles.
  for (const [name, firstLine, n, mean, stdev, autocorrelation] of [
    ["Lew", 40, 200, -177.435, 277.332168044316, -0.307304800605679],
    ["Lottery", 41, 218, 518.95871559633, 291.699727470969, -0.120948622967393],
    ["Mavro", 42, 50, 2.001856, 0.0004291234540030854, 0.937989183438248],
    ["Michelso", 31, 100, 299.8524, 0.0790105478190518, 0.535199668621283],
    ["NumAcc1", 46, 3, 10000002, 1, -0.5],
    ["NumAcc2", 45, 1001, 1.2, 0.1, -0.999],
    ["NumAcc3", 44, 1001, 1000000.2, 0.1000000000349246, -0.999],
    ["NumAcc4", 45, 1001, 10000000.2, 0.10000000055879354, -0.999],
  ]) {
    it(name, () => {
      const lines = readFileSync(`../shared/data/nist-strd-univariate/${name}.dat`, "utf8")
        .trimEnd()
        .split("\n");
      const found = analysesOf(readings(lines.slice(firstLine - 1).map(Number))).summary();
      assert.equal(found.n, n);
      assertNear(found.mean, mean, Math.abs(mean) * 1e-15);
      assertNear(found.stdev, stdev, stdev * 2e-14);
      assertNear(found.autocorrelation, autocorrelation, 1e-10);
    });
  }
});

describe("a wafer's sort data", () => {
  const parts = tableOf("stdf-wafer-sort/parts.csv", ",");
  const wafer = analysesOf(
    readings(
      parts.map(({ x, y, hard_bin, soft_bin, result }) => ({
        serial: `${x},${y}`,
        x,
        y,
        hard_bin,
        soft_bin: `bin ${soft_bin}`,
        is_pass: result === "P",
      })),
    ),
  );

  it("passes 1,343 of 1,456 dies at first and 1,389 finally", async () => {
    const [first, final] = [
      await wafer.drivers({ outcome: "test" }),
      await wafer.drivers({ outcome: "test:LATEST" }),
    ];
    assert.deepEqual(
      [first.units, first.units - first.failed, final.units - final.failed],
      [1456, 1343, 1389],
    );
  });

  it("has legible histograms of the tests with far outliers", () => {
    const results = tableOf("stdf-wafer-sort/results.csv", ",");
    for (const test of [1400, 1440]) {
      const rows = results.filter(({ test_num }) => test_num === test);
      const values = rows.map(({ value, lsl, usl }) => ({ x: value, lsl, usl }));
      const { bins } = analysesOf(readings(values)).histogram();
      const total = (name) => bins.reduce((sum, bin) => sum + bin[name], 0);
      const failed = rows.filter(({ result }) => result === "F").length;
      assert.deepEqual([total("count"), total("failed")], [rows.length, failed]);
      assert.ok(bins.every((bin) => bin.outliers || bin.failed === 0));
      assert.ok(bins.filter(({ count }) => count > 0).length >= 10);
      assert.ok(bins.every(({ count }) => count < rows.length / 2));
    }
  });

  it("does not offer the bins as causes", async () => {
    const { leftOut } = await wafer.drivers({ outcome: "test" });
    assert.deepEqual(
      leftOut.map(({ field }) => field),
      ["hard_bin", "soft_bin"],
    );
  });
});
