// Random formulas on random factories, against a reading of the manual that goes row by row through plain objects.
import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { overlayPlant } from "../../src/engine/overlay.js";
import { recordsOf } from "../../src/engine/records.js";
import { plantOf } from "../support/plant.js";

const OVERLOAD = 9.9e37;
const PROCESSES = { spin: "motor", wind: "motor", fly: "drone", charge: "battery" };
const MEASURES = { a: "spin", b: "spin", c: "wind", d: "fly", e: "charge" };
const UNITS = { drone: 3, motor: 6, battery: 3 };
const componentOf = (name) => PROCESSES[MEASURES[name]];

const reading = fc.constantFrom(-2, -0.5, 0, 0.5, 1, 1, 2, 3, 4, 7, undefined, OVERLOAD);
const parents = (count) =>
  fc.array(fc.constantFrom(0, 1, 2, 0, 1, 2, null), { minLength: count, maxLength: count });
const factories = fc.record({
  parents: fc.record({ motor: parents(UNITS.motor), battery: parents(UNITS.battery) }),
  runs: fc.record(
    Object.fromEntries(
      Object.entries(PROCESSES).map(([process, component]) => [
        process,
        fc.array(
          fc.record({
            unit: fc.nat(UNITS[component] - 1),
            a: reading,
            b: reading,
            c: reading,
            d: reading,
            e: reading,
          }),
          { minLength: 5, maxLength: 14 },
        ),
      ]),
    ),
  ),
});

function fixtureOf({ parents, runs }) {
  const each = (object, make) =>
    Object.fromEntries(Object.entries(object).map(([id, value]) => [id, make(id, value)]));
  return {
    catalog: {
      components: Object.keys(UNITS).map((id) => ({
        id,
        name: id,
        children: id === "drone" ? ["motor", "battery"] : [],
      })),
      processes: Object.entries(PROCESSES).map(([id, component_id]) => ({ id, name: id, component_id })),
      datasets: Object.entries(MEASURES).map(([id, process_id]) => ({
        id,
        name: id,
        process_id,
        type: "PARAMETRIC_QUANTITATIVE",
      })),
    },
    instances: each(UNITS, (id, length) =>
      Array.from({ length }, (_, n) => ({ id: id + n, identifier: id + n })),
    ),
    links: {
      drone: ["motor", "battery"].flatMap((id) =>
        parents[id].flatMap((drone, n) =>
          drone === null ? [] : { unique_identifier_id: `drone${drone}`, has_child_of_id: id + n },
        ),
      ),
    },
    entries: each(PROCESSES, (id, component) =>
      runs[id].map(({ unit }, n) => ({ id: n, unique_identifier_id: component + unit })),
    ),
    values: each(MEASURES, (id, process) =>
      runs[process]
        .flatMap((run, n) => (run[id] === undefined ? [] : { process_entry_id: n, value: run[id] }))
        .reverse(),
    ),
  };
}

const strict =
  (compute) =>
  (...values) => {
    const result = values.includes(null) ? null : Number(compute(...values));
    return Number.isFinite(result) ? result : null;
  };
/** Equal but for rounding. */
const near = (x, y) => Math.abs(x - y) < 1e-9;
/** Each has its rank of precedence. */
const OPERATORS = {
  or: [1, (x, y) => (x || y ? 1 : x === null || y === null ? null : 0)],
  and: [2, (x, y) => (x === 0 || y === 0 ? 0 : x === null || y === null ? null : 1)],
  "<": [3, strict((x, y) => x < y && !near(x, y))],
  "=": [3, strict(near)],
  "+": [4, strict((x, y) => (near(x, -y) ? 0 : x + y))],
  "-": [4, strict((x, y) => (near(x, y) ? 0 : x - y))],
  "*": [5, strict((x, y) => x * y)],
  "/": [5, strict((x, y) => x / y)],
};
const FUNCTIONS = {
  abs: [1, strict(Math.abs)],
  sqrt: [1, strict(Math.sqrt)],
  isblank: [1, (x) => Number(x === null)],
  coalesce: [2, (x, y) => x ?? y],
  max: [2, strict(Math.max)],
  if: [3, (test, x, y) => (test === null ? null : test ? x : y)],
};
const AGGREGATES = {
  sum: strict((...values) => (values.length ? values.reduce((x, y) => x + y) : NaN)),
  spread: strict((...values) => (values.length > 1 ? Math.max(...values) - Math.min(...values) : NaN)),
  count: (...values) => values.filter((value) => value !== null).length,
};

const keysOf = (object) => fc.constantFrom(...Object.keys(object));
const formulasOf = (leaf) =>
  fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.record({ operator: keysOf(OPERATORS), args: fc.tuple(tie("node"), tie("node")) }),
      fc.record({
        operator: fc.constantFrom("+", "-", "*", "/"),
        args: fc.tuple(tie("node"), fc.oneof(tie("node"), fc.record({ number: fc.nat(3) }))),
      }),
      keysOf(FUNCTIONS).chain((call) =>
        fc.record({
          call: fc.constant(call),
          args: fc.tuple(...Array(FUNCTIONS[call][0]).fill(tie("node"))),
        }),
      ),
    ),
  })).node;
const plain = fc.record({ name: fc.constantFrom("a", "b") });
const formulas = fc.oneof(
  formulasOf(plain),
  formulasOf(fc.record({ name: keysOf(MEASURES), first: fc.constantFrom(false, false, true) })),
  formulasOf(
    fc.oneof(
      fc.record({ name: fc.constantFrom("a", "d") }),
      fc.record({ aggregate: keysOf(AGGREGATES), name: fc.constantFrom("a", "c") }),
    ),
  ),
);

/** With no more parentheses than precedence asks for. */
function written(node, least = 0) {
  if (node.aggregate) return `${node.aggregate}([${node.name}])`;
  if (node.name) return `[${node.name}${node.first ? ":first" : ""}]`;
  if (node.call) return `${node.call}(${node.args.map((arg) => written(arg)).join(", ")})`;
  if (!node.operator) return String(node.number);
  const [rank] = OPERATORS[node.operator];
  const text = `${written(node.args[0], rank === 3 ? 4 : rank)} ${node.operator} ${written(node.args[1], rank + 1)}`;
  return rank < least ? `(${text})` : text;
}

const leavesOf = (node) => (node.name ? [node] : (node.args ?? []).flatMap(leavesOf));

function valueOf(node, read) {
  if (node.name) return read(node);
  if (!node.args) return node.number;
  return (OPERATORS[node.operator] ?? FUNCTIONS[node.call])[1](...node.args.map((arg) => valueOf(arg, read)));
}

/** `[unit, value]` for every row that has a value. */
function naive({ parents, runs }, formula) {
  const leaves = leavesOf(formula);
  const named = leaves.filter((leaf) => !leaf.aggregate);
  const home =
    named.map(({ name }) => componentOf(name)).find((component) => component !== "drone") ?? "drone";
  const number = (value) => (value === undefined || value === OVERLOAD ? null : value);
  const own = ({ name, first }, unit) =>
    runs[MEASURES[name]].filter((run) => run.unit === unit && run[name] !== undefined).at(first ? 0 : -1)?.[
      name
    ];
  const partsOf = (drone, component) =>
    drone === null
      ? []
      : component === "drone"
        ? [drone]
        : parents[component].flatMap((parent, n) => (parent === drone ? n : []));
  const process = MEASURES[named.find((leaf) => !leaf.first)?.name];
  const isByRun = process && leaves.every((leaf) => !leaf.aggregate && MEASURES[leaf.name] === process);
  const rows = isByRun ? runs[process] : Array.from({ length: UNITS[home] }, (_, unit) => ({ unit }));
  return rows.flatMap((row) => {
    const drone = home === "drone" ? row.unit : parents[home][row.unit];
    const candidates = (leaf) => {
      const component = componentOf(leaf.name);
      if (isByRun && !leaf.first) return [number(row[leaf.name])];
      const all = (component === home && !leaf.aggregate ? [row.unit] : partsOf(drone, component)).map(
        (unit) => own(leaf, unit),
      );
      if (leaf.aggregate) return drone === null ? [] : [AGGREGATES[leaf.aggregate](...all.map(number))];
      return [...new Set(all.filter((value) => value !== undefined).map(number))];
    };
    if (leaves.some((leaf) => candidates(leaf).length > 1)) return [];
    const value = valueOf(formula, (leaf) => candidates(leaf)[0] ?? null);
    return value === null ? [] : [[home + row.unit, value]];
  });
}

it("computes random formulas as a row-by-row implementation does", () => {
  let compared = 0;
  const agrees = (factory, formula) => {
    const plant = overlayPlant(plantOf(fixtureOf(factory)), {
      calculated: { x: written(formula) },
      limits: {},
    });
    const field = plant.fields.get("x");
    const { values, unit } = recordsOf(plant, field);
    const actual = [...values].flatMap((value, record) =>
      Number.isNaN(value) ? [] : [[field.component.id + unit[record], value]],
    );
    const expected = naive(factory, formula);
    assert.deepEqual(
      actual.map(([id]) => id),
      expected.map(([id]) => id),
      written(formula),
    );
    expected.forEach(([, value], row) => assert.ok(near(actual[row][1], value), written(formula)));
    compared += expected.length;
  };
  fc.assert(fc.property(factories, formulas, agrees), { seed: 17, numRuns: 300 });
  assert.ok(compared > 600, `Only ${compared} values were compared.`);
});
