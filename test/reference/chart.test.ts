import assert from "node:assert/strict";
import { test } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

/** From the data set's README: values, failures, the mean, the largest, and its cylinder. */
const EXPECTED = {
  pressure: [802, 19, 11935.896931421446, 13947, "300134"],
  surface_roughness: [801, 179, 2.3132996254681646, 7.983, "300746"],
  coaxiality: [506, 62, 34.25207509881423, 96.7, "300390"],
};

test("charts show the published figures of 802 real cylinders", async (t) => {
  const charts = Object.keys(EXPECTED).map(
    (key) => `<measures-chart id="${key}" y="${key}"></measures-chart>`,
  );
  const server = await serveStatic({
    folders: { "/api/": "../shared/data/cip-dmd/endpoint" },
    pages: {
      "/page": `<!doctype html><html lang="en-US"><script src="/measures.js"></script>
        <measures-provider endpoint="/api" component-id="cylinder">${charts.join("")}</measures-provider>`,
    },
  });
  const browser = await launchBrowser();
  t.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  await page.goto(`${server.url}/page`);
  await settle(page);

  const numberIn = (text) => parseFloat(text.replaceAll(",", ""));
  for (const [key, [count, failed, mean, largest, cylinder]] of Object.entries(EXPECTED)) {
    const chart = page.locator(`#${key}`);
    const facts = (await chart.locator("[part=facts] dd").allTextContents()).map(numberIn);
    assert.deepEqual([facts[0], facts[1], facts[4]], [count, failed, largest]);
    assert.ok(Math.abs(facts[2] / mean - 1) < 2e-5, `${key} has the mean ${facts[2]}`);
    await chart.getByRole("button", { name: "Show as table" }).click();
    const cells = await chart
      .locator("tbody tr", { has: page.locator("th", { hasText: cylinder }) })
      .locator("td")
      .allTextContents();
    assert.equal(numberIn(cells.at(-2)), largest);
  }
});
