// The instants that filters on dates and on periods stand for.
import { isLinearPeriod, periodNumber, type Calendar, type LinearPeriod } from "../calendar.js";
import { badRequest } from "../errors.js";
import type { FieldIndex } from "../field-index.js";
import type { Field } from "../field.js";
import { DAY, HOUR, isIsoDate, isoSpan, MINUTE } from "../time-zone.js";
import type { DateFilter, FieldFilter, RelativeRange } from "./definition.js";
import { ALL_TIME, filteredField, GRANULARITY_PREFIX, isDateFilter } from "./filters.js";

export type Length = { unit: keyof typeof ROUGH_MILLISECONDS; amount: number };

export const PERIOD_LENGTHS: Record<LinearPeriod, Length> = {
  year: { unit: "month", amount: 12 },
  quarter: { unit: "month", amount: 3 },
  month: { unit: "month", amount: 1 },
  week: { unit: "day", amount: 7 },
  week_us: { unit: "day", amount: 7 },
  date: { unit: "day", amount: 1 },
  hour: { unit: "millisecond", amount: HOUR },
  minute: { unit: "millisecond", amount: MINUTE },
};

const ROUGH_MILLISECONDS = { month: 30.4 * DAY, day: DAY, millisecond: 1 };
const MAX_YEARS = 1000;

export function multiplied({ unit, amount }: Length, factor: number): Length {
  if (Math.abs(amount * factor * ROUGH_MILLISECONDS[unit]) <= MAX_YEARS * 366 * DAY) {
    return { unit, amount: amount * factor };
  }
  throw badRequest(`A relative date or an earlier period may be at most ${MAX_YEARS} years away.`, "filters");
}

/** From the first instant up to, but not including, the second. */
export interface DateSpan {
  from: number;
  to: number;
}

export interface DateRange extends DateSpan {
  /** Absent while an end is open. */
  length?: Length;
}

function relativeRange(calendar: Calendar, { granularity, from, to }: RelativeRange, now: number): DateRange {
  if (granularity === ALL_TIME) return { from: -Infinity, to: Infinity };
  const period = granularity.replace(GRANULARITY_PREFIX, "") as LinearPeriod;
  const start = (count: number): number => {
    multiplied(PERIOD_LENGTHS[period], count);
    return calendar.startOf(period, calendar.periodOf(period, now) + count);
  };
  return {
    from: from === undefined ? -Infinity : start(from),
    to: to === undefined ? Infinity : start(to + 1),
    length:
      from === undefined || to === undefined ? undefined : multiplied(PERIOD_LENGTHS[period], to - from + 1),
  };
}

function absoluteRange(calendar: Calendar, first?: string, last?: string): DateRange {
  const day = (text: string): number => Date.parse(text) / DAY;
  const from = first ? isoSpan(first, calendar.zone).from : -Infinity;
  const to = last ? isoSpan(last, calendar.zone).to : Infinity;
  if (!first || !last) return { from, to };
  const length: Length =
    isIsoDate(first) && isIsoDate(last)
      ? { unit: "day", amount: day(last) - day(first) + 1 }
      : { unit: "millisecond", amount: to - from };
  return { from, to, length };
}

export function dateRange(calendar: Calendar, filter: DateFilter, now: number): DateRange {
  const body = "absoluteDateFilter" in filter ? filter.absoluteDateFilter : filter.relativeDateFilter;
  const range =
    "granularity" in body ? relativeRange(calendar, body, now) : absoluteRange(calendar, body.from, body.to);
  if (range.from >= range.to) {
    const { identifier } = body.dataSet;
    throw badRequest(
      `The date filter on "${identifier}" ends (${body.to}) before it begins (${body.from}).`,
      identifier,
    );
  }
  if (!("boundedFilter" in body) || !body.boundedFilter) return range;
  const bound = relativeRange(calendar, body.boundedFilter, now);
  return { ...range, from: Math.max(range.from, bound.from), to: Math.min(range.to, bound.to) };
}

/** The dates that one filter leaves of a time field. */
export interface ChosenDates extends DateRange {
  field: Field;
  /** What it counts in, unless it is absolute. */
  period?: LinearPeriod;
}

/** From the first to the last of the periods that a filter lists, as a click on a week does. */
function listedPeriods(calendar: Calendar, field: Field, names: (string | null)[]): ChosenDates | undefined {
  const { period, base } = field;
  if (!isLinearPeriod(period)) return undefined;
  const numbers = names.map((name) => periodNumber(calendar, period, name ?? "")).filter(Number.isFinite);
  if (numbers.length === 0) return undefined;
  const first = numbers.reduce((a, b) => Math.min(a, b));
  const last = numbers.reduce((a, b) => Math.max(a, b));
  return {
    field: base!,
    period,
    from: calendar.startOf(period, first),
    to: calendar.startOf(period, last + 1),
    length: multiplied(PERIOD_LENGTHS[period], last - first + 1),
  };
}

/** What date filters and lists of periods choose, the narrowest first. */
export function chosenDates(
  { fields, calendar }: { fields: FieldIndex; calendar: Calendar },
  filters: FieldFilter[],
  now: number,
): ChosenDates[] {
  const chosen = filters.flatMap((filter): ChosenDates | never[] => {
    const field = filteredField(fields, filter);
    if ("positiveAttributeFilter" in filter)
      return listedPeriods(calendar, field, filter.positiveAttributeFilter.in.values) ?? [];
    if (!isDateFilter(filter)) return [];
    const granularity = "relativeDateFilter" in filter ? filter.relativeDateFilter.granularity : ALL_TIME;
    const period = granularity === ALL_TIME ? undefined : granularity.replace(GRANULARITY_PREFIX, "");
    return { field, period: period as LinearPeriod | undefined, ...dateRange(calendar, filter, now) };
  });
  const width = ({ from, to }: DateSpan): number => Math.min(to - from, Number.MAX_VALUE);
  return chosen.sort((a, b) => width(a) - width(b));
}
