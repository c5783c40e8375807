import { resized } from "../columns/cells.js";
import { badData, checkLimit, FLAT_LIMITS } from "../limits.js";

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
/** What stands in `codes` for a delimiter beyond ASCII, and for any other such character. */
const WIDE_DELIMITER = 254;
const WIDE = 255;

/** A row that is longer has a quote that never closes, or is no row at all. */
const MAX_ROW_LENGTH = 2 ** 26;
const INCOMPLETE = -1;

const encoder = new TextEncoder();

/** One row, as places in a text. It is overwritten by the next. */
export interface ScannedRow {
  readonly text: string;
  /** A byte for each character of `text`, which is quicker to read than the text is. */
  readonly codes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly count: number;
  readonly line: number;
  /** Some cell has doubled quotes, which only `cells` undoes. */
  readonly hasEscapes: boolean;
  cells(): string[];
}

/**
 * Splits text into rows, whatever its line ends and wherever its chunks end. Spaces may stand around a quoted cell,
 * a quote inside an unquoted one is text, and a space as the delimiter means any run of spaces.
 */
export class RowScanner implements ScannedRow {
  text = "";
  codes: Uint8Array = new Uint8Array(0);
  starts = new Int32Array(16);
  ends = new Int32Array(16);
  count = 0;
  line = 1;
  hasEscapes = false;
  private readonly mark: number;
  private readonly escaped = new Set<number>();
  private breaksInQuotes = 0;
  private buffer = new Uint8Array(0);
  private rest = "";
  /** A long row is looked at again only when it has doubled, or it would be scanned once for each chunk. */
  private scannedRest = 0;

  constructor(
    private readonly delimiter: string,
    private readonly onRow: (row: ScannedRow) => void,
  ) {
    this.mark = delimiter.charCodeAt(0) < 128 ? delimiter.charCodeAt(0) : WIDE_DELIMITER;
  }

  cells(): string[] {
    const cells: string[] = [];
    for (let cell = 0; cell < this.count; cell++) {
      const text = this.text.slice(this.starts[cell], this.ends[cell]);
      cells.push(this.hasEscapes && this.escaped.has(cell) ? text.replaceAll('""', '"') : text);
    }
    return cells;
  }

  /** `ascii` is the chunk as bytes, where each of its characters is one. */
  write(chunk: string, isLast: boolean, ascii?: Uint8Array): void {
    const text = this.rest + chunk;
    let at = 0;
    if (isLast || text.length >= this.scannedRest * 2) {
      // The last line end stops every loop over a cell, so that those need not also look out for the end.
      const isReady = ascii?.length === text.length && ascii[ascii.length - 1] === LINE_FEED;
      this.codes = isReady ? ascii : this.codesOf(text);
      this.text = text;
      while (at < text.length) {
        const next = this.scanRow(at, isLast);
        if (next === INCOMPLETE) break;
        this.onRow(this);
        this.line += this.breaksInQuotes + 1;
        at = next;
      }
      this.scannedRest = text.length - at;
    }
    this.rest = text.slice(at);
    if (this.rest.length > MAX_ROW_LENGTH)
      throw badData(`Line ${this.line} does not end. It may open a quote that never closes.`);
  }

  private codesOf(text: string): Uint8Array {
    const { length } = text;
    if (this.buffer.length <= length) this.buffer = new Uint8Array(Math.ceil(length * 1.1) + 1);
    const codes = this.buffer;
    const { read, written } = encoder.encodeInto(text, codes);
    if (read !== length || written !== length) {
      const delimiter = this.delimiter.charCodeAt(0);
      for (let at = 0; at < length; at++) {
        const code = text.charCodeAt(at);
        codes[at] = code < 128 ? code : code === delimiter ? WIDE_DELIMITER : WIDE;
      }
    }
    codes[length] = LINE_FEED;
    return codes;
  }

  /** Gives the start of the next row. */
  private scanRow(from: number, isLast: boolean): number {
    const { codes, mark } = this;
    const { length } = this.text;
    // A space is always padding, and so is a tab unless it is the delimiter.
    const padding = mark === TAB ? SPACE : TAB;
    let at = from;
    this.count = 0;
    this.breaksInQuotes = 0;
    this.hasEscapes = false;
    for (; ; at++) {
      let code = codes[at];
      while (code === SPACE || code === padding) code = codes[++at];
      if (code === QUOTE) {
        at = this.scanQuoted(at, isLast);
        if (at === INCOMPLETE) return INCOMPLETE;
        code = codes[at];
      } else {
        const start = at;
        while (code !== mark && (code > RETURN || (code !== LINE_FEED && code !== RETURN)))
          code = codes[++at];
        let end = at;
        while (end > start && codes[end - 1] === SPACE) end--;
        if (mark !== SPACE || end > start) this.addCell(start, end);
      }
      if (code !== mark) break;
    }
    // A line end may go on in the next chunk.
    if (!isLast && (at >= length || (codes[length - 1] === RETURN && at + 2 >= length))) return INCOMPLETE;
    if (codes[at] !== RETURN) return at + 1;
    // Text mode on Windows turns CR LF into CR CR LF.
    if (codes[at + 1] === RETURN && at + 2 < length && codes[at + 2] === LINE_FEED) return at + 3;
    return codes[at + 1] === LINE_FEED ? at + 2 : at + 1;
  }

  /** Gives the place of the delimiter or line end after the cell. */
  private scanQuoted(open: number, isLast: boolean): number {
    const { codes, mark, text } = this;
    const line = this.line + this.breaksInQuotes;
    let close = open + 1;
    let breaks = 0;
    let isEscaped = false;
    for (; close < text.length; close++) {
      const code = codes[close];
      if (code > QUOTE) continue;
      if (code === QUOTE) {
        if (codes[close + 1] !== QUOTE) break;
        isEscaped = true;
        close++;
      } else if (code === RETURN || (code === LINE_FEED && codes[close - 1] !== RETURN)) breaks++;
    }
    if (close >= text.length) {
      if (!isLast) return INCOMPLETE;
      throw badData(`Line ${line} opens a quote that never closes. The file may be cut off.`);
    }
    let end = close + 1;
    while (codes[end] !== mark && codes[end] !== LINE_FEED && codes[end] !== RETURN) end++;
    if (end > close + 1 && text.slice(close + 1, end).trim()) {
      if (breaks) throw badData(`Line ${line} opens a quote that does not close at the end of a cell.`);
      this.addCell(open, end);
      return end;
    }
    if (isEscaped) {
      if (!this.hasEscapes) this.escaped.clear();
      this.hasEscapes = true;
      this.escaped.add(this.count);
    }
    this.breaksInQuotes += breaks;
    this.addCell(open + 1, close);
    return end;
  }

  private addCell(start: number, end: number): void {
    const { count } = this;
    if (count === this.starts.length) {
      checkLimit("columns", count + 1);
      const length = Math.min(count * 2, FLAT_LIMITS.columns);
      this.starts = resized(this.starts, length, 0);
      this.ends = resized(this.ends, length, 0);
    }
    this.starts[count] = start;
    this.ends[count] = end;
    this.count = count + 1;
  }
}

export function splitRows(text: string, delimiter: string, onRow: (cells: string[]) => void): void {
  new RowScanner(delimiter, (row) => onRow(row.cells())).write(text, true);
}
