import { POWERS_OF_TEN } from "../../../model/powers-of-ten.js";
import {
  CellsBuilder,
  resized,
  roomFor,
  settled,
  writtenCells,
  type AnyCells,
  type Growing,
  type NumberCells,
} from "./cells.js";
import { EXPONENT, NOT_WRITTEN, PLUS, respell } from "./spelling.js";

const PLUS_SIGN = 43;
const COMMA = 44;
const MINUS_SIGN = 45;
const POINT = 46;
const ZERO = 48;
const UPPER_E = 69;
const LOWER_E = 101;

/** A double holds this many digits exactly. One division by an exact power of ten is then rounded rightly. */
const EXACT_DIGITS = 15;
const MAX_NUMBER_LENGTH = 28;

/** After each run of this many cells that are no numbers, a column is asked whether it is one of text. */
const TEXT_SAMPLE = 256;

/** Holds the character codes of a cell that came as a string. */
const scratch = new Uint8Array(MAX_NUMBER_LENGTH + 1);

/**
 * Gathers one column's cells, in the order of their rows. Plain numbers go straight into a typed array. A column
 * that proves to be mostly something else falls back to coded cells, and loses nothing by that.
 */
export class ColumnBuilder {
  private numbers = new Float64Array(0);
  private spellings = new Uint8Array(0);
  /** The character code of the first decimal mark that was met. */
  private mark = 0;
  private readonly others = new CellsBuilder();
  private readonly otherRows: number[] = [];
  private coded: CellsBuilder | undefined;

  constructor(private readonly table: Growing) {}

  /** The cell from `start` to `end` of a text, whose character codes are `codes`. */
  setWritten(row: number, text: string, codes: Uint8Array, start: number, end: number): void {
    if (this.coded) this.coded.setWritten(row, text, codes, start, end);
    else if (!this.setPlain(row, text, codes, start, end)) this.setOther(row, text.slice(start, end));
  }

  set(row: number, cell: unknown): void {
    if (cell == null) return;
    if (this.coded) this.coded.set(row, cell);
    else if (typeof cell === "number" && Number.isFinite(cell)) this.store(row, cell, NOT_WRITTEN);
    else if (typeof cell !== "string" || !this.setString(row, cell)) this.setOther(row, cell);
  }

  /** Numbers for the rows from `start` on. NaN is a blank. */
  setNumbers(start: number, numbers: Float64Array): void {
    const end = start + numbers.length;
    if (this.coded)
      return numbers.forEach((number, at) => Number.isNaN(number) || this.set(start + at, number));
    if (end > this.numbers.length) this.grow(end);
    this.numbers.set(numbers, start);
    this.spellings.fill(NOT_WRITTEN, start, end);
  }

  /** Forgets the rows from `length` up to `end`. */
  truncate(length: number, end: number): void {
    if (this.coded) return this.coded.truncate(length);
    this.numbers.fill(NaN, length, end);
    while (this.otherRows.length && this.otherRows.at(-1)! >= length) this.otherRows.pop();
    this.others.truncate(this.otherRows.length);
  }

  finish(length: number): AnyCells {
    return this.coded ? this.coded.finish(length) : settled(this.numberCells(length));
  }

  private numberCells(length: number): NumberCells {
    return {
      numbers: resized(this.numbers, length, NaN),
      spellings: resized(this.spellings, length, 0),
      mark: this.mark === COMMA ? "," : ".",
      others: this.others.finish(this.otherRows.length),
      otherRows: Int32Array.from(this.otherRows),
    };
  }

  private setString(row: number, text: string): boolean {
    const { length } = text;
    if (length > MAX_NUMBER_LENGTH) return false;
    for (let at = 0; at < length; at++) scratch[at] = Math.min(text.charCodeAt(at), 255);
    return this.setPlain(row, text, scratch, 0, length);
  }

  /** Takes only what `respell` can write again: no leading zeros, thousands marks or bare decimal marks. */
  private setPlain(row: number, text: string, codes: Uint8Array, start: number, end: number): boolean {
    const sign = codes[start];
    const first = sign === MINUS_SIGN || sign === PLUS_SIGN ? start + 1 : start;
    let at = first;
    let digits = 0;
    for (; at < end; at++) {
      const digit = codes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      digits = digits * 10 + digit;
    }
    const wholeLength = at - first;
    if (wholeLength === 0 || (wholeLength > 1 && codes[first] === ZERO)) return false;

    let places = 0;
    let mark = this.mark;
    if (at < end && (codes[at] === mark || (mark === 0 && (codes[at] === POINT || codes[at] === COMMA)))) {
      mark = codes[at];
      const fractionStart = ++at;
      for (; at < end; at++) {
        const digit = codes[at] - ZERO;
        if (digit < 0 || digit > 9) break;
        digits = digits * 10 + digit;
      }
      places = at - fractionStart;
      if (places === 0) return false;
    }

    const spelling = sign === PLUS_SIGN ? places | PLUS : places;
    if (at < end || wholeLength + places > EXACT_DIGITS) {
      const isLongWhole = at === end && places === 0;
      if (isLongWhole || end - start > MAX_NUMBER_LENGTH) return false;
      const form = at < end ? exponentForm(codes, at, end) : 0;
      if (form < 0) return false;
      const power = form ? exponentOf(codes, at, end) - places : -places;
      const isNormal = wholeLength === 1 && codes[first] !== ZERO;
      if (!form || !isNormal || places >= EXACT_DIGITS || Math.abs(power) >= POWERS_OF_TEN.length)
        return this.setChecked(row, text.slice(start, end), spelling | form, mark);
      const size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
      this.store(row, sign === MINUS_SIGN ? -size : size, spelling | form);
    } else {
      const size = digits / POWERS_OF_TEN[places];
      this.store(row, sign === MINUS_SIGN ? -size : size, spelling);
    }
    this.mark = mark;
    return true;
  }

  /** For a number with too many digits, or too large an exponent, to be worked out exactly by one operation. */
  private setChecked(row: number, text: string, spelling: number, mark: number): boolean {
    const number = Number(mark === COMMA ? text.replace(",", ".") : text);
    if (!Number.isFinite(number) || respell(number, spelling, mark === COMMA ? "," : ".") !== text)
      return false;
    this.store(row, number, spelling);
    this.mark = mark;
    return true;
  }

  private store(row: number, number: number, spelling: number): void {
    if (row >= this.numbers.length) this.grow(row + 1);
    this.numbers[row] = number;
    this.spellings[row] = spelling;
  }

  private grow(needed: number): void {
    const length = roomFor(needed, this.table);
    this.numbers = resized(this.numbers, length, NaN);
    this.spellings = resized(this.spellings, length, 0);
  }

  private setOther(row: number, cell: unknown): void {
    const { otherRows } = this;
    if (otherRows.length && otherRows[otherRows.length - 1] === row) return;
    if (!this.others.set(otherRows.length, cell)) return;
    if (row < this.numbers.length) this.numbers[row] = NaN;
    otherRows.push(row);
    if (otherRows.length % TEXT_SAMPLE === 0 && (otherRows.length * 2 > row || this.numbers.length === 0))
      this.fallBack(row + 1);
  }

  private fallBack(length: number): void {
    const { codes, values } = writtenCells(this.numberCells(length));
    const coded = new CellsBuilder(this.table);
    codes.forEach((code, row) => code < 0 || coded.set(row, values[code]));
    this.coded = coded;
    this.numbers = new Float64Array(0);
    this.spellings = new Uint8Array(0);
  }
}

/** The form of the exponent that runs from `start` to `end`, or -1 if it is none that a spelling can hold. */
function exponentForm(codes: Uint8Array, start: number, end: number): number {
  const letter = codes[start];
  const sign = codes[start + 1];
  if ((letter !== UPPER_E && letter !== LOWER_E) || (sign !== PLUS_SIGN && sign !== MINUS_SIGN)) return -1;
  for (let at = start + 2; at < end; at++) if (codes[at] < ZERO || codes[at] > ZERO + 9) return -1;
  if (sign === MINUS_SIGN && exponentOf(codes, start, end) === 0) return -1;
  if (end - start === 4) return letter === UPPER_E ? EXPONENT.upper : EXPONENT.lower;
  return end - start === 5 && letter === UPPER_E ? EXPONENT.long : -1;
}

function exponentOf(codes: Uint8Array, start: number, end: number): number {
  let exponent = 0;
  for (let at = start + 2; at < end; at++) exponent = exponent * 10 + codes[at] - ZERO;
  return codes[start + 1] === MINUS_SIGN ? -exponent : exponent;
}
