import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { demoFactory, PLANTED_CAUSES } from "../../src/server/demo/index.js";
import { Random } from "../../src/server/demo/random.js";
import { inRuns, inSpells, line, nameOf } from "../support/lines.js";
import { pumpFactory } from "../support/pump-factory.js";
import { analysesOf } from "../support/readings.js";
import { repairedMotors } from "../support/repaired-motors.js";

/** `FIRST_SEED=500` tries other factories. */
const SEEDS = Array.from({ length: 20 }, (_, index) => index + Number(process.env.FIRST_SEED ?? 1));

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

async function countSeeds(holds) {
  let count = 0;
  for (const seed of SEEDS) if (await holds(seed)) count++;
  return count;
}

describe("drivers in 20 seeded factories", () => {
  const atLeast = async (least, context, holds) => {
    const count = await countSeeds(holds);
    context.diagnostic(`${count} of 20`);
    assert.ok(count >= least, `only ${count} of 20`);
  };

  it("ranks a planted lot, station, operator, work order or value first", (context) =>
    atLeast(19, context, async (seed) => {
      const [name, chance] = CAUSES[seed % CAUSES.length];
      return nameOf((await driversOf(pumpFactory(seed, chance))).findings[0]?.trait) === name;
    }));

  it("finds nothing where nothing is planted", (context) =>
    atLeast(
      18,
      context,
      async (seed) => (await driversOf(pumpFactory(100 + seed, () => 0.04))).findings.length === 0,
    ));

  it("finds nothing in a handful of chance failures", (context) =>
    atLeast(
      18,
      context,
      async (seed) => (await driversOf(pumpFactory(200 + seed, () => 0.003))).findings.length === 0,
    ));

  it("ranks the demo's bad lot first, despite its swaps, rework and runs", (context) =>
    atLeast(18, context, async (seed) => {
      const { findings } = await driversOf(demoFactory({ drones: 300, seed }), { outcome: "spin-test" });
      return nameOf(findings[0]?.trait) === `bearing.identifier ${PLANTED_CAUSES.lot}`;
    }));

  it("blames no field in the demo without its causes", (context) =>
    atLeast(18, context, async (seed) => {
      const factory = demoFactory({ drones: 300, seed, causes: false });
      const { findings } = await driversOf(factory, { outcome: "spin-test" });
      // Its power supply still sags now and then, which is a true outbreak.
      return findings.every(({ trait }) => trait.test === "between");
    }));

  it("blames the period, and no lot or work order, for a bad spell that nobody recorded", (context) =>
    atLeast(18, context, async (seed) => {
      const { findings } = await driversOf(
        pumpFactory(seed, ({ index }) => (index > 650 && index < 1150 ? 0.2 : 0.04)),
      );
      return findings.map(({ trait }) => nameOf(trait)).join() === "leak.timestamp between";
    }));

  it("does not take a value of 24 uneven lots for 2,000 observations", (context) =>
    atLeast(18, context, async (seed) => {
      const factory = pumpFactory(seed, ({ lots }) => 0.4 * lots[0].luck ** 2);
      const { findings } = await driversOf(factory, {
        exclude: ["seal.identifier", "leak.timestamp", "pump.work_order"],
      });
      return !findings.some(({ trait }) => ["hardness", "supplier"].includes(trait.field));
    }));

  const firstOn = async (fixture) =>
    nameOf((await driversOf(fixture, { outcome: "test" })).findings[0]?.trait);
  const independently = (chance) => (random) => (unit) => random.chance(chance(unit));

  it("ranks a station at three times the rate first", (context) =>
    atLeast(20, context, async (seed) => {
      const fails = independently(({ station }) => (station === "ST2" ? 0.12 : 0.04));
      return (await firstOn(line(seed, fails))) === "test.station ST2";
    }));

  it("ranks a lot that is aligned with time first", (context) =>
    atLeast(19, context, async (seed) => {
      const fails = independently(({ lot }) => (lot === "L7" ? 0.24 : 0.04));
      return (await firstOn(line(seed, fails))) === "lot L7";
    }));

  for (const [name, failsOf] of Object.entries({ "in runs": inRuns, "in spells": inSpells })) {
    it(`names no innocent field where failures come ${name}`, (context) =>
      atLeast(17, context, async (seed) => {
        const { findings, onlyOnFailures } = await driversOf(line(seed, failsOf), { outcome: "test" });
        return !onlyOnFailures.length && findings.every(({ trait }) => trait.test === "between");
      }));
  }

  const inRunsByStation = (random) => {
    const runs = {};
    return ({ station }) => (runs[station] ??= inRuns(random))();
  };

  it("names no innocent field where each station has runs of its own", (context) =>
    atLeast(17, context, async (seed) => {
      const { findings } = await driversOf(line(seed, inRunsByStation, 1200), { outcome: "test" });
      return findings.every(({ trait }) => trait.test === "between");
    }));

  it("still ranks a bad lot first among failures that come in runs", (context) =>
    atLeast(18, context, async (seed) => {
      const fails = (random) => {
        const isInRun = inRuns(random);
        return ({ lot }) => isInRun() || (lot === "L7" && random.chance(0.25));
      };
      return (await firstOn(line(seed, fails))) === "lot L7";
    }));

  it("ranks the true cause first where every failure is repaired", (context) =>
    atLeast(18, context, async (seed) => {
      const [name, isBad] = [
        ["bearing.identifier L3", ({ lot }) => lot === "L3"],
        ["spin.station ST1", ({ station }) => station === "ST1"],
        ["torque atMost", ({ torque }) => torque < 17.5],
      ][seed % 3];
      const random = new Random(seed);
      const motors = Array.from({ length: 600 }, (_, index) => {
        const lot = `L${Math.floor(index / 75 + random.next() * 2)}`;
        const motor = {
          lot,
          station: random.pick(["ST0", "ST1", "ST2", "ST3"]),
          torque: random.normal(20, 2, 2),
        };
        return { ...motor, fails: random.chance(isBad(motor) ? 0.3 : 0.04) };
      });
      const { findings } = await driversOf(repairedMotors(motors, seed % 2 ? "SPARES" : "L6"), {
        outcome: "spin",
      });
      return nameOf(findings[0]?.trait) === name;
    }));
});
