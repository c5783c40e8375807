import { readFileSync } from "node:fs";
import { readObject } from "../../model/plain.js";
import { openDatabase } from "../database/open.js";
import { importFiles, type ImportOptions, type ImportResult } from "../import/import-files.js";
import type { Arguments, Command } from "./command.js";
import { DATABASE_OPTION, databaseOf } from "./serve.js";

/** JSON, or the name of a file that holds it. */
function jsonOption<T extends object>(given: Arguments, name: string): T | undefined {
  const text = given.text(name);
  return readObject<T>(text?.endsWith(".json") ? readFileSync(text, "utf8") : text, `--${name}`);
}

/** The exit code 1 means that nothing was imported. */
const SOME_SKIPPED = 2;

function summaryOf({ added: { units, links, entries, values }, fileCount, skipped }: ImportResult): string {
  const summary = `Added ${units} units, ${links} links, ${entries} entries and ${values} values.`;
  return skipped.length
    ? `${summary} Skipped ${skipped.length} of ${fileCount + skipped.length} files.`
    : summary;
}

export const importCommand: Command = {
  summary: "Add files, folders and archives to a database. Rows that it has already are skipped.",
  operand: "FILE…",
  options: {
    db: DATABASE_OPTION,
    fields: ["JSON", 'The column of each role, such as {"identifier": "SN"}, a .json file of that, or auto'],
    columns: ["JSON", 'Types, units and limits, such as {"Bore": {"usl": 5}}, or a .json file of that'],
    process: ["NAME", "The process of files that have no column for it. Default: record"],
    "time-zone": ["ZONE", "Of times that state no offset. Default: this machine's"],
    "date-order": ["ORDER", "dmy, mdy or ymd"],
    "decimal-mark": ["MARK", "point or comma"],
    delimiter: ["TEXT", "What separates a CSV file's cells"],
    encoding: ["NAME", "Such as windows-1252"],
    "header-row": ["NUMBER", "The line of the headings, or 0 for none"],
    "rows-path": ["PATH", "Where a JSON file's rows are"],
    sheet: ["NAME", "The sheet of a workbook. Default: the first that is not empty"],
    "units-in": ["WAY", "rows, or columns for a sheet with a column for each unit"],
    layout: ["WAY", "auto, or plain to take every line under the headings as a row"],
    "file-names": ["", "Also store the name of each row's file, where there are several"],
  },
  async run(given) {
    const options: ImportOptions = {
      fields: given.text("fields") === "auto" ? "auto" : jsonOption<Record<string, string>>(given, "fields"),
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
      unitsIn: given.text("units-in"),
      layout: given.text("layout"),
      keepsFileNames: given.has("file-names"),
      notify: console.error,
    };
    const database = await openDatabase(databaseOf(given), { writable: true });
    try {
      const result = await importFiles(database, given.operands, options);
      for (const { name, message } of result.skipped) console.error(`Skipped ${name}: ${message}`);
      console.log(summaryOf(result));
      return result.skipped.length ? SOME_SKIPPED : 0;
    } finally {
      await database.close();
    }
  },
};
