import { badRequest, toMeasuresError } from "../../../model/errors.js";
import { isNumber } from "../types/numbers.js";
import { splitRows } from "./row-scanner.js";

/** Where two split a file equally well the earlier wins: a comma may be a decimal mark, and a space mere text. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
export const SAMPLED_CHARACTERS = 200_000;
const SAMPLED_LINES = 400;

const isFilled = (cells: string[]): boolean => cells.some((cell) => cell.trim());

/** The rows after the last empty line or `key: value` line, where a table under a title block would be. */
function rowsUnderTitle(rows: string[][]): string[][] {
  const isTitle = (cells: string[]): boolean => !isFilled(cells) || /^\D+[:=]/.test(cells.join(" "));
  const blocks: string[][][] = [[]];
  for (const cells of rows) {
    if (isTitle(cells)) blocks.push([]);
    else blocks[blocks.length - 1].push(cells);
  }
  const isTable = (block: string[][]): boolean =>
    block.length > 1 && block.every(({ length }) => length === block[0].length && length > 1);
  return blocks.filter(isTable).flat();
}

/** How well a delimiter splits the sample: more for more rows, for even rows and for cells that are numbers. */
function fitOf(sample: string, delimiter: string): number {
  if (!sample.includes(delimiter)) return 0;
  const rows: string[][] = [];
  try {
    splitRows(sample, delimiter, (cells) => rows.push(cells));
  } catch (error) {
    // With too many cells it wins only if no other fits, and the limit is then named.
    if (toMeasuresError(error).code !== "BAD_DATA") return delimiter === " " ? 0 : 0.75;
    // The sample may end inside a quote. The rows before it still count.
  }
  const filled = rows.filter(isFilled);
  const split = filled.filter((cells) => cells.length > 1);
  const counts = new Map<number, number>();
  for (const { length } of split) counts.set(length, (counts.get(length) ?? 0) + 1);
  const even = Math.max(0, ...counts.values());
  // Headings over rows with numbers are a table, however long the title block above them is.
  const body = split.length === filled.length && even === split.length ? [] : rowsUnderTitle(rows);
  const hasTable =
    body.length > 1 &&
    !body[0].some(isNumber) &&
    body[1].some(isNumber) &&
    (delimiter !== " " || !body.flat().some((cell) => /[\t;|]|,\D|\D,/.test(cell)));
  const tableFit = hasTable
    ? filled.length * 1.5 * (body[0].length > 2 ? 1 : 0.6) - (delimiter === " " ? 0.5 : 0)
    : 0;

  // A single column has spaces in its text, or commas in its numbers, under a heading that has none.
  if (delimiter === " ")
    return even === filled.length && split.some((cells) => /^[-\d.]+$/.test(cells[0]) || cells.length > 2)
      ? 0.5
      : tableFit;
  if (
    delimiter === "," &&
    filled[0]?.length === 1 &&
    filled.slice(1).every((cells) => /^-?[\d.]+(,\d+)?$/.test(cells.join()))
  )
    return 0;
  // Rows that leave off their trailing blanks are uneven, yet all are split.
  return Math.max(tableFit, split.length * 3 < filled.length ? 0 : split.length + even / 2);
}

/** The delimiter, and the text with Excel's `sep=` line blanked. */
export function findDelimiter(text: string, given: string | undefined): { delimiter: string; body: string } {
  const declared = /^"?sep=(.)"?(?=[\r\n])/i.exec(text);
  const body = declared ? text.slice(declared[0].length) : text;
  const stated = given?.replace(/^(tab|\\t)$/i, "\t").replace(/^space$/i, " ") ?? declared?.[1];
  if (stated !== undefined && !/^[^"\r\n]$/.test(stated))
    throw badRequest(
      `"${stated}" is not a valid delimiter. Write one character, "tab" or "space".`,
      "delimiter",
    );
  if (stated) return { delimiter: stated, body };
  const cut = body.length > SAMPLED_CHARACTERS ? body.lastIndexOf("\n", SAMPLED_CHARACTERS) : -1;
  const sample = body
    .slice(0, cut > 0 ? cut : SAMPLED_CHARACTERS)
    .split("\n", SAMPLED_LINES)
    .join("\n");
  const fits = DELIMITERS.map((delimiter) => fitOf(sample, delimiter));
  const best = Math.max(...fits);
  return { delimiter: DELIMITERS[fits.indexOf(best)], body };
}
