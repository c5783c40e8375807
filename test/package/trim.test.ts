import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { browserBuild } from "../../scripts/build/rollup.js";

/** Builds the Arrow reader as if its source or its library had been edited. */
const buildWith = (text, replacement) =>
  browserBuild("src/source/protocol/arrow-page.ts", {
    plugins: [{ name: "edit", transform: (code) => code.replace(text, replacement) }],
  });

describe("the cuts to a library", () => {
  it("hold for the source as it is", () => assert.doesNotReject(buildWith("", "")));

  it("stop the build when we pass an option that was cut", () =>
    assert.rejects(buildWith("useBigInt: true", "useBigInt: true, useDate: true"), /we now use "useDate"/));

  it("stop the build when we call a method that was cut", () =>
    assert.rejects(buildWith("table.at(row)", "table.toColumns()"), /we now call "toColumns"/));

  it("stop the build when the library no longer has what they name", () =>
    assert.rejects(buildWith("function wrap(", "function wrapped("), /it has no "wrap"/));
});
