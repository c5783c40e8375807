import assert from "node:assert/strict";
import { test } from "node:test";
import { demoFactory } from "../../src/server/demo/index.js";
import { run } from "../support/execute.js";
import { plantOf } from "../support/plant.js";
import { RANDOM_NOW, randomExecutions } from "../support/random-executions.js";
import { sqlExecutions } from "../support/sql-executions.js";

const ZONE = "America/New_York";
const COUNT = Number(process.env.RANDOM_EXECUTIONS ?? 150);

/** What each line of a dimension stands for, read from its headers alone. Grand totals come last. */
function linesOf(view, dimension) {
  const { itemIdentifiers: ids } = view.definition.dimensions[dimension];
  const own = ids.filter((id) => id !== "measureGroup");
  const lines = Array.from({ length: view.count[dimension] }, (_, position) => {
    const line = { elements: {} };
    ids.forEach((id, level) => {
      const { attributeHeaderItem, measureHeaderItem, totalHeaderItem } =
        view.headerItems[dimension][level][position];
      if (attributeHeaderItem) line.elements[id] = attributeHeaderItem.name;
      line.measure ??= measureHeaderItem?.order ?? totalHeaderItem?.measureIndex;
      if (totalHeaderItem && id !== "measureGroup") line.collapsed ??= id;
      line.total ??= totalHeaderItem?.type;
    });
    return line;
  });
  const grand = ({ type, measureIndex }) => ({
    elements: {},
    total: type,
    measure: measureIndex,
    collapsed: own[0],
  });
  return [...lines, ...view.grandTotals[dimension].map(grand)];
}

function valueAt({ data, totals, totalTotals, count: [rows, columns] }, row, column) {
  if (row < rows) return column < columns ? data[row][column] : totals[1][row][column - columns];
  return column < columns ? totals[0][row - rows][column] : totalTotals[0][row - rows][column - columns];
}

/** Compares every cell and total, and gives how many of them are numbers. */
async function compare(view, definition, sql) {
  const cells = await sql.rows(definition);
  const tables = new Map();
  const lookUp = async (type, elements) => {
    const ids = Object.keys(elements).sort();
    const keyOf = (row) => JSON.stringify(ids.map((id) => row[id]));
    if (!tables.has(`${type} ${ids}`)) {
      const occurring = new Set(cells.map(keyOf));
      const rows = type ? await sql.rows(definition, type, ids) : cells;
      tables.set(
        `${type} ${ids}`,
        new Map(rows.filter((row) => occurring.has(keyOf(row))).map((row) => [keyOf(row), row])),
      );
    }
    return tables.get(`${type} ${ids}`).get(keyOf(elements));
  };
  const axes = [linesOf(view, 0), linesOf(view, 1)];
  axes.forEach((lines, dimension) => {
    const ids = definition.dimensions[dimension].itemIdentifiers.filter((id) => id !== "measureGroup");
    const combinations = (rows) =>
      [...new Set(rows.map((row) => JSON.stringify(ids.map((id) => row[id]))))].sort();
    const shown = lines.filter(({ total }) => !total).map(({ elements }) => elements);
    if (ids.length) assert.deepEqual(combinations(shown), combinations(cells));
  });

  let numbers = 0;
  for (const [rowAt, row] of axes[0].entries()) {
    for (const [columnAt, column] of axes[1].entries()) {
      const [type, measure] = [row.total ?? column.total, `m${row.measure ?? column.measure}`];
      const isAsked = [row, column].every(
        ({ total, collapsed }, dimension) =>
          !total ||
          (total === type &&
            definition.dimensions[dimension].totals.some(
              (asked) =>
                asked.type === type &&
                asked.measureIdentifier === measure &&
                asked.attributeIdentifier === collapsed,
            )),
      );
      const expected =
        (isAsked ? (await lookUp(type, { ...row.elements, ...column.elements }))?.[measure] : null) ?? null;
      const actual = valueAt(view, rowAt, columnAt);
      const agrees =
        actual === expected ||
        (actual !== null &&
          expected !== null &&
          Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected)));
      if (!agrees) assert.fail(`${JSON.stringify([row, column])} is ${actual}, and in SQL ${expected}`);
      if (expected !== null) numbers++;
    }
  }
  return numbers;
}

test(`${COUNT} random executions over the demo factory agree with SQL in every cell and total`, async (t) => {
  const fixture = demoFactory({ drones: 400 });
  const plant = plantOf(fixture, { timeZone: ZONE });
  const sql = await sqlExecutions(fixture, ZONE, RANDOM_NOW);
  t.after(() => sql.close());
  const numbers = [];
  for (const definition of randomExecutions(COUNT, Number(process.env.SEED ?? 1))) {
    try {
      numbers.push(await compare(run(plant, definition, { now: RANDOM_NOW }), definition, sql));
    } catch (error) {
      throw new Error(`${error.message}\nin ${JSON.stringify(definition)}`, { cause: error });
    }
  }
  assert.ok(numbers.filter(Boolean).length > COUNT * 0.75, "most executions have data");
  t.diagnostic(`${numbers.reduce((sum, count) => sum + count)} numbers compared`);
});
