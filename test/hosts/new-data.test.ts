import assert from "node:assert/strict";
import { describe, it } from "node:test";
import {
  assign,
  cell,
  centreOf,
  copied,
  drag,
  inProvider,
  rowsOf,
  settled,
  useHostPages,
} from "../support/host-page.js";

const open = useHostPages();
const GRID = `<measures-grid></measures-grid>`;
const serials = (rows) => rows.map(({ Serial }) => [Serial]);

async function select(page, first, last) {
  await drag(page, await centreOf(cell(page, first)), await centreOf(cell(page, last)));
  await settled(page);
}

describe("a selected range under new data", () => {
  it("follows its units when a refresh adds rows above", async (context) => {
    const page = await open(context, inProvider(GRID, `sort-by="Bore:desc"`), rowsOf(1, 7));
    await select(page, "SN-7", "SN-6");
    await page.evaluate(`provider.data.push(...${JSON.stringify(rowsOf(8, 9))}); provider.refresh()`);
    await cell(page, "SN-9").waitFor();
    assert.deepEqual(await copied(page), [["SN-7"], ["SN-6"]]);
    assert.deepEqual(await page.locator("[role=gridcell][aria-selected]").allInnerTexts(), ["SN-7", "SN-6"]);
  });

  it("follows them out of view, and when it is longer than the rows at hand", async (context) => {
    const page = await open(context, inProvider(GRID), rowsOf(1000, 1400));
    await cell(page, "SN-1002").click();
    await page.keyboard.press("Control+Shift+ArrowDown");
    await settled(page);
    await assign(page, rowsOf(100, 1500));
    assert.deepEqual(await copied(page), serials(rowsOf(1002, 1400)));
  });

  it("follows them within groups", async (context) => {
    const page = await open(context, inProvider(GRID, `group-by="Station"`), rowsOf(10, 15));
    await select(page, "SN-11", "SN-14");
    await assign(page, rowsOf(7, 15));
    assert.deepEqual(await copied(page), [["SN-11"], ["SN-14"]]);
  });

  const [one, two, three, four] = rowsOf(1, 4);
  const changes = {
    "a row comes between them": [one, two, ...rowsOf(9, 9), three, four],
    "one of them is gone": [one, two, four],
  };
  for (const [change, rows] of Object.entries(changes)) {
    it(`is dropped when ${change}`, async (context) => {
      const page = await open(context, inProvider(GRID), [one, two, three, four]);
      await select(page, "SN-2", "SN-3");
      await assign(page, rows);
      assert.equal(await page.locator("[role=gridcell][aria-selected]").count(), 0);
      assert.equal(await copied(page), null);
      await page.getByText("The selected cells have changed").waitFor();
      await cell(page, "SN-4").click();
      assert.deepEqual(await copied(page), [["SN-4"]]);
    });
  }

  it("stays on rows without serial numbers only while its cells are the same", async (context) => {
    const bores = (from, to) => rowsOf(from, to).map(({ Bore }) => ({ Line: "A", Bore }));
    const page = await open(context, `<measures-provider>${GRID}</measures-provider>`, bores(10, 400));
    await cell(page, "12.5").click();
    await page.keyboard.press("Control+Shift+ArrowDown");
    await settled(page);
    await assign(page, bores(10, 450));
    assert.deepEqual(
      await copied(page),
      bores(12, 400).map(({ Bore }) => [String(Bore)]),
    );
    await assign(page, bores(8, 450));
    assert.equal(await copied(page), null);
    await page.getByText("The selected cells have changed").waitFor();
  });

  it("follows a pivot table's rows and columns", async (context) => {
    const pivot = `<measures-pivot rows="Station" columns="Tested.date" measures="Bore:max" style="height: 400px"></measures-pivot>`;
    const page = await open(context, inProvider(pivot), rowsOf(25, 26));
    await select(page, "25.50", "26.50");
    await assign(page, [...rowsOf(3, 3), ...rowsOf(25, 26)]);
    await cell(page, "3.50").waitFor();
    assert.deepEqual(await copied(page), [["25.5"], ["26.5"]]);
  });
});

describe("a host that assigns a new array", () => {
  const EVERYTHING = inProvider(`<measure-key-selector style="height: 150px"></measure-key-selector>
    <measures-filter field="Station"></measures-filter>${GRID}<measures-unit></measures-unit>
    <measures-kpi measure="Bore:max"></measures-kpi><measures-chart type="control" field="Bore"></measures-chart>
    <measures-pivot editable rows="Station" measures="Bore:max" style="height: 400px"></measures-pivot>`);

  it("leaves the focus and the text of every search box", async (context) => {
    const page = await open(context, EVERYTHING, rowsOf(100, 110));
    let last = 110;
    for (const tag of ["measure-key-selector", "measures-pivot", "measures-grid"]) {
      const box = page.locator(`${tag} input`).first();
      await box.click();
      for (const [index, key] of [..."SN-105"].entries()) {
        await page.keyboard.type(key);
        // A new column makes a new catalog too.
        await assign(page, rowsOf(100, ++last, index % 2));
      }
      assert.equal(await box.inputValue(), "SN-105");
    }
    await page
      .getByText(`1 of ${last - 99} rows`)
      .first()
      .waitFor();
  });

  it("leaves the scroll position, the chosen unit, an opened cell, a menu and editors", async (context) => {
    const page = await open(context, EVERYTHING, rowsOf(100, 300));
    let last = 300;
    const renew = () => assign(page, rowsOf(100, ++last, last % 2));
    const grid = page.locator("measures-grid");
    await grid.getByRole("grid").evaluate((scroller) => (scroller.scrollTop = 3000));
    await cell(grid, "203.5").click();
    await page.keyboard.press("Enter");
    await page.getByRole("dialog", { name: "SN-203" }).waitFor();
    await renew();
    assert.ok(await page.getByRole("dialog", { name: "SN-203" }).isVisible());
    assert.match(await page.locator("measures-unit .title").first().innerText(), /SN-203/);
    assert.equal(await grid.getByRole("grid").evaluate(({ scrollTop }) => scrollTop), 3000);
    await page.keyboard.press("Escape");

    await grid.getByRole("columnheader", { name: "Bore" }).click({ button: "right" });
    await renew();
    await page.getByRole("menuitem", { name: "Filter…" }).click();
    const operand = page.locator(".popup input:not([type=radio], [type=checkbox])").first();
    await operand.pressSequentially("20");
    await renew();
    await page.keyboard.type("3.5");
    assert.equal(await operand.inputValue(), "203.5");
    await page.keyboard.press("Escape");

    await page.locator("measures-filter").getByRole("button", { name: "Station" }).click();
    const choice = page.locator(".popup").getByRole("checkbox", { name: "ST-1" });
    await choice.uncheck();
    await renew();
    assert.equal(await choice.isChecked(), false);
  });

  it("shows the old data until the new is whole, and answers a script from the new", async (context) => {
    const page = await open(context, EVERYTHING, rowsOf(100, 110));
    const outcome = await page.evaluate(`(async () => {
      const seen = new Set();
      for (const { shadowRoot } of provider.children)
        new MutationObserver(() => shadowRoot.querySelector("[name=loading]") && seen.add(shadowRoot.host.localName))
          .observe(shadowRoot, { childList: true, subtree: true });
      const rows = ${JSON.stringify(rowsOf(100, 900))};
      for (const length of [200, 300, 400, 500]) {
        provider.data = rows.slice(0, length);
        await provider.updateComplete;
      }
      const { total } = await provider.readUnits(0, 0);
      await provider.settled();
      return { total, rowCount: provider.tableInfo.rowCount, loading: [...seen] };
    })()`);
    assert.deepEqual(outcome, { total: 500, rowCount: 500, loading: [] });
  });

  it("does not pass the old rows off as new data that cannot be read", async (context) => {
    const page = await open(context, inProvider(GRID), rowsOf(1, 3), { expectedFaults: ["BAD_REQUEST"] });
    await assign(page, [{ Other: 1 }]);
    assert.equal(await cell(page, "SN-1").count(), 0);
    await assign(page, rowsOf(4, 5));
    await cell(page, "SN-5").waitFor();
  });
});
