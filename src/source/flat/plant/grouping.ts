import { dictionaryEntries, type TextColumn } from "../../../model/columns.js";
import { textOf, type AnyCells } from "../columns/cells.js";

/** Rows sorted into numbered groups, in order of first appearance. */
export interface RowGroups {
  /** Each row's group. */
  of: Int32Array;
  count: number;
}

/** Arrays that hold 0, 1, 2 and so on. Picking those rows of a column needs no copy. */
const identities = new WeakSet<Int32Array>();

const picksAll = (rows: Int32Array, { length }: ArrayLike<number>): boolean =>
  identities.has(rows) && rows.length === length;

/** The result may come to be shared: read only. */
export function eachAlone(length: number): RowGroups {
  const of = new Int32Array(length);
  for (let row = 0; row < length; row++) of[row] = row;
  identities.add(of);
  return { of, count: length };
}

/** Parts each group by a code of its rows. With `isAlone`, a row with the code -1 joins no other. */
export function refine({ of, count }: RowGroups, codes: Int32Array, isAlone = false): RowGroups {
  const numbers = new Map<number, number>();
  // Most codes occur in one group only, and an array finds those much faster than the map does.
  let size = 1;
  for (let row = 0; row < codes.length; row++) size = Math.max(size, codes[row] + 2);
  if (size === 2 && !codes.includes(-1) && count === 1) return { of, count };
  const firstGroup = new Int32Array(size).fill(-1);
  const firstNumber = new Int32Array(size);
  const refined = new Int32Array(of.length);
  let next = 0;
  for (let row = 0; row < of.length; row++) {
    const code = codes[row] + 1;
    if (isAlone && code === 0) refined[row] = next++;
    else if (firstGroup[code] < 0) {
      firstGroup[code] = of[row];
      refined[row] = firstNumber[code] = next++;
    } else if (firstGroup[code] === of[row]) refined[row] = firstNumber[code];
    else {
      const pair = code * count + of[row];
      if (!numbers.has(pair)) numbers.set(pair, next++);
      refined[row] = numbers.get(pair)!;
    }
  }
  if (next === refined.length) identities.add(refined);
  return { of: refined, count: next };
}

/** The members of each group, in order. A member whose group is -1 is in none. */
export function membersOf({ of, count }: RowGroups): Int32Array[] {
  if (count === 1 && !of.includes(-1)) return [eachAlone(of.length).of];
  const sizes = new Int32Array(count);
  for (let row = 0; row < of.length; row++) if (of[row] >= 0) sizes[of[row]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let row = of.length - 1; row >= 0; row--) if (of[row] >= 0) members[of[row]][--sizes[of[row]]] = row;
  return members;
}

/** For each group, the last of its rows that passes `test`, or -1. */
export function lastRows({ of, count }: RowGroups, test?: (row: number) => boolean): Int32Array {
  if (!test && identities.has(of)) return of;
  const rows = new Int32Array(count).fill(-1);
  for (let row = 0; row < of.length; row++) if (!test || test(row)) rows[of[row]] = row;
  return rows;
}

/** Groups rows by a column of names. Blank ones, or all without a column, go under `fallback`. */
export function groupByName(
  cells: AnyCells | undefined,
  length: number,
  fallback: string,
): RowGroups & { names: string[] } {
  if (!cells) return { of: new Int32Array(length), count: 1, names: [fallback] };
  const { codes, dictionary } = textOf(cells);
  const names = dictionaryEntries(dictionary);
  if ((names.length === 0 || codes.includes(-1)) && !names.includes(fallback)) names.push(fallback);
  const blank = names.indexOf(fallback);
  return { of: codes.map((code) => (code < 0 ? blank : code)), count: names.length, names };
}

export function pickNumbers(column: ArrayLike<number>, rows: Int32Array): Float64Array {
  if (column instanceof Float64Array && picksAll(rows, column)) return column;
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = rows[at] < 0 ? NaN : column[rows[at]];
  return picked;
}

export function pickText({ codes, dictionary }: TextColumn, rows: Int32Array): TextColumn {
  return { codes: pickCodes(codes, rows), dictionary };
}

export function pickCodes(codes: Int32Array, rows: Int32Array): Int32Array {
  if (picksAll(rows, codes)) return codes;
  const picked = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = rows[at] < 0 ? -1 : codes[rows[at]];
  return picked;
}

export function toFlags(numbers: Float64Array): Int8Array {
  const flags = new Int8Array(numbers.length);
  for (let row = 0; row < flags.length; row++) flags[row] = Number.isNaN(numbers[row]) ? -1 : numbers[row];
  return flags;
}
