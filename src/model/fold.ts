/** What is spelt alike once it is in lower case, in the order of replacing. Turkish has four forms of i. */
export const SPELLINGS: readonly (readonly [from: string, to: string])[] = [
  ["ı", "i"],
  ["i\u0307", "i"],
  ["ς", "σ"],
  ["ß", "ss"],
  ["\u2010", "-"],
  ["–", "-"],
  ["−", "-"],
];

export const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/** Lower case by no language's rules. `toLowerCase` alone would make two characters of İ. */
export const lowerCase = (text: string): string => text.replaceAll("İ", "i").toLowerCase();

/**
 * Text as every search compares it: without differences of case, width or Unicode form. Accents count.
 * `server/query/folding.ts` takes the same steps in SQL.
 */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  let folded = lowerCase(text.normalize("NFKC"));
  for (const [from, to] of SPELLINGS) folded = folded.replaceAll(from, to);
  return folded;
}
