import { strFromU8, unzipSync } from "fflate";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import Papa from "papaparse";
import { exportQueries } from "../../src/engine/export/queries.js";
import { writeSheet } from "../../src/engine/export/write.js";
import { resolveCondition, resolveSort } from "../../src/model/conditions.js";
import { resolveKey } from "../../src/model/keys.js";
import { smallFactory } from "../support/fixture.js";
import { flat } from "../support/flat.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";

const plant = plantOf(smallFactory(), { timeZone: "Europe/Berlin" });
const sheetOf = (rows, rest = {}) => ({
  header: [rows[0]],
  columnCount: rows[0].length,
  rowCount: rows.length - 1,
  row: (at) => rows[at + 1],
  ...rest,
});
const write = (sheet, format, rest = {}) => writeSheet(contextOf(plant), sheet, { format, ...rest });
const csvRows = async (file) => Papa.parse((await file.text()).replace(/\r\n$/, ""), { delimiter: "," }).data;

/** The parts as text, and the cells by place as [type, content, number format]. */
async function openXlsx(file) {
  const parts = Object.fromEntries(
    Object.entries(unzipSync(new Uint8Array(await file.arrayBuffer()))).map(([path, bytes]) => [
      path,
      strFromU8(bytes),
    ]),
  );
  const [sheet, styles] = [parts["xl/worksheets/sheet1.xml"], parts["xl/styles.xml"]];
  const formatIds = [...styles.split("<cellXfs")[1].matchAll(/numFmtId="(\d+)"/g)].map((match) => match[1]);
  const cells = {};
  for (const [, place, style = 0, type = "n", content] of sheet.matchAll(
    /<c r="(\w+)"(?: s="(\d+)")?(?: t="(\w+)")?>(.*?)<\/c>/gs,
  )) {
    const format = new RegExp(`"${formatIds[style]}" formatCode="(.*?)"`)
      .exec(styles)?.[1]
      .replaceAll("&#34;", '"');
    cells[place] = [type, content.replace(/<.*?>/g, ""), ...(format ? [format] : [])];
  }
  return { parts, sheet, cells };
}

describe("CSV", () => {
  it("starts with a byte order mark, and keeps every digit and letter", async () => {
    const file = await write(
      sheetOf([
        ["Größe", "b"],
        [0.1 + 0.2, 'say "hi",\n重量'],
        [NaN, true],
      ]),
      "csv",
    );
    assert.deepEqual([...new Uint8Array(await file.arrayBuffer()).slice(0, 3)], [0xef, 0xbb, 0xbf]);
    assert.deepEqual(await csvRows(file), [
      ["Größe", "b"],
      ["0.30000000000000004", 'say "hi",\n重量'],
      ["", "TRUE"],
    ]);
  });

  it("guards text, headings and context against formulas, and leaves numbers alone", async () => {
    const sheet = sheetOf(
      [
        ["=h", "b", "c", "d", "e"],
        ["+1", -1.5, "-x", "@a", " =1"],
      ],
      { context: ["=ctx"] },
    );
    assert.deepEqual(await csvRows(await write(sheet, "csv")), [
      ["'=ctx"],
      [""],
      ["'=h", "b", "c", "d", "e"],
      ["'+1", "-1.5", "'-x", "'@a", "' =1"],
    ]);
  });

  it("writes the locale's decimal comma with semicolons", async () => {
    const german = contextOf(plantOf(smallFactory(), { locale: "de-DE" }));
    const file = await writeSheet(
      german,
      sheetOf([
        ["a", "b"],
        [1.5, "007"],
      ]),
      { format: "csv", delimiter: ";" },
    );
    assert.equal(await file.text(), 'a;b\r\n1,5;"007"\r\n');
  });
});

describe("XLSX", () => {
  it("types its cells", async () => {
    const time = { value: Date.UTC(2025, 6, 1, 10), style: { time: "datetime" } };
    const row = [
      "007",
      "=1+1",
      -0.125,
      true,
      time,
      { value: 0.5, style: { format: "[<0][red]0.0 mm;[backgroundColor=FF0000]0%" } },
      "<\x01_x0041_",
    ];
    const { cells, sheet } = await openXlsx(await write(sheetOf([row.map(() => "h"), row]), "xlsx"));
    assert.deepEqual(
      [..."ABCDEFG"].map((column) => cells[`${column}2`]),
      [
        ["inlineStr", "007"],
        ["inlineStr", "=1+1"],
        ["n", "-0.125"],
        ["b", "1"],
        ["n", "45839.5", "yyyy-mm-dd hh:mm:ss"],
        ["n", "0.5", '[&#60;0][red]0.0" mm";0%'],
        ["inlineStr", "&#60;_x0001__x005F_x0041_"],
      ],
    );
    assert.doesNotMatch(sheet, /<f>/);
  });

  it("merges headers under the context lines, and names the sheet as Excel allows", async () => {
    const rest = {
      header: [
        ["", "Q1", "Q1"],
        ["Station", "a", "b"],
      ],
      merges: [{ row: 0, column: 1, rows: 1, columns: 2 }],
      context: ["Line 1"],
      name: "A/B: ".repeat(9),
    };
    const { cells, sheet, parts } = await openXlsx(
      await write(
        sheetOf(
          [
            [1, 2, 3],
            ["S", 1, 2],
          ],
          rest,
        ),
        "xlsx",
      ),
    );
    assert.match(sheet, /<mergeCell ref="B3:C3"\/>/);
    assert.deepEqual([cells.A1[1], cells.B3[1], cells.C3, cells.C5[1]], ["Line 1", "Q1", undefined, "2"]);
    assert.match(parts["xl/workbook.xml"], /<sheet name="[AB ]{1,31}"/);
  });

  it("refuses a sheet past its limits before reading a row", async () => {
    const sheet = { header: [["a"]], columnCount: 1, rowCount: 1_048_576, row: () => assert.fail() };
    await assert.rejects(write(sheet, "xlsx"), /holds 1,048,576 rows, and this export needs 1,048,577.*CSV/);
    await assert.rejects(write({ ...sheet, rowCount: 0, columnCount: 16_385 }, "xlsx"), /16,384 columns/);
    await assert.rejects(write(sheetOf([["a"], ["x".repeat(32_768)]]), "xlsx"), /32,767 characters/);
  });
});

describe("a long export", () => {
  for (const format of ["csv", "xlsx"]) {
    it(`reports progress in ${format}, and stops when cancelled`, async () => {
      const [steps, asked] = [[], new Set()];
      const sheet = { header: [["a"]], columnCount: 1, rowCount: 100_000, row: (at) => [asked.add(at).size] };
      const pause = async (progress) => {
        if (steps.push(progress) === 3) throw new Error("cancelled");
      };
      await assert.rejects(writeSheet({ plant, pause }, sheet, { format }), /cancelled/);
      assert.deepEqual([steps, asked.size], [[0, 0.1, 0.2], 20_000]);
    });
  }
});

describe("the grid's export", () => {
  const exported = (source, componentId, references, { filterBy = [], sortBy = [], groupBy = [] } = {}) => {
    const { fields } = source;
    const keyOf = (reference) => resolveKey(fields, reference);
    return exportQueries["export.units"](contextOf(source), {
      format: "csv",
      scope: scopeOf(componentId, {
        filterBy: filterBy.map((condition) => resolveCondition(fields, condition)),
      }),
      sortBy: sortBy.map((sort) => resolveSort(fields, sort)),
      groupBy: groupBy.map(keyOf),
      columns: references.map((label) => ({ key: keyOf(label), label })),
    }).then(csvRows);
  };

  it("has the filtered, sorted rows, a column per member, and times in the zone", async () => {
    const choices = { filterBy: [{ key: "weight", operator: "IS_NOT_BLANK" }], sortBy: ["weight"] };
    assert.deepEqual(
      await exported(
        plant,
        "drone",
        ["drone.identifier", "max-rpm", "assembly.timestamp", "assembly.result", "assembly.cycle_time"],
        choices,
      ),
      [
        [
          "drone.identifier",
          "max-rpm #1 [rpm]",
          "max-rpm #2 [rpm]",
          "assembly.timestamp",
          "assembly.result",
          "assembly.cycle_time [s]",
        ],
        ["D-2", "11500", "", "2025-01-08 09:00:00", "PASS", "60"],
        ["D-1", "9800", "10200", "2025-01-04 11:00:00", "PASS", "60"],
      ],
    );
  });

  it("lists a row under each of its groups", async () => {
    assert.deepEqual(
      await exported(plant, "drone", ["drone.identifier"], { groupBy: ["spin-test.station"] }),
      [
        ["Station", "drone.identifier"],
        ["ST-1", "D-1"],
        ["ST-2", "D-1"],
        ["ST-2", "D-2"],
        ["", "D-10"],
      ],
    );
  });

  it("puts very many members in one cell", async () => {
    const rows = Array.from({ length: 30 }, (_, at) => ({ kind: "part", sn: `P${at}`, lot: "L" }));
    const lots = flat(rows, { fields: { component: "kind", identifier: "sn", parent: "lot" } }).plant;
    assert.deepEqual((await exported(lots, "parent", ["part.identifier"]))[1], [
      rows.map(({ sn }) => sn).join("; "),
    ]);
  });

  it("names each value's unit where they differ", async () => {
    const mixed = flat("v,u\n1,mm\n2,in", { fields: { value: "v", unit: "u" } }).plant;
    assert.deepEqual(await exported(mixed, "unit", ["v"]), [
      ["v", "v [unit]"],
      ["1", "mm"],
      ["2", "in"],
    ]);
  });
});
