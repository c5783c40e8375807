import { packDictionary, type TextColumn } from "../../../model/columns.js";
import { TextIndex } from "../../../model/text-index.js";
import { respell } from "./spelling.js";

/** A cell as its file gave it. */
export type Raw = string | number | boolean;

/** A column before it has a type. Repeated cells share a code, so each is parsed once. -1 is a blank. */
export interface Cells {
  codes: Int32Array;
  values: Raw[];
}

/** A column whose cells are mostly plain numbers, which are parsed already. */
export interface NumberCells {
  /** NaN for a blank, and for each of the other cells. */
  numbers: Float64Array;
  /** How each number was written, in case the column turns out to be text. */
  spellings: Uint8Array;
  mark: "." | ",";
  /** The cells that are no plain numbers, and the row of each. */
  others: Cells;
  otherRows: Int32Array;
}

export type AnyCells = Cells | NumberCells;

export const isNumberCells = (cells: AnyCells): cells is NumberCells => "numbers" in cells;

/** A column with this many different cells holds measurements or serials, where looking for repeats is wasted. */
const MAX_SHARED = 1 << 14;
const RECENT_CELLS = 512;

const isVisibleAscii = (code: number): boolean => code > 32 && code < 127;

/** Without stray spaces, or the `="007"` that keeps a spreadsheet from dropping zeros. Undefined for a blank. */
export function cleanCell(cell: unknown): Raw | undefined {
  if (typeof cell !== "string")
    return (typeof cell === "object" && cell ? JSON.stringify(cell) : (cell ?? undefined)) as Raw;
  const isTrim = isVisibleAscii(cell.charCodeAt(0)) && isVisibleAscii(cell.charCodeAt(cell.length - 1));
  const text = isTrim ? cell : cell.trim();
  if (text[0] === "=" && /^="[^"]*"$/.test(text)) return cleanCell(text.slice(2, -1));
  if (!/[^ -~]/.test(text)) return text || undefined;
  const isPadding = (at: number): boolean => text[at] === "\u200b" || text[at] === "\0";
  let start = 0;
  let end = text.length;
  while (isPadding(start)) start++;
  while (end > start && isPadding(end - 1)) end--;
  return text.slice(start, end).replace(/\r\n?/g, "\n").replaceAll("\u00a0", " ").normalize() || undefined;
}

type Numbers = Int8Array | Uint8Array | Int32Array | Float64Array;

/** An array of another length, with `blank` in its new places. A little slack is not worth a copy. */
export function resized<Column extends Numbers>(array: Column, length: number, blank: number): Column {
  if (length <= array.length)
    return (length > array.length * 0.8 ? array.subarray(0, length) : array.slice(0, length)) as Column;
  const longer = new (array.constructor as new (length: number) => Column)(length);
  longer.set(array);
  if (blank !== 0) longer.fill(blank, array.length);
  return longer;
}

/** A table that says how many rows to expect, so that its arrays need not grow step by step. */
export interface Growing {
  readonly expectedLength: number;
}

export const roomFor = (needed: number, { expectedLength }: Growing): number =>
  expectedLength >= needed ? expectedLength : Math.ceil(needed * 1.5) + 8;

function isWrittenAs(value: string, characters: Uint8Array, start: number, end: number): boolean {
  if (value.length !== end - start) return false;
  for (let at = start; at < end; at++) if (value.charCodeAt(at - start) !== characters[at]) return false;
  return true;
}

export class CellsBuilder {
  private codes = new Int32Array(0);
  private readonly values: Raw[] = [];
  private readonly known = new Map<unknown, number>();
  /** By a hash of its characters, the code of a cell that was met lately, plus one. */
  private recent: Int32Array | undefined;
  private hasUnusedValues = false;

  constructor(private readonly table: Growing = { expectedLength: 0 }) {}

  /** As `set`, for the cell from `start` to `end` of a text. A repeat is found without making a string of it. */
  setWritten(row: number, text: string, characters: Uint8Array, start: number, end: number): void {
    let hash = 0;
    let isClean =
      isVisibleAscii(characters[start]) && isVisibleAscii(characters[end - 1]) && text[start] !== "=";
    for (let at = start; at < end; at++) {
      const character = characters[at];
      if (character < 32 || character > 126) isClean = false;
      hash = (Math.imul(hash, 31) + character) | 0;
    }
    if (!isClean) return void this.set(row, text.slice(start, end));
    if (this.known.size >= MAX_SHARED) return this.store(row, this.values.push(text.slice(start, end)) - 1);
    this.recent ??= new Int32Array(RECENT_CELLS);
    const slot = hash & (RECENT_CELLS - 1);
    const code = this.recent[slot] - 1;
    if (code >= 0 && isWrittenAs(this.values[code] as string, characters, start, end))
      return this.store(row, code);
    this.set(row, text.slice(start, end));
    this.recent[slot] = this.codes[row] + 1;
  }

  /** Whether the cell holds anything. */
  set(row: number, cell: unknown): boolean {
    const isSharing = this.known.size < MAX_SHARED;
    let code = isSharing ? this.known.get(cell) : undefined;
    if (code === undefined) {
      const value = cleanCell(cell);
      code = value === undefined ? -1 : this.values.push(value) - 1;
      if (isSharing) this.known.set(cell, code);
    }
    this.store(row, code);
    return code >= 0;
  }

  private store(row: number, code: number): void {
    if (row >= this.codes.length) this.codes = resized(this.codes, roomFor(row + 1, this.table), -1);
    this.codes[row] = code;
  }

  /** Forgets the rows from `length` on. */
  truncate(length: number): void {
    this.codes.fill(-1, length);
    this.hasUnusedValues = true;
  }

  finish(length: number): Cells {
    const cells = { codes: resized(this.codes, length, -1), values: this.values };
    return this.hasUnusedValues ? withCodes(cells.codes, cells.values) : cells;
  }
}

/** Keeps only the values that `codes` refer to. */
function withCodes(codes: Int32Array, values: Raw[]): Cells {
  const kept: Raw[] = [];
  const newCodes = new Map<number, number>([[-1, -1]]);
  const renumbered = codes.map((old) => {
    let code = newCodes.get(old);
    if (code === undefined) newCodes.set(old, (code = kept.push(values[old]) - 1));
    return code;
  });
  return { codes: renumbered, values: kept };
}

const expansions = new WeakMap<NumberCells, Cells>();

/** Every cell as it was written. */
export function writtenCells(cells: AnyCells): Cells {
  if (!isNumberCells(cells)) return cells;
  let written = expansions.get(cells);
  if (written) return written;
  const { numbers, spellings, mark, others, otherRows } = cells;
  const builder = new CellsBuilder();
  for (let row = 0, other = 0; row < numbers.length; row++) {
    if (row === otherRows[other]) builder.set(row, others.values[others.codes[other++]]);
    else if (!Number.isNaN(numbers[row])) builder.set(row, respell(numbers[row], spellings[row], mark));
  }
  written = builder.finish(numbers.length);
  expansions.set(cells, written);
  return written;
}

/** The cells of some rows, with only the values that those rows hold. */
export function pickCells(cells: AnyCells, rows: Int32Array): AnyCells {
  if (!isNumberCells(cells))
    return withCodes(
      rows.map((row) => cells.codes[row]),
      cells.values,
    );
  const numbers = new Float64Array(rows.length);
  const spellings = new Uint8Array(rows.length);
  const otherRows: number[] = [];
  const otherCodes: number[] = [];
  for (let place = 0; place < rows.length; place++) {
    numbers[place] = cells.numbers[rows[place]];
    spellings[place] = cells.spellings[rows[place]];
    const other = Number.isNaN(numbers[place]) ? placeOf(rows[place], cells.otherRows) : -1;
    if (other < 0) continue;
    otherRows.push(place);
    otherCodes.push(cells.others.codes[other]);
  }
  const others = withCodes(Int32Array.from(otherCodes), cells.others.values);
  return settled({ numbers, spellings, mark: cells.mark, others, otherRows: Int32Array.from(otherRows) });
}

function placeOf(wanted: number, ascending: Int32Array): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return ascending[low] === wanted ? low : -1;
}

/** The cells stay numbers only if most of them are. */
export function settled(cells: NumberCells): AnyCells {
  const { numbers, otherRows } = cells;
  for (let row = 0, count = 0; row < numbers.length; row++)
    if (!Number.isNaN(numbers[row]) && ++count > otherRows.length) return cells;
  return writtenCells(cells);
}

export const isEmpty = (cells: AnyCells): boolean => !isNumberCells(cells) && cells.values.length === 0;

/** Each row's number, from the number of each value. */
export function spread({ codes }: Cells, numbers: ArrayLike<number>): Float64Array {
  const column = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) column[row] = codes[row] < 0 ? NaN : numbers[codes[row]];
  return column;
}

const texts = new WeakMap<AnyCells, TextColumn>();

/** Equal text gets equal codes, which ascend in order of first appearance. The result is shared: read only. */
export function textOf(cells: AnyCells): TextColumn {
  let text = texts.get(cells);
  if (!text) texts.set(cells, (text = distinctText(writtenCells(cells))));
  return text;
}

function distinctText({ codes, values }: Cells): TextColumn {
  const entries = values.every((value) => typeof value === "string") ? values : values.map(String);
  const dictionary = packDictionary(entries);
  const index = new TextIndex(dictionary);
  const textCodes = new Int32Array(entries.length);
  let count = 0;
  for (let code = 0; code < entries.length; code++) {
    const first = index.add(code);
    textCodes[code] = first === code ? count++ : textCodes[first];
  }
  if (count === entries.length) return { codes, dictionary };
  const distinct: string[] = [];
  entries.forEach((entry, code) => textCodes[code] === distinct.length && distinct.push(entry));
  return {
    codes: codes.map((code) => (code < 0 ? -1 : textCodes[code])),
    dictionary: packDictionary(distinct),
  };
}

/** Several columns as one. A row is blank only where all of them are. */
export function joinCells(given: AnyCells[], separator: string): Cells {
  const columns = given.map(writtenCells);
  const builder = new CellsBuilder();
  const { length } = columns[0].codes;
  for (let row = 0; row < length; row++) {
    const pieces = columns.map(({ codes, values }) => (codes[row] < 0 ? "" : values[codes[row]]));
    if (pieces.some((piece) => piece !== "")) builder.set(row, pieces.join(separator));
  }
  return builder.finish(length);
}

/** How many rows hold a value that passes `test`. */
export function countRows({ codes, values }: Cells, test: (value: Raw, code: number) => boolean): number {
  if (!values.some(test)) return 0;
  const passes = values.map(test);
  let count = 0;
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0 && passes[codes[row]]) count++;
  return count;
}

/** Up to `count` filled cells, from all over the column. */
export function sampleOf(cells: AnyCells, count: number): Cells {
  const { length } = isNumberCells(cells) ? cells.numbers : cells.codes;
  const isFilled = (row: number): boolean =>
    isNumberCells(cells)
      ? !Number.isNaN(cells.numbers[row]) || placeOf(row, cells.otherRows) >= 0
      : cells.codes[row] >= 0;
  const rows: number[] = [];
  const stride = Math.ceil(length / count);
  // The steps vary, so that they do not keep time with rows that repeat in a cycle.
  for (let row = 0; row < length; row++) {
    if (!isFilled(row)) continue;
    rows.push(row);
    if (stride > 1) row += stride - 1 + (rows.length % 7 < 3 ? 1 : 0);
  }
  return writtenCells(pickCells(cells, Int32Array.from(rows)));
}

/** What programs and people write where there is no value. */
export function isNullWord(value: Raw): boolean {
  return /^(n\/?a|n\.a\.?|nan|nat|null|\(null\)|none|nil|undefined|\\N|[-–—.?]+|#[a-z/0]+[!?]?)$/i.test(
    String(value),
  );
}

export function quote(value: Raw): string {
  const text = String(value);
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** The first few of some names, for a message. */
export function quoteSome(values: Iterable<Raw>, most = 5): string {
  const all = [...new Set(values)];
  return (
    all.slice(0, most).map(quote).join(", ") + (all.length > most ? ` and ${all.length - most} more` : "")
  );
}
