// Three journeys through the explorer by mouse, on real data. Expected values come from the raw files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, it } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";
import { click, drop, explorerPage, factOf, unitCount } from "../support/explorer.js";
import { assertPrinted, tableOf } from "./published.js";

const CYLINDERS = "../shared/data/cip-dmd/endpoint";

let browser, server;
before(async () => {
  const pages = {
    "/files": explorerPage(),
    "/cylinders": explorerPage('endpoint="/api" component-id="cylinder" view-in-url="view"'),
  };
  [browser, server] = await Promise.all([
    launchBrowser(),
    serveStatic({ folders: { "/api/": CYLINDERS }, pages }),
  ]);
});
after(() => Promise.all([browser.close(), server.close()]));

/** Each page has storage of its own, as a new browser has. */
async function open(context, url) {
  const page = await browser.newPage({ locale: "en-US", viewport: { width: 1366, height: 768 } });
  context.after(() => page.close());
  await page.goto(new URL(url, server.url).href);
  await settle(page);
  return page;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each test's figures over the first reading that each die has of it. */
function waferTests() {
  const dies = new Map(
    tableOf("stdf-wafer-sort/parts.csv", ",").map(({ part_id, x, y }) => [part_id, `${x} ${y}`]),
  );
  const results = tableOf("stdf-wafer-sort/results.csv", ",").reverse();
  return [...new Set(results.map(({ test_num }) => test_num))].map((number) => {
    const readings = results.filter(({ test_num }) => test_num === number);
    const own = [...new Map(readings.map((reading) => [dies.get(reading.part_id), reading])).values()];
    const values = own.map(({ value }) => value);
    const mean = sum(values) / values.length;
    const sigma = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
    // The one test without a lower limit has an empty cell there.
    const [{ lsl, usl }] = own;
    const margin = Math.min(usl - mean, number === 1300 ? Infinity : mean - lsl);
    const failed = own.filter(({ result }) => result === "F").length;
    return { number, count: values.length, failed, ppk: sigma > 1e-12 ? margin / (3 * sigma) : Infinity };
  });
}

it("a dropped wafer shows the test that fails most, and in two clicks the worst Ppk and its distribution", async (context) => {
  const tests = waferTests();
  const [failsMost] = [...tests].sort((a, b) => b.failed - a.failed);
  const [leastCapable] = [...tests].sort((a, b) => a.ppk - b.ppk);
  assert.notEqual(failsMost, leastCapable);
  const page = await open(context, "/files");
  const topRow = page.locator('measures-summary [aria-rowindex="2"]').getByRole("gridcell");
  const histogram = page.locator("measures-chart[type=histogram]");
  async function assertOpen({ number, count, failed, ppk }) {
    const [name, failures, shownPpk] = await topRow.allInnerTexts();
    assert.deepEqual([parseInt(name), parseInt(failures)], [number, failed]);
    assert.match(
      await histogram.locator("[part=heading]").innerText(),
      new RegExp(`^Distribution of ${number} `),
    );
    assert.equal(await factOf(histogram, "Values"), String(count));
    assertPrinted([ppk, ppk], `${shownPpk} ${await factOf(histogram, "Ppk")}`);
    const { y, height } = await histogram.locator("canvas").boundingBox();
    assert.ok(height > 100 && y + height < 768);
  }

  await drop(page, "../shared/data/stdf-wafer-sort/lot2.stdf.gz");
  await assertOpen(failsMost);

  await click(page, "columnheader", "Ppk");
  await topRow.first().click();
  await settle(page);
  await assertOpen(leastCapable);
});

it("SECOM's result is marked in a form, and leads to drivers", async (context) => {
  const labels = tableOf("secom/x_test.csv", ",").map(({ y }) => y);
  const failed = labels.filter((label) => label === 1).length;
  const page = await open(context, "/files");
  await drop(page, "../shared/data/secom/x_test.csv");
  await click(page, "button", /Result None/);
  await page.getByRole("combobox", { name: "Result", exact: true }).selectOption("y");
  await click(page, "checkbox", `-1 (${labels.length - failed} rows)`);
  await click(page, "button", "Apply");
  await click(page, "tab", "Drivers");
  const drivers = await page.locator("measures-drivers [part=frame]").innerText();
  assert.match(drivers, new RegExp(`${failed} of ${labels.length} failed at the first attempt`));
  assert.match(drivers, /Nothing stands out/);
});

/** For each cylinder that has both, its rod's diameter less its bottom's groove diameter. */
function clearances() {
  const read = (path) => JSON.parse(readFileSync(`${CYLINDERS}/${path}`, "utf8"));
  const links = read("components/cylinder/links");
  const byCylinder = (process, dataset) => {
    const parts = new Map(
      read(`processes/${process}/entries`).map((run) => [run.id, run.unique_identifier_id]),
    );
    const values = new Map(
      read(`datasets/${dataset}/values`).map((one) => [parts.get(one.process_entry_id), one.value]),
    );
    const measured = links.filter((link) => values.get(link.has_child_of_id) != null);
    return new Map(measured.map((link) => [link.unique_identifier_id, values.get(link.has_child_of_id)]));
  };
  const grooves = byCylinder("mill", "groove_diameter");
  return [...byCylinder("lathe", "diameter")]
    .filter(([cylinder]) => grooves.has(cylinder))
    .map(([cylinder, diameter]) => diameter - grooves.get(cylinder));
}

it("a difference on the cylinders gets limits, a chart and a filter, which undo and a link keep in step", async (context) => {
  // No value lies on these, so rounding cannot decide a verdict.
  const [lsl, usl] = [0.02001, 0.05501];
  const values = clearances();
  const failed = values.filter((value) => value < lsl || value > usl).length;
  assert.ok(failed > 10 && failed < values.length / 2);
  const page = await open(context, "/cylinders");
  const cylinders = await unitCount(page);
  const type = (name, text) => page.getByLabel(name, { exact: true }).pressSequentially(text);
  async function choose(role, name) {
    await page.getByRole("columnheader", { name: "Clearance" }).click({ button: "right" });
    await click(page, role, name);
  }
  async function assertChart(shown, count) {
    const chart = shown.locator("measures-chart");
    assert.match(await chart.locator("[part=heading]").innerText(), /^Distribution of Clearance/);
    assert.match(await chart.locator("[part=legend]").innerText(), new RegExp(`LSL ${lsl}, USL ${usl}`));
    assert.equal(await factOf(chart, "Values"), String(count));
  }

  await click(page, "tab", "Units");
  await click(page, "button", "Add column");
  await click(page, "button", "New calculated column");
  await type("Name", "Clearance");
  await page.getByLabel("Formula", { exact: true }).fill("[Diameter] - [Groove diameter]");
  await click(page, "button", "Apply");
  await choose("menuitem", "Trial limits…");
  await type("Lower limit", String(lsl));
  await type("Upper limit", String(usl));
  await click(page, "button", "Apply");
  await choose("menuitem", "Chart this");
  await assertChart(page, values.length);
  assertPrinted([sum(values) / values.length], await factOf(page.locator("measures-chart"), "Mean"));

  await click(page, "tab", "Units");
  await choose("menuitemcheckbox", "Only failures");
  assert.equal(await unitCount(page), failed);
  const filteredLink = page.url();

  await click(page, "button", "Undo");
  assert.equal(await unitCount(page), cylinders);
  await click(page, "tab", "Charts");
  await assertChart(page, values.length);
  await click(page, "button", "Undo");
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Units");

  await click(page, "button", "Copy link");
  const other = await open(context, await page.getByRole("textbox", { name: "Link" }).inputValue());
  const [table, otherTable] = await Promise.all(
    [page, other].map((one) => one.getByRole("grid").ariaSnapshot()),
  );
  assert.equal(otherTable, table);
  assert.match(otherTable, new RegExp(`${failed} of ${values.length} failed`));
  await click(other, "tab", "Charts");
  assert.equal(await other.locator("measures-chart").count(), 0);

  const filtered = await open(context, filteredLink);
  assert.equal(await unitCount(filtered), failed);
  await click(filtered, "tab", "Charts");
  await assertChart(filtered, failed);
});
