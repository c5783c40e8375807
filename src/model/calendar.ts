import { MONTH_NAMES, WEEKDAY_NAMES, type Settings } from "./settings.js";
import { DAY, HOUR, MINUTE, parseIsoTime, TimeZone } from "./time-zone.js";

/** Periods that follow one another, so that a number of them can be counted forwards or back. */
export const LINEAR_PERIODS = [
  "year",
  "quarter",
  "month",
  "week",
  "week_us",
  "date",
  "hour",
  "minute",
] as const;
export type LinearPeriod = (typeof LINEAR_PERIODS)[number];

/** Periods that count a linear one afresh in each year or month, from 0 up to but not including `length`. */
export const CYCLES = {
  quarter_in_year: { counts: "quarter", length: 4 },
  month_in_year: { counts: "month", length: 12 },
  week_in_year: { counts: "week", length: 53 },
  day_in_year: { counts: "date", length: 366 },
  day_in_month: { counts: "date", length: 31 },
} as const;
type Cycle = keyof typeof CYCLES;

export const PERIODS = [
  ...LINEAR_PERIODS,
  ...(Object.keys(CYCLES) as Cycle[]),
  "day_in_week",
  "hour_in_day",
  "shift",
] as const;
export type Period = (typeof PERIODS)[number];

export function isLinearPeriod(period: Period | undefined): period is LinearPeriod {
  return LINEAR_PERIODS.includes(period as LinearPeriod);
}

/** 1 January 1970 was a Thursday. */
const EPOCH_WEEKDAY = 4;
const MONTHS_IN = { year: 12, quarter: 3, month: 1 };

const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;
const twoDigits = (value: number): string => String(value).padStart(2, "0");
const isoText = (wall: number): string => new Date(wall).toISOString();

/** Numbers and names periods in one zone. Period numbers ascend with time, and linear ones are consecutive. */
export class Calendar {
  readonly zone: TimeZone;

  constructor(readonly settings: Omit<Settings, "locale">) {
    this.zone = new TimeZone(settings.timeZone);
  }

  /** The number of the period that holds an instant; NaN for a blank, or for a time in no shift. */
  periodOf(period: Period, instant: number): number {
    const offset = this.zone.offset(instant);
    const wall = instant + offset;
    const day = Math.floor(wall / DAY);
    switch (period) {
      case "year":
      case "quarter":
      case "month": {
        const date = new Date(wall);
        return Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / MONTHS_IN[period]);
      }
      case "week":
      case "week_us":
        return Math.floor((day + EPOCH_WEEKDAY - this.firstWeekday(period)) / 7);
      case "date":
        return day;
      case "hour":
        // Counted on the instant, so the hour that a clock change repeats stays two hours.
        return Math.floor((instant + modulo(offset, HOUR)) / HOUR);
      case "minute":
        return Math.floor(instant / MINUTE);
      case "quarter_in_year":
        return Math.floor(new Date(wall).getUTCMonth() / 3);
      case "month_in_year":
        return new Date(wall).getUTCMonth();
      case "week_in_year":
        return this.weekInYear("week", this.periodOf("week", instant)).week;
      case "day_in_year":
        return day - this.firstDay("year", new Date(wall).getUTCFullYear()) / DAY;
      case "day_in_month":
        return new Date(wall).getUTCDate() - 1;
      case "day_in_week":
        return modulo(day + EPOCH_WEEKDAY - this.settings.weekStart, 7);
      case "hour_in_day":
        return Math.floor(modulo(wall, DAY) / HOUR);
      case "shift":
        return this.shiftAt(modulo(wall, DAY) / MINUTE);
    }
  }

  /** The first instant of a period. The next number's start is its end. */
  startOf(period: LinearPeriod, index: number): number {
    if (period === "minute") return index * MINUTE;
    if (period === "hour") return index * HOUR - modulo(this.zone.offset(index * HOUR), HOUR);
    return this.zone.toInstant(this.firstDay(period, index));
  }

  /** `2025`, `2025-Q1`, `2025-01`, `2025-W01`, `2025-01-02`, `2025-01-02 14:00`, `Jan`, `Mon`, `14` or a shift. */
  nameOf(period: Period, index: number): string {
    switch (period) {
      case "year":
        return String(index);
      case "quarter":
        return `${Math.floor(index / 4)}-Q${(index % 4) + 1}`;
      case "month":
        return `${Math.floor(index / 12)}-${twoDigits((index % 12) + 1)}`;
      case "week":
      case "week_us": {
        const { year, week } = this.weekInYear(period, index);
        return `${year}-W${twoDigits(week + 1)}`;
      }
      case "date":
        return isoText(index * DAY).slice(0, 10);
      case "hour":
      case "minute":
        return this.clockName(this.startOf(period, index));
      case "quarter_in_year":
        return `Q${index + 1}`;
      case "month_in_year":
        return MONTH_NAMES[index];
      case "week_in_year":
        return `W${twoDigits(index + 1)}`;
      case "day_in_year":
      case "day_in_month":
        return String(index + 1);
      case "day_in_week":
        return WEEKDAY_NAMES[(index + this.settings.weekStart) % 7];
      case "hour_in_day":
        return twoDigits(index);
      case "shift":
        return this.settings.shifts[index].name;
    }
  }

  private firstWeekday(period: "week" | "week_us"): number {
    return period === "week" ? this.settings.weekStart : 0;
  }

  private firstDay(period: Exclude<LinearPeriod, "hour" | "minute">, index: number): number {
    if (period === "date") return index * DAY;
    if (period === "week" || period === "week_us") {
      return (index * 7 - EPOCH_WEEKDAY + this.firstWeekday(period)) * DAY;
    }
    return new Date(0).setUTCFullYear(0, index * MONTHS_IN[period]);
  }

  /** A week from Sunday is in the year of its last day, as in the US; any other in that of its fourth (ISO). */
  private weekInYear(period: "week" | "week_us", index: number): { year: number; week: number } {
    const deciding = this.firstDay(period, index) + (this.firstWeekday(period) === 0 ? 6 : 3) * DAY;
    const year = new Date(deciding).getUTCFullYear();
    return { year, week: Math.floor((deciding - this.firstDay("year", year)) / (7 * DAY)) };
  }

  private clockName(instant: number): string {
    const wall = this.zone.toWall(instant);
    const name = isoText(wall).slice(0, 16).replace("T", " ");
    return this.zone.toInstant(wall) === instant ? name : `${name} (2)`;
  }

  /** Shifts that share a name share the number of the first, so they are one element. */
  private shiftAt(minute: number): number {
    const { shifts } = this.settings;
    const shift = shifts.find(({ start, end }) =>
      start < end ? minute >= start && minute < end : minute >= start || minute < end,
    );
    return shift && !Number.isNaN(minute) ? shifts.findIndex(({ name }) => name === shift.name) : NaN;
  }
}

/** The first and last number that a period of this name could have. */
function likelyPeriods(calendar: Calendar, period: Period, name: string): number[] {
  if (period in CYCLES) return [0, CYCLES[period as Cycle].length - 1];
  if (period === "shift") return [0, calendar.settings.shifts.length - 1];
  if (period === "day_in_week" || period === "hour_in_day") return [0, period === "day_in_week" ? 6 : 23];
  const day = parseIsoTime(name.slice(0, 10), calendar.zone);
  const year = parseIsoTime(`${name.slice(0, 4)}-01-01`, calendar.zone);
  const isWithinDay = period === "date" || period === "hour" || period === "minute";
  const span = isWithinDay ? [day, day + 1.1 * DAY] : [year, year + 366 * DAY];
  return span.map((instant) => calendar.periodOf(period, instant));
}

/** The number of the period of a name, or NaN. */
export function periodNumber(calendar: Calendar, period: Period, name: string): number {
  // GoodData writes a quarter without its Q, and a page may leave out the zero of an hour.
  const wanted =
    period === "quarter"
      ? name.replace(/-(\d)$/, "-Q$1")
      : period === "hour_in_day"
        ? name.padStart(2, "0")
        : name;
  const [first, last] = likelyPeriods(calendar, period, wanted);
  for (let index = first; index <= last; index++) if (calendar.nameOf(period, index) === wanted) return index;
  return NaN;
}
