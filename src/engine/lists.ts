/** Many lists in two arrays: list `i` is `items` from `offsets[i]` up to `offsets[i + 1]`. */
export interface Lists {
  offsets: Int32Array;
  items: Int32Array;
}

export function sequence(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

let longestIdentity = sequence(0);
const identities = new WeakSet<Int32Array>();

/**
 * As `sequence`, but shared, so read only. Tables often list the same things in the same order. The join
 * between them is then this, which takes no memory and lets later steps be skipped.
 */
export function identity(length: number): Int32Array {
  if (length > longestIdentity.length) longestIdentity = sequence(length + 1);
  const numbers = longestIdentity.subarray(0, length);
  identities.add(numbers);
  return numbers;
}

export const isIdentity = (numbers: Int32Array): boolean => identities.has(numbers);

/** `identity` in place of an array that equals it. */
export function orIdentity(numbers: Int32Array): Int32Array {
  for (let index = 0; index < numbers.length; index++) if (numbers[index] !== index) return numbers;
  return identity(numbers.length);
}

/** List `i` holds just `i`. */
export function ownLists(length: number): Lists {
  return { offsets: identity(length + 1), items: identity(length) };
}

export const areOwnLists = ({ offsets, items }: Lists): boolean => isIdentity(offsets) && isIdentity(items);

export function listAt({ offsets, items }: Lists, index: number): Int32Array {
  return items.subarray(offsets[index], offsets[index + 1]);
}

function countByOwner(owners: Int32Array, ownerCount: number): Int32Array {
  const counts = new Int32Array(ownerCount + 1);
  for (let index = 0; index < owners.length; index++) if (owners[index] >= 0) counts[owners[index]]++;
  return counts;
}

function accumulate(counts: Int32Array): Int32Array {
  for (let index = 1; index < counts.length; index++) counts[index] += counts[index - 1];
  return counts;
}

/** Fills each list from its end, which moves `offsets` from the lists' ends to their starts. */
function fillLists(owners: Int32Array, offsets: Int32Array): Lists {
  const items = new Int32Array(offsets[offsets.length - 1]);
  for (let index = owners.length - 1; index >= 0; index--)
    if (owners[index] >= 0) items[--offsets[owners[index]]] = index;
  return { offsets, items };
}

/** Lists the positions in `owners` under the owner that each names, in order. An owner of -1 is none. */
export function groupByOwner(owners: Int32Array, ownerCount: number): Lists {
  if (isIdentity(owners) && owners.length === ownerCount) return ownLists(ownerCount);
  return fillLists(owners, accumulate(countByOwner(owners, ownerCount)));
}

/** The positions that a mask keeps. A null mask keeps all. */
export function keptPositions(mask: Uint8Array | null, length: number): Int32Array {
  if (!mask) return sequence(length);
  const kept = new Int32Array(length);
  let count = 0;
  for (let index = 0; index < length; index++) {
    kept[count] = index;
    count += Number(mask[index] !== 0);
  }
  return kept.slice(0, count);
}

/** Keeps each list that holds an item which `itemMask` keeps. */
export function listsWithAny({ offsets, items }: Lists, itemMask: Uint8Array): Uint8Array {
  const kept = new Uint8Array(offsets.length - 1);
  for (let list = 0; list < kept.length; list++) {
    for (let slot = offsets[list]; slot < offsets[list + 1]; slot++) kept[list] |= itemMask[items[slot]];
  }
  return kept;
}

/** An Int32Array whose final length is not known in advance. */
export class IntBuffer {
  length = 0;
  private items = new Int32Array(1024);

  push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }

  finish(): Int32Array {
    return this.items.slice(0, this.length);
  }
}
