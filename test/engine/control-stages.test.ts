import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { analysesOf, assertNear, readings } from "../support/readings.js";
import { times } from "../support/samples.js";

const on = (rows) => analysesOf(readings(rows));
const day = (index) => new Date(Date.UTC(2025, 0, 1 + index)).toISOString();
const only = (identifier, ...values) => ({
  filters: [{ positiveAttributeFilter: { displayForm: { identifier }, in: { values } } }],
});
const flaggedIn = ({ points, panels }) =>
  points.filter((_, at) => panels[0].values[at].rules.length).map(({ index }) => index);

describe("stages", () => {
  // Station B and A take turns: B reads 10, 12, 10, 12… and A reads 50, 54, 50, 54…
  const rows = times(24, (index) => ({
    timestamp: day(index),
    station: index % 2 ? "A" : "B",
    x: index % 2 ? 50 + 2 * (index & 2) : 10 + (index & 2),
  }));

  it("gather each value of a field, and give it limits of its own", () => {
    const { stages, panels, points } = on(rows).control({ stages: "test.station" });
    assert.deepEqual(
      stages.map(({ label, first, last, center }) => [label, first, last, center]),
      [
        ["B", 1, 12, 11],
        ["A", 13, 24, 52],
      ],
    );
    assertNear(panels[0].values[0].ucl, 11 + (3 * 2) / 1.128);
    assertNear(panels[0].values[12].ucl, 52 + (3 * 4) / 1.128);
    assert.deepEqual([panels[1].values[12].value, points[12].stage, panels[0].flagged], [null, 1, 0]);
  });

  it("begin at positions, where all values have one time", () => {
    const { control } = on(times(10, (index) => ({ timestamp: day(0), x: index })));
    assert.deepEqual(
      control({ stages: ["#8", "#4", "#99"] }).stages.map(({ label, center }) => [label, center]),
      [
        [null, 1],
        ["#4", 4.5],
        ["#8", 8],
      ],
    );
  });

  it("begin on dates, and no subgroup or run crosses one", () => {
    const rising = times(10, (index) => ({ timestamp: day(index), x: index }));
    const { control } = on(rising);
    assert.deepEqual(flaggedIn(control({ rules: [3] })), [6, 7, 8, 9, 10]);
    assert.deepEqual(flaggedIn(control({ rules: [3], stages: "2025-01-06" })), []);
    const { points, stages } = control({ subgroupSize: 3, stages: ["2026-01-01", "2025-01-06"] });
    assert.deepEqual(
      points.map(({ size }) => size),
      [3, 2, 3, 2],
    );
    assert.deepEqual(
      stages.map(({ label, center }) => [label, center]),
      [
        [null, 2],
        ["2025-01-06", 7],
      ],
    );
  });

  it("each take their own first points as a baseline, or say that they have none", () => {
    const { control } = on(rows);
    const { stages } = control({ stages: "test.station", baseline: 3 });
    assertNear(stages[0].center, 32 / 3);
    assertNear(stages[1].center, 154 / 3);
    const dated = control({ stages: ["2025-01-13"], baseline: { to: "2025-01-12" } });
    assert.deepEqual(
      dated.stages.map(({ reason }) => reason),
      [null, "EMPTY_BASELINE"],
    );
  });

  it("count defectives too", () => {
    const counted = times(8, (index) => ({ station: index < 4 ? "A" : "B", x: index < 4 ? 10 : 30 }));
    const { stages } = on(counted).control({ sampleSize: 100, stages: "test.station" });
    assertNear(stages[0].ucl, 0.1 + 3 * Math.sqrt((0.1 * 0.9) / 100));
    assertNear(stages[1].ucl, 0.3 + 3 * Math.sqrt((0.3 * 0.7) / 100));
  });

  it("are refused where they cannot be made", () => {
    assert.throws(() => on(rows).control({ stages: ["May"] }), /stages: "May" is not a date/);
    assert.throws(() => on([1, 2, 3]).control({ stages: ["2025-01-01"] }), /has no times/);
    assert.throws(() => on(times(201, (x) => x)).control({ stages: "x" }), /201 stages/);
  });

  it("keep frozen limits under other data", () => {
    const frozen = on(rows).control({ stages: "test.station" }).stages;
    const later = on(rows.map((row) => ({ ...row, x: row.x + 8 })));
    const chart = later.control({ stages: "test.station", limits: { frozen }, rules: [1] });
    assert.deepEqual(chart.stages, frozen);
    assert.equal(chart.panels[0].flagged, 12);
  });
});

describe("the last points", () => {
  it("are judged with all the others, and alone are returned and counted", () => {
    const { control } = on([30, ...times(30, (index) => index % 2), ...times(9, (index) => 3 + (index % 2))]);
    const [all, last] = [control(), control({ last: 2 })];
    assert.deepEqual(
      [last.total, last.points.map(({ index }) => index), last.panels[0].flagged],
      [40, [39, 40], 1],
    );
    assert.deepEqual(last.panels[0].values, all.panels[0].values.slice(-2));
  });
});

describe("a point that is excluded by its id", () => {
  const rows = times(20, (index) => ({
    serial: `S-${index}`,
    timestamp: day(index),
    station: index % 2 ? "A" : "B",
    lot: `L-${index >> 2}`,
    x: index === 13 ? 99 : index % 3,
  }));
  const excludedIn = ({ points }) => points.filter(({ excludedBy }) => excludedBy);

  it("stays the same point under a filter, and when earlier data goes", () => {
    const exclude = [on(rows).control().points[13].id];
    for (const chart of [
      on(rows).control({ exclude, scope: only("test.station", "A") }),
      on(rows.slice(5)).control({ exclude }),
      on(rows).control({ exclude, stages: "test.station" }),
    ]) {
      assert.deepEqual(
        excludedIn(chart).map(({ unit, inBaseline }) => [unit.identifier, inBaseline]),
        [["S-13", false]],
      );
      assert.ok(chart.panels[0].center < 2);
    }
    assert.equal(on(rows).control({ exclude, scope: only("test.station", "B") }).excluded, 0);
  });

  it("is one attempt, and not the unit's others", () => {
    const { control } = on(times(6, (x) => ({ serial: "S", x })));
    assert.deepEqual(
      excludedIn(control({ exclude: [control().points[4].id] })).map(({ index }) => index),
      [5],
    );
  });

  it("is a subgroup by its name, even without its first value", () => {
    const exclude = [on(rows).control({ subgroupBy: "lot" }).points[3].id];
    const chart = on(rows.slice(4)).control({ subgroupBy: "lot", exclude, scope: only("test.station", "A") });
    assert.deepEqual(
      excludedIn(chart).map(({ label }) => label),
      ["L-3"],
    );
  });

  it("is refused if it is no id", () => {
    assert.throws(() => on(rows).control({ exclude: ["S-13"] }), /numbers or ids of points, not "S-13"/);
  });
});

describe("signals", () => {
  const minute = (index) => new Date(Date.UTC(2025, 0, 1, 0, index)).toISOString();
  const reading = (index, x = index % 3, station = "A") => ({
    serial: `S-${index}`,
    timestamp: minute(index),
    station,
    x,
  });
  const steady = times(40, (index) => reading(index, index === 20 ? 30 : undefined));
  /** Each call is a new answer to one chart, and gives the units of its signals. */
  const watcher = (common = {}) => {
    let seen = null;
    return (rows, options = {}) => {
      const answer = on(rows).watch({ rules: [1], ...common, ...options, seen });
      seen = answer.seen;
      return answer.signals.map(({ point }) => point.unit.identifier);
    };
  };

  it("come once for a new break, and not for those at first load", () => {
    const see = watcher();
    const grown = [...steady, reading(40, 15)];
    assert.deepEqual([see(steady), see(grown), see(grown), see(grown.slice(10))], [[], ["S-40"], [], []]);
  });

  it("do not come for an old point that other limits or filters now flag", () => {
    const see = watcher();
    const rows = [...steady, reading(40, 4), reading(41, 1), reading(42, 50, "B")];
    assert.deepEqual(see(rows, { scope: only("test.station", "A") }), []);
    assert.deepEqual(see(rows, { limits: { center: 1, sigma: 0.5 } }), []);
  });

  it("come for a reading that arrives late, with an earlier time", () => {
    const see = watcher({ limits: { center: 1, sigma: 12 } });
    see(steady);
    assert.deepEqual(see([...steady, { ...reading(5, 38), serial: "LATE" }]), ["LATE"]);
  });

  it("come without times, and for all that a long gap brings", () => {
    const see = watcher({ limits: { center: 1, sigma: 1 } });
    see([0, 1, 9, 1]);
    assert.deepEqual(see([0, 1, 9, 1, 1, 4.5]), ["U-6"]);
    const afterGap = watcher({ limits: { center: 1, sigma: 1 } });
    afterGap(steady);
    assert.deepEqual(afterGap([reading(100, 4.5), reading(101, 2), reading(102, 4.5)]), ["S-100", "S-102"]);
  });

  it("come once for a subgroup that goes on growing", () => {
    const see = watcher({ subgroupSize: 4, limits: { center: 1, sigma: 1 } });
    const upTo = (count) => [...steady, ...times(count, (index) => reading(40 + index, 9))];
    assert.deepEqual(
      [0, 1, 2, 4, 5].map((count) => see(upTo(count))),
      [[], ["S-40"], [], [], ["S-44"]],
    );
  });

  it("come for points that are not drawn, in a series longer than is remembered", () => {
    const see = watcher({ maxPoints: 4, last: 1, limits: { center: 1, sigma: 1 } });
    const rows = times(10_060, (index) => reading(index, index % 25 === 1 ? 4.5 : 1));
    see(rows.slice(0, 10_020));
    assert.deepEqual(see(rows.slice(7)), ["S-10026", "S-10051"]);
  });
});
