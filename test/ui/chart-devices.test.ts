// The input that element tests cannot send: a wheel and a finger.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

const PAGE = `<!doctype html><html lang="en-US"><meta name="viewport" content="width=device-width">
  <meta http-equiv="Content-Security-Policy" content="default-src 'self'; worker-src blob:; require-trusted-types-for 'script'; trusted-types *">
  <script src="/measures.js"></script>
  <measures-provider><measures-chart x="a" y="b"></measures-chart></measures-provider>`;

test("a chart answers a wheel and a finger, under a strict content policy", async (t) => {
  const [server, browser] = await Promise.all([serveStatic({ pages: { "/page": PAGE } }), launchBrowser()]);
  t.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage({
    hasTouch: true,
    deviceScaleFactor: 2,
    viewport: { width: 700, height: 500 },
  });
  await page.goto(`${server.url}/page`);
  await page.locator("measures-provider").evaluate((provider) => {
    provider.data = Array.from({ length: 10 }, (_, index) => ({ a: index + 1, b: 10 * (index + 1) }));
  });
  await settle(page);
  const plot = page.getByRole("application");
  const tooltip = () => page.locator("[part=tooltip] dd").allTextContents();
  const positionAfter = async (...keys) => {
    for (const key of keys) await plot.press(key);
    const { x, y, width, height } = await page.locator(".marker").boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const [first, third, last] = [
    await positionAfter("Home"),
    await positionAfter("ArrowRight", "ArrowRight"),
    await positionAfter("End"),
  ];

  await page.touchscreen.tap(third.x, third.y);
  assert.deepEqual(await tooltip(), ["3", "30"]);

  const device = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => device.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x: third.x - 10, y: third.y });
  for (const x of [third.x + 40, last.x - 20]) await touch("touchMove", { x, y: third.y });
  await touch("touchEnd");
  await settle(page);
  const rows = await page.locator("measures-provider").evaluate((provider) => provider.readUnits(0, 0));
  assert.equal(rows.total, 7);

  await page.mouse.move(first.x, first.y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -300);
  await page.keyboard.up("Control");
  await page.getByRole("button", { name: "Reset zoom" }).waitFor();
  await settle(page);
  await plot.press("End");
  assert.deepEqual(await tooltip(), ["6", "60"]);
});
