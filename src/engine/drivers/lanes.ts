// Stations that work side by side take turns in the records, which hides a run of failures on one of them.
import { sortByKey } from "../radix-sort.js";
import type { Factor } from "./pairs.js";

/** The z score at which failures follow one another within a field's levels. It allows for trying every factor. */
const EVIDENT = 2.5;
/** How many times more they must do so than in the order of time alone. */
const CLEARER = 1.5;

/** How far a failure follows the last one of its own level, and the last one of any. Each level has its own rate. */
function persistence(
  failed: Uint8Array,
  { levels, traits }: Factor,
): { inLane: number; inTime: number; z: number } {
  const [sizes, failures, last] = Array.from({ length: 3 }, () => new Float64Array(traits.length + 1));
  for (let subject = 0; subject < failed.length; subject++) {
    sizes[levels[subject]]++;
    failures[levels[subject]] += failed[subject];
  }
  let [inLane, inTime, squares, previous] = [0, 0, 0, 0];
  for (let subject = 0; subject < failed.length; subject++) {
    const level = levels[subject];
    const residual = failed[subject] - failures[level] / sizes[level];
    const product = residual * last[level];
    inLane += product;
    squares += product * product;
    inTime += residual * previous;
    last[level] = residual;
    previous = residual;
  }
  return { inLane, inTime, z: squares > 0 ? inLane / Math.sqrt(squares) : 0 };
}

/**
 * The subjects in the order in which runs show best. That is the order of time, unless failures follow one another
 * more clearly within each station, fixture or the like. Then it is one of these after the other, each by time.
 */
export function runOrder(failed: Uint8Array, factors: Factor[]): Int32Array {
  const byTime = new Int32Array(failed.length).map((_, subject) => subject);
  const [clearest] = factors
    .filter(({ isNumeric }) => !isNumeric)
    .map((factor) => ({ factor, ...persistence(failed, factor) }))
    .filter(({ inLane, inTime, z }) => z > EVIDENT && inLane > CLEARER * inTime)
    .sort((a, b) => b.inLane - a.inLane);
  return clearest ? sortByKey(byTime, Float64Array.from(clearest.factor.levels)) : byTime;
}
