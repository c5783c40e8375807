import type { Field } from "../../model/field.js";
import type { Lists } from "../lists.js";
import { minus } from "./association.js";
import { splits, tallyOf, type Family } from "./comparisons.js";
import type { Subjects } from "./subjects.js";

export interface GapFamily extends Family {
  /** Equal for fields that are blank on the same subjects, as those of one skipped step are. */
  pattern: string;
}

/**
 * The subjects with a member that lacks a value, against the others, and the reverse. Only a subject that `counts`
 * and has such a member takes part. Undefined where too few are on either side.
 */
export function byGap(
  { failed, units }: Subjects,
  { reference: field }: Field,
  members: Lists,
  { offsets }: Lists,
  counts: (subject: number) => boolean,
): GapFamily | undefined {
  const memberCount = (subject: number): number =>
    members.offsets[units[subject] + 1] - members.offsets[units[subject]];
  const knows = (subject: number): boolean => memberCount(subject) > 0 && counts(subject);
  const lacks = (subject: number): boolean => offsets[subject + 1] - offsets[subject] < memberCount(subject);
  const lacking = { units: 0, failed: 0 };
  let hash = 0;
  for (let subject = 0; subject < failed.length; subject++) {
    if (!lacks(subject) || !counts(subject)) continue;
    lacking.units++;
    lacking.failed += failed[subject];
    hash = (Math.imul(hash, 31) + subject) | 0;
  }
  if (!lacking.units) return undefined;
  const all = tallyOf(failed, knows);
  if (!splits(lacking.units, all)) return undefined;
  return {
    all,
    knows,
    pattern: `${lacking.units} ${hash}`,
    comparisons: [
      { group: lacking, has: lacks, trait: () => ({ field, test: "missing" }) },
      {
        group: minus(all, lacking),
        has: (subject) => !lacks(subject),
        trait: () => ({ field, test: "recorded" }),
      },
    ],
  };
}
