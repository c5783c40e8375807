// Opens files, tells their formats, unpacks archives, and gives what `FlatReader` takes. It runs on the page and in Node.
import { toMeasuresError } from "../../model/errors.js";
import { isArchive, isGzip, unpack } from "../formats/archives.js";
import { formatOf } from "../formats/index.js";
import type { SheetPage } from "../xlsx/index.js";
import { decodeText, joinBytes } from "./decode.js";
import type { FlatStep } from "./index.js";
import { badData, checkLimit, isZip } from "./limits.js";
import type { FlatOptions } from "./options.js";

/** What is used of a `Blob`. */
export interface Sliceable {
  readonly size: number;
  arrayBuffer?(): Promise<ArrayBuffer>;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

export interface FlatFile {
  name: string;
  open(): Promise<Sliceable | Uint8Array> | Sliceable | Uint8Array;
}

export interface StepContext {
  options: FlatOptions;
  locale?: string;
  /** Takes the steps in order. The bytes of a chunk may be shared with others. */
  send(step: FlatStep): Promise<void> | void;
  /** Lets other work in, and throws if the reading was cancelled. */
  pause?(): Promise<void>;
  /** `done` counts files, and may be a fraction. `total` grows when an archive is opened. */
  onProgress?(done: number, total: number): void;
  /** Hears the size of each file, unpacked, before it is read. It may throw. */
  onSize?(bytes: number): void;
  onSheets?(names: string[]): void;
  /** Whether a file's failure ends the whole reading, as a refused sign-in does. */
  isFatal?(error: unknown): boolean;
}

/** A text file that is longer than this is read a chunk at a time. */
const CHUNK_BYTES = 2 ** 22;
/** The end of a JSON file also tells its format. */
const TAIL_BYTES = 4096;
/** Opening a small file takes longer than reading it, so some are opened ahead. */
const FILES_AHEAD = 16;

interface OpenedFile {
  size: number;
  /** All of it, or its first chunk. */
  start: Uint8Array;
  read(start: number, end: number): Promise<Uint8Array>;
}

const fromBytes = (bytes: Uint8Array): OpenedFile => ({
  size: bytes.length,
  start: bytes,
  read: async (start, end) => bytes.subarray(start, end),
});

function unreadable(): never {
  throw badData("The file cannot be read. It may have been changed or moved: choose it again.", "data");
}

async function open(file: FlatFile): Promise<OpenedFile> {
  const source = await file.open();
  if (ArrayBuffer.isView(source)) return fromBytes(source);
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    // In a browser a slice costs as much as the reading of a small file does.
    const all = start === 0 && end >= source.size ? source.arrayBuffer?.() : undefined;
    return new Uint8Array(await (all ?? source.slice(start, end).arrayBuffer()).catch(unreadable));
  };
  return { size: source.size, start: await read(0, CHUNK_BYTES), read };
}

async function whole({ size, start, read }: OpenedFile): Promise<Uint8Array> {
  checkLimit("bytes", size);
  return start.length === size ? start : read(0, size);
}

/** Whether bytes are no text that `FlatReader.add` can take. Throws for a format that is known and not read. */
export function needsOwnReader(bytes: Uint8Array, options: FlatOptions): boolean {
  return isZip(bytes) || isGzip(bytes) || formatFor(bytes, options) !== undefined;
}

/** A page that says where the rows are wants its JSON read as it says. */
function formatFor(bytes: Uint8Array, { rowsPath }: FlatOptions): ReturnType<typeof formatOf> {
  const format = formatOf(bytes);
  return rowsPath && format?.name.endsWith("JSON") ? undefined : format;
}

class StepSender {
  private done = 0;
  private readonly messages: string[] = [];
  private readonly helpers;

  constructor(
    private readonly context: StepContext,
    private total: number,
  ) {
    const { options, locale = "en", pause = async () => {} } = context;
    const notify = (message: string): void => void this.messages.push(message);
    const decode = (bytes: Uint8Array): string => decodeText(bytes, options.encoding, locale, notify);
    this.helpers = { notify, pause, decode };
  }

  /** With `isNamed` it is one of many, whose failure is a step. Otherwise a failure is thrown. */
  async sendFile(name: string, opening: Promise<OpenedFile>, isNamed: boolean): Promise<void> {
    const { context } = this;
    let hasStarted = !isNamed;
    /** What `send` throws is about the whole table. */
    let isSending = false;
    const send = async (step: FlatStep): Promise<void> => {
      isSending = true;
      if (!hasStarted) await context.send({ kind: "file", name });
      hasStarted = true;
      await context.send(step);
      isSending = false;
    };
    try {
      const file = await opening;
      const bytes = isZip(file.start) || isGzip(file.start) ? await whole(file) : undefined;
      if (bytes && isArchive(bytes)) {
        let isFirst = true;
        for await (const member of unpack({ name, bytes }, this.helpers)) {
          // The archive gives its place in the count to its first file.
          if (isFirst) this.total += member.count - 1;
          isFirst = false;
          const content = member.error
            ? Promise.reject(member.error)
            : Promise.resolve(fromBytes(member.bytes));
          isSending = true;
          await this.sendFile(member.name, content, isNamed || isZip(bytes) || member.count > 1);
          isSending = false;
        }
        return;
      }
      isSending = true;
      context.onSize?.(file.size);
      isSending = false;
      await this.sendContent(bytes ? fromBytes(bytes) : file, send);
      for (const message of this.messages.splice(0)) await send({ kind: "notice", message });
    } catch (cause) {
      const { code, message } = toMeasuresError(cause);
      if (!isNamed || isSending || code === "CANCELLED" || context.isFatal?.(cause)) throw cause;
      this.messages.length = 0;
      await send({ kind: "failure", code, message });
    }
    this.done++;
    this.report(0);
    await this.helpers.pause();
  }

  private async sendContent(file: OpenedFile, send: (step: FlatStep) => Promise<void>): Promise<void> {
    const { options, onSheets } = this.context;
    const { size, start } = file;
    if (isZip(start)) {
      const { readWorkbook } = await import("../xlsx/index.js");
      const onPage = (rows: SheetPage): Promise<void> => send({ kind: "rows", rows });
      const sheets = await readWorkbook(start, { ...this.helpers, sheet: options.sheet, onPage });
      return onSheets?.(sheets);
    }
    const ends =
      start.length === size
        ? start
        : joinBytes(start.subarray(0, TAIL_BYTES), await file.read(size - TAIL_BYTES, size));
    const format = formatFor(ends, options);
    if (format) return send({ kind: "rows", rows: await format.read(await whole(file), this.helpers) });

    let bytes = start.length > CHUNK_BYTES ? await file.read(0, CHUNK_BYTES) : start;
    for (let end = bytes.length; end < size; end += bytes.length) {
      const next = file.read(end, end + CHUNK_BYTES);
      next.catch(() => {});
      await send({ kind: "chunk", bytes, remaining: size - end });
      this.report(end / size);
      await this.helpers.pause();
      bytes = await next;
      if (bytes.length === 0) unreadable();
    }
    await send({ kind: "chunk", bytes, remaining: 0 });
  }

  private report(share: number): void {
    this.total = Math.max(this.total, this.done);
    this.context.onProgress?.(this.done + share, this.total);
  }
}

/**
 * Sends the steps of reading some files. Those of a list, or of a zip, are named: each file's name becomes a column,
 * and a bad one is skipped. A file that is given by itself fails as a whole.
 */
export async function sendFiles(given: FlatFile | readonly FlatFile[], context: StepContext): Promise<void> {
  const isList = Array.isArray(given);
  const files: readonly FlatFile[] = isList ? given : [given as FlatFile];
  checkLimit("files", files.length);
  const sender = new StepSender(context, files.length);
  const openings: Promise<OpenedFile>[] = [];
  for (let at = 0; at < files.length; at++) {
    while (openings.length < FILES_AHEAD && at + openings.length < files.length) {
      const opening = open(files[at + openings.length]);
      // Its failure is dealt with in its turn.
      opening.catch(() => {});
      openings.push(opening);
    }
    await sender.sendFile(files[at].name, openings.shift()!, isList);
  }
}
