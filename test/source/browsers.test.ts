import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { settle } from "../support/browser.js";
import { faults, gate, SMALL_DIGEST } from "../support/faulty-server.js";
import { serverFor } from "./harness.js";
import { PLAIN_HOST } from "../support/browser.js";
import { visit } from "./pages.js";

const policy = (rules) => ({ headers: { "content-security-policy": `default-src 'self'; ${rules}` } });
const TRUSTED_TYPES = "require-trusted-types-for 'script'";

describe("the worker", () => {
  const WORKER_URL = 'worker-url="/measures-worker.js"';
  const cases = {
    "starts from a blob": ["", {}, true],
    "gives way to the page thread where blobs are forbidden": ["", policy(""), false],
    "starts from worker-url where blobs are forbidden": [WORKER_URL, policy(""), true],
    "starts from worker-url under Trusted Types": [
      WORKER_URL,
      policy(`${TRUSTED_TYPES}; trusted-types lit-html measures-elements`),
      true,
    ],
    "starts from a blob under Trusted Types": ["", policy(`worker-src blob:; ${TRUSTED_TYPES}`), true],
    "gives way to the page thread where its policy is not allowed": [
      WORKER_URL,
      policy(`${TRUSTED_TYPES}; trusted-types lit-html`),
      false,
    ],
    "gives way to the page thread if worker-url is missing": ['worker-url="/missing.js"', {}, false],
  };
  for (const [name, [attributes, options, isWorker]] of Object.entries(cases)) {
    it(`${name}, with the same rows and a working cache`, async (t) => {
      const { page, open, read, messages, stored } = await visit(t, { etags: true });
      await open(attributes, options);
      assert.deepEqual(await read(), SMALL_DIGEST);
      assert.equal(await page.evaluate("workers.some((worker) => worker.hasAnswered)"), isWorker);
      assert.equal(/worker-url did not start/.test(await messages()), !isWorker && !!attributes);
      assert.equal((await stored()).length, 10);
    });
  }

  it("is replaced when it fails, and when it stops without a word", async (t) => {
    const { page, open, read, workerWith } = await visit(t);
    await open(
      workerWith(
        `addEventListener("message", ({ data }) => { if (data === "crash") throw new Error("crash"); })`,
      ),
    );
    const provider = `document.querySelector("measures-provider")`;
    await page.evaluate(`${provider}.calculated = { two: "1 + 1" }`);
    await page.evaluate("workers[0].postMessage('crash')");
    await page.waitForFunction("workers.length === 2");
    assert.deepEqual(await read(), SMALL_DIGEST);
    await page.evaluate("workers[1].terminate()");
    assert.deepEqual(await read(), SMALL_DIGEST);
    assert.equal((await page.evaluate<{ mean }>(`${provider}.statistics({ field: "two" })`)).mean, 2);
    assert.deepEqual(await page.evaluate("[workers.length, errors]"), [3, []]);
  });

  it("is given up with a message when it keeps failing", async (t) => {
    const { open, read, workerWith } = await visit(t);
    await open(workerWith(`addEventListener("message", () => { throw new Error("crash"); })`));
    await assert.rejects(read, /worker keeps stopping/);
  });
});

describe("origins", () => {
  it("works on plain http, where there is no secure context", async (t) => {
    const { server, page, open, read } = await visit(t);
    const origin = server.url.replace("127.0.0.1", PLAIN_HOST);
    await open('cache-scope="wall"', { origin });
    assert.deepEqual(await page.evaluate("[isSecureContext, typeof crypto.subtle]"), [false, "undefined"]);
    server.inject("/api", faults.reset);
    await open('cache-scope="wall"', { origin });
    assert.deepEqual(await read(), SMALL_DIGEST);
  });

  it("says what a blocked cross-origin request needs", async (t) => {
    const { server, open, read, messages } = await visit(t);
    const other = await serverFor(t);
    await open(`endpoint="${other.api}"`);
    assert.ok((await messages()).includes(`Access-Control-Allow-Origin for ${server.url}`));
    other.options.cors = { "allow-origin": "*" };
    await open(`endpoint="${other.api}"`);
    assert.deepEqual(await read(), SMALL_DIGEST);
  });

  it("refreshes from an origin that shows its ETags but refuses If-None-Match", async (t) => {
    const { page, open, read } = await visit(t);
    const other = await serverFor(t, {
      etags: true,
      cors: { "allow-origin": "*", "expose-headers": "etag" },
    });
    await open(`endpoint="${other.api}" max-retries="1"`);
    other.change("values", "weight", [{ id: 1, value: 1 }]);
    await page.evaluate("provider.refresh()");
    assert.equal((await read())["D-1"][1], "1");
  });

  it("sends cookies as credentials says, and headers through no redirect to another origin", async (t) => {
    const { server, context, open } = await visit(t);
    const other = await serverFor(t, { cors: { "allow-origin": "*", "allow-headers": "*" } });
    await context.addCookies([{ name: "user", value: "ann", url: server.url }]);
    await open();
    assert.equal(server.requests[0].headers.cookie, "user=ann");
    await open('credentials="omit"');
    assert.equal(server.requests[0].headers.cookie, undefined);
    server.inject("catalog", faults.status(302, { location: `${other.api}/catalog` }));
    await open(`headers='{"x-key": "1"}'`);
    assert.equal(other.requests.length, 0);
  });
});

describe("attributes", () => {
  it("names each wrong one", async (t) => {
    const { open, messages } = await visit(t);
    for (const [attribute, message] of [
      ['credentials="inclde"', /credentials. Did you mean "include"/],
      ['refresh-interval="soon"', /"soon" is not a valid refresh-interval/],
      ['headers="Bearer secret"', /^(?!.*secret).*headers must be a JSON object/s],
      [`routes='{"value": "x"}'`, /Did you mean "values"/],
      [`catalog='{"components": 1}'`, /catalog attribute has no array "components"/],
    ]) {
      await open(attribute);
      assert.match(await messages(), message);
    }
  });

  it("loads afresh for new headers, but not for a new getHeaders function", async (t) => {
    const { server, page, open } = await visit(t);
    await open();
    const loadsAfter = async (change) => {
      server.requests.length = 0;
      await page.evaluate(`${change}, provider.settled()`);
      return server.requestsFor("catalog").length;
    };
    assert.equal(await loadsAfter("provider.getHeaders = () => ({})"), 1);
    assert.equal(await loadsAfter("provider.getHeaders = () => ({})"), 0);
    assert.equal(await loadsAfter("provider.headers = { user: 'bob' }"), 1);
    assert.equal(await loadsAfter("provider.headers = { user: 'bob' }"), 0);
  });

  it("never shows a slow reply for the component before", async (t) => {
    const { server, page, start, read } = await visit(t);
    const held = gate();
    server.inject("drone/instances", held.fault);
    await start();
    await held.reached;
    await page.evaluate("provider.componentId = 'bearing'");
    held.release();
    await settle(page);
    assert.deepEqual(Object.keys(await read()), ["L-1"]);
  });
});

describe("refresh-interval", () => {
  const firstValue = `provider.readUnits(0, 1).then(({ uniqueIdentifiersWithMeasures: [unit] }) =>
    Object.values(unit.measures[0].valuesByIdentifier)[0].aggregation.value)`;

  it("brings changes, pauses in a hidden tab, and stops with the provider", async (t) => {
    const { server, page, open } = await visit(t, { cursors: true });
    const setHidden = (hidden) =>
      page.evaluate(`Object.defineProperty(document, "hidden", { value: ${hidden}, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));`);
    await open('keys="weight"');
    await page.clock.install();
    await page.evaluate("provider.refreshInterval = 60, provider.settled()");
    server.change("values", "weight", [{ id: 1, value: 1 }]);
    await page.clock.fastForward(60_000);
    await settle(page);
    assert.equal(await page.evaluate(firstValue), "1");

    await setHidden(true);
    server.requests.length = 0;
    server.change("values", "weight", [{ id: 1, value: 2 }]);
    await page.clock.fastForward(600_000);
    await settle(page);
    assert.equal(server.requests.length, 0);
    await setHidden(false);
    await settle(page);
    assert.equal(await page.evaluate(firstValue), "2");

    await page.evaluate("window.removed = provider, removed.remove(), removed.updateComplete");
    server.requests.length = 0;
    await page.clock.fastForward(600_000);
    await page.evaluate("removed.settled()");
    assert.equal(server.requests.length, 0);
  });

  it("serves a flat table too, and keeps it through a failure", async (t) => {
    const { server, page, open } = await visit(t);
    server.inject("/tests.csv", faults.body("sn,rpm\nA,1\n"));
    await open('src="/tests.csv" keys="rpm" refresh-interval="0.05"');
    server.inject("/tests.csv", faults.status(500));
    await page.getByText("could not be refreshed").waitFor();
    assert.equal(await page.evaluate(firstValue), "1");
    server.inject("/tests.csv", faults.body("sn,rpm\nA,2\n"));
    await page.getByText("could not be refreshed").waitFor({ state: "detached" });
    assert.equal(await page.evaluate(firstValue), "2");
  });
});
