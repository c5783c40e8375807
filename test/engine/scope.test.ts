import assert from "node:assert/strict";
import { test } from "node:test";
import { recordMask, rowMask } from "../../src/engine/scope.js";
import { seriesOf } from "../../src/engine/statistics/series.js";
import { resolveCondition } from "../../src/model/conditions.js";
import { drillOf, headersAt } from "../../src/model/execution/drill.js";
import * as m from "../../src/model/execution/index.js";
import { resolveKey } from "../../src/model/keys.js";
import { run } from "../support/execute.js";
import { smallFactory } from "../support/fixture.js";
import { plantOf, scopeOf } from "../support/plant.js";

const fixture = smallFactory();
const plant = plantOf(fixture);
const atStation = (name) => m.newPositiveAttributeFilter("spin-test.station", [name]);

function serials(componentId, rest) {
  const mask = rowMask(plant, scopeOf(componentId, rest));
  return fixture.instances[componentId].filter((_, row) => mask[row]).map(({ identifier }) => identifier);
}

test("a filter tests a row by its latest entry and a record by its own", () => {
  const filters = [atStation("ST-1")];
  assert.deepEqual(serials("motor", { filters }), ["M-2", "M-5"]);
  assert.deepEqual(serials("drone", { filters }), ["D-1"]);
  assert.deepEqual(
    [...recordMask(plant, scopeOf("drone", { filters }), plant.fields.get("max-rpm"))],
    [1, 0, 1, 0, 1],
  );
});

test("a relative filter moves on with the scope's clock", () => {
  const filters = [m.newRelativeDateFilter("spin-test", "GDC.time.date", 0, 0)];
  const on = (day) => serials("motor", { filters, now: Date.UTC(2025, 0, day) });
  assert.deepEqual([on(3), on(6)], [["M-2"], ["M-3", "M-5"]]);
});

test("executions obey conditions and search on the rows", () => {
  const sum = (rest) => run(plant, { measures: ["max-rpm"] }, { scope: scopeOf("drone", rest) }).data[0][0];
  const heavy = resolveCondition(plant.fields, { key: "weight", operator: "GREATER_THAN", value: 910 });
  assert.deepEqual(
    [
      sum({ filterBy: [heavy] }),
      sum({ search: ["m-4"] }),
      sum({ filterBy: [heavy], filters: [atStation("ST-1")] }),
    ],
    [28500, 11500, 18700],
  );
});

test("a cell's drill keeps exactly the units behind it, earlier attempts included", () => {
  const filters = [atStation("ST-1")];
  const definition = {
    attributes: ["spin-test.timestamp.date"],
    measures: ["max-rpm", "spin-test.final_yield"],
  };
  const view = run(plant, definition, { scope: scopeOf("motor", { filters }) });
  const behind = (cell) => serials("motor", { filters, drills: [drillOf(headersAt(view, cell))] });
  assert.deepEqual([behind([0, 0]), behind([0, 1]), behind([1, 1])], [["M-1"], ["M-1"], ["M-2"]]);
});

test("figures under a drill are of the drilled records, and not of all the parts in the rows behind them", () => {
  const scope = scopeOf("drone", { drills: [{ field: "max-rpm", filters: [atStation("ST-1")] }] });
  const entries = new Set(
    fixture.entries["spin-test"].filter(({ station }) => station === "ST-1").map(({ id }) => id),
  );
  const values = fixture.values["max-rpm"]
    .filter((row) => entries.has(row.process_entry_id))
    .map(({ value }) => value);
  assert.deepEqual(run(plant, { measures: ["max-rpm"] }, { scope }).data, [[values.reduce((a, b) => a + b)]]);
  assert.equal(seriesOf(plant, scope, resolveKey(plant.fields, "max-rpm")).order.length, values.length);
});

test("a drill selects by value, time and verdict", () => {
  const behind = (rest) => serials("motor", { drills: [{ field: "max-rpm", filters: [], ...rest }] });
  assert.deepEqual(behind({ range: [9800, 10200] }), ["M-1", "M-2"]);
  assert.deepEqual(behind({ time: [Date.UTC(2025, 0, 3, 8), Date.UTC(2025, 0, 6, 8)] }), ["M-2", "M-3"]);
  assert.deepEqual(behind({ failed: true }), ["M-1", "M-3", "M-5"]);
});
