import {
  dictionarySize,
  isText,
  textAt,
  textColumn,
  type Dictionary,
  type IdColumn,
  type TextColumn,
} from "./columns.js";
import { TextIndex } from "./text-index.js";

type NumberIds = Int32Array | Float64Array;

/** Whole-number ids are looked up in an array while their range is within about this many times their count. */
const DENSE_SPREAD = 16;

// Each loop is a function of its own. These run once for each table, and a long function would be compiled anew in each loop.

interface IdRange {
  least: number;
  greatest: number;
  isWhole: boolean;
}

function rangeOf(ids: NumberIds): IdRange {
  const range = { least: Infinity, greatest: -Infinity, isWhole: ids.length > 0 };
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    if (id < range.least) range.least = id;
    if (id > range.greatest) range.greatest = id;
    if (!Number.isInteger(id)) range.isWhole = false;
  }
  return range;
}

/** Whether each id is one more than the last, as a database's own numbering mostly is. */
function countUp(ids: Int32Array): boolean {
  for (let row = 1; row < ids.length; row++) if (ids[row] !== ids[row - 1] + 1) return false;
  return ids.length > 0;
}

/** Each reference's distance from `least`, or -1 if that is not from 0 to `count - 1`. */
function offsetsFrom(references: NumberIds, least: number, count: number): Int32Array {
  const offsets = new Int32Array(references.length);
  for (let row = 0; row < offsets.length; row++) {
    const offset = references[row] - least;
    offsets[row] = offset >= 0 && offset < count && Number.isInteger(references[row]) ? offset : -1;
  }
  return offsets;
}

function firstRows(ids: NumberIds, least: number, count: number): Int32Array {
  const rows = new Int32Array(count).fill(-1);
  for (let row = ids.length - 1; row >= 0; row--) rows[ids[row] - least] = row;
  return rows;
}

/** Rewrites `offsets` in place. */
function rowsAt(offsets: Int32Array, rows: Int32Array): Int32Array {
  for (let row = 0; row < offsets.length; row++) if (offsets[row] >= 0) offsets[row] = rows[offsets[row]];
  return offsets;
}

function findNumbers(references: NumberIds, ids: NumberIds): Int32Array {
  if (ids instanceof Int32Array && countUp(ids)) return offsetsFrom(references, ids[0], ids.length);
  const { least, greatest, isWhole } = rangeOf(ids);
  const count = greatest - least + 1;
  if (isWhole && count <= ids.length * DENSE_SPREAD + references.length)
    return rowsAt(offsetsFrom(references, least, count), firstRows(ids, least, count));
  const rows = new Map<number, number>();
  for (let row = ids.length - 1; row >= 0; row--) rows.set(ids[row], row);
  return new Int32Array(references.length).map((_, row) => {
    const id = references[row];
    return id >= least && id <= greatest ? (rows.get(id) ?? -1) : -1;
  });
}

/** For each entry of `references`, the row of the entry of `ids` that has its text, or -1. */
function matchEntries(references: Dictionary, ids: Dictionary, rowOfId: Int32Array): Int32Array {
  const index = new TextIndex(ids);
  for (let code = 0; code < rowOfId.length; code++) index.add(code);
  const rows = new Int32Array(dictionarySize(references));
  for (let code = 0; code < rows.length; code++) {
    const match = index.find(references, code);
    rows[code] = match < 0 ? -1 : rowOfId[match];
  }
  return rows;
}

function findTexts(references: TextColumn, ids: TextColumn): Int32Array {
  const rowOfId = new Int32Array(dictionarySize(ids.dictionary)).fill(-1);
  for (let row = ids.codes.length - 1; row >= 0; row--)
    if (ids.codes[row] >= 0) rowOfId[ids.codes[row]] = row;
  const rowOfReference =
    references.dictionary === ids.dictionary
      ? rowOfId
      : matchEntries(references.dictionary, ids.dictionary, rowOfId);
  const { codes } = references;
  const found = new Int32Array(codes.length);
  for (let row = 0; row < found.length; row++) found[row] = codes[row] < 0 ? -1 : rowOfReference[codes[row]];
  return found;
}

export function idsAsText(ids: IdColumn): TextColumn {
  return isText(ids) ? ids : textColumn(ids.length, (row) => textAt(ids, row));
}

/** For each of `references`, the first row of `ids` with that id, or -1. A blank matches nothing. */
export function findIds(references: IdColumn, ids: IdColumn): Int32Array {
  return isText(references) || isText(ids)
    ? findTexts(idsAsText(references), idsAsText(ids))
    : findNumbers(references, ids);
}
