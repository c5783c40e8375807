// How values are written for a spreadsheet, alike in a file and on the clipboard.
import type { MeasureKeyFormatting } from "./measure-key.js";
import { SECONDS_IN, type TimeZone } from "./time-zone.js";

const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function guardText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** `2025-01-31`, or `2025-01-31 14:05:00` with milliseconds if there are any. */
export function wallText(instant: number, time: "date" | "datetime", zone: TimeZone): string {
  const iso = new Date(zone.toWall(instant)).toISOString();
  const date = iso.slice(0, -14);
  return time === "date" ? date : `${date} ${iso.slice(-13, instant % 1000 ? -1 : -5)}`;
}

const UNIT_SYMBOLS = { second: "s", minute: "min", hour: "h", day: "d" };

/** The unit in which a key's durations are written: its own, or seconds where the screen chooses one for each value. */
export function durationUnit({ duration_unit = "auto" }: MeasureKeyFormatting = {}): {
  symbol: string;
  seconds: number;
} {
  const name = (duration_unit === "auto" ? "second" : duration_unit.slice(0, -1)) as keyof typeof SECONDS_IN;
  return { symbol: UNIT_SYMBOLS[name], seconds: SECONDS_IN[name] };
}
