import assert from "node:assert/strict";
import { test } from "node:test";
import { catalogModule } from "../../src/server/client/catalog-module.js";

test("a dataset keeps its constant's name where a count of another would have the same", async () => {
  const dataset = (id) => ({ id, name: id, process_id: "test", type: "PARAMETRIC_QUANTITATIVE" });
  const text = catalogModule(
    {
      components: [{ id: "pump", name: "Pump" }],
      processes: [{ id: "test", name: "Test", component_id: "pump" }],
      datasets: [dataset("error"), dataset("error count")],
    },
    "js",
  );
  const constants = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  const itemOf = ({ measure }) => measure.definition.measureDefinition.item.identifier;
  assert.deepEqual([constants.ErrorCount.Sum, constants.ErrorCount_2].map(itemOf), [
    "error count",
    "error.count",
  ]);
});
