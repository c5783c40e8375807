// Small files in testers' layouts, and a real measuring machine's workbook. The expected figures come with them.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { inspectFlat } from "../support/flat.js";
import { UTC } from "../support/plant.js";

const CASES = "../shared/cases/files";

async function read(name, options = {}) {
  const path = join(CASES, name);
  const given = statSync(path).isDirectory()
    ? readdirSync(path).map((name) => ({ name, open: () => readFileSync(join(path, name)) }))
    : readFileSync(path);
  return inspectFlat(await readFlatFiles(given, options, UTC));
}

function figures(table, id) {
  const values = table.values(id).filter((value) => value !== null);
  const { lsl, usl } = table.plant.fields.get(id).dataset;
  return [Number((values.reduce((sum, value) => sum + value) / values.length).toFixed(4)), lsl, usl];
}

const auto = { fields: "auto" };
const unitCount = (table) => table.values("unit.identifier").length;
const failed = (table, key = "record.result") =>
  Object.entries(table.cells(key)).flatMap(([serial, [value]]) => (value === 0 ? serial : []));

describe("testers' layouts", () => {
  // The file, its options, its count of units, and a measure's mean and limits.
  const EXPECTED = [
    ["usl-lsl-rows.csv", {}, 4, "Bore", 10, 9.9, 10.5],
    ["limit-rows-under-headings.csv", {}, 5, "VBAT", 3.8, 3, 4.4],
    ["limit-rows-under-headings.csv", {}, 5, "IDLE_CURRENT", 22, undefined, 50],
    ["limit-rows-above-headings.csv", {}, 3, "R1", 10.2333, 9.5, 10.5],
    ["id-and-value-pairs.csv", {}, 3, "Breite", 20.01, 19.9, 20.1],
    ["id-and-value-pairs.csv", {}, 3, "Tiefe", 5.02, 4.9, 5.1],
    ["summary-rows.csv", {}, 4, "Bore", 10],
    ["one-column-per-part.csv", {}, 4, "Bore", 10, 9.95, 10.05],
    ["nominal-and-tolerances.txt", auto, 1, "Bore", 10.01, 9.95, 10.05],
    ["overload.csv", {}, 5, "R", 1000],
    ["steps-at-uneven-depth.json", {}, 1, "3V3", 3.31, 3.2, 3.4],
    ["steps-at-uneven-depth.json", {}, 1, "Idle", 12, 5, 20],
    ["title-block-repeats.txt", auto, 2, "R1", 99.95],
    ["flat-folder", {}, 3, "V", 3.32],
    ["title-block-folder", auto, 3, "V3V3", 3.32, 3.2, 3.4],
    ["openhtf-folder", {}, 3, "v3v3", 3.39, 3.2, 3.4],
    ["gauge.dfq", {}, 2, "Bore", 10.04, 9.95, 10.05],
    ["table.parquet", {}, 3, "Volts", 3.32],
    ["../../data/tester-formats/cmm-workbook/cover.xlsx", {}, 20, "FLATNESS1", 0.0316, undefined, 0.05],
    ["../../data/tester-formats/cmm-workbook/cover.xlsx", {}, 20, "CYLINDER1 DIAMETER2", 4.5226, 4.2, 4.8],
  ];
  for (const [name, options, units, id, mean, lsl, usl] of EXPECTED)
    it(`reads ${id} in ${name}`, async () => {
      const table = await read(name, options);
      assert.deepEqual([unitCount(table), ...figures(table, id)], [units, mean, lsl, usl]);
    });

  const FAILING = [
    ["limit-rows-above-headings.csv", auto, ["90000002"]],
    ["one-column-per-part.csv", {}, ["ZZ02", "ZZ04"]],
    ["nominal-and-tolerances.txt", auto, []],
    ["same-key-at-two-levels.json", { ...auto, rowsPath: "steps" }, ["ZZ01"]],
    ["steps-at-uneven-depth.json", {}, ["ZZ0001"]],
    ["openhtf-folder", {}, ["ZZ0003"]],
  ];
  for (const [name, options, serials] of FAILING)
    it(`finds the failed units in ${name}`, async () =>
      assert.deepEqual(failed(await read(name, options)), serials));

  it("reads ctime dates, and says that 1 was read as a pass", async () => {
    assert.equal((await read("ctime.csv")).values("TimeStamp")[2], "2025-04-07T10:00:00.000Z");
    const { messages } = await read("one-means-fail.csv", { fields: { result: "PassOrFail" } });
    assert.match(messages[0], /1 was read as a pass, so 19 of 20 fail/);
  });
});
