// Refreshes and remounts a dashboard in Chromium, and fails if memory grows: npm run soak -- [refreshes] [remounts]
import assert from "node:assert/strict";
import { demoFactory } from "../src/server/demo/index.js";
import { launchBrowser, settle } from "../test/support/browser.js";
import { faults, faultyServer } from "../test/support/faulty-server.js";
import { dataBytesOf, memoryOf } from "../test/support/memory.js";

const [refreshes = 500, remounts = 200] = process.argv.slice(2).map(Number);

/** Growth over the second half of a phase that still counts as flat. The whole heaps include compiled code, which grows for a long while. */
const ALLOWED = {
  pageData: 100_000,
  pageBytes: 2_000_000,
  workerBytes: 500_000,
  nodes: 20,
  listeners: 5,
  workers: 0,
};

const DASHBOARD = `<measures-provider id="provider" endpoint="/api" cache-scope="soak" max-retries="0" refresh-interval="3600"
    keys="max-rpm, weight, spin-test.station">
  <measure-key-selector></measure-key-selector>
  <measures-grid></measures-grid>
  <measures-chart type="scatter" x="spin-test.timestamp" y="max-rpm"></measures-chart>
  <measures-pivot rows="spin-test.station" measures="max-rpm:avg"></measures-pivot>
</measures-provider>`;

const server = await faultyServer(demoFactory({ drones: 200 }), { cursors: true });
const browser = await launchBrowser();
const page = await browser.newPage();
const uncaught = [];
page.on("pageerror", (error) => uncaught.push(error));

/** A value changes, a drone comes and the one before it goes; now and then the server fails first. */
async function refresh(round) {
  const [weight] = server.fixture.values.weight;
  server.change("values", "weight", [{ id: weight.id, value: 1000 + round }]);
  server.change("instances", "drone", [{ id: 1e7 + round, identifier: `NEW-${round}` }], [1e7 + round - 1]);
  if (round % 10 === 5) {
    server.inject("weight", faults.status(503), 1);
    await page.evaluate("provider.refresh()");
  }
  await page.evaluate("provider.refresh()");
  const { total, uniqueIdentifiersWithMeasures: units } = await page.evaluate("provider.readUnits(0, 1)");
  const [{ values }] = Object.values(units[0].measures[1].valuesByIdentifier);
  assert.deepEqual([total, values[0].data.value], [201, 1000 + round]);
}

async function remount() {
  await page.evaluate((markup) => void (document.body.innerHTML = markup), DASHBOARD);
  await settle(page);
  assert.ok(
    await page.evaluate(
      "document.querySelector('measures-grid').shadowRoot.textContent.includes('DR-00001')",
    ),
  );
}

async function soak(name, rounds, step) {
  const readings = {};
  const marks = [0.25, 0.5, 0.75, 1].map((share) => Math.ceil(rounds * share));
  for (let round = 1; round <= rounds; round++) {
    await step(round);
    if (marks.includes(round))
      readings[round] = { pageData: await dataBytesOf(page), ...(await memoryOf(page)) };
  }
  console.log(name);
  console.table(readings);
  const [middle, end] = [readings[marks[1]], readings[rounds]];
  const grown = Object.keys(ALLOWED).filter((count) => end[count] - middle[count] > ALLOWED[count]);
  console.log(grown.length ? `Growing: ${grown.join(", ")}` : "Flat");
  if (grown.length) process.exitCode = 1;
}

try {
  await page.goto(server.page("/", `<!doctype html><script src="/measures.js"></script><body>${DASHBOARD}`));
  await settle(page);
  if (refreshes) await soak("Refreshes", refreshes, refresh);
  if (remounts) await soak("Remounts", remounts, remount);
  assert.deepEqual(uncaught, []);
} finally {
  await browser.close();
  await server.close();
}
