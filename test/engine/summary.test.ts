import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { statisticsQueries } from "../../src/engine/statistics/queries.js";
import { summaryQueries } from "../../src/engine/summary/queries.js";
import { Random } from "../../src/server/demo/random.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";
import { assertNear, readings } from "../support/readings.js";

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const minute = (index) => Date.UTC(2025, 0, 1, 0, index);
const timed = (values) => values.map((x, index) => ({ x, timestamp: new Date(minute(index)).toISOString() }));
const summaryOf = (plant, options = {}) =>
  summaryQueries["summary.loaded"](contextOf(plant), { scope: scopeOf("unit"), ...options });
const rowOf = async (fixture, options?) => (await summaryOf(plantOf(fixture), options)).rows[0];

describe("a summary's row", () => {
  it("counts the attempts that were asked for, and failures without a value", async () => {
    const rows = [
      { serial: "A", x: 9 },
      { serial: "B", x: 2 },
      { serial: "A", x: 4 },
      { serial: "C", x: 9.9e37 },
    ];
    const counted = async (attempts) => {
      const { n, judged, failed, mean } = await rowOf(readings(rows, { usl: 5 }), { attempts });
      return { n, judged, failed, mean };
    };
    assert.deepEqual(await counted(undefined), { n: 2, judged: 3, failed: 2, mean: 5.5 });
    assert.deepEqual(await counted("latest"), { n: 2, judged: 3, failed: 1, mean: 3 });
    assert.deepEqual(await counted("all"), { n: 3, judged: 4, failed: 2, mean: 5 });
    await assert.rejects(counted("last"), /attempts/);
    await assert.rejects(rowOf(readings(rows), { process: "tset" }), /no process "tset"/);
  });

  it("is its measure's own, when measures share their records and a filter tests one of them", async () => {
    const rows = times(6, (index) => ({ x: index, y: index % 2, z: index === 3 ? 9.9e37 : 10 * index }));
    const filters = [
      { positiveAttributeFilter: { displayForm: { identifier: "y" }, in: { values: ["1"] } } },
    ];
    const summary = await summaryOf(plantOf(readings(rows)), { scope: scopeOf("unit", { filters }) });
    assert.deepEqual(
      summary.rows.map(({ field, n, mean }) => [field, n, mean]),
      [
        ["x", 3, 3],
        ["y", 3, 1],
        ["z", 2, 30],
      ],
    );
  });

  it("agrees with statistics() on shuffled retests with blanks, under filters", async () => {
    const atStation = {
      positiveAttributeFilter: { displayForm: { identifier: "test.station" }, in: { values: ["A"] } },
    };
    for (let seed = 1; seed <= 12; seed++) {
      const random = new Random(seed);
      const rows = times(150, () => ({
        serial: `U${Math.floor(random.between(0, 90))}`,
        timestamp: new Date(minute(Math.floor(random.between(0, 100)))).toISOString(),
        station: random.pick(["A", "B"]),
        x: seed % 2 && random.chance(0.1) ? null : random.normal(10, 1, seed % 3),
        ...(random.chance(0.8) && { y: Math.exp(random.normal(0, 1, 3)) }),
      }));
      const plant = plantOf(readings(rows, { lsl: 8, usl: 13 }));
      for (const [attempts, suffix] of Object.entries({ first: ":FIRST", latest: ":LATEST", all: "" })) {
        for (const narrowing of [{}, { filters: [atStation] }, { search: ["U1"] }]) {
          const scope = scopeOf("unit", narrowing);
          for (const row of (await summaryOf(plant, { attempts, scope })).rows) {
            const expected = statisticsQueries["statistics.summary"](contextOf(plant), {
              field: row.field + suffix,
              scope,
            });
            for (const name of [
              "n",
              "mean",
              "stdev",
              "min",
              "max",
              "lsl",
              "usl",
              "cpk",
              "ppk",
              "reason",
              "warnings",
            ]) {
              if (typeof expected[name] === "number") assertNear(row[name], expected[name]);
              else assert.deepEqual(row[name], expected[name], name);
            }
            assert.equal(
              row.histogram.counts.reduce((sum, count) => sum + count),
              row.n,
            );
          }
        }
      }
    }
  });

  it("has only counts for a pass/fail test, and nothing judged without limits", async () => {
    const fixture = readings([1, 2, 4].map((x) => ({ x, leak: Number(x < 4) })));
    fixture.catalog.datasets[1].type = "PASSFAIL";
    fixture.values.leak.forEach((row) => (row.value = row.value === 1));
    const [x, leak] = (await summaryOf(plantOf(fixture))).rows;
    assert.deepEqual([x.judged, x.ppk, x.reason], [0, null, "NO_LIMITS"]);
    assert.deepEqual([leak.n, leak.failed, leak.mean, leak.histogram], [3, 1, null, null]);
  });

  it("names mixed units, and a measure that is not loaded stops no other", async () => {
    const fixture = readings([1, 2, 3].map((x) => ({ x, y: x, z: x })));
    fixture.values.x.forEach((row, index) => (row.unit = index ? "V" : "mV"));
    const plant = plantOf(fixture);
    plant.setTable({ kind: "values", id: "y" }, null);
    const { rows, waiting } = await summaryOf(plant);
    assert.match(rows[0].error.message, /both V and mV/);
    assert.deepEqual([rows.map(({ mean }) => mean), waiting], [[null, null, 2], [1]]);
  });

  it("keeps a far outlier in sight, beyond the limit, without squeezing the rest", async () => {
    const random = new Random(1);
    const values = [...times(500, () => random.normal(10, 1, 3)), 1e6];
    const { low, high, counts } = (await rowOf(readings(values, { usl: 20 }))).histogram;
    assert.equal(counts.at(-1), 1);
    assert.ok(high - (high - low) / counts.length > 20 && high < 25);
  });
});

describe("a shift", () => {
  const stepped = (length, levelAt) => {
    const random = new Random(length);
    return times(length, (index) => random.normal(levelAt(index), 1, 3));
  };
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;

  it("is placed to the value, in order of time", async () => {
    const values = stepped(1000, (index) => (index < 615 ? 0 : 8));
    const { shift } = await rowOf(readings(timed(values).reverse()));
    assert.deepEqual([shift.index, shift.time, shift.end], [615, minute(615), null]);
    assertNear(shift.before, meanOf(values.slice(0, 615)));
    assertNear(shift.after, meanOf(values.slice(615)));
  });

  it("has an end where the level came back, and no time where the records have none", async () => {
    const { shift } = await rowOf(readings(stepped(1000, (index) => (index >= 303 && index < 407 ? -8 : 0))));
    assert.deepEqual([shift.index, shift.time, shift.end], [303, null, { index: 407, time: null }]);
  });

  it("is found between two constant levels, and not in one", async () => {
    assert.equal((await rowOf(readings(times(100, (index) => (index < 40 ? 5 : 6))))).shift.index, 40);
    assert.equal((await rowOf(readings(times(100, () => 5)))).shift, null);
  });

  it("is less certain by the number of measures searched", async () => {
    const values = stepped(200, (index) => (index < 100 ? 0 : 2));
    const alone = await rowOf(readings(values));
    const amongThree = await rowOf(readings(values.map((x) => ({ x, y: 1, z: 1 }))));
    assertNear(amongThree.shift.p / alone.shift.p, 3);
  });
});

it("a shift's levels are not turned round by a few outliers", async () => {
  const values = times(600, (index) => Math.sin(index * index) + (index < 300 ? 10 : 8));
  for (const index of [350, 420, 555]) values[index] = 5000;
  const { shift } = await rowOf(readings(timed(values)));
  assert.deepEqual([shift.before, shift.after].map(Math.round), [10, 8]);
});
