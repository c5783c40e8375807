// A spin test that never stops. A motor's readings follow from the time of its test, so nothing is kept in memory.
import { serial } from "./floor.js";
import { Random } from "./random.js";
import type { DemoRow } from "./recorder.js";

const SECONDS_PER_MOTOR = 3;
/** Half an hour of work. Earlier motors drop out. */
const MOTORS_SHOWN = 600;
/** Every three minutes one measure drifts for half a minute, until someone is taken to have mended the cause. */
const DRIFT = { every: 60, lasts: 10, sigmas: 5 };
/** Spreads neighbouring numbers over the generator's seeds. */
const SCRAMBLE = 0x9e3779b1;

const MEASURES = [
  { name: "Max RPM", mean: 10_000, sigma: 100, decimals: 0 },
  { name: "Current draw", mean: 12, sigma: 0.2, decimals: 2 },
];

function motorNumbered(number: number): DemoRow {
  const random = new Random(Math.imul(number, SCRAMBLE));
  const drifting = Math.floor(number / DRIFT.every) % MEASURES.length;
  const progress = Math.max(0, (number % DRIFT.every) + 1 + DRIFT.lasts - DRIFT.every) / DRIFT.lasts;
  const readings = MEASURES.map(({ name, mean, sigma, decimals }, measure) => {
    const shift = measure === drifting ? progress * DRIFT.sigmas * sigma : 0;
    return [name, random.normal(mean + shift, sigma, decimals)];
  });
  return {
    Serial: serial("MT", number % 1_000_000, 6),
    Tested: new Date(number * SECONDS_PER_MOTOR * 1000).toISOString(),
    ...Object.fromEntries(readings),
  };
}

/** The motors that were last tested by the instant `now`, oldest first, as the rows of a flat table. */
export function liveLine(now: number): DemoRow[] {
  const first = Math.floor(now / 1000 / SECONDS_PER_MOTOR) + 1 - MOTORS_SHOWN;
  return Array.from({ length: MOTORS_SHOWN }, (_, index) => motorNumbered(first + index));
}
