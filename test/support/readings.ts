import assert from "node:assert/strict";
import { statisticsQueries } from "../../src/engine/statistics/queries.js";
import { contextOf, plantOf, scopeOf } from "./plant.js";

const ENTRY_COLUMNS = ["timestamp", "station", "operator", "is_pass"];

/**
 * One process, `test`, with a row for each entry. `serial` names the unit; `lsl` and `usl` go with `x`. Other
 * columns become datasets, and a bare number is `{ x }`.
 */
export function readings(rows, limits = {}) {
  rows = rows.map((row) => (typeof row === "number" ? { x: row } : row));
  const serials = rows.map((row, index) => row.serial ?? `U-${index + 1}`);
  const columns = [...new Set(["x", ...rows.flatMap(Object.keys)])].filter(
    (name) => ![...ENTRY_COLUMNS, "serial", "lsl", "usl"].includes(name),
  );
  const datasets = columns.map((id) => ({
    id,
    name: id,
    process_id: "test",
    type: rows.some((row) => typeof row[id] === "string")
      ? "PARAMETRIC_QUALITATIVE"
      : "PARAMETRIC_QUANTITATIVE",
    ...(id === "x" && limits),
  }));
  const valuesOf = (name) =>
    rows.flatMap((row, id) =>
      name in row
        ? { process_entry_id: id, value: row[name], ...(name === "x" && { lsl: row.lsl, usl: row.usl }) }
        : [],
    );
  return {
    catalog: {
      components: [{ id: "unit", name: "Unit" }],
      processes: [{ id: "test", name: "Test", component_id: "unit" }],
      datasets,
    },
    instances: { unit: [...new Set(serials)].map((id) => ({ id, identifier: id })) },
    entries: { test: rows.map((row, id) => ({ ...row, id, unique_identifier_id: serials[id] })) },
    values: Object.fromEntries(columns.map((name) => [name, valuesOf(name)])),
  };
}

/** The statistics queries on a fixture, by their short names. `field` is `x` unless it is given. */
export function analysesOf(fixture, settings = {}) {
  const context = contextOf(plantOf(fixture, settings));
  const scope = scopeOf(fixture.catalog.components[0].id);
  return Object.fromEntries(
    Object.entries(statisticsQueries).map(([name, query]) => [
      name.replace("statistics.", ""),
      (options = {}) => query(context, { field: "x", ...options, scope: { ...scope, ...options.scope } }),
    ]),
  );
}

export function assertNear(actual, expected, tolerance = 1e-9 * Math.max(1, Math.abs(expected))) {
  assert.ok(
    typeof actual === "number" && Math.abs(actual - expected) <= tolerance,
    `${actual} is not ${expected} ± ${tolerance}`,
  );
}
