import { dateText } from "../../model/builtins.js";
import { DAY } from "../../model/time-zone.js";
import type { Raw } from "../flat/columns/cells.js";
import { attribute, elements, richText, type XmlElement } from "./xml.js";

/** Turns a stored number into what its format makes of it. */
type NumberReader = (number: number) => Raw;

const BUILT_IN_FORMATS: [RegExp, string][] = [
  [/^(9|10)$/, "0%"],
  [/^(1[4-7]|2[27-9]|3[016]|5[0-8])$/, "yyyy-mm-dd"],
  [/^(1[89]|2[01]|3[2-5]|4[5-7])$/, "h:mm:ss"],
];

const isoText = (milliseconds: number): string =>
  dateText(new Date(milliseconds))?.replace(/(\.000)?Z/, "") ?? "#NUM!";

function clockText(days: number): string {
  const milliseconds = Math.round(Math.abs(days) * DAY);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, "0");
  return `${days < 0 ? "-" : ""}${hours}${isoText(milliseconds).slice(13)}`;
}

/** Dates become text with no offset, so that they are read in the provider's zone like any other. */
function readingOf(format: string, epoch: number): NumberReader | undefined {
  const code = format.split(";")[0].replace(/"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|General/gi, "");
  const hasClock = /[hs]/i.test(code);
  if (/[dy]/i.test(code) || (/m/i.test(code) && !hasClock))
    return (days) => isoText(epoch + Math.round(days * DAY)).replace(hasClock ? "" : "T00:00:00", "");
  // A time of day may be a whole timestamp whose date the format hides.
  if (hasClock) return (days) => (days >= 20_000 ? isoText(epoch + Math.round(days * DAY)) : clockText(days));
  // Serial numbers are often stored as numbers, with a format that restores their zeros.
  if (/^00+$/.test(code))
    return (number) =>
      Number.isInteger(number) && number >= 0 ? String(number).padStart(code.length, "0") : number;
  if (code.includes("%")) return (number) => `${Number((number * 100).toPrecision(15))}%`;
  return undefined;
}

/** The reading of each cell style. */
export function readStyles(xml: string, isFrom1904: boolean): (NumberReader | undefined)[] {
  const epoch = isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const within = (list: string, item: string): XmlElement[] =>
    elements(elements(xml, list)[0]?.content ?? "", item);
  const custom = new Map(
    within("numFmts", "numFmt").map((format) => [
      attribute(format, "numFmtId"),
      attribute(format, "formatCode"),
    ]),
  );
  return within("cellXfs", "xf").map((style) => {
    const id = attribute(style, "numFmtId") ?? "0";
    return readingOf(custom.get(id) ?? BUILT_IN_FORMATS.find(([ids]) => ids.test(id))?.[1] ?? "", epoch);
  });
}

/** From 0. Undefined where a cell does not state its place, and so follows the one before. */
export function columnOf(cell: XmlElement): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(attribute(cell, "r") ?? "")?.[0];
  return letters
    ? [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

/** A formula gives the value that was saved with it. */
export function readCell(
  cell: XmlElement,
  strings: string[],
  styles: (NumberReader | undefined)[],
): Raw | null {
  const type = attribute(cell, "t") ?? "n";
  if (type === "inlineStr") return richText(cell.content);
  const stored = elements(cell.content, "v")[0]?.content;
  if (!stored) return type === "n" && elements(cell.content, "f").length ? "#UNCALCULATED" : null;
  if (type === "s") return strings[Number(stored)] ?? null;
  if (type === "b") return stored === "1" || stored === "true";
  if (type !== "n" || !Number.isFinite(Number(stored))) return richText(`<t>${stored}</t>`);
  return styles[Number(attribute(cell, "s") ?? 0)]?.(Number(stored)) ?? Number(stored);
}
