import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { faults, gate, SMALL_DIGEST } from "../support/faulty-server.js";
import { connect, serverFor } from "./harness.js";

describe("requests", () => {
  it("fetches each resource once, however many keys share it", async (t) => {
    const server = await serverFor(t);
    const { read } = connect(t, server.api, { keys: "max-rpm, max-rpm:MAX, spin-test.station" });
    assert.deepEqual((await read())["D-1"], ["9800 10200", "9800 10200", "ST-2 ST-1"]);
    const urls = server.requests.map(({ url }) => url);
    assert.deepEqual(urls, [...new Set(urls)]);
    assert.equal(server.requestsFor("weight").length, 0);
  });

  for (const [name, fault] of Object.entries({
    "a 503": faults.status(503),
    "a reset connection": faults.reset,
    "a cut-off body": faults.cutOff,
  })) {
    it(`tries again after ${name}`, async (t) => {
      const server = await serverFor(t);
      server.inject("max-rpm", fault, 1);
      assert.deepEqual(await connect(t, server.api, { retries: 1 }).read(), SMALL_DIGEST);
    });
  }

  it("waits longer each time, gives up, and leaves the other keys working", async (t) => {
    const server = await serverFor(t);
    server.inject("max-rpm", faults.status(500));
    const { store, failure, units, read } = connect(t, server.api, { retries: 2 });
    assert.match((await failure()).message, /max-rpm\/values answered 500/);
    const [first, second, third, ...more] = server.requestsFor("max-rpm").map(({ time }) => time);
    assert.ok(second - first > 180 && third - second > 360 && more.length === 0);
    const [rpm, weight] = (await units()).uniqueIdentifiersWithMeasures[0].measures;
    assert.ok(rpm.blank);
    assert.equal(weight.valuesByIdentifier["d-1"].aggregation.value, "912.5");
    server.heal();
    store.retry();
    assert.deepEqual(await read(), SMALL_DIGEST);
  });

  it("honours Retry-After, and reports one that is too long to wait for", async (t) => {
    const server = await serverFor(t);
    server.inject("max-rpm", faults.status(429, { "retry-after": "1" }), 1);
    server.inject(
      "weight",
      faults.status(503, { "retry-after": new Date(Date.now() + 3.6e6).toUTCString() }),
    );
    assert.match(
      (await connect(t, server.api, { retries: 3 }).failure()).message,
      /503. Try again in 3\d\d\d s/,
    );
    const [first, second] = server.requestsFor("max-rpm");
    assert.ok(second.time - first.time >= 1000);
    assert.equal(server.requestsFor("weight").length, 1);
  });

  it("does not repeat what will not get better", async (t) => {
    const server = await serverFor(t);
    server.inject("max-rpm", faults.status(404));
    assert.equal((await connect(t, server.api, { retries: 3 }).failure()).code, "NOT_FOUND");
    assert.equal(server.requestsFor("max-rpm").length, 1);
  });

  for (const name of ["silence", "stall"]) {
    it(`times out on a server's ${name}`, async (t) => {
      const server = await serverFor(t);
      server.inject("catalog", faults[name]);
      assert.match(
        (await connect(t, server.api, { timeout: 0.3 }).failure()).message,
        /timed out.*request-timeout/,
      );
    });
  }

  it("times out on a host's fetch that ignores its signal", async (t) => {
    const { failure } = connect(t, "http://127.0.0.1/api", {
      timeout: 0.05,
      fetch: () => new Promise(() => {}),
    });
    assert.match((await failure()).message, /timed out/);
  });

  it("limits the requests under way", async (t) => {
    const server = await serverFor(t);
    server.inject("/api", ({ serve }) => setTimeout(serve, 20));
    assert.deepEqual(await connect(t, server.api, { parallel: 2 }).read(), SMALL_DIGEST);
    assert.ok(server.mostAtOnce <= 2);
  });

  it("stops its requests when the source changes", async (t) => {
    const server = await serverFor(t);
    const held = gate();
    let closed;
    server.inject("max-rpm", (context) => {
      closed = new Promise((resolve) => context.response.on("close", resolve));
      return held.fault(context);
    });
    const { store } = connect(t, server.api);
    await held.reached;
    store.configure({ source: null, settings: store.state.settings });
    await closed;
    assert.equal(store.state.status, "empty");
  });
});

describe("authorisation", () => {
  it("asks getHeaders once more after a 401", async (t) => {
    const server = await serverFor(t);
    server.inject("/api", (context) =>
      context.request.headers.authorization === "Bearer new" ? context.serve() : faults.status(401)(context),
    );
    let token = "old";
    const getHeaders = async ({ refused }) => ({
      Authorization: `Bearer ${(token = refused ? "new" : token)}`,
    });
    const headers = { "X-Plant": "7", authorization: "overridden" };
    assert.deepEqual(await connect(t, server.api, { getHeaders, headers }).read(), SMALL_DIGEST);
    assert.deepEqual(
      server.requestsFor("catalog").map(({ status }) => status),
      [401, 200],
    );
    assert.ok(server.requests.every((request) => request.headers["x-plant"] === "7"));
  });

  it("gives up on a second 401", async (t) => {
    const server = await serverFor(t);
    server.inject("/api", faults.status(401));
    const error = await connect(t, server.api, { getHeaders: () => ({}), retries: 3 }).failure();
    assert.equal(error.code, "UNAUTHORIZED");
    assert.match(error.message, /Sign in again/);
    assert.equal(server.requests.length, 2);
  });

  it("names a getHeaders that throws, and never quotes a header or a query", async (t) => {
    const server = await serverFor(t);
    const failing = () => Promise.reject(new Error("no token"));
    assert.match(
      (await connect(t, server.api, { getHeaders: failing }).failure()).message,
      /getHeaders failed: no token/,
    );
    const broken = await connect(t, server.api, { headers: { authorization: "secret\nsecret" } }).failure();
    assert.doesNotMatch(broken.message, /secret/);
    server.inject("catalog?key=secret", faults.status(403));
    assert.match(
      (await connect(t, `${server.api}?key=secret`).failure()).message,
      /api\/catalog answered 403/,
    );
  });

  it("sends neither headers nor the host's fetch to another origin", async (t) => {
    const [server, other] = [await serverFor(t), await serverFor(t)];
    server.inject("max-rpm", faults.body({ items: [], next: `${other.api}/datasets/max-rpm/values` }));
    const ownFetch = (url, init) => fetch(url, { ...init, headers: { ...init.headers, "x-host": "1" } });
    const options = {
      headers: { "x-key": "1" },
      getHeaders: () => ({ authorization: "1" }),
      fetch: ownFetch,
    };
    assert.deepEqual(await connect(t, server.api, options).read(), SMALL_DIGEST);
    const sent = ({ headers }) =>
      ["x-key", "authorization", "x-host"].filter((name) => name in headers).length;
    assert.deepEqual([sent(server.requests[0]), sent(other.requests[0])], [3, 0]);
  });

  it("does not let a redirect carry a header to another origin", async (t) => {
    const [server, other] = [await serverFor(t), await serverFor(t)];
    server.inject("catalog", faults.status(302, { location: `${other.api}/catalog` }));
    assert.match((await connect(t, server.api, { headers: { "x-key": "1" } }).failure()).message, /redirect/);
    assert.equal(other.requests.length, 0);
  });
});

describe("replies that are not the data", () => {
  const cases = {
    "a login page": [faults.loginPage, "UNAUTHORIZED", /web page.*login page, sign in/],
    "an app's index page": [
      faults.body("<!doctype html><div id=app>"),
      "BAD_DATA",
      /web page.*check the URL/,
    ],
    "a dropped connection": [faults.cutOff, "NETWORK", /cut off/],
    "JSON that stops early": [faults.body('[{"process_entry_id":"s1","value":85'), "BAD_DATA", /cut off/],
    "an empty body": [faults.body(""), "BAD_DATA", /is empty/],
    CSV: [faults.body("a,b\n1,2"), "BAD_DATA", /not JSON: it starts with "a,b/],
    "rows under an unknown name": [
      faults.body({ ok: 1, payload: [] }),
      "BAD_DATA",
      /"ok", "payload".*"rows" in routes/,
    ],
    "rows that are arrays": [faults.body([["s1", 1]]), "BAD_DATA", /row 1 is not an object/],
    "rows with other fields": [
      faults.body([{ run: "s1", value: 1 }]),
      "BAD_DATA",
      /without "process_entry_id".*"run".*"fields"/,
    ],
    "a value under another name": [
      faults.body([{ process_entry_id: "s1", rpm: 1 }]),
      "BAD_DATA",
      /without "value".*"rpm"/,
    ],
    "a first page that names no next": [
      faults.body({ items: [], total: 5 }),
      "BAD_DATA",
      /names no next page/,
    ],
    "a stated size past the limit": [
      ({ response }) => response.writeHead(200, { "content-length": 6e8 }).write("["),
      "DATA_TOO_LARGE_TO_COMPUTE",
      /500,000,000 bytes/,
    ],
    "a stated total past the limit": [
      faults.body({ items: [], next: "?from=1", total: 3e7 }),
      "DATA_TOO_LARGE_TO_COMPUTE",
      /20,000,000 rows/,
    ],
    "a server's own error": [
      faults.status(400, {}, { code: "BAD_REQUEST", message: "No such plant." }),
      "BAD_REQUEST",
      /400: No such plant\.$/,
    ],
  };
  for (const [name, [fault, code, message]] of Object.entries(cases)) {
    it(`says what to do about ${name}`, async (t) => {
      const server = await serverFor(t);
      server.inject("max-rpm", fault);
      const error = await connect(t, server.api).failure();
      assert.match(error.message, message);
      assert.match(error.message, /max-rpm\/values/);
      assert.equal(error.code, code);
    });
  }

  it("refuses a body that never ends", async (t) => {
    const chunk = new Uint8Array(50_000_000);
    const endless = async () => new Response(new ReadableStream({ pull: (stream) => stream.enqueue(chunk) }));
    assert.match(
      (await connect(t, "http://127.0.0.1/api", { fetch: endless }).failure()).message,
      /500,000,000 bytes/,
    );
  });

  it("survives rows nested without end", async (t) => {
    const server = await serverFor(t);
    const deep = "[".repeat(100_000) + "]".repeat(100_000);
    server.inject("max-rpm", faults.body(`[{"process_entry_id":"s3","value":${deep}}]`));
    assert.match(await connect(t, server.api).notices(), /1 of 1 values of "value" cannot be read/);
  });
});
