import type { Driver, Tally, Trait } from "../../model/drivers.js";
import { largest } from "../statistics/sigma.js";
import { logFisher, logOneSided, riskRatio, stratified, type Stratified } from "./association.js";
import { byPeriod, tallyOf, TIME_SLICES } from "./comparisons.js";
import type { Subjects } from "./subjects.js";

/** A comparison that stands out by itself. */
export interface Candidate {
  trait: Trait;
  part: Tally;
  all: Tally;
  /** For each subject: 0 without a value, 1 without the trait, 2 with it. */
  sides: Uint8Array;
  /** ln of the number of comparisons that it answers for. */
  penalty: number;
  /** ln of its corrected chance were the subjects independent, which ranks it. `p` allows for shared members. */
  logP: number;
  p: number;
}

const MAX_FINDINGS = 8;
const MAX_RIVALS = 12;
const MAX_EXPLAINED = 12;
/** A finding explains another if it takes its significance and at least this share of its excess failures. */
const EXPLAINED_SHARE = 1 / 3;

function within({ sides }: Candidate, failed: Uint8Array, strata: Uint8Array | Int32Array): Stratified {
  const count = largest(strata) + 1;
  const [units, failures] = [new Int32Array(count * 3), new Int32Array(count * 3)];
  for (let subject = 0; subject < failed.length; subject++) {
    const cell = strata[subject] * 3 + sides[subject];
    units[cell]++;
    failures[cell] += failed[subject];
  }
  const parts = Array.from({ length: count }, (_, at) => ({
    units: units[at * 3 + 2],
    failed: failures[at * 3 + 2],
  }));
  const alls = parts.map((part, at) => ({
    units: part.units + units[at * 3 + 1],
    failed: part.failed + failures[at * 3 + 1],
  }));
  return stratified(parts, alls);
}

/**
 * The period in which the units with a trait failed most while the others did not, such as a station's weeks out
 * of calibration. Units that have an earlier finding's trait are set aside.
 */
function peakOf(
  { sides }: Candidate,
  subjects: Subjects,
  slices: Uint8Array,
  strata: Int32Array,
  alpha: number,
): Driver["peak"] {
  const onSide = (side: number) => (subject: number) => sides[subject] === side && strata[subject] === 0;
  const { comparisons, all } = byPeriod(subjects, slices, "", onSide(2));
  const chances = comparisons.map(({ part }) => logFisher(part, all));
  const least = Math.min(...chances);
  if (!(least + Math.log(comparisons.length) <= Math.log(alpha))) return null;
  const { part, has, trait } = comparisons[chances.indexOf(least)];
  const isOther = onSide(1);
  const others = tallyOf(subjects.failed, (subject) => isOther(subject) && has(subject));
  if (logFisher(others, tallyOf(subjects.failed, isOther)) <= Math.log(alpha / 10)) return null;
  const { from, to } = trait() as Trait & { test: "between" };
  return { from, to, ...part };
}

/**
 * Takes the strongest candidate, compares the rest again among units that are alike in all that was taken, and
 * repeats. So the work orders and the weeks that a bad lot went into are listed under it, and not beside it.
 */
export function rank(
  candidates: Candidate[],
  subjects: Subjects,
  slices: Uint8Array,
  alpha: number,
): { findings: Driver[]; truncated: boolean } {
  const findings: Driver[] = [];
  const { failed, times } = subjects;
  // A finding parts every stratum by its trait, and within its peak by time too, since a drift grows.
  const split = (strata: Int32Array, { sides }: Candidate, peak: Driver["peak"]): Int32Array => {
    const numbers = [0];
    let count = 1;
    return strata.map((stratum, subject) => {
      const inPeak = peak && times[subject] >= peak.from && times[subject] <= peak.to;
      const part = sides[subject] < 2 ? 0 : inPeak ? 2 + slices[subject] : 1;
      return (numbers[stratum * (TIME_SLICES + 2) + part] ??= count++);
    });
  };
  const retest = (candidate: Candidate, strata: Int32Array): { logP: number; isExplained: boolean } => {
    const { part, all, penalty } = candidate;
    const { excess, statistic } = within(candidate, failed, strata);
    const logP = logOneSided(statistic) + penalty;
    const alone = part.failed - (part.units * all.failed) / all.units;
    return { logP, isExplained: logP > Math.log(alpha) && excess < alone * (1 - EXPLAINED_SHARE) };
  };

  let strata: Int32Array = new Int32Array(failed.length);
  let open = candidates.map((candidate) => ({ candidate, logP: candidate.logP }));
  while (open.length && findings.length < MAX_FINDINGS) {
    const [first, ...others] = open.sort((a, b) => a.logP - b.logP).map(({ candidate }) => candidate);
    // A period is fitted to the failures and names nothing to act on, so it gives way to what explains it.
    const explainsFirst = (other: Candidate): boolean =>
      retest(first, split(strata, other, peakOf(other, subjects, slices, strata, alpha))).isExplained;
    const taken =
      (first.trait.test === "between" && others.slice(0, MAX_RIVALS).find(explainsFirst)) || first;
    const { trait, part, all } = taken;
    const peak = trait.test === "between" ? null : peakOf(taken, subjects, slices, strata, alpha);
    strata = split(strata, taken, peak);
    const rest = open
      .filter(({ candidate }) => candidate !== taken)
      .map(({ candidate }) => ({ candidate, ...retest(candidate, strata) }));
    open = rest.filter(({ isExplained }) => !isExplained);
    const without = { units: all.units - part.units, failed: all.failed - part.failed };
    const atSameTime = within(taken, failed, slices);
    findings.push({
      trait,
      with: part,
      without,
      ...riskRatio(part, without),
      p: taken.p,
      peak,
      followsTime: trait.test !== "between" && logOneSided(atSameTime.statistic) > Math.log(alpha),
      explains: rest
        .filter(({ isExplained }) => isExplained)
        .slice(0, MAX_EXPLAINED)
        .map(({ candidate }) => candidate.trait),
    });
  }
  return { findings, truncated: open.length > 0 };
}
