// A defect code, a rework order or a spare part is there because a unit failed. It must not pass for a cause.
import type { Field } from "../../model/field.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import { logFisher, minus } from "./association.js";
import { sidesOf, WITH, type Candidate } from "./candidates.js";
import { FEWEST_UNITS, tallyOf } from "./comparisons.js";
import type { Exposure } from "./exposure.js";
import type { Subjects } from "./subjects.js";

/** What may have been written after the outcome counts as on failed units only, despite a few slips of the pen. */
const NEARLY_ALL = 0.95;

/** The subjects that failed their outcome, or any attempt at one of the processes. */
export function everFailed(plant: Plant, { units, failed }: Subjects, results: Field[]): Uint8Array {
  const ever = failed.slice();
  for (const result of results) {
    const { byUnit, verdicts } = recordsOf(plant, result);
    for (let subject = 0; verdicts && subject < units.length; subject++) {
      for (let slot = byUnit.offsets[units[subject]]; slot < byUnit.offsets[units[subject] + 1]; slot++) {
        if (verdicts[byUnit.items[slot]] === 0) ever[subject] = 1;
      }
    }
  }
  return ever;
}

/** `troubled` marks the subjects with a failure that the trait could follow from, which need not be the outcome. */
export function isOnlyOnFailures(
  { group, sides, logP, penalty }: Candidate,
  troubled: Uint8Array,
  mayFollow: boolean,
): boolean {
  const needed = group.units * (mayFollow ? NEARLY_ALL : 1);
  if (group.failed >= needed) return true;
  const holders = tallyOf(troubled, (subject) => sides[subject] === WITH);
  // Where nearly every unit in view failed something, that is no news of any trait.
  const all = tallyOf(troubled, () => true);
  return holders.failed >= needed && logFisher(holders, all) <= Math.max(logP - penalty, Math.log(0.001));
}

/**
 * A number such as the count of steps run has a range that no passing unit reaches, and a cut that takes in some passes
 * would disguise it as a cause. Gives that range in place of the cut, if the cut has little else to show.
 */
export function rangeOfFailures(
  cut: Candidate,
  { failed }: Subjects,
  { records: { values }, offsets, items }: Exposure,
  alpha: number,
): Candidate | undefined {
  const { trait, all, penalty } = cut;
  if (trait.test !== "atLeast" && trait.test !== "atMost") return undefined;
  const sign = trait.test === "atLeast" ? 1 : -1;
  const extremes = new Float64Array(failed.length).fill(-Infinity);
  let furthestPass = -Infinity;
  for (let subject = 0; subject < failed.length; subject++) {
    for (let slot = offsets[subject]; slot < offsets[subject + 1]; slot++) {
      extremes[subject] = Math.max(extremes[subject], sign * values[items[slot]]);
    }
    if (!failed[subject]) furthestPass = Math.max(furthestPass, extremes[subject]);
  }
  const has = (subject: number): boolean => extremes[subject] > furthestPass;
  const group = tallyOf(failed, has);
  const logP = logFisher(group, all) + penalty;
  if (group.units < FEWEST_UNITS || logP > Math.log(alpha)) return undefined;
  const isRestTelling =
    cut.group.units > group.units && logFisher(minus(cut.group, group), minus(all, group)) <= Math.log(alpha);
  if (isRestTelling && 2 * group.failed < all.failed) return undefined;
  const nearest = extremes.reduce(
    (least, value) => (value > furthestPass ? Math.min(least, value) : least),
    Infinity,
  );
  const sides = sidesOf(failed.length, (subject) => offsets[subject + 1] > offsets[subject], has);
  return {
    ...cut,
    trait: { ...trait, value: sign * nearest },
    group,
    sides,
    logRank: logP,
    logP,
    maybeConsequence: true,
  };
}
