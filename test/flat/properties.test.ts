import fc from "fast-check";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import Papa from "papaparse";
import { MeasuresError } from "../../src/model/errors.js";
import { FlatReader } from "../../src/source/flat/index.js";
import { packRows } from "../../src/source/flat/packed-rows.js";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { RowScanner } from "../../src/source/flat/sheet/row-scanner.js";
import { flat, inspectFlat } from "../support/flat.js";
import { UTC } from "../support/plant.js";
import { sheetRows, workbook } from "../support/workbook.js";

const columnsOf = (table) =>
  Object.fromEntries(table.headings.map((heading) => [heading, table.values(heading)]));

describe("plain numbers", () => {
  const double = fc.double({ noNaN: true, min: -1e30, max: 1e30 });
  const written = fc.oneof(
    double.map(String),
    fc
      .tuple(fc.double({ noNaN: true, min: -1e6, max: 1e6 }), fc.nat(18))
      .map(([x, places]) => x.toFixed(places)),
    fc.stringMatching(/^[+-]?\d\.\d{1,17}[eE][+-]0?[012]\d$/),
    fc.stringMatching(/^[+-]?[1-9]\d{0,14}$/),
  );

  it("are what Number makes of them, and as text are what was written", () => {
    fc.assert(
      fc.property(fc.array(written, { minLength: 1, maxLength: 30 }), fc.boolean(), (texts, hasCommas) => {
        const cells = texts.map((text) => (hasCommas ? text.replace(".", ",") : text));
        const csv = `id;x\n${cells.map((cell) => `a;${cell}`).join("\n")}`;
        const read = (type) =>
          flat(csv, { decimalMark: hasCommas ? "," : ".", columns: { x: { type } } }).values("x");
        assert.deepEqual(read("number"), texts.map(Number));
        assert.deepEqual(read("text"), cells);
      }),
      { seed: 4, numRuns: 100 },
    );
  });

  it("lose nothing when a long column turns out to be text", () => {
    const cells = [
      ...Array.from({ length: 500 }, (_, row) => `${row}.50`),
      ...Array.from({ length: 900 }, (_, row) => `v${row % 40}`),
    ];
    assert.deepEqual(flat(`id,x\n${cells.map((cell) => `a1,${cell}`).join("\n")}`).values("x"), cells);
  });
});

describe("chunks", () => {
  it("split into the same rows wherever they end", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'aü1,"\n\r'), maxLength: 4 }).map((text) => `${text}.`);
    const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { minLength: 1 });
    fc.assert(
      fc.property(
        rows,
        fc.constantFrom("\n", "\r\n", "\r", "\r\r\n"),
        fc.integer({ min: 1, max: 9 }),
        (rows, end, size) => {
          const text = rows.map((row) => Papa.unparse([row])).join(end);
          const read = [];
          const scanner = new RowScanner(",", (row) => read.push(row.cells()));
          for (let at = 0; at < text.length; at += size) scanner.write(text.slice(at, at + size), false);
          scanner.write("", true);
          assert.deepEqual(read, rows);
        },
      ),
      { seed: 5, numRuns: 300 },
    );
  });

  const rows = Array.from({ length: 12_000 }, (_, row) => ({
    sn: `U${row}`,
    who: row < 9000 ? ["Ann", "Bob"][row % 2] : "Jürgen",
    at: new Date(Date.UTC(2025, 0, 1) + row * 61_001).toISOString(),
    gap: row / 8,
  }));
  const csv = Papa.unparse(rows);
  const ENCODED = {
    "UTF-8": Buffer.from(csv),
    "UTF-16": Buffer.from(`\ufeff${csv}`, "utf16le"),
    "a code page": Buffer.from(csv, "latin1"),
    "JSON Lines": Buffer.from(rows.map((row) => JSON.stringify(row)).join("\n")),
  };
  for (const [name, bytes] of Object.entries(ENCODED))
    it(`give every row of a long file in ${name}`, () => {
      const reader = new FlatReader({}, UTC);
      for (let at = 0, end; at < bytes.length; at = end) {
        // The first chunks end inside lines and characters, and the later ones at line ends.
        end = at < 300_000 ? at + 70_001 : bytes.indexOf(10, at + 30_000) + 1 || bytes.length;
        reader.apply({ kind: "chunk", bytes: bytes.subarray(at, end), remaining: bytes.length - end });
      }
      const expected = Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]);
      assert.deepEqual(columnsOf(inspectFlat(reader.finish())), Object.fromEntries(expected));
    });
});

describe("rows that are sent as columns", () => {
  it("give the table that their JSON gives", () => {
    const value = fc.oneof(
      fc.integer(),
      fc.double({ min: 0.1, max: 9 }),
      fc.constantFrom("a", "1.5", "", null, true, undefined, new Date(0)),
    );
    const row = fc.dictionary(fc.constantFrom("a", "b", "c"), value).map((row) => ({ id: 1, ...row }));
    fc.assert(
      fc.property(fc.array(row, { minLength: 1 }), (rows) => {
        assert.deepEqual(
          columnsOf(flat(packRows(rows, 0, rows.length))),
          columnsOf(flat(JSON.stringify(rows))),
        );
      }),
      { seed: 6, numRuns: 80 },
    );
  });
});

describe("damaged input", () => {
  const SAMPLES = [
    'Lot: L1\nSerial,Gap,When,Result\nUSL,2.5,,\nUnit,mm,,\nP1,2.1,31.01.2025 10:00,PASS\n"P,2",2.9,01.02.2025 11:00,FAIL\n\nMean,2.5\nEND',
    "Serial: U1\n\nTest\tValue\tNominal\t+Tol\nVcc\t5\t5\t0.1\nResult: PASS\nSerial: U2\n\nTest\tValue\tNominal\t+Tol\nVcc\t6\t5\t0.1\n",
    "Feature;Nominal;Tol;H1;H2\nHole\nSize;6;0,1;6,05;5,9\n",
    "Test name;A;;B;\nx;Ident Nr;Messwert;Ident Nr;Messwert\n;1;2;1;3\n",
    '{"sn":"U1","a":{"steps":[{"name":"G","steps":[{"name":"V","value":3,"max":4,"status":"P"}]}]}}',
    '{"id":"A","steps":[{"id":1,"value":2}]}\n{"id":"B","steps":[{"id":1,"value":3}]}\n',
    '{"columns":["a","b"],"data":[[1,2],[3,4]]}',
  ].map((text) => Buffer.from(text));
  SAMPLES.push(
    Buffer.from(
      workbook(
        {
          A: sheetRows([
            ["SN", "Gap"],
            ["USL", 2],
            ["P1", 1],
          ]),
        },
        { level: 0 },
      ),
    ),
  );

  const edit = fc.record({
    at: fc.nat(),
    remove: fc.nat(6),
    insert: fc.oneof(
      fc
        .constantFrom(...',;\t"\n\r:{}[]-.e0 \0', "\n\n", "null", "1e999", "\ufeff")
        .map((text) => Buffer.from(text)),
      fc.uint8Array({ maxLength: 3 }),
    ),
  });
  const options = fc.constantFrom(
    {},
    { fields: "auto" },
    { unitsIn: "columns" },
    { rowsPath: "steps", fields: "auto" },
    { headerRow: 2 },
  );

  it("gives a table of even columns, or an error of ours", async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...SAMPLES),
      fc.array(edit, { maxLength: 5 }),
      options,
      async (sample, edits, given) => {
        const bytes = edits.reduce((bytes, { at, remove, insert }) => {
          const place = at % (bytes.length + 1);
          return Buffer.concat([bytes.subarray(0, place), insert, bytes.subarray(place + remove)]);
        }, sample);
        const table = await readFlatFiles(bytes, given, UTC).catch((error) =>
          assert.ok(error instanceof MeasuresError, error.stack),
        );
        if (!table) return;
        assert.ok(table.rowCount <= bytes.length);
        const { values, plant } = inspectFlat(table);
        for (const { id } of table.catalog.datasets)
          assert.equal(values(id).length, plant.table("values", id).length);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 400 });
  });

  it("gets through long runs of one character", () => {
    for (const unit of [" ", '"', "\n", "\r", "[", "a:", "1", "\0", "a ", "// \n", "}\n", "-"])
      for (const start of ["", "a,b\n1,", '{"a":1}\n']) {
        try {
          flat(start + unit.repeat(30_000) + "x");
        } catch (error) {
          assert.ok(error instanceof MeasuresError, `${JSON.stringify(start + unit)}: ${error.stack}`);
        }
      }
  });
});
