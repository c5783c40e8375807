import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, it } from "node:test";
import { cell, inProvider, rowsOf, settled, useHostPages } from "../support/host-page.js";

const open = useHostPages();
const GRID = `<measures-grid style="height: 300px"></measures-grid>`;
const skip = spawnSync("pdftotext", ["-v"]).error && "pdftotext (poppler-utils) is not installed";

async function printed(page, options = {}) {
  const input = await page.pdf({ format: "A4", margin: { left: "1cm", right: "1cm" }, ...options });
  return spawnSync("pdftotext", ["-layout", "-", "-"], { input, encoding: "utf8" }).stdout;
}

/** Each figure must stand on a line with its serial number. */
function assertHolds(text, rows) {
  const lines = text
    .replaceAll(",", "")
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  for (const { Serial, Tested, ...values } of rows) {
    const words = lines.filter(([first]) => first === Serial).flat();
    assert.deepEqual(
      Object.values(values)
        .map(String)
        .filter((value) => !words.includes(value)),
      [],
      Serial,
    );
  }
}

describe("a printed table", { skip }, () => {
  it("has every row and column with its total, and leaves the screen as it was", async (context) => {
    const rows = rowsOf(100, 219, 30);
    const page = await open(context, inProvider(GRID), rows);
    const grid = page.getByRole("grid");
    await grid.evaluate((scroller) => scroller.scrollTo(400, 900));
    await cell(page, "SN-132").click();
    await settled(page);
    const text = await printed(page);
    assertHolds(text, rows);
    assert.match(text, /300,159\.5/);
    assert.doesNotMatch(text, /Only/);
    assert.deepEqual(await grid.evaluate((own) => [own.scrollLeft, own.scrollTop, own.matches(":focus")]), [
      400,
      900,
      true,
    ]);
    assert.equal(await page.locator("td").count(), 0);
  });

  it("is whole when a script prints it, with a retest that has never been on screen", async (context) => {
    const rows = rowsOf(100, 219, 3);
    const page = await open(context, inProvider(GRID), [...rows, rows.at(-1)]);
    await settled(page);
    const counts = await page.evaluate(`{
      const paper = document.querySelector("measures-grid").shadowRoot.querySelector(".sheets");
      const count = (selector) => paper.querySelectorAll(selector).length;
      let counts;
      addEventListener("beforeprint", () => (counts = [count("table:first-of-type td.serial"), count(".retest") > 0]));
      print();
      counts;
    }`);
    assert.deepEqual(counts, [120, true]);
  });

  it("is not cut off by a narrow panel of a fixed height, nor run over by what follows", async (context) => {
    const rows = rowsOf(100, 199, 6);
    const panel = `<main style="width: 420px; height: 320px; overflow: auto">${inProvider(GRID)}</main><p>The end</p>`;
    const page = await open(context, panel, rows);
    const text = await printed(page);
    assertHolds(text, rows);
    assert.match(text, /The end\s*$/);
    assert.equal((await page.locator("main").boundingBox()).height, 320);
  });

  it("fits a half-width panel of a wide screen, and paper on its side", async (context) => {
    const rows = rowsOf(100, 149, 12);
    const columns = `<div style="display: grid; grid: 300px / 50% 50%; overflow: hidden"><p></p>${inProvider(GRID)}</div>`;
    const page = await open(context, columns, rows, { viewport: { width: 1900, height: 900 } });
    assertHolds(await printed(page), rows);
    assertHolds(await printed(page, { landscape: true }), rows);
  });

  it("says which rows are missing past the limit", async (context) => {
    const rows = rowsOf(1, 1200);
    const page = await open(context, inProvider(GRID), rows);
    // The first rows are printed while the rest are still to be fetched, and the paper says so too.
    let text;
    for (let tries = 0; tries < 20 && !text?.includes("SN-1000"); tries++) {
      text = await printed(page);
      const last = Number(/Only rows 1–([\d,]+) of 1,200 are printed/.exec(text)[1].replace(",", ""));
      assertHolds(text, rows.slice(0, last));
      assert.ok(!text.includes(`SN-${last + 1} `));
    }
    assert.match(text, /1–1,000 of/);
  });

  it("has all of a pivot table, under its headers", async (context) => {
    const pivot = `<measures-pivot rows="Station" columns="Tested.date" measures="Bore:max" totals="max" style="height: 200px"></measures-pivot>`;
    const page = await open(context, inProvider(pivot), rowsOf(0, 24 * 40 - 1));
    const text = await printed(page);
    for (let day = 0; day < 40; day++)
      for (const hour of [21, 22, 23])
        assert.match(text, new RegExp(`ST-${hour % 3} .*\\b${day * 24 + hour}\\.5`));
    assert.doesNotMatch(text, /Only/);
  });
});
