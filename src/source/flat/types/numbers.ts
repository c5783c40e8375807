import type { Raw } from "../columns/cells.js";
import type { DecimalMark } from "../options.js";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** Rules out most words, serial numbers and times at a glance. */
const NO_NUMBER = /^[a-z]|:/i;
/** Thousands in threes, or in India's twos before the last three. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:(?:[ ,'’]\d{3})+|(?:,\d\d)+,\d{3})(?:\.\d*)?$/;
const WITH_UNIT =
  /^([-+]?)(?:([$€£¥]) ?)?([-+]?[\d.,](?:[\d.,'’ ]*\d)?(?:e[+-]?\d+)?)( ?[%°$€£¥][CF]?| [\p{L}][\p{L}/²³·]{0,5})?$/iu;

/** A number's digits, without the unit beside them and with any way of writing a minus made the usual one. */
export function splitUnit(text: string): { digits: string; unit?: string } {
  const signed = text
    .replace(/[\u00a0\u202f\u2009]/g, " ")
    .replace(/[−–]/g, "-")
    .replace(/[＋-９]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^\((.*\d.*)\)$|^([\d.,]+)-$/, "-$1$2");
  const match = WITH_UNIT.exec(signed);
  return match ? { digits: match[1] + match[3], unit: (match[2] ?? match[4])?.trim() } : { digits: signed };
}

/** NaN if the value is no number when written with this decimal mark, or without one, with either. */
export function parseNumber(value: Raw, mark?: DecimalMark): number {
  if (typeof value !== "string") return typeof value === "number" ? value : NaN;
  if (mark !== "," && PLAIN.test(value)) return Number.isFinite(+value) ? +value : NaN;
  if (NO_NUMBER.test(value)) return NaN;
  if (!mark) {
    const number = parseNumber(value, ".");
    return Number.isNaN(number) ? parseNumber(value, ",") : number;
  }
  const pointed = (text: string): string =>
    mark === "." ? text : text.replace(/[.,]/g, (found) => (found === "." ? "," : "."));
  let text = pointed(value);
  if (!PLAIN.test(text)) {
    if (value.length > 60) return NaN;
    text = pointed(splitUnit(value).digits);
    if (GROUPED.test(text)) text = text.replace(/[ ,'’]/g, "");
    else if (!PLAIN.test(text)) return NaN;
  }
  const number = Number(text);
  return Number.isFinite(number) ? number : NaN;
}

export function isNumber(value: Raw): boolean {
  return !Number.isNaN(parseNumber(value));
}

/** Digits that a number would not keep: leading zeros, or more of them than it holds. */
export function isCode(value: Raw): boolean {
  return typeof value === "string" && /^(0\d+|\d{16,})$/.test(value);
}

/** For each decimal mark a value that only it can read, and one that each reads differently. */
export interface MarkEvidence {
  "."?: string;
  ","?: string;
  either?: string;
}

export function markEvidence(values: Raw[]): MarkEvidence {
  const evidence: MarkEvidence = {};
  for (const value of values) {
    if (typeof value !== "string") continue;
    if (
      !value.includes(",") &&
      (!value.includes(".") ||
        (evidence["."] && PLAIN.test(value) && (evidence.either || !/\.\d{3}$/.test(value))))
    )
      continue;
    const [point, comma] = [parseNumber(value, "."), parseNumber(value, ",")];
    if (Number.isNaN(point) !== Number.isNaN(comma)) evidence[Number.isNaN(comma) ? "." : ","] ??= value;
    else if (!Object.is(point, comma) && !evidence.either?.includes(",")) evidence.either = value;
  }
  return evidence;
}

/**
 * Among percentages, a cell that lost its format is a share of 1: 0.85 beside 95% is 85%. Scales those in `numbers`,
 * and gives one of them. A written number is taken for a share only if that brings it nearer to the percentages.
 */
export function scaleBareShares(
  values: Raw[],
  numbers: number[],
  units: (string | undefined)[],
): Raw | undefined {
  const percents = numbers
    .filter((_, code) => units[code])
    .map(Math.abs)
    .sort((a, b) => a - b);
  const typical = percents[percents.length >> 1];
  let example: Raw | undefined;
  numbers.forEach((number, code) => {
    const size = Math.abs(number);
    const isShare = size * 10 < typical ? size <= 2 : size <= 1 && typeof values[code] === "number";
    if (units[code] || !isShare || size === 0) return;
    numbers[code] = Number((number * 100).toPrecision(15));
    example ??= values[code];
  });
  return example;
}

const SECONDS_IN: [RegExp, number][] = [
  [/^(ms|millisec\w*)$/i, 0.001],
  [/^(s|secs?|seconds?|)$/i, 1],
  [/^(m|mins?|minutes?)$/i, 60],
  [/^(h|hrs?|hours?)$/i, 3600],
  [/^(d|days?)$/i, 86_400],
];

/** NaN if the unit is none of time. */
export function toSeconds(amount: number, unit = ""): number {
  const size = SECONDS_IN.find(([names]) => names.test(unit))?.[1] ?? NaN;
  return size < 1 ? amount / 1000 : amount * size;
}

/** Seconds of `1:02:03` or `P1DT2H3M4S`. `1:02` could be hours or minutes, so it needs `unit` to say which. */
export function parseClock(text: string, unit?: string): number {
  const amount = (digits = "0"): number => Number(digits.replace(",", "."));
  const clock = /^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/.exec(text);
  const iso = /^P(?=\d|T\d)(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/.exec(text);
  const [days, hours, minutes, seconds] = clock ? ["0", ...clock.slice(1)] : (iso?.slice(1) ?? []);
  if (clock ?? iso)
    return amount(days) * 86_400 + amount(hours) * 3600 + amount(minutes) * 60 + amount(seconds);
  const short = unit ? /^(\d+):([0-5]\d(?:[.,]\d+)?)$/.exec(text) : null;
  return short ? (amount(short[1]) * 60 + amount(short[2])) * (toSeconds(1, unit) / 60) : NaN;
}
