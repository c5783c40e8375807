// Turns a definition's filters into tests on keys and instants, which need no calendar.
import type { LinearPeriod } from "../../model/calendar.js";
import { badRequest } from "../../model/errors.js";
import type { DateFilter, FieldFilter, RelativeRange } from "../../model/execution/definition.js";
import { ALL_TIME, filteredField, GRANULARITY_PREFIX, isDateFilter } from "../../model/execution/filters.js";
import { DAY, HOUR, isIsoDate, MINUTE, parseIsoTime } from "../../model/time-zone.js";
import { elementKey } from "./element-keys.js";
import type { RecordFilter, Schema } from "./seam.js";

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

export function times({ unit, amount }: Length, factor: number): Length {
  if (Math.abs(amount * factor * ROUGH_MILLISECONDS[unit]) <= MAX_YEARS * 366 * DAY) {
    return { unit, amount: amount * factor };
  }
  throw badRequest(`A relative date or an earlier period may be at most ${MAX_YEARS} years away.`, "filters");
}

/** From the first instant up to, but not including, the second. `length` is absent while an end is open. */
export interface DateRange {
  from: number;
  to: number;
  length?: Length;
}

function relativeRange(
  { calendar }: Schema,
  { granularity, from, to }: RelativeRange,
  now: number,
): DateRange {
  if (granularity === ALL_TIME) return { from: -Infinity, to: Infinity };
  const period = granularity.replace(GRANULARITY_PREFIX, "") as LinearPeriod;
  const start = (count: number): number => {
    times(PERIOD_LENGTHS[period], count);
    return calendar.startOf(period, calendar.periodOf(period, now) + count);
  };
  return {
    from: from === undefined ? -Infinity : start(from),
    to: to === undefined ? Infinity : start(to + 1),
    length: from === undefined || to === undefined ? undefined : times(PERIOD_LENGTHS[period], to - from + 1),
  };
}

function absoluteRange({ calendar }: Schema, first?: string, last?: string): DateRange {
  const instant = (text: string): number => parseIsoTime(text, calendar.zone);
  const day = (text: string): number => Date.parse(text) / DAY;
  // The last day, minute or second is included whole.
  const end = (text: string): number =>
    isIsoDate(text)
      ? calendar.startOf("date", day(text) + 1)
      : instant(text) + (/^.{16}:\d\d[.,]/.test(text) ? 1 : /^.{16}:/.test(text) ? 1000 : MINUTE);
  const [from, to] = [first ? instant(first) : -Infinity, last ? end(last) : Infinity];
  if (!first || !last) return { from, to };
  const length: Length =
    isIsoDate(first) && isIsoDate(last)
      ? { unit: "day", amount: day(last) - day(first) + 1 }
      : { unit: "millisecond", amount: to - from };
  return { from, to, length };
}

export function dateRange(schema: Schema, filter: DateFilter, now: number): DateRange {
  const body = "absoluteDateFilter" in filter ? filter.absoluteDateFilter : filter.relativeDateFilter;
  const range =
    "granularity" in body ? relativeRange(schema, body, now) : absoluteRange(schema, body.from, body.to);
  if (range.from >= range.to) {
    const { identifier } = body.dataSet;
    throw badRequest(
      `The date filter on "${identifier}" ends (${body.to}) before it begins (${body.from}).`,
      identifier,
    );
  }
  if (!("boundedFilter" in body) || !body.boundedFilter) return range;
  const bound = relativeRange(schema, body.boundedFilter, now);
  return { ...range, from: Math.max(range.from, bound.from), to: Math.min(range.to, bound.to) };
}

function recordFilter(schema: Schema, filter: FieldFilter, now: number): RecordFilter | undefined {
  const field = filteredField(schema.fields, filter);
  if (isDateFilter(filter)) {
    const { emptyValueHandling } = Object.values(filter)[0];
    if (emptyValueHandling === "only")
      return { field, type: "range", from: Infinity, to: Infinity, blanks: true };
    const { from, to } = dateRange(schema, filter, now);
    if (from === -Infinity && to === Infinity && emptyValueHandling !== "exclude") return undefined;
    return { field, type: "range", from, to, blanks: emptyValueHandling === "include" };
  }
  if ("matchAttributeFilter" in filter) {
    const {
      operator,
      literal,
      caseSensitive = false,
      negativeSelection = false,
    } = filter.matchAttributeFilter;
    if (field.kind !== "text" || field.period) {
      throw badRequest(
        `A matchAttributeFilter needs text, which "${field.reference}" is not.`,
        field.reference,
      );
    }
    return { field, type: "match", operator, literal, caseSensitive, negated: negativeSelection };
  }
  const negated = "negativeAttributeFilter" in filter;
  const { values } = negated ? filter.negativeAttributeFilter.notIn : filter.positiveAttributeFilter.in;
  const keys = values.map((name) => elementKey(schema, field, name)).filter((key) => !Number.isNaN(key));
  return negated && keys.length === 0 ? undefined : { field, type: "in", keys, negated };
}

/** Filters that keep everything are left out. */
export function recordFilters(schema: Schema, filters: FieldFilter[], now: number): RecordFilter[] {
  return filters.flatMap((filter) => recordFilter(schema, filter, now) ?? []);
}
