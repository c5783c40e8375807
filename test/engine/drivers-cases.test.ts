import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { drivers } from "../../src/engine/drivers/drivers.js";
import { flat } from "../support/flat.js";
import { nameOf } from "../support/lines.js";
import { contextOf, scopeOf } from "../support/plant.js";
import { analysesOf, readings } from "../support/readings.js";
import { minute, repairedMotors } from "../support/repaired-motors.js";

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const ofRows = (rows, limits, options) =>
  analysesOf(readings(rows, limits)).drivers({ outcome: "test", ...options });
const ofMotors = (fixture, outcome = "spin") => analysesOf(fixture).drivers({ outcome });
const found = ({ findings }) => findings.map(({ trait }) => nameOf(trait));
const apart = ({ onlyOnFailures }) => onlyOnFailures.map(nameOf);
const ofFile = (rows, fields, outcome = "record") => {
  const { plant, catalog } = flat(rows, { fields });
  return drivers(contextOf(plant), { outcome, scope: scopeOf(catalog.components[0].id) });
};

describe("a trait is what held when the unit was tested", () => {
  const motors = times(100, (index) => ({
    lot: index % 5 ? `GOOD-${index % 5}` : "BAD",
    fails: index % 10 === 0,
  }));
  const assertBlamesBad = ({ findings }) =>
    assert.deepEqual(
      findings.map((finding) => [nameOf(finding.trait), finding.with]),
      [["bearing.identifier BAD", { units: 20, failed: 10 }]],
    );

  it("blames the lot that was taken out, and nothing that the repair brought", async () => {
    const result = await ofMotors(repairedMotors(motors));
    assertBlamesBad(result);
    assert.deepEqual(apart(result), ["motor.work_order REWORK", "code recorded"]);
  });

  it("does so where the spares come from a lot that production uses too", async () => {
    assertBlamesBad(await ofMotors(repairedMotors(motors, "GOOD-1")));
  });

  it("does so where the lot is used in one go and its failures come first", async () => {
    const inTurn = times(100, (index) => ({ lot: index < 20 ? "BAD" : "GOOD", fails: index < 10 }));
    assertBlamesBad(await ofMotors(repairedMotors(inTurn)));
  });

  it("takes a swap at the very time of the test to follow it", async () => {
    const fixture = repairedMotors(motors, "GOOD-1");
    const day = "2025-01-01";
    for (const link of fixture.links.motor)
      Object.assign(link, { created_at: day }, link.removed_at && { removed_at: day });
    for (const entry of Object.values(fixture.entries).flat()) entry.timestamp = day;
    assertBlamesBad(await ofMotors(fixture));
  });

  it("counts a removed part whose link has no times, and lists its spare apart", async () => {
    const fixture = repairedMotors(motors);
    fixture.links.motor = fixture.links.motor.map(({ created_at, removed_at, ...link }) => ({
      ...link,
      is_active: !(created_at && removed_at),
    }));
    const result = await ofMotors(fixture);
    assertBlamesBad(result);
    assert.ok(apart(result).includes("bearing.identifier SPARES"));
  });

  it("does not blame the rework for the units that it failed to mend", async () => {
    const fixture = repairedMotors(
      times(400, (index) => ({ lot: `L${index % 3}`, fails: index % 10 === 0 })),
    );
    for (const entry of fixture.entries.spin)
      if (entry.station === "ST9") entry.is_pass = entry.unique_identifier_id % 20 > 0;
    const result = await ofMotors(fixture, "spin:LATEST");
    assert.deepEqual([result.failed, found(result), result.reason], [20, [], "ONLY_ON_FAILURES"]);
  });

  it("reads a file's work order from the row of the test, not from the retest", async () => {
    const rows = times(200, (index) => {
      const first = { Serial: `U${index}`, Order: `WO-${index % 5}`, Result: index % 10 ? "PASS" : "FAIL" };
      return index % 10 ? [first] : [first, { ...first, Order: "REWORK", Result: "PASS" }];
    }).flat();
    const result = await ofFile(rows, { identifier: "Serial", work_order: "Order", result: "Result" });
    assert.deepEqual(
      [found(result), result.findings[0].with, apart(result)],
      [["unit.work_order WO-0"], { units: 40, failed: 20 }, []],
    );
  });

  it("ignores a lot that a file first names after the test", async () => {
    const rows = motors.flatMap(({ lot, fails }, index) => {
      const fitted = (Serial, minutes) => ({
        Serial,
        Kind: "bearing",
        Parent: `M${index}`,
        Time: minute(index * 10 + minutes),
        Result: "PASS",
      });
      const test = {
        Serial: `M${index}`,
        Kind: "motor",
        Parent: "",
        Time: minute(index * 10 + 5),
        Result: fails ? "FAIL" : "PASS",
      };
      return [fitted(lot, 0), test, ...(fails ? [fitted("GOOD-1", 8)] : [])];
    });
    const roles = {
      identifier: "Serial",
      component: "Kind",
      parent: "Parent",
      timestamp: "Time",
      result: "Result",
    };
    assertBlamesBad(await ofFile(rows, roles, "motor.record"));
  });
});

describe("values of the same run", () => {
  const warm = times(200, (index) => ({ x: index % 5 ? 22 : 35, is_pass: index % 10 > 0 }));

  it("are found whether or not they have limits", async () => {
    for (const limits of [{}, { lsl: 0, usl: 100 }, { usl: 30 }]) {
      assert.deepEqual(found(await ofRows(warm, limits)), ["x atLeast"], JSON.stringify(limits));
    }
  });

  it("are marked as possible symptoms where they fail a run now and then", async () => {
    const rows = warm.map((row, index) => (index === 10 ? { ...row, x: 120 } : row));
    const { findings } = await ofRows(rows, { usl: 100 });
    assert.deepEqual([findings[0].with, findings[0].maybeSymptom], [{ units: 39, failed: 19 }, true]);
  });

  it("are listed apart where a range of them occurs only on failures", async () => {
    const rows = times(1000, (index) => {
      const fails = index % 13 === 0;
      return { x: fails ? 1 + (index % 64) : [54, 72, 72, 74][index % 4], is_pass: !fails };
    });
    const result = await ofRows(rows);
    assert.deepEqual([found(result), apart(result)], [[], ["x atMost"]]);
    assert.equal(result.onlyOnFailures[0].with.units, rows.filter(({ x }) => x < 54).length);
  });
});

describe("what occurs only on failed units", () => {
  for (const [blank, name] of [
    [{}, "code recorded"],
    [{ code: "none" }, "code E7"],
  ]) {
    it(`does not explain a station away: ${name}`, async () => {
      const rows = times(600, (index) => {
        const fails = index % 3 ? index % 47 === 0 : index % 4 === 0;
        return {
          station: `ST${index % 3}`,
          is_pass: !fails,
          ...(fails && index % 5 ? { code: "E7" } : blank),
        };
      });
      const result = await ofRows(rows);
      assert.deepEqual(
        [found(result), apart(result), result.verdict],
        [["test.station ST0"], [name], "FINDINGS"],
      );
    });
  }

  it("includes a lot that holds every failure and no pass", async () => {
    const result = await ofRows(
      times(200, (index) => ({ lot: `L${Math.floor(index / 20)}`, is_pass: index < 60 || index >= 80 })),
    );
    assert.deepEqual(
      [apart(result), result.onlyOnFailures[0].with, result.verdict, result.reason],
      [["lot L3"], { units: 20, failed: 20 }, "CANNOT_TELL", "ONLY_ON_FAILURES"],
    );
  });
});

describe("kinds of finding", () => {
  const outbreaks = async (length, spans, background = () => false) => {
    const fails = (index) => background(index) || spans.some(([from, to]) => index >= from && index <= to);
    const rows = times(length, (index) => ({
      timestamp: minute(index),
      lot: `L${Math.floor(index / 100)}`,
      is_pass: !fails(index),
    }));
    const indexAt = (time) => (time - Date.parse(minute(0))) / 60_000;
    const { findings } = await ofRows(rows);
    assert.deepEqual(
      findings.map(({ trait }) => [indexAt(trait.from), indexAt(trait.to)]).sort(([a], [b]) => a - b),
      spans,
    );
  };

  it("every outbreak, from its first failure to its last", async () => {
    await outbreaks(400, [
      [40, 59],
      [340, 359],
    ]);
    await outbreaks(400, [
      [43, 66],
      [88, 104],
    ]);
    await outbreaks(
      2000,
      [
        [117, 146],
        [905, 931],
        [1610, 1644],
      ],
      (index) => index % 50 === 0,
    );
  });

  it("but not the small order that one run happened to fall in", async () => {
    const rows = times(1200, (index) => ({
      timestamp: minute(index),
      order: `WO-${Math.floor(index / 20)}`,
      is_pass: index % 41 > 0 && (index < 503 || index > 511),
    }));
    assert.deepEqual(
      found(await ofRows(rows)).filter((name) => name.startsWith("order")),
      [],
    );
    const scattered = rows.map((row, index) => ({
      ...row,
      is_pass: index % 41 > 0 && (row.order !== "WO-25" || index % 2 > 0),
    }));
    assert.deepEqual(found(await ofRows(scattered)), ["order WO-25"]);
  });

  it("a skipped step, in the same run or an earlier one", async () => {
    const rows = times(200, (index) => ({
      ...(index % 5 && { x: 20 + (index % 7) }),
      is_pass: index % 10 > 0,
    }));
    const { findings } = await ofRows(rows);
    assert.deepEqual(
      findings.map((each) => [nameOf(each.trait), each.with]),
      [["x missing", { units: 40, failed: 20 }]],
    );
    const fixture = repairedMotors(times(200, (index) => ({ lot: "L", fails: index % 10 === 0 })));
    fixture.entries.build = fixture.entries.build.filter(
      (entry) => entry.station === "B2" || entry.unique_identifier_id % 5,
    );
    assert.deepEqual(found(await ofMotors(fixture)), ["torque missing"]);
  });

  it("but not the measures that a failed run never reached", async () => {
    const rows = times(300, (index) => {
      const fails = index % 10 === 0;
      return { A: fails ? 9 : 1, B: fails || index % 7 === 0 ? "" : 1, C: fails ? "" : 1 };
    });
    const columns = { A: { usl: 5 }, B: { usl: 5 }, C: { usl: 5 } };
    const { plant } = flat(rows, { columns });
    assert.deepEqual(found(await drivers(contextOf(plant), { outcome: "A", scope: scopeOf("unit") })), []);
  });

  it("two traits that cannot be told apart", async () => {
    const rows = times(300, (index) => ({
      station: `ST${index % 3}`,
      shift: index % 3 === 1 ? "night" : "day",
      is_pass: index % 3 === 1 ? index % 4 > 0 : index % 50 > 0,
    }));
    const { findings } = await ofRows(rows);
    assert.deepEqual(
      findings.map(({ trait, inseparableFrom, explains }) => [
        [trait, ...inseparableFrom].map(nameOf).sort(),
        explains,
      ]),
      [[["shift night", "test.station ST1"], []]],
    );
  });

  it("pairs of traits that do no harm alone", async () => {
    const rowsWhere = (isBad) =>
      times(400, (index) => {
        const [station, fixture] = [index % 2, (index >> 1) % 2];
        return {
          station: `ST${station}`,
          fixture: `F${fixture}`,
          is_pass: !(isBad(station, fixture) && index % 8 < 4),
        };
      });
    const pairs = async (isBad) =>
      (await ofRows(rowsWhere(isBad))).findings.map(({ trait }) =>
        trait.traits
          ?.map(({ value }) => value)
          .sort()
          .join(),
      );
    assert.deepEqual((await pairs((station, fixture) => station === fixture)).sort(), ["F0,ST0", "F1,ST1"]);
    assert.deepEqual(await pairs((station, fixture) => station === 1 && fixture === 0), ["F0,ST1"]);
  });
});

describe("the verdict", () => {
  const verdictOf = async (rows) => {
    const { verdict, reason, comparisons } = await ofRows(rows);
    return [verdict, reason, comparisons];
  };
  const rowsWhere = (fails) => times(300, (index) => ({ station: `ST${index % 3}`, is_pass: !fails(index) }));

  it("is that nothing was found only where something could have been", async () => {
    assert.deepEqual(await verdictOf(rowsWhere((index) => index % 10 === 0)), ["NOTHING_FOUND", null, 3]);
    assert.deepEqual(await verdictOf(rowsWhere((index) => index % 140 === 0)), ["CANNOT_TELL", "TOO_FEW", 3]);
    assert.deepEqual(await verdictOf(rowsWhere(() => true)), ["CANNOT_TELL", "ALL_FAILED", 0]);
    assert.deepEqual(await verdictOf(rowsWhere(() => false)), ["CANNOT_TELL", "NONE_FAILED", 0]);
    assert.deepEqual(await verdictOf([]), ["CANNOT_TELL", "NO_UNITS", 0]);
    const alike = times(100, (index) => ({ x: 1, station: "ST", is_pass: index % 10 > 0 }));
    assert.deepEqual(await verdictOf(alike), ["CANNOT_TELL", "NOTHING_VARIES", 0]);
  });

  it("explains a measure whose failures were drilled into among all the units", async () => {
    const rows = times(200, (index) => ({
      station: `ST${index % 5}`,
      x: index % 10 ? 1 : 9,
      is_pass: index % 10 > 0,
    }));
    const scope = { drills: [{ field: "x", filters: [], failed: true }] };
    const measure = await ofRows(rows, { usl: 5 }, { outcome: "x", scope });
    assert.deepEqual([measure.units, found(measure)], [200, ["test.station ST0"]]);
    assert.equal((await ofRows(rows, { usl: 5 }, { scope })).reason, "ALL_FAILED");
  });
});

describe("a bare table", () => {
  it("has a bad cavity named by its number, and not as a range", async () => {
    const rows = times(800, (index) => ({
      cavity: (index % 8) + 1,
      result: index % 32 === 3 || index % 53 === 0 ? "FAIL" : "PASS",
    }));
    assert.deepEqual(found(await ofFile(rows, { result: "result" })), ["cavity 4"]);
  });

  it("gets no all-clear for outbreaks that no time can name", async () => {
    const rows = times(400, (index) => ({
      line: index % 2 ? "A" : "B",
      result: index % 300 >= 40 && index % 300 < 60 ? "FAIL" : "PASS",
    }));
    const { verdict, reason } = await ofFile(rows, { result: "result" });
    assert.deepEqual([verdict, reason], ["CANNOT_TELL", "IN_RUNS"]);
  });
});
