// What element tests cannot do: a wheel, a finger, a download, a content policy and counting nodes.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, test } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

const PAGE = `<!doctype html><html lang="en-US"><meta name="viewport" content="width=device-width">
  <meta http-equiv="Content-Security-Policy" content="default-src 'self'; worker-src blob:; require-trusted-types-for 'script'; trusted-types *">
  <script src="/measures.js"></script>
  <measures-provider fields='{"identifier": "sn"}' keys="a"><measures-grid></measures-grid></measures-provider>`;

let server, browser;
before(
  async () =>
    ([server, browser] = await Promise.all([serveStatic({ pages: { "/page": PAGE } }), launchBrowser()])),
);
after(() => Promise.all([browser.close(), server.close()]));

async function open(t, rows, options = {}) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()));
  t.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(`${server.url}/page`);
  await page.locator("measures-provider").evaluate((provider, length) => {
    provider.data = Array.from({ length }, (_, n) => ({ sn: `SN-${n}`, a: n + 0.5 }));
  }, rows);
  await settle(page);
  return page;
}

const cell = (page, row, column) => page.locator(`[aria-rowindex="${row}"] > [aria-colindex="${column}"]`);

test("the wheel moves a scaled table by its own distance, skipping no rows", async (t) => {
  const page = await open(t, 300_000);
  const { y } = await cell(page, 3, 1).boundingBox();
  await cell(page, 3, 1).hover();
  await page.mouse.wheel(0, 600);
  await cell(page, 28, 1).waitFor();
  assert.equal((await cell(page, 23, 1).boundingBox()).y, y);
});

test("a finger scrolls, selects, opens a cell and uses a column's menu in 360 px", async (t) => {
  const page = await open(t, 500, { hasTouch: true, isMobile: true, viewport: { width: 360, height: 640 } });
  await cell(page, 4, 2).tap();
  await cell(page, 4, 2).tap();
  await page.getByRole("dialog", { name: "SN-2 · a" }).getByRole("button", { name: "Close" }).tap();
  await page.getByRole("button", { name: "Menu of a" }).tap();
  await page.getByRole("menuitem", { name: "Sort descending" }).tap();
  await settle(page);
  assert.equal(await cell(page, 2, 1).innerText(), "SN-499");

  const device = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => device.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x: 60, y: 430 });
  for (const y of [380, 280, 130]) await touch("touchMove", { x: 60, y });
  await touch("touchEnd");
  await cell(page, 22, 1).waitFor();
  assert.equal(await page.locator("[role=gridcell][aria-selected]").count(), 0);
});

test("the export button saves all rows as CSV and as a workbook", async (t) => {
  const page = await open(t, 500);
  const save = async (name) => {
    await page.getByRole("button", { name: "Export" }).click();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("menuitem", { name }).click(),
    ]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  };
  const lines = String((await save("CSV, the table alone")).bytes)
    .trim()
    .split("\r\n");
  assert.deepEqual([lines.length, lines.at(-1)], [501, "SN-499,499.5"]);
  const workbook = await save("Excel");
  assert.deepEqual([workbook.name.split(".").at(-1), String(workbook.bytes.subarray(0, 2))], ["xlsx", "PK"]);
});

test("redrawing and remounting leave no nodes or listeners behind", async (t) => {
  const page = await open(t, 200);
  const inspector = await page.context().newCDPSession(page);
  const countAfter = async (rounds) => {
    await page.evaluate(`(async () => {
      const provider = document.querySelector("measures-provider");
      for (let round = 0; round < ${rounds}; round++) {
        provider.replaceChildren(document.createElement("measures-grid"));
        for (const sort of ["a:desc", "a"]) {
          provider.setSortBy([sort]);
          await provider.settled();
        }
      }
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    })()`);
    for (let pass = 0; pass < 2; pass++) await inspector.send("HeapProfiler.collectGarbage");
    return inspector.send("Memory.getDOMCounters");
  };
  const early = await countAfter(3);
  const late = await countAfter(20);
  // One grid more or less may await collection; twenty leaked would be twenty times as many.
  assert.ok(late.nodes < early.nodes * 2.5, `${early.nodes} nodes became ${late.nodes}`);
  assert.ok(
    late.jsEventListeners < early.jsEventListeners * 2.5,
    `listeners became ${late.jsEventListeners}`,
  );
});
