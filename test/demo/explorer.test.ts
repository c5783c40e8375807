// The explorer on the demo factory.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, it } from "node:test";
import { demoFactory, PLANTED_CAUSES } from "../../src/server/demo/index.js";
import { launchBrowser, settle } from "../support/browser.js";
import { openOnDemo, startDemo } from "../support/demo.js";
import { click, explorerPage, factOf, unitCount } from "../support/explorer.js";

const DRONES = 1000;
const factory = demoFactory({ drones: DRONES });
const viewport = { width: 1366, height: 768 };

let demo, browser;
before(async () => ([demo, browser] = await Promise.all([startDemo(DRONES), launchBrowser()])));
after(() => Promise.all([browser.close(), demo.close()]));

async function open(context, html = readFileSync("demo/index.html", "utf8")) {
  const { page, faults } = await openOnDemo(browser, demo, html, { doctype: "", viewport });
  context.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await settle(page);
  return page;
}

/** The drones that hold a motor which still has a bearing of the lot. */
function dronesWith(lotNumber) {
  const holders = (component, ids) =>
    factory.links[component]
      .filter((link) => !link.removed_at && ids.includes(link.has_child_of_id))
      .map((link) => link.unique_identifier_id);
  const lot = factory.instances.bearing.find(({ identifier }) => identifier === lotNumber);
  const ids = holders("drone", holders("motor", [lot.id]));
  return factory.instances.drone.filter(({ id }) => ids.includes(id));
}

it("leads from the summary's shift to the bad lot, and exports the drones that hold it", async (context) => {
  const drones = dronesWith(PLANTED_CAUSES.lot);
  assert.ok(drones.some(({ status }) => status === "COMPLETE"));
  const page = await open(context);
  await click(page.getByRole("row", { name: /^Vibration/ }), "gridcell", /^The mean went from/);
  await click(page, "menuitem", "Show the shift over time");
  const control = page.locator("measures-chart[type=control]");
  assert.match(await control.locator("[part=heading]").innerText(), /Vibration/);
  assert.ok(await control.evaluate((chart) => chart.options.stages));

  await click(page, "button", "Find drivers");
  const finding = page.locator("[part=finding]").first();
  assert.match(await page.locator("measures-drivers [role=status]").innerText(), /^Vibration: /);
  assert.match(await finding.innerText(), new RegExp(`^Bearing lot\\s+${PLANTED_CAUSES.lot}`));

  await click(finding, "button", "Where used");
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, "button", "Export CSV")]);
  const exported = [...readFileSync(await download.path(), "utf8").matchAll(/(DR-\d+),(\w+)/g)];
  assert.deepEqual(
    exported.map(([, serial, status]) => `${serial} ${status}`).sort(),
    drones.map(({ identifier, status }) => `${identifier} ${status}`).sort(),
  );
});

it("has only the open tab's elements, and keeps a finding's filter and a chart's measure across tabs", async (context) => {
  const page = await open(context);
  const openMeasure = async (name) => {
    await click(page, "tab", "Summary");
    await click(page, "gridcell", new RegExp(`^${name}`));
  };
  await openMeasure("Vibration");
  await click(page, "tab", "Charts");
  assert.equal(await page.locator("measures-summary").count(), 0);
  await click(page, "button", /^Histogram/);
  await openMeasure("Current draw");
  await click(page, "tab", "Charts");
  await click(page, "button", "Add chart");
  await click(page, "button", /^Box plot/);
  const headings = page.locator("measures-chart [part=heading]");
  assert.match((await headings.allInnerTexts()).join(), /^Distribution of Vibration.*,Current draw/);
  await click(page, "button", "Remove chart");
  assert.equal(await headings.count(), 1);
  await click(page, "button", "Undo");
  assert.match(await headings.first().innerText(), /^Distribution of Vibration/);

  await openMeasure("Vibration");
  await click(page, "tab", "Drivers");
  const lot = new RegExp(`^Bearing lot ${PLANTED_CAUSES.lot}`);
  await click(page, "button", lot);
  const narrowed = await unitCount(page);
  assert.ok(narrowed > 0 && narrowed < DRONES);
  await click(page, "tab", "Units");
  assert.equal(await unitCount(page), narrowed);
  await click(page, "tab", "Drivers");
  await page.reload();
  assert.equal(await unitCount(page), narrowed);
  await click(page.locator("measures-drivers"), "button", lot);
  assert.equal(await unitCount(page), DRONES);
});

it("is back at the default view after an undo, and shows a calculated column in the summary, a unit and a saved view", async (context) => {
  const page = await open(context, explorerPage('endpoint="/api" component-id="motor"'));
  await click(page, "gridcell", /^Vibration/);
  await click(page, "gridcell", /^Max RPM/);
  for (let step = 0; step < 2; step++) await page.keyboard.press("Control+z");
  await page.getByRole("button", { name: "Default view" }).waitFor();

  await click(page, "tab", "Units");
  await click(page, "button", "Add column");
  await click(page, "button", "New calculated column");
  await page.getByLabel("Name", { exact: true }).fill("Doubled");
  await page.getByLabel("Formula", { exact: true }).fill("[Max RPM] * 2");
  await click(page, "button", "Apply");
  await click(page, "gridcell", "MT-000001");
  const doubled = (2 * factory.values["max-rpm"][0].value).toLocaleString("en-US");
  await page.locator("measures-unit tr", { hasText: "Doubled" }).getByText(doubled).waitFor();
  await click(page, "button", "Save view");
  await page.keyboard.type("Mine\n");
  await page.reload();
  await click(page, "button", "Default view");
  await page.getByText("Mine").click();
  await click(page, "tab", "Summary");
  await page.getByPlaceholder("Search measures").fill("Doubled");
  await page.getByRole("gridcell", { name: /^Doubled/ }).waitFor();
});

it("works by keyboard, beside a provider that it names, and from a view of any shape", async (context) => {
  const page = await open(
    context,
    `<!doctype html><script src="/measures.js"></script>
    <measures-provider id="plant" endpoint="/api"></measures-provider>
    <measures-explorer provider="plant"></measures-explorer>`,
  );
  await page.getByRole("tab", { name: "Summary" }).focus();
  for (const key of ["ArrowLeft", "ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await click(page, "gridcell", "DR-00002");
  await page.locator("[part=unit]").getByText("Flight test").first().waitFor();
  await page.getByRole("button", { name: "Close", exact: true }).press("Enter");
  assert.equal(await page.locator("[role=tab]:focus").innerText(), "Units");

  const explorer = { tab: "__proto__", charts: [1, 1, "x", null], shift: 5 };
  await page.evaluate(`plant.setView(${JSON.stringify({ version: 2, layouts: { explorer } })})`);
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Summary");
  await click(page, "tab", "Charts");
  assert.equal(await page.locator("measures-chart").count(), 1);
});

it("fills every tab when the server computes", async (context) => {
  const motors = new Set(factory.entries["spin-test"].map((run) => run.unique_identifier_id));
  const tested = motors.size.toLocaleString("en-US");
  const page = await open(context, explorerPage('endpoint="/api" compute="server" component-id="motor"'));
  await click(page, "gridcell", /^Max RPM/);
  assert.equal(await factOf(page.locator("measures-chart[type=histogram]"), "Values"), tested);
  await click(page, "tab", "Drivers");
  await page.getByText(`of ${tested} failed`).first().waitFor();
  await click(page, "tab", "Charts");
  await click(page, "button", /^Column chart/);
  await page.locator("measures-chart canvas").waitFor();
  await click(page, "tab", "Units");
  await page.getByRole("gridcell", { name: "MT-000001" }).waitFor();
  await click(page, "tab", "Pivot");
  await click(page, "treeitem", /^Spin test/);
  await click(page, "treeitem", /^Station/);
  await click(page, "menuitem", "Add to Rows");
  await page.getByText("ST-3").first().waitFor();
});
