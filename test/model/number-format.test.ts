import numberjs from "@gooddata/numberjs";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { formatNumber } from "../../src/model/number-format.js";

const ENGLISH = { thousand: ",", decimal: "." };
const label = (value, format, separators = ENGLISH) => formatNumber(value, format, separators).label;

const FORMATS = [
  ...[
    "#,##0.00",
    "#,##0",
    "0",
    "#.##",
    "#,#.##",
    "000.0",
    "0.0#",
    "#,##0.0%",
    "0%",
    "0\\%",
    "#,##0.0,K",
    "#,,.0M",
  ],
  ...[
    "$#,##0.00",
    "0 pcs",
    "0.00 €",
    "0.0;(0.0);zero",
    "0.0;-0.0",
    "[>=1000000]#,,.0 M;[>=1000]#,.0 K;#,##0",
  ],
  ...[
    "[<0][red]0.0;[green]0.0",
    "[color=99AE00][backgroundColor=000000]0.00",
    "[blue]#,##0",
    "[=1]one;[<5]few;0",
  ],
];

test("numbers are written as GoodData's own formatter writes them", () => {
  // Odd sevenths are never a half, which that formatter rounds by their binary value once it has scaled them.
  const numbers = fc.oneof(
    fc.constantFrom(0, 1, 12, 1000, -7),
    fc
      .tuple(fc.integer({ min: -999, max: 9999 }), fc.nat(5))
      .map(([whole, power]) => (whole + 1 / 7) * 10 ** power),
  );
  const check = (value, format, separators) => {
    const theirs = numberjs.colors2Object(numberjs.numberFormat(value, format, undefined, separators));
    assert.deepEqual(formatNumber(value, format, separators), theirs);
  };
  const separators = fc.constantFrom(ENGLISH, { thousand: " ", decimal: "," });
  fc.assert(fc.property(numbers, fc.constantFrom(...FORMATS), separators, check), { seed: 3, numRuns: 3000 });
});

test("halves round away from zero, by their decimal digits", () => {
  assert.deepEqual(
    [2.5, -2.5, 0.5].map((value) => label(value, "#,##0")),
    ["3", "-3", "1"],
  );
  assert.deepEqual(
    [1.005, -0.001, 999.995].map((value) => label(value, "#,##0.00")),
    ["1.01", "-0.00", "1,000.00"],
  );
  assert.equal(label(0.285, "0%"), "29%");
  assert.equal(label(1e21, "#,##0"), "1,000,000,000,000,000,000,000");
});

test("exponents, durations and text between digits", () => {
  assert.deepEqual(
    [12345, 0.00099999, 0].map((value) => label(value, "0.00E+00")),
    ["1.23E+04", "1.00E-03", "0.00E+00"],
  );
  const clock = "{{{3600||0}}}:{{{60|60|00}}}:{{{|60|00}}}";
  assert.deepEqual([label(3725, clock), label(-3725, clock)], ["1:02:05", "-1:02:05"]);
  assert.equal(label(65.25, "{{{60||0}}}m {{{|60.|0.00}}}s"), "1m 5.25s");
  assert.equal(label(1234567, "000-000"), "1234-567");
});

test("null has a section of its own, which does not cost the others their sign", () => {
  assert.deepEqual(
    [null, -5].map((value) => label(value, "[=Null]n/a;0.0")),
    ["n/a", "-5.0"],
  );
  assert.equal(label(null, "0.0"), "");
  assert.equal(label(-5, "[>0]0.0"), "-5.00");
});

test("a format is text, never code", () => {
  assert.equal(label(3, "0'+globalThis.process.exit()+'"), "3'+globalThis.process.exit()+'");
});
