import { cancelled, MeasuresError, toMeasuresError } from "../../model/errors.js";
import { needsOwnReader, sendFiles, type FlatFile } from "../../source/flat/file-steps.js";
import type { FlatStep } from "../../source/flat/index.js";
import { checkLimit } from "../../source/flat/limits.js";
import type { FlatOptions } from "../../source/flat/options.js";
import { packRows } from "../../source/flat/packed-rows.js";
import type { FlatPage } from "../../worker/flat-handlers.js";
import type { RequestResult } from "../../worker/messages.js";
import { nextTask } from "../../worker/next-task.js";
import type { FeedTools } from "./flat-feeds.js";
import type { SourceHost } from "./source.js";

/** Small files travel to the worker together, up to this many steps or bytes. */
const STEPS_PER_MESSAGE = 200;
const BYTES_PER_MESSAGE = 2 ** 19;
/** The page reads ahead by this many messages while the worker parses. */
const MESSAGES_AHEAD = 3;
/** The page gets a turn this often, in milliseconds. */
const LONGEST_TASK = 20;
/** A reading that is over sooner shows no bar, and one that goes on moves it this often. */
const PROGRESS_DELAY = 400;
const PROGRESS_INTERVAL = 100;

const NO_PAGE: FlatPage = { rows: 0, fingerprint: null };

/** @internal One reading of a flat table, on the page's side: it sends what the feed gives to the worker, and shows progress. */
export class FlatReading implements FeedTools {
  private hasStarted = false;
  sheets: string[] = [];
  private queue: FlatStep[] = [];
  private transfer: ArrayBuffer[] = [];
  private queuedBytes = 0;
  private readonly underWay: Promise<unknown>[] = [];
  private size = 0;
  private isCancelled = false;
  private lastTurn = performance.now();
  private nextReport = performance.now() + PROGRESS_DELAY;

  constructor(
    private readonly host: SourceHost,
    private readonly options: FlatOptions,
  ) {}

  /** False if the feed found the table unchanged, and so gave nothing. */
  get hasInput(): boolean {
    return this.hasStarted || this.queue.length > 0;
  }

  readonly addPage = async (page: ArrayBuffer | string, isFirst = false): Promise<FlatPage> => {
    if (isFirst && this.hasInput) {
      await this.drain();
      this.hasStarted = false;
      this.size = 0;
    }
    const bytes =
      typeof page === "string" ? new TextEncoder().encode(page.slice(0, 8192)) : new Uint8Array(page);
    if (needsOwnReader(bytes, this.options)) {
      await this.addFiles({
        name: "",
        open: () => (typeof page === "string" ? new TextEncoder().encode(page) : bytes),
      });
      return NO_PAGE;
    }
    await this.drain();
    return this.host.engine.request("flat.page", page, { transfer: typeof page === "string" ? [] : [page] });
  };

  readonly addFiles = (files: FlatFile | FlatFile[]): Promise<void> =>
    sendFiles(files, {
      options: this.options,
      locale: this.host.settings.locale,
      send: (step) => this.send(step),
      pause: this.pause,
      onProgress: (done, total) => this.report(done, total),
      onSize: (bytes) => {
        this.size += bytes;
        checkLimit(Array.isArray(files) || this.size > bytes ? "unpacked bytes" : "bytes", this.size);
      },
      onSheets: (names) => (this.sheets = [...new Set([...this.sheets, ...names])]),
      isFatal: (error) => toMeasuresError(error).code === "UNAUTHORIZED",
    });

  readonly addRows = async (rows: readonly unknown[], start: number, end: number): Promise<boolean> => {
    const packed = this.options.rowsPath ? undefined : packRows(rows, start, end);
    if (!packed) return false;
    for (const column of packed.packed.values())
      if (column instanceof Float64Array) this.transfer.push(column.buffer as ArrayBuffer);
    // The page does not wait for the worker, which may still be starting. These arrays are no larger than its columns.
    this.queue.push({ kind: "rows", rows: packed });
    this.flush();
    await this.pause();
    return true;
  };

  readonly pause = async (): Promise<void> => {
    if (performance.now() - this.lastTurn > LONGEST_TASK) {
      await nextTask();
      this.lastTurn = performance.now();
    }
    if (this.host.signal.aborted) throw cancelled();
    if (this.isCancelled) throw new MeasuresError("CANCELLED", "Reading was cancelled.", "data");
  };

  async finish(): Promise<RequestResult<"flat.finish">> {
    await this.drain();
    await this.pause();
    return this.host.engine.request("flat.finish", undefined);
  }

  /** Takes the progress bar away. */
  close(): void {
    const { state, signal } = this.host;
    if (state.current.reading && !signal.aborted) state.update({ reading: undefined });
  }

  private async send(step: FlatStep): Promise<void> {
    if (step.kind === "chunk") {
      // A view would take the whole of its buffer along.
      const bytes = step.bytes.length === step.bytes.buffer.byteLength ? step.bytes : step.bytes.slice();
      this.queue.push({ ...step, bytes });
      this.transfer.push(bytes.buffer as ArrayBuffer);
      this.queuedBytes += bytes.length;
    } else this.queue.push(step);
    const isLarge = step.kind === "rows" && !("fields" in step.rows && step.rows.length < 100);
    if (isLarge || this.queue.length >= STEPS_PER_MESSAGE || this.queuedBytes >= BYTES_PER_MESSAGE)
      this.flush();
    while (this.underWay.length > MESSAGES_AHEAD) await this.underWay.shift();
  }

  private flush(): void {
    const { engine } = this.host;
    const post = (request: Promise<unknown>): void => {
      // Its failure is thrown when its turn comes to be awaited.
      request.catch(() => {});
      this.underWay.push(request);
    };
    if (!this.hasStarted) post(engine.request("flat.start", this.options));
    this.hasStarted = true;
    if (this.queue.length) post(engine.request("flat.steps", this.queue, { transfer: this.transfer }));
    this.queue = [];
    this.transfer = [];
    this.queuedBytes = 0;
  }

  private async drain(): Promise<void> {
    this.flush();
    while (this.underWay.length) await this.underWay.shift();
  }

  private report(done: number, total: number): void {
    const { state, signal } = this.host;
    if (signal.aborted || (performance.now() < this.nextReport && !(done === total && state.current.reading)))
      return;
    this.nextReport = performance.now() + PROGRESS_INTERVAL;
    state.update({ reading: { done, total, cancel: this.cancel } });
  }

  private readonly cancel = (): void => {
    this.isCancelled = true;
  };
}
