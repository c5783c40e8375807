// Two traits that do harm only together, such as one station with one fixture.
import { valueText } from "../../model/cell.js";
import type { Tally, Trait } from "../../model/drivers.js";
import { decodeValue } from "../records.js";
import { logFisher, minus, plus } from "./association.js";
import { MAX_VALUES_KEPT, sidesOf, type Candidate } from "./candidates.js";
import { splits } from "./comparisons.js";
import type { Exposure } from "./exposure.js";

/** A field that puts each subject at one of a few levels. */
export interface Factor {
  /** Each subject's index into `traits` plus one, or 0 for a blank. */
  levels: Uint8Array;
  traits: Trait[];
  isNumeric: boolean;
}

const MAX_LEVELS = 24;
/** The work grows with the square of this. */
export const MAX_FACTORS = 16;
const SAMPLE = 4000;
/** Either trait does harm alone if its chance without the other is below this. They are then no pair. */
const HARM_ALONE = Math.log(0.01);

/** A number's levels are its two halves. Undefined for a field with many values, or with several for one subject. */
export function factorOf({ records, offsets, items }: Exposure): Factor | undefined {
  const { field, values, dictionary } = records;
  const { reference, kind } = field;
  const isNumeric = kind === "number" || kind === "duration";
  if (kind === "verdict") return undefined;
  let traits: Trait[] = [];
  let levelOf: (value: number) => number;
  if (isNumeric) {
    const step = Math.ceil(items.length / SAMPLE);
    const sample = Float64Array.from(
      { length: items.length / step },
      (_, at) => values[items[at * step]],
    ).sort();
    const upper = sample.slice(sample.length / 2).find((value) => value > sample[0]);
    if (upper === undefined) return undefined;
    let lower = -Infinity;
    for (const record of items) if (values[record] < upper && values[record] > lower) lower = values[record];
    traits = [
      { field: reference, test: "atMost", value: lower },
      { field: reference, test: "atLeast", value: upper },
    ];
    levelOf = (value) => (value < upper ? 1 : 2);
  } else {
    const known: number[] = [];
    const newLevel = (code: number): number =>
      traits.push({
        field: reference,
        test: "equals",
        value: valueText(decodeValue(code, dictionary), kind),
      });
    levelOf = (code) => (known[code] ??= newLevel(code));
  }
  const levels = new Uint8Array(offsets.length - 1);
  for (let subject = 0; subject < levels.length; subject++) {
    for (let slot = offsets[subject]; slot < offsets[subject + 1]; slot++) {
      const level = levelOf(values[items[slot]]);
      if (level > MAX_LEVELS || (levels[subject] && levels[subject] !== level)) return undefined;
      levels[subject] = level;
    }
  }
  return traits.length > 1 ? { levels, traits, isNumeric } : undefined;
}

/** Those with the fewest levels. Numbers take part only if all fit, since any choice among them would be arbitrary. */
function chosenFactors(factors: Factor[]): Factor[] {
  if (factors.length <= MAX_FACTORS) return factors;
  const named = factors.filter(({ isNumeric }) => !isNumeric);
  return named.sort((a, b) => a.traits.length - b.traits.length).slice(0, MAX_FACTORS);
}

/** The tally of each pair of levels, leaving out blanks. */
function crossTable(one: Factor, other: Factor, failed: Uint8Array): Tally[][] {
  const width = other.traits.length + 1;
  const counts = new Int32Array((one.traits.length + 1) * width * 2);
  const [rows, columns] = [one.levels, other.levels];
  for (let subject = 0; subject < failed.length; subject++) {
    counts[(rows[subject] * width + columns[subject]) * 2 + failed[subject]]++;
  }
  return one.traits.map((_, row) =>
    other.traits.map((_, column) => {
      const cell = ((row + 1) * width + column + 1) * 2;
      return { units: counts[cell] + counts[cell + 1], failed: counts[cell + 1] };
    }),
  );
}

/**
 * A pair must fail more often than the other units with its first trait, and than the others with its second.
 * Otherwise one trait would do, and any companion of a true cause would be blamed with it.
 */
export function pairCandidates(
  factors: Factor[],
  failed: Uint8Array,
  alpha: number,
): { candidates: Candidate[]; comparisons: number } {
  const chosen = chosenFactors(factors);
  const companions = Math.log(chosen.reduce((sum, { traits }) => sum + traits.length, 0));
  const found: { logP: number; make(): Pick<Candidate, "trait" | "group" | "all" | "sides"> }[] = [];
  let comparisons = 0;
  const search = (one: Factor, other: Factor): void => {
    const table = crossTable(one, other, failed);
    const rows = table.map((cells) => cells.reduce(plus));
    const columns = other.traits.map((_, column) => table.map((cells) => cells[column]).reduce(plus));
    const all = rows.reduce(plus);
    const compare = (group: Tally, row: number, column: number): void => {
      const margins = [rows[row], columns[column]];
      if (!margins.every((margin) => splits(group.units, margin))) return;
      comparisons++;
      const within = Math.max(...margins.map((margin) => logFisher(group, margin)));
      const overall = logFisher(group, all);
      if (within + companions > Math.log(alpha) || overall === 0) return;
      const halves = margins.map((margin) => minus(margin, group));
      const neither = minus(all, halves.reduce(plus, group));
      if (halves.some((half) => logFisher(half, plus(half, neither)) < HARM_ALONE)) return;
      const traits: [Trait, Trait] = [one.traits[row], other.traits[column]];
      const knows = (subject: number): boolean => one.levels[subject] > 0 && other.levels[subject] > 0;
      const has = (subject: number): boolean =>
        one.levels[subject] === row + 1 && other.levels[subject] === column + 1;
      const trait: Trait = { field: traits[0].field, test: "both", traits };
      const make = () => ({ trait, group, all, sides: sidesOf(failed.length, knows, has) });
      found.push({ logP: Math.min(within, overall), make });
    };
    table.forEach((cells, row) => cells.forEach((group, column) => compare(group, row, column)));
  };
  chosen.forEach((one, index) => chosen.slice(index + 1).forEach((other) => search(one, other)));
  const penalty = Math.log(comparisons);
  const candidates = found
    .sort((a, b) => a.logP - b.logP)
    .slice(0, MAX_VALUES_KEPT)
    .map(({ logP, make }) => ({ ...make(), penalty, logRank: logP + penalty, logP: logP + penalty }));
  return { candidates, comparisons };
}
