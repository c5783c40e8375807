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

  /** Gives the JSON document, if the page was one, since it may say where the next page is. */
  add(input: FlatInput): unknown {
    if (typeof input === "object" && "lines" in input) {
      this.hasSheet = true;
      return input.lines.forEach(([line, cells]) => this.sheet.add(cells, line));
    }
    if (Array.isArray(input)) return this.addRows(input);
    checkLimit("bytes", (this.size += input.length));
    const decoded =
      typeof input === "string"
        ? input
        : decodeText(input as Uint8Array, this.options.encoding, this.locale, this.notify);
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
    this.hasSheet = true;
    splitRows(body, delimiter, (cells, line) => this.sheet.add(cells, line));
  }

  finish(): RawTable {
    if (this.hasSheet && this.objects.length)
      throw badData("The rows are partly objects and partly lists of cells. Use one form.");
    return this.hasSheet ? this.sheet.finish(this.delimiter) : this.objects.finish();
  }

  private addJson(text: string): unknown {
    const path = this.options.rowsPath?.split(/[./]/).filter((step) => step && step !== "$");
    let whole: unknown;
    readDocuments(text, (document, line) => {
      if (!line) whole = document;
      if (path) this.addRows(rowsAt(line ? [document] : document, path));
      else if (line) this.addRow(document, line);
      else this.addRows(findRows(document) ?? []);
    });
    return whole;
  }

  private addRows(rows: readonly unknown[]): void {
    rows.forEach((row, index) => this.addRow(row, index + 1));
  }

  private addRow(row: unknown, line: number): void {
    if (!Array.isArray(row)) return this.objects.add(row);
    this.hasSheet = true;
    this.sheet.add(row, line);
  }
}
