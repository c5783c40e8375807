// The database must answer exactly as the browser's engine does.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { fieldElements } from "../../../src/engine/execution/elements.js";
import { executionQueries } from "../../../src/engine/execution/queries.js";
import { overlayPlant } from "../../../src/engine/overlay.js";
import { unitQueries } from "../../../src/engine/units/queries.js";
import { readUnits } from "../../../src/engine/units/read-units.js";
import { CYCLES } from "../../../src/model/calendar.js";
import { lineageComponents } from "../../../src/model/catalog.js";
import { newMeasure, newPopMeasure, newPositiveAttributeFilter } from "../../../src/model/execution/index.js";
import { keyOf } from "../../../src/model/keys.js";
import { resourcePath } from "../../../src/model/tables.js";
import { demoFactory } from "../../../src/server/demo/index.js";
import { Random } from "../../../src/server/demo/random.js";
import { serve } from "../../../src/server/index.js";
import { loadRows } from "../../../src/server/records/load.js";
import { contextOf, plantOf, scopeOf } from "../../support/plant.js";
import { RANDOM_NOW, randomExecutions } from "../../support/random-executions.js";
import { assertClose, post, readPages } from "../../support/server.js";
import { eighths, messyFactory, nestedBoxes } from "./messy-plants.js";
import { NOW, requestMaker, SETTINGS } from "./random-requests.js";

/** For a longer search: RANDOM_RUNS=20 RANDOM_SEED=2 npm run test:databases */
const [RUNS, SEED] = [Number(process.env.RANDOM_RUNS ?? 1), Number(process.env.RANDOM_SEED ?? 1)];

async function fetchSlice(api, catalog, slice) {
  const fixture = { catalog };
  const owners = {
    instances: catalog.components,
    links: catalog.components,
    entries: catalog.processes,
    values: catalog.datasets,
  };
  for (const [kind, list] of Object.entries(owners)) {
    fixture[kind] = {};
    for (const { id } of list) {
      const pages = await readPages(`${api}/${resourcePath({ kind, id })}?slice=${slice}`);
      fixture[kind][id] = pages.flatMap(({ items }) => items);
    }
  }
  return fixture;
}

function suiteOn(engineOf, name, fixture, size) {
  describe(`seeded random requests on ${name}`, () => {
    let server;
    let failure;
    const plants = SETTINGS.map((settings) => plantOf(fixture, settings));
    before(async () => {
      const { database } = await engineOf().create();
      await loadRows(database, fixture.catalog, [fixture]);
      const logger = {
        level: "error",
        stream: { write: (line) => (failure = JSON.parse(line).err?.message) },
      };
      server = await serve({
        database,
        port: 0,
        logger,
        limits: { requestsPerMinute: 0, querySeconds: 600 },
      });
    });
    after(() => server.close());

    /** Only cases with something to compare count, as agreement on nothing says little. */
    async function forCases(count, check) {
      let telling = 0;
      for (let index = 0; telling < count * RUNS; index++) {
        assert.ok(index < 20 + count * RUNS * 5, `only ${telling} of ${index} cases had data`);
        const plant = plants[index % plants.length];
        const random = new Random(SEED * 1e6 + index);
        const common = { settings: plant.settings, now: NOW };
        let asked;
        const ask = (path, body) => post(`${server.url}/api/${path}`, (asked = { ...common, ...body }));
        try {
          telling += Number(await check({ plant, make: requestMaker(plant, random), random, ask }));
        } catch (error) {
          throw new Error(`Case ${index}: ${error.message} ${failure ?? ""}\n${JSON.stringify(asked)}`, {
            cause: error,
          });
        }
      }
    }

    test("executions give the same headers, cells and totals", () =>
      forCases(size * 3, async ({ plant, make, random, ask }) => {
        const request = {
          definition: make.definition(),
          scope: random.chance(0.3) ? make.scope() : undefined,
          now: NOW,
          notes: random.chance(0.5),
        };
        const { definition, dimensions, ...window } = await ask("executions", request);
        assertClose(window, await executionQueries["execution.read"](contextOf(plant), request));
        return window.data.flat().some(Boolean);
      }));

    test("trial limits give the same yields, failures and rows", () =>
      forCases(size / 3, async ({ plant, make, random, ask }) => {
        const limits = make.trialLimits();
        const tried = contextOf(overlayPlant(plant, { calculated: {}, limits }));
        const { reference, process, component } = plant.fields.get(Object.keys(limits)[0]);
        const measures = [
          ...["first_pass_yield", "final_yield", "failures"].map((metric) => `${process.id}.${metric}`),
          ...["fail_rate", "ppk"].map((metric) => `${reference}.${metric}`),
          `${component.id}.rolled_yield`,
        ];
        const request = {
          definition: {
            measures,
            attributes: [`${component.id}.identifier`].slice(0, Number(random.chance(0.5))),
          },
          now: NOW,
        };
        const { definition, dimensions, limitsApplied, ...window } = await ask("executions", {
          ...request,
          limits,
        });
        assert.equal(limitsApplied, true);
        assertClose(window, await executionQueries["execution.read"](tried, request));

        const key = keyOf(plant.fields.get(random.pick([reference, `${process.id}.result`])));
        const scope = scopeOf(component.id, { filterBy: [{ key, operator: "FAILED", value: "" }] });
        const { count } = await ask("slices", { scope, limits, countOnly: true });
        assert.equal(count, unitQueries["units.count"](tried, { scope }).matchingRows);
        return !isDeepStrictEqual(
          window.data,
          (await executionQueries["execution.read"](contextOf(plant), request)).data,
        );
      }));

    test("value pickers list the same values and counts", () =>
      forCases(size / 2, async ({ plant, make, random, ask }) => {
        const options = {
          search: random.pick(["", "", "", "1", "B-"]),
          order: random.pick(["asc", "desc"]),
          now: NOW,
        };
        const request = {
          field: make.anyField().reference,
          scope: random.chance(0.5) ? make.scope() : undefined,
          ...options,
        };
        const page = await ask("elements", request);
        assertClose(page, fieldElements(contextOf(plant), request));
        return page.totalCount > 0;
      }));

    test("months, weeks and days of the year have the same counts", async () => {
      for (const plant of plants) {
        const common = { settings: plant.settings, now: NOW, limit: 400 };
        const times = plant.fields.all.filter(({ kind }) => kind === "time");
        for (const [index, period] of Object.keys(CYCLES).entries()) {
          const request = { ...common, field: `${times[index % times.length].reference}.${period}` };
          assertClose(
            await post(`${server.url}/api/elements`, request),
            fieldElements(contextOf(plant), request),
          );
        }
      }
    });

    test("conditions, searches and drills keep as many rows", () =>
      forCases(size * 1.5, async ({ plant, make, ask }) => {
        const scope = make.scope();
        const { count, total, unknownSerials } = await ask("slices", { scope, countOnly: true });
        assertClose(
          { matchingRows: count, totalRows: total, unknownSerials },
          unitQueries["units.count"](contextOf(plant), { scope }),
        );
        return count > 0 && count < total;
      }));

    test("a slice gives the rows, genealogy and values that the whole plant gives", () =>
      forCases(size / 5, async ({ plant, make, ask }) => {
        const scope = make.scope();
        const { slice } = await ask("slices", { scope });
        const sliced = plantOf(await fetchSlice(`${server.url}/api`, plant.catalog, slice), plant.settings);
        const lineage = lineageComponents(plant.catalog, scope.componentId);
        const keys = plant.fields.all.filter(({ component }) => lineage.includes(component.id)).map(keyOf);
        const rowsOf = (source) => {
          const { total, units } = readUnits(contextOf(source), {
            scope,
            sortBy: [],
            keys,
            offset: 0,
            limit: 5,
          });
          return { total, units };
        };
        assertClose(rowsOf(sliced), rowsOf(plant));
        return rowsOf(plant).total > 0;
      }));
  });
}

/** The executions that the browser's engine is checked on against SQL written apart from it. */
function demoSuite(engineOf, count) {
  test("the demo factory's seeded random executions give the browser's results", async (t) => {
    const factory = demoFactory({ drones: 60 });
    for (const row of Object.values(factory.values).flat())
      if (typeof row.value === "number") row.value = eighths(row.value);
    for (const row of Object.values(factory.entries).flat()) row.cycle_time = eighths(row.cycle_time);
    const { database } = await engineOf().create();
    await loadRows(database, factory.catalog, [factory]);
    const server = await serve({ database, port: 0, limits: { querySeconds: 600 } });
    t.after(server.close);
    const plants = SETTINGS.map((settings) => plantOf(factory, settings));
    for (const [index, random] of randomExecutions(count * RUNS, SEED).entries()) {
      const plant = plants[index % plants.length];
      const request = { definition: random, now: RANDOM_NOW };
      const { definition, dimensions, ...window } = await post(`${server.url}/api/executions`, {
        ...request,
        settings: plant.settings,
      });
      assertClose(window, await executionQueries["execution.read"](contextOf(plant), request));
    }
  });
}

function comparableSuite(engineOf) {
  test("values in different units are not combined, and last year's week has the same number", async (t) => {
    const runs = [
      [1, "2020-01-01", 25, null],
      [1, "2020-12-30", 1, "in"],
      [2, "2021-01-05", 26, "mm"],
      [2, "2022-01-04", 28, null],
    ];
    const fixture = {
      catalog: {
        components: [{ id: "rod", name: "Rod" }],
        processes: [{ id: "cut", name: "Cut", component_id: "rod" }],
        datasets: [
          { id: "length", name: "Length", process_id: "cut", type: "PARAMETRIC_QUANTITATIVE", unit: "mm" },
        ],
      },
      instances: { rod: [1, 2].map((id) => ({ id, identifier: `R${id}` })) },
      links: {},
      entries: {
        cut: runs.map(([unit, day], id) => ({
          id,
          unique_identifier_id: unit,
          timestamp: `${day}T12:00:00Z`,
          cycle_time: 2 ** id,
        })),
      },
      values: { length: runs.map(([, , value, unit], id) => ({ id, process_entry_id: id, value, unit })) },
    };
    const { database } = await engineOf().create();
    await loadRows(database, fixture.catalog, [fixture]);
    const server = await serve({ database, port: 0 });
    t.after(server.close);
    const dataOf = async (definition) => (await post(`${server.url}/api/executions`, { definition })).data;

    await assert.rejects(dataOf({ measures: ["length:avg"] }), /both in and mm/);
    const filters = [newPositiveAttributeFilter("rod.identifier", ["R2"])];
    assert.deepEqual(await dataOf({ measures: ["length:avg"], filters }), [[27]]);
    const mean = { ...keyOf(plantOf(fixture).fields.get("length")), aggregation_operator: "AVERAGE" };
    assert.deepEqual(await dataOf({ measures: [newMeasure(mean)] }), [[27]]);
    const time = newMeasure("cut.cycle_time");
    const measures = [time, newPopMeasure(time, "cut.timestamp.year")];
    assert.deepEqual(await dataOf({ attributes: ["cut.timestamp.week"], measures }), [
      [1, null],
      [2, null],
      [4, 1],
      [8, 4],
    ]);
  });
}

export function equalitySuite(engineOf, share) {
  comparableSuite(engineOf);
  demoSuite(engineOf, 50 * share);
  suiteOn(engineOf, "a messy factory", messyFactory(), 30 * share);
  suiteOn(engineOf, "boxes in boxes", nestedBoxes(), 10 * share);
}
