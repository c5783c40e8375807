// A page with every element, and a walk through what each can open, draw and save.
import assert from "node:assert/strict";
import { settle } from "./browser.js";
import { click } from "./explorer.js";

export const everyElement = (attributes = "") => `
  <measures-provider id="plant" endpoint="/api" time-zone="UTC" ${attributes}
    keys="drone.status, max-rpm, photo, flight-test.result">
    <measure-key-selector></measure-key-selector>
    <measures-filter></measures-filter>
    <measures-filter field="spin-test.station"></measures-filter>
    <measures-filter field="spin-test.timestamp"></measures-filter>
    <measures-grid></measures-grid>
    <measures-unit></measures-unit>
    <measures-kpi measure="spin-test.first_pass_yield"></measures-kpi>
    <measures-chart type="scatter" x="spin-test.timestamp" y="max-rpm" series="spin-test.station"></measures-chart>
    <measures-chart type="control" field="max-rpm"></measures-chart>
    <measures-pivot editable rows="spin-test.station" columns="spin-test.timestamp.quarter" totals="nat"
      measures='[{"item": "max-rpm:avg", "format": "[red]#,##0"}]'></measures-pivot>
    <measures-visualization identifier="weekly-yield"></measures-visualization>
    <measures-drivers outcome="spin-test"></measures-drivers>
  </measures-provider>`;

/** The first bytes of the file that `action` saves. */
async function savedBy(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  const chunks = await (await download.createReadStream()).toArray();
  return Buffer.concat(chunks).toString("latin1", 0, 4);
}

/** Works a page of `everyElement`, and calls `inspect` with each popup open. */
export async function tour(page, inspect = async (_name) => {}) {
  const button = (tag, name) => page.locator(tag).getByRole("button", { name }).first();
  const choose = (name) => page.getByRole("menuitem", { name }).first().click();
  const popups = page.locator(".popup");
  async function look(name) {
    await popups.last().waitFor();
    await settle(page);
    await inspect(name);
    while (await popups.count()) await page.keyboard.press("Escape");
  }
  await settle(page);

  const openers = [
    ["measure-key-selector", "Options for Max RPM"],
    ["measures-filter", "Add filter"],
    ["measures-filter", "Station"],
    ["measures-filter", "Time"],
    ["measures-grid", "Add column"],
    ["measures-pivot", "Spin test · Station"],
    ["measures-drivers", "Where used"],
  ];
  for (const [tag, name] of openers)
    await button(tag, name)
      .click()
      .then(() => look(name));

  const grid = page.locator("measures-grid");
  for (const name of ["Filter…", "Format…", "Time operator…"]) {
    await grid.getByRole("columnheader", { name: "Max RPM" }).click({ button: "right" });
    await choose(name);
    await look(name);
  }
  await grid.getByRole("gridcell").nth(1).click();
  for (const key of ["Control+c", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await look("an opened cell");
  await grid.locator("img").first().click();
  await look("an image");
  await page.locator("measures-unit").getByText("Flight test").first().waitFor();

  await page.getByRole("application").first().press("End");
  await page.locator("[part=tooltip] dd").first().waitFor();
  await button("measures-chart", "Show as table").click();
  await page.locator("measures-chart td").first().waitFor();
  await inspect("a chart's table");
  await button("measures-chart", "Show as table").click();
  assert.equal(await savedBy(page, () => button("measures-chart", "Save as PNG").click()), "\x89PNG");

  for (const tag of ["measures-grid", "measures-pivot"]) {
    for (const [format, start] of [
      ["CSV", "\xef\xbb\xbf"],
      ["Excel", "PK"],
    ]) {
      await button(tag, "Export").click();
      assert.ok((await savedBy(page, () => choose(format))).startsWith(start), `${format} of ${tag}`);
    }
  }
  assert.deepEqual(await page.getByRole("alert").filter({ hasText: /\S/ }).allTextContents(), []);
}

export const EXPLORER = `
  <measures-provider src="/sample.csv" fields="auto" view-in-url="view">
    <measures-explorer></measures-explorer>
  </measures-provider>`;

/** Works a page of `EXPLORER`, and calls `inspect` on each tab and with each of the explorer's own forms open. */
export async function tourExplorer(page, inspect = async (_name) => {}) {
  await settle(page);
  for (const form of ["Which column is which", "Types, units and limits", "How the file is written"]) {
    await click(page, "button", "Data");
    await click(page, "menuitem", `${form}…`);
    await inspect(form);
    await page.keyboard.press("Escape");
  }
  for (const tab of ["Summary", "Pivot", "Drivers", "Charts"]) {
    await click(page, "tab", tab);
    await inspect(tab);
  }
  await click(page, "button", /^Histogram/);
  await inspect("a chart");
  await click(page, "tab", "Units");
  await click(page, "gridcell", "0004201");
  await inspect("a unit");
}
