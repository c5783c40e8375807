import { MeasuresError, toMeasuresError } from "../../model/errors.js";
import type { RawTable } from "../../source/flat/columns/table-builder.js";
import { sendFiles } from "../../source/flat/file-steps.js";
import {
  FlatReader,
  type FlatOptions,
  type FlatStep,
  type FlatTable,
  type SkippedFile,
} from "../../source/flat/index.js";
import { TableTooLarge } from "../../source/flat/limits.js";
import type { Workings } from "../../source/flat/plant/plant-builder.js";
import type { FileList } from "./list-files.js";

export interface BatchSource extends FileList {
  options: FlatOptions;
  timeZone: string;
  /** Infinity reads the table whole. */
  batchCells: number;
  /** By name, the files that failed only after they had given rows to a batch. Later readings skip them. */
  lateFailures: Map<string, MeasuresError>;
}

export interface Batch {
  flat: FlatTable;
  workings: Workings;
  /** It is the only batch. */
  isWhole: boolean;
}

export interface ReadingSummary {
  messages: string[];
  /** Of a list or an archive, without the skipped ones. */
  fileCount: number;
  skipped: SkippedFile[];
}

/** Batches would not give what the whole table gives. The message says why. */
export class NeedsWholeTable extends Error {}

/** A file has joined `lateFailures`, so the batches so far are void. */
export class NeedsRereading extends Error {}

/** A row takes memory of its own, such as its serial number, however few cells it has. */
const LEAST_CELLS_PER_ROW = 16;
/** A batch can end after this share of its size in bytes. */
const STEP_SHARE = 1 / 4;

/** Reads the files once, as one table, and gives it in batches. The same source gives the same batches each time. */
export class BatchReader {
  private readonly reader: FlatReader;
  /** What has been read since the last batch. */
  private held = { bytes: 0, files: 0 };
  private filesLeft = 0;
  private file: { name: string; isInBatch: boolean } | undefined;
  private readonly nameCounts = new Map<string, number>();

  constructor(
    private readonly source: BatchSource,
    private readonly onBatch: (batch: Batch) => Promise<void> | void,
  ) {
    const { options, timeZone, batchCells } = source;
    this.reader = new FlatReader(
      options,
      { timeZone },
      Number.isFinite(batchCells) ? batchCells * 2 : undefined,
    );
  }

  async read(): Promise<ReadingSummary> {
    const { files, isList, options } = this.source;
    for (const [place, file] of files.entries()) {
      const later = files.length - place - 1;
      this.filesLeft = later + 1;
      await sendFiles(isList ? [file] : file, {
        options,
        onProgress: (done, total) => (this.filesLeft = later + total - done),
        send: (step) => (step.kind === "file" ? this.startFile(file.name, step.name) : this.send(step)),
      });
    }
    const rest = this.guarded(() => this.reader.takeRest());
    const { fileCount, skipped } = await this.give(rest, rest.offset === 0);
    const notices = this.reader.notices.list(fileCount, Infinity).filter(({ isPinned }) => !isPinned);
    return { messages: notices.map(({ message }) => message), fileCount, skipped };
  }

  private get isFull(): boolean {
    const { rowCount, columnCount } = this.reader;
    return rowCount * Math.max(columnCount, LEAST_CELLS_PER_ROW) >= this.source.batchCells;
  }

  /** Equal rows are counted by file, so every file needs a name of its own. */
  private nameOf(path: string, member: string): string {
    const name = member === path || `${member}.gz` === path ? path : `${path}/${member}`;
    const count = (this.nameCounts.get(name) ?? 0) + 1;
    this.nameCounts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  }

  private async startFile(path: string, member: string): Promise<void> {
    const { reader } = this;
    this.guarded(() => reader.closeFile());
    this.file = undefined;
    // A small last batch would be a poor sample of the table, so it joins the one before.
    if (this.isFull && this.filesLeft * 2 >= this.held.files) await this.giveBatch();
    const name = this.nameOf(path, member);
    this.file = { name, isInBatch: false };
    this.held.files++;
    reader.apply({ kind: "file", name });
    const failure = this.source.lateFailures.get(name);
    if (failure) reader.apply({ kind: "failure", code: failure.code, message: failure.message });
  }

  private async send(step: FlatStep): Promise<void> {
    if (step.kind !== "chunk" || step.bytes.length === 0) return this.guarded(() => this.reader.apply(step));
    const stepBytes = Math.ceil(this.source.batchCells * STEP_SHARE);
    for (let start = 0; start < step.bytes.length; start += stepBytes) {
      const bytes = step.bytes.subarray(start, start + stepBytes);
      const remaining = step.remaining + step.bytes.length - start - bytes.length;
      this.guarded(() => this.reader.apply({ kind: "chunk", bytes, remaining }));
      this.held.bytes += bytes.length;
      if (this.isFull && remaining * 2 >= this.held.bytes && this.reader.isWithinTable)
        await this.giveBatch();
    }
  }

  private async giveBatch(): Promise<void> {
    if (this.file) this.file.isInBatch = true;
    this.held = { bytes: 0, files: 0 };
    await this.give(
      asBatch(() => this.reader.takeBatch()),
      false,
    );
  }

  private async give(table: RawTable, isWhole: boolean): Promise<FlatTable> {
    const [first, last] = [table.offset + 1, table.offset + table.length].map((row) =>
      row.toLocaleString("en-US"),
    );
    let workings!: Workings;
    const build = (): FlatTable =>
      this.reader.build(table, {
        name: isWhole ? undefined : `The batch of rows ${first} to ${last}`,
        keepsFilesApart: true,
        observe: (observed) => (workings = observed),
      });
    const flat = isWhole ? build() : asBatch(build);
    await this.onBatch({ flat, workings, isWhole });
    return flat;
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      const { file } = this;
      if (!file?.isInBatch || cause instanceof TableTooLarge) throw cause;
      const { code, message } = toMeasuresError(cause);
      this.source.lateFailures.set(file.name, new MeasuresError(code, message.replace(`${file.name}: `, "")));
      throw new NeedsRereading(`${file.name} changed while it was read.`);
    }
  }
}

/** What a batch leaves in doubt, such as day or month first, the rest of the table may settle. */
function asBatch<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof MeasuresError ? new NeedsWholeTable(error.message) : error;
  }
}
