// Imports into a DuckDB in memory, and its content in a form that does not depend on ids.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { openDatabase } from "../../src/server/database/open.js";
import { raw } from "../../src/server/database/sql.js";
import { importFiles } from "../../src/server/import/import-files.js";

/** A folder with these files, by their paths in it, for the length of a test. */
export function folderOf(t, files) {
  const folder = mkdtempSync(join(tmpdir(), "measures-import-"));
  t.after(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const CONTENT = {
  settings: "SELECT id, value FROM measures_settings WHERE id IN ('aliases', 'default_keys') ORDER BY id",
  processes: "SELECT id, name, component_id, repeats FROM measures_processes ORDER BY id",
  datasets: "SELECT id, name, process_id, type, unit, lsl, usl, date_only FROM measures_datasets ORDER BY id",
  units: "SELECT component_id, identifier, status, work_order FROM measures_units ORDER BY ALL",
  links: `SELECT p.identifier, c.identifier FROM measures_links l
    JOIN measures_units p ON p.id = l.parent_id JOIN measures_units c ON c.id = l.child_id ORDER BY ALL`,
  // In the order of each unit's attempts.
  entries: `SELECT u.identifier, process_id, epoch_ms(recorded_at), station, is_pass, import_key
    FROM measures_entries e JOIN measures_units u ON u.id = e.unit_id ORDER BY 1, 2, 3, e.id`,
  values: `SELECT e.import_key, dataset_id, number_value, text_value, epoch_ms(time_value), v.is_pass, v.lsl, v.usl, v.unit
    FROM measures_values v JOIN measures_entries e ON e.id = v.entry_id ORDER BY 1, 2, v.id`,
};

export async function emptyDatabase(t) {
  const database = await openDatabase(":memory:", { writable: true });
  t.after(() => database.close());
  const select = (text) => database.read((query) => query(raw(text)));
  return {
    select,
    load: (paths, options) => importFiles(database, [paths].flat(), { timeZone: "UTC", ...options }),
    async content() {
      const content = {};
      for (const [name, text] of Object.entries(CONTENT)) content[name] = await select(text);
      return content;
    },
  };
}
