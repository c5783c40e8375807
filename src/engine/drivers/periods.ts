// Periods give a cause that nobody recorded somewhere to show.
import type { Tally } from "../../model/drivers.js";
import { logFisher, minus, plus } from "./association.js";
import { candidatesOf, sidesOf, WITH, WITHOUT, type Candidate } from "./candidates.js";
import { splits, tallyOf, type Comparison, type Family } from "./comparisons.js";
import type { Subjects } from "./subjects.js";

/** Time is cut into this many slices of equal numbers of units. */
export const TIME_SLICES = 40;
const MAX_OUTBREAKS = 8;

/** Each subject's slice of time. Subjects of one instant share a slice, and those without a time have the last. */
export function timeSlices({ times }: Subjects): Uint8Array {
  const slices = new Uint8Array(times.length).fill(TIME_SLICES);
  const first = times.findIndex((time) => !Number.isNaN(time));
  for (let subject = first; first >= 0 && subject < times.length; subject++) {
    const even = Math.floor(((subject - first) * TIME_SLICES) / (times.length - first));
    slices[subject] = times[subject] === times[subject - 1] ? slices[subject - 1] : even;
  }
  return slices;
}

/** Every stretch of slices, against all other times. */
export function byPeriod(
  { failed, times }: Subjects,
  slices: Uint8Array,
  field: string,
  among: (subject: number) => boolean,
): Family {
  const knows = (subject: number): boolean => slices[subject] < TIME_SLICES && among(subject);
  const spans: (Tally & { from: number; to: number })[] = [];
  for (let subject = 0, slice = -1; subject < times.length; subject++) {
    if (!knows(subject)) continue;
    if (slices[subject] !== slice) spans.push({ units: 0, failed: 0, from: times[subject], to: 0 });
    slice = slices[subject];
    const span = spans[spans.length - 1];
    span.units++;
    span.failed += failed[subject];
    span.to = times[subject];
  }
  const all = spans.reduce<Tally>(plus, { units: 0, failed: 0 });
  const comparisons: Comparison[] = [];
  spans.forEach(({ from }, start) => {
    let group = { units: 0, failed: 0 };
    for (const { to, ...span } of spans.slice(start)) {
      group = plus(group, span);
      if (!splits(group.units, all)) continue;
      comparisons.push({
        group,
        trait: () => ({ field, test: "between", from, to }),
        has: (subject) => times[subject] >= from && times[subject] <= to,
      });
    }
  });
  return { all, knows, comparisons };
}

/** The subjects from `start` up to, but not including, `end`. */
interface Stretch {
  start: number;
  end: number;
}

/** The stretch with the highest sum of scores, by Kadane's method. Subjects of one instant stay together. */
function bestStretch(
  times: Float64Array,
  within: Stretch,
  score: (subject: number) => number,
): Stretch & { sum: number } {
  let best = { start: within.start, end: within.start, sum: 0 };
  let start = within.start;
  let sum = 0;
  for (let subject = start; subject < within.end; subject++) {
    sum += score(subject);
    if (subject + 1 < within.end && times[subject + 1] === times[subject]) continue;
    if (sum > best.sum) best = { start, end: subject + 1, sum };
    if (sum > 0) continue;
    start = subject + 1;
    sum = 0;
  }
  return best;
}

/** Moves a period's ends from the slices' edges to where the failures begin and end, and parts it at a clear lull. */
function outbreaksIn({ sides, group, all }: Candidate, { failed, times }: Subjects): Stretch[] {
  const rateOf = (tally: Tally): number => (tally.failed + 0.5) / (tally.units + 1);
  const low = rateOf(minus(all, group));
  const logRatiosAt = (high: number): number[] => [Math.log((1 - high) / (1 - low)), Math.log(high / low)];
  let logRatios = logRatiosAt(rateOf(group));
  const score = (subject: number): number => (sides[subject] ? logRatios[failed[subject]] : -Infinity);
  const clearLull = Math.log(failed.length / 0.01);
  const search = (within: Stretch): Stretch[] => {
    const best = bestStretch(times, within, score);
    if (best.sum <= 0) return [];
    const lull = bestStretch(times, best, (subject) => -score(subject));
    if (lull.sum < clearLull) return [best];
    return [...search({ start: best.start, end: lull.start }), ...search({ start: lull.end, end: best.end })];
  };
  const margin = Math.ceil(failed.length / TIME_SLICES);
  let start = Math.max(0, sides.indexOf(WITH) - margin);
  let end = Math.min(failed.length, sides.lastIndexOf(WITH) + 1 + margin);
  while (times[start - 1] === times[start]) start--;
  while (times[end] === times[end - 1]) end++;
  // The slices dilute an outbreak's rate, so a second search uses the rate that the first one found.
  const rough = search({ start, end });
  const isInside = (subject: number): boolean =>
    rough.some((each) => subject >= each.start && subject < each.end);
  logRatios = logRatiosAt(rateOf(tallyOf(failed, isInside)));
  return search({ start, end });
}

/**
 * Finds the worst period, sets it aside and looks again. The slices decide whether a period stands out, since ends
 * that are fitted to the failures would flatter it.
 */
export function outbreakCandidates(
  subjects: Subjects,
  slices: Uint8Array,
  field: string,
  alpha: number,
): { candidates: Candidate[]; comparisons: number } {
  const { failed, times } = subjects;
  const taken = new Uint8Array(failed.length);
  const remaining = (): Family => byPeriod(subjects, slices, field, (subject) => !taken[subject]);
  const { all, comparisons } = remaining();
  const isTimed = (subject: number): boolean => slices[subject] < TIME_SLICES;
  const candidates: Candidate[] = [];
  for (let round = 0; round < MAX_OUTBREAKS; round++) {
    const [period] = candidatesOf(remaining(), failed.length, alpha);
    if (!period) break;
    for (const { start, end } of outbreaksIn(period, subjects)) {
      const has = (subject: number): boolean => subject >= start && subject < end;
      const group = tallyOf(failed, has);
      taken.fill(1, start, end);
      if (logFisher(group, all) === 0) continue;
      const logRank = logFisher(group, period.all) + period.penalty;
      const trait = { field, test: "between", from: times[start], to: times[end - 1] } as const;
      const sides = sidesOf(failed.length, isTimed, has);
      const logP = Math.max(logRank, period.logP);
      const unfittedSides = period.sides.map((side, subject) => side || Number(isTimed(subject)) * WITHOUT);
      candidates.push({ ...period, trait, group, all, sides, unfittedSides, logRank, logP });
    }
  }
  return { candidates, comparisons: comparisons.length };
}
