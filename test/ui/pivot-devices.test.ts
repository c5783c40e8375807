import assert from "node:assert/strict";
import { it } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

const PAGE = `<!doctype html><script src="/measures.js"></script>
<measures-provider data='[{"line": "A", "Yield": 1, "Torque": 2}]'>
  <measures-pivot rows="line" measures="Yield, Torque" column-sizing="autoresizeAll" menu></measures-pivot>
</measures-provider>`;

it("a pivot table's fitted headers are whole beside their menu buttons on a tablet", async (context) => {
  const [server, browser] = await Promise.all([serveStatic({ pages: { "/": PAGE } }), launchBrowser()]);
  context.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage({ hasTouch: true, isMobile: true });
  await page.goto(server.url);
  await settle(page);
  await page.getByRole("columnheader").nth(1).getByText("Yield").tap();
  await settle(page);
  const cut = await page
    .locator(".head .clip")
    .evaluateAll((all) => all.map((one) => one.scrollWidth - one.clientWidth));
  assert.deepEqual(cut, [0, 0, 0]);
  await page.getByRole("button", { name: "Column menu" }).last().tap();
  await page.getByRole("menu").waitFor();
});
