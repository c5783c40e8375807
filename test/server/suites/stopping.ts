// A query must not outlive its request.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { sql } from "../../../src/server/database/sql.js";
import { serve } from "../../../src/server/index.js";
import { post } from "../../support/server.js";

export const ENDLESS_COUNT = { definition: { measures: ["motor.count"] } };

/** A database whose units take hours to count. */
export async function endlessPlant(engine) {
  const made = await engine.create();
  const numbers = (name) =>
    engine.name === "ClickHouse"
      ? `(SELECT number AS ${name} FROM numbers(30000)) AS ${name}_series`
      : `generate_series(1, 30000) AS ${name}_series(${name})`;
  await made.run(`CREATE VIEW measures_components AS SELECT 'motor' AS id, 'Motor' AS name;
    CREATE VIEW measures_processes AS SELECT 'p' AS id, 'P' AS name, 'motor' AS component_id;
    CREATE VIEW measures_datasets AS SELECT 'd' AS id, 'D' AS name, 'p' AS process_id, 'CHECKBOX' AS type;
    CREATE VIEW measures_entries AS SELECT 'p' AS process_id, 1 AS id, 1 AS unit_id;
    CREATE VIEW measures_values AS SELECT 'd' AS dataset_id, 1 AS id, 1 AS entry_id;
    CREATE VIEW measures_units AS SELECT 'motor' AS component_id, a AS id, 'M' AS identifier
      FROM ${["a", "b", "c"].map(numbers)} WHERE (a + b + c) % 7 = 0`);
  return made;
}

/** Serves such a database, and tells when it begins and ends the count. */
export async function endless(t, engine, limits?, extend?) {
  const { database } = await endlessPlant(engine);
  let begin;
  const begun = new Promise((resolve) => (begin = resolve));
  const watched = (query) => (statement) => {
    const running = query(statement);
    if (statement.render(() => "?").includes("count(*)"))
      begin({ ended: running.catch((error) => error.message) });
    return running;
  };
  const read = (work, signal) => database.read((query) => work(watched(query)), signal);
  const server = await serve({ database: { ...database, read }, port: 0, limits, extend });
  t.after(() => server.close());
  const stillAnswers = async () =>
    assert.deepEqual(await database.read((query) => query(sql`SELECT 1`)), [[1]]);
  return { url: `${server.url}/api/executions`, begun, stillAnswers };
}

export function stoppingSuite(engineOf) {
  describe("stopping", { timeout: 120_000 }, () => {
    test("the database stops when the client leaves", async (t) => {
      const { url, begun, stillAnswers } = await endless(t, engineOf());
      const leaving = new AbortController();
      const asking = post(url, ENDLESS_COUNT, { signal: leaving.signal });
      const { ended } = await begun;
      leaving.abort();
      await assert.rejects(asking, { name: "AbortError" });
      assert.match(await ended, /interrupt|cancel/i);
      await stillAnswers();
    });

    test("the database stops when the time is up, and the client is told", async (t) => {
      const { url, begun, stillAnswers } = await endless(t, engineOf(), { querySeconds: 2 });
      await fetch(url.replace("executions", "catalog"));
      await assert.rejects(post(url, ENDLESS_COUNT), {
        status: 422,
        message: /more than 2 seconds/,
      });
      assert.match(await (await begun).ended, /interrupt|cancel/i);
      await stillAnswers();
    });
  });
}
