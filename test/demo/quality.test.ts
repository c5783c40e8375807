import assert from "node:assert/strict";
import { it } from "node:test";
import { demoFactory, PLANTED_CAUSES } from "../../src/server/demo/index.js";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";
import { fixtureFetch } from "../support/fixture.js";

it("the quality page leads from the bad lot to its motors and drones", async (context) => {
  const factory = demoFactory({ drones: 400 });
  const lot = factory.instances.bearing.find(({ identifier }) => identifier === PLANTED_CAUSES.lot);
  const links = factory.links.motor.filter((link) => link.has_child_of_id === lot.id);
  const motors = links.filter((link) => !link.removed_at).map((link) => link.unique_identifier_id);
  const tested = new Set(factory.entries["spin-test"].map((run) => run.unique_identifier_id));
  const testedWithLot = links.filter((link) => tested.has(link.unique_identifier_id));
  assert.ok(testedWithLot.some((link) => link.removed_at));
  const drones = new Set(
    factory.links.drone
      .filter((link) => !link.removed_at && motors.includes(link.has_child_of_id))
      .map((link) => link.unique_identifier_id),
  );

  const [server, browser] = await Promise.all([
    serveStatic({ folders: { "/demo/": "demo" } }),
    launchBrowser(),
  ]);
  context.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.route("**/measures.js", (route) => route.fulfill({ path: "dist/measures.js" }));
  await page.route("**/api/**", async (route) =>
    route.fulfill({ json: await (await fixtureFetch(factory)(route.request().url())).json() }),
  );
  await page.goto(`${server.url}/demo/quality.html`);
  await settle(page);

  await page.getByRole("button", { name: new RegExp(`^Bearing lot ${lot.identifier}`) }).click();
  await settle(page);
  const rows = await page.evaluate(`document.querySelector("measures-provider").readUnits(0, 0)`);
  assert.equal(rows.total, testedWithLot.length);
  await page.getByRole("button", { name: "Where used", exact: true }).first().click();
  await settle(page);
  assert.equal(await page.getByRole("dialog").getByRole("button", { name: /^DR-/ }).count(), drones.size);
  await page.keyboard.press("Escape");

  // A click on the tallest Pareto bar makes its measure the outcome, among all the motors.
  await page.getByRole("button", { name: new RegExp(`^Bearing lot ${lot.identifier}`) }).click();
  await settle(page);
  const pareto = page.locator("[type=pareto] canvas");
  const { width, height } = await pareto.boundingBox();
  await pareto.click({ position: { x: width * 0.25, y: height * 0.75 } });
  await settle(page);
  const summary = await page.locator("measures-drivers [role=status]").innerText();
  assert.match(summary, new RegExp(`^Max RPM: \\d+ of ${tested.size.toLocaleString("en-US")} failed`));
  assert.equal(
    await page.locator("measures-drivers [part=population]").innerText(),
    "First attempts · All dates",
  );
  assert.deepEqual([...errors, ...(await page.locator("[role=alert]").allTextContents())], []);
});
