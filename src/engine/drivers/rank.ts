import type { Driver, Trait } from "../../model/drivers.js";
import { logFisher, logOneSided, minus, plus, riskRatio } from "./association.js";
import { isPeriod, WITH, WITHOUT, type Candidate } from "./candidates.js";
import { tallyOf } from "./comparisons.js";
import { byPeriod, TIME_SLICES } from "./periods.js";
import { divided, within, type Strata } from "./strata.js";
import type { Subjects } from "./subjects.js";

const MAX_FINDINGS = 8;
const MAX_RIVALS = 12;
const MAX_EXPLAINED = 12;
/** A finding explains another if it takes its significance and at least this share of its excess failures. */
const EXPLAINED_SHARE = 1 / 3;
/** A finding is told apart from a trait that it explains if its chance, allowing for that trait, is below this. */
const TOLD_APART = Math.log(0.05);

export interface Ranking {
  findings: Driver[];
  truncated: boolean;
  /** The candidate behind each finding. */
  taken: Candidate[];
  /** The subjects by the findings that are not periods, and by all findings. Stratum 0 has none of their traits. */
  byFields: Strata;
  byAll: Strata;
}

/**
 * The period in which the units with a trait failed most while the others did not, such as a station's weeks out
 * of calibration. Units that have an earlier finding's trait are set aside.
 */
function peakOf(
  { sides }: Candidate,
  subjects: Subjects,
  slices: Uint8Array,
  strata: Strata,
  alpha: number,
): Driver["peak"] {
  const onSide = (side: number) => (subject: number) => sides[subject] === side && strata[subject] === 0;
  const { comparisons, all } = byPeriod(subjects, slices, "", onSide(WITH));
  const chances = comparisons.map(({ group }) => logFisher(group, all));
  const least = Math.min(...chances);
  if (!(least + Math.log(comparisons.length) <= Math.log(alpha))) return null;
  const { group, has, trait } = comparisons[chances.indexOf(least)];
  const isOther = onSide(WITHOUT);
  const others = tallyOf(subjects.failed, (subject) => isOther(subject) && has(subject));
  if (logFisher(others, tallyOf(subjects.failed, isOther)) <= Math.log(alpha / 10)) return null;
  // Where no other units were tested then, the period says nothing about the trait.
  if (logFisher(group, plus(group, others)) > Math.log(alpha)) return null;
  const { from, to } = trait() as Trait & { test: "between" };
  return { from, to, ...group };
}

/**
 * Takes the strongest candidate, compares the rest again among units that are alike in all that was taken, and
 * repeats. So the work orders and the weeks that a bad lot went into are listed under it, and not beside it. Possible
 * symptoms come last, so that they never explain a cause away.
 */
export function rank(
  candidates: Candidate[],
  subjects: Subjects,
  slices: Uint8Array,
  alpha: number,
): Ranking {
  const { failed, times } = subjects;
  const findings: Driver[] = [];
  const taken: Candidate[] = [];
  let byAll: Strata = new Uint8Array(failed.length);
  let byFields: Strata = byAll;

  // A finding divides every stratum by its trait, and within its peak by time too, since a drift grows.
  const split = (strata: Strata, { sides }: Candidate, peak: Driver["peak"] = null): Strata =>
    divided(strata, TIME_SLICES + 2, (subject) => {
      if (sides[subject] !== WITH) return 0;
      return peak && times[subject] >= peak.from && times[subject] <= peak.to ? 2 + slices[subject] : 1;
    });
  const retest = (candidate: Candidate, strata: Strata): { logRank: number; isExplained: boolean } => {
    const { group, all, penalty } = candidate;
    const { excess, statistic } = within(candidate, failed, strata);
    const logRank = logOneSided(statistic) + penalty;
    const alone = group.failed - (group.units * all.failed) / all.units;
    return { logRank, isExplained: logRank > Math.log(alpha) && excess < alone * (1 - EXPLAINED_SHARE) };
  };
  const peakNow = (candidate: Candidate): Driver["peak"] =>
    isPeriod(candidate) ? null : peakOf(candidate, subjects, slices, byAll, alpha);
  // A period is fitted to the failures and names nothing to act on, so it gives way to what explains it.
  const nextOf = ([first, ...others]: Candidate[]): Candidate => {
    if (!isPeriod(first)) return first;
    const rivals = others.filter((other) => !isPeriod(other) && !other.maybeSymptom).slice(0, MAX_RIVALS);
    return rivals.find((rival) => retest(first, split(byAll, rival, peakNow(rival))).isExplained) ?? first;
  };
  const isTwin = (finding: Candidate, other: Candidate): boolean =>
    !isHalfOf(finding.trait, other.trait) &&
    logOneSided(within(finding, failed, other.sides).statistic) > TOLD_APART;

  let open = candidates.map((candidate) => ({ candidate, logRank: candidate.logRank }));
  const tier = ({ candidate }: (typeof open)[number]): number => Number(candidate.maybeSymptom ?? false);
  while (open.length && findings.length < MAX_FINDINGS) {
    open.sort((a, b) => tier(a) - tier(b) || a.logRank - b.logRank);
    const next = nextOf(open.map(({ candidate }) => candidate));
    const { trait, group, all } = next;
    const peak = peakNow(next);
    byAll = split(byAll, next, peak);
    if (!isPeriod(next)) byFields = split(byFields, next, peak);
    const rest = open
      .filter(({ candidate }) => candidate !== next)
      .map(({ candidate }) => ({ candidate, ...retest(candidate, byAll) }));
    open = rest.filter(({ isExplained }) => !isExplained);
    const explained = rest.filter(({ isExplained }) => isExplained).map(({ candidate }) => candidate);
    const alike = explained.filter((other) => isTwin(next, other));
    const twins = alike.filter((other) => !isPeriod(other));
    const fadesAtSameTime = logOneSided(within(next, failed, slices).statistic) > Math.log(alpha);
    const traitsOf = (list: Candidate[]): Trait[] => list.slice(0, MAX_EXPLAINED).map((each) => each.trait);
    const without = minus(all, group);
    taken.push(next);
    findings.push({
      trait,
      with: group,
      without,
      ...riskRatio(group, without),
      p: Math.exp(next.logP),
      peak,
      followsTime: !isPeriod(next) && (fadesAtSameTime || alike.some(isPeriod)),
      explains: traitsOf(explained.filter((other) => !twins.includes(other))),
      inseparableFrom: traitsOf(twins),
      maybeSymptom: next.maybeSymptom ?? false,
    });
  }
  return { findings, truncated: open.length > 0, taken, byFields, byAll };
}

function isHalfOf(pair: Trait, { field }: Trait): boolean {
  return pair.test === "both" && pair.traits.some((half) => half.field === field);
}
