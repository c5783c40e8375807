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
  [/^504b0304/, "is a zip archive or a workbook. Unpack it, or save it as CSV."],
  [
    /^d0cf11e0/,
    "is an old or password-protected Excel workbook. Save it as XLSX or CSV, without a password.",
  ],
  [/^1f8b/, "is compressed with gzip. Unpack it, or serve it with Content-Encoding: gzip."],
  [/^(fffe0000|0000feff)/, "is in UTF-32. Save it as UTF-8."],
];

/** UTF-16 shows by its mark, or by the zero byte in every Latin letter. */
function markedEncoding(bytes: Uint8Array, start: string): string | undefined {
  if (start.startsWith("efbbbf")) return "utf-8";
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (start.startsWith("fffe") || zeros(1) > zeros(0) * 4 + head.length / 8) return "utf-16le";
  if (start.startsWith("feff") || zeros(0) > zeros(1) * 4 + head.length / 8) return "utf-16be";
  return undefined;
}

/** Undefined if the bytes are not valid in the encoding. */
function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw badRequest(`"${encoding}" is not a valid encoding. Write one such as "windows-1250".`, "encoding");
  }
  try {
    // Only when streaming does Node 20 tell windows-1252 from Latin-1.
    return decoder.decode(bytes, { stream: decoder.encoding !== "utf-8" }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function decodeLegacy(bytes: Uint8Array, locale: string, notify: (message: string) => void): string {
  const lenient = new TextDecoder().decode(bytes);
  const letters = lenient.slice(0, 1e6).match(/[^\0-~]/g) ?? [];
  if (letters.filter((letter) => letter === "\ufffd").length * 4 <= letters.length) {
    notify('The file is UTF-8 but for a few bytes, which are shown as "\ufffd".');
    return lenient;
  }
  const local = CODE_PAGES.find(([languages]) => languages.test(locale))?.[1];
  let text = local && decodeAs(bytes, local);
  const used = text ? local : "windows-1252";
  text ??= decodeAs(bytes, "windows-1252")!;
  const example = /[\p{L}]{0,20}[^\0-~][\p{L}]{0,20}/u.exec(
    text.slice(Math.max(0, text.search(/[^\0-~]/) - 20)),
  )?.[0];
  notify(`The file is not UTF-8, and was read as ${used}. If "${example}" looks wrong, set encoding.`);
  return text;
}

/** A mark in the file decides, then `encoding`, then UTF-8 if the bytes allow it, then the locale's code page. */
export function decodeText(
  bytes: Uint8Array,
  encoding: string | undefined,
  locale: string,
  notify: (message: string) => void,
): string {
  const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  for (const [pattern, message] of NOT_TEXT) if (pattern.test(start)) throw badData(`The file ${message}`);
  const stated = markedEncoding(bytes, start) ?? encoding;
  let text = decodeAs(bytes, stated ?? "utf-8");
  if (text === undefined) {
    if (stated)
      throw badData(`The file is not valid ${stated}. It may be cut off or in another encoding.`, "encoding");
    text = decodeLegacy(bytes, locale, notify);
  }
  // A DOS end-of-file mark, or the padding of a preallocated file.
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  text = text.slice(0, end);
  // NUL alone may be the padding of a fixed-width field.
  if (Array.from(text.slice(0, 4096)).filter((letter) => letter > "\0" && letter < "\t").length > 4)
    throw badData("The file is not text. Use CSV, JSON, JSON Lines or XLSX.");
  return text;
}
