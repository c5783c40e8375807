import { valueText } from "../../model/cell.js";
import { dictionarySize } from "../../model/columns.js";
import type { Tally, Trait } from "../../model/drivers.js";
import type { Lists } from "../lists.js";
import { decodeValue, type Records } from "../records.js";
import type { Subjects } from "./subjects.js";

/** One way to split the subjects in two. */
export interface Comparison {
  group: Tally;
  trait(): Trait;
  has(subject: number): boolean;
}

/** All the splits by one field. */
export interface Family {
  /** The subjects that have a value. */
  all: Tally;
  knows(subject: number): boolean;
  comparisons: Comparison[];
}

export interface FieldFamily extends Family {
  /** How many subjects the field would misjudge as a predictor of the outcome, at best. */
  misjudged: number;
}

/** Smaller groups could hardly stand out, and each would raise the bar for the rest. */
export const FEWEST_UNITS = 5;
/** The shares of units cut off at either end of a measure. */
const TAILS = [0.005, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5];
const SAMPLE = 4000;
/** Up to this many whole numbers may be labels. */
const MAX_LABELS = 32;

export function tallyOf(failed: Uint8Array, counts: (subject: number) => boolean): Tally {
  const tally = { units: 0, failed: 0 };
  for (let subject = 0; subject < failed.length; subject++) {
    if (!counts(subject)) continue;
    tally.units++;
    tally.failed += failed[subject];
  }
  return tally;
}

export const splits = (units: number, all: Tally): boolean =>
  units >= FEWEST_UNITS && all.units - units >= FEWEST_UNITS;

/** One comparison for each value: the subjects with a member that has it, against the rest. */
export function byValue(
  { failed }: Subjects,
  { field, values, dictionary }: Records,
  { offsets, items }: Lists,
): FieldFamily {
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
      group: { units: units[code], failed: failures[code] },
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

/**
 * A few whole numbers without a unit may be labels, as of a mould's cavities, and no cut can single out one in the
 * middle. This gives a comparison for each but the lowest and highest.
 */
export function byLabel(
  { failed }: Subjects,
  { field, values }: Records,
  { offsets, items }: Lists,
  all: Tally,
): Comparison[] {
  if (field.kind !== "number" || field.dataset?.unit) return [];
  const labels = new Set<number>();
  for (const record of items) {
    labels.add(values[record]);
    if (!Number.isInteger(values[record]) || labels.size > MAX_LABELS) return [];
  }
  const inner = [...labels].sort((a, b) => a - b).slice(1, -1);
  return inner.flatMap((label) => {
    const has = (subject: number): boolean => {
      for (let slot = offsets[subject]; slot < offsets[subject + 1]; slot++)
        if (values[items[slot]] === label) return true;
      return false;
    };
    const group = tallyOf(failed, has);
    const trait = (): Trait => ({
      field: field.reference,
      test: "equals",
      value: valueText(label, field.kind),
    });
    return splits(group.units, all) ? { group, has, trait } : [];
  });
}

/** Cuts at set quantiles, which the outcome has no say in: the subjects with a member beyond each, against the rest. */
export function byThreshold(
  { failed }: Subjects,
  { field, values }: Records,
  { offsets, items }: Lists,
): FieldFamily {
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
      const group = tallyOf(failed, has);
      const trait = (): Trait => ({
        field: field.reference,
        test: sign > 0 ? "atLeast" : "atMost",
        value: sign * cut,
      });
      if (splits(group.units, all)) comparisons.push({ group, has, trait });
    }
  }
  return { all, knows, comparisons, misjudged };
}
