// Unpacks gzip and zip files into the files that they hold. It is loaded when the first archive is opened.
import { Gunzip } from "fflate";
import { toMeasuresError } from "../../model/errors.js";
import { badData, checkLimit } from "../flat/limits.js";
import {
  isArchive,
  isClutter,
  isGzip,
  type NamedBytes,
  type Unpacked,
  type UnpackContext,
} from "./archives.js";
import { crc32 } from "./crc32.js";
import { memberChunks, PACKED_BYTES_PER_STEP, zipMembers, type ZipMember } from "./zip.js";

/** Enough for a gzip in a zip in a zip. An archive can be made to hold itself. */
const MAX_DEPTH = 3;
const GZIP_TRAILER_LENGTH = 8;

/** Text that ends early may end within a number, so its last line goes too. */
function withoutCutLine(bytes: Uint8Array): Uint8Array {
  const isBinary = bytes.subarray(0, 4).includes(0) && bytes[0] < 0xfe;
  return isBinary ? bytes : bytes.subarray(0, bytes.lastIndexOf(0x0a) + 1);
}

class Unpacker {
  /** Of all files so far, however deep. */
  private total = 0;

  constructor(private readonly context: UnpackContext) {}

  async *files(archive: NamedBytes, depth: number): AsyncGenerator<Unpacked> {
    if (depth > MAX_DEPTH)
      throw badData(`Archives are nested more than ${MAX_DEPTH} deep. Unpack them first.`);
    if (isGzip(archive.bytes)) {
      yield* this.opened(
        { name: archive.name.replace(/\.gz$/i, ""), bytes: await this.gunzip(archive) },
        depth,
        1,
      );
      return;
    }
    const members = zipMembers(archive.bytes)?.filter((member) => !isClutter(member.name));
    if (!members) throw badData("The zip archive is cut off or damaged. Pack it again.");
    if (members.length === 0) throw badData("The zip archive holds no files.");
    checkLimit(
      "unpacked bytes",
      members.reduce((sum, { size }) => sum + size, this.total),
    );
    for (const member of members) {
      const { name } = member;
      try {
        yield* this.opened({ name, bytes: await this.unzip(member) }, depth, members.length);
      } catch (thrown) {
        const error = toMeasuresError(thrown);
        if (error.code === "CANCELLED") throw error;
        checkLimit("unpacked bytes", this.total);
        yield { name, error, count: members.length };
      }
    }
  }

  private async *opened(file: NamedBytes, depth: number, count: number): AsyncGenerator<Unpacked> {
    if (!isArchive(file.bytes)) return yield { ...file, count };
    // An inner zip's members may have the same names as those of another.
    const folder = isGzip(file.bytes) || !file.name ? "" : `${file.name}/`;
    for await (const inner of this.files(file, depth + 1))
      yield { ...inner, name: folder + inner.name, count: Math.max(count, inner.count) };
  }

  private async unzip(member: ZipMember): Promise<Uint8Array> {
    checkLimit("bytes", member.size);
    const bytes = new Uint8Array(member.size);
    let at = 0;
    for (const chunk of memberChunks(member, () => badData("The file is damaged in its zip archive."))) {
      if (at > 0) await this.context.pause();
      bytes.set(chunk, at);
      at += chunk.length;
      this.total += chunk.length;
    }
    return bytes;
  }

  /** A gzip file may be several joined end to end, each with its own checksum. */
  private async gunzip({ name, bytes: packed }: NamedBytes): Promise<Uint8Array> {
    const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
    const chunks: Uint8Array[] = [];
    let size = 0;
    let checksum = 0;
    let isIntact = true;
    const gunzip = new Gunzip((chunk) => {
      chunks.push(chunk);
      size += chunk.length;
      this.total += chunk.length;
      checksum = crc32(chunk, checksum);
    });
    const checkTrailerBefore = (end: number): void => {
      isIntact &&= end >= GZIP_TRAILER_LENGTH && view.getUint32(end - GZIP_TRAILER_LENGTH, true) === checksum;
      checksum = 0;
    };
    gunzip.onmember = checkTrailerBefore;
    const damaged = (): Error => badData("The gzip file is damaged. Copy or pack it again.");
    for (let at = 0; at < packed.length; at += PACKED_BYTES_PER_STEP) {
      if (at > 0) await this.context.pause();
      try {
        gunzip.push(packed.subarray(at, at + PACKED_BYTES_PER_STEP));
      } catch {
        throw damaged();
      }
      checkLimit("bytes", size);
      checkLimit("unpacked bytes", this.total);
    }
    let isCutOff = false;
    try {
      gunzip.push(new Uint8Array(), true);
      checkTrailerBefore(packed.length);
    } catch {
      isCutOff = true;
    }
    if (!isIntact || (isCutOff && size === 0)) throw damaged();
    const bytes = new Uint8Array(size);
    let filled = 0;
    for (const chunk of chunks) {
      bytes.set(chunk, filled);
      filled += chunk.length;
    }
    if (!isCutOff) return bytes;
    this.context.notify(`${name || "The gzip file"} is cut off. What it holds up to there was read.`);
    return withoutCutLine(bytes);
  }
}

export function unpackFiles(archive: NamedBytes, context: UnpackContext): AsyncGenerator<Unpacked> {
  return new Unpacker(context).files(archive, 1);
}
