import assert from "node:assert/strict";
import { test } from "node:test";
import { points } from "../../src/engine/charts/points.js";
import { resolveKey } from "../../src/model/keys.js";
import { smallFactory } from "../support/fixture.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";
import { assertNear, readings } from "../support/readings.js";
import { studiesOf } from "../support/studies.js";

const on = (rows, limits?) => studiesOf(plantOf(readings(rows, limits)));
const at = (station, ...values) => values.map((x) => ({ x, station }));
const BY_STATION = { field: "x", by: "test.station" };

/** Drones whose weights are given, each with motors of the given speeds and stations. */
function drones(list) {
  const fixture = { ...smallFactory(), instances: { drone: [], motor: [], bearing: [] } };
  Object.assign(fixture, {
    links: { drone: [], motor: [] },
    entries: { "spin-test": [], assembly: [] },
    values: { "max-rpm": [], weight: [] },
  });
  const add = (component, process, dataset, id, value, station?) => {
    fixture.instances[component].push({ id, identifier: id });
    fixture.entries[process].push({ id, unique_identifier_id: id, station });
    fixture.values[dataset].push({ process_entry_id: id, value });
  };
  list.forEach(({ weight, speeds, stations = "" }, drone) => {
    add("drone", "assembly", "weight", `d${drone}`, weight);
    speeds.forEach((speed, motor) => {
      add("motor", "spin-test", "max-rpm", `m${drone}-${motor}`, speed, stations[motor]);
      fixture.links.drone.push({ unique_identifier_id: `d${drone}`, has_child_of_id: `m${drone}-${motor}` });
    });
  });
  return plantOf(fixture);
}

test("a retested unit is compared once, where and as it was first or last read", async () => {
  const { compare } = on([...at("A", 1, 2, 3), ...at("B", 5, 6, 7), { serial: "U-1", x: 10, station: "B" }]);
  const figures = ({ groups }) => groups.map(({ label, n, mean }) => [label, n, mean]);
  assert.deepEqual(figures(await compare(BY_STATION)), [
    ["A", 3, 2],
    ["B", 3, 6],
  ]);
  assert.deepEqual(figures(await compare({ ...BY_STATION, attempts: "latest" })), [
    ["A", 2, 2.5],
    ["B", 4, 7],
  ]);
  await assert.rejects(compare({ ...BY_STATION, attempts: "all" }), /"all"/);
});

test("small and constant groups are named and not tested, and blanks are counted", async () => {
  const rows = [
    ...at("A", 1, 2, 3),
    ...at("B", 5, 6, 7),
    ...at("C", 90, 91),
    ...at("D", 50, 50, 50),
    { x: 4 },
  ];
  const { groups, means, spreads, difference, leftOut } = await on(rows, { lsl: -4, usl: 100 }).compare(
    BY_STATION,
  );
  assert.deepEqual(
    groups.map(({ reason }) => reason),
    [null, null, "TOO_FEW_VALUES", "NO_VARIATION"],
  );
  assert.deepEqual(
    [groups[0].ppk, difference.value, leftOut.withoutGroup, spreads.freedom],
    [2, 4, 1, [2, 6]],
  );
  assertNear(means.statistic, 16 / (2 / 3));
  assertNear(groups[0].interval[1], 2 + 4.302653 / Math.sqrt(3), 1e-6);
  const alone = await on(at("A", 1, 2, 3)).compare(BY_STATION);
  assert.deepEqual([alone.means.p, alone.spreads.p, alone.difference], [null, null, null]);
});

test("a date belongs to what comes after it", async () => {
  const { compare } = on([1, 2, 3, 4, 5, 6, 7].map((x) => ({ x, timestamp: `2025-01-0${x}T00:00:00Z` })));
  const { groups, difference } = await compare({ field: "x", by: "2025-01-04" });
  assert.deepEqual([...groups.map(({ n }) => n), difference.to, difference.value], [3, 4, "after", 3.5]);
  await assert.rejects(compare({ field: "x", by: "2025-13-45" }), /not a date/);
});

test("a drone counts once for its motors' station, and not at all if they differ", async () => {
  const plant = drones(
    ["AA", "AA", "AB", "BB"].map((stations, weight) => ({ weight, speeds: [1, 2], stations })),
  );
  const { groups, leftOut } = await studiesOf(plant).compare({ field: "weight", by: "spin-test.station" });
  assert.deepEqual([groups.map(({ n }) => n), leftOut.inSeveralGroups], [[2, 1], 1]);
});

test("r is of the pairs that exist, and says why it is missing", async () => {
  const rows = [1, 3, 2, 4].map((y, index) => ({
    x: 1e9 + index,
    y,
    flat: 7,
    ...(index < 2 && { rare: index }),
  }));
  const { r, n, p, reasons } = await on([...rows, { x: 0 }]).correlations({
    fields: ["x", "y", "flat", "rare"],
  });
  assert.deepEqual(
    [r[0], n[0]],
    [
      [1, 0.8, null, null],
      [5, 4, 4, 2],
    ],
  );
  assert.deepEqual(reasons[0], [null, null, "NO_VARIATION", "TOO_FEW_PAIRS"]);
  // With four pairs, r is uniform under chance.
  assertNear(p[1][0], 0.2);
});

test("a shared part is one pair, in the matrix and in the scatter's line", async () => {
  const plant = drones([[0, 2], [3], [1, 2, 3], [4, 4]].map((speeds, weight) => ({ weight, speeds })));
  const { r, n, shared } = await studiesOf(plant).correlations({ fields: ["weight", "max-rpm"] });
  assert.deepEqual(
    [r[0][1], n, shared[0][1]],
    [
      0.8,
      [
        [4, 4],
        [4, 8],
      ],
      "drone",
    ],
  );
  const [x, y] = ["weight", "max-rpm"].map((key) => resolveKey(plant.fields, key));
  const viewport = { width: 640, height: 384, x: [0, 1] };
  const { fit } = points(contextOf(plant), { scope: scopeOf("motor"), x, y, viewport, fit: true });
  assert.deepEqual([fit.n, fit.line.r, fit.line.slope, fit.line.meanY], [4, 0.8, 0.8, 2.5]);
});

/** Three parts, read twice by each operator, 0.1 above and below what `centerOf` gives. */
const study = (centerOf, operators = ["A", "B"]) =>
  [0, 1, 2].flatMap((part) =>
    operators.flatMap((operator, index) =>
      [-0.1, 0.1].map((noise) => ({ serial: `P${part}`, operator, x: centerOf(part, index) + noise })),
    ),
  );
const even = (part) => 10 * part;

test("an interaction that matters is kept, and counts as reproducibility", async () => {
  const rows = study((part, operator) => 10 * part + (operator ? 1 : -1) * (part - 1));
  const found = await on(rows, { lsl: -20, usl: 40 }).gaugeStudy({ field: "x" });
  // The mean squares are 400 for parts, 0 for operators, 4 for their interaction and 0.02 for repeats.
  assert.equal(found.pooled, false);
  assertNear(found.reproducibility ** 2, (4 - 0.02) / 2);
  assertNear(found.part ** 2, (400 - 4) / 4);
  assertNear(found.shareOfTolerance.grr, Math.sqrt(2.01) / 10);
  assert.deepEqual([found.verdict, found.categories], ["MARGINAL", 9]);
});

test("an unbalanced study is refused with what is missing, or cut to its complete parts", async () => {
  const { gaugeStudy } = on([...study(even).slice(0, -1), { x: 5, operator: "C" }]);
  await assert.rejects(gaugeStudy({ field: "x" }), /needs 2 readings .* part P2 has 1 by B\. 2 of 3 parts/);
  const { parts, leftOut } = await gaugeStudy({ field: "x", completeParts: true });
  assert.deepEqual([parts, leftOut.incomplete, leftOut.readOnce], [["P0", "P1"], 1, 1]);
  await assert.rejects(on([1, 2, 3]).gaugeStudy({ field: "x" }), /two parts/);
});

test("retests of failures and readings that never differ get no verdict", async () => {
  const verdictOf = async (rows, limits?) => (await on(rows, limits).gaugeStudy({ field: "x" })).verdict;
  assert.equal(await verdictOf(study(even)), "ACCEPTABLE");
  assert.equal(await verdictOf(study(even), { usl: 5 }), "NOT_A_STUDY");
  assert.equal(await verdictOf(study(even).map((row) => ({ ...row, is_pass: false }))), "NOT_A_STUDY");
  assert.equal(await verdictOf(study(even).map((row) => ({ ...row, x: Math.round(row.x) }))), "TOO_COARSE");
});

test("one operator gives no reproducibility", async () => {
  const { reproducibility, grr, part } = await on(study(even, ["A"])).gaugeStudy({ field: "x" });
  assert.equal(reproducibility, null);
  assertNear(grr ** 2, 0.02);
  assertNear(part ** 2, (200 - 0.02) / 2);
});

test("a map keeps its gaps and empty places, and counts all that falls on a cell", async () => {
  const rows = [
    { column: 10, row: 1, x: 2 },
    { column: 10, row: 1, x: 6 },
    { column: 20, row: 1 },
    { column: 40, row: 1, x: 1 },
    { x: 3 },
  ];
  const plant = plantOf(readings(rows, { usl: 5 }));
  const [field, x, y] = ["x", "column", "row"].map((key) => resolveKey(plant.fields, key));
  const { columns, cells, withoutPlace } = await studiesOf(plant).map({ field, x, y });
  assert.deepEqual([columns, withoutPlace], [["10", "20", "30", "40"], 1]);
  assert.deepEqual(
    cells.map(({ column, count, mean, failed }) => [column, count, mean, failed]),
    [
      [0, 2, 4, 1],
      [1, 0, null, 0],
      [3, 1, 1, 0],
    ],
  );
});

test("a column can name a gauge study's parts, and a reading without one is left out", async () => {
  const rows = study(even).map(({ serial, ...row }) => ({ ...row, piece: Number(serial[1]) }));
  const { gaugeStudy } = on([...rows, { x: 50, operator: "A" }, { x: 60, operator: "A" }]);
  const { parts, repeatability, part, leftOut } = await gaugeStudy({ field: "x", part: "piece" });
  assert.deepEqual([parts, leftOut.readOnce], [["0", "1", "2"], 2]);
  // Six squares of 0.02 are pooled over eight degrees of freedom.
  assertNear(repeatability ** 2, 0.015);
  assertNear(part ** 2, (400 - 0.015) / 4);
});

test("a bin keeps its rank, which decides its colour, under a filter", async () => {
  const plant = plantOf(readings([8, 1, 1, 1, 5, 8].map((bin, column) => ({ column, row: 1, bin }))));
  const [field, x, y] = ["bin", "column", "row"].map((key) => resolveKey(plant.fields, key));
  const ranksOf = async (scope?) =>
    (await studiesOf(plant, scope).map({ field, x, y, asClasses: true })).classes.map(
      ({ value, rank }) => `${value}: ${rank}`,
    );
  assert.deepEqual(await ranksOf(), ["1: 0", "5: 2", "8: 1"]);
  const filterBy = [{ key: x, operator: "GREATER_THAN", value: "3" }];
  assert.deepEqual(await ranksOf({ filterBy }), ["5: 2", "8: 1"]);
});
