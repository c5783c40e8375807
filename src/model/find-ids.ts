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

function findNumbers(references: NumberIds, ids: NumberIds): Int32Array {
  const found = new Int32Array(references.length).fill(-1);
  let least = Infinity;
  let greatest = -Infinity;
  let whole = true;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    if (id < least) least = id;
    if (id > greatest) greatest = id;
    whole &&= Number.isInteger(id);
  }
  if (whole && ids.length > 0 && greatest - least < ids.length * DENSE_SPREAD + references.length) {
    const rows = new Int32Array(greatest - least + 1).fill(-1);
    for (let row = ids.length - 1; row >= 0; row--) rows[ids[row] - least] = row;
    for (let row = 0; row < found.length; row++) {
      const id = references[row];
      if (id >= least && id <= greatest) found[row] = rows[id - least] ?? -1;
    }
    return found;
  }
  const rows = new Map<number, number>();
  for (let row = ids.length - 1; row >= 0; row--) rows.set(ids[row], row);
  for (let row = 0; row < found.length; row++) {
    const id = references[row];
    if (id >= least && id <= greatest) found[row] = rows.get(id) ?? -1;
  }
  return found;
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
