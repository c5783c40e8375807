import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { LoopGuard } from "../../src/source/http/loop-guard.js";
import { fillTemplate, readRoutes } from "../../src/source/protocol/routes.js";
import { faults, gate, sendJson, SMALL_DIGEST } from "../support/faulty-server.js";
import { connect, serverFor } from "./harness.js";

/** Serves the spin test's values at /api/results in a style of the test's own. */
async function withResults(t, answer, route) {
  const server = await serverFor(t);
  const rows = server.fixture.values["max-rpm"];
  server.inject("/api/results", ({ url, response }) =>
    sendJson(response, answer(rows, Object.fromEntries(url.searchParams))),
  );
  return { server, ...connect(t, server.api, { routes: { "values:max-rpm": route } }) };
}

describe("paging", () => {
  for (const paging of ["next", "link"]) {
    it(`follows ${paging}`, async (t) => {
      const server = await serverFor(t, { pageRows: 2, paging });
      assert.deepEqual(await connect(t, server.api).read(), SMALL_DIGEST);
      assert.equal(server.requestsFor("max-rpm").length, 3);
    });
  }

  const slice = (rows, from) => rows.slice(Number(from), Number(from) + 2);
  const after = (rows, from, make) => (Number(from) + 2 < rows.length ? make(Number(from) + 2) : null);
  const styles = {
    "OData 4": [
      "results",
      (rows, { $skip = 0 }) => ({
        value: slice(rows, $skip),
        "@odata.nextLink": after(rows, $skip, (at) => `results?$skip=${at}`),
      }),
    ],
    "OData 2": [
      "results",
      (rows, { at = 0 }) => ({
        d: { results: slice(rows, at), __next: after(rows, at, (at) => `/api/results?at=${at}`) },
      }),
    ],
    "an offset, on a server that caps the page size": [
      "results?skip={offset}&take={limit}",
      (rows, { skip }) => slice(rows, skip),
    ],
    "a page number from 1": [
      "results?page={page}",
      (rows, { page }) => ({ data: slice(rows, (page - 1) * 2), total: 5 }),
    ],
    "a page number from 0": [
      { url: "results?page={page}&size={limit}", firstPage: 0, limit: 2 },
      (rows, { page, size }) => slice(rows, page * size),
    ],
    "a token": [
      { url: "results?token={next}&x=1", rows: "out.list", next: "out.more" },
      (rows, { token = "t&0" }) => ({
        out: { list: slice(rows, token.slice(2)), more: after(rows, token.slice(2), (at) => `t&${at}`) },
      }),
    ],
  };
  for (const [name, [route, answer]] of Object.entries(styles)) {
    it(`pages by ${name}`, async (t) => {
      const { read, units } = await withResults(t, answer, route);
      assert.deepEqual(await read(), SMALL_DIGEST);
      const [{ measures }] = (await units()).uniqueIdentifiersWithMeasures;
      assert.equal(measures[0].valuesByIdentifier["m-1"].values.length, 2);
    });
  }

  const loops = {
    "a link to itself": ["results", (rows) => ({ items: rows, next: "results" }), /leads back/],
    "a ring of links": [
      "results",
      (rows, { at = 0 }) => ({ items: [rows[at]], next: `?at=${(Number(at) + 1) % 3}` }),
      /loop/,
    ],
    "new links to the same rows": [
      "results",
      (rows) => ({ items: rows, next: `?at=${Math.random()}` }),
      /repeats/,
    ],
    "an offset that the server ignores": ["results?skip={offset}", (rows) => rows, /repeats/],
    "empty pages without end": [
      "results",
      () => ({ items: [], next: `?at=${Math.random()}` }),
      /100 pages in a row/,
    ],
  };
  for (const [name, [route, answer, message]] of Object.entries(loops)) {
    it(`refuses ${name}`, async (t) =>
      assert.match((await (await withResults(t, answer, route)).failure()).message, message));
  }

  it("refuses more than 100,000 pages", () => {
    const guard = new LoopGuard();
    const visit = (page) => guard.visit(new URL(`http://localhost/?page=${page}`), "x");
    for (let page = 0; page < 100_000; page++) visit(page);
    assert.throws(() => visit(-1), /100,000 pages/);
  });

  it("counts a row once that slides into the next page", async (t) => {
    const answer = (rows, { at }) =>
      at
        ? { items: [{ ...rows[1], value: 9801 }, ...rows.slice(2)] }
        : { items: rows.slice(0, 2), next: "?at=2" };
    const { store, read } = await withResults(t, answer, "results");
    store.choose({ keys: "max-rpm, max-rpm:COUNT" });
    assert.deepEqual((await read())["D-1"], ["9801 10200", "2 1"]);
  });

  it("shows first rows and progress before the last page, and never as the whole", async (t) => {
    const server = await serverFor(t, { pageRows: 2 });
    const held = gate();
    server.inject("drone/instances?from=2", held.fault);
    const { store, units } = connect(t, server.api);
    let whole;
    const reading = units().then((page) => (whole = page));
    await held.reached;
    assert.deepEqual(store.state.resources.get("components/drone/instances"), { status: "loading", rows: 2 });
    const request = {
      scope: store.scope(),
      keys: store.state.keys,
      sortBy: [],
      groupBy: [],
      offset: 0,
      limit: 9,
    };
    const { lines } = await store.query("units.preview", request);
    assert.deepEqual(
      lines.map(({ unit, cells }) => [unit.identifier, ...cells]),
      [
        ["D-1", null, null],
        ["D-10", null, null],
      ],
    );
    assert.equal(
      await store.query("units.preview", { ...request, scope: { ...request.scope, search: ["D"] } }),
      null,
    );
    assert.equal(whole, undefined);
    held.release();
    assert.equal((await reading).total, 3);
    assert.equal(await store.query("units.preview", request), null);
  });

  it("shows nothing of a resource whose last page fails", async (t) => {
    const server = await serverFor(t, { pageRows: 2 });
    server.inject("max-rpm/values?from=4", faults.status(500));
    assert.deepEqual((await connect(t, server.api).read())["D-1"], ["", "912.5"]);
  });

  it("starts again when the server has dropped its snapshot", async (t) => {
    const server = await serverFor(t, { pageRows: 2 });
    server.inject("max-rpm/values?from=4", faults.status(410), 1);
    assert.deepEqual(await connect(t, server.api).read(), SMALL_DIGEST);
  });
});

describe("routes", () => {
  it("reads an API that shares no name with the protocol", async (t) => {
    const server = await serverFor(t);
    const answer = (path, body) => server.inject(path, faults.body(body));
    answer("/api/meta?site=7", {
      result: {
        types: [{ code: 1, title: "Pump" }],
        steps: [{ id: "leak", type: 1 }],
        datasets: [{ id: "rate", process_id: "leak", type: "parametric_quantitative", usl: "2.5" }],
      },
    });
    answer("/api/Units?$filter=Type%20eq%20%271%27&site=7", { result: [{ Key: 7, "Serial No.": "007" }] });
    answer("/api/1/leak/runs?site=7", {
      result: [{ Key: 1, unit: { key: "7" }, At: "/Date(1735718400000)/", Ok: "NOK" }],
    });
    answer("/api/1/leak/runs?of=rate&site=7", { result: [{ Key: 1, rate: "2,75" }] });
    const routes = {
      all: { rows: "result", fields: { id: "Key" } },
      catalog: {
        url: "meta",
        rows: "result",
        fields: {
          components: "types",
          "components.id": "code",
          "components.name": "title",
          processes: "steps",
          "processes.component_id": "type",
        },
      },
      instances: { url: "Units?$filter=Type eq '{id}'", fields: { identifier: "Serial No." } },
      entries: {
        url: "{component}/{id}/runs",
        fields: { unique_identifier_id: "unit.key", timestamp: "At", is_pass: "Ok" },
      },
      values: {
        url: "/api/{component}/{process}/runs?of={id}",
        fields: { process_entry_id: "Key", value: "rate" },
      },
    };
    const { read, units } = connect(t, `${server.api}/?site=7`, { routes, keys: "rate, leak.timestamp" });
    assert.deepEqual(await read(), { "007": ["2.75", "2025-01-01T08:00:00.000Z"] });
    const { values, aggregation } = (await units()).uniqueIdentifiersWithMeasures[0].measures[0]
      .valuesByIdentifier[7];
    assert.deepEqual([aggregation.tag, values[0].processEntry.is_pass], ["FAIL", false]);
  });

  it("takes the catalog from the page", async (t) => {
    const server = await serverFor(t);
    const { store, read } = connect(t, server.api, { catalog: server.fixture.catalog });
    await read();
    await store.refresh();
    assert.deepEqual(await read(), SMALL_DIGEST);
    assert.equal(server.requestsFor("catalog").length, 0);
  });

  it("keeps an id as data in a URL", () => {
    assert.equal(
      fillTemplate("a/{id}?b={id}", { id: "x/y?z=1&#" }),
      "a/x%2Fy%3Fz%3D1%26%23?b=x%2Fy%3Fz%3D1%26%23",
    );
    assert.equal(fillTemplate("a?f=T eq '{id}'&g={id}", { id: "o'k" }), "a?f=T eq 'o''k'&g=o'k");
    assert.throws(() => fillTemplate("a/{id}/b", { id: ".." }), /cannot be part of a URL's path/);
  });

  for (const [routes, message] of [
    [{ instance: "x" }, /Did you mean "instances"/],
    [{ values: { row: "x" } }, /no option "row". Did you mean "rows"/],
    [{ values: { fields: { valu: "x" } } }, /no field "valu". Did you mean "value"/],
    [{ values: "x?o={ofset}" }, /no placeholder "ofset". Did you mean "offset"/],
    [{ values: { limit: 0 } }, /whole number as its limit/],
    [{ values: 7 }, /must be a URL or an object/],
  ]) {
    it(`refuses ${JSON.stringify(routes)}`, () => assert.throws(() => readRoutes(routes), message));
  }
});
