import { valueText } from "../../model/cell.js";
import { dictionarySize } from "../../model/columns.js";
import type { Tally, Trait } from "../../model/drivers.js";
import type { Lists } from "../lists.js";
import { decodeValue, type Records } from "../records.js";
import type { Subjects } from "./subjects.js";

/** One way to split the subjects in two. */
export interface Comparison {
  part: Tally;
  trait(): Trait;
  has(subject: number): boolean;
}

/** All the splits by one field. */
export interface Family {
  /** The subjects that have a value. */
  all: Tally;
  knows(subject: number): boolean;
  comparisons: Comparison[];
  /** How many subjects the field would misjudge as a predictor of the outcome, at best. */
  misjudged: number;
}

/** Smaller groups could hardly stand out, and each would raise the bar for the rest. */
const FEWEST_UNITS = 5;
/** The shares of units cut off at either end of a measure. */
const TAILS = [0.005, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5];
const SAMPLE = 4000;
/** Time is cut into this many slices of equal numbers of units. */
export const TIME_SLICES = 40;

export function tallyOf(failed: Uint8Array, counts: (subject: number) => boolean): Tally {
  const tally = { units: 0, failed: 0 };
  for (let subject = 0; subject < failed.length; subject++) {
    if (!counts(subject)) continue;
    tally.units++;
    tally.failed += failed[subject];
  }
  return tally;
}

const splits = (units: number, all: Tally): boolean =>
  units >= FEWEST_UNITS && all.units - units >= FEWEST_UNITS;

/** One comparison for each value: the subjects with a member that has it, against the rest. */
export function byValue(
  { failed }: Subjects,
  { field, values, dictionary }: Records,
  { offsets, items }: Lists,
): Family {
  const knows = (subject: number): boolean => offsets[subject + 1] > offsets[subject];
  const all = tallyOf(failed, knows);
  const size = dictionary ? dictionarySize(dictionary) : 2;
  const [units, failures, lastSubject] = [
    new Int32Array(size),
    new Int32Array(size),
    new Int32Array(size).fill(-1),
  ];
  for (let subject = 0; subject < failed.length; subject++) {
    for (let slot = offsets[subject]; slot < offsets[subject + 1]; slot++) {
      const code = values[items[slot]];
      if (lastSubject[code] === subject) continue;
      lastSubject[code] = subject;
      units[code]++;
      failures[code] += failed[subject];
    }
  }
  const comparisons: Comparison[] = [];
  let misjudged = 0;
  for (let code = 0; code < size; code++) {
    // A value of its own for every unit predicts nothing.
    misjudged += units[code] === 1 ? failures[code] : Math.min(failures[code], units[code] - failures[code]);
    if (!splits(units[code], all) || (field.kind === "verdict" && code === 1)) continue;
    comparisons.push({
      part: { units: units[code], failed: failures[code] },
      trait: () =>
        field.kind === "verdict"
          ? { field: field.reference, test: "failed" }
          : {
              field: field.reference,
              test: "equals",
              value: valueText(decodeValue(code, dictionary), field.kind),
            },
      has(subject) {
        for (let slot = offsets[subject]; slot < offsets[subject + 1]; slot++)
          if (values[items[slot]] === code) return true;
        return false;
      },
    });
  }
  return { all, knows, comparisons, misjudged };
}

/** Cuts at set quantiles, which the outcome has no say in: the subjects with a member beyond each, against the rest. */
export function byThreshold(
  { failed }: Subjects,
  { field, values }: Records,
  { offsets, items }: Lists,
): Family {
  const knows = (subject: number): boolean => offsets[subject + 1] > offsets[subject];
  const all = tallyOf(failed, knows);
  const comparisons: Comparison[] = [];
  let misjudged = all.failed;
  for (const sign of [1, -1]) {
    const extremes = new Float64Array(failed.length).fill(-Infinity);
    const sample: number[] = [];
    const step = Math.ceil(all.units / SAMPLE);
    let mildestFailure = Infinity;
    for (let subject = 0, known = 0; subject < failed.length; subject++) {
      for (let slot = offsets[subject]; slot < offsets[subject + 1]; slot++) {
        extremes[subject] = Math.max(extremes[subject], sign * values[items[slot]]);
      }
      if (!knows(subject)) continue;
      if (known++ % step === 0) sample.push(extremes[subject]);
      if (failed[subject]) mildestFailure = Math.min(mildestFailure, extremes[subject]);
    }
    const reached = tallyOf(failed, (subject) => extremes[subject] >= mildestFailure);
    misjudged = Math.min(misjudged, reached.units - reached.failed);
    sample.sort((a, b) => b - a);
    // A cut at the commonest, lowest value would take everything, so it moves up to the next.
    const lowestCut = sample[sample.indexOf(sample.at(-1)!) - 1];
    if (lowestCut === undefined) continue;
    for (const cut of new Set(
      TAILS.map((tail) => Math.max(sample[Math.floor(tail * sample.length)], lowestCut)),
    )) {
      const has = (subject: number): boolean => extremes[subject] >= cut;
      const part = tallyOf(failed, has);
      const trait = (): Trait => ({
        field: field.reference,
        test: sign > 0 ? "atLeast" : "atMost",
        value: sign * cut,
      });
      if (splits(part.units, all)) comparisons.push({ part, has, trait });
    }
  }
  return { all, knows, comparisons, misjudged };
}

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

/** Every run of slices, against all other times. It gives a cause that nobody recorded somewhere to show. */
export function byPeriod(
  { failed, times }: Subjects,
  slices: Uint8Array,
  field: string,
  among?: (subject: number) => boolean,
): Family {
  const knows = (subject: number): boolean => slices[subject] < TIME_SLICES && (!among || among(subject));
  const all = tallyOf(failed, knows);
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
  const comparisons: Comparison[] = [];
  spans.forEach(({ from }, start) => {
    let part = { units: 0, failed: 0 };
    for (const { to, ...span } of spans.slice(start)) {
      part = { units: part.units + span.units, failed: part.failed + span.failed };
      if (!splits(part.units, all)) continue;
      comparisons.push({
        part,
        trait: () => ({ field, test: "between", from, to }),
        has: (subject) => times[subject] >= from && times[subject] <= to,
      });
    }
  });
  return { all, knows, comparisons, misjudged: all.failed };
}
