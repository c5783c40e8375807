import { strToU8, zipSync } from "fflate";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { inspectFlat } from "../support/flat.js";
import { UTC } from "../support/plant.js";
import { sheetRows, workbook } from "../support/workbook.js";

const read = async (bytes, options = {}) => inspectFlat(await readFlatFiles(bytes, options, UTC));

describe("XLSX", () => {
  it("reads each kind of cell", async () => {
    const rows = `<row r="1"><c r="B1" t="s"><v>0</v></c></row>
      ${sheetRows([["SN", "Tested", "Day", "Took", "Yield", "Note", "Ok", "Sum"]]).replace("<row>", '<row r="3">')}
      <row r="4"><c r="A4" s="1"><v>7</v></c><c r="B4" s="2"><v>45688.586909722224</v></c><c r="C4" s="3"><v>45688</v></c>
        <c r="D4" s="4"><v>1.0625</v></c><c r="E4" s="5"><v>0.57</v></c><c r="F4" t="s"><v>1</v></c><c r="G4" t="b"><v>1</v></c>
        <c r="H4" s="6"><f>A4*2</f><v>1.234</v></c></row>
      <row r="5" /><row r="6"><c r="A6" t="str"><f>X</f><v>B&amp;1</v></c><c r="B6" s="2"/><c r="H6" t="e"><v>#DIV/0!</v></c></row>`;
    const strings = [
      "Report",
      '<r><t xml:space="preserve">a </t></r><r><rPr><b/></rPr><t>&lt;b&gt;_x000A_c</t></r><rPh><t>x</t></rPh>',
    ];
    const formats = ["00000", 22, "[$-407]dd\\.mm\\.yyyy;@", "[h]:mm:ss", 9, "0.0 &quot;days&quot;"];
    const table = await read(workbook({ Tests: rows }, { strings, formats }), {
      fields: { identifier: "SN", cycle_time: "Took" },
    });
    assert.deepEqual(table.values("SN"), ["00007", "B&1"]);
    assert.deepEqual(
      table.headings.slice(1).map((heading) => table.values(heading)),
      ["2025-01-31T14:05:09.000Z", "2025-01-31T00:00:00.000Z", 91_800, 57, "a <b>\nc", 1, 1.234].map(
        (value) => [value, null],
      ),
    );
    assert.match(table.messages.join(), /"Sum": 1 of 2.*#DIV\/0!/);
  });

  it("counts days from 1904 where the workbook says so", async () => {
    const rows = `${sheetRows([["Day"]])}<row><c s="1"><v>44226</v></c></row>`;
    const table = await read(workbook({ A: rows }, { formats: [14], settings: 'date1904="1"' }));
    assert.deepEqual(table.values("Day"), ["2025-01-31T00:00:00.000Z"]);
  });

  it("takes the first visible sheet with cells, or the one that is named", async () => {
    const sheet = (value) => sheetRows([["v"], [value]]);
    const bytes = workbook({ Hidden: sheet(1), Empty: "", January: sheet(2), February: sheet(3) });
    const table = await read(bytes);
    assert.deepEqual(
      [table.values("v"), table.messages],
      [[2], ['The sheet "January" is shown. Set sheet to show another: "February".']],
    );
    for (const name of ["february", "4"])
      assert.deepEqual((await read(bytes, { sheet: name })).values("v"), [3]);
    await assert.rejects(read(bytes, { sheet: "Febuary" }), /Did you mean "February"/);
  });

  it("loses no row between the pieces of a long sheet", async () => {
    const rows = Array.from({ length: 6000 }, (_, row) => [`ü${row}`, Math.sin(row)]);
    for (const level of [0, 6]) {
      const table = await read(workbook({ A: sheetRows([["a", "b"], ...rows]) }, { level }));
      assert.deepEqual(
        [table.values("a"), table.values("b")],
        [0, 1].map((column) => rows.map((row) => row[column])),
      );
    }
  });

  it("refuses what is cut off, no workbook, or larger than it says", async () => {
    const bytes = workbook({ A: sheetRows([["v"], [1]]) });
    await assert.rejects(read(bytes.subarray(0, bytes.length - 30)), /damaged or cut off/);
    await assert.rejects(
      read(zipSync({ "_rels/.rels": strToU8("<Relationships/>") })),
      /not an XLSX workbook/,
    );
    const withSize = (size) => {
      const copy = Buffer.from(bytes);
      copy.writeUInt32LE(size, copy.lastIndexOf("PK\x01\x02") + 24);
      return copy;
    };
    await assert.rejects(read(withSize(10)), /damaged/);
    await assert.rejects(read(withSize(4e9)), /unpacked bytes, which is the limit/);
  });
});
