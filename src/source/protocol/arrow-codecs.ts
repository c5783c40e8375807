import { CompressionType, setCompressionCodec } from "@uwdata/flechette";
import { decompress as decompressZstd } from "fzstd";
import { decompressFrame } from "lz4js";
import { MAX_REPLY_BYTES, overLimit } from "../limits.js";

/** In the descriptor of an LZ4 frame. lz4js misreads such frames, and Arrow's own writers do not make them. */
const BLOCK_CHECKSUMS = 0x10;

function decodeLz4(bytes: Uint8Array, size: number): Uint8Array {
  if (bytes[4] & BLOCK_CHECKSUMS) throw new Error("its LZ4 frames have block checksums. Turn them off.");
  const decoded = new Uint8Array(size);
  if (decompressFrame(bytes, decoded) !== size) throw new Error("an LZ4 frame is damaged.");
  return decoded;
}

function decodeZstd(bytes: Uint8Array, size: number): Uint8Array {
  const decoded = decompressZstd(bytes);
  if (decoded.length !== size) throw new Error("a ZSTD frame is damaged.");
  // Flechette lays typed arrays over the bytes, which must be aligned for that.
  return decoded.byteOffset % 8 ? decoded.slice() : decoded;
}

function encode(): never {
  throw new Error("Arrow is only read with these codecs.");
}

/** Call this before each reply is decoded: together, its buffers may unpack to no more than a reply may hold. */
export function useCodecs(name: string): void {
  let unpacked = 0;
  const register = (type: Parameters<typeof setCompressionCodec>[0], unpack: typeof decodeLz4): void => {
    const decode = (bytes: Uint8Array, size: number): Uint8Array => {
      unpacked += size;
      if (unpacked > MAX_REPLY_BYTES)
        throw overLimit(name, MAX_REPLY_BYTES, "bytes when unpacked", "Serve it in pages.");
      return unpack(bytes, size);
    };
    setCompressionCodec(type, { decode, encode });
  };
  register(CompressionType.LZ4_FRAME, decodeLz4);
  register(CompressionType.ZSTD, decodeZstd);
}
