import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { demoFactory } from "../../src/server/demo/index.js";
import { faults, gate, SMALL_DIGEST } from "../support/faulty-server.js";
import { smallFactory } from "../support/fixture.js";
import { serveFixture } from "../support/server.js";
import { connect, serverFor } from "./harness.js";

/** One value changes, a late retest and a new drone arrive, and a drone and a value go. */
function changeFactory(server) {
  server.change(
    "values",
    "max-rpm",
    [
      { id: 3, value: 10300 },
      { id: 9, process_entry_id: "late", value: 9100 },
    ],
    [2],
  );
  server.change("entries", "spin-test", [
    { id: "late", unique_identifier_id: "m-4", timestamp: "2024-12-01T00:00:00Z" },
  ]);
  server.change("instances", "drone", [{ id: "d-3", identifier: "D-3" }], ["d-10"]);
}
const CHANGED = { "D-1": ["8500 10300", "912.5"], "D-2": ["11500 9100", "905.25"], "D-3": ["", ""] };

async function loaded(t, options, fixture?) {
  const server = await serverFor(t, options, fixture);
  const client = connect(t, server.api);
  assert.deepEqual(await client.read(), SMALL_DIGEST);
  await client.store.pending.settled();
  server.requests.length = 0;
  return { server, ...client };
}

describe("refresh", () => {
  for (const options of [
    {},
    { etags: true },
    { etags: true, pageRows: 2 },
    { cursors: true },
    { cursors: true, pageRows: 1 },
  ]) {
    it(`brings changed, late and deleted rows with ${JSON.stringify(options)}, and no redraw without them`, async (t) => {
      const { server, store, read } = await loaded(t, options);
      const { dataVersion } = store.state;
      await store.refresh();
      assert.equal(store.state.dataVersion, dataVersion);
      const asked = server.requestsFor("max-rpm");
      if (options.etags) assert.ok(asked.every(({ status }) => status === 304));
      if (options.cursors)
        assert.deepEqual(
          asked.map(({ query }) => query.get("since")),
          ["0"],
        );
      changeFactory(server);
      await store.refresh();
      assert.deepEqual(await read(), CHANGED);
      assert.equal(store.state.dataVersion, dataVersion + 1);
      if (options.cursors) assert.ok(server.requestsFor("/values").every(({ query }) => query.has("since")));
    });
  }

  it("sees a change on a later page behind an unchanged first one", async (t) => {
    const { server, store, read } = await loaded(t, { etags: true, pageRows: 2 });
    server.change("values", "max-rpm", [{ id: 4, value: 1 }]);
    await store.refresh();
    assert.equal((await read())["D-2"][0], "1");
  });

  it("sees a new page behind a last one that was full", async (t) => {
    const { server, store, read } = await loaded(t, { etags: true, pageRows: 5, paging: "link" });
    server.change("values", "max-rpm", [{ id: 6, process_entry_id: "s4", value: 1 }]);
    await store.refresh();
    assert.equal((await read())["D-2"][0], "1");
  });

  it("loads in full when the cursor has expired, or is answered with a bare array", async (t) => {
    for (const fault of [faults.status(410), faults.body([])]) {
      const { server, store, read } = await loaded(t, { cursors: true });
      changeFactory(server);
      server.inject("since=", fault);
      await store.refresh();
      assert.deepEqual(await read(), CHANGED);
    }
  });

  it("loads in full when changed rows have no id to be matched by", async (t) => {
    const { server, store, read } = await loaded(t, { cursors: true }, smallFactory());
    server.fixture.values.weight[0].value = 1;
    server.inject(
      "weight/values?since",
      faults.body({ items: [server.fixture.values.weight[0]], cursor: 1 }),
    );
    await store.refresh();
    store.choose({ keys: "weight:SUM" });
    assert.deepEqual((await read())["D-1"], ["1"]);
  });

  it("changes all tables at once", async (t) => {
    const { server, store, read } = await loaded(t, { cursors: true });
    changeFactory(server);
    const held = gate();
    server.inject("max-rpm", held.fault, 1);
    const refreshing = store.refresh();
    await held.reached;
    assert.deepEqual(await read(), SMALL_DIGEST);
    held.release();
    await refreshing;
    assert.deepEqual(await read(), CHANGED);
  });

  it("never lets a slow refresh overwrite a later one", async (t) => {
    const { server, store, read } = await loaded(t, {});
    const held = gate();
    server.inject("max-rpm", held.fault, 1);
    const slow = store.refresh();
    await held.reached;
    changeFactory(server);
    const later = store.refresh();
    held.release();
    await Promise.all([slow, later]);
    assert.deepEqual(await read(), CHANGED);
  });

  it("keeps the data with its age when a refresh fails, and recovers", async (t) => {
    const { server, store, read, notices } = await loaded(t, { pageRows: 2 });
    const loadedBy = Date.now();
    server.change("values", "max-rpm", [{ id: 2, value: 1 }]);
    server.inject("max-rpm/values?from=4", faults.cutOff);
    await store.refresh();
    assert.deepEqual(await read(), SMALL_DIGEST);
    assert.match(await notices(), /could not be refreshed.*cut off/);
    assert.ok(store.state.staleSince > 0 && store.state.staleSince <= loadedBy);
    server.heal();
    await store.refresh();
    assert.deepEqual(
      [(await read())["D-1"][0], await notices(), store.state.staleSince],
      ["1 10200", "", null],
    );
  });

  it("takes a refused resource off the screen, and a refused catalog everything", async (t) => {
    const { server, store, read } = await loaded(t, {});
    server.inject("max-rpm", faults.status(403));
    await store.refresh();
    assert.deepEqual((await read())["D-1"], ["", "912.5"]);
    server.inject("/api", faults.status(401));
    await store.refresh();
    await assert.rejects(read, { code: "UNAUTHORIZED" });
    server.heal();
    await store.refresh();
    assert.deepEqual(await read(), SMALL_DIGEST);
  });

  it("follows the catalog: a new limit, another type, a dataset gone", async (t) => {
    const { server, store, units, notices } = await loaded(t, { cursors: true });
    const first = async () => (await units()).uniqueIdentifiersWithMeasures[0].measures;
    const [rpm, weight] = server.fixture.catalog.datasets;
    rpm.usl = 10_000;
    weight.type = "PARAMETRIC_QUALITATIVE";
    await store.refresh();
    assert.equal((await first())[0].valuesByIdentifier["m-2"].aggregation.tag, "FAIL");
    assert.equal((await first())[1].valuesByIdentifier["d-1"].values[0].data.value, "912.5");
    server.fixture.catalog.datasets.pop();
    await store.refresh();
    assert.equal((await first()).length, 1);
    assert.equal(await notices(), "");
  });
});

describe("the reference server", () => {
  it("gives the same rows in Arrow as in JSON, and its changes by cursor", async (t) => {
    const fixture = demoFactory({ drones: 40 });
    const server = await serveFixture(fixture, { limits: { pageRows: 50 } });
    t.after(() => server.close());
    const keys = [...fixture.catalog.datasets.map(({ id }) => id), "spin-test.station", "motor.link_status"];
    const seen = [];
    const watching = async (url, init) => {
      const response = await fetch(url, init);
      seen.push(`${url} ${response.headers.get("content-type")}`);
      return response;
    };
    const arrow = connect(t, server.api, { keys, fetch: watching });
    const inJson = () => connect(t, server.api, { keys, headers: { accept: "application/json" } }).units();
    assert.deepEqual(await arrow.units(), await inJson());
    assert.equal((await arrow.units()).total, 40);
    assert.ok(seen.some((line) => /after=.*arrow/.test(line)));
    assert.equal(await arrow.notices(), "");
    await arrow.store.pending.settled();
    seen.length = 0;
    await arrow.store.refresh();
    assert.deepEqual(
      seen.filter((line) => !/since=|catalog/.test(line)),
      [],
    );
  });
});
