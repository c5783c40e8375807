import { identity } from "../lists.js";

/** Row `i` has the code `codes[rows[i]]`, or `codes[i]` without `rows`. Codes are below `size`. */
export interface CodeColumn {
  codes: Int32Array;
  size: number;
  rows?: Int32Array;
}

/** Rows that agree in every column, numbered in order of first appearance. */
export interface Groups {
  ids: Int32Array;
  count: number;
  /** Each group's first row. */
  first: Int32Array;
}

/** Combinations of codes index a table directly while it stays this small, and are hashed beyond. */
const DIRECT_SLOTS = 1 << 22;

export function pickCodes(codes: Int32Array, rows: Int32Array): Int32Array {
  const picked = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = codes[rows[index]];
  return picked;
}

/** A row of -1 gives NaN. */
export function pickValues(values: Float64Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++)
    picked[index] = rows[index] < 0 ? NaN : values[rows[index]];
  return picked;
}

function renumber(ids: Int32Array, slots: number): Groups {
  const numbers = new Int32Array(slots).fill(-1);
  const first = new Int32Array(Math.min(slots, ids.length));
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    let id = numbers[ids[row]];
    if (id < 0) first[(id = numbers[ids[row]] = count++)] = row;
    ids[row] = id;
  }
  return { ids, count, first: first.subarray(0, count) };
}

function appendDigit(ids: Int32Array, codes: Int32Array, rows: Int32Array, size: number): void {
  for (let row = 0; row < ids.length; row++) ids[row] = ids[row] * size + codes[rows[row]];
}

/** Replaces each id by the first row that has the same id and code. */
function hashPairs(ids: Int32Array, codes: Int32Array): void {
  const bits = 33 - Math.clz32(ids.length);
  const table = new Int32Array(2 ** bits).fill(-1);
  const before = ids.slice();
  for (let row = 0; row < ids.length; row++) {
    let slot = Math.imul(Math.imul(before[row], 0x85ebca6b) ^ codes[row], 0x9e3779b1) >>> (32 - bits);
    for (let other; (other = table[slot]) >= 0; slot = (slot + 1) % table.length) {
      if (before[other] === before[row] && codes[other] === codes[row]) break;
    }
    if (table[slot] < 0) table[slot] = row;
    ids[row] = table[slot];
  }
}

export function groupRows(length: number, columns: CodeColumn[]): Groups {
  let ids: Int32Array | undefined;
  let slots = 1;
  for (const { codes, size, rows = identity(length) } of length ? columns : []) {
    if (slots * size <= DIRECT_SLOTS) {
      if (ids) appendDigit(ids, codes, rows, size);
      else ids = pickCodes(codes, rows);
      slots *= size;
    } else {
      hashPairs((ids ??= new Int32Array(length)), pickCodes(codes, rows));
      slots = length;
    }
  }
  return renumber(ids ?? new Int32Array(length), slots);
}

/** A column's code for each group. */
export function groupCodes({ first }: Groups, { codes, rows }: CodeColumn): Int32Array {
  return pickCodes(codes, rows ? pickCodes(rows, first) : first);
}

/** Rows of several tables that have the same columns. */
export interface CodeTable {
  length: number;
  codes: Int32Array[];
}

/** The distinct rows of all the tables, and for each table where its rows went. */
export function unite(tables: CodeTable[], sizes: number[]): CodeTable & { places: Int32Array[] } {
  const starts = [0];
  for (const { length } of tables) starts.push(starts.at(-1)! + length);
  const total = starts.at(-1)!;
  const columns = sizes.map((size, column) => {
    const codes = new Int32Array(total);
    tables.forEach((table, index) => codes.set(table.codes[column], starts[index]));
    return { codes, size };
  });
  const groups = groupRows(total, columns);
  return {
    length: groups.count,
    codes: columns.map((column) => groupCodes(groups, column)),
    places: tables.map((_, index) => groups.ids.subarray(starts[index], starts[index + 1])),
  };
}

/** For each row of `table`, the row of `other` that has the same codes, or -1. */
export function matchRows(table: CodeTable, other: CodeTable, sizes: number[]): Int32Array {
  const { length, places } = unite([table, other], sizes);
  const rowAt = new Int32Array(length).fill(-1);
  places[1].forEach((place, row) => (rowAt[place] = row));
  return pickCodes(rowAt, places[0]);
}
