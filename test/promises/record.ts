// Writes the fixtures in released/ by running a release: `node --import tsx test/promises/record.ts FOLDER`, where
// FOLDER is a built checkout of it. Those that are committed come from ad85905, and must not be recorded again from
// a later build. Only pumps.csv and fields.json are written by hand.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { launchBrowser, settle } from "../support/browser.js";
import {
  commandNames,
  elementNames,
  exportedTypes,
  exportedValues,
  packageNames,
  routeNames,
} from "./names.js";
import { EVERY_KEY, PROFILE, RELEASED, siteOf, VIEWS } from "./site.js";

const root = resolve(process.argv[2]);
const writeJson = (name, value) => writeFileSync(join(RELEASED, name), `${JSON.stringify(value, null, 2)}\n`);

async function recordNames() {
  writeJson("names.json", {
    elements: elementNames(JSON.parse(readFileSync(join(root, "custom-elements.json"), "utf8"))),
    values: await exportedValues(root),
    types: exportedTypes(root),
    package: packageNames(root),
    commands: await commandNames(root),
    routes: await routeNames(root),
  });
}

function recordDatabase(path) {
  execFileSync(process.execPath, [
    join(root, "dist/server/cli.js"),
    "import",
    join(RELEASED, "pumps.csv"),
    `--db=${path}`,
    `--fields=${join(RELEASED, "fields.json")}`,
    `--columns=${JSON.stringify({ Weight: { unit: "kg", lsl: 40, usl: 45 } })}`,
    "--time-zone=UTC",
  ]);
  writeFileSync(join(RELEASED, "pumps.duckdb.gz"), gzipSync(readFileSync(path), { level: 9 }));
}

/** Sets every member of a view, and arranges the grid and the pivot table as a user does. */
async function arrangeView(page) {
  await page.evaluate(`
    provider.setFilterBy([{ key: "Weight", operator: "GREATER_THAN", value: 40 }]);
    provider.sortBy = "Weight:desc";
    provider.groupBy = "Order";
    provider.filters = [{ negativeAttributeFilter: { displayForm: { identifier: "Order" }, notIn: { values: ["WO-3"] } } }];`);
  await settle(page);
  const grid = page.locator("measures-grid");
  await grid.getByLabel("Search serial numbers").fill("P-1, P-2, P-3, P-4, P-5, P-6");
  await page.waitForFunction("provider.getView().search.length");
  async function choose(...labels) {
    for (const name of labels) await page.getByRole("menu").last().getByText(name, { exact: true }).click();
    await settle(page);
  }
  await grid.getByRole("button", { name: "Menu of Weight" }).click();
  await choose("Summary", "Min");
  await grid.getByRole("button", { name: "Menu of Colour" }).click();
  await choose("Pin");
  const edge = await grid.getByRole("columnheader", { name: "Weight" }).locator(".resize").boundingBox();
  await page.mouse.move(edge.x + edge.width / 2, edge.y + 5);
  await page.mouse.down();
  await page.mouse.move(edge.x + 150, edge.y + 5, { steps: 2 });
  await page.mouse.up();
  await settle(page);
  await grid.locator("[aria-expanded]", { hasText: "WO-2" }).click();
  await page.locator("measures-pivot .chip", { hasText: "Station" }).click();
  await choose("Move to Columns");
}

async function recordStorage(database) {
  const { serve } = await import(pathToFileURL(join(root, "dist/server/index.js")).href);
  const server = await serve({ database, port: 0 });
  const browser = await launchBrowser();
  try {
    const context = await browser.newContext(PROFILE);
    const open = await siteOf(context, { root, api: `${server.url}/api` });
    const page = await open(`keys="${EVERY_KEY}"`);
    await page.evaluate("provider.readUnits(0, 100)");
    await settle(page);
    await arrangeView(await open('view-id="line-1" keys="Weight, Colour, Runout"', VIEWS));
    const [{ localStorage, indexedDB }] = (await context.storageState({ indexedDB: true })).origins;
    writeJson("local-storage.json", localStorage);
    writeFileSync(join(RELEASED, "indexed-db.json.gz"), gzipSync(JSON.stringify(indexedDB), { level: 9 }));
  } finally {
    await browser.close();
    await server.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), "measures-"));
try {
  await recordNames();
  recordDatabase(join(folder, "pumps.duckdb"));
  await recordStorage(join(folder, "pumps.duckdb"));
} finally {
  rmSync(folder, { recursive: true });
}
