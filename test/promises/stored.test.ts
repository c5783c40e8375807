// What ad85905 stored opens whole. record.ts made the fixtures by running that release: its command imported
// pumps.csv, and its script, on that database, filled the cache and remembered a view. The expected values are read
// from pumps.csv by eye.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { gunzipSync } from "node:zlib";
import { importFiles } from "../../src/server/import/import-files.js";
import { openDatabase, serve } from "../../src/server/index.js";
import { launchBrowser, settle } from "../support/browser.js";
import { EVERY_KEY, ORIGIN, PROFILE, RELEASED, siteOf, VIEWS } from "./site.js";

const fixture = (name) => readFileSync(join(RELEASED, name));

/** Each pump under `EVERY_KEY`. P-2 shows its retest. */
const PUMPS = [
  "P-1|WO-1|2025-03-03T08:00:00.000Z|Rig 1|Ana|PASS|41.5|red|2025-03-10T00:00:00.000Z|I-1|0.02",
  "P-2|WO-1|2025-03-04T09:00:00.000Z|Rig 1|Bo|PASS|43.75|grün|2025-03-11T00:00:00.000Z|I-2|0.035",
  "P-3|WO-2|2025-03-05T10:00:00.000Z|Rig 2|Ana|FAIL|46.5|red||I-3|0.08",
  "P-4|WO-1|2025-03-05T11:00:00.000Z|Rig 2|Ana|PASS|39|blue|2025-03-12T00:00:00.000Z||",
  "P-5|WO-1|2025-03-06T11:00:00.000Z|Rig 1|Bo|PASS|42|blue|2025-03-12T00:00:00.000Z||",
  "P-6|WO-3|2025-03-06T12:00:00.000Z|Rig 1|Bo|PASS|44|red|2025-03-12T00:00:00.000Z||",
  "P-7|WO-1|2025-03-06T13:00:00.000Z|Rig 1|Bo|PASS|44.5|red|2025-03-13T00:00:00.000Z||",
];

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

/** Gives a function that opens a page, in a profile that holds `stored`. */
async function profile(test, { api = undefined, ...stored }) {
  const storageState = { cookies: [], origins: [{ origin: ORIGIN, localStorage: [], ...stored }] };
  const context = await browser.newContext({ ...PROFILE, storageState });
  test.after(() => context.close());
  return siteOf(context, { api });
}

/** Today's server on a copy of the released database. `prepare` may first change the copy. */
async function serveReleased(test, prepare = async (_path) => {}) {
  const folder = mkdtempSync(join(tmpdir(), "measures-"));
  const database = join(folder, "pumps.duckdb");
  writeFileSync(database, gunzipSync(fixture("pumps.duckdb.gz")));
  await prepare(database);
  const server = await serve({ database, port: 0 });
  test.after(() => server.close().then(() => rmSync(folder, { recursive: true })));
  return `${server.url}/api`;
}

async function assertShowsPumps(page, pumps = PUMPS) {
  const { uniqueIdentifiersWithMeasures: units } = await page.evaluate("provider.readUnits(0, 100)");
  const membersOf = ({ valuesByIdentifier }) => Object.values(valuesByIdentifier);
  const cellOf = (measure) => membersOf(measure).map(({ aggregation }) => aggregation.value);
  assert.deepEqual(
    units.map(({ identifier, measures }) => [identifier, ...measures.map(cellOf)].join("|")),
    pumps,
  );

  const [weight] = membersOf(units[1].measures.find(({ key }) => key.dataset_id === "Weight"));
  assert.deepEqual(
    weight.values.map(({ data: { value, is_pass, lsl, usl, unit } }) => ({ value, is_pass, lsl, usl, unit })),
    [
      { value: 47.25, is_pass: false, lsl: 40, usl: 45, unit: "kg" },
      { value: 43.75, is_pass: true, lsl: 40, usl: 45, unit: "kg" },
    ],
  );
}

describe("the released database", () => {
  it("is served with every value", async (test) => {
    const open = await profile(test, { api: await serveReleased(test) });
    await assertShowsPumps(await open(`keys="${EVERY_KEY}"`));
  });

  it("takes a later file, and knows the rows that it has already", async (test) => {
    const api = await serveReleased(test, async (path) => {
      const row = "P-8,pump,,2025-03-07T08:00:00Z,Rig 2,Ana,PASS,WO-3,40.5,blue,2025-03-14,\n";
      writeFileSync(`${path}.csv`, fixture("pumps.csv") + row);
      const database = await openDatabase(path, { writable: true });
      const options = { fields: JSON.parse(fixture("fields.json")), timeZone: "UTC", notify() {} };
      const { units, links, entries } = (await importFiles(database, [`${path}.csv`], options)).added;
      await database.close();
      assert.deepEqual({ units, links, entries }, { units: 1, links: 0, entries: 1 });
    });
    const open = await profile(test, { api });
    await assertShowsPumps(await open(`keys="${EVERY_KEY}"`), [
      ...PUMPS,
      "P-8|WO-3|2025-03-07T08:00:00.000Z|Rig 2|Ana|PASS|40.5|blue|2025-03-14T00:00:00.000Z||",
    ]);
  });
});

describe("the released cache", () => {
  /** The cache drops what was last confirmed a month ago, so that date alone is moved to now. */
  function releasedCache() {
    const databases = JSON.parse(gunzipSync(fixture("indexed-db.json.gz")));
    const labels = databases[0].stores.find(({ name }) => name === "labels");
    for (const { value } of labels.records) value.confirmedAt = Date.now();
    return databases;
  }

  it("gives every value while the endpoint cannot be reached", async (test) => {
    const open = await profile(test, { indexedDB: releasedCache() });
    const page = await open(`keys="${EVERY_KEY}"`);
    await assertShowsPumps(page);

    // The values had no other source: without the cache, the same page has none.
    await page.evaluate("provider.clearCache()");
    await open(`keys="${EVERY_KEY}"`);
    await assert.rejects(assertShowsPumps(page), /could not be reached/);
  });

  // That release misread some replies, so a 304 or an empty list of changes would keep its wrong values alive.
  it("has each table downloaded once more, and only then confirmed by the server", async (test) => {
    const open = await profile(test, { api: await serveReleased(test), indexedDB: releasedCache() });
    const page = await open('keys="Colour"');
    async function weightRequests() {
      const kinds = [];
      const note = (request) => {
        const isConditional = request.url().includes("since=") || "if-none-match" in request.headers();
        if (request.url().includes("/Weight/values")) kinds.push(isConditional ? "changes" : "whole");
      };
      page.on("request", note);
      await assertShowsPumps(await open(`keys="${EVERY_KEY}"`));
      await settle(page);
      page.off("request", note);
      return kinds;
    }
    assert.deepEqual(await weightRequests(), ["whole"]);
    assert.deepEqual(await weightRequests(), ["changes"]);
  });
});

describe("the released view", () => {
  const localStorage = JSON.parse(fixture("local-storage.json"));

  /** The text of each row's first `count` cells, without the header rows. */
  async function rowsOf(table, count) {
    const rows = await table.getByRole("row").all();
    const cells = rows.map((row) => row.locator("[role=rowheader], [role=gridcell]").allInnerTexts());
    const lineOf = (texts) => texts.slice(0, count).join(" ").replace(/\s+/g, " ").trim();
    return (await Promise.all(cells)).map(lineOf).filter(Boolean);
  }

  // The view's filters leave out P-4 (39 kg) and P-6 (WO-3), and its search P-7. P-3 is in the collapsed WO-2.
  async function assertShowsView(page) {
    const grid = page.locator("measures-grid");
    const headers = grid.getByRole("columnheader");
    const names = (await headers.allInnerTexts()).map(
      (text) => /Serial|Colour|Weight|Runout/.exec(text)?.[0],
    );
    assert.deepEqual(names.filter(Boolean), ["Serial", "Colour", "Weight", "Runout"], "Colour is pinned");
    assert.deepEqual((await rowsOf(grid, 1)).slice(0, -1), ["WO-1 3", "P-2", "P-5", "P-1", "WO-2 1"]);
    assert.match((await rowsOf(grid, 3)).at(-1), /Min 41\.50?\b/);
    assert.equal((await headers.filter({ hasText: "Weight" }).boundingBox()).width, 338);

    const pivot = page.locator("measures-pivot");
    assert.deepEqual(
      await rowsOf(pivot, 3),
      ["blue 42.00 –", "grün 43.75 47.25", "red 41.50 46.50"],
      "Station has moved to the columns",
    );
    assert.deepEqual(await page.locator("[role=alert], [part~=message]").allTextContents(), []);
  }

  it("is opened from localStorage", async (test) => {
    const open = await profile(test, { api: await serveReleased(test), localStorage });
    await assertShowsView(await open('view-id="line-1" keys="Shipped"', VIEWS));
  });

  it("is opened by setView", async (test) => {
    const open = await profile(test, { api: await serveReleased(test) });
    const page = await open('keys="Shipped"', VIEWS);
    await page.evaluate(`provider.setView(${localStorage[0].value})`);
    await settle(page);
    await assertShowsView(page);
  });
});
