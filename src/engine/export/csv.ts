import { guardText, wallText } from "../../model/spreadsheet.js";
import type { TimeZone } from "../../model/time-zone.js";
import { styleOf, valueOf, type SheetCell, type SheetWriter } from "./sheet.js";

/** Any delimiter is quoted, as the reader's may not be ours; and text that would pass for a number. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^[\d.]+(e\d+)?$/i;

export function csvWriter(delimiter: string, decimalMark: string, zone: TimeZone): SheetWriter {
  // Without the byte order mark Excel takes UTF-8 for the local code page.
  let pending = "\ufeff";
  const chunks: Blob[] = [];
  const textOf = (cell: SheetCell): string => {
    const value = valueOf(cell);
    if (typeof value === "string") {
      const guarded = guardText(value);
      return NEEDS_QUOTES.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
    }
    if (typeof value !== "number") return value === null ? "" : value ? "TRUE" : "FALSE";
    const time = styleOf(cell)?.time;
    if (time) return wallText(value, time, zone);
    return decimalMark === "." ? String(value) : String(value).replace(".", decimalMark);
  };
  return {
    type: "text/csv;charset=utf-8",
    add(cells) {
      pending += `${cells.map(textOf).join(delimiter)}\r\n`;
    },
    flush() {
      chunks.push(new Blob([pending]));
      pending = "";
    },
    finish: () => chunks,
  };
}
