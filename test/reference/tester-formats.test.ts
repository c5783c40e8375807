// Real testers' files, against the figures in their folders' READMEs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { gunzipSync } from "node:zlib";
import Papa from "papaparse";
import { readSample } from "../formats/samples.js";

const file = (path) => readFileSync(`../shared/data/${path}`);
const rowsOf = (path) => Papa.parse(file(path).toString(), { header: true, skipEmptyLines: true }).data;
const mean = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;
const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
const testsOf = ({ columns }) => columns.filter(({ heading }) => /^\d+ /.test(heading));

describe("a real wafer's STDF", () => {
  it("gives every run and value that the derived tables have", async () => {
    const wafer = await readSample(gunzipSync(file("stdf-wafer-sort/lot2.stdf.gz")));
    const { cells } = wafer;
    assert.match(wafer.notices, /^Results that were measured under an alarm.*: 15\.$/);
    assert.equal(new Set(cells.Device).size, 1456);
    assert.deepEqual(
      cells["Part id"].map((id, row) => [
        id,
        cells.x[row],
        cells.y[row],
        cells["Hard bin"][row],
        cells.Result[row],
      ]),
      rowsOf("stdf-wafer-sort/parts.csv").map((run) => [
        run.part_id,
        +run.x,
        +run.y,
        run.hard_bin,
        Number(run.result === "P"),
      ]),
    );
    const found = testsOf(wafer).flatMap(({ heading, cells: values, verdicts, lsl, usl, unit }) =>
      [...values].flatMap((value, row) =>
        Number.isNaN(value)
          ? []
          : [cells["Part id"][row], parseInt(heading), value, lsl, usl, unit, verdicts[row]].join(),
      ),
    );
    // The table has percentages as they are stored, which is as fractions.
    const number = (text, { unit }) =>
      text && (unit === "%" ? Number((text * 100).toPrecision(10)) : Number(text));
    const expected = rowsOf("stdf-wafer-sort/results.csv").map((one) =>
      [
        one.part_id,
        one.test_num,
        number(one.value, one),
        number(one.lsl, one),
        number(one.usl, one),
        one.unit.trim(),
        Number(one.result === "P"),
      ].join(),
    );
    const known = new Set(expected);
    assert.deepEqual(found.filter((one) => !known.has(one)).slice(0, 5), []);
    assert.equal(found.length, expected.length);
  });

  it("gives the second wafer's figures", async () => {
    const wafer = await readSample(gunzipSync(file("stdf-wafer-sort/lot3.stdf.gz")));
    const tests = testsOf(wafer);
    const valuesOf = ({ cells }) => [...cells].filter((value) => !Number.isNaN(value));
    assert.deepEqual([wafer.length, new Set(wafer.cells.Device).size, tests.length], [1619, 1456, 74]);
    assert.equal(wafer.cells.Result.filter(Boolean).length, 1378);
    assert.equal(tests.flatMap(valuesOf).length, 54_123);
    assert.equal(
      tests.flatMap(({ verdicts }) => [...verdicts]).filter((verdict) => verdict === 0).length,
      108,
    );
    assert.deepEqual([tests[0].lsl, tests[0].usl, valuesOf(tests[0]).length], [-0.9, -0.4, 809]);
    near(mean(valuesOf(tests[0])), -0.6594920447, 1e-8);
  });
});

describe("real testers' files", () => {
  it("AQDEF with value lines", async () => {
    const { cells, specifications } = await readSample(file("tester-formats/aqdef/testmeasures.dfq"));
    assert.deepEqual(cells.Diameter, [249.96, 249.83, 249.93, 249.88, 249.78]);
    assert.deepEqual(specifications.Diameter, [200, 300, "cm"]);
    near(mean(cells["Diameter before drill"]), 249.468, 1e-9);
    assert.equal(cells.Measured[0], Date.UTC(2002, 4, 17, 5, 54, 58));
  });

  it("AQDEF with K-lines", async () => {
    const { columns } = await readSample(
      file("tester-formats/aqdef/basicDfq_singlePart_threeCharacteristics.dfq"),
    );
    const figures = columns
      .filter(({ lsl }) => lsl)
      .map(({ cells, lsl, usl }) => [mean(cells).toFixed(9), lsl, usl].map(Number));
    assert.deepEqual(figures, [
      [1.7, 1, 2],
      [3.2, 2, 4],
      [4.7, 3, 6],
    ]);
  });

  it("OpenHTF", async () => {
    const { cells, specifications, columns, fields } = await readSample(
      file("tester-formats/openhtf/record.json"),
    );
    assert.deepEqual(
      [cells[fields.identifier], cells[fields.result], cells[fields.cycle_time]],
      [["PCB01A69658"], [1], [14.048]],
    );
    assert.equal(columns.filter(({ verdicts }) => verdicts).length, 11);
    const figuresOf = (name) => [...cells[name], ...specifications[name]];
    assert.deepEqual(figuresOf("input_voltage"), [4.83, 4.5, 5, "V"]);
    assert.deepEqual(figuresOf("current_protection_triggered"), [1.352, undefined, 1.5, "A"]);
    assert.deepEqual(figuresOf("numeric2"), [97.3, 95, undefined, "%"]);
  });

  for (const [name, serial] of [
    ["TsWithoutWats", "2342343"],
    ["TSWithWats2", "5465466"],
  ]) {
    it(`TestStand's ${name}`, async () => {
      const { cells, specifications, fields } = await readSample(
        file(`tester-formats/teststand/${name}.xml`),
      );
      assert.deepEqual([cells[fields.identifier], cells[fields.result]], [[serial], [1]]);
      assert.deepEqual([cells["Video Test"], specifications["Video Test"]], [[5], [0, 10, "microseconds"]]);
      assert.deepEqual(
        [cells["Keyboard Test"], specifications["Keyboard Test"]],
        [[6], [5, undefined, undefined]],
      );
    });
  }
});
