import { DAY, HOUR, MINUTE, parseIsoTime, wallTime, type TimeZone } from "../../../model/time-zone.js";
import type { Raw } from "../columns/cells.js";
import { DATE_ORDERS, type DateOrder } from "../options.js";

/** English, German, French, Spanish, Italian and Dutch, by their first letters. */
const MONTHS =
  "j[aä]n|ene|gen f[eé][bv] m[aä]r|mrz|mrt a[pvb]r ma[yig]|mei jun|juin|giu jul|juil|lug aug|ao[uû]|ago se[pt] o[ckt]t nov d[eé][cz]|dic"
    .split(" ")
    .map((starts) => new RegExp(`^(${starts})`, "i"));

const CLOCK =
  /(?:^|[T\s_,]+(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(Z|UTC|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?(?: \(.*\)| UTC| Uhr)?$/i;
const NUMERIC_DATE = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)\.?$/;
const NAMED_DATE =
  /^(?:\p{L}+\.?,? )??(?:(\d\d?)(?:st|nd|rd|th|\.)?[- /]?(\p{L}{3,})\.?|(\p{L}{3,})\.?[- ](\d\d?)(?:st|nd|rd|th)?\b),?[- /]?(\d{4}|\d\d)$/u;
/** What C's `ctime` and the `date` command write: the year comes after the time of day. */
const CTIME = /^((?:\p{L}+ )?\p{L}{3,} \d\d?) (\d\d?:\d\d:\d\d(?:\.\d+)?(?: UTC| GMT| [+-]\d{4})?) (\d{4})$/u;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T_ -]?(\d\d)(\d\d)(\d\d)?(Z|[+-]\d{4})?)?$/;
const MICROSOFT = /^\\?\/Date\((-?\d{1,14})(?:[+-]\d{4})?\)\\?\/$/;

/** Spreadsheets count days from here. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

const fullYear = (digits: string): number =>
  Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 69 ? 2000 : 1900);

function midnightOf(date: string, order: DateOrder): number {
  const numeric = NUMERIC_DATE.exec(date.replace(/^(\d{4})年(\d+)月(\d+)日$/, "$1-$2-$3"));
  if (numeric) {
    const [, first, , second, third] = numeric;
    if (first.length === 4 || order === "ymd")
      return first.length < 2 || third.length > 2 ? NaN : wallTime(fullYear(first), +second, +third);
    if (third.length < 2) return NaN;
    return order === "dmy"
      ? wallTime(fullYear(third), +second, +first)
      : wallTime(fullYear(third), +first, +second);
  }
  const named = NAMED_DATE.exec(date);
  if (!named) return NaN;
  const month = MONTHS.findIndex((starts) => starts.test(named[2] ?? named[3])) + 1;
  return wallTime(fullYear(named[5]), month, Number(named[1] ?? named[4]));
}

/** The instant of a written date or time, in `zone` unless it states an offset. NaN if it is none. */
function parseTime(value: Raw, order: DateOrder, zone: TimeZone): number {
  if (typeof value !== "string" || value.length < 6 || value.length > 80) return NaN;
  const iso = parseIsoTime(value, zone);
  if (!Number.isNaN(iso)) return iso;
  const microsoft = MICROSOFT.exec(value);
  if (microsoft) return Number(microsoft[1]);
  const text = value.replace(/\s+/g, " ").replace(CTIME, "$1 $3 $2");
  const clock = CLOCK.exec(text);
  const midnight = midnightOf(clock ? text.slice(0, clock.index) : text, order);
  if (!clock) return zone.toInstant(midnight);
  const [, hours, minutes, seconds = 0, fraction = "", half, utc, sign, offsetHours, offsetMinutes = 0] =
    clock;
  if (half && +hours > 12) return NaN;
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  const wall =
    midnight + wallTime(1970, 1, 1, hour, +minutes, +seconds) + +fraction.padEnd(3, "0").slice(0, 3);
  if (!utc && !sign) return zone.toInstant(wall);
  return wall - (sign ? (sign === "-" ? -1 : 1) * (+offsetHours * HOUR + +offsetMinutes * MINUTE) : 0);
}

export function isTime(value: Raw, zone: TimeZone): boolean {
  return DATE_ORDERS.some((order) => !Number.isNaN(parseTime(value, order, zone)));
}

/** NaN unless both characters are digits. */
function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NaN;
}

/**
 * As `parseTime`, for the many values of one column. Most are a date, `hh:mm:ss`, perhaps milliseconds and perhaps `Z`,
 * and most have the date of the one before, which is then not parsed again.
 */
export function timeParser(order: DateOrder, zone: TimeZone): (value: Raw) => number {
  const midnights = new Map<string, number>();
  let date = "";
  let midnight = NaN;
  return (value) => {
    if (typeof value !== "string") return NaN;
    const isUtc = value[value.length - 1] === "Z";
    const end = isUtc ? value.length - 1 : value.length;
    const hasFraction = value[end - 4] === ".";
    const clock = end - (hasFraction ? 12 : 8);
    const isUsual =
      clock > 6 &&
      value[clock + 2] === ":" &&
      value[clock + 5] === ":" &&
      (value[clock - 1] === " " || value[clock - 1] === "T");
    if (!isUsual) return parseTime(value, order, zone);
    if (date.length !== clock - 1 || !value.startsWith(date)) {
      date = value.slice(0, clock - 1);
      if (!midnights.has(date)) midnights.set(date, midnightOf(date, order));
      midnight = midnights.get(date)!;
    }
    const hour = twoDigits(value, clock);
    const minute = twoDigits(value, clock + 3);
    const second = twoDigits(value, clock + 6);
    const fraction = hasFraction ? twoDigits(value, end - 3) * 10 + (twoDigits(value, end - 2) % 10) : 0;
    const wall = midnight + hour * HOUR + minute * MINUTE + second * 1000 + fraction;
    if (Number.isNaN(wall) || hour > 23 || minute > 59 || second > 59) return parseTime(value, order, zone);
    return isUtc ? wall : zone.toInstant(wall);
  };
}

/** Seconds, or thousandths, millionths or billionths of them, since 1970: whichever falls in 1973 to 2128. */
export function parseEpoch(value: Raw): number {
  const number = Number(value);
  for (const scale of [1e-3, 1, 1e3, 1e6]) {
    if (number / scale >= 1e11 && number / scale < 5e12) return Math.round(number / scale);
  }
  return NaN;
}

/** For a column known to hold times: `20250131`, an epoch time, or a spreadsheet's day number from 1954 to 2119. */
export function parseTimeNumber(value: Raw, zone: TimeZone): number {
  const text = String(value);
  const compact = COMPACT.exec(text);
  if (compact) {
    const [, year, month, day, hour = "00", minute = "00", second = "00", offset = ""] = compact;
    return parseIsoTime(`${year}-${month}-${day}T${hour}:${minute}:${second}${offset}`, zone);
  }
  const number = Number(text.replace(",", "."));
  if (!(number >= 20_000 && number < 80_000)) return parseEpoch(number);
  // A day number has too few digits to tell milliseconds.
  return zone.toInstant(SERIAL_EPOCH + Math.round((number * DAY) / 1000) * 1000);
}

export function isDateOnly(value: Raw): boolean {
  return !/:|Date|\d{9}|\d[T_ -]\d{6}|^\d+[.,]\d+$/.test(String(value));
}

/** `1.2.10` and `10-11-12` are more often a version or a code than a date. */
export function isDoubtfulDate(value: Raw): boolean {
  return /^\d\d?[-.]\d\d?[-.]\d\d?$/.test(String(value));
}

export interface OrderEvidence {
  /** The orders that read the most dates. Empty when no date depends on the order. */
  orders: DateOrder[];
  /** A date that those orders read differently. */
  either?: string;
  /** Two dates that no one order reads. */
  mixed?: [string, string];
}

/** Nobody writes the month first with dots, nor a short year first without dashes. */
function usualOrders(date: string): readonly DateOrder[] {
  if (date.includes(".")) return ["dmy"];
  return /^\d\d-\d\d-\d\d$/.test(date) ? DATE_ORDERS : ["dmy", "mdy"];
}

export function orderEvidence(values: Raw[]): OrderEvidence {
  const dates = new Set<string>();
  let last = "\0";
  for (const value of values) {
    if (typeof value !== "string" || (value[4] === "-" && value[7] === "-")) continue;
    if (value[last.length] === " " && value.startsWith(last)) continue;
    const date = /^\d\d?([-/.]) ?\d\d?\1 ?\d{2,4}(?=$|[T\s_,])/.exec(value);
    if (date) dates.add((last = date[0]));
  }
  const reads = (date: string, order: DateOrder): boolean =>
    usualOrders(date).includes(order) && !Number.isNaN(midnightOf(date, order));
  const real = [...dates].filter((date) => DATE_ORDERS.some((order) => reads(date, order)));
  if (real.length === 0) return { orders: [] };
  const orders = DATE_ORDERS.filter((order) => real.every((date) => reads(date, order)));
  if (orders.length === 0) {
    const unread = (order: DateOrder): string => real.find((date) => !reads(date, order))!;
    return { orders, mixed: [unread("mdy"), unread("dmy")] };
  }
  const differs = (date: string): boolean => new Set(orders.map((order) => midnightOf(date, order))).size > 1;
  return { orders, either: real.find(differs) };
}
