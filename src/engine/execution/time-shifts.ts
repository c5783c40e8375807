// How a measure of an earlier period moves time, and which dates it thereby compares.
import type { Calendar } from "../../model/calendar.js";
import type { ChosenDates } from "../../model/execution/date-range.js";
import type { ComparedDates } from "../../model/execution/result.js";
import { DAY } from "../../model/time-zone.js";
import type { TimeShift } from "./seam.js";

/** A thousand years back, which is before `LOST_WEEKS_END`. */
const LOST = -52_000;

function weeksToSameNumber(calendar: Calendar, period: "week" | "week_us", week: number): number {
  const numberOf = (ahead: number): string => calendar.nameOf(period, week + ahead).slice(-2);
  return [52, 53].find((ahead) => numberOf(ahead) === numberOf(0)) ?? LOST;
}

export function shifter({ unit, amount }: TimeShift, calendar: Calendar): (instant: number) => number {
  const { zone } = calendar;
  const weeksAhead = new Map<number, number>();
  return (instant) => {
    if (unit === "millisecond" || Number.isNaN(instant)) return instant + amount;
    const wall = zone.toWall(instant);
    if (unit === "day") return zone.toInstant(wall + amount * DAY);
    if (unit !== "month") {
      const week = calendar.periodOf(unit, instant);
      if (!weeksAhead.has(week)) weeksAhead.set(week, weeksToSameNumber(calendar, unit, week));
      return zone.toInstant(wall + weeksAhead.get(week)! * 7 * DAY);
    }
    const date = new Date(wall);
    const day = date.getUTCDate();
    date.setUTCMonth(date.getUTCMonth() + amount);
    if (date.getUTCDate() !== day) date.setUTCDate(0);
    return zone.toInstant(date.getTime());
  };
}

/** The instant that a shift moves to this one. */
function unshifted(shift: TimeShift, calendar: Calendar, instant: number): number {
  if (shift.unit !== "week" && shift.unit !== "week_us")
    return shifter({ ...shift, amount: -shift.amount }, calendar)(instant);
  const [short, long] = [52, 53].map((weeks) =>
    unshifted({ ...shift, unit: "day", amount: 7 * weeks }, calendar, instant),
  );
  return shifter(shift, calendar)(long) === instant ? long : short;
}

/** Undefined unless the shifts move one field, whose dates the filters bound. `chosen` has the narrowest first. */
export function comparedDates(
  calendar: Calendar,
  chosen: ChosenDates[],
  shifts: TimeShift[],
): ComparedDates | undefined {
  const field = shifts[0]?.field;
  const own = chosen.filter((dates) => dates.field === field);
  const from = Math.max(...own.map((dates) => dates.from));
  const to = Math.min(...own.map((dates) => dates.to));
  if (!Number.isFinite(to - from) || from >= to || shifts.some((shift) => shift.field !== field))
    return undefined;
  const earlier = (instant: number): number =>
    shifts.reduceRight((moved, shift) => unshifted(shift, calendar, moved), instant);
  // A week's end is placed by its last day, since the next week may have another number in the earlier year.
  const lastDay: TimeShift = { field, unit: "day", amount: 1 };
  const isWeekly = shifts.some(({ unit }) => unit.startsWith("week"));
  const end = isWeekly ? shifter(lastDay, calendar)(earlier(unshifted(lastDay, calendar, to))) : earlier(to);
  return {
    field: field.reference,
    current: { from, to },
    earlier: { from: earlier(from), to: end },
    isClipped: from > own[0].from || to < own[0].to,
  };
}
