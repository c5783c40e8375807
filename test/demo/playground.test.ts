import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, it } from "node:test";
import { launchBrowser, settle } from "../support/browser.js";
import { openOnDemo, startDemo } from "../support/demo.js";

const AWKWARD = `"Bob's" <img src=x> &amp; </script>, 5`;
const viewport = { width: 1500, height: 1400 };

let demo, browser;
before(async () => ([demo, browser] = await Promise.all([startDemo(100), launchBrowser()])));
after(() => Promise.all([browser.close(), demo.close()]));

async function openPlayground(context) {
  const page = await browser.newPage({
    viewport,
    locale: "en-US",
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  context.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(`${demo.url}/playground.html`);
  await page.getByRole("button", { name: "Menu of Max RPM" }).waitFor();
  return page;
}

/** The state of the provider, and what each view under `parent` is set to and shows. */
async function outcomeOf(page, parent) {
  await settle(page);
  return page.locator(parent).evaluate(async (parent) => {
    const provider = parent.closest("measures-provider");
    const { layouts: _, filterBy, ...view } = provider.getView();
    const views = [...parent.children].map(async (view) => ({
      tag: view.localName,
      attributes: view.arrangement
        ? view.heading
        : Object.fromEntries(
            [...view.attributes].filter(({ name }) => name !== "id").map(({ name, value }) => [name, value]),
          ),
      arrangement: view.arrangement && {
        ...view.arrangement,
        totals: view.arrangement.totals.map((total) => JSON.stringify(total)).sort(),
      },
      table: await (await view.export?.())?.text(),
      value: view.value,
    }));
    return {
      view,
      conditions: filterBy.map(({ operator, value }) => [operator, value]),
      views: await Promise.all(views),
    };
  });
}

async function roundTrip(context, page) {
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByText("Copied").waitFor();
  const html = await page.evaluate("navigator.clipboard.readText()");
  const copy = await openOnDemo(browser, demo, html, { viewport });
  context.after(() => copy.page.close());
  const outcome = await outcomeOf(copy.page, "measures-provider");
  assert.deepEqual(outcome, await outcomeOf(page, "#preview"));
  assert.deepEqual(copy.faults, []);
  assert.equal(await copy.page.locator("img").count(), 0);
  return { html, ...outcome };
}

async function chooseInColumn(page, column, item) {
  await page
    .locator("measures-grid")
    .getByRole("button", { name: `Menu of ${column}` })
    .click();
  await page.getByRole("menu").getByText(item, { exact: true }).click();
  await settle(page);
}

it("the HTML reproduces the keys, filters, sort, groups and elements, whatever their text", async (context) => {
  const page = await openPlayground(context);
  await page.getByLabel("One row per").selectOption("Motor");
  const selector = page.locator("measure-key-selector");
  for (const name of ["Vibration", "Station"]) {
    await selector.getByRole("searchbox").or(selector.getByRole("combobox")).fill(name);
    await selector
      .getByRole("treeitem", { name: new RegExp(`^${name}`) })
      .first()
      .click();
  }
  await chooseInColumn(page, "Vibration", "Sort descending");
  await chooseInColumn(page, "Motor · Status", "Group by this");
  await chooseInColumn(page, "Vibration", "Filter…");
  await page.getByRole("dialog").getByLabel("Value", { exact: true }).fill("1.5");
  await page.keyboard.press("Enter");
  await chooseInColumn(page, "Vibration", "Format…");
  await page.getByRole("dialog").getByLabel("Label").fill(AWKWARD);
  await page.keyboard.press("Enter");

  for (const name of ["Chart", "KPI"]) await page.getByRole("button", { name, exact: true }).click();
  const chart = page.locator("#settings").getByRole("group", { name: "Chart" });
  await chart.getByLabel("Colour by").selectOption("spin-test.station");
  await chart.getByLabel("Type").selectOption("box");
  await chart.getByLabel("Heading").fill(AWKWARD);
  await page.getByRole("button", { name: "Remove Filter" }).click();

  const { html, view, conditions, views } = await roundTrip(context, page);
  assert.match(html, /component-id="motor"[^]*group-by="motor.status"/);
  assert.deepEqual(
    view.keys.map(({ formatting }) => formatting?.label),
    [undefined, AWKWARD, undefined],
  );
  assert.deepEqual(
    view.sortBy.map(({ key, direction }) => [key.dataset_id, direction]),
    [["vibration", "desc"]],
  );
  assert.deepEqual(conditions, [["GREATER_THAN", "1.5"]]);
  assert.deepEqual(
    views.map(({ tag }) => tag),
    ["measures-grid", "measures-chart", "measures-kpi"],
  );
  assert.deepEqual(views[1].attributes, {
    type: "box",
    field: "max-rpm",
    "view-by": "spin-test.station",
    heading: AWKWARD,
  });
});

it("the HTML reproduces a pivot table as the user arranged it, and a view without keys", async (context) => {
  const page = await openPlayground(context);
  const removals = page.locator("measure-key-selector").getByRole("button", { name: /^Remove / });
  for (let left = 3; left > 0; left--) await removals.nth(left - 1).click();
  await page.getByRole("button", { name: "Pivot table", exact: true }).click();
  const pivot = page.locator("measures-pivot");
  for (const [name, zone] of [
    ["Supplier", "Columns"],
    ["Vibration", "Measures"],
  ]) {
    await pivot.getByRole("searchbox").or(pivot.getByRole("combobox")).fill(name);
    await pivot
      .getByRole("treeitem", { name: new RegExp(`^${name}`) })
      .first()
      .click();
    await page.getByRole("menuitem", { name: zone }).click();
    await settle(page);
  }
  await pivot
    .getByRole("columnheader", { name: /Vibration/ })
    .first()
    .click();

  const { html, view, views } = await roundTrip(context, page);
  assert.deepEqual(view.keys, []);
  assert.match(
    html,
    /rows="spin-test.station"\s+columns="supplier"\s+measures="max-rpm:avg, vibration:avg"[^]*totals="nat"/,
  );
  assert.equal(views[2].arrangement.sortBy.length, 1);
});

it("every element on offer, and every type of chart, starts without an error", async (context) => {
  const page = await openPlayground(context);
  for (const button of await page.locator("#add button").all()) await button.click();
  const type = page.locator("#settings").getByLabel("Type");
  for (const name of await type.locator("option").allTextContents()) {
    await type.selectOption(name);
    await settle(page);
    assert.deepEqual(await page.getByRole("alert").allTextContents(), [], name);
  }
  assert.equal((await roundTrip(context, page)).views.length, 11);
});

it("the demo's pages share their icon and navigation, and have no inline script or style", () => {
  const read = (name) => readFileSync(`demo/${name}`, "utf8");
  const navigationOf = (html) => /<nav>[^]*<\/nav>/.exec(html)[0].replace(' aria-current="page"', "");
  const navigation = navigationOf(read("index.html"));
  for (const [, link] of navigation.matchAll(/href="(.*?)"/g)) {
    // The wall display is a whole screen, with no navigation.
    if (link === "wall.html") continue;
    const html = read(link === "./" ? "index.html" : link);
    assert.equal(navigationOf(html), navigation, link);
    assert.ok(
      html.includes(`href="${link}" aria-current="page"`) && html.includes('rel="icon" href="icon.svg"'),
      link,
    );
    assert.doesNotMatch(html, /<style|\s(style|on\w+)="|<script(?![^>]* src=)/, link);
  }
});
