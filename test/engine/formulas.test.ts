import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { dataFaults } from "../../src/engine/data-faults.js";
import { drivers } from "../../src/engine/drivers/drivers.js";
import { overlayPlant } from "../../src/engine/overlay.js";
import { Plant } from "../../src/engine/plant.js";
import { decodeValue, recordsOf } from "../../src/engine/records.js";
import { unitRef } from "../../src/engine/units/describe.js";
import { cellsOf } from "../../src/engine/units/cells.js";
import { CalculatedColumns } from "../../src/model/formula/columns.js";
import { bracketed, tokenize, type FormulaError } from "../../src/model/formula/parse.js";
import { resolveKey } from "../../src/model/keys.js";
import { overlayFields } from "../../src/model/overlay.js";
import { readRows } from "../../src/source/read-rows.js";
import { run } from "../support/execute.js";
import { smallFactory } from "../support/fixture.js";
import { contextOf, plantOf, scopeOf, UTC } from "../support/plant.js";

const over = (source, calculated) => overlayPlant(source, { calculated, limits: {} });
const faultsOf = (plant) => dataFaults(contextOf(plant)).find(({ id }) => id === "calculated").message;

/** `[serial number, value]` for each record. */
function recorded(plant, reference) {
  const field = plant.fields.get(reference);
  const { values, dictionary, unit } = recordsOf(plant, field);
  return Array.from(values, (value, record) => [
    unitRef(plant, field.component.id, unit[record]).identifier,
    decodeValue(value, dictionary),
  ]);
}

/** One process with the measures a and b. Each run is `[unit, a, b]`, and a list is several readings. */
function bench(runs, datasets = {}) {
  const readings = (place) =>
    runs.flatMap((each, id) =>
      [each[place] ?? []]
        .flat()
        .map((value) => ({ process_entry_id: id, ...(value.unit ? value : { value }) })),
    );
  return {
    catalog: {
      components: [{ id: "unit", name: "Unit" }],
      processes: [{ id: "test", name: "Test", component_id: "unit" }],
      datasets: ["a", "b"].map((id) => ({
        id,
        name: id,
        process_id: "test",
        type: "PARAMETRIC_QUANTITATIVE",
        ...datasets[id],
      })),
    },
    instances: {
      unit: [...new Set(runs.map(([id]) => id))].map((id) => ({
        id,
        identifier: id,
        created_at: "2025-01-01T00:00:00Z",
      })),
    },
    entries: {
      test: runs.map(([unit], id) => ({
        id,
        unique_identifier_id: unit,
        station: "ST-10",
        is_pass: true,
        timestamp: `2025-01-01T0${id + 1}:30:00Z`,
      })),
    },
    values: { a: readings(1), b: readings(2) },
  };
}

describe("a formula", () => {
  const source = plantOf(bench([["U", 10.3, 10]]));
  const cases = [
    ["=1 + 2 * 3 - 8 / 4 / 2", 6],
    ["2 * 3 ^ 2 + 2 ^ -1", 18.5],
    ["-(2 ^ 2) - -1", -3],
    ["[a] - [b]", 0.3],
    ["[a] - [b] <= 0.3", 1],
    ["not 1 > 2 and 2 > 3 or 1 = 2", 0],
    ["AND(1 < 2, OR(false, 2 <> 3))", 1],
    ["round(1.005, 2)", 1.01],
    ["round(-2.5) + round(1250, -2)", 1297],
    ["floor(0.3 / 0.1) + ceil(-1.5)", 2],
    ["mod(-1, 3)", 2],
    ["sqrt(16) + ln(exp(2)) + log10(1000) + power(2, 3) + abs(-1) + sign(-7)", 17],
    ["sin(radians(30)) + cos(pi) + tan(pi() / 4)", 0.5],
    ["degrees(asin(1) + acos(1) + atan(1) + atan2(-1, 0))", 315],
    ["min([a], [b], 11) + max(1, 2) + spread(1, 5, 2) + sum(1, 2) + average(1, 2)", 20.5],
    ["median(9, 1, 2, 4) + stdev(2, 4, 6) + count(1, blank, 3)", 7],
    ["1 / 0", null],
    ["sqrt(-1)", null],
    ["ln(0) < 1", null],
    ["(1 / 0) ^ 0", null],
    ["1 / (1 / 0)", null],
    ["if(1 / 0 > 1, 1, 2)", null],
    ["if([a] < 0, 1)", null],
    ["coalesce(1 / 0, blank, 4) + isblank(1 / 0)", 5],
    ['if([Station] = "st-10" and [Station] > "ST-9", "say ""yes""", "")', 'say "yes"'],
    ['contains([Test · Station], "t-1")', 1],
    ["right([Station], 2)", "10"],
    ["mid(left([Station], 4), 2, 9)", "T-1"],
    ['[Result] = "PASS" and [test.result] <> fail', 1],
    ["[Time] - [Created]", 5400],
    ["hours([Time] - [Created])", 1.5],
    ["[Time] + ([Time] - [Created]) * 2", Date.UTC(2025, 0, 1, 4, 30)],
    ["spread([Time], [Created])", 5400],
  ];
  for (const [formula, expected] of cases) {
    it(`${formula} is ${expected}`, () =>
      assert.deepEqual(recorded(over(source, { x: formula }), "x"), [["U", expected]]));
  }

  const mistakes = [
    ["[a] +", "", /value is missing/],
    ["[a] [b]", "[b]", /operator is missing/],
    ["([a] + 1", "(", /never closed/],
    ["1 + [a", "[a", /never closed/],
    ["[a] ; 1", ";", /not expected/],
    ["[Staton] = 1", "[Staton]", /Did you mean "Station"/],
    ["sqr(4)", "sqr", /Did you mean "sqrt"/],
    ["constructor(4)", "constructor", /There is no "constructor"/],
    ["a + 1", "a", /Write a measure as \[a\]/],
    ["1 + ([Station] * 2)", "[Station] * 2", /\* does not work on text and a number/],
    ["[Time] + 1", "[Time] + 1", /a time and a number/],
    ["abs(1, 2)", "2", /too many/],
    ["-[a] ^ 2", "-[a] ^ 2", /Add parentheses/],
    ["2 ^ 3 ^ 2", "2 ^ 3", /Add parentheses/],
    ["1 < [a] <= 3", "<=", /Join two comparisons/],
    ['[Station] = ""', '[Station] = ""', /isblank/],
    ["[Station:avg]", "[Station:avg]", /makes no sense/],
    ["max([a])", "max([a])", /not of parts/],
    [`${"(".repeat(40)}1${")".repeat(40)}`, "(", /nested 32 deep/],
  ];
  for (const [formula, place, message] of mistakes) {
    it(`${formula} is refused at its mistake`, () => {
      const error = new CalculatedColumns(source.fields, { x: formula }).check("x") as FormulaError;
      assert.match(error.message, message);
      assert.equal(formula.slice(error.span.start, error.span.end), place);
    });
  }

  it("can name anything in brackets", () => {
    for (const name of ["Length [mm]", "a]", "[b", "c\\", "d\\]", '"e"'])
      assert.deepEqual(
        tokenize(bracketed(name)).map(({ type, text }) => [type, text]),
        [["name", name]],
      );
  });
});

describe("calculated columns", () => {
  it("report each wrong one by name, and keep the others", () => {
    const calculated = JSON.parse(`{
      "one": "[two] + 1", "two": "[one] + 1", "user": "[long] * 2", "long": "${"1+".repeat(1000)}1",
      "a": "1", "odd": { "formula": "1", "lls": 1 }, "crossed": { "formula": "1", "lsl": 2, "usl": 1 }, "none": null,
      "later": "[__proto__] + 1", "__proto__": "[a] * 2"
    }`);
    const source = plantOf(bench([["U", 1, 2]]));
    const messages = overlayFields(source.fields, { calculated, limits: {} }).layers[0].problems.map(
      ({ message }) => message,
    );
    const expected = [
      /^"one", at character 1: .* one → two → one/,
      /^"two".* one → two → one/,
      /^"user".*formula of long is wrong/,
      /^"long".*2000 characters/,
      /^"a".*is taken/,
      /^"odd".*no option "lls"/,
      /^"crossed".*lower limit is above/,
      /^"none".*value is missing/,
    ];
    assert.equal(messages.length, expected.length);
    expected.forEach((pattern, index) => assert.match(messages[index], pattern));
    assert.deepEqual(recorded(over(source, calculated), "later"), [["U", 3]]);
  });

  it("do not let an overload uncover an earlier attempt", () => {
    const plant = over(
      plantOf(
        bench([
          ["U", 1, 1],
          ["U", 9.9e37, 1],
          ["V", 5, 1],
          ["V", 7, undefined],
        ]),
      ),
      { x: "[a] - [b]" },
    );
    assert.deepEqual([...cellsOf(plant, "unit", resolveKey(plant.fields, "x")).values], [NaN, 4]);
  });

  it("pair several readings of one entry in their order, or say why not", () => {
    const plant = over(
      plantOf(
        bench([
          ["U", [1, 2], 10],
          ["V", [1, 2], [10, 20]],
          ["W", [1, 2], [1, 2, 3]],
        ]),
      ),
      { x: "[a] + [b]" },
    );
    assert.deepEqual(recorded(plant, "x"), [
      ["U", 11],
      ["U", 12],
      ["V", 11],
      ["V", 22],
    ]);
    assert.match(faultsOf(plant), /x: .* more or fewer values of \[a\]/);
  });

  it("tell of unlike units of measurement", () => {
    const unlike = over(plantOf(bench([["U", 1, 2]], { a: { unit: "mm" }, b: { unit: "in" } })), {
      x: "[a] - [b]",
      y: "abs([a] - 1)",
    });
    assert.match(faultsOf(unlike), /^x: It takes mm and in as one unit/);
    assert.deepEqual(
      ["x", "y"].map((id) => unlike.fields.get(id).dataset.unit),
      [undefined, "mm"],
    );
    const mixed = over(
      plantOf(
        bench([
          ["U", { value: 1, unit: "V" }],
          ["W", { value: 900, unit: "mV" }],
        ]),
      ),
      { x: "[a] * 2" },
    );
    assert.deepEqual(recorded(mixed, "x"), [
      ["U", null],
      ["W", null],
    ]);
    assert.match(faultsOf(mixed), /both V and mV/);
  });

  it("say where a unit has several values to pair", () => {
    const plant = over(plantOf(smallFactory()), {
      x: { formula: "[Max RPM] / [Weight]", component: "drone" },
    });
    assert.match(faultsOf(plant), /one Drone has several values of \[Max RPM\]\. Write avg\(\[Max RPM\]\)/);
  });

  it("judge their own values and change no yield", () => {
    const source = plantOf(smallFactory());
    const plant = over(source, {
      x: { formula: "[Max RPM] * 1", usl: 0 },
      y: { formula: "[Weight] + count([Max RPM])", usl: 0 },
    });
    const measures = ["spin-test.first_pass_yield", "drone.rolled_yield", "motor.rolled_yield"];
    assert.deepEqual(run(plant, { measures }).data, run(source, { measures }).data);
    assert.deepEqual(run(plant, { measures: ["x.fail_rate", "y.fail_rate"] }).data.flat(), [1, 1]);
  });

  it("ask for the source's tables, and follow a change to them", () => {
    const fixture = bench([["U", 1, 2]]);
    const empty = over(new Plant(fixture.catalog, UTC), { x: "[a] * 2" });
    assert.throws(
      () => recorded(empty, "x"),
      /^Error: Not loaded: (components\/unit\/instances|processes\/test\/entries|datasets\/a\/values|, )+$/,
    );
    const plant = over(plantOf(fixture), { x: "[a] * 2", y: "[x:max] + 1" });
    assert.deepEqual(recorded(plant, "y"), [["U", 3]]);
    plant.setTable(
      { kind: "values", id: "a" },
      readRows("values", [{ process_entry_id: 0, value: 5 }], plant.calendar.zone, "number"),
    );
    assert.deepEqual(recorded(plant, "y"), [["U", 11]]);
    assert.deepEqual(recorded(plant.source, "a"), [["U", 5]]);
  });
});

describe("drivers with calculated columns", () => {
  // Heat wears the bore, and a bore over 10.5 fails the run.
  const runs = Array.from({ length: 400 }, (_, n) => {
    const heat = (n * 37) % 100;
    return [`U${n}`, heat > 70 && n % 3 ? 11 + (n % 7) / 10 : 10 + (n % 5) / 10, heat];
  });
  const fixture = bench(runs, { a: { usl: 10.5 } });
  fixture.entries.test.forEach((entry, n) =>
    Object.assign(entry, { timestamp: undefined, is_pass: Number(runs[n][1]) <= 10.5 }),
  );
  const plant = over(plantOf(fixture), {
    gap: { formula: "[a] - 10", usl: 0.5 },
    twice: "[gap] * 2",
    tries: "[b:count]",
    passed: "[Result] * 1",
    kelvin: "[b] + 273",
  });
  const ask = (outcome, exclude) => drivers(contextOf(plant), { outcome, exclude, scope: scopeOf("unit") });
  const restating = ({ leftOut }) =>
    leftOut
      .filter(({ reason }) => reason === "RESTATES")
      .map(({ field }) => field)
      .sort();

  it("leave out what is made from the outcome, and find what is made from a cause", async () => {
    const result = await ask("test", ["b"]);
    assert.deepEqual(restating(result), ["a", "gap", "passed", "tries", "twice"]);
    assert.match(JSON.stringify(result.findings[0]), /"field":"kelvin"/);
  });

  it("look at the parts in a formula, though they were tested before they were fitted", async () => {
    const motors = runs.map(([id]) => ({ id, identifier: id }));
    const assembled = {
      ...fixture,
      catalog: {
        ...fixture.catalog,
        components: [{ id: "top", name: "Top", children: ["unit"] }, ...fixture.catalog.components],
      },
      instances: { unit: motors, top: motors.map(({ id }) => ({ id: `T${id}`, identifier: `T${id}` })) },
      links: {
        top: motors.map(({ id }) => ({
          unique_identifier_id: `T${id}`,
          has_child_of_id: id,
          created_at: "2025-02-01T00:00:00Z",
        })),
      },
      entries: {
        test: fixture.entries.test.map((entry) => ({ ...entry, timestamp: "2025-01-01T00:00:00Z" })),
      },
    };
    const tops = over(plantOf(assembled), { worst: { formula: "max([a])", usl: 10.5 } });
    const { findings } = await drivers(contextOf(tops), { outcome: "worst", scope: scopeOf("top") });
    assert.match(JSON.stringify(findings[0]), /"field":"b"/);
  });

  it("leave out what a calculated outcome is made from", async () => {
    assert.deepEqual(restating(await ask("gap", [])), ["a", "passed", "test.result", "tries", "twice"]);
  });
});
