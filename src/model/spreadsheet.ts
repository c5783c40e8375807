const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function guardText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}
