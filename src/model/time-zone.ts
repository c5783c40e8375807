import { dateText } from "./builtins.js";
import { badRequest } from "./errors.js";
import { suggestion } from "./nearest.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const SECONDS_IN = { day: 86_400, hour: 3600, minute: 60, second: 1 };

interface DayOffsets {
  before: number;
  /** The instant at which `after` takes over. */
  change: number;
  after: number;
}

/**
 * Converts between instants and wall times. A wall time is the local clock reading written as if it were
 * UTC, so `Date`'s UTC methods do calendar arithmetic on it.
 */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat;
  /** Asking `Intl` takes microseconds, too long to do for each of a million values. */
  private readonly days = new Map<number, DayOffsets>();
  private lastDay = NaN;
  private last: DayOffsets = { before: 0, change: 0, after: 0 };

  constructor(readonly name: string) {
    try {
      this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
    } catch {
      const hint = suggestion(name, Intl.supportedValuesOf("timeZone"));
      throw badRequest(`"${name}" is not a valid time-zone.${hint}`, "time-zone");
    }
  }

  /** Milliseconds that the zone's clocks are ahead of UTC at an instant. */
  offset(instant: number): number {
    const day = Math.floor(instant / DAY);
    if (day !== this.lastDay) {
      if (Number.isNaN(day)) return NaN;
      let offsets = this.days.get(day);
      if (!offsets) {
        offsets = this.offsetsOf(day);
        this.days.set(day, offsets);
      }
      this.lastDay = day;
      this.last = offsets;
    }
    return instant < this.last.change ? this.last.before : this.last.after;
  }

  toWall(instant: number): number {
    return instant + this.offset(instant);
  }

  /** A repeated wall time gives its first instant; a skipped one moves forward by the gap. */
  toInstant(wall: number): number {
    const early = wall - this.offset(wall - DAY);
    if (this.toWall(early) === wall) return early;
    const late = wall - this.offset(wall + DAY);
    return this.toWall(late) === wall ? late : early;
  }

  private offsetsOf(day: number): DayOffsets {
    let low = day * DAY;
    let high = low + DAY;
    const before = this.ask(low);
    const after = this.ask(high);
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.ask(middle) === before) low = middle;
      else high = middle;
    }
    return { before, change: high, after };
  }

  private ask(instant: number): number {
    const match = /GMT([+\-−])(\d+):(\d+)(?::(\d+))?/.exec(this.format.format(instant));
    if (!match) return 0;
    const size = Number(match[2]) * HOUR + Number(match[3]) * MINUTE + Number(match[4] ?? 0) * 1000;
    return match[1] === "+" ? size : -size;
  }
}

const ISO_TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;

export function isIsoDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text);
}

/** The wall time of a clock reading, or NaN if there is no such date or time. `month` starts at 1. */
export function wallTime(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): number {
  const midnight = Date.UTC(year, month - 1, day);
  const real = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || midnight < Date.UTC(year, month, 1));
  if (!real || hour > 23 || minute > 59 || second >= 61) return NaN;
  // Date.UTC takes years below 100 to mean 19xx.
  const start = year < 100 ? new Date(midnight).setUTCFullYear(year) : midnight;
  return start + hour * HOUR + minute * MINUTE + second * 1000;
}

/** Reads an ISO 8601 date or time, in `zone` unless it states an offset. NaN if it is neither. */
export function parseIsoTime(text: string, zone: TimeZone): number {
  const match = ISO_TIME.exec(text);
  if (!match) return NaN;
  const [
    ,
    year,
    month,
    day,
    hour = 0,
    minute = 0,
    second = 0,
    fraction,
    offset,
    sign,
    hours = 0,
    minutes = 0,
  ] = match;
  const milliseconds = fraction ? Number(fraction.padEnd(3, "0").slice(0, 3)) : 0;
  const wall = wallTime(+year, +month, +day, +hour, +minute, +second) + milliseconds;
  if (!offset) return zone.toInstant(wall);
  return wall - (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

/** The last unit that an ISO date or time states. */
export function isoPrecision(text: string): "day" | "minute" | "second" | "millisecond" {
  const [, , , , , minute, second, fraction] = ISO_TIME.exec(text) ?? [];
  return fraction ? "millisecond" : second ? "second" : minute ? "minute" : "day";
}

/** From the first instant that an ISO text covers up to, but not including, the first one after: 13:59 lasts a minute. */
export function isoSpan(text: string, zone: TimeZone): { from: number; to: number } {
  const from = parseIsoTime(text, zone);
  const precision = isoPrecision(text);
  if (Number.isNaN(from) || precision === "millisecond") return { from, to: from + 1 };
  // A change of the clocks makes a day longer or shorter.
  const to =
    precision === "day" ? zone.toInstant(Date.parse(text) + DAY) : from + SECONDS_IN[precision] * 1000;
  return { from, to };
}

/** An instant as ISO text in UTC; null for a blank. */
export function isoTime(instant: number | null | undefined): string | null {
  return dateText(new Date(instant ?? NaN));
}
