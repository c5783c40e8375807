// What the server remembers of the data must not outlast a change to it.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { rowSetOf } from "../../../src/server/database/row-sets.js";
import { serve } from "../../../src/server/index.js";
import { loadRows } from "../../../src/server/records/load.js";
import { post } from "../../support/server.js";

const CATALOG = {
  components: [{ id: "motor", name: "Motor" }],
  processes: [{ id: "spin", name: "Spin", component_id: "motor" }],
  datasets: [{ id: "rpm", name: "RPM", process_id: "spin", type: "PARAMETRIC_QUANTITATIVE", unit: "rpm" }],
};
const ROWS = {
  instances: { motor: [1, 2].map((id) => ({ id, identifier: `M${id}` })) },
  entries: { spin: [1, 2].map((id) => ({ id, unique_identifier_id: id })) },
  values: { rpm: [] },
};

/** Two motors that ran at 10 and 30. `spy.before` is awaited before each aggregate, whose text `spy.last` keeps. */
async function twoMotors(t, engine) {
  const { database, run } = await engine.create();
  await loadRows(database, CATALOG, [ROWS]);
  const addValues = (...rows) =>
    database.write(async (writer) => {
      await writer.insert("values", [rowSetOf(rows.map((row) => ({ dataset_id: "rpm", ...row })))]);
    });
  await addValues({ id: 1, entry_id: 1, number_value: 10 }, { id: 2, entry_id: 2, number_value: 30 });
  const spy = { last: "", before: undefined };
  const watched = (query) => async (statement) => {
    const { text } = statement.numbered();
    if (text.includes("t.reading")) {
      spy.last = text;
      await spy.before?.();
    }
    return query(statement);
  };
  const read = (work, signal) => database.read((query, stamp) => work(watched(query), stamp), signal);
  const server = await serve({ database: { ...database, read }, port: 0 });
  t.after(() => server.close());
  const mean = async () =>
    (await post(`${server.url}/api/executions`, { definition: { measures: ["rpm:avg"] } })).data.flat()[0];
  /** The first request after a change tests each row, the second searches, and the third remembers. */
  const assertMean = async (expected) => {
    for (let request = 0; request < 3; request++) assert.equal(await mean(), expected);
  };
  return { run, addValues, spy, mean, assertMean };
}

export function changesSuite(engineOf, _share, name) {
  const isClickHouse = name === "ClickHouse";
  const ROW_TESTS = /measures_units|measured_in|e\+37/;

  describe("data that changes between requests", () => {
    test("clean data is not tested row by row, until an overload code or another unit arrives", async (t) => {
      const { addValues, spy, mean, assertMean } = await twoMotors(t, engineOf());
      await assertMean(20);
      // PostgreSQL's stamp also changes when it analyzes some other database.
      for (let tries = 0; tries < 5 && ROW_TESTS.test(spy.last); tries++) await mean();
      assert.doesNotMatch(spy.last, ROW_TESTS);
      await addValues({ id: 3, entry_id: 1, number_value: 9.9e37 });
      await assertMean(20);
      await addValues({ id: 4, entry_id: 1, number_value: 1, unit: "Hz" });
      for (let request = 0; request < 3; request++) await assert.rejects(mean(), /Hz/);
    });

    test("a unit that is deleted by hand takes its values along", async (t) => {
      const { run, assertMean } = await twoMotors(t, engineOf());
      await assertMean(20);
      await run(`DELETE FROM measures_units${isClickHouse ? "_rows" : ""} WHERE id = 2`);
      await assertMean(10);
    });

    test("a change in the middle of a request is not read without its test", async (t) => {
      const { addValues, spy, assertMean } = await twoMotors(t, engineOf());
      await assertMean(20);
      spy.before = () => {
        spy.before = undefined;
        return addValues({ id: 3, entry_id: 1, number_value: 9.9e37 });
      };
      await assertMean(20);
    });

    test("behind a plant's own view every row is tested", async (t) => {
      const { run, spy, assertMean } = await twoMotors(t, engineOf());
      await run(`${isClickHouse ? "RENAME TABLE measures_units" : "ALTER TABLE measures_units RENAME"} TO motors;
        CREATE VIEW measures_units AS SELECT * FROM motors`);
      await assertMean(20);
      assert.match(spy.last, /measures_units/);
    });
  });
}
