// A query must not outlive its request.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { sql } from "../../../src/server/database/sql.js";
import { serve } from "../../../src/server/index.js";
import { post } from "../../support/server.js";

const DEFINITION = { measures: ["motor.count"] };

/** Serves units that take hours to count, and tells when the database begins and ends that. */
async function endless(t, engine, limits?) {
  const { database, run } = await engine.create();
  const numbers = "generate_series(1, 30000)";
  await run(`CREATE VIEW measures_components AS SELECT 'motor' AS id, 'Motor' AS name;
    CREATE VIEW measures_processes AS SELECT 'p' AS id, 'P' AS name, 'motor' AS component_id;
    CREATE VIEW measures_datasets AS SELECT 'd' AS id, 'D' AS name, 'p' AS process_id, 'CHECKBOX' AS type;
    CREATE VIEW measures_entries AS SELECT 'p' AS process_id, 1 AS id, 1 AS unit_id;
    CREATE VIEW measures_values AS SELECT 'd' AS dataset_id, 1 AS id, 1 AS entry_id;
    CREATE VIEW measures_units AS SELECT 'motor' AS component_id, a AS id, 'M' AS identifier
      FROM ${numbers} AS x(a), ${numbers} AS y(b), ${numbers} AS z(c) WHERE (a + b + c) % 7 = 0`);
  let begin;
  const begun = new Promise((resolve) => (begin = resolve));
  const watched = (query) => (statement) => {
    const running = query(statement);
    if (statement.render(() => "?").includes("count(*)"))
      begin({ ended: running.catch((error) => error.message) });
    return running;
  };
  const read = (work, signal) => database.read((query) => work(watched(query)), signal);
  const server = await serve({ database: { ...database, read }, port: 0, limits });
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
      const asking = post(url, { definition: DEFINITION }, { signal: leaving.signal });
      const { ended } = await begun;
      leaving.abort();
      await assert.rejects(asking, { name: "AbortError" });
      assert.match(await ended, /interrupt|cancel/i);
      await stillAnswers();
    });

    test("the database stops when the time is up, and the client is told", async (t) => {
      const { url, begun, stillAnswers } = await endless(t, engineOf(), { querySeconds: 2 });
      await fetch(url.replace("executions", "catalog"));
      await assert.rejects(post(url, { definition: DEFINITION }), {
        status: 422,
        message: /more than 2 seconds/,
      });
      assert.match(await (await begun).ended, /interrupt|cancel/i);
      await stillAnswers();
    });
  });
}
