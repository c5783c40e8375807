import { decimalOfFloat32 } from "../../model/float32.js";

const decoder = new TextDecoder("windows-1252");

/**
 * Reads one STDF record's fields in order. A record may end before its last fields, and each of those reads as
 * undefined. The methods have the names of the specification's types.
 */
export class StdfFields {
  private readonly view: DataView;
  private at = 0;
  private end = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly isLittleEndian: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Moves to the next record, and gives its type and subtype as `type * 256 + subtype`. */
  nextRecord(): number | "end" | "cut off" {
    const start = this.end;
    if (start === this.bytes.length) return "end";
    if (start + 4 > this.bytes.length) return "cut off";
    this.at = start + 4;
    this.end = this.at + this.view.getUint16(start, this.isLittleEndian);
    return this.end > this.bytes.length ? "cut off" : this.view.getUint16(start + 2);
  }

  /** False if the record has fewer bytes left. */
  skip(size: number): boolean {
    this.at += size;
    return this.at <= this.end;
  }

  u1(): number | undefined {
    return this.skip(1) ? this.bytes[this.at - 1] : undefined;
  }

  u2(): number | undefined {
    return this.skip(2) ? this.view.getUint16(this.at - 2, this.isLittleEndian) : undefined;
  }

  i2(): number | undefined {
    return this.skip(2) ? this.view.getInt16(this.at - 2, this.isLittleEndian) : undefined;
  }

  u4(): number | undefined {
    return this.skip(4) ? this.view.getUint32(this.at - 4, this.isLittleEndian) : undefined;
  }

  r4(): number | undefined {
    return this.skip(4)
      ? decimalOfFloat32(this.view.getFloat32(this.at - 4, this.isLittleEndian))
      : undefined;
  }

  /** Text without its padding. Undefined if it is empty. */
  cn(): string | undefined {
    const size = this.u1();
    if (!size || !this.skip(size)) return undefined;
    const text = decoder.decode(this.bytes.subarray(this.at - size, this.at));
    return text.replace(/[\s\0]+/g, " ").trim() || undefined;
  }

  skipCn(): void {
    this.skip(this.u1() ?? 0);
  }

  /** As many of `count` items as the record holds. */
  list(count: number, type: "u2" | "r4"): number[] {
    const items: number[] = [];
    while (items.length < count) {
      const item = this[type]();
      if (item === undefined) break;
      items.push(item);
    }
    return items;
  }
}
