// Reads zip archives, workbooks included. fflate either unpacks a whole member in one go or guesses where members
// end, so the directory is read here and fflate only inflates.
import { Inflate } from "fflate";
import { badData, checkLimit } from "../flat/limits.js";
import { crc32 } from "./crc32.js";

export interface ZipMember {
  name: string;
  packed: Uint8Array;
  method: number;
  isEncrypted: boolean;
  size: number;
  checksum: number;
}

/** Packed bytes per step. They unpack to some hundred kilobytes, and at the very most to 32 MB. */
export const PACKED_BYTES_PER_STEP = 32_768;

const SIGNATURE = { listing: 0x02014b50, end: 0x06054b50, zip64Locator: 0x07064b50 };
/** Where the fields of a member's listing in the directory start. */
const LISTING = {
  flags: 8,
  method: 10,
  checksum: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extrasLength: 30,
  commentLength: 32,
  headerOffset: 42,
  name: 46,
};
/** The same for the header before a member's bytes. */
const HEADER = { nameLength: 26, extrasLength: 28, name: 30 };
const END_RECORD_LENGTH = 22;
const MAX_COMMENT_LENGTH = 65_535;
const ZIP64_EXTRA = 1;
const METHOD = { stored: 0, deflated: 8 };

class ZipDirectory {
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Throws a RangeError where an offset leads out of the file. */
  members(): ZipMember[] {
    const members: ZipMember[] = [];
    const { start, count } = this.findListings();
    for (let at = start; members.length < count;) {
      if (this.u32(at) !== SIGNATURE.listing) throw new RangeError();
      members.push(this.memberAt(at));
      const lengths = [LISTING.nameLength, LISTING.extrasLength, LISTING.commentLength];
      at += lengths.reduce((sum, field) => sum + this.u16(at + field), LISTING.name);
    }
    return members;
  }

  private findListings(): { start: number; count: number } {
    const last = this.bytes.length - END_RECORD_LENGTH;
    let end = last;
    while (this.u32(end) !== SIGNATURE.end) {
      end--;
      if (end < last - MAX_COMMENT_LENGTH) throw new RangeError();
    }
    const locator = end - 20;
    if (locator < 0 || this.u32(locator) !== SIGNATURE.zip64Locator)
      return { start: this.u32(end + 16), count: this.u16(end + 10) };
    const zip64End = this.u64(locator + 8);
    return { start: this.u64(zip64End + 48), count: this.u64(zip64End + 32) };
  }

  private memberAt(listing: number): ZipMember {
    const extrasStart = listing + LISTING.name + this.u16(listing + LISTING.nameLength);
    const extrasEnd = extrasStart + this.u16(listing + LISTING.extrasLength);
    let extra = extrasStart;
    while (extra < extrasEnd && this.u16(extra) !== ZIP64_EXTRA) extra += 4 + this.u16(extra + 2);
    // A field that is all ones stands in the 64-bit extra instead, after those that came before it.
    let nextWide = extra + 4;
    const fieldAt = (field: number): number => {
      if (this.u32(listing + field) !== 0xffffffff) return this.u32(listing + field);
      const value = this.u64(nextWide);
      nextWide += 8;
      return value;
    };
    const size = fieldAt(LISTING.size);
    const packedSize = fieldAt(LISTING.packedSize);
    const header = fieldAt(LISTING.headerOffset);
    const start =
      header + HEADER.name + this.u16(header + HEADER.nameLength) + this.u16(header + HEADER.extrasLength);
    const name = new TextDecoder().decode(this.bytes.subarray(listing + LISTING.name, extrasStart));
    return {
      name: name.replaceAll("\\", "/"),
      packed: this.bytes.subarray(start, start + packedSize),
      method: this.u16(listing + LISTING.method),
      isEncrypted: (this.u16(listing + LISTING.flags) & 1) === 1,
      size,
      checksum: this.u32(listing + LISTING.checksum),
    };
  }

  private u16(at: number): number {
    return this.view.getUint16(at, true);
  }

  private u32(at: number): number {
    return this.view.getUint32(at, true);
  }

  private u64(at: number): number {
    return Number(this.view.getBigUint64(at, true));
  }
}

/** Undefined if the directory at the archive's end is missing or damaged. */
export function zipMembers(bytes: Uint8Array): ZipMember[] | undefined {
  try {
    return new ZipDirectory(bytes).members();
  } catch {
    return undefined;
  }
}

/** A member's bytes, a little at a time. Throws `damaged()` once they prove not to be those that were packed. */
export function* memberChunks(member: ZipMember, damaged: () => Error): Generator<Uint8Array> {
  const { packed, method } = member;
  if (member.isEncrypted) throw badData("The file is protected by a password. Unpack it first.");
  if (method !== METHOD.stored && method !== METHOD.deflated)
    throw badData("The file is packed by another method than Deflate. Unpack it first.");
  checkLimit("unpacked bytes", member.size);
  const chunks: Uint8Array[] = [];
  const inflate = new Inflate((chunk) => chunks.push(chunk));
  let size = 0;
  let checksum = 0;
  for (let at = 0; at < packed.length; at += PACKED_BYTES_PER_STEP) {
    const step = packed.subarray(at, at + PACKED_BYTES_PER_STEP);
    try {
      if (method === METHOD.stored) chunks.push(step);
      else inflate.push(step, at + step.length === packed.length);
    } catch {
      throw damaged();
    }
    for (const chunk of chunks.splice(0)) {
      size += chunk.length;
      if (size > member.size) throw damaged();
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  }
  if (size !== member.size || checksum !== member.checksum) throw damaged();
}
