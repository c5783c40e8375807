import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Http } from "../../src/source/http/client.js";
import { flatSource } from "../../src/state/sources/flat-source.js";
import { urlFeed } from "../../src/state/sources/url-feed.js";
import { MeasuresStore } from "../../src/state/store.js";
import { readUnits } from "../../src/state/read-units.js";
import { UTC } from "../support/plant.js";
import { answering, FRAMEWORKS } from "./frameworks.js";
import { connect, serverFor } from "./harness.js";

const unitsUpTo = (count) => Array.from({ length: count }, (_, id) => ({ id, identifier: `SN-${id}` }));
const serialsOf = (rows) => rows.map(({ identifier }) => identifier);

function endpointStore(t, server, query) {
  const catalog = { components: [{ id: "pump" }], processes: [], datasets: [] };
  return connect(t, server.api, { keys: "", catalog, routes: { instances: `units${query}` } }).store;
}

function flatStore(t, server, query, options = {}) {
  const store = new MeasuresStore();
  const settings = { timeout: 20, retries: 0, parallel: 6 };
  const create = (host) => {
    const feed = urlFeed(new Http(new URL(`${server.api}/units${query}`), () => settings, host.signal));
    return flatSource(host, feed, { fields: { identifier: "identifier" }, ...options }, () => {});
  };
  store.configure({ source: { identity: [query], create }, settings: UTC });
  t.after(() => store.configure({ source: null, settings: UTC }));
  return store;
}

for (const [source, storeOf] of Object.entries({ "an endpoint": endpointStore, "a flat src": flatStore })) {
  async function open(t, reply, query = "", options?) {
    const server = await serverFor(t);
    server.inject("/api/units", answering(reply));
    const store = storeOf(t, server, query, options);
    return {
      server,
      store,
      serials: async () => serialsOf((await readUnits(store, 0, 1000)).uniqueIdentifiersWithMeasures),
      /** Every error and notice. */
      async messages() {
        await readUnits(store, 0, 1).catch(() => {});
        await store.pending.settled();
        const { error, resources, notices } = store.state;
        const errors = [error, ...[...resources.values()].map((resource) => resource.error)];
        return [...errors, ...notices].flatMap((said) => said?.message ?? []).join("\n");
      },
    };
  }

  describe(`the pages of ${source}`, () => {
    const PAGE = "?page={page}";
    const QUERIES = {
      springSlice: ["", PAGE],
      springPage: ["", PAGE],
      springPagedModel: ["", PAGE],
      hal: ["", PAGE],
      postgrest: ["", "?offset={offset}"],
      postgrestUncounted: [""],
      odata: [""],
      django: ["", PAGE],
      laravel: ["", PAGE],
      jsonApi: [""],
      oracle: [""],
      wordpress: [PAGE],
      linkHeader: [""],
      bareFromZero: [PAGE],
      bareClampingZero: [PAGE],
      bareWithZeroForAll: [PAGE],
      bareCrashingAtZero: [PAGE],
      bareWith404: [PAGE],
    };
    for (const [name, queries] of Object.entries(QUERIES))
      for (const query of queries)
        it(`all arrive from ${name} at units${query}, as rows are added`, async (t) => {
          let rows = unitsUpTo(7);
          const options = name === "hal" ? { rowsPath: "_embedded.results" } : {};
          const { store, serials, messages } = await open(
            t,
            (asked) => FRAMEWORKS[name](rows, asked),
            query,
            options,
          );
          for (const count of [7, 20, 21, 40, 45]) {
            rows = unitsUpTo(count);
            if (count > 7) await store.refresh();
            assert.deepEqual(await serials(), serialsOf(rows));
            assert.equal(await messages(), "");
          }
        });

    it("are not sent again while they have not changed", async (t) => {
      const { server, store, serials } = await open(t, (query) =>
        FRAMEWORKS.linkHeader(unitsUpTo(45), query),
      );
      await serials();
      server.requests.length = 0;
      await store.refresh();
      assert.deepEqual(
        server.requests.map(({ status }) => status),
        [304, 304, 304],
      );
    });

    for (const name of ["hal", "springPage"])
      it(`may hold no rows at all, from ${name}`, async (t) => {
        const { serials, messages } = await open(t, (query) => FRAMEWORKS[name]([], query));
        assert.deepEqual(await serials(), []);
        assert.doesNotMatch(await messages(), /rows-path|routes|more than/);
      });

    const data = unitsUpTo(20);
    const SIGNS_OF_MORE = [
      ...[
        { "@count": 45 },
        { "@odata.count": "45" },
        { count: 20, total_count: 45 },
        { totalItems: 45 },
        { page: { totalElements: 45 } },
        { meta: { pagination: { total: 45 } } },
        { meta: { "total-pages": 3 } },
        { last: false },
        { pageInfo: { hasNextPage: true } },
        { nextPageToken: "abc" },
        { next_page: 2 },
      ].map((envelope) => ({ body: { ...envelope, data } })),
      ...[
        { "x-total-count": 45 },
        { "x-total": 45 },
        { "x-next-page": 2 },
        { "x-pagination": '{"TotalCount":45}' },
        { "content-range": "items 0-19/45" },
      ].map((headers) => ({ body: data, headers })),
    ];
    for (const reply of SIGNS_OF_MORE)
      it(`are said to be missing after ${JSON.stringify(reply.headers ?? { ...reply.body, data: undefined })}`, async (t) => {
        const { messages } = await open(t, () => reply);
        assert.match(await messages(), /more than the 20 rows it gave.*names no next page/);
      });

    it("are not said to be missing where a count or a token only looks so", async (t) => {
      const { serials, messages } = await open(t, () => ({
        body: { data, count: 20, next_cursor: "z", has_more: false },
      }));
      assert.deepEqual([await serials(), await messages()], [serialsOf(data), ""]);
    });

    it("are said to fall short when a deleted row makes another slide back, until a refresh", async (t) => {
      const rows = unitsUpTo(45);
      const reply = (query) =>
        FRAMEWORKS.django(query.page && rows.length === 45 ? (rows.shift(), rows) : rows, query);
      const { store, serials, messages } = await open(t, reply);
      assert.match(await messages(), /more than the 44 rows it gave \(45 in all\)/);
      await store.refresh();
      assert.deepEqual([await serials(), await messages()], [serialsOf(rows), ""]);
    });

    it("do not end at a 404 for a page that was promised", async (t) => {
      const reply = (query) =>
        query.page === "2" ? { status: 404, body: {} } : FRAMEWORKS.django(unitsUpTo(45), query);
      assert.match(await (await open(t, reply, PAGE)).messages(), /answered 404/);
    });

    it("do not start at 1 because page 0 is busy", async (t) => {
      const reply = (query) =>
        query.page === "0" ? { status: 503, body: {} } : FRAMEWORKS.bareFromZero(unitsUpTo(45), query);
      assert.match(await (await open(t, reply, PAGE)).messages(), /answered 503/);
    });

    it("do not start at 1 because page 0 fails, if page 1 says that it is not the first", async (t) => {
      const reply = (query) =>
        query.page === "0" ? { status: 500, body: {} } : FRAMEWORKS.springSlice(unitsUpTo(45), query);
      assert.match(await (await open(t, reply, PAGE)).messages(), /answered 500/);
    });

    it("arrive on page 0 after a start without rows", async (t) => {
      let rows = [];
      const { store, serials } = await open(t, (query) => FRAMEWORKS.bareFromZero(rows, query), PAGE);
      assert.deepEqual(await serials(), []);
      rows = unitsUpTo(3);
      await store.refresh();
      assert.deepEqual(await serials(), serialsOf(rows));
    });

    if (storeOf === flatStore) {
      const inCsv = (reply) => {
        const lines = reply.body.map(({ identifier }) => `${identifier},"two\nlines"`);
        return { ...reply, body: ["identifier,note", ...lines].join("\n") };
      };
      for (const [name, query] of [
        ["postgrest", ""],
        ["postgrest", "?offset={offset}"],
        ["bareFromZero", PAGE],
        ["bareClampingZero", PAGE],
        ["linkHeader", ""],
      ])
        it(`all arrive as CSV from ${name} at units${query}`, async (t) => {
          const rows = unitsUpTo(45);
          const { serials, messages } = await open(t, (asked) => inCsv(FRAMEWORKS[name](rows, asked)), query);
          assert.deepEqual([await serials(), await messages()], [serialsOf(rows), ""]);
        });

      it("are said to be missing from CSV", async (t) => {
        const { messages } = await open(t, () => inCsv({ body: data, headers: { "x-total-count": 21 } }));
        assert.match(await messages(), /more than the 20 rows it gave \(21 in all\)/);
      });
    }

    if (storeOf === endpointStore)
      it("are said to fall short when one row comes twice in place of another", async (t) => {
        const rows = unitsUpTo(45).with(20, { id: 0, identifier: "SN-0" });
        const { messages } = await open(t, (query) => FRAMEWORKS.laravel(rows, query));
        assert.match(await messages(), /more than the 44 rows.*fixed order/);
      });
  });
}
