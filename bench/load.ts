// Times loading, reloading and refreshing in Chromium: npm run bench:load -- [drones] [runs]
import assert from "node:assert/strict";
import { mkdtemp, rm } from "node:fs/promises";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { chromeOptions } from "../scripts/browser.js";
import { memoryOf } from "../test/support/memory.js";
import { KEYS, loadEndpoint } from "./load-endpoint.js";

const [drones = 100_000, runs = 3] = process.argv.slice(2).map(Number);
const server = await loadEndpoint(drones);
const url = server.page(
  "/",
  `<!doctype html><script>__name = (named) => named</script><script src="/measures.js"></script><body>`,
);
// A profile on disk, since a private window keeps IndexedDB in memory.
const profile = await mkdtemp(join(tmpdir(), "measures-bench-"));
const context = await chromium.launchPersistentContext(profile, await chromeOptions());

/** In the page: mounts a grid, and times its first rows and the moment when every key has its values. */
async function mount({ keys, properties }) {
  window.longest = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) longest = Math.max(longest, duration);
  }).observe({ type: "longtask" });
  const start = performance.now();
  window.provider = Object.assign(
    document.createElement("measures-provider"),
    { endpoint: "/api", keys },
    properties,
  );
  const grid = document.body.appendChild(provider).appendChild(document.createElement("measures-grid"));
  const drawn = (async () => {
    while (!grid.shadowRoot?.textContent.includes("DR-"))
      await new Promise((resolve) => setTimeout(resolve, 10));
    return performance.now() - start;
  })();
  const { total, uniqueIdentifiersWithMeasures: units } = await provider.readUnits(0, 1);
  const whole = performance.now() - start;
  await provider.settled();
  return { first: await drawn, whole, longest, answer: JSON.stringify([total, units]) };
}

/** In the page: the same pages as JSON, a resource at a time on each connection, parsed and kept. */
async function fetchAndParse(paths) {
  const start = performance.now();
  window.kept = await Promise.all(
    paths.map(async (path) => {
      const pages = [];
      for (let next = ""; next !== undefined; next = pages.at(-1).next)
        pages.push(JSON.parse(await (await fetch(path + next)).text()));
      return pages;
    }),
  );
  return performance.now() - start;
}

const devtools = await context.browser().newBrowserCDPSession();
const samples = {};
const note = (name, value) => (samples[name] ??= []).push(value);
const megabytes = async (page) => {
  const { pageBytes, workerBytes } = await memoryOf(page);
  return (pageBytes + workerBytes) / 1e6;
};

async function inPage(work) {
  const page = await context.newPage();
  await page.goto(url);
  await work(page);
  await page.close();
}

/** Also notes the processor time of the whole browser, which other work on the machine disturbs less. */
async function withProcessorTime(name, work) {
  const used = async () =>
    new Map(
      (await devtools.send("SystemInfo.getProcessInfo")).processInfo.map(({ id, cpuTime }) => [
        id,
        cpuTime * 1000,
      ]),
    );
  const before = await used();
  const result = await work();
  note(
    `${name}: processor, ms`,
    [...(await used())].reduce((sum, [id, time]) => sum + time - (before.get(id) ?? 0), 0),
  );
  return result;
}

let answer;
async function load(page, name, properties) {
  const result = await withProcessorTime(name, () => page.evaluate(mount, { keys: KEYS, properties }));
  assert.equal(result.answer, (answer ??= result.answer));
  note(`${name}: first rows, ms`, result.first);
  note(`${name}: all values, ms`, result.whole);
  note(`${name}: longest page task over 50 ms`, result.longest);
}

async function refresh(page, name) {
  server.shiftValues(1);
  const [time, after] = await page.evaluate(async () => {
    const start = performance.now();
    await provider.refresh();
    const time = performance.now() - start;
    const { total, uniqueIdentifiersWithMeasures: units } = await provider.readUnits(0, 1);
    return [time, JSON.stringify([total, units])];
  });
  assert.notEqual(after, answer);
  note(name, time);
  server.shiftValues(0);
}

try {
  for (let run = 0; run < runs; run++) {
    await inPage(async (page) => {
      await load(page, "Cold, Arrow", { noCache: true });
      note("Memory of page and worker, MB", await megabytes(page));
      await refresh(page, "Refresh of 100 rows, ms");
    });
    await inPage((page) =>
      load(page, "Cold, JSON", { noCache: true, headers: { accept: "application/json" } }),
    );
    await inPage(async (page) => {
      const paths = new Set(
        server.requests.map(({ path }) => path).filter((path) => !path.endsWith("catalog")),
      );
      note(
        "fetch and JSON.parse, ms",
        await withProcessorTime("fetch and JSON.parse", () => page.evaluate(fetchAndParse, [...paths])),
      );
      note("Memory of the parsed JSON, MB", await megabytes(page));
    });
    await inPage((page) => load(page, "Cold, Arrow, filling the cache", { cacheScope: "bench" }));
    await inPage(async (page) => {
      await load(page, "Warm", { cacheScope: "bench" });
      await refresh(page, "Refresh of 100 rows, cached, ms");
      await page.evaluate("provider.clearCache()");
    });
  }
  console.log(
    `${drones} drones, ${KEYS.length} keys, ${runs} runs; ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0]}`,
  );
  const summary = (values) => ({
    median: Math.round(values.sort((a, b) => a - b)[values.length >> 1]),
    least: Math.round(values[0]),
  });
  console.table(Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, summary(values)])));
} finally {
  await context.close();
  await server.close();
  await rm(profile, { recursive: true, force: true });
}
