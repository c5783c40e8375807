import assert from "node:assert/strict";
import { test } from "node:test";
import { Formatter } from "../../src/model/format.js";

const english = new Formatter({ locale: "en-US", timeZone: "America/Chicago" });
const german = new Formatter({ locale: "de-DE", timeZone: "Europe/Berlin" });

test("numbers keep their digits and lose binary noise", () => {
  assert.equal(english.number(0.1 + 0.2), "0.3");
  assert.equal(english.number(1234.5, 2), "1,234.50");
  assert.equal(german.number(1234.5, 2), "1.234,50");
  assert.equal(english.number(0.00042, 2), "0.00042");
  assert.equal(english.number(-0, 1), "0.0");
  assert.equal(english.number(123456789012345), "123,456,789,012,345");
});

test("a number format takes the locale's separators and gives its colour", () => {
  assert.equal(german.pattern(1234.567, "#,##0.00").label, "1.234,57");
  assert.deepEqual(english.pattern(-5, "[<0][red]-0.0;0.0"), { label: "-5.0", color: "#FF0000" });
});

test("times are shown in the zone", () => {
  const instant = Date.parse("2025-01-02T03:04:05Z");
  assert.equal(english.time(instant, "iso"), "2025-01-01 21:04:05");
  assert.equal(german.time(instant, "date"), "02.01.2025");
  assert.equal(german.time(instant, "DD/MM/YY HH:mm"), "02/01/25 04:04");
});

test("durations take the two largest units, or the one asked for", () => {
  const durations = [45.5, 3599.6, 3725, -93_600].map((seconds) => english.duration(seconds));
  assert.deepEqual(durations, ["45.5s", "60m 0s", "1h 2m", "-1d 2h"]);
  assert.equal(english.duration(5400, "hours"), "1.5h");
});
