import { readFile } from "node:fs/promises";
import { MeasuresError, toMeasuresError } from "../../model/errors.js";
import { TimeZone } from "../../model/time-zone.js";
import type { FlatOptions } from "../../source/flat/index.js";
import { checkRoles } from "../../source/flat/options.js";
import { readFlatFiles } from "../../source/flat/read-files.js";
import type { Database } from "../database/database.js";
import { FileRows, renameProcess } from "./file-rows.js";
import { Importer, type Added } from "./importer.js";

export interface ImportOptions extends FlatOptions {
  /** Of times that state no offset. */
  timeZone: string;
  /** Names the process of files that have no column for it. */
  process?: string;
  /** Hears what the reader had to guess or leave out. */
  notify?: (message: string) => void;
}

/** Adds flat files to a database: all of them, or on any error nothing. */
export function importFiles(database: Database, paths: string[], options: ImportOptions): Promise<Added> {
  const { timeZone, process, notify, ...flat } = options;
  const zone = new TimeZone(timeZone);
  const roles = checkRoles(flat.fields);
  return database.write(async (writer) => {
    const importer = await Importer.begin(writer, database.dialect);
    for (const path of paths) {
      try {
        const file = await readFlatFiles(await readFile(path), flat, { timeZone });
        for (const { message } of file.notices) notify?.(`${path}: ${message}`);
        if (file.rowCount === 0) continue;
        const rows = new FileRows(process ? renameProcess(file, process) : file, zone);
        await importer.add(rows, roles.has("identifier") || roles.has("entry"));
      } catch (cause) {
        const { code, message } = toMeasuresError(cause);
        throw new MeasuresError(code, `Nothing was imported. ${path}: ${message}`, path);
      }
    }
    await importer.finish();
    return importer.added;
  });
}
