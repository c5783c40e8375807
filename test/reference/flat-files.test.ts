// Real exports. The expected figures are those of each data set's README.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { flat } from "../support/flat.js";

const SHARED_DATA = "../shared/data";

const read = (path, options?) => flat(readFileSync(join(SHARED_DATA, path)), options);
const count = (values, wanted) => values.filter((value) => value === wanted).length;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const firsts = (cells) => Object.values(cells).map(([value]) => value);

describe("real files", () => {
  it("opens every table with no attribute, and loses no row", () => {
    const paths = readdirSync(SHARED_DATA, { recursive: true }).filter(
      (path) => /\.(csv|txt)$/.test(path) && !/spezifikation|untransformed/.test(path),
    );
    assert.ok(paths.length >= 19);
    for (const path of paths) {
      const lines = readFileSync(join(SHARED_DATA, path), "latin1").trim().split("\n");
      assert.equal(read(path).rowCount, lines.length - 1, path);
    }
  });

  it("reads the German gauge export", () => {
    const fields = { identifier: "14 Teileidentnummer", timestamp: "4 Datum/Zeit" };
    const table = read("cip-dmd/shop-floor-exports/untransformed_quality_data_cylinder_bottom.csv", {
      fields,
    });
    assert.equal(table.rowCount, 254);
    assert.deepEqual(
      [
        "unit.identifier",
        "record.timestamp",
        "Rauhheit_Oberfläche",
        "Parallelität",
        "Nuttiefe",
        "Nutdurchmesser",
      ].map((name) => table.values(name)[0]),
      ["106204", "2022-11-18T13:15:49.000Z", 1.764, 0.0325, 0.787, -0.041],
    );
  });

  it("reads the scans, day first and with a heading missing", () => {
    const table = read("cip-dmd/shop-floor-exports/all_scan_timestamps.csv", {
      fields: { identifier: "id", timestamp: "timestamp" },
    });
    assert.equal(table.values("timestamp")[0], "2022-09-06T11:24:26.000Z");
    assert.match(table.messages[0], /more cells than there are headings/);
  });

  it("makes rows of nested measurements", () => {
    const fields = {
      identifier: "part_id",
      process: "process",
      dataset: "feature",
      value: "value",
      result: "qc_pass",
    };
    const { verdicts } = read("cip-dmd/cylinder_bottom.json", {
      fields,
      rowsPath: "quality_data.measurements",
    });
    const failures = ["weight", "groove_depth", "groove_diameter", "parallelism", "surface_roughness"].map(
      (name) => [verdicts(name).length, count(verdicts(name), 0)],
    );
    assert.deepEqual(failures, [
      [985, 0],
      [845, 15],
      [845, 22],
      [845, 70],
      [845, 190],
    ]);
  });

  it("does not read ruined timestamps as dates", () => {
    const path = "production-analysis/Production_Data.csv";
    assert.equal(read(path).values("Start Timestamp")[0], "24:00.0");
    const table = read(path, {
      fields: { identifier: "Case ID", process: "Activity", timestamp: "Start Timestamp" },
    });
    assert.match(table.messages[0], /"Start Timestamp": 4543 of 4543 values are not a date/);
    assert.deepEqual(
      [table.values("Case ID").length, sum(table.values("Qty Completed")), sum(table.values("Qty Rejected"))],
      [225, 92_519, 593],
    );
  });

  it("blanks and counts the words in quantity columns", () => {
    const table = read("production-analysis/Production_disco_export.csv");
    assert.equal(sum(table.values("Qty_Completed")), 91_664);
    assert.match(table.messages[0], /"Qty_Completed": 450 of 4953 .*"Start", "End"/);
  });

  it("reads the screw runs as 50 attempts on each of 100 pieces", () => {
    const fields = { identifier: "workpiece_id", timestamp: "workpiece_date", result: "workpiece_result" };
    const table = read("screw-driving/s01_variations-in-thread-degradation.csv", { fields });
    assert.deepEqual(firsts(table.cells("record.attempt")), Array(100).fill(50));
    assert.deepEqual(
      [table.values("workpiece_id")[0], count(table.values("record.result"), 0)],
      ["30000000008730", 911],
    );
  });

  it("reads 590 sensor columns, and labels in which -1 is a pass", () => {
    const table = read("secom/x_test.csv");
    const cells = Array.from({ length: 590 }, (_, sensor) => table.values(String(sensor))).flat();
    assert.deepEqual(
      [table.rowCount, count(cells, null), cells.filter((cell) => typeof cell === "string").length],
      [392, 10_834, 0],
    );
    const fields = { result: "Column 1", timestamp: "Column 2" };
    assert.throws(() => read("secom/secom_labels.data", { fields }), /unclear which numbers pass/);
    const labels = read("secom/secom_labels.data", { fields, columns: { "Column 1": { pass: [-1] } } });
    assert.deepEqual(
      [count(labels.values("record.result"), 1), count(labels.values("record.result"), 0)],
      [1463, 104],
    );
  });

  it("reads the wafer's dies and its results in long form", () => {
    const { cells } = read("stdf-wafer-sort/parts.csv", {
      fields: { identifier: ["x", "y"], result: "result" },
    });
    assert.deepEqual(
      [
        firsts(cells("result")).length,
        count(firsts(cells("result:FIRST")), 1),
        count(firsts(cells("result")), 1),
      ],
      [1456, 1343, 1389],
    );
    const roles = {
      identifier: "part_id",
      dataset: "test_num",
      value: "value",
      lsl: "lsl",
      usl: "usl",
      unit: "unit",
    };
    for (const fields of [roles, { ...roles, result: "result" }]) {
      const table = read("stdf-wafer-sort/results.csv", { fields });
      const tests = table.catalog.datasets.filter(({ id }) => /^\d+$/.test(id));
      const verdicts = tests.flatMap(({ id }) => table.verdicts(id));
      assert.deepEqual(
        [tests.length, verdicts.length, count(verdicts, 0), table.values("record.attempt").length],
        [74, 52_403, 81, 784],
      );
      assert.equal(tests.find(({ id }) => id === "1300").lsl, undefined);
    }
  });
});
