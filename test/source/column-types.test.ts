// The Arrow files come from arrow/write.py, where the expected values can be read.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { textAt } from "../../src/model/columns.js";
import { TimeZone } from "../../src/model/time-zone.js";
import { arrowPage } from "../../src/source/protocol/arrow-page.js";
import { objectRows } from "../../src/source/protocol/json-page.js";
import { TableReader } from "../../src/source/protocol/table-reader.js";
import { faults } from "../support/faulty-server.js";
import { connect, serverFor } from "./harness.js";

const zone = new TimeZone("Europe/Berlin");
const bytesOf = (name) => new Uint8Array(readFileSync(new URL(`arrow/${name}`, import.meta.url)));
const rowsOf = (bytes) => arrowPage(bytes.buffer, "x").rows;

/** One field of the rows as text, null for a blank. */
function read(rows, field, { kind = "values", ...options } = {}) {
  const reader = new TableReader({ kind, name: "x", zone, ...options });
  reader.add(rows);
  const { table, faults } = reader.finish();
  assert.deepEqual(faults, []);
  return Array.from({ length: table.length }, (_, row) => textAt(table[field], row));
}

describe("the types of an Arrow reply", () => {
  const BERLIN = ["2025-01-31T22:30Z", "2025-06-30T22:15Z"].map(Date.parse);
  const cases = [
    [["float32", "float32 dictionary", "float32 runs"], "number", [0.3, 1234.56]],
    [["float16"], "number", [0.3, -12.1]],
    [["decimal"], "number", [1.14, -0.07]],
    [["duration s"], "duration", [90, 86400]],
    [["duration ms", "duration us", "duration ns", "interval"], "duration", [90.5, 86400]],
    [["wall s", "wall ms", "wall us", "wall ns", "wall dictionary"], "time", BERLIN],
    [["fixed", "char", "binary"], "text", ["A1", "Süd 2"]],
    [["varchar"], "text", ["A1 ", "A1"]],
    [["int64"], "id", ["9007199254740993", "-9223372036854775808"]],
    [["uint64"], "id", ["18446744073709551615", "7"]],
    [["int64 dictionary", "scaled id"], "id", ["9007199254740993", "7"]],
    [["decimal id"], "id", ["10000000000000000001", "10000000000000000002"]],
    [["fixed", "char"], "id", ["A1", "Süd 2"]],
    [["uuid"], "id", ["3f2b8c1e-9d4a-4e6f-8b7c-0a1b2c3d4e00", null]],
  ];
  for (const [columns, valueKind, [first, last]] of cases)
    for (const column of columns)
      it(`reads ${column} as ${valueKind}`, () => {
        const field = valueKind === "id" ? "process_entry_id" : "value";
        const route = { fields: { [field]: column } };
        const options = { route, valueKind: valueKind === "id" ? "number" : valueKind };
        const expected = [first, null, last].map((value) => value && String(value));
        assert.deepEqual(read(rowsOf(bytesOf("types.arrow")), field, options), expected);
      });

  it("passes a float32 at its limit, beside a binary column that nothing reads", async (t) => {
    const server = await serverFor(t);
    server.fixture.catalog.datasets[1].usl = 0.3;
    delete server.fixture.catalog.datasets[1].lsl;
    const process = server.fixture.catalog.datasets[1].process_id;
    server.fixture.entries[process] = [{ id: 1, unique_identifier_id: "d-1" }];
    server.inject("weight/values", faults.body(bytesOf("types.arrow")));
    const routes = { values: { fields: { value: "float32", lsl: "float16" } } };
    const { uniqueIdentifiersWithMeasures: units } = await connect(t, server.api, {
      keys: "weight",
      routes,
    }).units();
    const { aggregation, values } = units[0].measures[0].valuesByIdentifier["d-1"];
    assert.deepEqual([values[0].data.value, values[0].data.lsl, aggregation.tag], [0.3, 0.3, "PASS"]);
  });
});

describe("compressed Arrow", () => {
  for (const name of ["lz4.arrow", "lz4.feather", "zstd.arrow"])
    it(`reads ${name}`, () => {
      const expected = Array.from({ length: 9000 }, (_, row) => String((row % 7) / 4));
      assert.deepEqual(read(rowsOf(bytesOf(name)), "value"), expected);
    });

  for (const [name, magic] of [
    ["lz4.arrow", "04224d18"],
    ["zstd.arrow", "28b52ffd"],
  ])
    it(`refuses ${name} with a wrong or a huge stated size`, () => {
      const stating = (size) => {
        const bytes = bytesOf(name);
        const frame = Buffer.from(bytes).indexOf(magic, 0, "hex");
        new DataView(bytes.buffer).setBigInt64(frame - 8, size, true);
        return bytes;
      };
      assert.throws(() => rowsOf(stating(80_000n)), /frame is damaged/);
      assert.throws(() => rowsOf(stating(10n ** 12n)), { code: "DATA_TOO_LARGE_TO_COMPUTE" });
    });
});

describe("text in JSON", () => {
  const entries = (field, values) =>
    objectRows(
      values.map((value, id) => ({ id, unique_identifier_id: 1, [field]: value })),
      "x",
    );

  it("reads a cycle time in any way that a file may write it", () => {
    const rows = entries("cycle_time", ["PT1M30.5S", "0:01:30.5", 90.5, "90,5", "2 min"]);
    assert.deepEqual(read(rows, "cycle_time", { kind: "entries" }), ["90.5", "90.5", "90.5", "90.5", "120"]);
  });

  it("drops the padding of a char column, as in Arrow", () => {
    const rows = entries("station", ["A1  ", "B22 ", "C333"]);
    assert.deepEqual(read(rows, "station", { kind: "entries" }), ["A1", "B22", "C333"]);
  });
});
