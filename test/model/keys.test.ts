import assert from "node:assert/strict";
import { test } from "node:test";
import { FieldIndex } from "../../src/model/field-index.js";
import { resolveKey } from "../../src/model/keys.js";
import { hashMeasureKey, keyId } from "../../src/model/measure-key.js";
import { smallFactory } from "../support/fixture.js";

const { catalog } = smallFactory();
const fields = new FieldIndex(catalog);

test("a reference gives the key that it stands for", () => {
  assert.deepEqual(resolveKey(fields, "max-rpm:avg"), {
    type: "PARAMETRIC_QUANTITATIVE",
    component_id: "motor",
    process_id: "spin-test",
    dataset_id: "max-rpm",
    aggregation_operator: "AVERAGE",
  });
  assert.deepEqual(resolveKey(fields, "drone.status"), { type: "STATUS", component_id: "drone" });
});

test("the hash ignores the aggregation, and the identity does not", () => {
  const [min, max] = ["max-rpm:MIN", "max-rpm:max"].map((reference) => resolveKey(fields, reference));
  assert.equal(hashMeasureKey(min), "PARAMETRIC_QUANTITATIVE-motor-spin-test-max-rpm");
  assert.equal(hashMeasureKey(max), hashMeasureKey(min));
  assert.notEqual(keyId(max), keyId(min));
  assert.equal(hashMeasureKey({ type: "STATUS", component_id: "drone" }), "STATUS-drone-undefined-undefined");
});

test("an exact dataset id wins over any other reading", () => {
  const shadows = ["drone.status", "weight:max"].map((id) => ({ ...catalog.datasets[1], id }));
  const shadowed = new FieldIndex({ ...catalog, datasets: [...catalog.datasets, ...shadows] });
  for (const { id } of shadows) assert.equal(resolveKey(shadowed, id).dataset_id, id);
});

test("a wrong key is refused by name", () => {
  assert.throws(() => resolveKey(fields, "max-rmp"), /no field "max-rmp"\. Did you mean "max-rpm"\?/);
  assert.throws(() => resolveKey(fields, "max-rpm:maxx"), /"maxx" is not a valid aggregation.*"MAX"/);
  assert.throws(
    () => resolveKey(fields, "spin-test.station:SUM"),
    /SUM makes no sense for "spin-test.station"/,
  );
  assert.throws(
    () => resolveKey(fields, { key: "max-rpm", time_operator: { since: "weight" } }),
    /"weight" gives no time/,
  );
});
