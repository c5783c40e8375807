// Runs executions on a `Plant`, without the pauses that the worker makes.
import { aggregate } from "../../src/engine/execution/aggregate.js";
import { computeExecution, readWindow } from "../../src/engine/execution/execute.js";
import { executionQueries } from "../../src/engine/execution/queries.js";
import { runSync } from "../../src/engine/execution/seam.js";
import { Plant } from "../../src/engine/plant.js";
import { readFlat } from "../../src/source/flat/index.js";
import { contextOf, UTC } from "./plant.js";

/** A data view. `options` may hold `scope`, `now`, `offset` and `size`. */
export function run(plant, input, options = {}) {
  const request = { definition: input, now: Date.parse("2025-01-08T12:00:00Z"), ...options };
  const result = executionQueries["execution.describe"](contextOf(plant), request);
  const { definition } = result;
  const layout = runSync(computeExecution(plant, { ...request, definition }), (requests) =>
    aggregate(plant, requests, request.scope),
  );
  return { ...readWindow(layout, request.offset, request.size), definition, result };
}

export const headerName = (item) => Object.values(item)[0].name;

/** The rows of a result, each as its headers and then its values. */
export function rowsOf(view) {
  return Array.from({ length: view.count[0] }, (_, row) => [
    ...view.headerItems[0].map((level) => headerName(level[row])),
    ...[view.data[row] === undefined ? [] : view.data[row]].flat(),
  ]);
}

/** An engine with a flat table loaded. */
export async function flatPlant(input, options = {}, settings = {}) {
  const { catalog, tables } = await readFlat(input, options, { ...UTC, ...settings });
  const plant = new Plant(catalog, { ...UTC, ...settings });
  for (const { resource, table } of tables) plant.setTable(resource, table);
  return plant;
}
