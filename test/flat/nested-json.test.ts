import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { flat } from "../support/flat.js";

const read = (document, options?) => flat(JSON.stringify(document), options);

describe("nested JSON", () => {
  const measure = (value) => [{ value, highLimit: 5, unit: "V" }];
  const report = (sn, volts) => ({
    sn,
    station: "EOL",
    sequence: {
      steps: [
        { name: "Cold", steps: [{ name: "Rails", steps: [{ name: "Vcc", readings: measure(volts) }] }] },
        { name: "Hot", steps: [{ name: "Vcc", readings: measure(4) }] },
        { name: "Ref", readings: measure(2) },
      ],
    },
  });

  it("finds measurements at any depth, and keeps steps of one name apart", () => {
    const table = read(report("U1", 6));
    assert.deepEqual(
      ["Cold / Rails / Vcc", "Hot / Vcc", "Ref"].map((id) => table.cells(id).U1),
      [[6], [4], [2]],
    );
    assert.deepEqual([table.values("record.result"), table.values("record.station")], [[0], ["EOL"]]);
  });

  it("does so in a list of units when it is asked to", () => {
    const units = [report("U1", 6), "aborted", report("U2", 3), { sn: "U3" }];
    for (const options of [{ fields: "auto" }, { rowsPath: "**" }]) {
      const table = read(units, options);
      assert.deepEqual(table.cells("Cold / Rails / Vcc"), { U1: [6], U2: [3], U3: [null] });
      assert.match(table.messages.join(), /One record was left out.*"aborted"/);
    }
    assert.equal(read(units).rowCount, 3);
  });

  it("reads measurements that stand under their names", () => {
    const table = read([{ sn: "U1", measurements: { gap: { value: 2, max: 1 }, load: { value: 7 } } }], {
      fields: "auto",
    });
    assert.deepEqual([table.verdicts("gap"), table.values("load")], [[0], [7]]);
  });

  it("fails a unit by a step that has a verdict and no value", () => {
    const steps = [
      {
        name: "Group",
        steps: [
          { name: "Vcc", value: 3, status: "Passed" },
          { name: "LED", status: "Failed" },
        ],
      },
    ];
    assert.deepEqual(read({ sn: "U1", steps }).values("record.result"), [0]);
  });

  it("hands the root's fields down, but not what an API says of its page", () => {
    const tests = [{ name: "Vcc", value: 3 }];
    assert.deepEqual(read({ sn: "U1", env: { temp: 21 }, tests }).headings, [
      "sn",
      "env.temp",
      "name",
      "value",
    ]);
    assert.deepEqual(read({ lot: "L1", count: 1, a: { tests } }, { rowsPath: "a.tests" }).headings, [
      "lot",
      "name",
      "value",
    ]);
    assert.deepEqual(read({ size: 20, last: true, content: tests }).headings, ["name", "value"]);
  });

  it("keeps a key of two levels as two columns, and gives each role the level that fits it", () => {
    const unit = (id, status) => ({
      id,
      name: "Pump",
      status,
      steps: [{ id: 1, name: "Flow", value: 2, status: "PASS" }],
    });
    const fields = { identifier: "id", dataset: "name", value: "value", result: "status" };
    const table = read([unit("U1", "FAIL"), unit("U2", "PASS")], { rowsPath: "steps", fields });
    assert.deepEqual(table.cells("record.result"), { U1: [0], U2: [1] });
    assert.deepEqual(
      [table.verdicts("Flow"), table.values("steps.id"), table.values("name")],
      [
        [1, 1],
        [1, 1],
        ["Pump", "Pump"],
      ],
    );
    assert.match(table.messages[0], /several levels.*"steps.id", "steps.name", "steps.status"/);

    const panel = {
      sn: "PANEL",
      boards: [
        { sn: "B1", v: 1 },
        { sn: "B2", v: 2 },
      ],
    };
    assert.deepEqual(read([panel], { rowsPath: "boards", fields: { identifier: "sn" } }).cells("v"), {
      B1: [1],
      B2: [2],
    });
  });

  it("follows a list that holds lists of its own name", () => {
    const steps = [
      { name: "A", value: 1 },
      { name: "Group", steps: [{ name: "B", value: 2 }] },
    ];
    assert.deepEqual(read([{ sn: "U1", steps }], { rowsPath: "steps" }).values("value"), [1, 2]);
  });

  it("leaves out an odd record, and says so", () => {
    const cases = [
      ['[{"v":1},7,{"v":2}]', {}, /Row 2 is "7"/],
      ['[{"v":1},["x"],{"v":2}]', {}, /Row 2 is/],
      ['[{"s":[{"v":1}]},{"s":"none"},{"s":[{"v":2}]}]', { rowsPath: "s" }, /leads to "none"/],
      ['{"v":1}\n{"v":\n{"v":2}\n', {}, /Line 2 is not valid JSON, and was left out/],
      ['{"v":1}\n{"v":2}\n{"v":3', {}, /cut off in line 3, which was left out/],
      ['":0,"w":4}\n{"v":1}\n{"v":2}\n', {}, /Line 1 is not valid JSON, and was left out/],
      ['{"v":1}\nstation restarted\n{"v":2}\n', {}, /Line 2 is not valid JSON, and was left out/],
    ];
    for (const [text, options, message] of cases) {
      const table = flat(text, options);
      assert.deepEqual(table.values("v"), [1, 2], text);
      assert.match(table.messages[0], message);
    }
  });
});
