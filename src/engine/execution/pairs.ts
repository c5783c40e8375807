import { identity, keptPositions } from "../lists.js";

/** Pair `i` puts the record `rows[i]` in the group `ids[i]`. */
export interface Pairs {
  rows: Int32Array;
  ids: Int32Array;
  count: number;
  /** A mask over the records. The pairs of the others do not count. */
  kept?: Uint8Array;
}

function dropMasked({ rows, ids, count }: Pairs, kept: Uint8Array): Pairs {
  const keptRows = new Int32Array(rows.length);
  const keptIds = new Int32Array(rows.length);
  let length = 0;
  for (let pair = 0; pair < rows.length; pair++) {
    keptRows[length] = rows[pair];
    keptIds[length] = ids[pair];
    length += kept[rows[pair]];
  }
  return { rows: keptRows.subarray(0, length), ids: keptIds.subarray(0, length), count };
}

const unmasked = new WeakMap<Pairs, Pairs>();

/** Only the pairs that count, for code that knows nothing of the mask. */
export function keptPairs(pairs: Pairs): Pairs {
  if (!pairs.kept) return pairs;
  if (!unmasked.has(pairs)) unmasked.set(pairs, dropMasked(pairs, pairs.kept));
  return unmasked.get(pairs)!;
}

/** The groups in which the mask leaves a pair. */
export function filledGroups({ rows, ids, count, kept }: Pairs): Int32Array {
  if (!kept) return identity(count);
  const isFilled = new Uint8Array(count);
  for (let pair = 0, empty = count; pair < rows.length && empty > 0; pair++) {
    if (isFilled[ids[pair]] || !kept[rows[pair]]) continue;
    isFilled[ids[pair]] = 1;
    empty--;
  }
  return keptPositions(isFilled, count);
}
