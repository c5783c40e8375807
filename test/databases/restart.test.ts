// Fifty clients on loopback, while PostgreSQL crashes and comes back.
import assert from "node:assert/strict";
import { test } from "node:test";
import { demoFactory } from "../../src/server/demo/index.js";
import { serve } from "../../src/server/index.js";
import { loadRows } from "../../src/server/records/load.js";
import { startPostgres } from "../support/engines.js";
import { run } from "../support/execute.js";
import { plantOf } from "../support/plant.js";
import { assertClose, post, readPages } from "../support/server.js";

const CLIENTS = 50;
/** Right replies that each client must get before the restart, and again after it. */
const REPLIES = 8;

test("no client gets a wrong reply, and all carry on after a restart", { timeout: 600_000 }, async (t) => {
  const factory = demoFactory({ drones: 200 });
  const engine = await startPostgres();
  const { database } = await engine.create();
  await loadRows(database, factory.catalog, [factory]);
  const server = await serve({
    database,
    port: 0,
    limits: { requestsPerMinute: 0, pageRows: 300, querySeconds: 300 },
  });
  let isOver = false;
  t.after(() => ((isOver = true), server.close().then(engine.stop)));

  const plant = plantOf(factory);
  const execution = (attribute, measure) => {
    const definition = { attributes: [attribute], measures: [measure] };
    const { data } = run(plant, definition);
    return async () => assertClose((await post(`${server.url}/api/executions`, { definition })).data, data);
  };
  const requests = [
    execution("spin-test.station", "max-rpm:avg"),
    execution("drone.work_order", "vibration:median"),
    execution("spin-test.timestamp.month", "spin-test.first_pass_yield"),
    async () => {
      const pages = await readPages(`${server.url}/api/datasets/max-rpm/values`);
      assert.deepEqual(
        pages.flatMap(({ items }) => items),
        factory.values["max-rpm"],
      );
    },
  ];

  let phase = "before";
  const counts = Array.from({ length: CLIENTS }, () => ({ before: 0, down: 0, after: 0, refused: 0 }));
  let wake = () => {};
  const all = (name, least) =>
    new Promise((resolve) => (wake = () => counts.every((count) => count[name] >= least) && resolve()));
  const clients = counts.map(async (count, client) => {
    for (let turn = client; !isOver; turn++) {
      try {
        await requests[turn % requests.length]();
        count[phase]++;
      } catch (error) {
        if (isOver) return;
        if (phase === "before" || error.status !== 503) throw error;
        count.refused++;
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
      wake();
    }
  });

  async function restartMidway() {
    await all("before", REPLIES);
    phase = "down";
    await engine.halt("SIGQUIT");
    await all("refused", 1);
    assert.equal((await fetch(`${server.url}/api/health`)).status, 503);
    await engine.start();
    phase = "after";
    await all("after", REPLIES);
    isOver = true;
  }
  await Promise.all([...clients, restartMidway()]);
  const total = (name) => counts.reduce((sum, count) => sum + count[name], 0);
  t.diagnostic(
    `${total("before") + total("down") + total("after")} right replies, ${total("refused")} refused with 503`,
  );
});
