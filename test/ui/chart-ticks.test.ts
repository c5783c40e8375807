import assert from "node:assert/strict";
import { test } from "node:test";
import { durationTicks, timeTicks } from "../../src/ui/chart/ticks.js";

function ticks(from, to, most, settings = {}) {
  const all = { locale: "en-US", timeZone: "Europe/Berlin", weekStart: 1, ...settings };
  return timeTicks([Date.parse(from), Date.parse(to)], most, all).map(({ value, label }) => [
    new Date(value).toISOString().slice(0, 16),
    label,
  ]);
}

test("days start at the zone's midnight, across a clock change", () => {
  assert.deepEqual(ticks("2025-03-28T12:00Z", "2025-03-31T12:00Z", 4), [
    ["2025-03-28T23:00", "Mar 29, 2025"],
    ["2025-03-29T23:00", "Mar 30"],
    ["2025-03-30T22:00", "Mar 31"],
  ]);
});

test("the hour that a clock change repeats has two ticks", () => {
  assert.deepEqual(
    ticks("2025-10-25T23:00Z", "2025-10-26T02:00Z", 4).map(([, label]) => label),
    ["Oct 26 01:00", "02:00", "02:00", "03:00"],
  );
});

test("hours are those of a zone with a half-hour offset", () => {
  assert.deepEqual(ticks("2025-01-01T00:00Z", "2025-01-01T02:00Z", 2, { timeZone: "Asia/Kolkata" }), [
    ["2025-01-01T00:30", "Jan 1 06:00"],
    ["2025-01-01T01:30", "07:00"],
  ]);
});

test("weeks start on the provider's first day", () => {
  const labels = (weekStart) =>
    ticks("2025-01-01T00:00Z", "2025-01-18T00:00Z", 4, { weekStart }).map(([, label]) => label);
  assert.deepEqual(labels(1), ["Jan 6, 2025", "Jan 13"]);
  assert.deepEqual(labels(0), ["Jan 5, 2025", "Jan 12"]);
});

test("quarters and years follow the calendar and the locale", () => {
  assert.deepEqual(ticks("2024-11-15T00:00Z", "2025-08-15T00:00Z", 4, { locale: "de-DE" }), [
    ["2024-12-31T23:00", "Jan. 2025"],
    ["2025-03-31T22:00", "Apr. 2025"],
    ["2025-06-30T22:00", "Juli 2025"],
  ]);
  assert.deepEqual(
    ticks("2022-06-01T00:00Z", "2025-06-01T00:00Z", 4).map(([, label]) => label),
    ["2023", "2024", "2025"],
  );
});

test("durations fall on round minutes and hours", () => {
  assert.deepEqual(durationTicks([50, 200], 4), [60, 120, 180]);
  assert.deepEqual(durationTicks([-100, 8000], 3), [0, 3600, 7200]);
});
