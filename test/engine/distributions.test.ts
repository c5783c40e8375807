// The expected values are SciPy 1.17's.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  fTail,
  logNormalTail,
  normalQuantile,
  tQuantile,
  tTail,
} from "../../src/engine/statistics/distributions.js";

/** Each case is the arguments, and then the value. */
function check(compute, tolerance, cases) {
  test(`${compute.name} is accurate far into the tails`, () => {
    for (const given of cases) {
      const actual = compute(...given.slice(0, -1));
      assert.ok(Math.abs(actual / given.at(-1) - 1) < tolerance, `${given} but ${actual}`);
    }
  });
}

check(normalQuantile, 1e-8, [
  [1e-300, -37.0470962993612],
  [1e-30, -11.464024688443613],
  [0.00135, -2.9999769927033935],
  [0.3, -0.5244005127080409],
  [0.5000001, 2.506628273311648e-7],
  [0.975, 1.959963984540054],
]);
check(logNormalTail, 1e-12, [
  [-9, -1.1285884059538324e-19],
  [-1, -0.1727537790234499],
  [0, -0.6931471805599453],
  [2, -3.7831843336820317],
  [50, -1254.8313611394199],
]);
check(tTail, 1e-7, [
  [0.001, 5, 0.4996203933860988],
  [-1.5, 3.7, 0.8932009153989933],
  [1e6, 1, 3.1830988618368455e-7],
  [40, 17.5, 5.949828582292435e-19],
  [12.62059, 326, 2.636496712392372e-30],
  [12, 1e6, 1.785842562382547e-33],
  [2, 1e6, 0.02275026692565962],
  [0, 4, 0.5],
]);
check(fTail, 1e-7, [
  [0.434, 18, 60, 0.9740208028890078],
  [213.52, 9, 60, 3.998106093057475e-42],
  [30, 5, 1e6, 1.3423713811451786e-30],
  [2.0558, 9, 36.547, 0.06044176128493282],
  [1.001, 1e6, 1e6, 0.30862554957107957],
  [0, 2, 9, 1],
]);
check(tQuantile, 1e-7, [
  [0.025, 1, 12.706204736174705],
  [0.025, 136.875, 1.9774473034043063],
  [0.025, 1e6, 1.9599663568141072],
  [1e-12, 2, 707106.7811854869],
  [0.9, 7, -1.4149239276505086],
]);

test("what is no number gives none, and an infinite statistic has no tail", () => {
  assert.deepEqual(
    [fTail(NaN, 1, 2), fTail(1, 1, NaN), normalQuantile(NaN), normalQuantile(2)].map(Number.isNaN),
    [true, true, true, true],
  );
  assert.deepEqual([fTail(Infinity, 3, 8), normalQuantile(0), normalQuantile(1)], [0, -Infinity, Infinity]);
});
