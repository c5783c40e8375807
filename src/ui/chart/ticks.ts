import type { Settings } from "../../model/settings.js";
import { DAY, HOUR, MINUTE, TimeZone } from "../../model/time-zone.js";
import type { Range } from "./figure.js";

export interface Tick {
  value: number;
  label: string;
}

const MONTH = 30.5 * DAY;
const times = (unit: number, counts: number[]): number[] => counts.map((count) => count * unit);
const CLOCK_STEPS = [
  ...[1, 10, 100, 500],
  ...times(1000, [1, 2, 5, 15, 30]),
  ...times(MINUTE, [1, 2, 5, 15, 30]),
  ...times(HOUR, [1, 2, 3, 6, 12]),
  ...times(DAY, [1, 2, 7, 14]),
];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 12_000];

function multiples([low, high]: Range, step: number, offset = 0): number[] {
  const first = Math.ceil((low - offset) / step);
  const length = Math.max(0, Math.floor((high - offset) / step) - first + 1);
  return Array.from({ length }, (_, index) => (first + index) * step + offset);
}

/** At most about `most` round numbers of seconds, minutes, hours or days. */
export function durationTicks([low, high]: Range, most: number): number[] {
  const wanted = ((high - low) * 1000) / most;
  const days = wanted / DAY;
  const step = CLOCK_STEPS.find((step) => step >= wanted) ?? Math.ceil(days / 50) * 50 * DAY;
  return multiples([low * 1000, high * 1000], step).map((value) => value / 1000);
}

/** At most about `most` ticks, on round readings of the zone's own clock and calendar. */
export function timeTicks(
  range: Range,
  most: number,
  { locale, timeZone, weekStart }: Omit<Settings, "shifts">,
): Tick[] {
  const zone = new TimeZone(timeZone);
  const walls = range.map((instant) => zone.toWall(instant)) as Range;
  const wanted = (range[1] - range[0]) / most;
  const step = CLOCK_STEPS.find((step) => step >= wanted);
  const writer = (options: Intl.DateTimeFormatOptions): ((instant: number) => string) =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone }).format;
  const inRange = (instant: number): boolean => instant >= range[0] && instant <= range[1];

  if (!step) {
    const count = MONTH_STEPS.find((count) => count * MONTH >= wanted) ?? MONTH_STEPS.at(-1)!;
    const months = walls.map((wall) => new Date(wall).getUTCFullYear() * 12 + new Date(wall).getUTCMonth());
    const write = writer({ year: "numeric", month: count < 12 ? "short" : undefined });
    return multiples(months as Range, count)
      .map((month) => zone.toInstant(new Date(0).setUTCFullYear(0, month)))
      .filter(inRange)
      .map((value) => ({ value, label: write(value) }));
  }

  // Short steps are counted on instants, so that the hour which a clock change repeats has ticks too.
  const instants =
    step <= HOUR
      ? multiples(range, step, range[0] - walls[0])
      : // 1 January 1970 was a Thursday.
        multiples(walls, step, step >= 7 * DAY ? (weekStart - 4) * DAY : 0).map((wall) =>
          zone.toInstant(wall),
        );
  const date = writer({ month: "short", day: "numeric" });
  const fullDate = writer({ year: "numeric", month: "short", day: "numeric" });
  const clock = writer({
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    second: step < MINUTE ? "2-digit" : undefined,
    fractionalSecondDigits: step < 1000 ? 3 : undefined,
  });
  const year = (instant: number): number => new Date(zone.toWall(instant)).getUTCFullYear();
  return instants.filter(inRange).map((value, index, all) => {
    const before = all[index - 1];
    if (step >= DAY)
      return { value, label: (index && year(before) === year(value) ? date : fullDate)(value) };
    const isSameDay = index && date(before) === date(value);
    return { value, label: isSameDay ? clock(value) : `${date(value)} ${clock(value)}` };
  });
}
