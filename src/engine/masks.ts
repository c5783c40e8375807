// A mask has 1 for what it keeps and 0 for the rest, and null keeps all. Masks are shared, so none is ever changed.
import { isIdentity } from "./lists.js";
import { pairMemo } from "./pair-memo.js";

export function maskOf(positions: Int32Array, length: number): Uint8Array {
  const mask = new Uint8Array(length);
  for (let index = 0; index < positions.length; index++) mask[positions[index]] = 1;
  return mask;
}

/** The answer is written in `room`, if that is given. */
export function keepMasked(rows: Int32Array, mask: Uint8Array | null, room?: Int32Array): Int32Array {
  if (!mask) return rows;
  const kept = room ?? new Int32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    // Writing first and counting after leaves no branch to mispredict.
    kept[count] = rows[index];
    count += mask[rows[index]];
  }
  return kept.subarray(0, count);
}

function intersection(first: Uint8Array, second: Uint8Array): Uint8Array {
  const kept = new Uint8Array(Math.min(first.length, second.length));
  for (let index = 0; index < kept.length; index++) kept[index] = first[index] & second[index];
  return kept;
}

const intersections = new WeakMap<Uint8Array, WeakMap<Uint8Array, Uint8Array>>();

/** What every mask keeps. */
export function intersectMasks(masks: (Uint8Array | null)[]): Uint8Array | null {
  const [first = null, ...rest] = masks.filter((mask) => mask !== null);
  if (!first) return null;
  return rest.reduce(
    (kept, mask) => pairMemo(intersections, kept, mask, () => intersection(kept, mask)),
    first,
  );
}

function ownersKept(mask: Uint8Array, owners: Int32Array): Uint8Array {
  const kept = new Uint8Array(owners.length);
  for (let item = 0; item < kept.length; item++) if (owners[item] >= 0) kept[item] = mask[owners[item]];
  return kept;
}

const passedOn = new WeakMap<Uint8Array, WeakMap<Int32Array, Uint8Array>>();

/** Keeps each item whose owner is kept, such as the values of kept entries. An owner of -1 is none. */
export function maskThrough(mask: Uint8Array, owners: Int32Array): Uint8Array {
  if (isIdentity(owners) && owners.length === mask.length) return mask;
  return pairMemo(passedOn, mask, owners, () => ownersKept(mask, owners));
}
