// The endpoint inside an app that has plugins and hooks of its own.
import compress from "@fastify/compress";
import cors from "@fastify/cors";
import rateLimit from "@fastify/rate-limit";
import fastify from "fastify";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { demoFactory } from "../../src/server/demo/index.js";
import { measuresEndpoint, serve } from "../../src/server/index.js";
import { databaseOf } from "../support/server.js";

const [OURS, THEIRS] = ["https://quality.example.com", "https://shop.example.com"];
const RPM = "/api/datasets/max-rpm/values";

let database;
before(async () => (database = await databaseOf(demoFactory({ drones: 30 }))));
after(() => database.close());

/** `setUp` adds the host's own parts, before or after the endpoint. */
async function hostApp(t, options, setUp = () => {}, order = "before") {
  const app = fastify();
  t.after(() => app.close());
  if (order === "before") await setUp(app);
  await app.register(measuresEndpoint, { prefix: "/api", database, ...options });
  if (order === "after") await setUp(app);
  app.get("/own", async () => "mine");
  await app.ready();
  return app;
}

async function statuses(app, requests) {
  const all = [];
  for (const request of requests) all.push((await app.inject(request)).statusCode);
  return all;
}

test("an unknown or mistyped option is refused at the start", async (t) => {
  const refused = (options, pattern) => assert.rejects(hostApp(t, options), pattern);
  await refused({ authorise: () => false }, /no option "authorise". Did you mean "authorize"/);
  await refused(
    { limits: { querySecs: undefined } },
    /limits has no option "querySecs". Did you mean "querySeconds"/,
  );
  await refused({ authorize: false }, /authorize must be a function/);
  await refused({ origins: OURS }, /origins must be a list/);
  await refused({ database: undefined }, /Give the option database/);
  await assert.rejects(serve({ database, port: 0, trustProxies: "" }), /Did you mean "trustProxy"/);
  await hostApp(t, { logLevel: "warn" });
});

test("an app starts while its database is still empty, and the health check says so", async (t) => {
  const app = await hostApp(t, { database: ":memory:" });
  assert.deepEqual(await statuses(app, ["/own", "/api/health"]), [200, 500]);
});

test("a body that is nested too deeply is refused with the limit", async (t) => {
  const app = await hostApp(t, {});
  const deep = `${"[".repeat(20_000)}${"]".repeat(20_000)}`;
  for (const path of ["executions", "elements", "slices"]) {
    const reply = await app.inject({
      method: "POST",
      url: `/api/${path}`,
      headers: { "content-type": "application/json" },
      payload: `{"snapshot": 1, "scope": {"filters": ${deep}}}`,
    });
    assert.equal(reply.statusCode, 400);
    assert.match(reply.json().message, /nested more than 64 deep/);
  }
});

for (const order of ["before", "after"]) {
  test(`the docs' authorize sees a session from a preHandler that is added ${order} it`, async (t) => {
    const [, source] = /authorize: (.*),\n/.exec(readFileSync("docs/server.md", "utf8"));
    const { default: authorize } = await import(
      `data:text/javascript,${encodeURIComponent(`export default ${source}`)}`
    );
    const addSession = (app) => {
      app.addHook("preHandler", async (request) => {
        if (request.headers["x-role"]) request.session = { role: request.headers["x-role"] };
      });
    };
    const app = await hostApp(t, { authorize }, addSession, order);
    const requests = [
      { url: RPM, headers: { "x-role": "quality" } },
      { url: RPM, headers: { "x-role": "sales" } },
      { url: RPM },
      { url: RPM, method: "HEAD" },
      { url: "/api/slices", method: "POST", payload: {} },
    ];
    assert.deepEqual(await statuses(app, requests), [200, 403, 403, 403, 403]);
  });

  test(`origins holds for the endpoint alone, with the app's CORS ${order} it`, async (t) => {
    const own = (app) => app.register(cors, { origin: [THEIRS], methods: "GET", allowedHeaders: "x-shop" });
    const app = await hostApp(t, { origins: [OURS], token: "secret" }, own, order);
    const allowed = async (url, origin) =>
      (await app.inject({ url, headers: { origin } })).headers["access-control-allow-origin"];
    assert.deepEqual(
      [
        await allowed(RPM, OURS),
        await allowed(RPM, THEIRS),
        await allowed("/own", OURS),
        await allowed("/own", THEIRS),
      ],
      [OURS, undefined, undefined, THEIRS],
    );
    for (const url of [RPM, "/api/executions"]) {
      const asked = {
        "access-control-request-method": "POST",
        "access-control-request-headers": "authorization",
      };
      const { statusCode, headers } = await app.inject({
        method: "OPTIONS",
        url,
        headers: { origin: OURS, ...asked },
      });
      assert.deepEqual(
        [
          statusCode,
          ...["origin", "methods", "headers"].map((name) => headers[`access-control-allow-${name}`]),
        ],
        [204, OURS, "GET,HEAD,POST", "authorization"],
      );
    }
  });

  test(`Arrow is compressed, with the app's compression ${order} it`, async (t) => {
    const app = await hostApp(t, {}, (app) => app.register(compress), order);
    const accept = "application/vnd.apache.arrow.stream";
    const { headers } = await app.inject({ url: RPM, headers: { accept, "accept-encoding": "gzip" } });
    assert.deepEqual([headers["content-type"], headers["content-encoding"]], [accept, "gzip"]);
  });

  test(`the endpoint's rate limit holds, with the app's limiter ${order} it`, async (t) => {
    const options = { token: "secret", limits: { requestsPerMinute: 2 } };
    const app = await hostApp(t, options, (app) => app.register(rateLimit, { max: 100 }), order);
    const withToken = { url: RPM, headers: { authorization: "Bearer secret" } };
    assert.deepEqual(await statuses(app, [RPM, withToken, withToken, "/own"]), [401, 200, 429, 200]);
  });
}

test("an app's own rate limit holds for the endpoint too, even if it counts by session", async (t) => {
  const app = await hostApp(t, {}, async (app) => {
    app.addHook(
      "preHandler",
      async (request) => void (request.session = { user: request.headers["x-user"] }),
    );
    await app.register(rateLimit, {
      max: 1,
      hook: "preHandler",
      keyGenerator: ({ session }) => session.user,
    });
  });
  const requests = ["ann", "ann", "bo"].map((user) => ({ url: RPM, headers: { "x-user": user } }));
  assert.deepEqual(await statuses(app, requests), [200, 429, 200]);
});
