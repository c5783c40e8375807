import { gzipSync, strToU8, zipSync } from "fflate";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { inspectFlat } from "../support/flat.js";
import { UTC } from "../support/plant.js";
import { sheetRows, workbook } from "../support/workbook.js";

const bytesOf = (content) => (typeof content === "string" ? strToU8(content) : content);
const listOf = (files) =>
  Object.entries(files).map(([name, content]) => ({ name, open: () => new Blob([content]) }));
const read = async (given, options = { fields: "auto" }) =>
  inspectFlat(await readFlatFiles(given, options, UTC));

describe("many files", () => {
  const FILES = {
    "a.csv": "SN,Gap\nU1,1.5\n",
    "b.csv": "Load;gap;sn\n7;2,5;U2\n",
    "c.json": '[{"SN":"U3","Gap":3.5}]',
    "d.xlsx": workbook({
      A: sheetRows([
        ["SN", "Load"],
        ["U4", 8],
      ]),
    }),
    "e.csv.gz": gzipSync(strToU8("SN,Gap\nU5,5.5\n")),
  };
  const zip = (files) =>
    zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])));

  for (const [name, given] of Object.entries({ list: listOf(FILES), zip: zip(FILES) }))
    it(`joins the files of a ${name} by heading, whatever their formats`, async () => {
      const table = await read(given);
      assert.deepEqual(table.cells("Gap"), { U1: [1.5], U2: [2.5], U3: [3.5], U4: [null], U5: [5.5] });
      assert.deepEqual(table.values("Load"), [null, 7, null, 8, null]);
      assert.deepEqual(table.values("File"), ["a.csv", "b.csv", "c.json", "d.xlsx", "e.csv"]);
      assert.deepEqual([table.fileCount, table.messages], [5, []]);
    });

  it("says so where one file's decimal mark has made thousands of another's decimals", async () => {
    const said = async (a, b) => (await read(listOf({ a, b }))).messages.join();
    assert.match(await said("SN,Gap\nU1,1.25", "SN;Gap\nU2;1,234"), /"1,234" was read as 1234/);
    assert.match(await said("SN;Gap\nU1;1,25", "SN,Gap\nU2,1.234"), /"1.234" was read as 1234/);
    assert.match(await said("SN;Gap\nU2;1,234", "SN,Gap\nU1,1.250"), /decimal-mark/);
    assert.match(await said("SN,Gap\nU1,1.250", "SN;Gap\nU2;1,234"), /decimal-mark/);
    assert.equal(await said("SN,Gap\nU1,1.25", "SN,Gap\nU2,1.234"), "");
  });

  it("reads one gzip as the file that it holds", async () => {
    assert.deepEqual((await read(FILES["e.csv.gz"])).headings, ["SN", "Gap"]);
  });

  it("names and skips a bad file, and keeps nothing of it", async () => {
    const rows = Array.from({ length: 300 }, (_, row) => `X${row},code-${row},9`).join("\n");
    const table = await read(
      listOf({
        "a.csv": "SN,Gap\nU1,1.5\n",
        "cut.csv": `SN,Gap,Extra\nUSL,0,0\n${rows}\nX,"1`,
        "empty.csv": "",
        "notes.txt": "These are the logs of line 4.\nAsk Ann, or Bob, if any is missing.\nThanks",
        "b.csv": "SN,Gap\nU2,2.5\n",
      }),
    );
    assert.deepEqual([table.cells("Gap"), table.headings], [{ U1: [1.5], U2: [2.5] }, ["SN", "Gap", "File"]]);
    assert.deepEqual(
      table.skipped.map(({ name }) => name),
      ["cut.csv", "empty.csv", "notes.txt"],
    );
    assert.equal(table.messages.length, 1);
    assert.match(table.messages[0], /^3 of 5 files were skipped. cut.csv: Line 303 opens a quote/);
  });

  it("fails if no file can be read, or an option is wrong", async () => {
    await assert.rejects(
      read(listOf({ a: "", b: "" })),
      /None of the 2 files can be read. a: The file is empty/,
    );
    await assert.rejects(
      read(listOf(FILES), { delimiter: "ab" }),
      /^MeasuresError: "ab" is not a valid delimiter/,
    );
  });

  it("keeps each file's limits, units and decimal mark", async () => {
    const table = await read(
      listOf({
        a: "SN,Gap\nUSL,2\nUnit,mm\nU1,2.5",
        b: "SN,Gap\nUSL,3\nUnit,in\nU2,2.5",
        c: "SN,Gap\nU3,2.5",
      }),
    );
    assert.deepEqual(table.verdicts("Gap"), [0, 1, -1]);
    assert.equal(table.plant.table("values", "Gap").unit.dictionary.text, "mmin");
  });

  it("takes a file's name for the serial number where nothing else is one", async () => {
    const table = await read(listOf({ U1: "Test,Value\nVcc,5\nIq,3", U2: "Test,Value\nVcc,6\nIq,4" }));
    assert.deepEqual(table.cells("Vcc"), { U1: [5], U2: [6] });
  });

  it("says once what many files have to say", async () => {
    const files = Object.fromEntries([1, 2, 3].map((unit) => [`${unit}.csv`, `SN,Gap\nU${unit},1\nMean,1`]));
    assert.match((await read(listOf(files))).messages.join(), /^1.csv and 2 more: Rows that are no units/);
  });
});
