import { badRequest } from "../../model/errors.js";
import { badData } from "./limits.js";

/** The code page in which Windows saves text, by the user's language. Any other has windows-1252. */
const CODE_PAGES: [RegExp, string][] = [
  [/^(cs|hr|hu|pl|ro|sk|sl)\b/, "windows-1250"],
  [/^(be|bg|ru|uk)\b/, "windows-1251"],
  [/^el\b/, "windows-1253"],
  [/^tr\b/, "windows-1254"],
  [/^ja\b/, "shift_jis"],
  [/^ko\b/, "euc-kr"],
  [/^zh-(TW|HK|Hant)/, "big5"],
  [/^zh\b/, "gbk"],
];

const NOT_TEXT: [RegExp, string][] = [
  [
    /^d0cf11e0/,
    "is an old or password-protected Excel workbook. Save it as XLSX or CSV, without a password.",
  ],
  [/^(fffe0000|0000feff)/, "is in UTF-32. Save it as UTF-8."],
];

/** UTF-16 shows by its mark, or by the zero byte in every Latin letter. */
function markedEncoding(bytes: Uint8Array, start: string): string | undefined {
  if (start.startsWith("efbbbf")) return "utf-8";
  const head = bytes.subarray(0, 400);
  if (!head.includes(0) && head[0] < 0xfe) return undefined;
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (start.startsWith("fffe") || zeros(1) > zeros(0) * 4 + head.length / 8) return "utf-16le";
  if (start.startsWith("feff") || zeros(0) > zeros(1) * 4 + head.length / 8) return "utf-16be";
  return undefined;
}

function strictDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  } catch {
    throw badRequest(`"${encoding}" is not a valid encoding. Write one such as "windows-1250".`, "encoding");
  }
}

/** It is never given half a character, so it keeps no state and all files can share it. */
const UTF8 = strictDecoder("utf-8");

/** Undefined if the bytes are not valid in the decoder's encoding. */
function attempt(decoder: TextDecoder, bytes: Uint8Array, isLast: boolean): string | undefined {
  try {
    // UTF-8 comes in whole characters, and is decoded much faster when it is not streamed.
    if (decoder.encoding === "utf-8") return decoder.decode(bytes);
    // Only when streaming does Node 20 tell windows-1252 from Latin-1.
    return decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : "");
  } catch {
    return undefined;
  }
}

/** Where the last UTF-8 character starts, if the chunk may end inside it. */
function wholeCharactersEnd(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--)
    if (bytes[at] >= 0xc0) return at;
  return bytes.length;
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Enough to tell UTF-16 without a mark. */
const FIRST_BYTES = 400;

/**
 * Decodes one file, a chunk at a time. A mark in the file decides, then `encoding`, then UTF-8 if the first chunk
 * with letters beyond ASCII allows it, then the locale's code page.
 */
export class ChunkDecoder {
  /** Each byte of the last chunk gave one character. */
  wasAscii = false;
  private decoder: TextDecoder | undefined;
  private stated: string | undefined;
  private hasUtf8Letters = false;
  private rest: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly encoding: string | undefined,
    private readonly locale: string,
    private readonly notify: (message: string) => void,
  ) {}

  decode(chunk: Uint8Array, isLast: boolean): string {
    const bytes = joinBytes(this.rest, chunk);
    const isFirst = !this.decoder;
    if (isFirst && !isLast && bytes.length < FIRST_BYTES) {
      this.rest = bytes.slice();
      return "";
    }
    this.decoder ??= this.firstDecoder(bytes);
    const end = isLast || this.decoder.encoding !== "utf-8" ? bytes.length : wholeCharactersEnd(bytes);
    this.rest = bytes.slice(end);
    const whole = bytes.subarray(0, end);
    let text = attempt(this.decoder, whole, isLast);
    this.wasAscii =
      this.decoder.encoding === "utf-8" &&
      text?.length === chunk.length &&
      whole.length === chunk.length &&
      bytes === chunk;
    if (text === undefined) text = this.decodeInvalid(whole, isLast);
    else if (text.length < whole.length) this.hasUtf8Letters = true;
    // NUL alone may be the padding of a fixed-width field.
    // eslint-disable-next-line no-control-regex
    if (isFirst && (text.slice(0, 4096).match(/[\x01-\x08]/g)?.length ?? 0) > 4)
      throw badData("The file is not text. Use CSV, JSON, JSON Lines or XLSX.");
    return isFirst ? text.replace(/^\ufeff+/, "") : text;
  }

  private firstDecoder(bytes: Uint8Array): TextDecoder {
    const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
    for (const [pattern, message] of NOT_TEXT) if (pattern.test(start)) throw badData(`The file ${message}`);
    this.stated = markedEncoding(bytes, start) ?? this.encoding;
    return this.stated ? strictDecoder(this.stated) : UTF8;
  }

  private decodeInvalid(bytes: Uint8Array, isLast: boolean): string {
    if (this.stated)
      throw badData(
        `The file is not valid ${this.stated}. It may be cut off or in another encoding.`,
        "encoding",
      );
    const lenient = new TextDecoder().decode(bytes);
    const firstLetter = lenient.search(/[^\0-~]/);
    const letters = lenient.slice(firstLetter, firstLetter + 1e6).match(/[^\0-~]/g) ?? [];
    if (this.hasUtf8Letters || letters.filter((letter) => letter === "\ufffd").length * 4 <= letters.length) {
      this.notify('The file is UTF-8 but for a few bytes, which are shown as "\ufffd".');
      this.hasUtf8Letters = true;
      return lenient;
    }
    const local = CODE_PAGES.find(([languages]) => languages.test(this.locale))?.[1];
    const fits = local && attempt(strictDecoder(local), bytes, isLast) !== undefined;
    this.stated = fits ? local : "windows-1252";
    this.decoder = strictDecoder(this.stated);
    const text = attempt(this.decoder, bytes, isLast)!;
    const around = text.slice(Math.max(0, firstLetter - 20), firstLetter + 40);
    const example = /[\p{L}]{0,20}[^\0-~][\p{L}]{0,20}/u.exec(around)?.[0];
    this.notify(
      `The file is not UTF-8, and was read as ${this.stated}. If "${example}" looks wrong, set encoding.`,
    );
    return text;
  }
}

/** Without a DOS end-of-file mark, or the padding of a preallocated file. */
export function withoutEndMarks(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

/** The text of a whole file. */
export function decodeText(
  bytes: Uint8Array,
  encoding: string | undefined,
  locale: string,
  notify: (message: string) => void,
): string {
  return withoutEndMarks(new ChunkDecoder(encoding, locale, notify).decode(bytes, true));
}
