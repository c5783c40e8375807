// A flat table is read in two stages. Files of any layout or format become raw columns (`FileReader`, `TableBuilder`).
// Those are then given types and roles, and become a catalog and its tables (`PlantBuilder`).
import { MeasuresError, toMeasuresError, type ErrorCode, type Notice } from "../../model/errors.js";
import type { Settings } from "../../model/settings.js";
import { TimeZone } from "../../model/time-zone.js";
import { textOf } from "./columns/cells.js";
import { TableBuilder, type RawTable } from "./columns/table-builder.js";
import { FileReader, type PageSummary, type RowsInput } from "./file-reader.js";
import { badData, checkLimit, TableTooLarge } from "./limits.js";
import { Notices, type SkippedFile } from "./notices.js";
import { checkOptions, type FlatOptions } from "./options.js";
import { PlantBuilder, type BuildRequest, type FlatPlant } from "./plant/plant-builder.js";
import { findDelimiter } from "./sheet/delimiter.js";

export type { FlatOptions, SkippedFile };

/** A whole file's bytes or text, or some rows. */
export type FlatInput = Uint8Array | string | RowsInput;

/** One step of reading files. It is plain data, so that it can be sent to the worker. */
export type FlatStep =
  /** Starts one of many files. Its name becomes a column, and if it turns out to be bad it is skipped. */
  | { kind: "file"; name: string }
  /** The next bytes of a text file, and how many are still to come. */
  | { kind: "chunk"; bytes: Uint8Array; remaining: number }
  | { kind: "rows"; rows: RowsInput }
  | { kind: "notice"; message: string }
  /** The file that was started cannot be read. */
  | { kind: "failure"; code: ErrorCode; message: string };

/** The zone is that of times with no offset. The locale suggests the code page of a file that is not Unicode. */
export type FlatSettings = Pick<Settings, "timeZone"> & Partial<Settings>;

export interface FlatTable extends FlatPlant {
  notices: Notice[];
  headings: string[];
  rowCount: number;
  /** How many of a list of files were read; 0 for a single file, a URL or rows. */
  fileCount: number;
  skipped: SkippedFile[];
}

interface OpenFile {
  reader: FileReader;
  /** Set for one of many. */
  name?: string;
  messages: Set<string>;
  /** The first of its rows that has not been given its name. */
  start: number;
  /** Undefined once some of its rows have been given away in a batch. */
  undo?: () => void;
}

/** Reads a flat table from files, pages or chunks. It does no I/O, and runs in the worker and on the server. */
export class FlatReader {
  readonly notices = new Notices();
  private readonly zone: TimeZone;
  private readonly table: TableBuilder;
  private readonly plants: PlantBuilder;
  private file: OpenFile | undefined;
  /** The steps that are left of a skipped file are ignored. */
  private isSkipping = false;
  private fileCount = 0;
  private size = 0;
  private batchName: string | undefined;

  /** `batchCells` is about how many cells it will hold at a time, if batches are to be taken. */
  constructor(
    private readonly options: FlatOptions,
    private readonly settings: FlatSettings,
    batchCells?: number,
  ) {
    checkOptions(options);
    if (options.delimiter) findDelimiter("", options.delimiter);
    const notify = (message: string): void => this.notices.add(message, this.batchName);
    this.zone = new TimeZone(settings.timeZone);
    this.table = new TableBuilder(notify, batchCells);
    this.plants = new PlantBuilder(options, this.zone, notify);
  }

  /** How many rows it holds. */
  get rowCount(): number {
    return this.table.length;
  }

  get columnCount(): number {
    return this.table.width;
  }

  /** Whether the open file has given rows, and is a table. Until then a batch would keep it from being skipped. */
  get isWithinTable(): boolean {
    const { file } = this;
    return (
      file !== undefined && this.table.length > file.start && (!file.undo || file.reader.hasFoundTable())
    );
  }

  /** Adds a whole file, or one page of a table that has several. */
  add(input: FlatInput): PageSummary {
    const { reader } = this.file ?? this.openFile();
    if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
      reader.addRows(input);
      return { rows: 0, fingerprint: null };
    }
    this.size += input.length;
    checkLimit("bytes", this.size);
    reader.write(input);
    return reader.endText();
  }

  apply(step: FlatStep): void {
    if (step.kind === "file") {
      this.closeFile();
      this.openFile(step.name);
      return;
    }
    if (this.isSkipping) return;
    const file = this.file ?? this.openFile();
    this.guarded(file, () => {
      if (step.kind === "chunk") file.reader.write(step.bytes, step.remaining);
      else if (step.kind === "rows") file.reader.addRows(step.rows);
      else if (step.kind === "notice") file.messages.add(step.message);
      else throw new MeasuresError(step.code, step.message, "src");
    });
  }

  /**
   * Takes out the rows so far, so that a table of any length can be read in bounded memory. With one value per row, the
   * open file's last unit stays for the next batch. A file that has given rows to a batch can no longer be skipped.
   */
  takeBatch(): RawTable {
    const { file, table } = this;
    if (!file) return table.take();
    const take = (): RawTable => {
      this.nameRows(file);
      const taken = table.take();
      const { identifier, entry, value } = this.plants.rolesIn(taken).roles;
      const unit = identifier ?? entry;
      if (!value || !unit) return taken;
      const { codes } = textOf(unit.cells);
      let start = taken.length;
      while (start > 0 && codes[start - 1] === codes[taken.length - 1]) start--;
      return start > 0 ? table.putBack(taken, start) : taken;
    };
    const batch = file.reader.pause(take);
    Object.assign(file, { start: table.length, undo: undefined });
    return batch;
  }

  finish(): FlatTable {
    return this.build(this.takeRest());
  }

  /** Ends the reading, and takes out the rows that no batch has taken. */
  takeRest(): RawTable {
    this.closeFile();
    const { skipped, firstFailure } = this.notices;
    if (firstFailure && skipped.length === this.fileCount) {
      const start = skipped.length > 1 ? `None of the ${skipped.length} files can be read. ` : "";
      throw new MeasuresError(
        firstFailure.code,
        `${start}${skipped[0].name}: ${firstFailure.message}`,
        firstFailure.part,
      );
    }
    return this.table.take();
  }

  /** The notices about a batch, whose counts are its own, start with its `name`. */
  build(table: RawTable, request: BuildRequest & { name?: string } = {}): FlatTable {
    this.batchName = request.name;
    const plant = this.plants.build(table, request);
    this.batchName = undefined;
    const { skipped } = this.notices;
    return {
      ...plant,
      notices: this.notices.list(this.fileCount),
      headings: table.columns.map(({ heading }) => heading),
      rowCount: table.length,
      fileCount: this.fileCount - skipped.length,
      skipped,
    };
  }

  private openFile(name?: string): OpenFile {
    const { table, options, zone } = this;
    const messages = new Set<string>();
    const notify = (message: string): void => void messages.add(message);
    const context = { options, zone, locale: this.settings.locale ?? "en", notify };
    const isOneOfMany = name !== undefined;
    if (isOneOfMany) checkLimit("files", ++this.fileCount);
    const undo = isOneOfMany ? table.checkpoint() : undefined;
    this.isSkipping = false;
    this.file = {
      reader: new FileReader(table, context, isOneOfMany),
      name,
      messages,
      start: table.length,
      undo,
    };
    return this.file;
  }

  closeFile(): void {
    const { file } = this;
    if (!file) return;
    this.guarded(file, () => {
      file.reader.finish();
      if (file.undo && !file.reader.hasFoundTable()) throw badData("It holds no table.");
      this.nameRows(file);
      for (const message of file.messages) this.notices.add(message, file.name);
    });
    this.file = undefined;
  }

  private nameRows({ name, start }: OpenFile): void {
    if (name === undefined) return;
    const { table } = this;
    const isFree = (heading: string): boolean =>
      !table.find(heading) || table.find(heading)?.origin === "file";
    const heading = ["File", "File name"].find(isFree) ?? "File (source)";
    table.fill(table.column(heading, { origin: "file" }), start, name);
  }

  /** A fault in one of many files takes that file's rows out again, and no more. */
  private guarded(file: OpenFile, work: () => void): void {
    try {
      work();
    } catch (cause) {
      if (file.name === undefined || cause instanceof TableTooLarge) throw cause;
      const error = toMeasuresError(cause);
      if (!file.undo) throw new MeasuresError(error.code, `${file.name}: ${error.message}`, error.part);
      file.undo();
      this.notices.skip(file.name, error);
      this.file = undefined;
      this.isSkipping = true;
    }
  }
}

/** Reads a whole flat table: CSV, JSON or JSON Lines, as bytes, text or rows. */
export function readFlat(input: FlatInput, options: FlatOptions, settings: FlatSettings): FlatTable {
  const reader = new FlatReader(options, settings);
  reader.add(input);
  return reader.finish();
}
