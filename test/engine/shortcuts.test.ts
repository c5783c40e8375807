// The quick ways that only large or regular data takes, each against the plain way.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { executionQueries } from "../../src/engine/execution/queries.js";
import { sequence } from "../../src/engine/lists.js";
import { Plant, RECENT_BYTES } from "../../src/engine/plant.js";
import { sortByKey } from "../../src/engine/radix-sort.js";
import { textRanks } from "../../src/engine/text-order.js";
import { patternNumbers } from "../../src/engine/text-patterns.js";
import { unitWindow } from "../../src/engine/units/window.js";
import { packDictionary } from "../../src/model/columns.js";
import { newPositiveAttributeFilter } from "../../src/model/execution/index.js";
import { findIds } from "../../src/model/find-ids.js";
import { keyOf } from "../../src/model/keys.js";
import { Random } from "../../src/server/demo/random.js";
import { readRows } from "../../src/source/read-rows.js";
import { rowsOf, run } from "../support/execute.js";
import { contextOf, plantOf, scopeOf, UTC } from "../support/plant.js";

const catalog = {
  components: [{ id: "unit", name: "Unit" }],
  processes: [{ id: "test", name: "Test", component_id: "unit" }],
  datasets: ["a", "b"].map((id) => ({ id, name: id, process_id: "test", type: "PARAMETRIC_QUANTITATIVE" })),
};

function plantWith(serials, columns = {}) {
  const values = Object.entries(columns).map(([name, column]) => [
    name,
    column.map((value, row) => ({ process_entry_id: row, value })),
  ]);
  return plantOf({
    catalog,
    instances: { unit: serials.map((identifier, id) => ({ id, identifier })) },
    entries: { test: serials.map((_, id) => ({ id, unique_identifier_id: id })) },
    values: Object.fromEntries(values),
  });
}

const blanksLast = (a, b, sign = 1) => Number(a === null) - Number(b === null) || sign * (a - b);

test("sorts few and many keys stably, with blanks last", () => {
  const random = new Random(1);
  for (const length of [0, 1, 300, 25_000]) {
    const draw = () => random.pick([null, 0, -0, 1e300, random.normal(0, 9, 0), random.normal(0, 9, 9)]);
    const values = Array.from({ length }, draw);
    const items = sequence(length)
      .filter((item) => item % 7 !== 3)
      .reverse();
    const keys = Float64Array.from(values, (value) => value ?? NaN);
    assert.deepEqual(
      [...sortByKey(items, keys)],
      [...items].sort((a, b) => blanksLast(values[a], values[b])),
    );
  }
});

test("the first screens of a long sort are those of the whole sort", () => {
  const random = new Random(2);
  const rows = [...Array(6000).keys()];
  const draws = {
    distinct: () => random.normal(0, 1, 6),
    tied: () => random.pick([1, 2, 3]),
    "nearly all blank": () => (random.chance(0.002) ? random.next() : null),
    periodic: (row) => (row % 6 ? 1 : 0) + random.next(),
  };
  for (const [name, draw] of Object.entries(draws)) {
    const [a, b] = [rows.map(draw), rows.map(draws.distinct)];
    const plant = plantWith(rows.map(String), { a, b });
    for (const [direction, sign] of Object.entries({ asc: 1, desc: -1 })) {
      const sortBy = ["a", "b"].map((id) => ({ key: keyOf(plant.fields.get(id)), direction }));
      const expected = [...rows].sort((x, y) => blanksLast(a[x], a[y], sign) || sign * (b[x] - b[y]));
      for (const offset of [0, 5, 45, 3000]) {
        const request = { scope: scopeOf("unit"), sortBy, groupBy: [], keys: [], offset, limit: 10 };
        const { lines, lineCount } = unitWindow(contextOf(plant), request);
        assert.deepEqual(
          lines.map(({ row }) => row),
          expected.slice(offset, offset + 10),
          `${name}, ${direction}`,
        );
        assert.equal(lineCount, rows.length);
      }
    }
  }
});

test("serial numbers rank as the collator ranks them, whether or not they share a pattern", () => {
  const { compare } = new Intl.Collator("en-US", { numeric: true });
  const digits = fc.stringMatching(/^[0-9]{1,17}$/);
  const letters = fc.constantFrom("", "-", "SN-", "a", ".", "٣");
  const patterned = fc
    .tuple(letters, letters, letters, fc.array(fc.tuple(digits, digits), { minLength: 1 }))
    .map(([start, middle, end, numbers]) => numbers.map(([a, b]) => start + a + middle + b + end));
  fc.assert(
    fc.property(patterned, fc.array(fc.stringMatching(/^[aS0-9-]{1,5}$/), { maxLength: 1 }), (some, odd) => {
      const serials = [...new Set([...some, ...odd])];
      const plant = plantWith(serials);
      const sorted = [...serials].sort(compare);
      const ranks = textRanks(plant, plant.fields.get("unit.identifier"));
      assert.deepEqual(
        [...ranks],
        serials.map((serial) => sorted.indexOf(serial)),
      );
    }),
    { seed: 3, numRuns: 400 },
  );
  assert.deepEqual(patternNumbers(packDictionary(["A7-01x", "A12-3x"])), [
    Float64Array.of(7, 12),
    Float64Array.of(1, 3),
  ]);
});

test("recent results are bounded by their bytes", () => {
  const plant = new Plant(catalog, UTC);
  const isKept = (name, bytes) => {
    let wasComputed = false;
    plant.recent([name], () => ((wasComputed = true), { values: new Uint8Array(bytes) }));
    return !wasComputed;
  };
  for (let name = 0; name < 20; name++) isKept(name, 1);
  assert.ok(isKept(0, 1));
  for (let name = 20; name < 32; name++) isKept(name, RECENT_BYTES / 10);
  assert.ok(isKept(22, 1));
  assert.ok(!isKept(21, 1));
});

test("remembered groups and masks give the figures of a plain loop, whatever the filter keeps and after new data", () => {
  const random = new Random(3);
  const rows = [...Array(400).keys()];
  const draw = () => rows.map(() => random.pick([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
  const columns = { a: draw(), b: draw() };
  const plant = plantWith(rows.map(String), columns);
  const check = () => {
    for (const wanted of [[1, 2, 3, 4, 5, 6, 7], [8], [0, 8, 9], []]) {
      const filters = [newPositiveAttributeFilter("b", wanted.map(String))];
      const expected = wanted
        .map((group) => [group, columns.a.filter((_, row) => columns.b[row] === group)])
        .map(([group, values]) => [String(group), values.reduce((x, y) => x + y), Math.max(...values)]);
      assert.deepEqual(
        rowsOf(run(plant, { attributes: ["b"], measures: ["a:sum", "a:max"], filters })),
        expected,
      );
    }
  };
  check();
  for (const id of ["a", "b"]) {
    columns[id] = draw().reverse();
    const values = rows.map((row) => ({ process_entry_id: row, value: columns[id][row] })).reverse();
    plant.setTable({ kind: "values", id }, readRows("values", values, plant.calendar.zone, "number"));
    check();
  }
});

test("an execution stops between its measures, and never mixes data from before and after a pause", async () => {
  const plant = plantWith(["U-1", "U-2"], { a: [1, 2], b: [10, 20] });
  const read = async (pause) => {
    const request = { definition: { measures: ["a:sum", "b:sum"] }, now: 0 };
    return (await executionQueries["execution.read"]({ plant, pause }, request)).data.flat();
  };
  const replace = (id, value) =>
    plant.setTable(
      { kind: "values", id },
      readRows("values", [{ process_entry_id: 0, value }], plant.calendar.zone, "number"),
    );
  const stop = () => Promise.reject(new Error("No longer wanted"));
  await assert.rejects(read(stop), /No longer wanted/);

  const refreshes = [() => [replace("a", 4), replace("b", 40)]];
  assert.deepEqual(await read(async () => void refreshes.pop()?.()), [4, 40]);
  assert.deepEqual(await read(stop), [4, 40], "The result is kept");
  replace("a", 5);
  assert.deepEqual(await read(async () => {}), [5, 40]);
});

test("finds ids as a search from the start does, whether they count up, are dense or are far apart", () => {
  const anyId = fc.oneof(
    fc.integer({ min: -3, max: 12 }),
    fc.constantFrom(NaN, 2.5, 2 ** 31 - 1, -(2 ** 31), 1e15),
  );
  const counting = fc
    .tuple(fc.integer({ min: -3, max: 5 }), fc.nat(8))
    .map(([first, length]) => Array.from({ length }, (_, row) => first + row));
  const narrowest = (ids) => (ids.every((id) => id === (id | 0)) ? Int32Array : Float64Array).from(ids);
  const property = fc.property(fc.array(anyId), fc.oneof(counting, fc.array(anyId)), (references, ids) =>
    assert.deepEqual(
      [...findIds(narrowest(references), narrowest(ids))],
      references.map((id) => ids.indexOf(id)),
    ),
  );
  fc.assert(property, { seed: 4, numRuns: 500 });
});
