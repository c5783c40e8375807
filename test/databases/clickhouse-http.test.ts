// What only a real server's accounts, transport and proxy can show.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after, before, test } from "node:test";
import { sql } from "../../src/server/database/sql.js";
import { serve } from "../../src/server/index.js";
import { loadRows } from "../../src/server/records/load.js";
import { assertServed } from "../server/suites/column-types.js";
import { ENDLESS_COUNT, endlessPlant } from "../server/suites/stopping.js";
import { startClickHouse } from "../support/engines.js";
import { openFor, ownPlant } from "../support/own-plant.js";
import { eventually, startNginx } from "../support/programs.js";
import { post, readPages } from "../support/server.js";

let engine;
before(async () => (engine = await startClickHouse("Europe/Berlin")));
after(() => engine.stop());

const as = (url, account, port = engine.port) =>
  url.replace("//plant:", `//${account}:`).replace(`:${engine.port}/`, `:${port}/`);

async function apiOf(t, database, limits?) {
  const server = await serve({ database, port: 0, limits });
  t.after(() => server.close());
  return `${server.url}/api`;
}

const countsRunning = async (run) =>
  Number(
    await run(
      "SELECT count() FROM system.processes WHERE query LIKE '%count(*)%measures' || '_units%' AND query_id <> queryID()",
    ),
  );

test("a query stops when the client leaves", async (t) => {
  const { url, run } = await endlessPlant(engine);
  const api = await apiOf(t, url, { querySeconds: 600 });
  const leaving = new AbortController();
  const asking = post(`${api}/executions`, ENDLESS_COUNT, { signal: leaving.signal });
  await eventually(async () => (await countsRunning(run)) === 1, "the query runs");
  leaving.abort();
  await assert.rejects(asking, { name: "AbortError" });
  await eventually(async () => (await countsRunning(run)) === 0, "the query stops", 10);
});

for (const [account, isProxied] of [
  ["plant", false],
  ["plant", true],
  ["reader", false],
]) {
  test(`a query of "${account}" stops when its time is up${isProxied ? ", behind nginx" : ""}`, async (t) => {
    const { url, run } = await endlessPlant(engine);
    const port = isProxied ? await startNginx(t, engine.port) : engine.port;
    const api = await apiOf(t, as(url, account, port), { querySeconds: 3 });
    const asking = assert.rejects(post(`${api}/executions`, ENDLESS_COUNT), { status: 422 });
    await eventually(async () => (await countsRunning(run)) === 1, "the query runs");
    await asking;
    await eventually(async () => (await countsRunning(run)) === 0, "the query stops", 10);
  });
}

test("an account's own time limit is named, with a status that is not retried", async (t) => {
  const api = await apiOf(t, as((await endlessPlant(engine)).url, "hurried"));
  await assert.rejects(post(`${api}/executions`, ENDLESS_COUNT), {
    status: 422,
    message: /max_execution_time/,
  });
});

test("readonly = 2 is served, and readonly = 1 is refused at the start", async (t) => {
  const plant = await ownPlant(engine);
  await assertServed(t, { ...plant, database: as(plant.url, "reader") });
  await assert.rejects(apiOf(t, as(plant.url, "strict")), /needs readonly = 2/);
});

test("a Date is the start of that day in the server's zone", async (t) => {
  const stored = ["2025-01-31", "2025-02-01", "2025-07-01", "2025-07-02"];
  const served = stored.map((day, index) => new Date(`${day}T00:00+0${index < 2 ? 1 : 2}:00`).toISOString());
  await assertServed(t, await ownPlant(engine, { "entries.recorded_at": { type: "Date", stored, served } }));
});

test("thousands of long serial numbers are written, replaced and found behind nginx", async (t) => {
  const url = as((await engine.create()).url, "plant", await startNginx(t, engine.port));
  const database = await openFor(t, url);
  const serials = Array.from({ length: 2500 }, (_, index) => `${"ü'\\".repeat(20)}-${index}`);
  const catalog = { components: [{ id: "c", name: "C" }], processes: [], datasets: [] };
  const units = serials.map((identifier, index) => ({ id: index + 1, identifier }));
  await loadRows(database, catalog, [{ instances: { c: units } }]);
  await database.write((writer) =>
    writer.remove(
      "units",
      units.slice(500).map(({ id }) => id),
    ),
  );
  const api = await apiOf(t, database);
  const { count, unknownSerials, slice } = await post(`${api}/slices`, { scope: { search: serials } });
  assert.deepEqual([count, unknownSerials], [500, serials.slice(500)]);
  assert.deepEqual(
    (await readPages(`${api}/components/c/instances?slice=${slice}`))[0].items,
    units.slice(0, 500),
  );

  const search = ["x".repeat(200_000)];
  await assert.rejects(post(`${api}/slices`, { scope: { search } }), {
    status: 422,
    message: /http_max_field_value_size/,
  });
  const tooMuch = Array.from({ length: 30 }, (_, index) => String(index).repeat(50_000));
  await assert.rejects(
    database.read((query) => query(sql`SELECT ${database.dialect.isIn(sql`'a'`, tooMuch)}`)),
    { code: "DATA_TOO_LARGE_TO_COMPUTE", message: /proxy/ },
  );
});

/** Stands in for a ClickHouse of another version, which cannot be installed beside this one. */
async function pretendVersion(t, version) {
  const urls = [];
  const server = createServer((request, reply) => {
    urls.push(request.url);
    request.resume().on("end", () => reply.end(JSON.stringify({ data: [[version, "0"]] })));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close());
  return { url: `clickhouse://127.0.0.1:${server.address().port}/plant`, urls };
}

for (const [version, isTooOld] of [
  ["23.8.16.1", true],
  ["24.3.9.5", true],
  ["24.4.1.1", false],
]) {
  test(`version ${version} ${isTooOld ? "starts with a warning, which a recursive query repeats" : "is enough"}`, async (t) => {
    const { url, urls } = await pretendVersion(t, version);
    const database = await openFor(t, url);
    const logged = [];
    const stream = { write: (line) => logged.push(JSON.parse(line).msg) };
    const server = await serve({ database, port: 0, logger: { level: "warn", stream } });
    t.after(() => server.close());
    const message = `This ClickHouse is version ${version}, and 24.4 or later is needed to follow a component that holds its own kind.`;
    assert.equal(logged.includes(message), isTooOld);
    assert.doesNotMatch(urls[0], /precise_float_parsing|readonly/);

    await database.read((query) => query(sql`SELECT 1`));
    const walking = database.read((query) => query(database.dialect.closure(sql`walks`, sql`SELECT 1`)));
    await (isTooOld ? assert.rejects(walking, { code: "BAD_REQUEST", message }) : walking);
  });
}

test("a server that may ignore the settings beside a body of values gets them in the URL", async (t) => {
  for (const [version, isInUrl] of [
    ["24.10.1.1", true],
    ["25.8.1.1", false],
  ]) {
    const { url, urls } = await pretendVersion(t, version);
    await (await openFor(t, url)).read((query) => query(sql`SELECT ${"P-1"}`));
    assert.equal(urls.at(-1).includes("P-1"), isInUrl);
  }
});
