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

test("long runs of zeros give way to an exponent that is a multiple of three", () => {
  const cell = (value, decimals?, formatting?) =>
    english.value(value, { kind: "number", decimals }, formatting);
  assert.deepEqual(
    [
      cell(-0.000130359),
      cell(0.0002),
      cell(4.7e-8),
      cell(0),
      cell(0.000012, 6),
      cell(0, 8),
      cell(0.0004, 4),
      cell(0.0123456789),
    ],
    ["-130.359E-6", "200E-6", "47E-9", "0", "12E-6", "0", "0.0004", "0.0123456789"],
  );
  assert.equal(cell(4.7e-8, undefined, { number_format: "0.000000000" }), "0.000000047");
  assert.equal(german.number(1.25e-8), "12,5E-9");
  assert.deepEqual(
    [english.stated(0.0005, { decimals: 4 }), english.stated(0.0005, {})],
    ["0.0005", "500E-6"],
  );
});

test("an axis has one notation, and its zero is 0", () => {
  assert.deepEqual(
    [1e-25, 5e-10, 1e-9].map((value) => english.tick(value, 10, 1e-9)),
    ["0", "500E-12", "1E-9"],
  );
  assert.deepEqual(
    [0, 0.0005, 0.02].map((value) => english.tick(value, 4, 0.02)),
    ["0", "0.0005", "0.0200"],
  );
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
