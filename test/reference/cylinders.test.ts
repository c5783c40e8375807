// 802 real cylinders from static files. The expected figures are those of the data's own README.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

const FIGURES = [
  {
    name: "Pressure",
    count: 802,
    failed: 19,
    mean: 11935.896931421446,
    largest: [13947, "300134"],
    of300003: 11633.167,
  },
  {
    name: "Surface roughness",
    count: 801,
    failed: 179,
    mean: 2.3132996254681646,
    largest: [7.983, "300746"],
    of300003: 2.29,
  },
  {
    name: "Coaxiality",
    count: 506,
    failed: 62,
    mean: 34.25207509881423,
    largest: [96.7, "300390"],
    of300003: 46.2,
  },
];
const KEYS = ["pressure", "surface_roughness", "coaxiality"];

const pageOn = (endpoint) => `<!doctype html><html lang="en-US"><script src="/measures.js"></script>
  <measures-provider endpoint="${endpoint}" component-id="cylinder" keys="${KEYS.join(", ")}" cache-scope="test">
    <measure-key-selector></measure-key-selector>
    <measures-grid></measures-grid>
    <measures-chart type="scatter" y="pressure"></measures-chart>
  </measures-provider>`;

const numberIn = (text) => /-?[\d,]+\.?\d*/.exec(text)[0].replaceAll(",", "");

/** A figure on screen is right if it is the true one, rounded to the places shown, which are at least `places`. */
function assertShows(text, expected, places = 0) {
  const shown = numberIn(text);
  const digits = Math.max(shown.split(".")[1]?.length ?? 0, places);
  assert.equal(Number(shown), Number(expected.toFixed(digits)), text);
}

async function checkUnits(page) {
  const { total, uniqueIdentifiersWithMeasures: units } = await page
    .locator("measures-provider")
    .evaluate((provider) => provider.readUnits(0, 1000));
  assert.deepEqual([total, units.length], [802, 802]);
  FIGURES.forEach(({ count, failed, mean, largest, of300003 }, key) => {
    const cells = units.flatMap(({ identifier, measures }) =>
      Object.values(measures[key].valuesByIdentifier).map(({ aggregation }) => ({
        identifier,
        tag: aggregation.tag,
        value: Number(aggregation.value),
      })),
    );
    assert.deepEqual([cells.length, cells.filter(({ tag }) => tag === "FAIL").length], [count, failed]);
    assert.ok(Math.abs(cells.reduce((sum, { value }) => sum + value, 0) / count / mean - 1) < 1e-13);
    const top = cells.reduce((best, cell) => (cell.value > best.value ? cell : best));
    assert.deepEqual([top.value, top.identifier], largest);
    assert.equal(cells.find(({ identifier }) => identifier === "300003").value, of300003);
  });
}

async function checkGrid(page) {
  const grid = page.locator("measures-grid");
  const cellsOf = (serial) =>
    grid.getByRole("row").filter({ hasText: serial }).getByRole("gridcell").allTextContents();
  assert.match(await grid.locator("[part=row-count]").textContent(), /802/);
  const row = await cellsOf("300003");
  for (const [key, { count, failed, mean, of300003 }] of FIGURES.entries()) {
    assertShows(row[key + 1], of300003, 3);
    const summary = grid
      .locator(".summary-cell")
      .filter({ has: page.getByLabel(`${failed} of ${count} failed`) });
    assertShows(await summary.locator(".text").textContent(), mean, 2);
  }
  for (const [key, { name, largest }] of FIGURES.entries()) {
    for (let clicks = 0; clicks < 2; clicks++) {
      await grid.getByRole("columnheader").getByText(name, { exact: true }).click();
      await settle(page);
    }
    const first = await grid
      .getByRole("row")
      .and(page.locator('[aria-rowindex="2"]'))
      .getByRole("gridcell")
      .allTextContents();
    assert.equal(first[0].trim(), largest[1]);
    assertShows(first[key + 1], largest[0], 3);
  }
}

async function checkChart(page) {
  const chart = page.locator("measures-chart");
  await chart.getByRole("button", { name: "Show as table" }).click();
  for (const [key, { count, failed, mean, largest }] of FIGURES.entries()) {
    await chart.evaluate((element, y) => element.setAttribute("y", y), KEYS[key]);
    await settle(page);
    const fact = (label) =>
      chart.locator("[part=facts] div").filter({ hasText: label }).locator("dd").textContent();
    assert.deepEqual([await fact("Values"), await fact("Failed")], [String(count), String(failed)]);
    assertShows(await fact("Mean"), mean, 1);
    assertShows(await fact("Max"), largest[0], 3);
    const cells = await chart
      .getByRole("row")
      .filter({ hasText: largest[1] })
      .getByRole("cell")
      .allTextContents();
    assert.ok(
      cells.some((text) => text.replaceAll(",", "").startsWith(String(largest[0]))),
      cells.join(),
    );
  }
}

describe("the cylinders on a page with one script tag", () => {
  let browser, site, endpoint, page;
  const uncaught = [];

  before(async () => {
    endpoint = await serveStatic({
      folders: { "/endpoint/": "../shared/data/cip-dmd/endpoint" },
      headers: { "access-control-allow-origin": "*" },
    });

    site = await serveStatic({ pages: { "/": pageOn(`${endpoint.url}/endpoint`) } });
    browser = await launchBrowser();
    page = await browser.newPage({ viewport: { width: 1280, height: 1100 } });
    page.on("pageerror", (error) => uncaught.push(error));
  });
  after(() => Promise.all([browser.close(), site.close(), endpoint.close()]));

  async function checkAll() {
    await page.goto(site.url);
    await settle(page);
    await checkUnits(page);
    await checkGrid(page);
    await checkChart(page);
    assert.deepEqual(uncaught, []);
    return page.locator("measures-provider").locator("[part=messages]").textContent();
  }

  it("shows the README's figures in readUnits, the grid and a chart", async () => {
    assert.match(await checkAll(), /35 of 1,?604 are left out/);
  });

  it("shows them again after a reload with the endpoint stopped", async () => {
    await endpoint.close();
    assert.match(await checkAll(), /Showing cached data/);
  });
});
