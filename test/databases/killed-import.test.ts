import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { openDatabase } from "../../src/server/database/open.js";
import { raw } from "../../src/server/database/sql.js";
import { importFiles } from "../../src/server/import/import-files.js";
import { startClickHouse, startPostgres } from "../support/engines.js";
import { folderOf } from "../support/importing.js";

const OPTIONS = { timeZone: "UTC", fields: { identifier: "SN", status: "Status" } };
/** More than a row group of DuckDB's, which it writes to its file before the commit. */
const ROWS = 130_000;

/** Writes all that the import has to write, and dies instead of committing. */
const DYING_IMPORT = `
  import { openDatabase } from "./src/server/database/open.ts";
  import { importFiles } from "./src/server/import/import-files.ts";
  const [url, path] = process.argv.slice(1);
  const database = await openDatabase(url, { writable: true });
  const die = () => process.kill(process.pid, "SIGKILL");
  const write = (work) => database.write((writer) => work(writer).then(die));
  await importFiles({ ...database, write }, [path], { ...${JSON.stringify(OPTIONS)}, batchCells: 500_000 });`;

for (const [name, start] of [["DuckDB"], ["PostgreSQL", startPostgres], ["ClickHouse", startClickHouse]]) {
  test(`${name} shows nothing of an import that was killed, and takes the next`, async (t) => {
    const lines = Array.from({ length: ROWS }, (_, row) => `U${row},DONE,${row}.5\n`);
    const folder = folderOf(t, {
      "first.csv": "SN,Status,Bore\nU1,WIP,0.25\n",
      "killed.csv": `SN,Status,Bore\n${lines.join("")}`,
      "next.csv": "SN,Status,Bore\nU2,WIP,0.75\n",
    });
    const engine = await start?.();
    t.after(() => engine?.stop());
    const { url, run } = engine ? await engine.create() : { url: join(folder, "plant.duckdb") };
    async function importAndList(file) {
      const database = await openDatabase(url, { writable: true });
      await importFiles(database, [join(folder, file)], OPTIONS);
      const select = (text) => database.read((query) => query(raw(text)));
      const units = await select("SELECT identifier, status FROM measures_units ORDER BY id");
      const values = await select("SELECT entry_id, number_value FROM measures_values ORDER BY id");
      await database.close();
      return [...units, ...values].map(String);
    }

    await importAndList("first.csv");
    const words = [
      "--import",
      "tsx",
      "--input-type=module",
      "-e",
      DYING_IMPORT,
      url,
      join(folder, "killed.csv"),
    ];
    const [, signal] = await once(spawn(process.execPath, words, { stdio: "inherit" }), "exit");
    assert.equal(signal, "SIGKILL");
    if (name === "ClickHouse") {
      await assert.rejects(importAndList("next.csv"), /DROP TABLE measures_lock/);
      await run("DROP TABLE measures_lock");
    }
    assert.deepEqual(await importAndList("next.csv"), ["U1,WIP", "U2,WIP", "1,0.25", "2,0.75"]);
  });
}
