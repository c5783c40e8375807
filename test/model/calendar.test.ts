import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { Calendar, LINEAR_PERIODS } from "../../src/model/calendar.js";
import { parseShifts } from "../../src/model/settings.js";
import { parseIsoTime, TimeZone } from "../../src/model/time-zone.js";

const HOUR = 3_600_000;
const ZONES = ["UTC", "Europe/Berlin", "America/Sao_Paulo", "Asia/Kathmandu", "Australia/Lord_Howe"];
const calendarIn = (timeZone, rest = {}) => new Calendar({ timeZone, weekStart: 1, shifts: [], ...rest });
const nameAt = (calendar, period, time) =>
  calendar.nameOf(period, calendar.periodOf(period, Date.parse(time)));
const instants = fc
  .integer({ min: Date.UTC(2015, 0) / 60_000, max: Date.UTC(2030, 0) / 60_000 })
  .map((n) => n * 60_000);

test("dates, months and hours of the day are those that Intl gives", () => {
  for (const timeZone of ZONES) {
    const calendar = calendarIn(timeZone);
    const format = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "short" });
    const check = (instant) => {
      const name = (period) => calendar.nameOf(period, calendar.periodOf(period, instant));
      const clock = format.format(instant);
      assert.deepEqual(["date", "month", "hour_in_day"].map(name), [
        clock.slice(0, 10),
        clock.slice(0, 7),
        clock.slice(11, 13),
      ]);
    };
    fc.assert(fc.property(instants, check), { seed: 1, numRuns: 300 });
  }
});

test("the periods that come round each year or month are those of the local date", () => {
  const calendar = calendarIn("Europe/Berlin");
  const periods = ["quarter_in_year", "month_in_year", "week_in_year", "day_in_year", "day_in_month"];
  for (const [time, names] of Object.entries({
    "2024-02-29T12:00Z": "Q1 Feb W09 60 29",
    "2024-12-31T22:59Z": "Q4 Dec W01 366 31",
    "2020-12-31T23:00Z": "Q1 Jan W53 1 1",
    "2025-06-30T22:00Z": "Q3 Jul W27 182 1",
    "1969-10-05T12:00Z": "Q4 Oct W40 278 5",
  }))
    assert.equal(periods.map((period) => nameAt(calendar, period, time)).join(" "), names);
  for (const period of periods) assert.equal(calendar.periodOf(period, NaN), NaN);
});

test("an instant lies between the start of its period and of the next", () => {
  const check = (timeZone, period, instant) => {
    const calendar = calendarIn(timeZone);
    const index = calendar.periodOf(period, instant);
    assert.ok(calendar.startOf(period, index) <= instant && instant < calendar.startOf(period, index + 1));
  };
  fc.assert(fc.property(fc.constantFrom(...ZONES), fc.constantFrom(...LINEAR_PERIODS), instants, check), {
    seed: 2,
    numRuns: 500,
  });
});

test("clock changes make days of 23 and 25 hours", () => {
  const berlin = calendarIn("Europe/Berlin");
  const hoursOf = (noon) => {
    const day = berlin.periodOf("date", Date.parse(noon));
    return (berlin.startOf("date", day + 1) - berlin.startOf("date", day)) / HOUR;
  };
  assert.deepEqual(["2025-03-30T12:00Z", "2025-10-26T12:00Z"].map(hoursOf), [23, 25]);
  assert.equal(nameAt(berlin, "hour", "2025-10-26T00:30Z"), "2025-10-26 02:00");
  assert.equal(nameAt(berlin, "hour", "2025-10-26T01:30Z"), "2025-10-26 02:00 (2)");
});

test("weeks around New Year follow ISO 8601, and the US rule from Sunday", () => {
  const utc = calendarIn("UTC");
  const days = ["2021-01-03", "2021-01-04", "2024-12-29", "2024-12-30"];
  assert.deepEqual(
    days.map((day) => nameAt(utc, "week", day)),
    ["2020-W53", "2021-W01", "2024-W52", "2025-W01"],
  );
  assert.deepEqual(
    days.map((day) => nameAt(utc, "week_us", day)),
    ["2021-W02", "2021-W02", "2025-W01", "2025-W01"],
  );
  assert.equal(nameAt(calendarIn("UTC", { weekStart: 0 }), "week", "2024-12-29"), "2025-W01");
});

test("a shift may cross midnight", () => {
  const shifts = parseShifts(["Day 06:00-18:00", "Night 22:00-06:00"]);
  const calendar = calendarIn("America/New_York", { shifts });
  const times = ["2025-01-10T03:00Z", "2025-01-10T10:59Z", "2025-01-10T11:00Z"];
  assert.deepEqual(
    times.map((time) => nameAt(calendar, "shift", time)),
    ["Night", "Night", "Day"],
  );
  assert.ok(Number.isNaN(calendar.periodOf("shift", Date.parse("2025-01-11T00:00Z"))));
});

test("a time with no offset is read in the zone, and an impossible one is refused", () => {
  const read = (text) => new Date(parseIsoTime(text, new TimeZone("Europe/Berlin"))).toJSON();
  assert.equal(read("2025-07-01 12:00"), "2025-07-01T10:00:00.000Z");
  assert.equal(read("2025-01-01"), "2024-12-31T23:00:00.000Z");
  assert.equal(read("2025-07-01T12:00:00.25-05:30"), "2025-07-01T17:30:00.250Z");
  assert.deepEqual(["2025-02-29", "2025-13-01", "2025-01-01T25:00"].map(read), [null, null, null]);
});
