// What an import remembers of each unit and entry. As strings in maps, five million of them would fill the heap.

/** A list of numbers that grows as it is written. */
export class NumberList {
  private numbers = new Float64Array(0);

  /** Gives 0 where nothing was set. */
  get(place: number): number {
    return place < this.numbers.length ? this.numbers[place] : 0;
  }

  set(place: number, number: number): void {
    if (place >= this.numbers.length) {
      const grown = new Float64Array(Math.max(16, place * 2));
      grown.set(this.numbers);
      this.numbers = grown;
    }
    this.numbers[place] = number;
  }
}

const MOST_BYTES_PER_CHARACTER = 3;

/** Numbers distinct texts from 0, in order of first appearance. */
export class TextIndex {
  size = 0;
  private bytes = Buffer.alloc(256);
  /** Text `n` runs from offset `n` to offset `n + 1`. */
  private readonly offsets = new NumberList();
  /** A hash table of each text's number plus 1, never more than half full. */
  private slots = new Int32Array(16);

  /** Gives the text's number, which is the earlier `size` if it is new. */
  add(text: string): number {
    const start = this.offsets.get(this.size);
    const room = start + text.length * MOST_BYTES_PER_CHARACTER;
    if (room > this.bytes.length) this.bytes = Buffer.concat([this.bytes], Math.ceil(room * 1.5));
    const end = start + this.bytes.write(text, start);
    const slot = this.slotOf(start, end);
    if (this.slots[slot]) return this.slots[slot] - 1;
    this.size++;
    this.slots[slot] = this.size;
    this.offsets.set(this.size, end);
    if (this.size * 2 > this.slots.length) this.grow();
    return this.size - 1;
  }

  textOf(number: number): string {
    return this.bytes.toString("utf8", this.offsets.get(number), this.offsets.get(number + 1));
  }

  /** The slot that has these bytes, or else the free one for them. The hash is FNV-1a. */
  private slotOf(start: number, end: number): number {
    const { bytes, slots } = this;
    let hash = 0x811c9dc5;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    const mask = slots.length - 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot] && !this.matches(slots[slot] - 1, start, end)) slot = (slot + 1) & mask;
    return slot;
  }

  private matches(number: number, start: number, end: number): boolean {
    const { bytes, offsets } = this;
    const shift = offsets.get(number) - start;
    if (offsets.get(number + 1) !== end + shift) return false;
    for (let at = end - 1; at >= start; at--) if (bytes[at] !== bytes[at + shift]) return false;
    return true;
  }

  private grow(): void {
    const { offsets } = this;
    this.slots = new Int32Array(this.slots.length * 2);
    for (let number = 0; number < this.size; number++)
      this.slots[this.slotOf(offsets.get(number), offsets.get(number + 1))] = number + 1;
  }
}
