import assert from "node:assert/strict";
import { it } from "node:test";
import { summaryQueries } from "../../src/engine/summary/queries.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";
import { assertNear, readings } from "../support/readings.js";
import { assertPrinted, linesOf } from "./published.js";

it("finds the published break in the flow of the Nile", async () => {
  const [, ...lines] = linesOf("study-references/nile.csv");
  const flows = lines.map((line) => Number(line.split(",").at(-1)));
  const plant = plantOf(readings(flows));
  const { rows } = await summaryQueries["summary.loaded"](contextOf(plant), { scope: scopeOf("unit") });
  const { index, before, after, p, end } = rows[0].shift;
  assert.deepEqual([index, end], [28, null]);
  assertNear(before, 1097.75);
  assertNear(after, 849.97222, 1e-5);
  const squaresAround = (levelAt) => flows.reduce((sum, flow, year) => sum + (flow - levelAt(year)) ** 2, 0);
  const whole = squaresAround(() => rows[0].mean);
  const split = squaresAround((year) => (year < index ? before : after));
  assertPrinted([whole, split, (whole - split) / (split / 98)], "2835157 1597457 75.93");
  // Published tests take the years as independent, and give less.
  assert.ok(p > 5.409e-8 && p < 1e-4, `p is ${p}`);
});
