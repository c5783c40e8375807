import { Inflate } from "fflate";
import { badData, checkLimit } from "../flat/limits.js";
import { elements, type XmlElement } from "./xml.js";

/** Packed bytes per step. They unpack to some hundred kilobytes, and at the very most to 32 MB. */
const STEP = 32_768;
/** No row or string of a real workbook is this long. */
const MAX_ELEMENT_LENGTH = 64 * 2 ** 20;

interface Part {
  bytes: Uint8Array;
  isPacked: boolean;
  size: number;
}

const damaged = (): Error => badData("The workbook is damaged or cut off. Save it again as XLSX or CSV.");

/** fflate unpacks a whole part in one go, or else guesses where parts end; so the directory is read here. */
function readDirectory(bytes: Uint8Array): Map<string, Part> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, long] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  let end = bytes.length - 22;
  while (long(end) !== 0x06054b50) if (--end < bytes.length - 66_000) throw damaged();
  const parts = new Map<string, Part>();
  const isZip64 = long(end - 20) === 0x07064b50;
  for (let at = isZip64 ? long(long(end - 12) + 48) : long(end + 16); long(at) === 0x02014b50;) {
    const extras = at + 46 + short(at + 28);
    const next = extras + short(at + 30);
    let wide = extras;
    while (wide < next && short(wide) !== 1) wide += 4 + short(wide + 2);
    // A number that is all ones stands in the 64-bit extension instead.
    const [size, packed, header] = [24, 20, 42].map((field) =>
      long(at + field) === 0xffffffff ? long((wide += 8) - 4) : long(at + field),
    );
    const start = header + 30 + short(header + 26) + short(header + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extras));
    parts.set(name.replaceAll("\\", "/").toLowerCase(), {
      bytes: bytes.subarray(start, start + packed),
      isPacked: short(at + 10) !== 0,
      size,
    });
    at = next + short(at + 32);
  }
  return parts;
}

/** A workbook's zip archive, read a little at a time. */
export class Archive {
  private readonly parts: Map<string, Part>;

  constructor(
    bytes: Uint8Array,
    private readonly pause: () => Promise<void>,
  ) {
    try {
      this.parts = readDirectory(bytes);
    } catch {
      throw damaged();
    }
  }

  /** Empty for a part that is not there. */
  async text(path: string): Promise<string> {
    let whole = "";
    for await (const text of this.pieces(path))
      if ((whole += text).length > MAX_ELEMENT_LENGTH) throw damaged();
    return whole;
  }

  /** The elements of one name in a part of any size, some at a time. */
  async *elements(path: string, name: string): AsyncGenerator<XmlElement[]> {
    const closing = new RegExp(`^[^]*</(?:\\w+:)?${name}>`);
    let rest = "";
    for await (const text of this.pieces(path)) {
      const closed = closing.exec(text)?.[0];
      if (closed) yield elements(rest + closed, name);
      rest = closed ? text.slice(closed.length) : rest + text;
      if (rest.length > MAX_ELEMENT_LENGTH) throw damaged();
    }
    yield elements(rest, name);
  }

  private async *pieces(path: string): AsyncGenerator<string> {
    const part = this.parts.get(path.toLowerCase());
    if (!part) return;
    checkLimit("unpacked bytes", part.size);
    const decoder = new TextDecoder();
    let [text, size] = ["", 0];
    const take = (bytes: Uint8Array): void => {
      size += bytes.length;
      text += decoder.decode(bytes, { stream: true });
    };
    const inflate = new Inflate(take);
    for (let at = 0; at < part.bytes.length && size <= part.size; at += STEP) {
      const bytes = part.bytes.subarray(at, at + STEP);
      try {
        if (part.isPacked) inflate.push(bytes, at + STEP >= part.bytes.length);
        else take(bytes);
      } catch {
        throw damaged();
      }
      yield text;
      text = "";
      await this.pause();
    }
    if (size !== part.size) throw damaged();
  }
}
