import type { Period } from "./calendar.js";
import { valueText, type CellValue, type ValueStyle } from "./cell.js";
import type { DurationUnit, MeasureKeyFormatting } from "./measure-key.js";
import { formatNumber, type FormattedNumber, type Separators } from "./number-format.js";
import { MONTH_NAMES, WEEKDAY_NAMES, type Settings } from "./settings.js";
import { DAY, isoPrecision, parseIsoTime, SECONDS_IN, TimeZone } from "./time-zone.js";
import { NumberReader } from "./typed-number.js";

export type { FormattedNumber, Separators };

type TimeUnit = keyof typeof SECONDS_IN;

const DATE_OPTIONS = { year: "numeric", month: "2-digit", day: "2-digit" } as const;
const TIME_OPTIONS = { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" } as const;
const NAMED_DATE_FORMATS = new Map<string, Intl.DateTimeFormatOptions>([
  ["date", DATE_OPTIONS],
  ["time", TIME_OPTIONS],
  ["datetime", { ...DATE_OPTIONS, ...TIME_OPTIONS }],
]);

/** Where each token of a date pattern stands in an ISO string. */
const DATE_TOKENS: Record<string, [number, number]> = {
  YYYY: [0, 4],
  yyyy: [0, 4],
  YY: [2, 4],
  yy: [2, 4],
  MM: [5, 7],
  DD: [8, 10],
  dd: [8, 10],
  HH: [11, 13],
  mm: [14, 16],
  ss: [17, 19],
  SSS: [20, 23],
};
const DATE_TOKEN = new RegExp(Object.keys(DATE_TOKENS).join("|"), "g");

/** Below a thousandth, more places than this are hard to count. */
const MAX_PLAIN_PLACES = 5;
const SIGNIFICANT_DIGITS = 12;
/** More than any double has. */
const ALL_DIGITS = 21;

/** Whether a value is of the size that engineering notation is for. */
export const isSmall = (value: number): boolean => value !== 0 && Math.abs(value) < 1e-3;

function isHardToRead(value: number, decimals: number | undefined): boolean {
  if (!isSmall(value)) return false;
  if (decimals !== undefined && Math.abs(value) >= 10 ** -decimals) return decimals > MAX_PLAIN_PLACES;
  return Number(value.toFixed(MAX_PLAIN_PLACES)) !== Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

/** Writes values for people, in one locale and zone. */
export class Formatter {
  readonly separators: Separators;
  readonly zone: TimeZone;
  private readonly numberFormats = new Map<string, Intl.NumberFormat>();
  private readonly dateFormats = new Map<string, Intl.DateTimeFormat>();
  private reader: NumberReader | undefined;
  private weekdays: Intl.DateTimeFormat | undefined;
  private months: Intl.DateTimeFormat | undefined;

  constructor(readonly settings: Pick<Settings, "locale" | "timeZone">) {
    this.zone = new TimeZone(settings.timeZone);
    const pieces = this.intl({}).formatToParts(1_234_567.8);
    const separator = (type: string): string => pieces.find((piece) => piece.type === type)?.value ?? "";
    this.separators = { thousand: separator("group"), decimal: separator("decimal") };
  }

  /** Flags and verdicts are written as by `valueText`. The elements translate them. */
  value(value: CellValue, style: ValueStyle, formatting: MeasureKeyFormatting = {}): string {
    if (typeof value !== "number") return value ? this.periodName(value, style.period) : "";
    const { number_format, date_format, duration_unit } = formatting;
    switch (style.kind) {
      case "number":
        if (number_format) return this.pattern(value, number_format).label;
        // A column without a number of places has long fractions, and its few short ones are written like them.
        return style.decimals === undefined && isSmall(value)
          ? this.engineering(value)
          : this.number(value, style.decimals);
      case "duration":
        return this.duration(value, duration_unit, number_format);
      case "time":
        return this.time(value, date_format ?? (style.dateOnly ? "date" : "datetime"));
      default:
        return valueText(value, style.kind);
    }
  }

  /** With `decimals`, that many; without, up to twelve significant digits. Long runs of zeros give way to an exponent. */
  number(value: number, decimals?: number): string {
    const size = Math.abs(value);
    if (size >= 1e18) return this.intl({ notation: "scientific", maximumSignificantDigits: 7 }).format(value);
    if (size === 0 && decimals !== undefined && decimals > MAX_PLAIN_PLACES) return this.number(0);
    // A value that would round to nothing keeps its own digits.
    if (decimals === undefined || (size !== 0 && size < 10 ** -decimals)) {
      const digits = decimals === undefined ? SIGNIFICANT_DIGITS : 4;
      if (isHardToRead(value, decimals)) return this.engineering(value, digits);
      return this.intl(size >= 1e12 ? {} : { maximumSignificantDigits: digits }).format(value + 0);
    }
    if (isHardToRead(value, decimals)) return this.engineering(Number(value.toFixed(decimals)));
    return this.intl({ minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format(value + 0);
  }

  /** With an exponent that is a multiple of three, as in `130.359E-6`. */
  engineering(value: number, digits = SIGNIFICANT_DIGITS): string {
    return this.intl({ notation: "engineering", maximumSignificantDigits: digits }).format(value);
  }

  /** A limit or another round value, with no more places than it has, in the notation of its column. */
  stated(value: number, { decimals }: Pick<ValueStyle, "decimals">): string {
    const isBesideExponents = isSmall(value) && (decimals ?? Infinity) > MAX_PLAIN_PLACES;
    return isBesideExponents ? this.engineering(value) : this.number(value);
  }

  /** A tick of an axis. All of them take one notation, which follows from the `largest` and the places of a step. */
  tick(value: number, decimals: number, largest: number): string {
    const rounded = Number(value.toFixed(decimals));
    if (rounded === 0) return this.number(0);
    if (largest < 0.01 && decimals > 3) return this.engineering(rounded);
    return largest >= 1e18
      ? this.number(rounded)
      : this.intl({ minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format(rounded);
  }

  /** All of a number's digits, for a field in which it is edited. `read` gives the same number back. */
  editable(value: number): string {
    const hasExponent = isHardToRead(value, undefined) || Math.abs(value) >= 1e18;
    const notation = hasExponent ? "engineering" : "standard";
    return this.intl({ notation, useGrouping: false, maximumSignificantDigits: ALL_DIGITS }).format(
      value + 0,
    );
  }

  /** A number that a person has typed in this locale. NaN if it is malformed or could mean another. */
  read(typed: string): number {
    this.reader ??= new NumberReader(this.settings.locale);
    return this.reader.read(typed);
  }

  /** Applies a format such as `[<0][red]#,##0.00;#,##0.00`. */
  pattern(value: number | null, format: string, separators = this.separators): FormattedNumber {
    return formatNumber(value, format, separators);
  }

  /** `format` is `date`, `time`, `datetime`, `iso` or a pattern such as `DD.MM.YYYY HH:mm`. */
  time(instant: number, format = "datetime"): string {
    const options = NAMED_DATE_FORMATS.get(format);
    if (!options) {
      const iso = new Date(this.zone.toWall(instant)).toISOString();
      const pattern = format === "iso" ? "YYYY-MM-DD HH:mm:ss" : format;
      return pattern.replace(DATE_TOKEN, (token) => iso.slice(...DATE_TOKENS[token]));
    }
    let intl = this.dateFormats.get(format);
    if (!intl) {
      intl = new Intl.DateTimeFormat(this.settings.locale, { ...options, timeZone: this.settings.timeZone });
      this.dateFormats.set(format, intl);
    }
    // Arabic dates come with marks for a right-to-left line, which would shuffle their parts in ours.
    return intl.format(instant).replaceAll("\u200f", "");
  }

  /** Only weekdays and months of the year have a language. Other periods keep their names, such as `2025-W01`. */
  periodName(name: string, period: Period | undefined): string {
    const month = period === "month_in_year" ? MONTH_NAMES.indexOf(name) : -1;
    if (month >= 0) {
      this.months ??= new Intl.DateTimeFormat(this.settings.locale, {
        month: "short",
        calendar: "gregory",
        timeZone: "UTC",
      });
      return this.months.format(Date.UTC(2023, month));
    }
    const day = period === "day_in_week" ? WEEKDAY_NAMES.indexOf(name) : -1;
    if (day < 0) return name;
    this.weekdays ??= new Intl.DateTimeFormat(this.settings.locale, { weekday: "short", timeZone: "UTC" });
    // 2023 began on a Sunday.
    return this.weekdays.format(Date.UTC(2023, 0, 1 + day));
  }

  /** An ISO date or time, as filters hold them, to the day, minute or second that it states. Any other text stays as it is. */
  isoTime(text: string): string {
    const instant = parseIsoTime(text, this.zone);
    if (Number.isNaN(instant)) return text;
    const precision = isoPrecision(text);
    if (precision !== "minute") return this.time(instant, precision === "day" ? "date" : "datetime");
    const { locale, timeZone } = this.settings;
    const options = { ...DATE_OPTIONS, ...TIME_OPTIONS, second: undefined, timeZone };
    return new Intl.DateTimeFormat(locale, options).format(instant);
  }

  /** The day of an instant, written as `span` writes it. */
  day(instant: number): string {
    const { locale, timeZone } = this.settings;
    return new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeZone }).format(instant);
  }

  /** The instants from `from` up to, but not including, `to`: as days, unless an end lies within a day. */
  span({ from, to }: { from: number; to: number }): string {
    const { locale, timeZone } = this.settings;
    const isWholeDays = [from, to].every((end) => this.zone.toWall(end) % DAY === 0);
    const options = { dateStyle: "medium", timeStyle: isWholeDays ? undefined : "short", timeZone } as const;
    return new Intl.DateTimeFormat(locale, options).formatRange(from, to - 1);
  }

  /** A number's own digits, with the locale's decimal sign. */
  digits(value: number | string): string {
    return String(value).replace(".", this.separators.decimal);
  }

  /** In one unit, or with `auto` in the two largest that apply, such as `2d 3h`. */
  duration(seconds: number, unit: DurationUnit = "auto", numberFormat?: string): string {
    const inUnit = (amount: number, name: TimeUnit, decimals: number): string =>
      this.intl({ style: "unit", unit: name, unitDisplay: "narrow", maximumFractionDigits: decimals }).format(
        amount,
      );
    if (unit !== "auto" || numberFormat) {
      const name = (unit === "auto" ? "second" : unit.slice(0, -1)) as TimeUnit;
      const amount = seconds / SECONDS_IN[name];
      return numberFormat ? this.pattern(amount, numberFormat).label : inUnit(amount, name, 2);
    }
    const size = Math.abs(seconds);
    if (size < 60) return inUnit(seconds, "second", 3);
    const [large, small]: TimeUnit[] =
      size >= 86_400 ? ["day", "hour"] : size >= 3600 ? ["hour", "minute"] : ["minute", "second"];
    const rounded = Math.round(size / SECONDS_IN[small]) * SECONDS_IN[small];
    const whole = Math.sign(seconds) * Math.floor(rounded / SECONDS_IN[large]);
    return `${inUnit(whole, large, 0)} ${inUnit((rounded % SECONDS_IN[large]) / SECONDS_IN[small], small, 0)}`;
  }

  private intl(options: Intl.NumberFormatOptions): Intl.NumberFormat {
    const id = JSON.stringify(options);
    let format = this.numberFormats.get(id);
    if (!format) {
      format = new Intl.NumberFormat(this.settings.locale, options);
      this.numberFormats.set(id, format);
    }
    return format;
  }
}
