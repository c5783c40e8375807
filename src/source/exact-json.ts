/** Spelled out, as V8 then skips through the text, which is several times faster than `\d{16}`. */
const SIXTEEN_DIGITS = new RegExp("\\d".repeat(16));

/** Rewrites the whole numbers of 16 or more digits in JSON text. */
function rewriteLongNumbers(text: string, rewrite: (digits: string) => string): string {
  if (!SIXTEEN_DIGITS.test(text) || !/[:,[]\s*-?\d{16}/.test(text)) return text;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d{16,}$/.test(token) ? rewrite(token) : token,
  );
}

/** As `JSON.parse`, but whole numbers too long for a double become text, so that ids keep all their digits. */
export function parseExactJson(text: string): unknown {
  return JSON.parse(rewriteLongNumbers(text, (digits) => `"${digits}"`));
}

/** For text that `JSON.stringify` wrote. Its huge numbers were doubles all along, and an exponent keeps them so. */
export function keepHugeNumbers(text: string): string {
  return rewriteLongNumbers(text, (digits) =>
    Number.isSafeInteger(Number(digits)) ? digits : `${digits}e0`,
  );
}
