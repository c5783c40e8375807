import assert from "node:assert/strict";
import { test } from "node:test";
import { serve } from "../../../src/server/index.js";
import { loadRows } from "../../../src/server/records/load.js";
import { figureCases } from "../../support/figure-cases.js";
import { pumpLine, readings } from "../../support/pump-line.js";
import { post } from "../../support/server.js";

export function figuresSuite(engineOf) {
  async function apiOf(fixture, t, limits = {}) {
    const { database } = await engineOf().create();
    await loadRows(database, fixture.catalog, [fixture]);
    const server = await serve({ database, port: 0, limits: { querySeconds: 600, ...limits } });
    t.after(server.close);
    return `${server.url}/api`;
  }

  figureCases(async (fixture, t) => {
    const api = await apiOf(fixture, t);
    return {
      read: (request) => post(`${api}/executions`, request),
      count: async (scope) => (await post(`${api}/slices`, { scope, countOnly: true })).count,
    };
  });

  test("the catalog keeps what it said of rework", async (t) => {
    const processes = [{ id: "test", rework: false }, { id: "repair", rework: true }, { id: "pack" }];
    const api = await apiOf(pumpLine([{ unit: 1 }], { processes }), t);
    const catalog = await (await fetch(`${api}/catalog`)).json();
    assert.deepEqual(
      catalog.processes.map(({ rework }) => rework),
      [false, true, undefined],
    );
  });

  test("the result of a process that repeats the others is refused while trial limits change it", async (t) => {
    const processes = [{ id: "test" }, { id: "all", repeats: true }];
    const api = await apiOf(pumpLine([{ unit: 1, value: 5, pass: true }], { processes }), t);
    const body = { definition: { measures: ["all.failures"] }, limits: { size: { usl: 4 } } };
    await assert.rejects(post(`${api}/executions`, body), /cannot judge .*all\.result.* by trial limits/);
  });

  test("an index of more values than the server may fetch is marked as unchecked", async (t) => {
    const api = await apiOf(readings([1, 2, 4, 3, 5], { usl: 9 }), t, { resultRows: 4 });
    const { notes } = await post(`${api}/executions`, {
      definition: { measures: ["size.cpk"] },
      notes: true,
    });
    assert.deepEqual(notes.measures, [{ warnings: [], unchecked: true }]);
  });
}
