import assert from "node:assert/strict";
import { test } from "node:test";
import { resolveCondition } from "../../src/model/conditions.js";
import { FieldIndex } from "../../src/model/field-index.js";

const fields = new FieldIndex({
  components: [{ id: "motor", name: "Motor" }],
  processes: [{ id: "spin", name: "Spin", component_id: "motor" }],
  datasets: ["rpm", "noise"].map((id) => ({
    id,
    name: id,
    process_id: "spin",
    type: "PARAMETRIC_QUANTITATIVE",
  })),
});
const [rpm, noise] = ["rpm", "noise"].map((key) => ({ key, operator: "FAILED" }));
const resolve = (input) => resolveCondition(fields, input);

test("an OR is one flat list, has a key, and can be given back as it was read", () => {
  const read = resolve({ any: [noise, { any: [rpm, { any: [noise] }] }] });
  assert.deepEqual(read.any, [noise, rpm, noise].map(resolve));
  assert.deepEqual([read.operator, read.key], ["ANY", resolve(noise).key]);
  assert.deepEqual(resolve(read), read);
  assert.deepEqual(resolve({ any: [rpm] }), resolve(rpm));
});

test("a wrong OR is refused with its cause", () => {
  const endless = { any: [] };
  endless.any.push(endless);
  for (const [input, message] of [
    [{ any: [] }, /one or more/],
    [{ any: rpm }, /one or more/],
    [{ any: [rpm, null] }, /null is not a condition/],
    [{ any: [rpm, { key: "rmp", operator: "FAILED" }] }, /rmp/],
    [{ ...rpm, any: [noise] }, /no operator or match/],
    [{ any: [rpm, noise], match: "all" }, /no operator or match/],
    [{ key: "rpm", operator: "ANY" }, /needs its list/],
    [{ any: [rpm, { any: Array(50).fill(noise) }] }, /at most 50/],
    [endless, /at most 8 deep/],
  ])
    assert.throws(() => resolve(input), message);
  assert.equal(resolve({ any: Array(50).fill(noise) }).any.length, 50);
});
