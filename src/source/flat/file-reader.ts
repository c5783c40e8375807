import type { TimeZone } from "../../model/time-zone.js";
import type { Records } from "../formats/records.js";
import type { SheetPage } from "../xlsx/index.js";
import type { TableBuilder } from "./columns/table-builder.js";
import { ChunkDecoder, withoutEndMarks } from "./decode.js";
import { DocumentReader, looksLikeJson } from "./json/documents.js";
import { JsonReader } from "./json/json-reader.js";
import { badData, checkLimit } from "./limits.js";
import type { FlatOptions } from "./options.js";
import { addPackedRows, type PackedRows } from "./packed-rows.js";
import { addRecords } from "./records.js";
import { findDelimiter, SAMPLED_CHARACTERS } from "./sheet/delimiter.js";
import { RowScanner } from "./sheet/row-scanner.js";
import { SheetReader } from "./sheet/sheet-reader.js";

/** Rows as objects or as arrays under a row of headings, or what another reader has made of a file. */
export type RowsInput = readonly unknown[] | SheetPage | Records | PackedRows;

/** What is needed to ask for the page after one. */
export interface PageSummary {
  /** In JSON; 0 for any other format. */
  rows: number;
  /** Equal for two pages only if their rows are, or nearly. Null for an empty page. */
  fingerprint: string | null;
  /** The JSON around the rows, which may name the next page. */
  envelope?: unknown;
}

export interface FileContext {
  options: FlatOptions;
  locale: string;
  zone: TimeZone;
  notify(message: string): void;
}

/** Small enough to stay in the processor's cache from decoding to parsing. */
const CHUNK_LENGTH = 2 ** 19;
const LINE_FEED = 10;
const FINGERPRINT_LENGTH = 2000;

/** One text as it is being read: a file, or one page of a URL. */
interface OpenText {
  decoder: ChunkDecoder;
  /** What has come but is not passed on: the start, until it tells the format, and then what may be the very end. */
  pending: string;
  parser?: { write(text: string, isLast: boolean, ascii?: Uint8Array): void };
  isFenced: boolean;
  length: number;
  start: string;
  envelope?: unknown;
}

function lineCount(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Reads one file, or the pages of one URL, into the table. */
export class FileReader {
  private readonly sheet: SheetReader;
  private readonly json: JsonReader;
  private text: OpenText | undefined;

  constructor(
    private readonly table: TableBuilder,
    private readonly context: FileContext,
    isOneOfMany: boolean,
  ) {
    this.sheet = new SheetReader(table, context, isOneOfMany);
    this.json = new JsonReader(table, context.options, (cells, line) => this.sheet.add(cells, line));
  }

  addRows(input: RowsInput): void {
    if ("lines" in input) for (const [line, cells] of input.lines) this.sheet.add(cells, line);
    else if ("fields" in input) addRecords(input, this.table, this.context.zone);
    else if ("packed" in input) addPackedRows(input, this.table);
    else this.json.add(input);
  }

  /** Takes the next bytes or characters of a text. `remaining` is how many more there are, where that is known. */
  write(chunk: Uint8Array | string, remaining = 0): void {
    const { table } = this;
    const text = this.openText();
    for (let start = 0, end = 0; start < chunk.length; start = end) {
      end = Math.min(start + CHUNK_LENGTH, chunk.length);
      // A piece that is whole lines is parsed where it lies, without a copy.
      if (typeof chunk !== "string" && end < chunk.length)
        end = start + (chunk.subarray(start, end).lastIndexOf(LINE_FEED) + 1 || CHUNK_LENGTH);
      const bytes = typeof chunk === "string" ? undefined : chunk.subarray(start, end);
      const piece = bytes ? text.decoder.decode(bytes, false) : (chunk as string).slice(start, end);
      const toCome = chunk.length - start + remaining;
      // Arrays of the right length from the start are never copied.
      if (
        toCome > CHUNK_LENGTH &&
        table.length >= table.expectedLength - 1 &&
        text.parser instanceof RowScanner
      )
        table.expect(((lineCount(piece) + 1) * toCome * 1.05) / (end - start) + 120);
      this.pass(text, piece, false, text.decoder.wasAscii ? bytes : undefined);
      if (text.parser instanceof DocumentReader && text.parser.isOneDocument)
        checkLimit("bytes", chunk.length + remaining);
    }
  }

  /** Ends the text that `write` was given. */
  endText(): PageSummary {
    const text = this.openText();
    const { json } = this;
    this.text = undefined;
    const tail = this.pass(text, text.decoder.decode(new Uint8Array(0), true), true);
    if (text.parser instanceof RowScanner)
      return { rows: 0, fingerprint: `${text.length}${text.start}${tail}` };
    const { rowCount: rows, ends } = json;
    json.rowCount = 0;
    json.ends = [];
    return { rows, fingerprint: rows ? JSON.stringify([rows, ends]) : null, envelope: text.envelope };
  }

  finish(): void {
    if (this.text) this.endText();
    this.sheet.finish();
    this.json.finish(this.context.notify);
  }

  /** Runs `take`, which takes the table's rows out, and then goes on where it was. */
  pause<T>(take: () => T): T {
    return this.sheet.pause(take);
  }

  /** Prose, such as a folder's README, passes for a table of text that is ragged or has one column. */
  hasFoundTable(): boolean {
    return !this.sheet.isProse;
  }

  private openText(): OpenText {
    const { options, locale, notify } = this.context;
    return (this.text ??= {
      decoder: new ChunkDecoder(options.encoding, locale, notify),
      pending: "",
      isFenced: false,
      length: 0,
      start: "",
    });
  }

  /** Gives the end of what it passed on. */
  private pass(text: OpenText, piece: string, isLast: boolean, ascii?: Uint8Array): string {
    const isUnchanged = text.parser && !text.pending && !text.isFenced;
    text.length += piece.length;
    if (!text.parser) {
      text.pending += piece;
      if (!isLast && text.pending.length <= SAMPLED_CHARACTERS) return "";
      piece = this.startParser(text, isLast ? withoutEndMarks(text.pending) : text.pending);
      text.pending = "";
    }
    let ready = text.pending + piece;
    // Marks at a chunk's end are those of the file's end unless more text follows them.
    let end = withoutEndMarks(ready).length;
    if (text.isFenced)
      end = isLast ? ready.slice(0, end).trimEnd().replace(/```$/, "").length : Math.max(0, end - 100);
    text.pending = ready.slice(end, end + CHUNK_LENGTH);
    ready = ready.slice(0, end);
    text.parser!.write(ready, isLast, isUnchanged && ready.length === piece.length ? ascii : undefined);
    return ready.slice(-FINGERPRINT_LENGTH);
  }

  /** Tells the format from the start of a text, and gives that start as the parser should see it. */
  private startParser(text: OpenText, given: string): string {
    const { options, notify } = this.context;
    const { sheet, json } = this;
    // Text copied from a chat or a manual may bring its code fence along.
    text.isFenced = given.startsWith("```");
    const start = given.replace(/^(```\w*|\ufeff+)/, "");
    text.start = start.slice(0, FINGERPRINT_LENGTH);
    if (!/[^\s`]/.test(start)) throw badData("The file is empty. Check that the export finished.");
    if (/^\s*<(!doctype|html|head|body|\?xml|!--|script|meta|table)/i.test(start))
      throw badData(
        "The file is a web page or XML, not a table. If it is a login page, sign in first; otherwise check src.",
      );
    if (looksLikeJson(start) && !options.delimiter) {
      text.parser = new DocumentReader((document, line) => {
        if (json.add(document, line)) text.envelope = document;
      }, notify);
      return start;
    }
    const { delimiter, body } = findDelimiter(start, sheet.delimiter ?? options.delimiter);
    this.table.delimiter = sheet.delimiter = delimiter;
    text.parser = new RowScanner(delimiter, (row) => sheet.addScanned(row));
    return body;
  }
}
