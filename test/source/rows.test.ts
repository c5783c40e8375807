import * as arrow from "@uwdata/flechette";
import fc from "fast-check";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { dictionaryEntries, textAt } from "../../src/model/columns.js";
import { findIds } from "../../src/model/find-ids.js";
import { TimeZone } from "../../src/model/time-zone.js";
import { arrowPage } from "../../src/source/protocol/arrow-page.js";
import { jsonPage, objectRows } from "../../src/source/protocol/json-page.js";
import { mergeRows } from "../../src/source/protocol/merge-rows.js";
import { readCatalog } from "../../src/source/protocol/read-catalog.js";
import { TableReader } from "../../src/source/protocol/table-reader.js";
import { smallFactory } from "../support/fixture.js";

const zone = new TimeZone("Europe/Berlin");
const SEEDED = { seed: 6, numRuns: 300 };

function read(kind, pages, options = {}) {
  const reader = new TableReader({ kind, name: kind, zone, ...options });
  for (const page of pages)
    reader.add(Array.isArray(page) ? objectRows(page, kind) : page.rows, page.deleted);
  return reader.finish();
}

/** A column as text, null for a blank. */
const cells = (table, name) =>
  Array.from({ length: table.length }, (_, row) =>
    table[name]?.[row] === -1 && name === "is_pass" ? null : textAt(table[name], row),
  );
const bytesOf = (text) => new TextEncoder().encode(text).buffer;
const values = (list, options?) =>
  read("values", [list.map((value) => ({ process_entry_id: 1, value }))], options);

describe("reading rows", () => {
  it("keeps every digit of a long id, and tells 007 from 7", () => {
    const page = jsonPage(
      bytesOf(
        '[{"id":9007199254740993,"identifier":12345678901234567890},{"id":"007","identifier":"a:1234567890123456"},{"id":7,"identifier":7}]',
      ),
      {},
      "x",
    );
    const { table } = read("instances", [page]);
    assert.deepEqual(cells(table, "id"), ["9007199254740993", "007", "7"]);
    assert.deepEqual(cells(table, "identifier"), ["12345678901234567890", "a:1234567890123456", "7"]);
  });

  it("reads times in UTC, with an offset, in the provider's zone, and since 1970", () => {
    const texts = [
      "2025-07-01T10:00:00Z",
      "2025-07-01T10:00:00.000Z",
      "2025-07-01T06:00-04:00",
      "2025-07-01 12:00:00",
      1751364000,
      1751364000000,
    ];
    assert.deepEqual(
      [...values(texts, { valueKind: "time" }).table.value],
      texts.map(() => Date.UTC(2025, 6, 1, 10)),
    );
    const { table } = values(["2025-07-01", null], { valueKind: "time" });
    assert.deepEqual([table.dateOnly, table.value[0]], [true, Date.UTC(2025, 5, 30, 22)]);
    assert.match(values(["2025-02-30T10:00:00Z"], { valueKind: "time" }).faults[0], /cannot be read/);
  });

  it("counts the words in a number column and leaves them blank", () => {
    const { table, faults } = values([1.5, "2.5", "overload", null, "", true, { a: 1 }]);
    assert.deepEqual(cells(table, "value"), ["1.5", "2.5", null, null, null, null, null]);
    assert.match(faults[0], /3 of 7 values of "value" cannot be read.*"overload"/);
  });

  it("settles a decimal mark from all pages, and asks where they cannot", () => {
    const pages = [[{ process_entry_id: 1, value: "1,234" }], [{ process_entry_id: 2, value: "0,5" }]];
    assert.deepEqual([...read("values", pages).table.value], [1.234, 0.5]);
    assert.throws(() => values(["1,234"]), /could be 1234 or 1.234.*decimal-mark/);
    assert.deepEqual([...values(["1,234"], { route: { decimalMark: "." } }).table.value], [1234]);
  });

  it("reads verdicts in words", () => {
    const { table } = values([true, "PASS", "nok", 0, "false", "maybe"], { valueKind: "verdict" });
    assert.deepEqual(cells(table, "value"), ["1", "1", "0", "0", "0", null]);
  });

  it("reports ids that repeat within a page, and loses no row", () => {
    const { table, faults, isMergeable } = read("instances", [
      [
        { id: 1, identifier: "a" },
        { id: 1, identifier: "b" },
      ],
    ]);
    assert.deepEqual([table.length, isMergeable], [2, false]);
    assert.match(faults[0], /share an id \(such as "1"\)/);
  });
});

describe("reading Arrow", () => {
  const encode = (columns, format = "stream", maxBatchRows = 2) => {
    const built = Object.entries(columns).map(([name, [type, list]]) => [
      name,
      arrow.columnFromArray(list, type, { maxBatchRows }),
    ]);
    return arrow.tableToIPC(arrow.tableFromColumns(built), { format }).slice().buffer;
  };
  const noon = Date.UTC(2025, 6, 1, 12);
  const { SECOND, MICROSECOND, NANOSECOND } = arrow.TimeUnit;

  for (const format of ["stream", "file"]) {
    it(`reads the types that servers use, from a ${format}`, () => {
      const bytes = encode(
        {
          id: [arrow.int64(), [1n, -2n, 9007199254740993n]],
          unique_identifier_id: [arrow.uint8(), [1, null, 255]],
          station: [arrow.utf8(), ["Prüfstand", "", "B"]],
          operator: [arrow.dictionary(arrow.utf8()), [null, "OP-1", "OP-1"]],
          cycle_time: [arrow.decimal(10, 2), [1.25, null, -3]],
          is_pass: [arrow.bool(), [true, null, false]],
        },
        format,
      );
      const { table } = read("entries", [arrowPage(bytes, "x")]);
      assert.deepEqual(
        ["id", "unique_identifier_id", "station", "operator", "cycle_time", "is_pass"].map((name) =>
          cells(table, name),
        ),
        [
          ["1", "-2", "9007199254740993"],
          ["1", null, "255"],
          ["Prüfstand", null, "B"],
          [null, "OP-1", "OP-1"],
          ["1.25", null, "-3"],
          ["1", null, "0"],
        ],
      );
    });
  }

  for (const [name, type, given, expected] of [
    ["seconds", arrow.timestamp(SECOND, "UTC"), noon, noon],
    ["microseconds", arrow.timestamp(MICROSECOND, "UTC"), noon, noon],
    ["nanoseconds", arrow.timestamp(NANOSECOND, "UTC"), noon, noon],
    ["no zone", arrow.timestamp(MICROSECOND), noon, noon - 2 * 3.6e6],
    ["dates", arrow.dateDay(), noon - 12 * 3.6e6, noon - 14 * 3.6e6],
  ]) {
    it(`reads times with ${name}`, () => {
      const page = arrowPage(
        encode({ process_entry_id: [arrow.int32(), [1, 2]], value: [type, [given, null]] }),
        "x",
      );
      assert.deepEqual([...read("values", [page], { valueKind: "time" }).table.value], [expected, NaN]);
    });
  }

  it("refuses a stream that is cut off at any byte", () => {
    const bytes = encode({ id: [arrow.int32(), [1, 2, 3, 4]] });
    for (let length = 4; length < bytes.byteLength; length++)
      assert.throws(() => arrowPage(bytes.slice(0, length), "x"), { code: "BAD_DATA" });
  });
});

describe("ids and changes", () => {
  const id = fc.oneof(fc.nat(12), fc.nat(12).map(String), fc.constantFrom("a", "b", "07", -3, 2 ** 40, 1.5));
  const maybe = (arbitrary) => fc.option(arbitrary, { freq: 2 });
  const rows = fc.uniqueArray(
    fc.record({
      id,
      unique_identifier_id: maybe(id),
      station: maybe(fc.constantFrom("A", "B", "Ünï", "7")),
      cycle_time: maybe(fc.nat(3)),
      is_pass: maybe(fc.boolean()),
    }),
    { selector: (row) => String(row.id) },
  );
  const NAMES = ["id", "unique_identifier_id", "station", "cycle_time", "is_pass"];
  const asText = (value) =>
    value === null ? null : String(typeof value === "boolean" ? Number(value) : value);

  it("finds ids as a search of the list does", () => {
    fc.assert(
      fc.property(rows, rows, (left, right) => {
        const [a, b] = [left, right].map((list) => read("entries", [list]).table.unique_identifier_id);
        const ids = right.map((row) => asText(row.unique_identifier_id));
        const expected = left.map((row) =>
          row.unique_identifier_id === null ? -1 : ids.indexOf(String(row.unique_identifier_id)),
        );
        assert.deepEqual([...findIds(a, b)], expected);
      }),
      SEEDED,
    );
  });

  it("merges pages of changes as a map of rows does", () => {
    fc.assert(
      fc.property(
        rows,
        fc.array(fc.tuple(rows, fc.array(id, { maxLength: 3 })), { maxLength: 3 }),
        (before, pages) => {
          const expected = new Map(before.map((row) => [String(row.id), row]));
          for (const [changed, deleted] of pages) {
            for (const gone of deleted) expected.delete(String(gone));
            for (const row of changed) expected.set(String(row.id), row);
          }
          const changes = read(
            "entries",
            pages.map(([changed, deleted]) => ({ rows: objectRows(changed, "x"), deleted })),
          );
          const merged = mergeRows(
            read("entries", [before.slice(0, 2), before.slice(2)]).table,
            changes.table,
            changes.deleted,
          );
          const columns = NAMES.map((name) => cells(merged, name));
          const lines = (list) => list.map((line) => JSON.stringify(line)).sort();
          assert.deepEqual(
            lines(columns[0].map((_, row) => columns.map((column) => column[row]))),
            lines([...expected.values()].map((row) => NAMES.map((name) => asText(row[name])))),
          );
          const stations = [...new Set(columns[2])].filter(Boolean);
          assert.deepEqual(
            merged.station && dictionaryEntries(merged.station.dictionary),
            stations.length ? stations : undefined,
          );
        },
      ),
      SEEDED,
    );
  });

  it("keeps a changed row in its place, and the columns that did not change", () => {
    const old = read("entries", [[1, 2].map((id) => ({ id, unique_identifier_id: 5, cycle_time: 9 }))]).table;
    const changes = read("entries", [[{ id: 1, unique_identifier_id: 5, cycle_time: 3 }]]);
    const merged = mergeRows(old, changes.table, changes.deleted);
    assert.deepEqual([...merged.cycle_time], [3, 9]);
    assert.equal(merged.id, old.id);
  });
});

describe("reading a catalog", () => {
  const cases = {
    "is not one": [() => ({ message: "hello" }), /no array "components".*"message"/],
    "has no components": [(catalog) => ({ ...catalog, components: [] }), /lists no components/],
    "lacks an id": [(catalog) => void delete catalog.processes[1].id, /no id for item 2 of its processes/],
    "repeats an id": [(catalog) => void (catalog.datasets[1].id = "max-rpm"), /"max-rpm".*used twice/],
    "names an unknown process": [
      (catalog) => void (catalog.datasets[0].process_id = "spin"),
      /names "spin".*Did you mean "spin-test"/,
    ],
    "names an unknown child": [
      (catalog) => void catalog.components[0].children.push("motr"),
      /Did you mean "motor"/,
    ],
    "has an unknown type": [
      (catalog) => void (catalog.datasets[0].type = "PASS_FAIL"),
      /Did you mean "PASSFAIL"/,
    ],
    "has a word as a limit": [(catalog) => void (catalog.datasets[0].lsl = "low"), /lsl must be a number/],
    "nests too deep": [
      (catalog) => void (catalog.metrics = [{ id: "m", a: JSON.parse("[".repeat(99) + "]".repeat(99)) }]),
      /nested more than 64/,
    ],
    "is too long": [(catalog) => void (catalog.components = Array(2001).fill({})), /2,000 components/],
  };
  for (const [name, [spoil, message]] of Object.entries(cases)) {
    it(`refuses one that ${name}`, () => {
      const { catalog } = smallFactory();
      assert.throws(() => readCatalog(spoil(catalog) ?? catalog, {}, "catalog"), message);
    });
  }

  it("keeps all that a flat table's catalog says, since a server may have imported one", () => {
    const catalog = {
      components: [{ id: "unit", name: "Unit", identifier_name: "SN" }],
      processes: [{ id: "record", name: "Record", component_id: "unit", repeats: true }],
      datasets: [
        { id: "Day", name: "Day", process_id: "record", type: "DATETIME", date_only: true, order: ["a"] },
      ],
      aliases: { SN: "unit.identifier" },
      default_keys: ["SN", { key: "Day", formatting: {} }],
      absent_fields: ["unit.status"],
      loose_names: true,
    };
    assert.deepEqual(readCatalog(catalog, {}, "x"), catalog);
  });

  it("leaves a sound one as it is", () =>
    assert.deepEqual(readCatalog(smallFactory().catalog, {}, "x"), smallFactory().catalog));
});
