import assert from "node:assert/strict";
import { describe, it } from "node:test";
import {
  cell,
  centreOf,
  copied,
  drag,
  dragTo,
  inProvider,
  rowsOf,
  settled,
  useHostPages,
} from "../support/host-page.js";

const open = useHostPages();
const GRID = `<measures-grid style="height: 300px"></measures-grid>`;
const header = (page, name) => page.getByRole("columnheader", { name });
const assertNear = (actual, expected, slack = 2) =>
  assert.ok(Math.abs(actual - expected) <= slack, `${actual} is not near ${expected}`);

async function assertOnScreen(page, locator) {
  const { x, y, width, height } = await locator.boundingBox();
  const room = page.viewportSize();
  assert.ok(
    x >= 0 && y >= 0 && x + width <= room.width && y + height <= room.height,
    [x, y, width, height].join(),
  );
}

const HOSTS = [
  ["zoom: 1.5", 1.5],
  ["zoom: 0.75", 0.75],
  ["transform: scale(1.5); transform-origin: 0 0; width: 800px", 1.5],
  ["zoom: 1.25; scale: 0.5; transform-origin: 0 0", 0.625],
];

for (const [style, scale] of HOSTS) {
  describe(`under ${style}`, () => {
    const openScaled = (context, html, extras = 3) =>
      open(context, `<body style="${style}">${inProvider(html)}`, rowsOf(100, 160, extras));

    it("opens a column's menu at its header, and resizes, selects and moves under the pointer", async (context) => {
      const page = await openScaled(context, GRID);
      const box = await header(page, "Gauge 1").boundingBox();
      await header(page, "Gauge 1").click({ button: "right" });
      const menu = await page.getByRole("menu").boundingBox();
      assertNear(menu.x, box.x);
      assertNear(menu.y, Math.min(box.y + box.height + 4, page.viewportSize().height - menu.height - 8));
      await page.getByRole("menuitem", { name: "Filter…" }).click();
      await assertOnScreen(page, page.locator(".popup"));
      await page.keyboard.press("Escape");

      const edge = { x: box.x + box.width - 3 * scale, y: box.y + box.height - 5 };
      await drag(page, edge, { ...edge, x: edge.x + 60 });
      await settled(page);
      assertNear((await header(page, "Gauge 1").boundingBox()).width, box.width + 60);

      await drag(page, await centreOf(cell(page, "103.5")), await centreOf(cell(page, "10,105")));
      assert.deepEqual(await copied(page), [
        ["103.5", "10103"],
        ["104.5", "10104"],
        ["105.5", "10105"],
      ]);

      await drag(page, await centreOf(header(page, "Bore")), await centreOf(header(page, "Gauge 2")));
      await settled(page);
      assert.deepEqual((await page.locator(".head .name").allInnerTexts()).slice(-4), [
        "Gauge 1",
        "Gauge 2",
        "Bore",
        "Gauge 3",
      ]);
    });

    it("keeps a tall picker within a low window", async (context) => {
      const page = await openScaled(context, GRID, 30);
      await page.setViewportSize({ width: 1280, height: 360 });
      await page.getByRole("button", { name: "Add column" }).click();
      await assertOnScreen(page, page.locator(".popup"));
    });

    it("carries a pivot table's field beside the pointer, and drops it there", async (context) => {
      const page = await openScaled(
        context,
        `<measures-pivot editable rows="Station" measures="Bore:avg" style="height: 400px"></measures-pivot>`,
      );
      const to = await centreOf(page.locator("[data-zone=columns]"));
      await dragTo(page, await centreOf(page.locator("[data-zone=rows] .chip")), to);
      const ghost = await page.locator(".ghost").boundingBox();
      assertNear(ghost.x, to.x + 10 * scale);
      assertNear(ghost.y, to.y + 6 * scale);
      await page.mouse.up();
      await header(page, "ST-1").waitFor();
    });

    it("finds a chart's point under the pointer, and brushes from the press to the pointer", async (context) => {
      const page = await openScaled(
        context,
        `<measures-chart type="scatter" x="Gauge 1" y="Bore"></measures-chart>`,
      );
      await page.getByRole("application").press("End");
      const last = await centreOf(page.locator(".marker"));
      await page.keyboard.press("Escape");
      await page.mouse.move(last.x, last.y);
      await page.locator("[part=tooltip]").getByText("SN-160").waitFor();
      await assertOnScreen(page, page.locator("[part=tooltip]"));
      const from = await centreOf(page.getByRole("application"));
      await dragTo(page, from, { x: from.x + 90, y: from.y - 40 });
      const brush = await page.locator(".brush").boundingBox();
      assertNear(brush.x, from.x);
      assertNear(brush.width, 90);
      const canvas = page.locator("canvas");
      assert.ok((await canvas.evaluate(({ width }) => width)) >= (await canvas.boundingBox()).width - 2);
    });
  });
}

describe("a drag that is held outside a table", () => {
  it("goes on scrolling down until it is released", async (context) => {
    const page = await open(context, inProvider(GRID), rowsOf(100, 3000));
    const from = await centreOf(cell(page, "SN-101"));
    await dragTo(page, from, { x: from.x, y: 340 });
    await page.waitForFunction((grid) => grid.scrollTop > 1200, await page.getByRole("grid").elementHandle());
    await page.mouse.up();
    const rows = await copied(page);
    assert.ok(rows.length > 40 && rows.length < 2900);
    assert.deepEqual(
      rows.flat(),
      rowsOf(101, 100 + rows.length).map(({ Serial }) => Serial),
    );
    assert.deepEqual(await copied(page), rows);
  });

  it("goes on scrolling sideways, and back past the frozen column", async (context) => {
    const page = await open(context, `<body style="width: 600px">${inProvider(GRID)}`, rowsOf(100, 110, 20));
    const from = await centreOf(cell(page, "101.5"));
    await dragTo(page, from, { x: 700, y: from.y });
    const grid = await page.getByRole("grid").elementHandle();
    await page.waitForFunction((grid) => grid.scrollLeft + grid.clientWidth >= grid.scrollWidth, grid);
    await page.mouse.up();
    await dragTo(page, await centreOf(cell(page, "190,102")), { x: 30, y: from.y });
    await page.waitForFunction((grid) => grid.scrollLeft === 0, grid);
  });
});
