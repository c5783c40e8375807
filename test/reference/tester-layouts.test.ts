// Small files in testers' layouts, and a real measuring machine's workbook. The expected figures come with them.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { run } from "../support/execute.js";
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

/** Each case must hold with no roles given, with guessed ones, and with these. */
const FIELDS = {
  "usl-lsl-rows.csv": { identifier: "Serial" },
  "limit-rows-under-headings.csv": { identifier: "SerialNumber", result: "Test Pass/Fail Status" },
  "limit-rows-above-headings.csv": { identifier: "Serial Num", timestamp: "TimeStamp" },
  "id-and-value-pairs.csv": { identifier: "14 Teileidentnummer" },
  "summary-rows.csv": { identifier: "Part" },
  "one-column-per-part.csv": { identifier: "Serial" },
  "nominal-and-tolerances.txt": {
    identifier: "partnb",
    dataset: "id",
    value: "actual",
    nominal: "nominal",
    upper_tolerance: "uppertol",
    lower_tolerance: "lowertol",
  },
  "overload.csv": { identifier: "Serial" },
  "same-key-at-two-levels.json": { identifier: "id", dataset: "name", value: "value", result: "status" },
  "steps-at-uneven-depth.json": { identifier: "sn", dataset: "name", value: "value" },
  "title-block-repeats.txt": { identifier: "Serial No.", dataset: "Part", value: "Value" },
  "flat-folder": { identifier: "SN", timestamp: "Time" },
  "title-block-folder": {
    identifier: "Serial Number",
    dataset: "Test",
    value: "Value",
    lsl: "Low",
    usl: "High",
  },
  "table.parquet": { identifier: "Serial" },
};
const readEachWay = (name, options) =>
  Promise.all(
    [...new Set([undefined, "auto", FIELDS[name]])].map((fields) => read(name, { ...options, fields })),
  );

const steps = { rowsPath: "steps" };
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
    ["nominal-and-tolerances.txt", {}, 1, "Bore", 10.01, 9.95, 10.05],
    ["overload.csv", {}, 5, "R", 1000],
    ["steps-at-uneven-depth.json", {}, 1, "3V3", 3.31, 3.2, 3.4],
    ["steps-at-uneven-depth.json", {}, 1, "Idle", 12, 5, 20],
    ["title-block-repeats.txt", {}, 2, "R1", 99.95],
    ["same-key-at-two-levels.json", steps, 3, "V", 3.3],
    ["title-block-folder", {}, 3, "Idle", 12, 5, 20],
    ["flat-folder", {}, 3, "V", 3.32],
    ["title-block-folder", {}, 3, "V3V3", 3.32, 3.2, 3.4],
    ["openhtf-folder", {}, 3, "v3v3", 3.39, 3.2, 3.4],
    ["gauge.dfq", {}, 2, "Bore", 10.04, 9.95, 10.05],
    ["table.parquet", {}, 3, "Volts", 3.32],
    ["../../data/tester-formats/cmm-workbook/cover.xlsx", {}, 20, "FLATNESS1", 0.0316, undefined, 0.05],
    ["../../data/tester-formats/cmm-workbook/cover.xlsx", {}, 20, "CYLINDER1 DIAMETER2", 4.5226, 4.2, 4.8],
  ];
  for (const [name, options, units, id, mean, lsl, usl] of EXPECTED)
    it(`reads ${id} in ${name}`, async () => {
      for (const table of await readEachWay(name, options))
        assert.deepEqual([unitCount(table), ...figures(table, id)], [units, mean, lsl, usl]);
    });

  const FAILING = [
    ["one-column-per-part.csv", {}, ["ZZ02", "ZZ04"]],
    ["nominal-and-tolerances.txt", {}, []],
    ["same-key-at-two-levels.json", steps, ["ZZ01"]],
    ["steps-at-uneven-depth.json", {}, ["ZZ0001"]],
    ["openhtf-folder", {}, ["ZZ0003"]],
    ["gauge.dfq", {}, ["ZZ02"]],
  ];
  for (const [name, options, serials] of FAILING)
    it(`finds the failed units in ${name}`, async () => {
      for (const table of await readEachWay(name, options)) assert.deepEqual(failed(table), serials);
    });

  it("keeps a serial number of digits as text, and fails its row", async () => {
    const table = await read("limit-rows-above-headings.csv");
    assert.deepEqual(table.values("Serial Num"), ["90000001", "90000002", "90000003"]);
    assert.deepEqual(table.values("record.result"), [1, 0, 1]);
  });

  const NOTICES = [
    ["summary-rows.csv", {}, /left out: "Average", "Min", "Max", "StdDev", "Cpk"/],
    ["overload.csv", {}, /2 values are an instrument's code/],
    ["same-key-at-two-levels.json", steps, /"steps.id", "steps.status"/],
  ];
  for (const [name, options, notice] of NOTICES)
    it(`says what it did with ${name}`, async () =>
      assert.match((await read(name, options)).messages.join(), notice));

  for (const [name, format] of Object.entries({
    "i3070.log": /i3070/,
    "wafer.atd": /ATDF/,
    "junit.xml": /JUnit/,
  }))
    it(`refuses ${name} by its format's name`, () => assert.rejects(read(name), format));

  it("reads ctime dates, and says that 1 was read as a pass", async () => {
    assert.equal((await read("ctime.csv")).values("TimeStamp")[2], "2025-04-07T10:00:00.000Z");
    const { messages } = await read("one-means-fail.csv", { fields: { result: "PassOrFail" } });
    assert.match(messages[0], /1 was read as a pass, so 19 of 20 fail/);
  });
});

describe("real testers' files, through the whole reader", () => {
  it("gives a wafer's 1,456 dies, of which 1,343 pass at once and 1,389 in the end", async () => {
    const { plant } = await read("../../data/stdf-wafer-sort/lot2.stdf.gz");
    const measures = ["unit.count", "record.first_pass_yield", "record.final_yield"];
    assert.deepEqual(run(plant, { measures }).data, [[1456, 1343 / 1456, 1389 / 1456]]);
  });

  it("gives the second wafer's dies and runs", async () => {
    const table = await read("../../data/stdf-wafer-sort/lot3.stdf.gz");
    assert.deepEqual([unitCount(table), table.rowCount], [1456, 1619]);
  });

  // The file, its count of units, and a measure's mean and limits.
  const EXPECTED = [
    ["aqdef/testmeasures.dfq", 5, "Diameter", 249.876, 200, 300],
    ["openhtf/record.json", 1, "input_voltage", 4.83, 4.5, 5],
    ["teststand/TsWithoutWats.xml", 1, "Video Test", 5, 0, 10],
    ["teststand/TSWithWats2.xml", 1, "Keyboard Test", 6, 5, undefined],
  ];
  for (const [name, units, id, ...expected] of EXPECTED)
    it(`reads ${id} in ${name}`, async () => {
      const table = await read(`../../data/tester-formats/${name}`);
      assert.deepEqual([unitCount(table), ...figures(table, id)], [units, ...expected]);
    });

  it("reads the three characteristics of AQDEF with K-lines", async () => {
    const table = await read("../../data/tester-formats/aqdef/basicDfq_singlePart_threeCharacteristics.dfq");
    const limited = table.catalog.datasets.filter(({ lsl }) => lsl);
    assert.deepEqual(
      limited.map(({ id }) => figures(table, id)),
      [
        [1.7, 1, 2],
        [3.2, 2, 4],
        [4.7, 3, 6],
      ],
    );
  });
});
