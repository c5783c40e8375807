import assert from "node:assert/strict";
import { test } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

/** The tester's own summary of its runs, from the data set's README. */
const RUNS_BY_BIN = { 1: "1,389", 2: 41, 4: 6, 5: 20, 7: 6, 8: 79, 10: 10, 15: 1, 17: 1, 20: 16 };

test("the wafer's map shows its 1,456 dies with the tester's bin counts", async (t) => {
  const charts = ["first", "latest", "all"].map(
    (attempts) => `<measures-chart id="${attempts}" type="map" attempts="${attempts}"></measures-chart>`,
  );
  const server = await serveStatic({
    folders: { "/data/": "../shared/data/stdf-wafer-sort" },
    pages: {
      "/page": `<!doctype html><html lang="en-US"><script src="/measures.js"></script>
        <measures-provider src="/data/lot2.stdf.gz">${charts.join("")}</measures-provider>`,
    },
  });
  const browser = await launchBrowser();
  t.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  await page.goto(`${server.url}/page`);
  await settle(page);

  const textsOf = async (selector) =>
    (await page.locator(selector).allTextContents()).map((text) => text.trim());
  assert.deepEqual(await textsOf("#first [part=facts] dd"), ["GAL-LOT-02", "1,456", "1,456"]);
  assert.deepEqual(await textsOf("#all [part=facts] dd"), ["GAL-LOT-02", "1,456", "1,569"]);
  const [first, latest, all] = await Promise.all(
    ["first", "latest", "all"].map((id) => textsOf(`#${id} [part=legend] button`)),
  );
  assert.deepEqual([first[0], latest[0]], ["1 (1,343)", "1 (1,389)"]);
  assert.deepEqual(
    all.slice(0, -1),
    Object.entries(RUNS_BY_BIN).map(([bin, runs]) => `${bin} (${runs})`),
  );
  assert.match(all.at(-1), /^Mixed cells/);
});
