// What a page pays for a pivot that the server computes.
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { chromeOptions } from "../../scripts/browser.js";
import { settle } from "../../test/support/browser.js";

const PAGE = `<!doctype html><script src="/measures.js"></script>
  <measures-provider endpoint="/api" compute="server" time-zone="UTC">
    <measures-pivot rows="spin-test.station" columns="spin-test.timestamp.week" measures="max-rpm:avg" totals="nat"></measures-pivot>
  </measures-provider>`;

/** A page may measure its own and its workers' memory only if it is isolated. */
export async function addPage(app) {
  const headers = {
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  };
  app.get("/", (_, reply) => reply.headers(headers).type("text/html; charset=utf-8").send(PAGE));
  app.get("/measures.js", (_, reply) => reply.type("text/javascript").send(readFileSync("dist/measures.js")));
}

export async function browserCost(url) {
  const { args, ...options } = await chromeOptions();
  const browser = await chromium.launch({
    ...options,
    args: [...args, "--enable-blink-features=ForceEagerMeasureMemory"],
  });
  try {
    const page = await browser.newPage();
    await page.goto(url, { timeout: 0 });
    await settle(page);
    await page.getByText("ST-8").waitFor();
    return await page.evaluate(`(async () => ({
      megabytes: (await performance.measureUserAgentSpecificMemory()).bytes / 1e6,
      kilobytes: performance.getEntriesByType("resource").filter(({ name }) => name.includes("/api/"))
        .reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0) / 1e3,
    }))()`);
  } finally {
    await browser.close();
  }
}
