import { readFileSync } from "node:fs";
import { readObject } from "../../model/plain.js";
import { openDatabase } from "../database/open.js";
import { importFiles } from "../import/import-files.js";
import type { Arguments, Command } from "./command.js";
import { DATABASE_OPTION, databaseOf } from "./serve.js";

/** JSON, or the name of a file that holds it. */
function jsonOption<T extends object>(given: Arguments, name: string): T | undefined {
  const text = given.text(name);
  return readObject<T>(text?.endsWith(".json") ? readFileSync(text, "utf8") : text, `--${name}`);
}

export const importCommand: Command = {
  summary: "Add CSV, JSON or XLSX files to a database. Rows that it has already are skipped.",
  operand: "FILE…",
  options: {
    db: DATABASE_OPTION,
    fields: ["JSON", 'The column of each role, such as {"identifier": "SN"}, or a .json file of that'],
    columns: ["JSON", 'Types, units and limits, such as {"Bore": {"usl": 5}}, or a .json file of that'],
    process: ["NAME", "The process of files that have no column for it. Default: record"],
    "time-zone": ["ZONE", "Of times that state no offset. Default: this machine's"],
    "date-order": ["ORDER", "dmy, mdy or ymd"],
    "decimal-mark": ["MARK", "point or comma"],
    delimiter: ["TEXT", "What parts a CSV file's cells"],
    encoding: ["NAME", "Such as windows-1252"],
    "header-row": ["NUMBER", "The line of the headings, or 0 for none"],
    "rows-path": ["PATH", "Where a JSON file's rows are"],
    sheet: ["NAME", "The sheet of a workbook. Default: the first that is not empty"],
  },
  async run(given) {
    const options = {
      fields: jsonOption<Record<string, string>>(given, "fields"),
      columns: jsonOption<Record<string, object>>(given, "columns"),
      process: given.text("process"),
      timeZone: given.text("time-zone") ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
      dateOrder: given.text("date-order"),
      decimalMark: given.text("decimal-mark"),
      delimiter: given.text("delimiter"),
      encoding: given.text("encoding"),
      headerRow: given.text("header-row"),
      rowsPath: given.text("rows-path"),
      sheet: given.text("sheet"),
      notify: console.error,
    };
    const database = await openDatabase(databaseOf(given), { writable: true });
    try {
      const { units, links, entries, values } = await importFiles(database, given.operands, options);
      console.log(`Added ${units} units, ${links} links, ${entries} entries and ${values} values.`);
    } finally {
      await database.close();
    }
  },
};
