import fc from "fast-check";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { textComparer } from "../../src/model/text-comparer.js";
import { flat } from "../support/flat.js";

describe("one row per test", () => {
  const TESTS = `SN,When,Rig,Who,OK,Secs,State,PN,WO,rpm
    A,2025-01-02 10:00,R2,OP-2,Y,50,done,P1,W1,9800
    A,2025-01-02 08:00,R1,OP-1,N,60,wip,P1,,8500
    B,2025-01-03 08:00,R1,OP-1,Y,70,wip,P2,W2,`;
  const fields = {
    identifier: "SN",
    timestamp: "When",
    station: "Rig",
    operator: "Who",
    result: "OK",
    cycle_time: "Secs",
    status: "State",
    part_number: "PN",
    work_order: "WO",
  };

  it("makes each row a unit when there is no identifier", () => {
    const table = flat(TESTS);
    assert.deepEqual(table.cells("rpm"), { 1: [9800], 2: [8500], 3: [null] });
    assert.deepEqual(table.catalog.default_keys, table.headings);
  });

  it("answers to the role and to the heading, and orders retests by time", () => {
    const table = flat(TESTS, { fields });
    const expected = [
      ["unit.identifier", "SN", "A", "B"],
      ["record.station", "Rig", "R2", "R1"],
      ["record.operator", "Who", "OP-2", "OP-1"],
      ["record.result:FIRST", "OK:FIRST", 0, 1],
      ["record.cycle_time", "Secs", 50, 70],
      ["unit.status", "State", "done", "wip"],
      ["unit.part_number", "PN", "P1", "P2"],
      ["unit.work_order", "WO", "W1", "W2"],
      ["record.timestamp.date", "When.date", "2025-01-02", "2025-01-03"],
      ["rpm:FIRST", "RPM:first", 8500, null],
    ];
    for (const [role, heading, a, b] of expected)
      for (const key of [role, heading]) assert.deepEqual(table.cells(key), { A: [a], B: [b] }, key);
  });

  it("lets an exact dataset id win", () => {
    const table = flat("record.station,Rig,a,A\nown,R1,1,2", { fields: { station: "Rig" } });
    assert.deepEqual(
      ["record.station", "Rig", "a", "A"].map((name) => table.values(name)[0]),
      ["own", "R1", 1, 2],
    );
  });

  it("takes name, unit, limits, type and order from columns", () => {
    const columns = {
      rpm: { name: "Max RPM", unit: "1/min", lsl: 9000, usl: 9800 },
      Secs: { type: "text" },
      State: { order: ["wip", "done"] },
    };
    const { plant, verdicts, values } = flat(TESTS, { columns });
    assert.deepEqual(plant.fields.get("rpm").dataset, {
      id: "rpm",
      process_id: "record",
      type: "PARAMETRIC_QUANTITATIVE",
      ...columns.rpm,
    });
    assert.deepEqual(verdicts("rpm"), [1, 0, -1]);
    assert.deepEqual(values("Secs"), ["50", "60", "70"]);
    assert.deepEqual(["done", "wip"].sort(textComparer(plant, plant.fields.get("State"))), ["wip", "done"]);
  });

  it("joins columns into one identifier, and keeps rows without one apart", () => {
    assert.deepEqual(
      flat("x,y,v\n1,11,5\n11,1,6\n1,11,7", { fields: { identifier: ["x", "y"] } }).cells("v"),
      { "1/11": [7], "11/1": [6] },
    );
    const table = flat("sn,v\nA,1\n,2\nN/A,3", { fields: { identifier: "sn" } });
    assert.deepEqual(table.cells("v"), { A: [1], "(row 2)": [2], "(row 3)": [3] });
    assert.match(table.messages[0], /2 of 3 rows have no serial number/);
    assert.match(flat("sn,v\n3E+13,1", { fields: { identifier: "sn" } }).messages[0], /were rounded/);
  });

  it("gives each process its own fields, and all of them together under record", () => {
    const table = flat("sn,step,rig,temp,rpm\nA,glue,G1,20,\nA,spin,S1,30,9000\nB,glue,G2,22,", {
      fields: { identifier: "sn", process: "step", station: "rig" },
    });
    assert.equal(table.plant.fields.get("rpm").process.id, "spin");
    assert.deepEqual(table.cells("glue.station"), { A: ["G1"], B: ["G2"] });
    assert.deepEqual(table.cells("spin.temp"), { A: [30], B: [null] });
    assert.deepEqual(table.cells("temp:SUM"), { A: [50], B: [22] });
    assert.deepEqual(table.values("rig"), ["G1", "S1", "G2"]);
    assert.deepEqual(table.values("step"), ["glue", "spin", "glue"]);
  });

  it("names what is wrong in fields and columns", () => {
    const wrong = (options, message) => assert.throws(() => flat(TESTS, options), message);
    wrong({ fields: { identifier: "SNo" } }, /no column "SNo" for "identifier". Did you mean "SN"/);
    wrong({ fields: { timestmp: "When" } }, /not a valid role in fields. Did you mean "timestamp"/);
    wrong({ fields: { dataset: "Rig" } }, /also needs a column for "value"/);
    wrong({ columns: { rpm: { usl: "high" } } }, /"rpm" has the limit "high"/);
    wrong({ columns: { rpm: { lsl: 2, usl: 1 } } }, /lsl above its usl/);
    wrong({ columns: { rpm: { units: "x" } } }, /Did you mean "unit"/);
    assert.match(
      flat(TESTS, { columns: { rpms: { usl: 1 } } }).messages[0],
      /no column "rpms". Did you mean "rpm"/,
    );
  });

  it("is empty without rows", () => {
    for (const input of [[], "[]", '{"items":[]}', TESTS.split("\n")[0]])
      assert.deepEqual(flat(input, { fields }).cells("record.station"), {});
  });
});

describe("genealogy", () => {
  const PARTS = `kind,sn,in,rpm,mass
    motor,M1,D1,9000,50
    motor,M2,D1,9100,51
    motor,M2,D1,9200,
    lot,L1,M1,,
    lot,L1,M3,,
    motor,M3,D2,9300,52
    drone,D1,,,900`;
  const fields = { identifier: "sn", parent: "in" };

  it("puts the top-level component first, and adds parents that have no row", () => {
    const table = flat(PARTS, { fields: { ...fields, component: "kind" } });
    assert.deepEqual(table.cells("rpm"), { D1: [9000, 9200], D2: [9300] });
    assert.deepEqual(table.cells("drone.identifier", "lot"), { L1: ["D1", "D2"] });
    assert.deepEqual(table.cells("motor.mass"), { D1: [50, 51], D2: [52] });
    assert.deepEqual(table.cells("drone.mass"), { D1: [900], D2: [null] });
    for (const key of table.catalog.default_keys)
      assert.deepEqual(Object.keys(table.cells(key)), ["D1", "D2"]);
  });

  it("relates units of one component without a component column", () => {
    assert.deepEqual(flat(PARTS, { fields }).cells("rpm").D1.filter(Boolean), [9000, 9200]);
  });

  it("makes a component of parents that are never rows", () => {
    const table = flat("kind,sn,in,rpm\nmotor,M1,D1,1\nmotor,M2,D1,2", {
      fields: { ...fields, component: "kind" },
    });
    assert.deepEqual(table.cells("rpm"), { D1: [1, 2] });
  });

  it("survives a cycle", () => {
    assert.deepEqual(flat("sn,in,v\nA,B,1\nB,A,2\nC,C,3", { fields }).cells("v"), {
      A: [1, 2],
      B: [2, 1],
      C: [3],
    });
  });
});

describe("one row per value", () => {
  const VALUES = `sn,run,test,value,lo,hi,unit,ok,load
    A,1,rpm,8500,9000,,1/min,,5
    A,1,colour,red,,,,P,5
    A,2,rpm,9800,9000,,1/min,P,7
    B,1,rpm,9100,9500,,1/min,F,9
    B,1,colour,blue,,,,P,9`;
  const fields = {
    identifier: "sn",
    dataset: "test",
    value: "value",
    lsl: "lo",
    usl: "hi",
    unit: "unit",
    result: "ok",
  };

  for (const [name, entry] of [
    ["from the entry column", "run"],
    ["where a dataset comes again", undefined],
  ]) {
    it(`finds entries ${name}`, () => {
      const table = flat(VALUES, { fields: { ...fields, entry } });
      assert.deepEqual(table.cells("record.attempt"), { A: [2], B: [1] });
      assert.deepEqual(table.cells("rpm"), { A: [9800], B: [9100] });
      assert.deepEqual(table.cells("colour"), { A: ["red"], B: ["blue"] });
      assert.deepEqual(table.verdicts("rpm"), [0, 1, 0]);
      assert.deepEqual(
        table.cells("load:SUM"),
        { A: [12], B: [9] },
        "a value repeated down an entry counts once",
      );
      assert.equal(table.plant.fields.get("rpm").dataset.unit, "1/min");
    });
  }

  it("fails an entry when any of its values fails", () => {
    assert.deepEqual(flat(VALUES, { fields }).values("record.result"), [0, 1, 0]);
  });

  it("shows the datasets unasked, and no column that is empty or differs within an entry", () => {
    const roles = { identifier: "sn", dataset: "test", value: "value" };
    const { catalog } = flat("sn,no,test,value,lot,note\nA,1,x,5,L,\nA,2,y,6,L,", { fields: roles });
    assert.deepEqual(catalog.default_keys, ["lot", "x", "y"]);
  });

  it("keeps values with times of their own in one entry", () => {
    const rows =
      "sn,at,test,value\nA,2025-01-01 10:00:01,x,1\nA,2025-01-01 10:00:02,y,2\nA,2025-01-01 09:00:01,x,3\nA,2025-01-01 09:00:02,y,4";
    const table = flat(rows, {
      fields: { identifier: "sn", timestamp: "at", dataset: "test", value: "value" },
    });
    assert.deepEqual(
      [table.cells("record.attempt"), table.cells("x"), table.cells("y:FIRST")],
      [{ A: [2] }, { A: [1] }, { A: [4] }],
    );
  });

  it("gives the same cells as the same tests in wide form", () => {
    const value = fc.integer({ min: 1, max: 999 });
    const run = fc.record({
      sn: fc.constantFrom("A", "B", "C"),
      step: fc.constantFrom("s", "t"),
      x: value,
      y: value,
    });
    fc.assert(
      fc.property(fc.array(run, { minLength: 1 }), (runs) => {
        const long = runs.flatMap(({ x, y, ...rest }) => [
          { ...rest, name: "x", value: x },
          { ...rest, name: "y", value: y },
        ]);
        const common = { identifier: "sn", process: "step" };
        const tables = [
          flat(runs, { fields: common }),
          flat(long, { fields: { ...common, dataset: "name", value: "value" } }),
        ];
        for (const { sn } of runs) {
          const own = runs.filter((other) => other.sn === sn);
          const expected = [own.at(-1).x, own.reduce((sum, { y }) => sum + y, 0), own.length];
          for (const { cells } of tables)
            assert.deepEqual(
              ["x", "y:SUM", "record.attempt"].map((key) => cells(key)[sn][0]),
              expected,
            );
        }
      }),
      { seed: 3, numRuns: 60 },
    );
  });
});
