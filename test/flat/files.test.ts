import fc from "fast-check";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import Papa from "papaparse";
import { splitRows } from "../../src/source/flat/sheet/row-scanner.js";
import { flat } from "../support/flat.js";

const fields = { identifier: "SN", timestamp: "Tested", result: "Result" };
const CLEAN = `SN,Tested,Result,Weight,Prüfer
007,2025-01-02 08:15:00,PASS,912.5,Müller
008,2025-01-14 14:45:00,FAIL,1905.25,Œuvre
12345678901234567890,2025-02-01 00:00:00,PASS,-0.125,Müller
`;
const EXPECTED = {
  SN: ["007", "008", "12345678901234567890"],
  Tested: ["2025-01-02T08:15:00.000Z", "2025-01-14T14:45:00.000Z", "2025-02-01T00:00:00.000Z"],
  Result: [1, 0, 1],
  Weight: [912.5, 1905.25, -0.125],
  Prüfer: ["Müller", "Œuvre", "Müller"],
};
const ROWS = Papa.parse(CLEAN.trim(), { header: true }).data;
const [HEAD, ...LINES] = CLEAN.trim().split("\n");
const JSON_TEXT = JSON.stringify(ROWS).replace(/"(-?[1-9][\d.]+|-0\.125)"/g, "$1");
const semicolons = CLEAN.replaceAll(",", ";");
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVED_AS = {
  "a clean file": CLEAN,
  "a byte order mark": Buffer.from(`\ufeff${CLEAN}`),
  "UTF-16 with tabs": utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`),
  "UTF-16 without a mark": utf16(CLEAN),
  "big-endian UTF-16": utf16(`\ufeff${CLEAN}`).swap16(),
  "a Windows code page": Buffer.from(CLEAN.replace("Œ", "\x8c"), "latin1"),
  "decomposed accents": CLEAN.normalize("NFD"),
  "mixed line ends": Buffer.from(`${HEAD}\r\n${LINES[0]}\r${LINES[1]}\r\r\n${LINES[2]}\x1a`),
  "semicolons and decimal commas": semicolons.replaceAll(".", ",").replace("1905", "1.905"),
  "a sep line": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
  "quoted decimal commas": CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
  "thousands marks and a typographic minus": CLEAN.replace("1905", "1\u00a0905").replace("-0.", "−0."),
  "an accountant's negative": CLEAN.replace("-0.125", "(0.125)"),
  "titles and empty rows": `Test report\nExported:,2025-03-01\n\n${HEAD}\n,,,,\n${LINES.join("\n \n")}\n\n`,
  "empty columns": CLEAN.replace(/^.+$/gm, ",$&,,"),
  "spaces around quoted cells": CLEAN.replace(/[^,\n]+/g, ' " $& " '),
  "other letter case": CLEAN.replace(HEAD, HEAD.toUpperCase()).replace("FAIL", "fail"),
  "serial numbers as formulas": CLEAN.replace(/^\d+/gm, '="$&"'),
  "a row of units": `${HEAD}\n,,,g,\n${LINES.join("\n")}`,
  "a totals row and a footer": `${CLEAN}Total,,,2817.625,\n\n(3 rows affected)\n`,
  "two files end to end": `${HEAD}\n${LINES[0]}\n${HEAD}\n${LINES.slice(1).join("\n")}`,
  "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  "OK and NOK": CLEAN.replaceAll("PASS", "OK").replace("FAIL", "NOK"),
  "P and F": CLEAN.replaceAll("PASS", "P").replace("FAIL", "F"),
  "Y and N": CLEAN.replaceAll("PASS", "y").replace("FAIL", "N"),
  "i.O. and n.i.O.": CLEAN.replaceAll("PASS", "i.O.").replace("FAIL", "n.i.O."),
  "rows as objects": ROWS,
  "rows as arrays": Papa.parse(CLEAN).data,
  "JSON with a long bare serial number": JSON_TEXT,
  "JSON under items": `{"count":3,"items":${JSON_TEXT}}`,
  "JSON from OData": `{"@odata.context":"x","value":${JSON_TEXT.replaceAll('{"SN"', '{"@odata.etag":"1","SN"')}}`,
  "JSON under data": `{"errors":[{"a":1}],"data":${JSON_TEXT}}`,
  "JSON arrays beside their headings": JSON.stringify({
    columns: HEAD.split(","),
    data: LINES.map((line) => line.split(",")),
  }),
  "a title as wide as the table": `a,b,c,d,e\nf,g,h,i,j\n\n${CLEAN}`,
  "edited JSON": `// export\n${JSON_TEXT.replace(/]$/, ",]")}`,
  "JSON Lines": `${ROWS.map((row) => JSON.stringify(row)).join("\r\n")}\n\n`,
};

describe("files as people save them", () => {
  for (const [name, input] of Object.entries(SAVED_AS)) {
    it(`reads ${name}`, () => {
      const table = flat(input, { fields });
      assert.deepEqual(
        Object.fromEntries(Object.keys(EXPECTED).map((heading) => [heading, table.values(heading)])),
        EXPECTED,
      );
      assert.equal(table.catalog.datasets.length, 2);
      assert.equal(flat(input).rowCount, 3, "the headings are found without the help of fields");
    });
  }

  it("says nothing about a clean file, and names the code page it assumed", () => {
    assert.deepEqual(flat(CLEAN, { fields }).messages, []);
    const cyrillic = Buffer.from("a,b\n1,\xc1\xf0\xe0\xea", "latin1");
    assert.match(flat(cyrillic).messages[0], /windows-1252.*"Áðàê".*set encoding/);
    assert.deepEqual(flat(cyrillic, { encoding: "windows-1251" }).values("b"), ["Брак"]);
    assert.deepEqual(flat(cyrillic, {}, { locale: "ru-RU" }).values("b"), ["Брак"]);
  });

  it("splits any CSV as another reader's writer meant it", () => {
    const cell = fc
      .string({ unit: fc.constantFrom(...'a1 ,;"\n\t'), maxLength: 5 })
      .map((text) => `${text}.`.replace(/^\t/, "x"));
    fc.assert(
      fc.property(
        fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { minLength: 1 }),
        fc.constantFrom(",", ";", "\t"),
        (rows, delimiter) => {
          const read = [];
          splitRows(rows.map((row) => Papa.unparse([row], { delimiter })).join("\r\n"), delimiter, (cells) =>
            read.push(cells),
          );
          assert.deepEqual(read, rows);
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  it("reads one column, whatever is in its values", () => {
    assert.deepEqual(flat("Max speed\n1,5\n2,25\n3").values("Max speed"), [1.5, 2.25, 3]);
    assert.deepEqual(flat("Test name\nSpin test\nLeak test").values("Test name"), ["Spin test", "Leak test"]);
  });

  it("keeps odd and repeated headings apart", () => {
    const table = flat("Item No.,0.5,a:b,__proto__,x,x,,unit.status\nq,1,2,3,4,5,6,7");
    assert.deepEqual(table.headings, [
      "Item No.",
      "0.5",
      "a:b",
      "__proto__",
      "x",
      "x (2)",
      "Column 7",
      "unit.status",
    ]);
    assert.deepEqual(
      table.headings.map((heading) => table.cells(heading)[1][0]),
      ["q", 1, 2, 3, 4, 5, 6, 7],
    );
  });

  it("numbers the columns of a file without headings, and takes header-row", () => {
    const table = flat(LINES.join("\n"));
    assert.equal(table.rowCount, 3);
    assert.match(table.messages[0], /Line 1 looks like data.*header-row/);
    assert.deepEqual(flat("a,b\nc,d\ne,f", { headerRow: 2 }).values("d"), ["f"]);
    assert.deepEqual(flat("a,b\nc,d", { headerRow: "0" }).values("Column 2"), ["b", "d"]);
  });

  it("keeps a last row that only looks like a total", () => {
    assert.equal(flat("Test,Value\nLeft,1\nTotal,2\nLeft,3\nTotal,4").rowCount, 4);
  });

  it("flattens nested objects and follows rows-path through lists", () => {
    const units = [
      { sn: "A", env: { temp: 21 }, runs: [{ v: 1 }, { v: 2 }] },
      { sn: "B", env: { temp: 22 }, runs: [{ v: 3 }] },
    ];
    assert.match(flat(units).messages[0], /"runs".*rows-path/);
    const table = flat(JSON.stringify({ report: { units } }), {
      rowsPath: "report.units.runs",
      fields: { identifier: "sn" },
    });
    assert.deepEqual(table.cells("v:SUM"), { A: [3], B: [3] });
    assert.deepEqual(table.values("env.temp"), [21, 21, 22]);
  });

  const REFUSED = [
    ["", /file is empty/],
    ['a,b\n1,"cut', /Line 2 opens a quote that never closes/],
    ["a,b\n1,2\nx,y,3\n4,5", /Line 3 has more cells than there are headings/],
    ['[{"a":1},{"a":', /not valid JSON, or is cut off/],
    ['{"a":[{"x":1}],"b":[{"x":2}]}', /several lists: "a", "b".*rows-path/],
    ['{"error":"expired"}', /no list of rows, only "error"/],
    ['{"a":[1,2],"b":[3,4]}', /no list of rows/],
    ["[1,2]", /Row 1 is "1", not an object/],
    ["<!DOCTYPE html><title>Sign in</title>", /login page/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /old or password-protected Excel/],
    [Buffer.from("89504e470d0a1a0a0000000d01020304050607", "hex"), /not text/],
    [`${"a,".repeat(17_000)}\n1`, /more than 16,384 columns/],
    [`[${'{"a":'.repeat(40)}1${"}".repeat(40)}]`, /more than 32 levels of nesting/],
  ];
  for (const [input, message] of REFUSED)
    it(`refuses with ${message}`, () => assert.throws(() => flat(input), message));
});
