// What every engine must do for `measures import`.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { raw, sql } from "../../../src/server/database/sql.js";
import { importFiles } from "../../../src/server/import/import-files.js";
import { serve } from "../../../src/server/index.js";
import { readPages } from "../../support/server.js";

const FIELDS = { identifier: "SN", parent: "In", timestamp: "When", status: "Status" };
const HEADINGS = "SN,In,When,Status,Bore,Made\n";
const MONDAY = `${HEADINGS}A,,2025-01-06 08:00,WIP,1.5,2025-01-01\nB,A,2025-01-06 09:00,WIP,,2025-01-02\n`;
const TUESDAY = `${MONDAY}A,,2025-01-07 08:00,DONE,2.5,2025-01-01\nC,A,2025-01-07 09:00,WIP,3.5,2025-01-03\n`;

export function importSuite(engineOf) {
  describe("import", () => {
    const folder = mkdtempSync(join(tmpdir(), "measures-import-"));
    after(() => rmSync(folder, { recursive: true }));
    let files = 0;
    async function load(database, texts, options = {}) {
      const paths = [texts].flat().map((text) => {
        const path = join(folder, `${++files}.csv`);
        writeFileSync(path, text);
        return path;
      });
      const all = { timeZone: "Europe/Berlin", fields: FIELDS, ...options };
      return (await importFiles(database, paths, all)).added;
    }
    const empty = async () => (await engineOf().create()).database;
    const select = (database, text) => database.read((query) => query(raw(text)));
    const everything = (database) =>
      Promise.all(
        ["units", "links", "entries", "values"].map((table) =>
          select(database, `SELECT * FROM measures_${table} ORDER BY id`),
        ),
      );

    test("a file's units, genealogy, times and dates are served, and its changes follow a cursor", async (t) => {
      const database = await empty();
      assert.deepEqual(await load(database, MONDAY), { units: 2, links: 1, entries: 2, values: 4 });
      const server = await serve({ database, port: 0 });
      t.after(() => server.close());
      const page = async (path) => (await readPages(`${server.url}/api/${path}`))[0];
      const entries = await page("processes/record/entries");
      assert.deepEqual(entries.items, [
        { id: 1, unique_identifier_id: 1, timestamp: "2025-01-06T07:00:00.000Z" },
        { id: 2, unique_identifier_id: 2, timestamp: "2025-01-06T08:00:00.000Z" },
      ]);
      assert.deepEqual(
        (await page("datasets/Made/values")).items.map(({ value }) => value),
        ["2025-01-01", "2025-01-02"],
      );
      assert.deepEqual((await page("components/unit/links")).items, [
        { id: 1, unique_identifier_id: 1, has_child_of_id: 2 },
      ]);

      const { cursor } = await page("components/unit/instances");
      assert.deepEqual(await load(database, TUESDAY), { units: 1, links: 1, entries: 2, values: 5 });
      assert.deepEqual((await page(`components/unit/instances?since=${cursor}`)).items, [
        { id: 1, identifier: "A", status: "DONE" },
        { id: 3, identifier: "C", status: "WIP" },
      ]);
      assert.equal((await page("components/unit/instances")).items.length, 3);
    });

    test("a long set of rows is stored cell for cell, and a fault in its last row stores none", async () => {
      const database = await empty();
      const length = 21_000;
      const station = (row) => (row % 7 && row < 5000 ? `a long "name"\\,\t{é} ${row}` : null);
      const time = (row) => (row % 3 ? Date.UTC(2025, 0) + row : null);
      const passed = (row) => (row % 5 ? row % 2 === 0 : null);
      const columns = { process_id: "a process with a long name", id: (row) => row, unit_id: 7 };
      const varied = { station, recorded_at: time, is_pass: passed, cycle_time: (row) => row / 7 };
      const write = (more) =>
        database.write((writer) => writer.insert("entries", [{ length, columns: { ...columns, ...more } }]));
      await write(varied);
      const broken = (row) => (row < length - 1 ? length + row : assert.fail("The last row"));
      await assert.rejects(write({ id: broken }), /The last row/);
      const list = sql`process_id, id, unit_id, operator, station, ${database.dialect.epoch(sql`recorded_at`)}`;
      assert.deepEqual(
        await database.read((query) =>
          query(sql`SELECT ${list}, is_pass, cycle_time FROM measures_entries ORDER BY id`),
        ),
        Array.from({ length }, (_, row) => [
          ...[columns.process_id, row, 7, null],
          ...[station(row), time(row), passed(row), row / 7],
        ]),
      );
    });

    test("twice is the same as once, and an older file undoes nothing", async () => {
      const database = await empty();
      assert.deepEqual(await load(database, [TUESDAY, TUESDAY]), {
        units: 3,
        links: 2,
        entries: 4,
        values: 9,
      });
      const once = await everything(database);
      assert.deepEqual(await load(database, [TUESDAY, MONDAY]), {
        units: 0,
        links: 0,
        entries: 0,
        values: 0,
      });
      assert.deepEqual(await everything(database), once);
    });

    test("equal rows of one file are kept, and rows without a serial number are never merged", async () => {
      const database = await empty();
      assert.equal((await load(database, "Bore,Note\n1.5,a\n1.5,a\n", { fields: {} })).units, 2);
      assert.equal((await load(database, "Note,Bore\na,1.5\na,1.5\nb,2.5\n", { fields: {} })).units, 1);
      assert.deepEqual(await select(database, "SELECT unit_id FROM measures_entries ORDER BY id"), [
        [1],
        [2],
        [3],
      ]);
    });

    test("files that conflict with the database leave no trace, and a later import works", async () => {
      const database = await empty();
      await load(database, MONDAY);
      const before = await everything(database);
      const words = `${HEADINGS}D,,2025-01-08 08:00,WIP,wide,2025-01-03\n`;
      await assert.rejects(load(database, words), /Nothing was imported.*"Bore" has the type/);
      assert.deepEqual(await everything(database), before);
      assert.equal((await load(database, TUESDAY)).entries, 2);
      assert.equal((await everything(database))[2].length, 4);
    });

    test("a fault after some batches were written leaves no trace of them", async () => {
      const database = await empty();
      await load(database, MONDAY);
      const before = await everything(database);
      const days = [10, 11, 12].map(
        (day) => `${HEADINGS}A,,2025-01-${day} 08:00,DAY ${day},1.5,2025-01-01\n`,
      );
      const last = join(folder, `${files + days.length}.csv`);
      // Between the two readings.
      const changing = { ...database, write: (work) => (rmSync(last), database.write(work)) };
      await assert.rejects(load(changing, days, { batchCells: 1 }), /Nothing was imported.*changed or moved/);
      assert.deepEqual(await everything(database), before);
      assert.equal((await load(database, days, { batchCells: 1 })).entries, 3);
      assert.deepEqual(await select(database, "SELECT status FROM measures_units ORDER BY id"), [
        ["DAY 12"],
        ["WIP"],
      ]);
    });

    test("new limits judge only the new values, and files of two processes share their units", async () => {
      const database = await empty();
      const fields = { identifier: "SN" };
      await load(database, "SN,Bore\nA,1.5\n", { fields, process: "mill", columns: { Bore: { usl: 2 } } });
      await load(database, "SN,Bore\nB,2.5\n", { fields, process: "mill", columns: { Bore: { usl: 3 } } });
      await load(database, "SN,Leak\nB,0.5\n", { fields, process: "test" });
      assert.deepEqual(
        await select(database, "SELECT id, process_id, usl FROM measures_datasets ORDER BY id"),
        [
          ["Bore", "mill", 2],
          ["Leak", "test", null],
        ],
      );
      assert.deepEqual(await select(database, "SELECT usl FROM measures_values ORDER BY id"), [
        [null],
        [3],
        [null],
      ]);
      assert.deepEqual(await select(database, "SELECT unit_id FROM measures_entries ORDER BY id"), [
        [1],
        [2],
        [2],
      ]);
    });
  });
}
