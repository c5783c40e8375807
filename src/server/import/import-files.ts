// An import reads its files twice. The first reading finds the catalog and every fault, and the second is written batch
// by batch. A table that fits in one batch, or whose batches disagree, is read once, whole.
import { randomUUID } from "node:crypto";
import { MeasuresError, toMeasuresError } from "../../model/errors.js";
import { TimeZone } from "../../model/time-zone.js";
import type { FlatOptions, SkippedFile } from "../../source/flat/index.js";
import { TableTooLarge } from "../../source/flat/limits.js";
import { checkOptions } from "../../source/flat/options.js";
import type { Database } from "../database/database.js";
import { readCatalog, writeCatalog } from "../records/catalog.js";
import { Schema } from "../records/schema.js";
import { BatchCheck } from "./batch-check.js";
import {
  BatchReader,
  NeedsRereading,
  NeedsWholeTable,
  type Batch,
  type BatchSource,
  type ReadingSummary,
} from "./batch-reader.js";
import { Importer } from "./importer.js";
import { Ledger, type Added } from "./ledger.js";
import { listFiles } from "./list-files.js";
import { renameProcess } from "./rename-process.js";
import { TableCatalog } from "./table-catalog.js";

export interface ImportOptions extends FlatOptions {
  /** Of times that state no offset. */
  timeZone: string;
  /** Names the process of files that have no column for it. */
  process?: string;
  /** The names of a list's or an archive's files are stored as a dataset. */
  keepsFileNames?: boolean;
  /** About how many cells are in memory at a time. */
  batchCells?: number;
  /** Hears what the reader had to guess or leave out. */
  notify?: (message: string) => void;
}

export interface ImportResult {
  added: Added;
  /** How many files of a list or an archive were read; 0 for one file by itself. */
  fileCount: number;
  skipped: SkippedFile[];
  batchCount: number;
}

const BATCH_CELLS = 4_000_000;

interface Survey extends ReadingSummary {
  catalog: TableCatalog;
  batchCount: number;
  /** The table, if it is one batch. */
  whole?: Batch;
  fields: Batch["flat"]["fields"];
}

function readBatches(
  source: BatchSource,
  { process }: ImportOptions,
  onBatch: (batch: Batch) => Promise<void> | void,
): Promise<ReadingSummary> {
  const named = (batch: Batch): Batch =>
    process ? { ...batch, flat: renameProcess(batch.flat, process) } : batch;
  return new BatchReader(source, (batch) => onBatch(named(batch))).read();
}

async function survey(source: BatchSource, options: ImportOptions): Promise<Survey> {
  const catalog = new TableCatalog(options.keepsFileNames ?? false);
  const check = new BatchCheck();
  const found: Pick<Survey, "batchCount" | "whole" | "fields"> = { batchCount: 0, fields: {} };
  try {
    const summary = await readBatches(source, options, (batch) => {
      if (batch.isWhole) found.whole = batch;
      else check.check(batch);
      catalog.add(batch);
      if (found.batchCount++ === 0) found.fields = batch.flat.fields;
    });
    return { ...summary, ...found, catalog };
  } catch (error) {
    if (error instanceof NeedsRereading) return survey(source, options);
    if (!(error instanceof NeedsWholeTable)) throw error;
    return survey({ ...source, batchCells: Infinity }, options).catch((failure: unknown) => {
      if (!(failure instanceof TableTooLarge)) throw failure;
      throw new MeasuresError(
        failure.code,
        `${error.message} As it is, the table must be read whole. ${failure.message}`,
      );
    });
  }
}

function store(
  database: Database,
  source: BatchSource,
  options: ImportOptions,
  { catalog, whole, skipped }: Survey,
): Promise<Added> {
  const { dialect } = database;
  return database.write(async (writer) => {
    const stored = await readCatalog(await Schema.read(dialect, writer.query), writer.query);
    const ledger = await Ledger.open(writer, dialect);
    const catalogs = catalog.addTo(stored.catalog);
    if (catalogs) {
      const importer = new Importer(ledger, new TimeZone(options.timeZone), catalogs);
      if (whole) await importer.add(whole);
      else {
        const again = await readBatches(source, options, (batch) => importer.add(batch));
        if (String(again.skipped.map(({ name }) => name)) !== String(skipped.map(({ name }) => name)))
          throw new MeasuresError("BAD_DATA", "A file was changed or moved during the import.");
      }
      await importer.finish();
    }
    await writeCatalog(writer, {
      catalog: catalogs?.merged ?? stored.catalog,
      generation: stored.generation || randomUUID(),
    });
    return ledger.added;
  });
}

/** Adds files, folders and archives to a database as one table: all the files that can be read, or on any error nothing. */
export async function importFiles(
  database: Database,
  paths: string[],
  options: ImportOptions,
): Promise<ImportResult> {
  const { timeZone, batchCells = BATCH_CELLS, notify } = options;
  checkOptions(options);
  // The reader names a file only where it is one of several.
  let subject = "";
  try {
    const list = listFiles(paths);
    if (!list.isList) subject = `${list.files[0].name}: `;
    const source = { ...list, options, timeZone, batchCells, lateFailures: new Map() };
    const surveyed = await survey(source, options);
    const { messages, fields, fileCount, skipped, batchCount } = surveyed;
    for (const message of messages) notify?.(subject + message);
    if (options.fields === "auto")
      notify?.(`The roles were guessed as --fields '${JSON.stringify(fields)}'.`);
    return { added: await store(database, source, options, surveyed), fileCount, skipped, batchCount };
  } catch (cause) {
    const { code, message, part } = toMeasuresError(cause);
    throw new MeasuresError(code, `Nothing was imported. ${subject}${message}`, part);
  }
}
