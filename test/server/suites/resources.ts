// What every engine must do for the protocol's GET routes.
import { tableFromIPC } from "@uwdata/flechette";
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { resourcePath } from "../../../src/model/tables.js";
import { demoFactory } from "../../../src/server/demo/index.js";
import { serve } from "../../../src/server/index.js";
import { loadRows } from "../../../src/server/records/load.js";
import { readPages } from "../../support/server.js";

const ARROW = "application/vnd.apache.arrow.stream";
const withoutMilliseconds = (rows) => JSON.parse(JSON.stringify(rows).replaceAll(".000Z", "Z"));

const AWKWARD_ID = 'it\'s a \\ "test"; -- {p1:String} $1 / 100% ü';
const AWKWARD_TEXTS = [AWKWARD_ID, "", "\\N", "NULL", "line\nbreak\ttab", "😀"];
const AWKWARD_NUMBERS = [0.1 + 0.2, 1 / 3, -1e-300, 1.7976931348623157e308, 123456789.12345679, 5e-324];

function awkwardFixture() {
  const dataset = (id, type, rest = {}) => ({ id, name: id, process_id: "p", type, ...rest });
  const values = (list) => list.map((value, index) => ({ id: index + 1, process_entry_id: 2 ** 40, value }));
  return {
    catalog: {
      components: [{ id: "c", name: "C" }],
      processes: [{ id: "p", name: "P", component_id: "c" }],
      datasets: [
        dataset(AWKWARD_ID, "PARAMETRIC_QUALITATIVE", { order: ["b", "a"] }),
        dataset("number", "PARAMETRIC_QUANTITATIVE", { lsl: 0.1 + 0.2 }),
        dataset("time", "DATETIME"),
        dataset("date", "DATETIME", { date_only: true }),
      ],
    },
    values: {
      [AWKWARD_ID]: values(AWKWARD_TEXTS),
      number: values([...AWKWARD_NUMBERS, null]),
      time: values(["1969-12-31T23:59:59.999Z", "2025-03-30T01:00:00.001Z", "2099-01-01T00:00:00.007Z"]),
      date: values(["1955-11-05", "2024-02-29"]),
    },
  };
}

export function resourceSuite(engineOf) {
  describe("resources", () => {
    const factory = demoFactory({ drones: 30 });
    const servers = [];
    let api;
    async function apiOn(database) {
      servers.push(await serve({ database, port: 0, limits: { pageRows: 50 } }));
      return `${servers.at(-1).url}/api`;
    }
    async function apiOf(fixture) {
      const { database } = await engineOf().create();
      await loadRows(database, fixture.catalog, [fixture]);
      return apiOn(database);
    }
    before(async () => (api = await apiOf(factory)));
    after(() => Promise.all(servers.map((server) => server.close())));

    test("the catalog and every row come back as they went in, over several pages", async () => {
      assert.deepEqual(await (await fetch(`${api}/catalog`)).json(), factory.catalog);
      for (const kind of ["instances", "links", "entries", "values"]) {
        for (const [id, rows] of Object.entries(factory[kind])) {
          const pages = await readPages(`${api}/${resourcePath({ kind, id })}`);
          assert.equal(pages.length, Math.ceil(rows.length / 50));
          assert.deepEqual(
            withoutMilliseconds(pages.flatMap((page) => page.items)),
            rows,
            `${kind} of ${id}`,
          );
        }
      }
    });

    test("Arrow holds the same rows, with the next page and the cursor in its metadata", async () => {
      const url = `${api}/processes/spin-test/entries`;
      const response = await fetch(url, { headers: { accept: `${ARROW}, application/json` } });
      assert.equal(response.headers.get("content-type"), ARROW);
      const table = tableFromIPC(await response.arrayBuffer());
      const expected = factory.entries["spin-test"].slice(0, 50);
      assert.deepEqual(
        table.toArray(),
        expected.map((row) => ({ ...row, timestamp: Date.parse(row.timestamp) })),
      );
      const { next, cursor } = await (await fetch(url)).json();
      assert.deepEqual(Object.fromEntries(table.schema.metadata), { next, cursor });
      assert.equal(response.headers.get("link"), `<${next}>; rel="next"`);
    });

    test("text, numbers and times keep every character, digit and millisecond", async () => {
      const fixture = awkwardFixture();
      const own = await apiOf(fixture);
      assert.deepEqual(await (await fetch(`${own}/catalog`)).json(), fixture.catalog);
      for (const [id, rows] of Object.entries(fixture.values)) {
        const [{ items }] = await readPages(`${own}/${resourcePath({ kind: "values", id })}`);
        assert.deepEqual(items, rows);
      }
    });

    test("a plant's own views need only the required columns, and may have text ids and decimals", async () => {
      const { database, run } = await engineOf().create();
      const views = {
        components: "SELECT 'pump' AS id, 'Pump' AS name",
        processes: "SELECT 'leak' AS id, 'Leak test' AS name, 'pump' AS component_id",
        datasets:
          "SELECT 'rate' AS id, 'Rate' AS name, 'leak' AS process_id, 'PARAMETRIC_QUANTITATIVE' AS type",
        units: "SELECT 'pump' AS component_id, 'u-1' AS id, 'P-1' AS identifier",
        entries: "SELECT 'leak' AS process_id, 'e-1' AS id, 'u-1' AS unit_id",
        values: `SELECT 'rate' AS dataset_id, CAST(9007199254740993 AS BIGINT) AS id, 'e-1' AS entry_id,
          CAST(1.25 AS DECIMAL(8, 2)) AS number_value`,
      };
      for (const [name, select] of Object.entries(views))
        await run(`CREATE VIEW measures_${name} AS ${select}`);
      const own = await apiOn(database);
      const response = await fetch(`${own}/datasets/rate/values`);
      assert.deepEqual(await response.json(), {
        items: [{ id: "9007199254740993", process_entry_id: "e-1", value: 1.25 }],
      });
      const headers = { "if-none-match": response.headers.get("etag") };
      assert.equal((await fetch(`${own}/datasets/rate/values`, { headers })).status, 304);
      assert.deepEqual(await readPages(`${own}/components/pump/links`), [{ items: [] }]);
    });
  });
}
