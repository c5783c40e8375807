// Seeded production lines whose true causes are known, for judging drivers.
import { Random } from "../../src/server/demo/random.js";
import { readings } from "./readings.js";
import { minute } from "./repaired-motors.js";

/** After a failure the next unit fails with `goesOn`, else with `starts`. */
export function inRuns(random, goesOn = 0.75, starts = 0.0104) {
  let failed = false;
  return () => (failed = random.chance(failed ? goesOn : starts));
}

/** Bad spells of about 30 units, in which 40% fail. At other times 1% do. */
export function inSpells(random) {
  const isBad = inRuns(random, 1 - 1 / 30, 1 / 300);
  return () => random.chance(isBad() ? 0.4 : 0.01);
}

/** Units from 20 lots that are used in turn. `failsOf(random)` gives the function that says whether a unit fails. */
export function line(seed, failsOf, length = 2000) {
  const random = new Random(seed);
  const fails = failsOf(random);
  const pick = (prefix, count) => `${prefix}${Math.floor(random.next() * count)}`;
  const rows = Array.from({ length }, (_, index) => {
    const row = {
      timestamp: minute(index * 10),
      lot: `L${Math.floor((index * 20) / length)}`,
      shift: ["early", "late", "night"][Math.floor(index / 48) % 3],
      station: pick("ST", 4),
      operator: pick("OP", 6),
      x: random.normal(20, 2, 2),
    };
    return { ...row, is_pass: !fails(row, index) };
  });
  return readings(rows);
}

/** A trait in a few words, such as `lot L7` or `x atLeast`. */
export function nameOf(trait) {
  if (trait?.test === "both") return trait.traits.map(nameOf).join(" & ");
  return trait && `${trait.field} ${trait.test === "equals" ? trait.value : trait.test}`;
}
