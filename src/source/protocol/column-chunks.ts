// Puts columns together from chunks, and takes rows out of them. A chunk's dictionary may repeat entries
// or hold unused ones; that of a finished column does neither.
import {
  dictionarySize,
  isText,
  type Column,
  type Dictionary,
  type TextColumn,
} from "../../model/columns.js";
import { idsAsText } from "../../model/find-ids.js";
import { TextIndex } from "../../model/text-index.js";

/** Consecutive rows of a column. They are all blank if `column` is absent. */
export interface ColumnChunk {
  length: number;
  column?: Column;
}

type Numbers = Exclude<Column, TextColumn>;

function pickEntries({ text, offsets }: Dictionary, codes: Int32Array): Dictionary {
  const picked = new Int32Array(codes.length + 1);
  const runs: string[] = [];
  for (let index = 0, runStart = 0; index < codes.length; index++) {
    const code = codes[index];
    picked[index + 1] = picked[index] + offsets[code + 1] - offsets[code];
    if (index + 1 < codes.length && codes[index + 1] === code + 1) continue;
    runs.push(text.slice(offsets[codes[runStart]], offsets[code + 1]));
    runStart = index + 1;
  }
  // A lone slice would keep the whole of `text` in memory.
  return { text: runs.length === 1 ? structuredClone(runs[0]) : runs.join(""), offsets: picked };
}

/** Leaves each used text once, in order of first appearance. Rewrites `codes` in place. */
function tidy(codes: Int32Array, dictionary: Dictionary, mayRepeat: boolean): TextColumn {
  const index = mayRepeat ? new TextIndex(dictionary) : null;
  const newCodes = new Int32Array(dictionarySize(dictionary)).fill(-1);
  const kept = new Int32Array(newCodes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0) continue;
    if (newCodes[code] < 0) {
      const first = index ? index.add(code) : code;
      if (first === code) {
        kept[count] = code;
        newCodes[code] = count;
        count++;
      } else newCodes[code] = newCodes[first];
    }
    codes[row] = newCodes[code];
  }
  return { codes, dictionary: pickEntries(dictionary, kept.subarray(0, count)) };
}

function joinText(chunks: ColumnChunk[], length: number): TextColumn {
  const columns = chunks.map(({ column }) => column && idsAsText(column as Float64Array | TextColumn));
  const entries = columns.reduce((sum, column) => sum + (column ? dictionarySize(column.dictionary) : 0), 0);
  const codes = new Int32Array(length).fill(-1);
  const offsets = new Int32Array(entries + 1);
  let firstRow = 0;
  let firstCode = 0;
  columns.forEach((column, index) => {
    if (column) {
      const own = column.dictionary.offsets;
      for (let code = 1; code < own.length; code++)
        offsets[firstCode + code] = offsets[firstCode] + own[code];
      for (let row = 0; row < column.codes.length; row++)
        if (column.codes[row] >= 0) codes[firstRow + row] = firstCode + column.codes[row];
      firstCode += own.length - 1;
    }
    firstRow += chunks[index].length;
  });
  return tidy(
    codes,
    { text: columns.map((column) => column?.dictionary.text ?? "").join(""), offsets },
    true,
  );
}

/** The chunks end to end, in new arrays. Undefined if none has a column. */
export function joinChunks(chunks: ColumnChunk[]): Column | undefined {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const columns = chunks.flatMap(({ column }) => (column ? [column] : []));
  if (columns.length === 0) return undefined;
  if (columns.some(isText)) return joinText(chunks, length);
  const isFlag = columns[0] instanceof Int8Array;
  const isWhole = chunks.every((chunk) => chunk.length === 0 || chunk.column instanceof Int32Array);
  const joined = new (isFlag ? Int8Array : isWhole && length ? Int32Array : Float64Array)(length);
  let start = 0;
  for (const { column, length } of chunks) {
    if (column) joined.set(column as Numbers, start);
    else joined.fill(isFlag ? -1 : NaN, start, start + length);
    start += length;
  }
  return joined;
}

export function takeRows(column: Column, rows: Int32Array): Column {
  if (isText(column)) return tidy(takeRows(column.codes, rows) as Int32Array, column.dictionary, false);
  const taken = new (column.constructor as new (length: number) => Numbers)(rows.length);
  for (let row = 0; row < rows.length; row++) taken[row] = column[rows[row]];
  return taken;
}

export function isBlankColumn(column: Column): boolean {
  if (isText(column)) return dictionarySize(column.dictionary) === 0;
  const blank = column instanceof Int8Array ? -1 : NaN;
  for (let row = 0; row < column.length; row++) if (!Object.is(column[row], blank)) return false;
  return true;
}

/** Whether two finished columns hold the same rows in the same form. */
export function isSameColumn(a: Column | undefined, b: Column | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.constructor !== b.constructor) return false;
  if (isText(a)) {
    const { codes, dictionary } = b as TextColumn;
    return (
      a.dictionary.text === dictionary.text &&
      isSameColumn(a.codes, codes) &&
      isSameColumn(a.dictionary.offsets, dictionary.offsets)
    );
  }
  const other = b as Numbers;
  if (a.length !== other.length) return false;
  for (let row = 0; row < a.length; row++)
    if (a[row] !== other[row] && !Object.is(a[row], other[row])) return false;
  return true;
}
