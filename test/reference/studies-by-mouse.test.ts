// The files of ../shared/data/study-references, dropped on the explorer. The figures are those of its README.
import assert from "node:assert/strict";
import { after, before, it } from "node:test";
import { axeFindings } from "../support/axe.js";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";
import { click, drop, explorerPage, factOf } from "../support/explorer.js";

let browser, server;
before(async () => {
  [browser, server] = await Promise.all([
    launchBrowser(),
    serveStatic({ pages: { "/page": explorerPage() } }),
  ]);
});
after(() => Promise.all([browser.close(), server.close()]));

async function chartOf(context, file, type) {
  const page = await browser.newPage({ locale: "en-US", viewport: { width: 1366, height: 768 } });
  context.after(() => page.close());
  await page.goto(`${server.url}/page`);
  await settle(page);
  await drop(page, `../shared/data/study-references/${file}.csv`);
  await click(page, "tab", "Charts");
  await click(page, "button", type);
  const chart = page.locator("measures-chart");
  async function choose(option, role, name) {
    await page
      .getByRole("button", { name: new RegExp(`^${option}: `) })
      .last()
      .click();
    await click(page, role, new RegExp(`^${name}`));
  }
  return { page, chart, choose };
}

const textOf = async (scope, selector) => (await scope.locator(selector).innerText()).replace(/\s+/g, " ");

it("a gauge study finds the column that names its parts", async (context) => {
  const { page, chart } = await chartOf(context, "gauge-aiag", /^Gauge/);
  assert.match(await textOf(chart, "[part=lead]"), /marginal .* 27\.9%/);
  assert.match(
    await textOf(chart, "[part=results]"),
    /Repeatability 0\.1999 18\.4% Reproducibility 0\.2268 20\.9%/,
  );
  assert.equal(await factOf(chart, "Distinct categories"), "4");
  assert.deepEqual(await axeFindings(page, "measures-explorer"), []);
});

it("numbered batches can be compared", async (context) => {
  const { chart, choose } = await chartOf(context, "gear", /^Compare/);
  await choose("Measure", "treeitem", "diameter");
  await choose("By", "treeitem", "batch");
  assert.match(
    await textOf(chart, "[part=results]"),
    /Welch\) 2\.056 9 \/ 36\.5 0\.060 .* 1\.706 9 \/ 90 0\.099/,
  );
});

it("Laney's p′ flags none of the twenty weeks", async (context) => {
  const { page, chart, choose } = await chartOf(context, "laney", /^Control/);
  await choose("Measure", "treeitem", "count");
  await click(page, "button", "Options");
  await choose("Chart", "menuitemradio", "Laney");
  await choose("Sample size", "treeitem", "size");
  await click(page, "button", "Done");
  assert.match(await textOf(chart, "[part=facts]"), /^Points 20 Flagged 0 σz 10\.6$/);
});

it("a histogram's report has its limits and its fit, which can be changed there", async (context) => {
  const { page, choose } = await chartOf(context, "diameter-stages", /^Histogram/);
  await page.evaluate(
    `document.querySelector("measures-provider").filterBy = [{ key: "stage", operator: "EQUALS", value: 1 }]`,
  );
  await choose("Measure", "treeitem", "diameter");
  await choose("Distribution", "menuitemradio", "Weibull");
  await click(page, "button", "Options");
  await page.getByRole("textbox", { name: "LSL" }).fill("0");
  await page.getByRole("textbox", { name: "USL" }).fill("12");
  await click(page, "button", "Done");
  await click(page, "button", "Report");
  assert.match(
    await textOf(page, "article"),
    /^Capability report diameter These are not the recorded limits\. .* Pp 1\.10 Ppk 0\.91 /,
  );
  await click(page, "button", "Lognormal");
  assert.match(await textOf(page, "article"), /Lognormal fit .* Pp 0\.85 Ppk 0\.52 /);
});
