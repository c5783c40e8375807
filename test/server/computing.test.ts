import assert from "node:assert/strict";
import { test } from "node:test";
import { raw } from "../../src/server/database/sql.js";
import { serve } from "../../src/server/index.js";
import { smallFactory } from "../support/fixture.js";
import { numbered, post, readPages, serveFixture } from "../support/server.js";

const BY_STATION = { attributes: ["spin-test.station"], measures: ["max-rpm:max"] };

async function start(t, limits?) {
  const server = await serveFixture(numbered(smallFactory()), { limits });
  t.after(server.close);
  const run = (text) => server.database.read((query) => query(raw(text)));
  return { ...server, run, ask: (path, body) => post(`${server.api}/${path}`, body) };
}

async function serialsIn(api, component, { slice }) {
  const pages = await readPages(`${api}/components/${component}/instances?slice=${slice}`);
  return pages.flatMap(({ items }) => items.map(({ identifier }) => identifier));
}

test("windows of one snapshot agree with each other, and a new snapshot has the new data", async (t) => {
  const { ask, run } = await start(t);
  const row = async (offset, snapshot) =>
    (await ask("executions", { definition: BY_STATION, snapshot, offset: [offset, 0], size: [1, 1] })).data;
  assert.deepEqual(await row(0, "a"), [[10200]]);
  await run("UPDATE measures_values SET number_value = 1");
  assert.deepEqual([await row(1, "a"), await row(1, "b"), await row(1)], [[[11500]], [[1]], [[1]]]);
});

test("too large a body or result is refused, but a value picker can still search", async (t) => {
  const { ask } = await start(t, { bodyBytes: 500, resultRows: 2 });
  await assert.rejects(ask("executions", { definition: BY_STATION, snapshot: "x".repeat(500) }), {
    status: 413,
  });
  const definition = { attributes: ["motor.identifier"], measures: ["max-rpm"] };
  await assert.rejects(ask("executions", { definition }), {
    code: "DATA_TOO_LARGE_TO_COMPUTE",
    message: /more than 2 groups/,
  });
  const { items } = await ask("elements", { field: "motor.identifier", search: "m-4" });
  assert.deepEqual(
    items.map(({ title }) => title),
    ["M-4"],
  );
});

test("a wrong body gets an error that names its cause", async (t) => {
  const { ask } = await start(t);
  const wrong = (body, message, path = "executions") =>
    assert.rejects(
      ask(path, body),
      (error) => error.status < 500 && message.test(error.message),
      JSON.stringify(body),
    );
  await wrong([], /body/);
  await wrong({}, /definition/);
  await wrong({ definition: { measures: ["max-rmp"] } }, /Did you mean "max-rpm"/);
  await wrong({ definition: BY_STATION, settings: { timeZone: "Europe/Berlim" } }, /Europe\/Berlin/);
  await wrong({ definition: BY_STATION, settings: { weekStart: 9 } }, /weekStart/);
  await wrong(
    { definition: BY_STATION, settings: { shifts: [{ name: "A", start: "six", end: 0 }] } },
    /shift/,
  );
  await wrong({ definition: BY_STATION, offset: [-1, 0] }, /offset/);
  await wrong({ scope: { componentId: "drones" } }, /Did you mean "drone"/, "slices");
  await wrong(
    { scope: { filterBy: [{ key: "max-rpm", operator: "EQUALS", value: "fast" }] } },
    /needs a number/,
    "slices",
  );
  await wrong({ scope: { drills: [{ field: "max-rpm", range: [1] }] } }, /range/, "slices");
  await wrong({ field: "max-rpm", limit: -1 }, /limit/, "elements");
});

test("a request's text reaches the database only as bound values", async (t) => {
  const { database } = await start(t);
  const text = 'O\'Brien "MARKED" 100%';
  const [statements, bound] = [[], []];
  const watched = (query) => (statement) => {
    statements.push(statement.render((value) => (bound.push(value), "?")));
    return query(statement);
  };
  const read = (work, signal) => database.read((query) => work(watched(query)), signal);
  const server = await serve({ database: { ...database, read }, port: 0 });
  t.after(server.close);
  const filters = [
    { negativeAttributeFilter: { displayForm: "spin-test.operator", notIn: { values: [text] } } },
    {
      matchAttributeFilter: {
        label: "drone.status",
        operator: "endsWith",
        literal: text,
        negativeSelection: true,
      },
    },
  ];
  const scope = {
    filters,
    search: [text, "D-1"],
    filterBy: [{ key: "drone.status", operator: "NOT_CONTAINS", value: text }],
  };
  const common = { scope, settings: { shifts: [{ name: text, start: 0, end: 0 }] } };
  const definition = {
    attributes: ["spin-test.timestamp.shift"],
    measures: [{ item: "max-rpm", localIdentifier: text }],
  };
  assert.deepEqual((await post(`${server.url}/api/executions`, { ...common, definition })).data, [[28500]]);
  await post(`${server.url}/api/elements`, { ...common, field: "drone.status", search: text });
  await post(`${server.url}/api/slices`, { ...common, serials: [text] });
  assert.ok(bound.flat().includes(text));
  assert.doesNotMatch(statements.join(), /marked|max-rpm|spin-test/i);
});

test("a slice has its rows' whole genealogy, removed parts included, and no other row", async (t) => {
  const { api, ask } = await start(t);
  const reply = await ask("slices", { scope: { componentId: "drone", search: ["D-2"] } });
  assert.deepEqual([reply.count, reply.total], [1, 3]);
  const serials = await Promise.all(["drone", "motor", "bearing"].map((id) => serialsIn(api, id, reply)));
  assert.deepEqual(serials, [["D-2"], ["M-3", "M-4", "M-5"], ["L-1"]]);
});

test("past the limit a slice has only the units that were asked for by serial number", async (t) => {
  const { api, ask } = await start(t, { sliceUnits: 2 });
  const reply = await ask("slices", { serials: ["m-1"] });
  assert.deepEqual([reply.count, reply.limit], [3, 2]);
  assert.deepEqual(
    [await serialsIn(api, "drone", reply), await serialsIn(api, "motor", reply)],
    [["D-1"], ["M-1", "M-2"]],
  );
});

test("another server serves a slice too, unless its units have changed", async (t) => {
  const [one, second, third] = [await start(t), await start(t), await start(t)];
  const reply = await one.ask("slices", { scope: { search: ["D-1"] } });
  assert.deepEqual(await serialsIn(second.api, "drone", reply), ["D-1", "D-10"]);
  await third.run("DELETE FROM measures_units WHERE identifier = 'D-10'");
  await assert.rejects(serialsIn(third.api, "drone", reply), { status: 410 });
});
