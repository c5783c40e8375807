import type { SheetPage } from "../xlsx/index.js";
import type { RawTable } from "./cells.js";
import { decodeText } from "./decode.js";
import { findDelimiter, splitRows } from "./delimited.js";
import { findRows, looksLikeJson, ObjectReader, readDocuments, rowsAt } from "./json.js";
import { badData, checkLimit } from "./limits.js";
import type { FlatOptions } from "./options.js";
import { SheetReader } from "./sheet-reader.js";

/** A file's bytes or text, or rows as objects or as arrays under a row of headings. */
export type FlatInput = Uint8Array | string | readonly unknown[] | SheetPage;

/** What is needed to ask for the page after one. */
export interface PageSummary {
  /** In JSON; 0 for any other format. */
  rows: number;
  /** Equal for two pages only if their rows are, or nearly. Null for an empty page. */
  fingerprint: string | null;
  /** The JSON around the rows, which may name the next page. */
  envelope?: unknown;
}

/** Gathers the pages of one table, whatever their format. */
export class TableReader {
  private readonly sheet: SheetReader;
  private readonly objects: ObjectReader;
  private hasSheet = false;
  private delimiter: string | undefined;
  private size = 0;

  constructor(
    private readonly options: FlatOptions,
    private readonly locale: string,
    private readonly notify: (message: string) => void,
  ) {
    this.sheet = new SheetReader(options, notify);
    this.objects = new ObjectReader(notify);
  }

  add(input: FlatInput): PageSummary {
    if (typeof input === "string" || ArrayBuffer.isView(input)) return this.addText(input);
    if ("lines" in input) for (const [line, cells] of input.lines) this.addRow(cells, line);
    else input.forEach((row, index) => this.addRow(row, index + 1));
    return { rows: 0, fingerprint: null };
  }

  finish(): RawTable {
    if (this.hasSheet && this.objects.length)
      throw badData("The rows are partly objects and partly lists of cells. Use one form.");
    return this.hasSheet ? this.sheet.finish(this.delimiter) : this.objects.finish();
  }

  private addText(input: string | Uint8Array): PageSummary {
    checkLimit("bytes", (this.size += input.length));
    const decoded =
      typeof input === "string" ? input : decodeText(input, this.options.encoding, this.locale, this.notify);
    // Text copied from a chat or a manual may bring its code fence along.
    const text = decoded.startsWith("```")
      ? decoded.replace(/^```\w*|```\s*$/g, "")
      : decoded.replace(/^\ufeff+/, "");
    if (!/\S/.test(text)) throw badData("The file is empty. Check that the export finished.");
    if (/^\s*<(!doctype|html|head|body|\?xml|!--|script|meta|table)/i.test(text))
      throw badData(
        "The file is a web page or XML, not a table. If it is a login page, sign in first; otherwise check src.",
      );
    if (looksLikeJson(text) && !this.options.delimiter) return this.addJson(text);
    const { delimiter, body } = findDelimiter(text, this.delimiter ?? this.options.delimiter);
    this.delimiter = delimiter;
    splitRows(body, delimiter, (cells, line) => this.addRow(cells, line));
    return { rows: 0, fingerprint: `${text.length}${text.slice(0, 2000)}${text.slice(-2000)}` };
  }

  private addJson(text: string): PageSummary {
    const path = this.options.rowsPath?.split(/[./]/).filter((step) => step && step !== "$");
    const page: PageSummary = { rows: 0, fingerprint: null };
    const ends: unknown[] = [];
    readDocuments(text, (document, line) => {
      const whole = line ? [document] : document;
      const rows = path ? rowsAt(whole, path) : (findRows(whole) ?? []);
      rows.forEach((row, index) => this.addRow(row, line ?? index + 1));
      if (rows.length) [ends[0], ends[1]] = [ends[0] ?? rows[0], rows.at(-1)];
      page.rows += rows.length;
      if (rows[0] !== document && !line) page.envelope = document;
    });
    return page.rows ? { ...page, fingerprint: JSON.stringify([page.rows, ends]) } : page;
  }

  private addRow(row: unknown, line: number): void {
    if (!Array.isArray(row)) return this.objects.add(row);
    this.hasSheet = true;
    this.sheet.add(row, line);
  }
}
