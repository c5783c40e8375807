import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Remote } from "../../src/server/client/remote.js";
import { serve } from "../../src/server/index.js";
import { loadRows } from "../../src/server/records/load.js";
import { assertServed } from "../server/suites/column-types.js";
import { ENDLESS_COUNT, endlessPlant } from "../server/suites/stopping.js";
import { startPostgres } from "../support/engines.js";
import { openFor, ownPlant } from "../support/own-plant.js";
import { eventually, startPgBouncer, temporaryFolder, unprivileged } from "../support/programs.js";
import { post } from "../support/server.js";

let engine;
before(async () => (engine = await startPostgres()));
after(() => engine.stop());

async function apiOf(t, database, options = {}) {
  const server = await serve({ database, port: 0, ...options });
  t.after(() => server.close());
  return `${server.url}/api`;
}

const withSetting = (url, setting) => `${url}?options=${encodeURIComponent(`-c ${setting}`)}`;

test("statement_timeout is named, and the browser's client does not ask again", async (t) => {
  const { url } = await endlessPlant(engine);
  let requests = 0;
  const authorize = () => ++requests > 0;
  const remote = new Remote(await apiOf(t, withSetting(url, "statement_timeout=1500"), { authorize }));
  await assert.rejects(remote.request(remote.urlOf("components/motor/instances")), {
    status: 422,
    message: /statement_timeout/,
  });
  assert.equal(requests, 1);
});

test("a database that is not in UTF-8 is still searched, with a warning that only case is ignored", async (t) => {
  const { url, run } = await engine.create();
  await run("CREATE DATABASE western TEMPLATE template0 ENCODING 'WIN1252' LOCALE 'C'");
  const database = await openFor(t, new URL("/western", url).href);
  const catalog = { components: [{ id: "c", name: "C" }], processes: [], datasets: [] };
  const units = ["LINIE-1", "Maß-2", "5µm²"].map((identifier, index) => ({ id: index + 1, identifier }));
  await loadRows(database, catalog, [{ instances: { c: units } }]);
  const logged = [];
  const stream = { write: (line) => logged.push(line) };
  const api = await apiOf(t, database, { logger: { level: "warn", stream } });
  assert.match(logged.join(), /Searches ignore only case.*UTF8/);
  for (const search of [["linie"], ["maß"], ["µm²"]])
    assert.equal((await post(`${api}/slices`, { scope: { search } })).count, 1, search[0]);
  const search = ["linie-1", "MAß-2"];
  assert.equal((await post(`${api}/slices`, { scope: { search } })).count, 2);
});

test("a NUL in a search or a filter is refused by name", async (t) => {
  const api = await apiOf(t, (await ownPlant(engine)).database);
  for (const [path, body] of [
    ["slices", { scope: { search: ["P\0"] } }],
    ["slices", { scope: { search: ["P-1", "P\0"] } }],
    ["elements", { field: "leak.station", search: "\0" }],
  ])
    await assert.rejects(post(`${api}/${path}`, body), { status: 400, message: /NUL/ });
});

test("an account that prints floats with fewer digits still gets every digit", async (t) => {
  const plant = await ownPlant(engine, { "values.number_value": { served: [0.1 + 0.2, 1 / 3, 0.1, 0.29] } });
  await assertServed(t, { ...plant, database: withSetting(plant.url, "extra_float_digits=0") });
});

async function assertStopsWhenLeft(t, url, run) {
  const api = await apiOf(t, url);
  const running = async () => {
    const rows =
      await run(`SELECT pid FROM pg_stat_activity WHERE state = 'active' AND pid <> pg_backend_pid()
      AND backend_type = 'client backend' AND datname = current_database() AND query LIKE '%count(%'`);
    return rows.length;
  };
  const leaving = new AbortController();
  const asking = post(`${api}/executions`, ENDLESS_COUNT, { signal: leaving.signal });
  await eventually(async () => (await running()) === 1, "the query runs");
  leaving.abort();
  await assert.rejects(asking, { name: "AbortError" });
  await eventually(async () => (await running()) === 0, "the query stops", 10);
  assert.equal((await fetch(`${api}/health`)).status, 200);
}

test("behind pgbouncer with a full pool, a query is stopped when its client leaves", async (t) => {
  const { url, run } = await endlessPlant(engine);
  const port = await startPgBouncer(t, engine.port);
  await assertStopsWhenLeft(t, url.replace(`:${engine.port}/`, `:${port}/`), run);
});

test("over TLS too, a query is stopped when its client leaves", async (t) => {
  const folder = temporaryFolder();
  const [key, certificate] = ["key", "certificate"].map((name) => join(folder, name));
  const words = ["req", "-x509", "-nodes", "-subj", "/CN=localhost", "-keyout", key, "-out", certificate];
  execFileSync("openssl", words, { ...unprivileged(folder), cwd: folder, stdio: "ignore" });
  const secure = await startPostgres(["ssl=on", `ssl_key_file=${key}`, `ssl_cert_file=${certificate}`]);
  t.after(() => secure.stop().then(() => rmSync(folder, { recursive: true })));
  const { url, run } = await endlessPlant(secure);
  await assertStopsWhenLeft(t, `${url}?sslmode=no-verify`, run);
});
