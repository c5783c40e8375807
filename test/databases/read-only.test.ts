import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { serve } from "../../src/server/index.js";
import { startPostgres } from "../support/engines.js";
import { post, readPages } from "../support/server.js";

const uuid = (number) => `00000000-0000-0000-0000-00000000000${number}`;

test("the documented views serve a plant's own tables to a read-only account", async (t) => {
  const engine = await startPostgres();
  const { url, run } = await engine.create();
  await run(`CREATE TABLE pumps (id uuid, serial_no varchar(20), order_no integer);
    CREATE TABLE leak_tests (id integer, pump_id uuid, tested_at timestamptz, rig text, passed boolean, leak_rate numeric(6, 3));
    INSERT INTO pumps VALUES ('${uuid(1)}', 'P-1', 7), ('${uuid(2)}', 'P-2', 8);
    INSERT INTO leak_tests VALUES (1, '${uuid(1)}', '2025-01-06 08:00Z', 'R1', false, 0.75),
      (2, '${uuid(1)}', '2025-01-06 09:00Z', 'R1', true, 0.25), (3, '${uuid(2)}', '2025-01-07 08:00Z', 'R2', true, 0.125)`);
  await run(
    /```sql\n(CREATE VIEW measures_components.*?)```/s.exec(readFileSync("docs/server.md", "utf8"))[1],
  );
  const server = await serve({
    database: url.replace("plant@", "measures@"),
    port: 0,
    limits: { pageRows: 1 },
  });
  t.after(() => server.close().then(engine.stop));
  const api = `${server.url}/api`;

  const definition = { attributes: ["pump.work_order"], measures: ["leak-rate:avg", "leak-rate.fail_rate"] };
  assert.deepEqual((await post(`${api}/executions`, { definition })).data, [
    [0.5, 0.5],
    [0.125, 0],
  ]);
  const column = async (path, name) =>
    (await readPages(`${api}/${path}`)).flatMap(({ items }) => items.map((item) => item[name]));
  assert.deepEqual(await column("components/pump/instances", "id"), [uuid(1), uuid(2)]);
  const { slice } = await post(`${api}/slices`, { scope: { search: ["p-1"] } });
  assert.deepEqual(await column(`datasets/leak-rate/values?slice=${slice}`, "value"), [0.75, 0.25]);
});
