import {
  dictionaryEntries,
  isText,
  packDictionary,
  type Column,
  type IdColumn,
  type TextColumn,
} from "../../model/columns.js";
import { plainCopy } from "../../model/plain.js";
import { isIsoDate, parseIsoTime, wallTime, type TimeZone } from "../../model/time-zone.js";
import { CellsBuilder, quote, spread, type Raw } from "../flat/columns/cells.js";
import { ColumnReader } from "../flat/types/column-reader.js";
import { Conventions } from "../flat/types/conventions.js";
import { resultReader } from "../flat/types/results.js";
import { parseClock } from "../flat/types/numbers.js";
import { joinChunks, type ColumnChunk } from "./column-chunks.js";
import type { Route } from "./routes.js";
import type { ColumnType } from "./schema.js";

/** Exactly the text that `String` gives for a whole number, so 7 and "7" stay one id and "007" another. */
const PLAIN_INTEGER = /^(0|[1-9]\d{0,14})$/;
const PADDING = " \0";
const ODD_TYPES = { number: "PARAMETRIC_QUANTITATIVE", duration: "CYCLE_TIME", time: "DATETIME" } as const;
const UTC_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/;

function digits(text: string, start: number, count: number): number {
  let number = 0;
  for (let at = start; at < start + count; at++) number = number * 10 + text.charCodeAt(at) - 48;
  return number;
}

/** The usual form is read in place, several times faster than by matching groups. */
function readTime(text: string, zone: TimeZone): number {
  if (!UTC_TIME.test(text)) return parseIsoTime(text, zone);
  const two = (start: number): number => digits(text, start, 2);
  const wall = wallTime(digits(text, 0, 4), two(5), two(8), two(11), two(14), two(17));
  return text.length > 20 ? wall + digits(text, 20, 3) : wall;
}

/** A list or an object as its JSON, unless it is nested too deep to write. */
function scalar(value: unknown): unknown {
  if (typeof value !== "object") return value;
  try {
    return JSON.stringify(plainCopy(value));
  } catch {
    return "{…}";
  }
}

function textChunk(values: unknown[]): TextColumn {
  const codes = new Int32Array(values.length);
  const entries: string[] = [];
  let last: unknown;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value == null || value === "") codes[row] = -1;
    else {
      if (value !== last) entries.push(String(scalar(value)));
      last = value;
      codes[row] = entries.length - 1;
    }
  }
  return { codes, dictionary: packDictionary(entries) };
}

/**
 * A `char(n)` column fills every value to one width. Undefined for any other column, in which a space at the end may
 * be all that tells two values apart.
 */
function withoutPadding({ codes, dictionary }: TextColumn): TextColumn | undefined {
  const { text, offsets } = dictionary;
  let width = 0;
  let isPadded = false;
  for (let code = 1; code < offsets.length; code++) {
    const length = offsets[code] - offsets[code - 1];
    if (length === 0) continue;
    width ||= length;
    if (length !== width) return undefined;
    isPadded ||= PADDING.includes(text[offsets[code] - 1]);
  }
  if (!isPadded) return undefined;
  const entries = dictionaryEntries(dictionary).map((entry) => {
    let end = entry.length;
    while (end > 0 && PADDING.includes(entry[end - 1])) end--;
    return entry.slice(0, end);
  });
  return { codes: codes.map((code) => (entries[code] ? code : -1)), dictionary: packDictionary(entries) };
}

/** The ids as 32-bit integers, which take half the memory, if all of them fit. */
export function narrowIds(ids: Float64Array): Float64Array | Int32Array {
  for (let row = 0; row < ids.length; row++) if ((ids[row] | 0) !== ids[row]) return ids;
  return new Int32Array(ids);
}

export function idChunk(values: unknown[]): IdColumn {
  const ids = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === "number") ids[row] = value;
    else if (value == null) ids[row] = NaN;
    else if (typeof value === "string" && PLAIN_INTEGER.test(value)) ids[row] = Number(value);
    else return textChunk(values);
  }
  return narrowIds(ids);
}

/**
 * Gathers one field from page after page. An odd value is one that is not in the protocol's form, such as `"1,5"`.
 * Odd values are set aside and read together at the end, by the rules for a flat table's column.
 */
export class FieldReader {
  /** Every time so far was a calendar date. */
  dateOnly = true;
  /** What was wrong with some of the values. Set by `finish`. */
  readonly faults: string[] = [];
  private readonly chunks: ColumnChunk[] = [];
  private length = 0;
  private wasPadded = false;
  private readonly oddRows: number[] = [];
  private readonly oddCells = new CellsBuilder();

  constructor(
    readonly type: ColumnType,
    private readonly name: string,
    private readonly zone: TimeZone,
    private readonly route: Route,
  ) {}

  /** Whether the meaning of some values was decided from the others. */
  get hasGuessed(): boolean {
    return this.wasPadded || (this.oddRows.length > 0 && this.type !== "flag" && this.type !== "truth");
  }

  addChunk(chunk: ColumnChunk): void {
    this.chunks.push(chunk);
    this.length += chunk.length;
  }

  addValues(values: unknown[]): void {
    const { type } = this;
    const read = type === "id" ? idChunk : type === "text" ? textChunk : this.numberChunk.bind(this);
    this.addChunk({
      length: values.length,
      column: values.some((value) => value != null) ? read(values) : undefined,
    });
  }

  /** Undefined if no row had the field. */
  finish(): Column | undefined {
    const column = joinChunks(this.chunks);
    this.chunks.length = 0;
    const trimmed = column && isText(column) ? withoutPadding(column) : undefined;
    this.wasPadded = !!trimmed;
    if (!(column instanceof Float64Array)) return trimmed ?? column;
    if (this.oddRows.length) this.readOdd(column);
    if (this.type !== "flag") return column;
    const flags = new Int8Array(column.length);
    for (let row = 0; row < flags.length; row++) flags[row] = Number.isNaN(column[row]) ? -1 : column[row];
    return flags;
  }

  private numberChunk(values: unknown[]): Float64Array {
    const { type, zone } = this;
    const numbers = new Float64Array(values.length).fill(NaN);
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (value == null || value === "") continue;
      if (type === "number" || type === "duration") {
        if (Number.isFinite(value)) numbers[row] = value as number;
        else if (type === "duration" && typeof value === "string") numbers[row] = parseClock(value);
      } else if (type === "time") {
        if (typeof value === "string") numbers[row] = readTime(value, zone);
        if (!Number.isNaN(numbers[row])) this.dateOnly &&= isIsoDate(value as string);
      } else if (typeof value === "boolean" || value === 0 || value === 1) numbers[row] = Number(value);
      if (!Number.isNaN(numbers[row])) continue;
      this.oddCells.set(this.oddRows.length, scalar(value));
      this.oddRows.push(this.length + row);
    }
    return numbers;
  }

  private readOdd(column: Float64Array): void {
    const { type, oddRows, name: heading } = this;
    const cells = this.oddCells.finish(oddRows.length);
    let numbers: ArrayLike<number>;
    if (type === "flag" || type === "truth") numbers = spread(cells, cells.values.map(resultReader({})));
    else {
      const ignore = (): void => {};
      const reader = new ColumnReader(new Conventions(this.route, this.zone, ignore), this.zone, ignore);
      const read = reader.read({ heading, cells }, { type: ODD_TYPES[type as keyof typeof ODD_TYPES] });
      numbers = read.values as Float64Array;
      this.dateOnly &&= !!read.dateOnly;
      if (read.unit)
        this.faults.push(`"${heading}" is written with the unit ${read.unit}, which is not converted.`);
    }
    const lost: Raw[] = [];
    oddRows.forEach((row, odd) => {
      column[row] = numbers[odd];
      if (Number.isNaN(numbers[odd]) && cells.codes[odd] >= 0) lost.push(cells.values[cells.codes[odd]]);
    });
    if (lost.length)
      this.faults.push(
        `${lost.length} of ${column.length} values of "${heading}" cannot be read and are blank (such as ${quote(lost[0])}).`,
      );
  }
}
