import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { denoise, isAbove, isBelow, noiseSpan } from "../../src/model/rounding.js";

test("noise is dropped from sums, means and differences", () => {
  assert.equal(denoise((12.57 + 12.63) / 2), 12.6);
  assert.equal(denoise(0.7 + 0.1), 0.8);
  assert.equal(denoise(1.1 * 3600), 3960);
  assert.equal(denoise(4.7 * 1.1 * 1e-15), 5.17e-15);
  assert.equal(denoise(10.3 - 10, 10.3), 0.3);
  assert.equal(denoise(0.3 - 0.1 - 0.2, 0.6), 0);
});

test("numbers that really differ are left alone", () => {
  const times = [1700000000.000001, 1700000000000.001, 1700000000001];
  for (const value of [...times, 2 ** 53 - 1, 10000000.2, 12.6000000000001, 9.99999999999999, 1 / 3, 5e-324])
    assert.equal(denoise(value), value);
  assert.ok(isAbove(12.6000000000001, 12.6));
  assert.ok(!isAbove(12.600000000000001, 12.6) && !isBelow(0.8, 0.8000000000000002));
});

test("a decimal of up to 15 digits is never changed", () => {
  const decimals = fc.tuple(fc.integer({ min: 1, max: 1e15 - 1 }), fc.integer({ min: -30, max: 10 }));
  const holds = ([digits, exponent]) => denoise(+`${digits}e${exponent}`) === +`${digits}e${exponent}`;
  fc.assert(fc.property(decimals, holds), { seed: 1, numRuns: 2000 });
});

test("a span holds exactly the numbers that equal its own", () => {
  for (const value of [12.6, 10, 1, -0.3, 0, 1 / 3, 4.7e-12, 1700000000]) {
    const [least, greatest] = noiseSpan(value);
    for (let step = -40; step <= 40; step++) {
      const near = value + (value * step * Number.EPSILON) / 4;
      assert.equal(near >= least && near <= greatest, denoise(near) === value, `${near}`);
    }
  }
});
