// How often a shift is reported where there is none, and found where there is one. Each test prints its rates.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { momentsOf } from "../../src/engine/statistics/moments.js";
import { fencesOf, outlineOf } from "../../src/engine/summary/outline.js";
import { summaryQueries } from "../../src/engine/summary/queries.js";
import { CLIPPING_REACH } from "../../src/engine/summary/row.js";
import { findShift } from "../../src/engine/summary/shift.js";
import { SPAN } from "../../src/server/demo/floor.js";
import { demoFactory } from "../../src/server/demo/index.js";
import { Random } from "../../src/server/demo/random.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";

const normal = (random) =>
  Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());

const dependent = (carried) => (random) => {
  let last = 0;
  return () => (last = carried * last + normal(random));
};

const NOISES = {
  "normal noise": (random) => () => normal(random),
  "Cauchy's tails": (random) => () => normal(random) / normal(random),
  "lognormal values": (random) => () => Math.exp(1.2 * normal(random)),
  "2% of far outliers": (random) => () => normal(random) + (random.chance(0.02) ? 50 : 0),
  "a coarse gauge": (random) => () => Math.round(0.3 * normal(random)),
  "a burst of five": (random) => (index) => normal(random) + (index >= 20 && index < 25 ? 20 : 0),
  "autocorrelation of 0.5": dependent(0.5),
  "autocorrelation of 0.9": dependent(0.9),
  "a random walk": dependent(1),
};

function shiftsIn(runs, length, source, searched) {
  const random = new Random(length);
  return Array.from({ length: runs }, () => {
    const next = source(random);
    const values = new Float64Array(length).map((_, index) => next(index));
    return findShift(values, fencesOf(outlineOf(values, momentsOf(values)), CLIPPING_REACH), searched);
  }).filter(Boolean);
}

describe("false shifts", () => {
  for (const [name, source] of Object.entries(NOISES)) {
    it(`are rare in ${name}`, (context) => {
      for (const length of [50, 300, 2000]) {
        const found = shiftsIn(500, length, source, 1).length;
        context.diagnostic(`${length} values: ${found} of 500`);
        // At the promised 1%, more than 13 of 500 would come once in 1,500 times.
        assert.ok(found <= 13, `${found} of 500 at ${length} values`);
      }
      assert.deepEqual(shiftsIn(500, 300, source, 500), []);
    });
  }
});

describe("a real shift among 100 measures", () => {
  for (const [sigmas, length] of [
    [2, 100],
    [1, 300],
    [1, 1000],
    [0.3, 5000],
  ]) {
    it(`is found at ${sigmas} sigmas in ${length} values`, (context) => {
      const at = Math.round(0.613 * length);
      const source = (random) => (index) => normal(random) + (index < at ? 0 : sigmas);
      const found = shiftsIn(200, length, source, 100);
      const placed = found.filter(({ index, end }) => Math.abs(index - at) < 0.05 * length && end === length);
      context.diagnostic(`found in ${found.length} of 200, and well placed in ${placed.length}`);
      assert.ok(placed.length >= 170, `${placed.length} of 200`);
    });
  }
});

describe("the demo factory", () => {
  const shifted = async (factory) => {
    const context = contextOf(plantOf(factory));
    const { rows } = await summaryQueries["summary.loaded"](context, { scope: scopeOf("drone") });
    return rows.filter(({ shift }) => shift);
  };

  it("shifts its motors' vibration while the bad lot is in use", async (context) => {
    const factory = demoFactory();
    const rows = await shifted(factory);
    context.diagnostic(rows.map(({ field }) => field).join(", "));
    const { shift } = rows.find(({ field }) => field === "vibration");
    // The 21st of 48 lots comes into use between 17 and 18 of 45 equal periods, and runs out between 20 and 21.
    const start = Date.parse(factory.instances.bearing[0].created_at);
    const period = (time) => ((time - start) / 1000 / SPAN) * 45;
    assert.ok(Math.abs(period(shift.time) - 17.5) < 0.5, `starts in ${period(shift.time)}`);
    assert.ok(Math.abs(period(shift.end.time) - 20.5) < 0.5, `ends in ${period(shift.end.time)}`);
    assert.ok(shift.after > shift.before);
  });

  it("has no shift without its causes", async () => {
    assert.deepEqual(await shifted(demoFactory({ causes: false })), []);
  });
});
