// What people type finds the same rows in the database as in the browser's engine.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { fieldElements } from "../../../src/engine/execution/elements.js";
import { executionQueries } from "../../../src/engine/execution/queries.js";
import { resolveCondition } from "../../../src/model/conditions.js";
import { Random } from "../../../src/server/demo/random.js";
import { serve } from "../../../src/server/index.js";
import { loadRows } from "../../../src/server/records/load.js";
import { contextOf, plantOf, UTC } from "../../support/plant.js";
import { pumpLine, times } from "../../support/pump-line.js";
import { post, readPages } from "../../support/server.js";

/** The texts of one line are the same but for case, width or form. None holds a text of another line. */
const ALIKE = [
  ["İlker", "ilker", "ILKER", "ılker", "I\u0307lker", "i\u0307lker"],
  ["K-2", "Ｋ－２", "ｋ−２", "\u212a\u20112"],
  ["Straße", "STRASSE", "STRAẞE"],
  ["Müller", "MU\u0308LLER"],
  ["Muller"],
  ["ΟΔΟΣ", "οδος", "οδοσ"],
  ["Сборка", "СБОРКА"],
  ["ガス", "ｶﾞｽ", "カ\u3099ス"],
  ["カス", "ｶｽ"],
  ["5 µm²", "5\u00a0μM2", "5 ㎛²"],
  ["ﬁt ①", "FIT 1", "𝐅it 1"],
  ["[a]%_\\", "［Ａ］％＿＼"],
];
const CLOCKS = [
  "05:59:59.999",
  "06:00:00",
  "13:58:59.999",
  "13:59:00",
  "13:59:20.5",
  "13:59:59.999",
  "14:00:00",
];

export function typedTextSuite(engineOf, share = 1) {
  describe("typed text and times", () => {
    const texts = ALIKE.flat();
    const fixture = pumpLine(times(texts.length, (unit) => ({ unit, value: unit })));
    texts.forEach((text, index) => (fixture.instances.pump[index].identifier = text));
    CLOCKS.forEach((clock, index) => (fixture.entries.test[index].timestamp = `2025-03-04T${clock}Z`));
    const plant = plantOf(fixture);
    let server;
    before(async () => {
      const { database } = await engineOf().create();
      await loadRows(database, fixture.catalog, [fixture]);
      server = await serve({ database, port: 0, limits: { requestsPerMinute: 0, querySeconds: 600 } });
    });
    after(() => server.close());

    const ask = (path, body) => post(`${server.url}/api/${path}`, { settings: UTC, ...body });
    const scopeOf = (part) => ({
      componentId: "pump",
      filterBy: [],
      filters: [],
      search: [],
      drills: [],
      ...part,
    });
    const where = (key, operator, value) => ({
      filterBy: [resolveCondition(plant.fields, { key, operator, value })],
    });
    const numbersOf = (line) => line.map((text) => texts.indexOf(text) + 1);

    /** The numbers of the units that are kept, once both engines have agreed on them. */
    async function kept(part) {
      const request = {
        definition: { measures: ["size:max"], attributes: ["pump.identifier"] },
        scope: scopeOf(part),
        now: 0,
      };
      const sorted = ({ data }) => data.flat().sort((a, b) => a - b);
      const found = sorted(await ask("executions", request));
      assert.deepEqual(
        found,
        sorted(await executionQueries["execution.read"](contextOf(plant), request)),
        JSON.stringify(part),
      );
      return found;
    }

    test("a search, a list, a condition and a picker ignore case, width and form, but not accents", async () => {
      for (const line of ALIKE) {
        const [first, last] = [line[0], line.at(-1)];
        for (const part of [
          { search: [first] },
          { search: [last, "none"] },
          where("pump.identifier", "STARTS_WITH", last),
        ])
          assert.deepEqual(await kept(part), numbersOf(line), JSON.stringify(part));
        const request = { field: "pump.identifier", search: last, now: 0 };
        for (const { items } of [await ask("elements", request), fieldElements(contextOf(plant), request)])
          assert.deepEqual(items.map(({ title }) => title).sort(), [...line].sort());
      }
    });

    test("any piece of a text finds the same in both", async () => {
      const random = new Random(1);
      for (let run = 0; run < 60 * share; run++) {
        const letters = [...random.pick(texts)];
        const start = random.pick([...letters.keys()]);
        const literal = letters.slice(start, start + random.pick([1, 1, 2, 3])).join("");
        const operator = random.pick(["contains", "startsWith", "endsWith"]);
        await kept({
          filters: [
            { matchAttributeFilter: { label: { identifier: "pump.identifier" }, operator, literal } },
          ],
        });
      }
    });

    test("a serial number in another form is known, and is fetched", async () => {
      const scope = scopeOf({ search: ["ｓｔｒａｓｓｅ", "müler"] });
      const { slice, unknownSerials } = await ask("slices", { scope, serials: ["сБОРКА"] });
      assert.deepEqual(unknownSerials, ["müler"]);
      const pages = await readPages(`${server.url}/api/components/pump/instances?slice=${slice}`);
      const fetched = pages.flatMap(({ items }) => items.map(({ identifier }) => identifier));
      assert.deepEqual(fetched.sort(), [...ALIKE[2], ...ALIKE[6]].sort());
    });

    test("a time covers the day, minute or second that it states", async () => {
      const at = (clock) => `2025-03-04T${clock}`;
      for (const [operator, value, units] of [
        ["EQUALS", at("13:59"), [4, 5, 6]],
        ["EQUALS", "2025-03-04T14:59+01:00", [4, 5, 6]],
        ["EQUALS", at("13:59:20"), [5]],
        ["EQUALS", at("13:59:20.000"), []],
        ["EQUALS", "2025-03-04", [1, 2, 3, 4, 5, 6, 7]],
        ["NOT_EQUALS", at("13:59"), [1, 2, 3, 7]],
        ["GREATER_THAN", at("13:59"), [7]],
        ["GREATER_THAN_OR_EQUAL", at("13:59"), [4, 5, 6, 7]],
        ["LESS_THAN", at("13:59"), [1, 2, 3]],
        ["LESS_THAN_OR_EQUAL", at("13:59"), [1, 2, 3, 4, 5, 6]],
        ["BETWEEN", [at("06:00"), at("13:59")], [2, 3, 4, 5, 6]],
        ["BETWEEN", [at("13:59"), at("06:00")], [2, 3, 4, 5, 6]],
        ["IN", [at("05:59"), at("13:59:59")], [1, 6]],
        ["NOT_IN", [at("05:59"), at("13:59")], [2, 3, 7]],
      ])
        assert.deepEqual(await kept(where("test.timestamp", operator, value)), units, `${operator} ${value}`);
      const range = { dataSet: { identifier: "test.timestamp" }, from: at("06:00"), to: at("13:59") };
      assert.deepEqual(await kept({ filters: [{ absoluteDateFilter: range }] }), [2, 3, 4, 5, 6]);
    });
  });
}
