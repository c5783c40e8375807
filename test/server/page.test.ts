// compute="server" in a real page, against the same markup computed in the browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { raw } from "../../src/server/database/sql.js";
import { demoFactory } from "../../src/server/demo/index.js";
import { launchBrowser, settle } from "../support/browser.js";
import { startDuckDb } from "../support/engines.js";
import { assertClose, serveFixture } from "../support/server.js";
import { endless } from "./suites/stopping.js";

const PIVOT = `<measures-pivot rows="drone.work_order" columns="spin-test.station" measures="max-rpm:avg" totals="nat"></measures-pivot>`;
const GRID = "<measures-grid></measures-grid>";
const orderOf = (name) => ({
  positiveAttributeFilter: { displayForm: { identifier: "drone.work_order" }, in: { values: [name] } },
});
const ORDER = orderOf("WO-1002");

async function extend(app) {
  app.get("/measures.js", (_, reply) => reply.type("text/javascript").send(readFileSync("dist/measures.js")));
  app.get("/", ({ query }, reply) =>
    reply.type("text/html; charset=utf-8")
      .send(`<!doctype html><html lang="en"><script src="/measures.js"></script>
        <measures-provider endpoint="/api" compute="${query.compute}" time-zone="Europe/Berlin" max-retries="0">${query.views}</measures-provider>`),
  );
}

let browser;
let server;
before(async () => {
  [browser, server] = await Promise.all([
    launchBrowser(),
    serveFixture(demoFactory({ drones: 30 }), { extend, limits: { sliceUnits: 10 } }),
  ]);
});
after(() => Promise.all([browser.close(), server.close()]));

async function open(t, views, compute = "server") {
  const page = await browser.newPage();
  t.after(() => page.close());
  const paths = new Set();
  page.on(
    "request",
    (request) => request.url().includes("/api/") && paths.add(new URL(request.url()).pathname.slice(5)),
  );
  await page.goto(`${server.url}/?${new URLSearchParams({ compute, views })}`);
  await settle(page);
  const call = async (code) => {
    const result = await page.evaluate(`document.querySelector("measures-provider").${code}`);
    await settle(page);
    return result;
  };
  return { page, paths, call, cells: (tag) => page.locator(`${tag} [role=row]`).allInnerTexts() };
}

test("a good drone's certificate passes from a slice, which cannot tell rework by itself", async (t) => {
  const views = `<measures-report type="certificate" identifier="DR-00001"></measures-report>`;
  const { page, call } = await open(t, views);
  await call(`setFilters([${JSON.stringify(orderOf("WO-1001"))}])`);
  assert.match(await page.locator("article .box").last().innerText(), /^Pass/);
});

test("a pivot, a KPI, a column chart and the filters show the same, and download no records", async (t) => {
  const views = `${PIVOT}<measures-kpi measure="spin-test.first_pass_yield"></measures-kpi><measures-filter></measures-filter>
    <measures-chart type="column" view-by="spin-test.station" measures="max-rpm:avg"></measures-chart><measure-key-selector></measure-key-selector>`;
  const [ours, theirs] = [await open(t, views), await open(t, views, "browser")];
  for (const { call } of [ours, theirs])
    await call(`setFilterBy([{ key: "flight-time", operator: "GREATER_THAN", value: 30 }])`);
  assert.ok((await ours.cells("measures-pivot")).length > 5);
  assert.deepEqual(await ours.cells("measures-pivot"), await theirs.cells("measures-pivot"));
  for (const tag of ["measures-kpi", "measures-filter", "measures-chart"]) {
    assert.equal(await ours.page.locator(tag).ariaSnapshot(), await theirs.page.locator(tag).ariaSnapshot());
  }
  const picker = `attributeElements("motor.identifier", { search: "01", limit: 5 })`;
  assert.deepEqual(await ours.call(picker), await theirs.call(picker));
  assert.equal(await ours.page.getByRole("alert").count(), 0);
  assert.deepEqual([...ours.paths].sort(), ["catalog", "elements", "executions", "slices"]);
});

test("trial limits are judged by the database, in its slices too, and an endpoint that ignores them is refused", async (t) => {
  const views = `<measures-kpi measure="spin-test.first_pass_yield"></measures-kpi>${GRID}`;
  const [ours, theirs] = [await open(t, views), await open(t, views, "browser")];
  const kpi = ({ page }) => page.locator("measures-kpi").ariaSnapshot();
  const recorded = (await kpi(ours)).match(/[\d.]+%/)[0];
  const { catalog, values } = demoFactory({ drones: 30 });
  const { usl } = catalog.datasets.find(({ id }) => id === "max-rpm");
  const passing = values["max-rpm"].map(({ value }) => value).filter((value) => value <= usl);
  const limits = JSON.stringify({ "max-rpm": { usl: passing.sort((a, b) => b - a)[3] } });
  for (const { call } of [ours, theirs]) await call(`limits = ${limits}`);
  assert.equal(await kpi(ours), await kpi(theirs));
  assert.ok(!(await kpi(ours)).includes(recorded));
  for (const { call } of [ours, theirs]) await call(`setFilterBy([{ key: "max-rpm", operator: "FAILED" }])`);
  assert.ok((await ours.call("readUnits()")).uniqueIdentifiersWithMeasures.length > 0);
  assert.deepEqual(await ours.cells("measures-grid"), await theirs.cells("measures-grid"));

  await ours.page.route("**/api/executions", (route) =>
    route.continue({ postData: JSON.stringify({ ...route.request().postDataJSON(), limits: undefined }) }),
  );
  await ours.call(`setFilterBy([])`);
  assert.match(await kpi(ours), /does not compute with trial limits/);
});

test("trial limits on a calculated column of a process are refused", async (t) => {
  const { page, call } = await open(t, `<measures-kpi measure="spin-test.first_pass_yield"></measures-kpi>`);
  await call(`calculated = { half: "[max-rpm] / 2" }`);
  await call(`limits = { half: { usl: 5000 } }`);
  assert.match(
    await page.locator("measures-kpi").ariaSnapshot(),
    /cannot judge the entries of \\?"Spin test/,
  );
});

test("the limits editor does not apply what the server would refuse", async (t) => {
  const { page, call } = await open(t, `<measures-chart type="histogram" field="max-rpm"></measures-chart>`);
  await call(`setFilters([${JSON.stringify(ORDER)}])`);
  await call(`calculated = { half: "[max-rpm] / 2" }`);
  await call(`querySelector("measures-chart").field = "half"`);
  await page.getByRole("button", { name: "Trial limits" }).click();
  await page.getByLabel("Upper limit", { exact: true }).pressSequentially("5000");
  await page.getByText("The server cannot apply these").waitFor();
  await page.keyboard.press("Enter");
  assert.deepEqual(await call("limits"), {});
});

test("figures on the slice say that they lack loose parts, and the database's do not", async (t) => {
  const { page, call } = await open(t, `<measures-summary process="spin-test"></measures-summary>${PIVOT}`);
  await call(`setFilters([${JSON.stringify(ORDER)}])`);
  const loose = /Parts that were never in a Drone are left out/;
  await page.locator("[part=message]").getByText(loose).waitFor();
  const contextOf = (tag) => page.locator(`${tag} [part=population]`).getAttribute("title");
  assert.match(await contextOf("measures-summary"), loose);
  assert.doesNotMatch(await contextOf("measures-pivot"), loose);
});

test("the grid asks for a narrower slice, then shows it and says which it is", async (t) => {
  const [ours, theirs] = [await open(t, GRID), await open(t, GRID, "browser")];
  await ours.page.getByText("30 units match, and this view shows up to 10").waitFor();
  for (const { call } of [ours, theirs]) await call(`setFilters([${JSON.stringify(ORDER)}])`);
  await ours.page.getByText(/5 of 30 units \(Drone\), chosen by: .*WO-1002/).waitFor();
  assert.deepEqual(await ours.cells("measures-grid"), await theirs.cells("measures-grid"));
  assertClose(await ours.call("readUnits()"), await theirs.call("readUnits()"));

  await ours.call("setFilters([])");
  await ours.page.getByRole("searchbox").fill("DR-00003");
  await ours.page.getByText("1 of 30 units").waitFor();
  assert.deepEqual(
    (await ours.call("readUnits()")).uniqueIdentifiersWithMeasures.map(({ identifier }) => identifier),
    ["DR-00003"],
  );
});

test("a click on a pivot cell fills the grid with the units behind it", async (t) => {
  const views = PIVOT.replace("totals", "drill-to-units totals") + GRID;
  const [ours, theirs] = [await open(t, views), await open(t, views, "browser")];
  for (const { page } of [ours, theirs]) {
    await page
      .locator("measures-pivot [role=gridcell]")
      .filter({ hasText: /\d,\d{3}/ })
      .first()
      .click();
    await settle(page);
  }
  await ours.page.getByText(/of 30 units \(Drone\), chosen by: .*WO-1001/).waitFor();
  assert.deepEqual(await ours.cells("measures-grid"), await theirs.cells("measures-grid"));
});

test("a unit's history needs no slice to be chosen", async (t) => {
  const views = `<measures-unit identifier="DR-00003"></measures-unit>`;
  const [ours, theirs] = [await open(t, views), await open(t, views, "browser")];
  const shown = await ours.page.locator("measures-unit").ariaSnapshot();
  assert.match(shown, /MT-0000/);
  assert.equal(shown, await theirs.page.locator("measures-unit").ariaSnapshot());
});

test("Retry follows a failure, and refresh brings changes to results and rows", async (t) => {
  const { page, call } = await open(t, `<measures-kpi measure="weight:max"></measures-kpi>${GRID}`);
  await page.route("**/executions", (route) => route.fulfill({ status: 503, json: { message: "Down" } }), {
    times: 1,
  });
  await call(`setFilters([${JSON.stringify(ORDER)}])`);
  await page.locator("measures-kpi").getByRole("button", { name: "Retry" }).click();
  await page
    .locator("measures-kpi")
    .getByText(/^[89]\d\d/)
    .waitFor();

  const change = `UPDATE measures_values SET number_value = 777 WHERE dataset_id = 'weight';
    UPDATE measures_units SET work_order = 'WO-1002' WHERE identifier = 'DR-00030'`;
  await server.database.read((query) => query(raw(change)));
  await call("refresh()");
  await page.locator("measures-kpi").getByText(/^777/).waitFor();
  await page.locator("measures-grid").getByText("DR-00030").waitFor();
  await page.getByText("6 of 30 units").waitFor();
});

test("a calculated column is computed on the slice, or refused by name", async (t) => {
  const views = `<measures-pivot rows="drone.status" measures="gap:avg"></measures-pivot><measures-filter></measures-filter>${GRID}`;
  const [ours, theirs] = [await open(t, views), await open(t, views, "browser")];
  const both = (code) => Promise.all([ours.call(code), theirs.call(code)]);
  await both(`calculated = { gap: { formula: "spread([Max RPM])", name: "RPM spread" } }`);
  assert.match(
    await ours.page.locator("measures-pivot [role=alert]").innerText(),
    /"RPM spread" .* up to 10 units, and 30 match/,
  );

  await both(`setSortBy(["drone.identifier:asc"])`);
  await both(`setFilterBy([
    { key: "drone.work_order", operator: "EQUALS", value: "WO-1002" },
    { key: "gap", operator: "GREATER_THAN", value: 250 },
  ])`);
  assert.ok((await ours.cells("measures-grid")).length > 2);
  assert.deepEqual(await ours.cells("measures-pivot"), await theirs.cells("measures-pivot"));
  assert.deepEqual(await ours.cells("measures-grid"), await theirs.cells("measures-grid"));
  const counts = [ours, theirs].map(({ page }) => page.locator("measures-filter").ariaSnapshot());
  assert.equal(await counts[0], await counts[1]);
  await assert.rejects(ours.call(`attributeElements("gap")`), /"RPM spread" .* needs others too/);
});

test("collapsed groups, top rows, shares and the scale are the same, and download no records", async (t) => {
  const views = `<measures-pivot rows="spin-test.station, spin-test.operator" columns="drone.work_order"
    measures="spin-test.count, max-rpm:avg" totals="nat" collapsed top="2" share-of="column" color-scale></measures-pivot>`;
  const [ours, theirs] = [await open(t, views), await open(t, views, "browser")];
  const legendOf = ({ page }) => page.locator("[part=legend]").innerText();
  assert.match(await legendOf(ours), /the 2 of \d+ with the highest/);
  assert.equal(await legendOf(ours), await legendOf(theirs));
  assert.deepEqual(await ours.cells("measures-pivot"), await theirs.cells("measures-pivot"));
  assert.deepEqual(
    [...ours.paths].filter((path) => /values|entries/.test(path)),
    [],
  );
});

test("the database stops when a pivot no longer wants its answer", { timeout: 120_000 }, async (t) => {
  const engine = await startDuckDb();
  const { url, begun } = await endless(t, engine, { querySeconds: 600 }, extend);
  t.after(() => engine.stop());
  const page = await browser.newPage();
  t.after(() => page.close());
  const views = `<measures-pivot measures="motor.count"></measures-pivot>`;
  await page.goto(new URL(`/?${new URLSearchParams({ compute: "server", views })}`, url).href);
  const { ended } = await begun;
  await page.evaluate(`document.querySelector("measures-pivot").setAttribute("measures", "d:count")`);
  assert.match(await ended, /interrupt/i);
});

test("a reading that reaches the database signals once, and another slice signals nothing", async (t) => {
  const views = `<measures-chart type="control" field="flight-time" limits='{"center": 30, "sigma": 5}' rules="1"></measures-chart>`;
  const { page, call } = await open(t, views);
  await page.evaluate(
    `signals = []; addEventListener("measures-signal", ({ detail }) => signals.push(detail.point.value))`,
  );
  const show = (order) => call(`setFilters([${JSON.stringify(orderOf(order))}])`);
  await show("WO-1001");
  const retest = `INSERT INTO measures_entries (process_id, id, unit_id, recorded_at, is_pass)
    SELECT 'flight-test', 900000, id, '2027-01-01 10:00:00', true FROM measures_units WHERE identifier = 'DR-00001';
    INSERT INTO measures_values (dataset_id, id, entry_id, number_value) VALUES ('flight-time', 900000, 900000, 99)`;
  await server.database.read((query) => query(raw(retest)));
  await call("refresh()");
  await call("refresh()");
  await show("WO-1002");
  await show("WO-1001");
  assert.deepEqual(await page.evaluate("signals"), [99]);
});
