import { badRequest, type MeasuresError } from "./errors.js";
import { oneOf } from "./nearest.js";

export interface Shift {
  name: string;
  /** Minutes after midnight. A shift that ends at or before its start crosses midnight. */
  start: number;
  end: number;
}

/** What decides how text is ordered and how times fall into periods. */
export interface Settings {
  locale: string;
  timeZone: string;
  /** 0 is Sunday, 1 Monday. */
  weekStart: number;
  shifts: Shift[];
}

export const DEFAULT_SETTINGS: Settings = { locale: "en-US", timeZone: "UTC", weekStart: 1, shifts: [] };

export function canonicalLocale(text: string | null | undefined): string | undefined {
  try {
    return text ? Intl.getCanonicalLocales(text.replace("_", "-"))[0] : undefined;
  } catch {
    return undefined;
  }
}

export function localeError(text: string | null | undefined): MeasuresError | null {
  if (!text || canonicalLocale(text)) return null;
  return badRequest(`"${text}" is not a valid locale. Write a language tag such as "en-US".`, "locale");
}

const WEEKDAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

/** The values of a `month_in_year` field. */
export const MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** The values of a `day_in_week` field. */
export const WEEKDAY_NAMES = WEEKDAYS.map((day) => day[0].toUpperCase() + day.slice(1, 3));

/** A day's name, its first three letters, or its number (0 or 7 is Sunday). */
export function parseWeekStart(input: string | number): number {
  const text = String(input).trim().toLowerCase();
  if (/^[0-7]$/.test(text)) return Number(text) % 7;
  return WEEKDAYS.indexOf(
    WEEKDAYS.find((day) => day.slice(0, 3) === text) ?? oneOf(text, WEEKDAYS, "week-start"),
  );
}

/** A shift as a page writes it. Without `end` it lasts until the next one starts. */
export interface ShiftInput {
  name: string;
  start: string;
  end?: string;
}

function badShifts(found: unknown): Error {
  const example = "Early 06:00-14:00, Late 14:00-22:00, Night 22:00-06:00";
  return badRequest(`shifts: ${JSON.stringify(found)} is not a shift. Write them as "${example}".`, "shifts");
}

function minuteOfDay(clock: string): number {
  const match = /^([01]?\d|2[0-4]):([0-5]\d)$/.exec(clock);
  if (!match) throw badShifts(clock);
  return (Number(match[1]) * 60 + Number(match[2])) % 1440;
}

export function parseShifts(inputs: readonly (ShiftInput | string)[]): Shift[] {
  const shifts = inputs.map((input): ShiftInput => {
    if (typeof input !== "string" && typeof input?.name === "string") return input;
    const match = /^(.+?)\s*[\s=:]\s*(\d\d?:\d\d)(?:\s*[-–]\s*(\d\d?:\d\d))?$/.exec(String(input).trim());
    if (!match) throw badShifts(input);
    return { name: match[1], start: match[2], end: match[3] };
  });
  const starts = shifts.map((shift) => minuteOfDay(shift.start));
  const nextStart = (start: number): number => {
    const later = starts.filter((other) => other > start);
    return Math.min(...(later.length ? later : starts));
  };
  return shifts.map(({ name, end }, index) => ({
    name,
    start: starts[index],
    end: end === undefined ? nextStart(starts[index]) : minuteOfDay(end),
  }));
}
