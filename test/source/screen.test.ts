import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { demoFactory } from "../../src/server/demo/index.js";
import { settle } from "../support/browser.js";
import { faults, gate } from "../support/faulty-server.js";
import { visit } from "./pages.js";

const GRID = { views: "<measures-grid></measures-grid>" };

describe("the grid", () => {
  it("shows the first page's serial numbers as still loading, with no total", async (t) => {
    const { server, page, start } = await visit(t, { pageRows: 2 });
    const held = gate();
    server.inject("drone/instances?from=2", held.fault);
    await start("", GRID);
    await page.getByRole("gridcell", { name: "D-10" }).waitFor();
    const count = page.locator("[part=row-count]");
    assert.match(await count.textContent(), /first 2 rows; more are loading/);
    held.release();
    await settle(page);
    assert.match(await count.textContent(), /^\s*3 /);
  });

  it("keeps its scroll, selection and open menu while changes arrive", async (t) => {
    const { server, page, open } = await visit(t, { cursors: true }, demoFactory({ drones: 200 }));
    await open("", GRID);
    const grid = page.getByRole("grid");
    await grid.evaluate((scroller) => (scroller.scrollTop = scroller.scrollHeight));
    await page.getByRole("gridcell", { name: "DR-00199" }).click();
    await page.getByRole("columnheader", { name: "Weight" }).click({ button: "right" });
    const look = async () => [
      await grid.evaluate((scroller) => scroller.scrollTop),
      /DR-\d{5}/.exec(await page.getByRole("row", { selected: true }).textContent())[0],
      await page.getByRole("menu").isVisible(),
    ];
    const before = await look();
    assert.deepEqual([before[0] > 0, ...before.slice(1)], [true, "DR-00199", true]);
    server.change(
      "values",
      "max-rpm",
      server.fixture.values["max-rpm"].map(({ id }) => ({ id, value: 123.25 })),
    );
    server.change("instances", "drone", [{ id: 1e7, identifier: "NEW" }]);
    await page.evaluate("provider.refresh()");
    assert.deepEqual(await look(), before);
    assert.match(await page.getByRole("row", { selected: true }).textContent(), /123\.25/);
  });

  it("is emptied when the user is no longer allowed", async (t) => {
    const { server, page, open } = await visit(t);
    await open('cache-scope="ann"', GRID);
    assert.equal(await page.getByText("912.5").first().isVisible(), true);
    server.inject("/api", faults.reset);
    await open('cache-scope="ann"', GRID);
    server.inject("/api", faults.loginPage);
    await page.evaluate("provider.refresh()");
    assert.equal(await page.getByText(/912\.5|D-10/).count(), 0);
    assert.equal(await page.getByText("login page").first().isVisible(), true);
  });
});
