import assert from "node:assert/strict";
import { test } from "node:test";
import { suggestion } from "../../src/model/nearest.js";

const offered = (text, valid) => /Did you mean "(.*)"/.exec(suggestion(text, valid))?.[1];

test("a slip, a synonym or a short form is offered its word", () => {
  for (const [text, valid, meant] of [
    ["wieght", ["height", "weight"], "weight"],
    ["max_rpm", ["min-rpm", "max-rpm"], "max-rpm"],
    ["maxheight", ["menu", "maxHeight"], "maxHeight"],
    ["mean", ["MIN", "MEDIAN", "AVERAGE"], "AVERAGE"],
    ["sigma", ["sum", "stdev"], "stdev"],
    ["Berlin", ["Europe/Dublin", "Europe/Berlin"], "Europe/Berlin"],
    ["hist", ["line", "histogram"], "histogram"],
    ["Lüfer", ["Prüfer", "Lüfter"], "Lüfter"],
  ])
    assert.equal(offered(text, valid), meant, text);
});

test("a word of another meaning is not offered, however alike it looks", () => {
  for (const [text, valid] of [
    ["stdev", ["SUM", "MIN", "MAX"]],
    ["mean", ["median", "min"]],
    ["min-rpm", ["max-rpm"]],
    ["max-rpm.cp", ["max-rpm.cpk", "max-rpm"]],
    ["lsl", ["usl"]],
    ["spin-test.torque", ["spin-test.result", "spin-test.count"]],
    ["Line 3", ["Line 1", "Line 2"]],
    ["pie", ["line", "bar"]],
  ])
    assert.equal(offered(text, valid), undefined, text);
});

test("with nothing near, a few choices are listed and many are not", () => {
  assert.equal(suggestion("pie", ["line", "bar"]), ' Choose from "line", "bar".');
  assert.equal(suggestion("pie", Intl.supportedValuesOf("currency").slice(0, 50)), "");
});
