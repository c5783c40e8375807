import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { executionQueries } from "../../src/engine/execution/queries.js";
import { overlayPlant } from "../../src/engine/overlay.js";
import { MissingResources } from "../../src/engine/plant.js";
import { recordsOf } from "../../src/engine/records.js";
import { pareto } from "../../src/engine/statistics/pareto.js";
import { previewTrial } from "../../src/engine/trial/preview.js";
import { keyOf } from "../../src/model/keys.js";
import { overlayFields } from "../../src/model/overlay.js";
import { readRows } from "../../src/source/read-rows.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";
import { number, randomPlant } from "../support/random-plant.js";

const NUMBER = "PARAMETRIC_QUANTITATIVE";
const tried = (plant, limits, calculated = {}) => overlayPlant(plant, { calculated, limits });
const verdicts = (plant, reference) =>
  Array.from(recordsOf(plant, plant.fields.get(reference)).verdicts, (verdict) => "-FP"[verdict + 1]).join(
    "",
  );
const figures = async (plant, ...measures) =>
  (await executionQueries["execution.read"](contextOf(plant), { definition: { measures } })).data.flat();

/** Each run is [result, bore, depth], of a unit of its own. Both measures have the limits 0 to 10. */
function shop(runs) {
  const column = (at) =>
    runs.flatMap((run, id) =>
      at in run
        ? { process_entry_id: id, ...(typeof run[at] === "object" ? run[at] : { value: run[at] }) }
        : [],
    );
  return {
    catalog: {
      components: [{ id: "part", name: "Part" }],
      processes: [{ id: "gauge", name: "Gauge", component_id: "part" }],
      datasets: ["bore", "depth"].map((id) => ({
        id,
        name: id,
        process_id: "gauge",
        type: NUMBER,
        lsl: 0,
        usl: 10,
      })),
    },
    instances: { part: runs.map((_, id) => ({ id, identifier: `P${id}` })) },
    entries: { gauge: runs.map(([is_pass], id) => ({ id, unique_identifier_id: id, is_pass })) },
    values: { bore: column(1), depth: column(2) },
  };
}

const RUNS = [
  [true, 5, 5],
  [true, 9, 5],
  [false, 11, 5], // by its bore alone
  [false, 11, 12], // by its depth too
  [false, 5, 5], // for no known reason
  [false, { value: null, is_pass: false }, 5], // without a reading
  [false, { value: 5, is_pass: false }, 5], // by the tester's word, within the limits
  [null, 9, 5], // given up
];

test("wider limits pass only the entries that failed by this measure's limits alone", async () => {
  const plant = plantOf(shop(RUNS));
  const wide = tried(plant, { bore: { usl: 12 } });
  assert.equal(verdicts(wide, "bore"), "PPPPPFPP");
  assert.equal(verdicts(wide, "gauge.result"), "PPPFFFF-");
  assert.deepEqual(await figures(wide, "gauge.first_pass_yield", "part.rolled_yield"), [3 / 7, 3 / 7]);
  assert.equal(
    verdicts(tried(plant, { bore: { usl: 12 }, depth: { usl: null } }), "gauge.result"),
    "PPPPFFF-",
  );
  assert.equal(verdicts(plant, "gauge.result"), "PPFFFFF-");
});

test("narrower limits fail entries, in the Pareto too", () => {
  const narrow = tried(plantOf(shop(RUNS)), { bore: { usl: 8 } });
  assert.equal(verdicts(narrow, "gauge.result"), "PFFFFFFF");
  const { bars } = pareto(contextOf(narrow), { scope: scopeOf("part") });
  assert.deepEqual(
    bars.map(({ field, failed }) => [field, failed]),
    [
      ["bore", 5],
      ["depth", 1],
    ],
  );
});

test("the other measures are asked for only when an entry might pass", () => {
  const plant = plantOf(shop(RUNS));
  plant.setTable({ kind: "values", id: "depth" }, null);
  assert.equal(verdicts(tried(plant, { bore: { usl: 8 } }), "gauge.result"), "PFFFFFFF");
  const wide = tried(plant, { bore: { usl: 12 } });
  assert.throws(() => verdicts(wide, "gauge.result"), MissingResources);
  const load = (value) =>
    wide.setTable(
      { kind: "values", id: "depth" },
      readRows("values", [{ process_entry_id: 2, value }], plant.calendar.zone, "number"),
    );
  load(5);
  assert.equal(verdicts(wide, "gauge.result"), "PPPPFFF-");
  load(50);
  assert.equal(verdicts(wide, "gauge.result"), "PPFPFFF-");
});

test("a process without results gets those of its measures", () => {
  const plant = plantOf(shop([[null, 5, 5], [null, 9, 5], [null, 5, 12], [null]]));
  assert.equal(verdicts(tried(plant, { bore: { usl: 8 } }), "gauge.result"), "PFF-");
});

test("a calculated column can fail an entry, and never excuses one", () => {
  const plant = plantOf(
    shop([
      [true, 9, 5],
      [true, 5, 5],
      [false, 9, 1],
    ]),
  );
  const gap = { gap: { formula: "[bore] - [depth]", usl: 6 } };
  assert.equal(verdicts(tried(plant, { gap: { usl: 3 } }, gap), "gauge.result"), "FPF");
  assert.equal(verdicts(tried(plant, { gap: { usl: 9 } }, gap), "gap"), "PPP");
  assert.equal(verdicts(tried(plant, { gap: { usl: 9 } }, gap), "gauge.result"), "PPF");
});

test("a repair stays rework when the failure that led to it is excused", async () => {
  const fixture = shop([
    [true, 5],
    [false, 11],
  ]);
  fixture.catalog.processes.push({ id: "repair", name: "Repair", component_id: "part" });
  fixture.entries.repair = [{ id: 9, unique_identifier_id: 1, is_pass: false }];
  assert.deepEqual(await figures(tried(plantOf(fixture), { bore: { usl: 12 } }), "part.rolled_yield"), [1]);
});

test("a measure of several processes is judged in each, and so is the process that repeats them", () => {
  const runs = [
    ["hot", 0, 5],
    ["cold", 0, 9],
    ["hot", 1, 9],
  ];
  const entry = ([, unit], id) => ({ id, unique_identifier_id: unit, is_pass: true });
  const value = ([, , reading], id) => ({ process_entry_id: id, value: reading });
  const of = (process, row) => runs.map(row).filter((_, id) => runs[id][0] === process);
  const plant = plantOf({
    catalog: {
      components: [{ id: "part", name: "Part" }],
      processes: ["cold", "hot", "record"].map((id) => ({
        id,
        name: id,
        component_id: "part",
        repeats: id === "record",
      })),
      datasets: [
        ["leak", "record"],
        ["hot.leak", "hot"],
        ["cold.leak", "cold"],
      ].map(([id, process_id]) => ({ id, name: id, process_id, type: NUMBER })),
    },
    instances: { part: [0, 1].map((id) => ({ id, identifier: `P${id}` })) },
    entries: { hot: of("hot", entry), cold: of("cold", entry), record: runs.map(entry) },
    values: { leak: runs.map(value), "hot.leak": of("hot", value), "cold.leak": of("cold", value) },
  });
  const results = (limits) =>
    ["hot", "cold", "record"].map((id) => verdicts(tried(plant, limits), `${id}.result`));
  assert.deepEqual(results({ leak: { usl: 8 } }), ["PF", "F", "PFF"]);
  assert.deepEqual(results({ "cold.leak": { usl: 8 } }), ["PP", "F", "PFP"]);
});

test("wrong limits are named and left out", () => {
  const { fields } = plantOf(shop(RUNS));
  for (const [limits, message] of [
    [{ bore: { lsl: 6, usl: 4 } }, /lsl of "bore", 6, is above its usl, 4/],
    [{ bore: { lsl: 11 } }, /lsl of "bore", 11, is above its usl, 10/],
    [{ bore: { usl: "12" } }, /usl of "bore" must be a number or null/],
    [{ bore: { uls: 12 } }, /no option "uls"/],
    [{ bore: 12 }, /takes an object/],
    [{ boer: { usl: 12 } }, /no field "boer"/],
    [JSON.parse('{"__proto__": {"usl": 1}}'), /no field "__proto__"/],
    [{ "gauge.station": { usl: 12 } }, /takes no limits/],
  ]) {
    const overlaid = overlayFields(fields, { calculated: {}, limits });
    assert.match(overlaid.layers[0].problems[0].message, message);
    assert.deepEqual(overlaid.fields.catalog.datasets, fields.catalog.datasets);
  }
});

test("a preview compares with the measure's own limits, and counts runs that stopped early", async () => {
  const plant = tried(
    plantOf(
      shop([
        [true, 4, 5],
        [true, 6, 5],
        [false, 11, 5],
        [false, 11],
      ]),
    ),
    { bore: { usl: 5 } },
  );
  const options = { scope: scopeOf("part"), field: keyOf(plant.fields.get("bore")) };
  const { before, after, cutShort } = await previewTrial(contextOf(plant), {
    options,
    before: {},
    after: { bore: { usl: 14 } },
  });
  assert.deepEqual([before.failed, before.judged, before.yields], [2, 4, [0.5]]);
  assert.deepEqual([after.failed, after.judged, after.yields, cutShort], [0, 4, [1], 1]);
  // The mean is 8, and the mean moving range 7/3.
  const threeSigma = (3 * (7 / 3)) / 1.128;
  assert.ok(Math.abs(before.statistics.cpk - 2 / threeSigma) < 1e-3);
  assert.ok(Math.abs(after.statistics.cpk - 6 / threeSigma) < 1e-3);
});

test("values and entries agree with a naive judge", () => {
  const side = fc.oneof(number, fc.constant(null), fc.constant(undefined));
  const property = fc.property(randomPlant, side, side, (fixture, lsl, usl) => {
    fc.pre(
      (lsl !== undefined || usl !== undefined) &&
        (lsl === undefined ? 0 : (lsl ?? -9)) <= (usl === undefined ? 3 : (usl ?? 9)),
    );
    const within = (value, low, high) =>
      low === null && high === null ? undefined : value >= (low ?? -9) && value <= (high ?? 9);
    const sizes = fixture.values["top-size"].map((row) => {
      if (row.value === undefined) return { ...row, now: row.is_pass, stands: row.is_pass === false };
      const now = within(row.value, lsl === undefined ? 0 : lsl, usl === undefined ? (row.usl ?? 3) : usl);
      const wasWithin = within(row.value, 0, row.usl ?? 3);
      const failed = !(row.is_pass ?? wasWithin);
      return { ...row, now, byTrial: now, excused: failed && !wasWithin, stands: failed && wasWithin };
    });
    const entries = fixture.entries["top-test"];
    const results = entries.map(({ id, is_pass }) => {
      const own = (rows) => rows.filter((row) => row.process_entry_id === id);
      if (own(sizes).some((size) => size.byTrial === false)) return false;
      const isClean =
        !own(sizes).some((size) => size.stands) &&
        !own(fixture.values["top-grade"]).some((grade) => grade.is_pass === false);
      if (entries.every((entry) => entry.is_pass === undefined))
        return own(sizes).some((size) => size.byTrial) ? isClean : undefined;
      return is_pass === false && own(sizes).some((size) => size.excused) ? isClean : is_pass;
    });
    const plant = tried(plantOf(fixture), { "top-size": { lsl, usl } });
    const letters = (list) =>
      list.map((passed) => (passed === undefined ? "-" : passed ? "P" : "F")).join("");
    assert.equal(verdicts(plant, "top-size"), letters(sizes.map(({ now }) => now)));
    assert.equal(verdicts(plant, "top-test.result"), letters(results));
  });
  fc.assert(property, { seed: 20250301, numRuns: 150 });
});
