import { badRequest } from "../../model/errors.js";
import { badData } from "./limits.js";

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE] = [9, 10, 13, 32, 34];

/** Where two split a file equally well the earlier wins: a comma may be a decimal mark, and a space mere text. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLED_CHARACTERS = 200_000;

/**
 * Splits text into rows, whatever its line ends. Spaces may stand around a quoted cell, a quote inside an
 * unquoted one is text, and a space as the delimiter means any run of spaces.
 */
export function splitRows(
  text: string,
  delimiter: string,
  onRow: (cells: string[], line: number) => void,
): void {
  const mark = delimiter.charCodeAt(0);
  const { length } = text;
  const endsCell = (code: number): boolean => code === mark || code === LINE_FEED || code === RETURN;
  const isPadding = (code: number): boolean => code === SPACE || (code === TAB && mark !== TAB);
  let cells: string[] = [];
  for (let at = 0, line = 1, rowLine = 1; at < length || cells.length; at++) {
    while (isPadding(text.charCodeAt(at))) at++;
    let start = at;
    let quoted: string | undefined;
    if (text.charCodeAt(at) === QUOTE) {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
      if (close < 0) throw badData(`Line ${line} opens a quote that never closes. The file may be cut off.`);
      quoted = text.slice(at + 1, close);
      at = close + 1;
    }
    const afterQuote = at;
    while (at < length && !endsCell(text.charCodeAt(at))) at++;
    if (quoted !== undefined) {
      const breaks = quoted.match(/\r\n?|\n/g)?.length ?? 0;
      if (at === afterQuote || !text.slice(afterQuote, at).trim()) start = -1;
      else if (breaks) throw badData(`Line ${line} opens a quote that does not close at the end of a cell.`);
      line += breaks;
    }
    const cell = start < 0 ? quoted!.replaceAll('""', '"') : text.slice(start, at);
    if (mark !== SPACE || at > start) cells.push(cell);
    if (text.charCodeAt(at) === mark) continue;
    // Text mode on Windows turns CR LF into CR CR LF.
    if (text.startsWith("\r\r\n", at)) at += 2;
    else if (text.startsWith("\r\n", at)) at++;
    onRow(cells, rowLine);
    cells = [];
    rowLine = ++line;
  }
}

/** How many sampled rows the delimiter gives the commonest width above one. */
function fitOf(sample: string, delimiter: string): number {
  const rows: string[][] = [];
  try {
    splitRows(sample, delimiter, (cells) => rows.push(cells));
  } catch {
    // The sample may end inside a quote. The rows before it still count.
  }
  const filled = rows.filter((cells) => cells.some((cell) => cell.trim()));
  const split = filled.filter((cells) => cells.length > 1);
  const counts = new Map<number, number>();
  for (const { length } of split) counts.set(length, (counts.get(length) ?? 0) + 1);
  const even = Math.max(0, ...counts.values());
  // A single column has spaces in its text, or commas in its numbers, under a heading that has none.
  if (delimiter === " ")
    return even === filled.length && split.some((cells) => /^[-\d.]+$/.test(cells[0]) || cells.length > 2)
      ? 0.5
      : 0;
  if (
    delimiter === "," &&
    filled[0]?.length === 1 &&
    filled.slice(1).every((cells) => /^-?[\d.]+(,\d+)?$/.test(cells.join()))
  )
    return 0;
  if (split.length * 3 < filled.length) return 0;
  // Rows that leave off their trailing blanks are uneven, yet all are split.
  return split.length + even / 2;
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
  const sample = body.slice(0, cut > 0 ? cut : SAMPLED_CHARACTERS);
  const fits = DELIMITERS.map((delimiter) => fitOf(sample, delimiter));
  return { delimiter: DELIMITERS[fits.indexOf(Math.max(...fits))], body };
}
