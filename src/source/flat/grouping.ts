import { dictionaryEntries, type TextColumn } from "../../model/columns.js";
import { textOf, type Cells } from "./cells.js";

/** Rows sorted into numbered groups, in order of first appearance. */
export interface Groups {
  /** Each row's group. */
  of: Int32Array;
  count: number;
}

export function eachAlone(length: number): Groups {
  const of = new Int32Array(length);
  for (let row = 0; row < length; row++) of[row] = row;
  return { of, count: length };
}

/** Parts each group by a code of its rows. With `isAlone`, a row with the code -1 joins no other. */
export function refine({ of, count }: Groups, codes: Int32Array, isAlone = false): Groups {
  const numbers = new Map<number, number>();
  // Most codes occur in one group only, and an array finds those much faster than the map does.
  const size = codes.reduce((most, code) => Math.max(most, code), -1) + 2;
  const [firstGroup, firstNumber] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  let next = 0;
  const refined = of.map((group, row) => {
    if (isAlone && codes[row] < 0) return next++;
    const code = codes[row] + 1;
    if (firstGroup[code] < 0) {
      firstGroup[code] = group;
      firstNumber[code] = next++;
    }
    if (firstGroup[code] === group) return firstNumber[code];
    const pair = code * count + group;
    let number = numbers.get(pair);
    if (number === undefined) numbers.set(pair, (number = next++));
    return number;
  });
  return { of: refined, count: next };
}

/** The members of each group, in order. A member whose group is -1 is in none. */
export function membersOf({ of, count }: Groups): Int32Array[] {
  const sizes = new Int32Array(count);
  for (let row = 0; row < of.length; row++) if (of[row] >= 0) sizes[of[row]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let row = of.length - 1; row >= 0; row--) if (of[row] >= 0) members[of[row]][--sizes[of[row]]] = row;
  return members;
}

/** For each group, the last of its rows that passes `test`, or -1. */
export function lastRows({ of, count }: Groups, test: (row: number) => boolean = () => true): Int32Array {
  const rows = new Int32Array(count).fill(-1);
  for (let row = 0; row < of.length; row++) if (test(row)) rows[of[row]] = row;
  return rows;
}

/** Groups rows by a column of names. Blank ones, or all without a column, go under `fallback`. */
export function groupByName(
  cells: Cells | undefined,
  length: number,
  fallback: string,
): Groups & { names: string[] } {
  const text = cells && textOf(cells);
  const names = text ? dictionaryEntries(text.dictionary) : [];
  const codes = text?.codes ?? new Int32Array(length).fill(-1);
  if ((names.length === 0 || codes.includes(-1)) && !names.includes(fallback)) names.push(fallback);
  const blank = names.indexOf(fallback);
  return { of: codes.map((code) => (code < 0 ? blank : code)), count: names.length, names };
}

export function pickNumbers(column: ArrayLike<number>, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = rows[at] < 0 ? NaN : column[rows[at]];
  return picked;
}

export function pickText({ codes, dictionary }: TextColumn, rows: Int32Array): TextColumn {
  return { codes: rows.map((row) => (row < 0 ? -1 : codes[row])), dictionary };
}

export function toFlags(numbers: Float64Array): Int8Array {
  const flags = new Int8Array(numbers.length);
  for (let row = 0; row < flags.length; row++) flags[row] = Number.isNaN(numbers[row]) ? -1 : numbers[row];
  return flags;
}
