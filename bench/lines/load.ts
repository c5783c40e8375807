import assert from "node:assert/strict";
import { KEYS, serveFactory } from "../factory-endpoint.js";
import { inTurn, median, upTo } from "../report.js";

const DRONES = 100_000;
const RUNS = 3;

async function measureLoads({ server, withPage }, drones) {
  const factory = serveFactory(server, drones);
  const visit = (properties, then = async () => ({})) =>
    withPage("ours", async (page) => ({
      ...(await page.time("load", { keys: KEYS, ...properties })),
      ...(await then(page)),
    }));
  const cold = await inTurn(upTo(RUNS), () =>
    visit({ noCache: true }, async ({ time, megabytes }) => {
      const memory = await megabytes();
      const refreshes = await inTurn([1, 2, 3], (amount) => (factory.shiftValues(amount), time("refresh")));
      factory.shiftValues(0);
      return { memory, refreshes };
    }),
  );
  const json = await inTurn(upTo(RUNS), () =>
    visit({ noCache: true, headers: { accept: "application/json" } }),
  );
  await visit({ cacheScope: "bench" });
  const warm = await inTurn(upTo(RUNS), (run) =>
    visit({ cacheScope: "bench" }, ({ call }) => (run === RUNS - 1 ? call("clearCache") : undefined)),
  );

  const refreshes = cold.flatMap((load) => load.refreshes);
  assert.equal(
    new Set([...cold, ...json, ...warm].map(({ answer }) => answer)).size,
    1,
    "Every load is the same",
  );
  assert.equal(new Set([cold[0], ...refreshes].map(({ answer }) => answer)).size, 4, "Every refresh shows");
  return { cold, json, warm, refreshes };
}

export async function load(stage) {
  const { server, withPage, report, hasPeers } = stage;
  const tenth = await measureLoads(stage, DRONES / 10);
  const { cold, json, warm, refreshes } = await measureLoads(stage, DRONES);
  const asked = server.requests.map(({ path }) => path);
  const paths = [...new Set(asked.filter((path) => /^\/api\/.+\//.test(path)))];
  const parsing = hasPeers
    ? median(await inTurn(upTo(RUNS), () => withPage("fetch-json", ({ call }) => call("load", paths))))
    : undefined;
  const agMemory = (keepsRecords) =>
    hasPeers
      ? withPage("ag-grid", async ({ call, megabytes }) => {
          assert.ok((await call("load", { paths, keys: KEYS, keepsRecords })) > DRONES * 3.9);
          return megabytes();
        })
      : undefined;

  const peer = "fetch and `JSON.parse`";
  for (const [format, loads] of Object.entries({ Arrow: cold, JSON: json })) {
    report.compare(`Cold load to first rows, ${format}`, median(loads, "first"), peer, parsing);
    report.note(`Cold load until the last page has arrived, ${format}`, median(loads, "lastPage"));
    report.compare(`Cold load to all values, ${format}`, median(loads), peer, parsing);
  }
  report.compare("Warm load to all values", median(warm), "cold, Arrow", median(cold));
  report.compare("Warm load to all values", median(warm), "cold, JSON", median(json));
  report.compare("Warm load to first rows", median(warm, "first"), "cold, Arrow", median(cold, "first"));
  report.compare("Refresh of 100 rows to paint", median(refreshes), "cold, Arrow", median(cold));
  report.compare("Refresh of 100 rows to paint", median(refreshes), "cold, JSON", median(json));
  const memory = median(cold, "memory");
  report.compare(
    "Memory of page and worker",
    memory,
    "AG Grid, latest values only",
    await agMemory(false),
    "MB",
  );
  report.compare("Memory of page and worker", memory, "AG Grid and all records", await agMemory(true), "MB");
  report.longestTask("loading", [...cold, ...json, ...warm]);
  report.growth("Growth: cold load", median(cold), median(tenth.cold));
  report.growth("Growth: warm load", median(warm), median(tenth.warm));
  report.growth("Growth: refresh", median(refreshes), median(tenth.refreshes));
  report.growth("Growth: load, memory", memory, median(tenth.cold, "memory"), "MB");
}
