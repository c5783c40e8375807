import type { Tally, Trait } from "../../model/drivers.js";
import { logFisher, logOneSided, stratified } from "./association.js";
import type { Comparison, Family } from "./comparisons.js";

/** The sides that a comparison puts a subject on. */
export const [BLANK, WITHOUT, WITH] = [0, 1, 2];

/** A comparison that stands out by itself. Chances are logarithms. */
export interface Candidate {
  trait: Trait;
  group: Tally;
  all: Tally;
  /** For each subject: `BLANK`, `WITHOUT` or `WITH`. */
  sides: Uint8Array;
  /** The logarithm of the number of comparisons that it answers for. */
  penalty: number;
  /** Its corrected chance were the subjects independent, which ranks it. */
  logRank: number;
  /** Its corrected chance, allowing for what is known of their dependence. This decides whether it is shown. */
  logP: number;
  /** The sides to test it by, where `sides` were fitted to the failures and would flatter it. */
  unfittedSides?: Uint8Array;
  maybeSymptom?: boolean;
  /** Only failed units have it. */
  maybeConsequence?: boolean;
}

/** Of one field. Each takes a byte for every subject. */
export const MAX_VALUES_KEPT = 12;

export const isPeriod = ({ trait }: Candidate): boolean => trait.test === "between";

export function sidesOf(subjects: number, knows: Family["knows"], has: Comparison["has"]): Uint8Array {
  const sides = new Uint8Array(subjects);
  for (let subject = 0; subject < subjects; subject++) {
    if (knows(subject)) sides[subject] = has(subject) ? WITH : WITHOUT;
  }
  return sides;
}

/** Makes candidates answer for `times` as many comparisons, and keeps those that still stand out. */
export function corrected(candidates: Candidate[], times: number, alpha: number): Candidate[] {
  const more = Math.log(times);
  return candidates
    .map((each) => ({
      ...each,
      penalty: each.penalty + more,
      logRank: each.logRank + more,
      logP: each.logP + more,
    }))
    .filter(({ logP }) => logP <= Math.log(alpha));
}

/**
 * The strongest comparisons of a family that stand out against its own size. The other fields count later. `spread`
 * is how much more the subjects' failures vary than those of independent units would.
 */
export function candidatesOf(
  { all, knows, comparisons }: Family,
  subjects: number,
  alpha: number,
  spread = 1,
): Candidate[] {
  const penalty = Math.log(comparisons.length);
  const ranked = comparisons
    .map((comparison) => {
      const logRank = logFisher(comparison.group, all) + penalty;
      const amongMembers =
        spread > 1
          ? logOneSided(stratified([comparison.group], [all]).statistic / spread) + penalty
          : logRank;
      return { ...comparison, logRank, logP: Math.max(logRank, amongMembers) };
    })
    .filter(({ logP }) => logP <= Math.log(alpha))
    .sort((a, b) => a.logRank - b.logRank)
    .map((comparison) => ({ ...comparison, trait: comparison.trait() }));
  // Cuts in one direction, and periods, overlap: the best speaks for the rest.
  return ranked
    .filter(
      ({ trait: { test } }, index) =>
        test === "equals" || ranked.findIndex(({ trait }) => trait.test === test) === index,
    )
    .slice(0, MAX_VALUES_KEPT)
    .map(({ has, ...candidate }) => ({ ...candidate, all, penalty, sides: sidesOf(subjects, knows, has) }));
}
