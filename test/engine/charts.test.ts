import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { aggregates } from "../../src/engine/charts/aggregates.js";
import { points } from "../../src/engine/charts/points.js";
import { FEW_POINTS, MAX_DRAWN, thin } from "../../src/engine/charts/thin.js";
import { pointAt } from "../../src/model/chart-points.js";
import { rowMask } from "../../src/engine/scope.js";
import { resolveKey } from "../../src/model/keys.js";
import { Random } from "../../src/server/demo/random.js";
import { smallFactory } from "../support/fixture.js";
import * as naive from "../support/naive-units.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";
import { readings } from "../support/readings.js";
import { COMPONENTS, randomPlant } from "../support/random-plant.js";

const SEEDED = { seed: 7, numRuns: 200 };
const VIEWPORT = { width: 640, height: 384 };
const component = fc.constantFrom(...COMPONENTS);
const size = fc.record({
  component,
  field: fc.constant("size"),
  operator: fc.constantFrom("LATEST", "FIRST", "MAX", "AVERAGE"),
});
const grade = fc.record({ component, field: fc.constant("grade"), operator: fc.constant("LATEST") });
const keyIn = (plant, { component, field, operator }) =>
  resolveKey(plant.fields, `${component}-${field}:${operator}`);
const sorted = (list) => [...new Set(list.map((item) => JSON.stringify(item)))].sort();

/** Most units of a random plant have no value, and a point needs two. */
const measuredPlant = randomPlant.map((given) => {
  const fixture = structuredClone(given);
  for (const component of COMPONENTS) {
    fixture.instances[component].forEach(({ id }, index) => {
      fixture.entries[`${component}-test`].push({ id: 100 + index, unique_identifier_id: id });
      fixture.values[`${component}-size`].push({ process_entry_id: 100 + index, value: index + 0.5 });
    });
  }
  return fixture;
});

function pointsOf(plant, rows, references, rest = {}) {
  const keys = Object.entries(references).map(([name, key]) => [name, resolveKey(plant.fields, key)]);
  const request = {
    scope: scopeOf(rows),
    viewport: VIEWPORT,
    asLine: false,
    selected: null,
    guessedX: false,
  };
  const result = points(contextOf(plant), { ...request, ...Object.fromEntries(keys), ...rest });
  return { ...result, points: result.points.xs.map((_, index) => pointAt(result.points, index)) };
}

test("a point joins a member's y with the x of the same unit or of a relative, once", () => {
  let drawn = 0;
  const property = fc.property(measuredPlant, component, size, size, (fixture, rows, x, y) => {
    const plant = plantOf(fixture);
    const valued = (key) => [
      ...new Map(
        fixture.instances[rows]
          .flatMap((row) => naive.cell(fixture, row, key))
          .filter(({ value }) => value !== null)
          .map((member) => [member.id, member]),
      ).values(),
    ];
    const belong = (a, b) => (x.component === y.component ? a === b : naive.family(fixture, a).has(b));
    const expected = valued(y).flatMap((own) =>
      valued(x)
        .filter((other) => belong(own.id, other.id))
        .map((other) => String([other.value, own.value, other.passed === false, own.passed === false])),
    );
    const result = pointsOf(plant, rows, { x: keyIn(plant, x), y: keyIn(plant, y) });
    const found = result.points.map(({ x, y, failed }) =>
      String([x, y, failed.includes("x"), failed.includes("y")]),
    );
    assert.deepEqual(found.sort(), expected.sort());
    const summary = naive.summary(fixture, fixture.instances[rows], y);
    assert.equal(result.summary.count, summary.COUNT);
    if (summary.COUNT) assert.ok(Math.abs(result.summary.mean - summary.AVERAGE) < 1e-12);
    drawn += found.length;
  });
  fc.assert(property, SEEDED);
  assert.ok(drawn > 200, `Only ${drawn} points were compared.`);
});

test("aggregates are those of the groups of rows", () => {
  const property = fc.property(
    measuredPlant,
    component,
    grade,
    grade,
    size,
    (fixture, rows, x, series, y) => {
      if (y.operator === "AVERAGE") return;
      const plant = plantOf(fixture);
      const expected = naive
        .groups(fixture, fixture.instances[rows], [x, series])
        .filter(({ path }) => path.length === 2)
        .map(({ path, rows }) => [...path, naive.summary(fixture, rows, y)]);
      const keys = { x: keyIn(plant, x), y: keyIn(plant, y), series: keyIn(plant, series) };
      const result = aggregates(contextOf(plant), { scope: scopeOf(rows), ...keys });
      const found = result.series.flatMap(({ value, summaries }) =>
        summaries.flatMap((summary, index) => {
          const { failed, ...figures } = summary ?? {};
          return summary ? [[result.categories[index], value, figures]] : [];
        }),
      );
      assert.deepEqual(sorted(found), sorted(expected));
    },
  );
  fc.assert(property, SEEDED);
});

test("a brushed box keeps the rows that have one member inside it, not one on each side", () => {
  const plant = plantOf(smallFactory());
  const between = (reference, ends) => ({
    key: resolveKey(plant.fields, reference),
    operator: "BETWEEN",
    value: JSON.stringify(ends),
  });
  // D-1 has a motor at 9,800 rpm on 2 January and one at 10,200 rpm on the 3rd.
  const rowsOn = (day) => {
    const condition = {
      ...between("max-rpm", [9700, 9900]),
      sameMember: between("spin-test.timestamp", [day, day]),
    };
    return [...rowMask(plant, scopeOf("drone", { filterBy: [condition] }))];
  };
  assert.deepEqual(rowsOn("2025-01-02"), [1, 0, 0]);
  assert.deepEqual(rowsOn("2025-01-03"), [0, 0, 0]);
});

test("sibling parts are paired within their row", () => {
  const fixture = smallFactory();
  fixture.catalog.components[0].children.push("battery");
  fixture.catalog.components.push({ id: "battery", name: "Battery" });
  fixture.instances.battery = ["B-1", "B-2"].map((id) => ({ id, identifier: id }));
  fixture.links.drone.push(
    { unique_identifier_id: "d-1", has_child_of_id: "B-1" },
    { unique_identifier_id: "d-2", has_child_of_id: "B-2" },
  );
  const { points, xCategories } = pointsOf(plantOf(fixture), "drone", {
    x: "battery.identifier",
    y: "max-rpm",
  });
  assert.deepEqual(
    sorted(points.map(({ x, y, row }) => [row.identifier, xCategories[Math.round(x) + 0].value, y])),
    sorted([
      ["D-1", "B-1", 9800],
      ["D-1", "B-1", 10200],
      ["D-2", "B-2", 11500],
    ]),
  );
});

test("a point whose members disagree on the series is in a mixed one", () => {
  const references = { x: "assembly.timestamp", y: "weight", series: "spin-test.station" };
  const { points, categories } = pointsOf(plantOf(smallFactory()), "drone", references);
  assert.deepEqual(
    points.map(({ row, series }) => [row.identifier, categories[series]]),
    [
      ["D-1", { value: null, rest: "mixed" }],
      ["D-2", { value: "ST-2" }],
    ],
  );
});

/** A dense seeded blob, with a few failures inside it and lone points around it. */
function blob(length, failEvery) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const xs = Float64Array.from({ length }, () => random() * 1000);
  const ys = Float64Array.from({ length }, () => 40 + 10 * (random() + random()));
  const failed = Uint8Array.from({ length }, (_, point) => Number(point % failEvery === 7));
  const lone = Array.from({ length: 10 }, (_, index) => index * 997 + 1);
  lone.forEach((point, index) => ([xs[point], ys[point]] = [index * 100, index % 2 ? 70 + index : index]));
  return { cloud: { xs, ys, failed }, lone };
}

for (const asLine of [false, true]) {
  const name = asLine ? "a line" : "a scatter";

  test(`thinning ${name} keeps lone points, failures and wanted points`, () => {
    const { cloud, lone } = blob(100_000, 100);
    const { kept, visible } = thin(cloud, VIEWPORT, asLine, [12_345]);
    const failures = [...cloud.failed.keys()].filter((point) => cloud.failed[point]);
    assert.equal(visible, 100_000);
    assert.ok(kept.length <= MAX_DRAWN + FEW_POINTS);
    const set = new Set(kept);
    assert.deepEqual(
      [...lone, ...failures, 12_345].filter((point) => !set.has(point)),
      [],
    );
    assert.ok(kept.every((point, index) => !index || cloud.xs[kept[index - 1]] <= cloud.xs[point]));
  });

  test(`thinning ${name} of very many failures leaves each near a drawn one`, () => {
    const { cloud } = blob(50_000, 10);
    const { xs, ys, failed } = cloud;
    const { kept } = thin(cloud, VIEWPORT, asLine);
    assert.ok(kept.length <= MAX_DRAWN + FEW_POINTS);
    const drawn = kept.filter((point) => failed[point]);
    const pixels = (a, b) => Math.hypot((xs[a] - xs[b]) * 0.64, ((ys[a] - ys[b]) * 384) / 79);
    for (let point = 7; point < xs.length; point += 10)
      assert.ok(drawn.some((other) => pixels(point, other) < 15));
  });
}

test("a thinned scatter is as dense in the middle as its values are", () => {
  const random = new Random(3);
  for (const length of [20_000, 200_000]) {
    const xs = Float64Array.from({ length }, (_, point) => point);
    const ys = xs.map(() => random.normal(0, 1, 4));
    const { kept } = thin({ xs, ys, failed: new Uint8Array(length) }, VIEWPORT, false);
    const within = (low, high) =>
      kept.filter((point) => Math.abs(ys[point]) >= low && Math.abs(ys[point]) < high).length;
    // Of normal values, 68% lie within one sigma, 27% in the next, and 4% in the third.
    assert.ok(within(0, 1) > 2 * within(1, 2) && within(1, 2) > 2 * within(2, 3), `${length} points`);
  }
});

test("an overload code is counted, and is neither a point nor in the mean", () => {
  const plant = plantOf(readings([1, 9.9e37, 3]));
  const [x, y] = ["test.station", "x"].map((reference) => resolveKey(plant.fields, reference));
  const { total, failedBlank } = aggregates(contextOf(plant), { scope: scopeOf("unit"), x, y });
  assert.deepEqual([total.AVERAGE, failedBlank], [2, 1]);
  const { points, summary } = pointsOf(plant, "unit", { y: "x" });
  assert.deepEqual([points.map(({ y }) => y), summary.mean, summary.failedBlank], [[1, 3], 2, 1]);
});

test("a zoomed view has all its points once they are few", () => {
  const { cloud } = blob(100_000, 100);
  const inside = [...cloud.xs.keys()].filter((point) => cloud.xs[point] >= 500 && cloud.xs[point] <= 510);
  const zoomed = { ...VIEWPORT, x: [500, 510] };
  assert.deepEqual(
    thin(cloud, zoomed, false).kept.sort((a, b) => a - b),
    inside,
  );
  // A line also has the point beyond each edge.
  assert.equal(thin(cloud, zoomed, true).kept.length, inside.length + 2);
});
