import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { liveLine } from "../../src/server/demo/index.js";
import { axeFindings } from "../support/axe.js";
import { launchBrowser, settle } from "../support/browser.js";
import { startDemo } from "../support/demo.js";

let demo, browser;
before(async () => ([demo, browser] = await Promise.all([startDemo(10), launchBrowser()])));
after(() => Promise.all([demo.close(), browser.close()]));

describe("the wall display", () => {
  it("is fed by a line whose latest motors replace its earliest, and are never rewritten", async () => {
    const rows = await (await fetch(`${demo.url}/live/spin-test.json`)).json();
    const tested = Date.parse(rows.at(-1).Tested);
    assert.ok(Math.abs(Date.now() - tested) < 60_000);
    const later = liveLine(tested + 30_000);
    assert.deepEqual([later.length, later.slice(0, -10)], [rows.length, rows.slice(10)]);
  });

  it("calls attention to a drift, and says when its data is stale", async () => {
    const page = await browser.newPage({ locale: "en-US", viewport: { width: 1920, height: 1080 } });
    let now = Date.UTC(2026, 0, 1);
    await page.clock.install({ time: now });
    await page.route("**/live/*", (route) => (now ? route.fulfill({ json: liveLine(now) }) : route.abort()));
    await page.goto(`${demo.url}/wall.html`);
    await settle(page);
    const status = (text) => page.locator("#status", { hasText: text }).waitFor();
    await status(/^Live$/);
    assert.equal(await page.getByRole("button", { name: "Acknowledge" }).count(), 0);

    now += 200_000;
    await page.getByRole("button", { name: "Acknowledge" }).first().waitFor();
    assert.deepEqual(await axeFindings(page), []);
    if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/wall.png` });

    now = 0;
    await page.getByText("The data could not be refreshed").waitFor();
    await page.clock.fastForward(20_000);
    await status(/^Not live: no new data since Jan 1, 2026/);
    if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/wall-stale.png` });
    now = Date.UTC(2026, 0, 1, 1);
    await status(/^Live$/);
  });
});
