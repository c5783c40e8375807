import assert from "node:assert/strict";
import { KEYS, serveFactory } from "../factory-endpoint.js";
import { inTurn, median, upTo } from "../report.js";
import { SHAPES } from "../shapes.js";

const DRONES = 100_000;
const RUNS = 3;

async function measureLoads({ server, withPage }, drones, shape = "ordered") {
  const factory = serveFactory(server, drones, shape);
  // The rows that a refresh changes are on screen only when they come in order.
  const shifts = shape === "ordered" ? [1, 2, 3] : [];
  const visit = (properties, then = async () => ({})) =>
    withPage("ours", async (page) => ({
      ...(await page.time("load", { keys: KEYS, ...properties })),
      ...(await then(page)),
    }));
  const cold = await inTurn(upTo(RUNS), () =>
    visit({ noCache: true }, async ({ time, megabytes }) => {
      const memory = await megabytes();
      const refreshes = await inTurn(shifts, (amount) => (factory.shiftValues(amount), time("refresh")));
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
  assert.equal(
    new Set([cold[0], ...refreshes].map(({ answer }) => answer)).size,
    shifts.length + 1,
    "Every refresh shows",
  );
  return { cold, json, warm, refreshes };
}

function pathsAsked(server) {
  const asked = server.requests.map(({ path }) => path);
  return [...new Set(asked.filter((path) => /^\/api\/.+\//.test(path)))];
}

async function compareLoads(stage, shape) {
  const { server, withPage, report, hasPeers } = stage;
  const loads = await measureLoads(stage, DRONES, shape);
  const { cold, json, warm } = loads;
  const parse = () => withPage("fetch-json", ({ call }) => call("load", pathsAsked(server)));
  const parsing = hasPeers ? median(await inTurn(upTo(RUNS), parse)) : undefined;
  const compare = (work, ...figures) => report.compare(`${work}, ${SHAPES[shape]}`, ...figures);
  const peer = "fetch and `JSON.parse`";
  compare("Cold Arrow load to all values", median(cold), peer, parsing);
  compare("Cold JSON load to first rows", median(json, "first"), peer, parsing);
  compare("Cold JSON load to all values", median(json), peer, parsing);
  compare("Warm load to first rows", median(warm, "first"), "cold, Arrow", median(cold, "first"));
  compare("Warm load to all values", median(warm), "cold, Arrow", median(cold));
  return loads;
}

export async function load(stage) {
  const { server, withPage, report, hasPeers } = stage;
  const tenth = await measureLoads(stage, DRONES / 10);
  await compareLoads(stage, "shuffled");
  const { cold, json, warm, refreshes } = await compareLoads(stage, "ordered");
  const paths = pathsAsked(server);
  const agMemory = (keepsRecords) =>
    hasPeers
      ? withPage("ag-grid", async ({ call, megabytes }) => {
          assert.ok((await call("load", { paths, keys: KEYS, keepsRecords })) > DRONES * 3.9);
          return megabytes();
        })
      : undefined;

  report.compare("Refresh of 100 rows to paint", median(refreshes), "cold, Arrow", median(cold));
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
