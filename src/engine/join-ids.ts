import { dictionaryEntry, dictionarySize, isText, textAt, type IdColumn } from "../model/columns.js";

/** Whole-number ids may spread over this many times their count and still be looked up in an array. */
const DENSE_SPREAD = 16;

function numberLookup(ids: Float64Array | Int32Array): (id: number) => number {
  let [least, greatest, whole] = [Infinity, -Infinity, true];
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] < least) least = ids[row];
    if (ids[row] > greatest) greatest = ids[row];
    whole &&= Number.isInteger(ids[row]);
  }
  if (whole && ids.length > 0 && greatest - least < ids.length * DENSE_SPREAD) {
    const rows = new Int32Array(greatest - least + 1).fill(-1);
    for (let row = ids.length - 1; row >= 0; row--) rows[ids[row] - least] = row;
    return (id) => rows[id - least] ?? -1;
  }
  const rows = new Map<number, number>();
  for (let row = ids.length - 1; row >= 0; row--) if (!Number.isNaN(ids[row])) rows.set(ids[row], row);
  return (id) => rows.get(id) ?? -1;
}

function textLookup(ids: IdColumn): (id: string | null) => number {
  const rows = new Map<string | null, number>();
  for (let row = (isText(ids) ? ids.codes : ids).length - 1; row >= 0; row--) rows.set(textAt(ids, row), row);
  rows.delete(null);
  return (id) => rows.get(id) ?? -1;
}

/** For each of `references`, the first row of `ids` with that id, or -1. */
export function joinIds(references: IdColumn, ids: IdColumn): Int32Array {
  if (isText(references)) {
    const { codes, dictionary } = references;
    const find = textLookup(ids);
    const rowOfCode = new Int32Array(dictionarySize(dictionary));
    for (let code = 0; code < rowOfCode.length; code++)
      rowOfCode[code] = find(dictionaryEntry(dictionary, code));
    return codes.map((code) => (code < 0 ? -1 : rowOfCode[code]));
  }
  const rows = new Int32Array(references.length);
  if (isText(ids)) {
    const find = textLookup(ids);
    for (let row = 0; row < rows.length; row++) rows[row] = find(textAt(references, row));
  } else {
    const find = numberLookup(ids);
    for (let row = 0; row < rows.length; row++) rows[row] = find(references[row]);
  }
  return rows;
}
