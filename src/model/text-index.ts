import { dictionarySize, type Dictionary } from "./columns.js";

function hashOf({ text, offsets }: Dictionary, code: number): number {
  let hash = 0x811c9dc5;
  for (let at = offsets[code]; at < offsets[code + 1]; at++)
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Finds a dictionary's entries by their text. Unlike a `Map`, it makes no string for each of them. */
export class TextIndex {
  /** An open-addressed table of codes, each plus one. */
  private readonly slots: Int32Array;

  /** Starts empty. */
  constructor(private readonly dictionary: Dictionary) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(dictionarySize(dictionary) * 2 + 2)));
  }

  /** Adds an entry unless its text is there already. Gives the code that stands for that text. */
  add(code: number): number {
    const slot = this.slotOf(this.dictionary, code);
    this.slots[slot] ||= code + 1;
    return this.slots[slot] - 1;
  }

  /** The code with the text of another dictionary's entry, or -1. */
  find(other: Dictionary, code: number): number {
    return this.slots[this.slotOf(other, code)] - 1;
  }

  private slotOf(other: Dictionary, code: number): number {
    const { slots } = this;
    const { text, offsets } = this.dictionary;
    const start = other.offsets[code];
    const length = other.offsets[code + 1] - start;
    for (let probe = hashOf(other, code); ; probe++) {
      const slot = probe & (slots.length - 1);
      if (slots[slot] === 0) return slot;
      const own = offsets[slots[slot] - 1];
      if (offsets[slots[slot]] - own !== length) continue;
      // Serial numbers differ at their ends.
      let at = length - 1;
      while (at >= 0 && text.charCodeAt(own + at) === other.text.charCodeAt(start + at)) at--;
      if (at < 0) return slot;
    }
  }
}
