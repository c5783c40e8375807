import fastify from "fastify";
import assert from "node:assert/strict";
import { test } from "node:test";
import { raw } from "../../src/server/database/sql.js";
import { demoFactory } from "../../src/server/demo/index.js";
import { measuresEndpoint, serve } from "../../src/server/index.js";
import { smallFactory } from "../support/fixture.js";
import { databaseOf, numbered, readPages, serveFixture } from "../support/server.js";

const SMALL = numbered(smallFactory());
const RPM = "/datasets/max-rpm/values";

async function start(t, options?, fixture = SMALL) {
  const server = await serveFixture(fixture, options);
  t.after(server.close);
  const get = (path, headers?) => fetch(server.api + path, { headers });
  const run = (text) => server.database.read((query) => query(raw(text)));
  return { ...server, get, run, json: async (path) => (await get(path)).json() };
}

const LATER = "(SELECT max(version) + 1 FROM measures_settings)";

test("an ETag holds until any page of its resource changes", async (t) => {
  const { get, run } = await start(t, { limits: { pageRows: 2 } });
  const etagOf = async (path) => ({ "if-none-match": (await get(path)).headers.get("etag") });
  const [rpm, catalog] = [await etagOf(RPM), await etagOf("/catalog")];
  assert.equal((await get(RPM, rpm)).status, 304);
  assert.equal((await get(RPM, { ...rpm, accept: "application/vnd.apache.arrow.stream" })).status, 200);
  await run(`UPDATE measures_values SET number_value = 1, version = ${LATER} WHERE number_value = 7000`);
  assert.equal((await get(RPM, rpm)).status, 200);
  assert.equal((await get("/catalog", catalog)).status, 304);
});

test("rows without versions get no cursor, and an ETag only if they fit one page", async (t) => {
  const { get, run, json } = await start(t, { limits: { pageRows: 2 } });
  await run("UPDATE measures_values SET version = NULL");
  assert.equal((await json(RPM)).cursor, undefined);
  assert.equal((await get(RPM)).headers.get("etag"), null);
  assert.ok((await get("/datasets/weight/values")).headers.get("etag"));
});

test("since gives the changed rows and the deleted ids, then nothing", async (t) => {
  const { json, run } = await start(t);
  const { cursor, items } = await json(RPM);
  await run(`UPDATE measures_values SET number_value = 1, version = ${LATER} WHERE id = ${items[0].id};
    DELETE FROM measures_values WHERE id = ${items[1].id};
    INSERT INTO measures_deletions VALUES ('values', 'max-rpm', ${items[1].id}, ${LATER})`);
  const changes = await json(`${RPM}?since=${cursor}`);
  assert.deepEqual([changes.items, changes.deleted], [[{ ...items[0], value: 1 }], [items[1].id]]);
  assert.deepEqual(await json(`${RPM}?since=${changes.cursor}`), {
    items: [],
    deleted: [],
    cursor: changes.cursor,
  });
});

test("a row that changes while the pages are read comes with the next refresh", async (t) => {
  const { api, json, run } = await start(t, { limits: { pageRows: 2 } });
  const first = await json(RPM);
  await run(
    `UPDATE measures_values SET number_value = 1, version = ${LATER} WHERE id = ${first.items[0].id}`,
  );
  const { cursor } = (await readPages(api + RPM + first.next)).at(-1);
  assert.deepEqual((await json(`${RPM}?since=${cursor}`)).items, [{ ...first.items[0], value: 1 }]);
});

test("a cursor expires with an unrecorded deletion, and means nothing to another database", async (t) => {
  const [one, other] = [await start(t), await start(t)];
  const { cursor } = await one.json(RPM);
  assert.equal((await other.get(`${RPM}?since=${cursor}`)).status, 410);
  await one.run("DELETE FROM measures_values WHERE number_value = 7000");
  for (const query of [`since=${cursor}`, "since=yesterday", "after=1", "after=a&after=b"]) {
    assert.equal((await one.get(`${RPM}?${query}`)).status, 410, query);
  }
});

test("an unknown id is named, with the nearest one", async (t) => {
  const response = await (await start(t)).get("/datasets/max-rmp/values");
  assert.equal(response.status, 404);
  assert.match((await response.json()).message, /"max-rmp".*Did you mean "max-rpm"/);
});

test("a wrong catalog or a missing column is named", async (t) => {
  for (const [change, message] of [
    [
      "UPDATE measures_datasets SET process_id = 'spin' WHERE id = 'max-rpm'",
      /"max-rpm".*process_id names "spin"/,
    ],
    [
      "UPDATE measures_components SET children = 'motor' WHERE id = 'drone'",
      /children of "drone" must be JSON/,
    ],
    ["ALTER TABLE measures_entries DROP COLUMN unit_id", /measures_entries has no column unit_id/],
  ]) {
    const { run, json } = await start(t);
    await run(change);
    assert.match((await json("/catalog")).message, message);
  }
});

test("JSON and Arrow are compressed", async (t) => {
  const { get } = await start(t, {}, demoFactory({ drones: 50 }));
  for (const accept of ["application/json", "application/vnd.apache.arrow.stream"]) {
    const { headers } = await get(RPM, { accept, "accept-encoding": "gzip" });
    assert.deepEqual(
      [headers.get("content-encoding"), headers.get("content-type").split(";")[0]],
      ["gzip", accept],
    );
  }
});

test("the token and the host's check guard everything but health", async (t) => {
  const { get } = await start(t, {
    token: "secret",
    authorize: async ({ headers }) => headers["x-role"] === "quality",
  });
  const statuses = [
    await get("/catalog"),
    await get(RPM, { authorization: "Bearer secre", "x-role": "quality" }),
    await get(RPM, { authorization: "Bearer secret" }),
    await get(RPM, { authorization: "Bearer secret", "x-role": "quality" }),
    await get("/health"),
  ].map(({ status }) => status);
  assert.deepEqual(statuses, [401, 401, 403, 200, 200]);
});

test("only the listed origins may call, and their preflight needs no token", async (t) => {
  const origin = "https://mes.example.com";
  const { api, get } = await start(t, { token: "secret", origins: [origin] });
  const allowed = ({ headers }) => headers.get("access-control-allow-origin");
  const headers = {
    origin,
    "access-control-request-method": "GET",
    "access-control-request-headers": "authorization",
  };
  const preflight = await fetch(api + RPM, { method: "OPTIONS", headers });
  assert.deepEqual([preflight.status, allowed(preflight)], [204, origin]);
  assert.equal(allowed(await get(RPM, { origin })), origin);
  assert.equal(allowed(await get(RPM, { origin: "https://other.example.com" })), null);
  assert.equal(allowed(await (await start(t)).get(RPM, { origin })), null);
});

test("requests past the rate are told when to come back", async (t) => {
  const { get } = await start(t, { limits: { requestsPerMinute: 2 } });
  const replies = [await get(RPM), await get("/catalog"), await get(RPM)];
  assert.deepEqual(
    replies.map(({ status }) => status),
    [200, 200, 429],
  );
  assert.ok(Number(replies[2].headers.get("retry-after")) > 0);
});

test("unsafe or wrong settings are refused before anything listens", async () => {
  const refused = (options, pattern) =>
    assert.rejects(serve({ database: ":memory:", port: 0, ...options }), pattern);
  await refused({ host: "0.0.0.0" }, /anyone could read the data/);
  await refused({ token: "" }, /token is empty/);
  await refused({ origins: ["https://mes.example.com/page"] }, /is not an origin/);
  await refused({ limits: { pageRows: 0 } }, /pageRows cannot be 0/);
});

test("a database's own error goes to the log, as JSON, and not to the client", async (t) => {
  const lines = [];
  const logger = { stream: { write: (line) => lines.push(JSON.parse(line)) } };
  const { get, run } = await start(t, { logger, token: "secret" });
  const headers = { authorization: "Bearer secret" };
  await get("/catalog", headers);
  await run("DROP TABLE measures_values");
  const response = await get(RPM, headers);
  assert.equal(response.status, 500);
  assert.doesNotMatch(await response.text(), /measures_values/);
  assert.ok(lines.some(({ err }) => err?.message.includes("measures_values")));
  assert.doesNotMatch(JSON.stringify(lines), /secret/);
});

test("as a plugin it leaves the host's own routes alone", async (t) => {
  const [app, database] = [fastify(), await databaseOf(SMALL)];
  t.after(() => app.close().then(() => database.close()));
  app.get("/own", async () => "mine");
  await app.register(measuresEndpoint, { prefix: "/quality", database, token: "secret" });
  const own = await app.inject("/own");
  assert.deepEqual([own.body, own.headers["cache-control"]], ["mine", undefined]);
  assert.equal((await app.inject("/quality/catalog")).statusCode, 401);
  const reply = await app.inject({ url: `/quality${RPM}`, headers: { authorization: "Bearer secret" } });
  assert.equal(reply.json().items.length, 5);
});

test("closing lets a request in flight finish", async () => {
  let closing;
  const server = await serveFixture(SMALL, { authorize: () => Boolean((closing = server.close())) });
  assert.equal((await (await fetch(server.api + RPM)).json()).items.length, 5);
  await closing;
});
