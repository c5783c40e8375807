// Time zones, shifts of time and months, without any engine's own calendar. The browser's calendar is asked where
// its answer changes within the data's range, and SQL gets only those instants, so the two cannot disagree.
import { shifter } from "../../engine/execution/time-shifts.js";
import type { TimeShift } from "../../engine/execution/seam.js";
import { CYCLES, type Period } from "../../model/calendar.js";
import { MeasuresError } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import { DAY, HOUR, MINUTE } from "../../model/time-zone.js";
import { allOf, integer, join, sql, type Sql } from "../database/sql.js";
import type { QueryContext } from "./context.js";

/** From `start` on, until the next piece, a function of time has this value. */
type Piece = { start: number; value: number };

/** Beyond this range only the days that have records are looked at. */
const LONGEST_RANGE_DAYS = 7500;
const MAX_DAYS = 40_000;
const MAX_PIECES = 1500;
/** Clocks never change by less, so nothing can happen and be undone between two samples. */
const FINEST_STEP = 15 * MINUTE;
/** Whole weeks that make every time since before the year 1 positive, where division rounds down. */
const BIAS = 7 * DAY * 110_000;
/** What every engine's time type can hold. */
const TIME_RANGE = [Date.UTC(1901, 0), Date.UTC(2200, 0)];

const isStorable = (instant: number): boolean => instant >= TIME_RANGE[0] && instant <= TIME_RANGE[1];

function floorDivide({ dialect }: QueryContext, time: Sql, length: number): Sql {
  return sql`(${dialect.quotient(sql`(${time} + ${integer(BIAS)})`, integer(length))} - ${integer(BIAS / length)})`;
}

/** Stretches of time that hold all of a field's stored times. */
function spansOf(context: QueryContext, field: Field): Promise<[number, number][]> {
  return context.once(`spans ${field.id}`, async () => {
    const { epoch } = context.dialect;
    const [rows, column] = field.dataset
      ? [context.rows("values", field.dataset.id), sql`time_value`]
      : field.process
        ? [context.rows("entries", field.process.id), sql`recorded_at`]
        : [context.rows("instances", field.component.id), sql`created_at`];
    const [[first, last]] = await context.query<[number | null, number | null]>(
      sql`SELECT ${epoch(sql`min(${column})`)}, ${epoch(sql`max(${column})`)} FROM ${rows} AS t`,
    );
    if (first === null || last === null) return [[0, 0]];
    if (last - first < LONGEST_RANGE_DAYS * DAY) return [[first, last + DAY]];
    const days = await context.bounded<[number]>(
      sql`SELECT DISTINCT ${floorDivide(context, epoch(column), DAY)} FROM ${rows} AS t WHERE ${column} IS NOT NULL ORDER BY 1`,
      `days in "${field.reference}"`,
      MAX_DAYS,
    );
    return days.map(([day]) => [day * DAY, (day + 1) * DAY - 1]);
  });
}

function piecesOf(valueAt: (time: number) => number, spans: [number, number][], step: number): Piece[] {
  const pieces: Piece[] = [];
  const note = (start: number, value: number): void => {
    if (pieces.at(-1)?.value !== value) pieces.push({ start, value });
  };
  const search = (low: number, high: number, value: number): void => {
    if (pieces.at(-1)!.value === value) return;
    if (high - low <= 1) return note(high, value);
    const middle = Math.floor((low + high) / 2);
    search(low, middle, valueAt(middle));
    search(middle, high, value);
  };
  for (const [first, last] of spans) {
    note(first, valueAt(first));
    for (let low = first; low < last; low += step) {
      const high = Math.min(low + step, last);
      search(low, high, valueAt(high));
    }
  }
  return pieces;
}

/** One stored time column, as the browser would read it after `shifts`. */
export class Times {
  private readonly shifters: ((instant: number) => number)[];

  constructor(
    private readonly context: QueryContext,
    private readonly field: Field,
    private readonly column: Sql,
    private readonly shifts: TimeShift[] = [],
  ) {
    this.shifters = shifts.map((shift) => shifter(shift, context.plant.calendar));
  }

  /** Milliseconds since 1970. */
  instant(): Promise<Sql> {
    return this.isAsStored ? Promise.resolve(this.epoch) : this.moved((instant) => instant);
  }

  /** Whether a time that is not null is at or after `from` and before `to`. */
  async within(from: number, to: number): Promise<Sql> {
    if (from >= to) return sql`(1 = 0)`;
    const isBefore = async (end: number): Promise<Sql> =>
      this.isAsStored
        ? this.isBefore(Math.ceil(end))
        : sql`${await this.instant()} < ${this.context.number(end)}`;
    return allOf([
      ...(Number.isFinite(from) ? [sql`NOT (${await isBefore(from)})`] : []),
      ...(Number.isFinite(to) ? [await isBefore(to)] : []),
    ]);
  }

  /** The number that `Calendar.periodOf` gives. */
  async period(period: Period): Promise<Sql> {
    const { context } = this;
    const { calendar, settings } = context.plant;
    const { zone } = calendar;
    const wall = (ahead = 0): Promise<Sql> => this.moved((instant) => zone.toWall(instant) + ahead);
    const place = async (length: number, cycle: number, ahead?: number): Promise<Sql> =>
      sql`(${context.dialect.quotient(sql`(${await wall(ahead)} + ${integer(BIAS)})`, integer(length))} % ${integer(cycle)})`;
    // 1 January 1970 was a Thursday.
    const sinceWeekStart = (4 - (period === "week_us" ? 0 : settings.weekStart)) * DAY;
    switch (period) {
      case "year":
      case "quarter":
      case "month": {
        const index = await this.piecewise((time) => calendar.periodOf(period, this.read(time)));
        return sql`CASE WHEN ${this.column} IS NOT NULL THEN ${index} END`;
      }
      case "week":
      case "week_us":
        return floorDivide(context, await wall(sinceWeekStart), 7 * DAY);
      case "date":
        return floorDivide(context, await wall(), DAY);
      case "hour": {
        const pastTheHour = (instant: number): number => (zone.offset(instant) + DAY) % HOUR;
        return floorDivide(context, await this.moved((instant) => instant + pastTheHour(instant)), HOUR);
      }
      case "minute":
        return floorDivide(context, await this.instant(), MINUTE);
      case "quarter_in_year":
      case "month_in_year":
      case "week_in_year":
      case "day_in_year":
      case "day_in_month": {
        // The number at which a cycle begins changes far less often than the place within it.
        const { counts } = CYCLES[period];
        const first = await this.piecewise((time) => {
          const instant = this.read(time);
          return calendar.periodOf(counts, instant) - calendar.periodOf(period, instant);
        });
        return sql`(${await this.period(counts)} - (${first}))`;
      }
      case "day_in_week":
        return place(DAY, 7, sinceWeekStart);
      case "hour_in_day":
        return place(HOUR, 24);
      case "shift": {
        const minute = await place(MINUTE, DAY / MINUTE);
        const cases = settings.shifts.map(({ name, start, end }) => {
          const [from, length] = [integer(start), integer((end - start + 1440) % 1440 || 1440)];
          const number = integer(settings.shifts.findIndex((shift) => shift.name === name));
          return sql`WHEN (${minute} - ${from} + 1440) % 1440 < ${length} THEN ${number}`;
        });
        return cases.length ? sql`CASE ${join(cases, " ")} END` : context.number(sql`NULL`);
      }
    }
  }

  private get isAsStored(): boolean {
    return this.shifts.length === 0 && !this.field.dataset?.date_only;
  }

  private get epoch(): Sql {
    return this.context.dialect.epoch(this.column);
  }

  private read(stored: number): number {
    const { zone } = this.context.plant.calendar;
    const instant = this.field.dataset?.date_only ? zone.toInstant(Math.floor(stored / DAY) * DAY) : stored;
    return this.shifters.reduce((time, shift) => shift(time), instant);
  }

  /** The column itself is compared where it can be, so that its index serves. */
  private isBefore(stored: number): Sql {
    const { context } = this;
    return isStorable(stored)
      ? sql`${this.column} < ${context.dialect.time(stored)}`
      : sql`${this.epoch} < ${context.number(stored)}`;
  }

  /** A function of the instant that only ever adds a few different amounts to it. */
  private async moved(move: (instant: number) => number): Promise<Sql> {
    const { context } = this;
    if (this.isAsStored && context.plant.settings.timeZone === "UTC")
      return sql`(${this.epoch} + ${integer(move(0))})`;
    if (!this.field.dataset?.date_only) {
      return sql`(${this.epoch} + ${await this.piecewise((time) => move(this.read(time)) - time)})`;
    }
    const amount = await this.piecewise((time) => move(this.read(time)) - Math.floor(time / DAY) * DAY);
    return sql`(${floorDivide(context, this.epoch, DAY)} * ${integer(DAY)} + ${amount})`;
  }

  /** A binary search through the pieces, as nested CASEs. */
  private async piecewise(valueAt: (stored: number) => number): Promise<Sql> {
    const spans = await spansOf(this.context, this.field);
    const pieces = piecesOf(valueAt, spans, this.shifts.length ? FINEST_STEP : DAY);
    if (pieces.length > MAX_PIECES) {
      const { reference } = this.field;
      throw new MeasuresError(
        "DATA_TOO_LARGE_TO_COMPUTE",
        `"${reference}" spans too many years for this.`,
        reference,
      );
    }
    const tree = (first: number, end: number): Sql => {
      if (end - first === 1) return integer(pieces[first].value);
      const middle = (first + end) >> 1;
      return sql`CASE WHEN ${this.isBefore(pieces[middle].start)} THEN ${tree(first, middle)} ELSE ${tree(middle, end)} END`;
    };
    return tree(0, pieces.length);
  }
}
