import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { logFisher } from "../../src/engine/drivers/association.js";
import { demoFactory, PLANTED_CAUSES } from "../../src/server/demo/index.js";
import { smallFactory } from "../support/fixture.js";
import { nameOf } from "../support/lines.js";
import { pumpFactory } from "../support/pump-factory.js";
import { analysesOf, assertNear, readings } from "../support/readings.js";

const driversOf = (factory, options = {}) => analysesOf(factory).drivers({ outcome: "leak", ...options });
const hasLot = (pump, id) => pump.lots.some((lot) => lot.id === id);

/** In each, 4% fail for no reason. */
const CAUSES = [
  ["seal.identifier LOT-9", (pump) => (hasLot(pump, "LOT-9") ? 0.22 : 0.04)],
  ["leak.station ST-2", ({ station }) => (station === "ST-2" ? 0.14 : 0.04)],
  ["build.operator OP-7", ({ operator }) => (operator === "OP-7" ? 0.18 : 0.04)],
  ["pump.work_order WO-12", ({ order }) => (order === "WO-12" ? 0.28 : 0.04)],
  ["torque atMost", ({ torque }) => (torque < 17.5 ? 0.18 : 0.04)],
];

describe("drivers", () => {
  it("counts each unit once, however many of its members have the trait", async () => {
    const factory = pumpFactory(1, CAUSES[0][1]);
    const tally = (pumps) => ({ units: pumps.length, failed: pumps.filter(({ passes }) => !passes).length });
    const [part, rest] = [true, false].map((side) =>
      tally(factory.pumps.filter((pump) => hasLot(pump, "LOT-9") === side)),
    );
    const { findings, units, failed } = await driversOf(factory);
    assert.deepEqual(
      [findings[0].with, findings[0].without, { units, failed }],
      [part, rest, tally(factory.pumps)],
    );
    assertNear(findings[0].riskRatio, part.failed / part.units / (rest.failed / rest.units));
  });

  it("lists what went with a bad lot under it, and a second cause beside it", async () => {
    const chance = (pump) => (hasLot(pump, "LOT-9") ? 0.6 : pump.station === "ST-2" ? 0.16 : 0.02);
    const { findings } = await driversOf(pumpFactory(2, chance));
    assert.deepEqual(
      findings.map(({ trait }) => nameOf(trait)),
      ["seal.identifier LOT-9", "leak.station ST-2"],
    );
    assert.ok(findings[0].explains.some(({ field }) => field === "pump.work_order"));
    assert.deepEqual(
      findings.map(({ followsTime }) => followsTime),
      [false, false],
    );
  });

  it("dates a station's bad spell, and blames none of the lots and orders that it tested", async () => {
    const chance = ({ station, index }) => (station === "ST-2" && index >= 1000 && index < 1300 ? 0.8 : 0.02);
    const { findings } = await driversOf(pumpFactory(4, chance));
    assert.deepEqual(
      findings.map(({ trait }) => nameOf(trait)),
      ["leak.station ST-2"],
    );
    // Pumps are tested ten minutes apart.
    const indexAt = (time) => (time - Date.UTC(2025, 0, 1)) / 600_000;
    assertNear(indexAt(findings[0].peak.from), 1000, 50);
    assertNear(indexAt(findings[0].peak.to), 1300, 50);
  });

  it("names a supplier rather than each of its lots", async () => {
    const chance = ({ lots }) => (lots.some(({ supplier }) => supplier === "SUP-1") ? 0.3 : 0.02);
    const { findings } = await driversOf(pumpFactory(3, chance));
    assert.deepEqual(
      findings.map(({ trait }) => nameOf(trait)),
      ["supplier SUP-1"],
    );
  });

  it("says when a finding cannot be told from its dates", async () => {
    const [finding] = (await driversOf(pumpFactory(3, CAUSES[3][1]))).findings;
    assert.deepEqual([nameOf(finding.trait), finding.followsTime], [CAUSES[3][0], true]);
  });

  it("leaves out what restates or follows the outcome", async () => {
    const { leftOut } = await driversOf(pumpFactory(1, () => 0.1));
    assert.deepEqual(Object.fromEntries(leftOut.map(({ field, reason }) => [field, reason])), {
      "pump.status": "RESTATES",
      "seal.link_status": "RESTATES",
      "leak.cycle_time": "RESTATES",
      "leak-rate": "RESTATES",
      "verdict-code": "MATCHES",
      "pack.station": "LATER",
    });
  });

  it("obeys the shared filters", async () => {
    const factory = pumpFactory(1, CAUSES[1][1]);
    const key = { type: "STATION", component_id: "pump", process_id: "leak" };
    const { units, findings } = await driversOf(factory, {
      scope: { filterBy: [{ key, operator: "NOT_EQUALS", value: "ST-2" }] },
    });
    assert.deepEqual(
      [units, findings],
      [factory.pumps.filter(({ station }) => station !== "ST-2").length, []],
    );
  });

  it("goes by the first attempt, or the last when asked", async () => {
    const counts = async (outcome) => {
      const { units, failed } = await driversOf(smallFactory(), { outcome });
      return [units, failed];
    };
    assert.deepEqual(
      [await counts("spin-test"), await counts("max-rpm:LATEST")],
      [
        [4, 3],
        [4, 2],
      ],
    );
  });

  it("copes with no units, no failures and only failures", async () => {
    for (const rows of [
      [],
      Array(30).fill({ x: 1, is_pass: true }),
      Array.from({ length: 20 }, (_, x) => ({ x, is_pass: false })),
    ]) {
      assert.deepEqual((await driversOf(readings(rows), { outcome: "test" })).findings, []);
    }
  });

  it("refuses an outcome that cannot fail", async () => {
    await assert.rejects(
      driversOf(smallFactory(), { outcome: "spin-test.station" }),
      /neither passes nor fails/,
    );
    await assert.rejects(driversOf(smallFactory(), { outcome: "max-rmp" }), /Did you mean "max-rpm"/);
  });

  it("gives Fisher's chances for the tea tasting", () => {
    const chance = (failed) => Math.exp(logFisher({ units: 4, failed }, { units: 8, failed: 4 }));
    assertNear(chance(4), 1 / 70);
    assertNear(chance(3), 17 / 70);
  });
});

describe("containment", () => {
  const serials = ({ units }) => units.map(({ identifier, through }) => `${identifier}:${through}`);

  it("lists each top-level unit once, with the parts that hold the lot", () => {
    assert.deepEqual(serials(analysesOf(smallFactory()).containment({ identifier: " l-1 " })), [
      "D-1:M-1,M-2",
      "D-2:M-3",
    ]);
  });

  it("gives a part that was taken out as its own top, not its former parent", () => {
    const factory = smallFactory();
    factory.links.motor.push({ unique_identifier_id: "m-5", has_child_of_id: "l-1" });
    const { containment } = analysesOf(factory);
    assert.deepEqual(serials(containment({ identifier: "M-5" })), ["M-5:"]);
    assert.deepEqual(containment({ identifier: "L-1" }).counts, [
      { componentId: "drone", units: 2 },
      { componentId: "motor", units: 1 },
    ]);
  });

  it("is whole unless asked to obey the filters", () => {
    const { containment } = analysesOf(smallFactory());
    const options = { identifier: "L-1", scope: { search: ["D-2"] } };
    assert.deepEqual(
      [containment(options).total, serials(containment({ ...options, filtered: true }))],
      [2, ["D-2:M-3"]],
    );
  });

  it("loses no unit in a circle of links", () => {
    const links = [
      ["a", "b"],
      ["b", "a"],
      ["b", "c"],
    ].map(([unique_identifier_id, has_child_of_id]) => ({ unique_identifier_id, has_child_of_id }));
    const { units } = analysesOf({
      catalog: { components: [{ id: "box", name: "Box", children: ["box"] }], processes: [], datasets: [] },
      instances: { box: [..."abcd"].map((id) => ({ id, identifier: id })) },
      links: { box: links },
    }).containment({ identifier: "c" });
    assert.deepEqual(
      units.map(({ id }) => id),
      ["a", "b", "c"],
    );
  });

  it("agrees with a search of the demo's links", () => {
    const factory = demoFactory({ drones: 400 });
    const { id } = factory.instances.bearing.find(({ identifier }) => identifier === PLANTED_CAUSES.lot);
    const parents = (links, children) =>
      new Set(
        links
          .filter(
            (link) => link.is_active !== false && !link.removed_at && children.has(link.has_child_of_id),
          )
          .map((link) => link.unique_identifier_id),
      );
    const drones = parents(factory.links.drone, parents(factory.links.motor, new Set([id])));
    const { units } = analysesOf(factory).containment({ identifier: PLANTED_CAUSES.lot });
    assert.ok(drones.size > 10);
    assert.deepEqual(
      new Set(units.filter(({ componentId }) => componentId === "drone").map((unit) => Number(unit.id))),
      drones,
    );
  });

  it("refuses an unknown number, which is not the same as one in no unit", () => {
    assert.throws(
      () => analysesOf(smallFactory()).containment({ identifier: "L-" }),
      /No unit or lot has the number "L-"/,
    );
  });
});
