import assert from "node:assert/strict";
import { test } from "node:test";
import { Formatter } from "../../src/model/format.js";

const formatterOf = (locale) => new Formatter({ locale, timeZone: "UTC" });

const READ = {
  "de-DE": {
    "1.000": 1000,
    "1.000,5": 1000.5,
    "1,5": 1.5,
    "1,000": 1,
    ",5": 0.5,
    "−1,5e-3": -0.0015,
    "1 000": 1000,
  },
  "en-US": { "1,000": 1000, "1.000": 1, " +12. ": 12, "1E3": 1000, "–4": -4, "-0": 0 },
  "fr-FR": { "1\u202f234,5": 1234.5, "1\u00a0234": 1234, "1 234 567": 1234567 },
  "de-CH": { "1’234.5": 1234.5, "1'234.5": 1234.5 },
  "en-IN": { "12,34,567.5": 1234567.5, "1,234,567": 1234567 },
  "ja-JP": { "－１，２３４．５": -1234.5, "ー１。５": -1.5, "１ｅ３": 1000 },
  "ar-EG": { "١٬٢٣٤٫٥": 1234.5, "12.5": 12.5 },
};

const REFUSED = {
  "de-DE": ["1.5", "0.500", "1.0000", "1,000.5", "1,2,3", "1.000e3", "1.", "12.34.567"],
  "en-US": [
    "1,5",
    "1.000,5",
    "1 5",
    "",
    "-",
    ".",
    "1e",
    "0x10",
    "1_000",
    "Infinity",
    "10²",
    "½",
    "5%",
    "5k",
    "5-",
    "1e999",
    "1e-999",
    "9007199254740993",
  ],
  "fr-FR": ["1.000", "1,234 5"],
};

test("a number is read as its locale writes it", () => {
  for (const [locale, cases] of Object.entries(READ)) {
    for (const [typed, value] of Object.entries(cases))
      assert.equal(formatterOf(locale).read(typed), value, `${typed} in ${locale}`);
  }
});

test("what is malformed, ambiguous or too long for a double is refused", () => {
  for (const [locale, cases] of Object.entries(REFUSED)) {
    for (const typed of cases) assert.equal(formatterOf(locale).read(typed), NaN, `${typed} in ${locale}`);
  }
});

test("what Intl or a field writes is read back as the same number", () => {
  const locales =
    "en-US de-DE de-AT de-CH fr-FR es-ES pt-PT sv-SE fi-FI tr-TR ru-RU he-IL ar-EG fa-IR hi-IN bn-BD ja-JP";
  const values = [0, 7, -1000, 1234.5, -98_765_432.125, 0.1 + 0.2, -1.30359e-4, 4.7e-11, 9.9e37, 2 ** 53];
  for (const locale of locales.split(" ")) {
    const formatter = formatterOf(locale);
    for (const value of values) {
      const texts = [
        formatter.editable(value),
        value.toLocaleString(locale, { maximumSignificantDigits: 21 }),
      ];
      for (const text of texts) assert.equal(formatter.read(text), value, `${text} in ${locale}`);
    }
  }
});
