import type { CannotTellReason, Driver, Drivers, FailureTrait, Trait } from "../../model/drivers.js";
import { minus } from "./association.js";
import { isPeriod, type Candidate } from "./candidates.js";
import { rank } from "./rank.js";
import { discountLoneRun, RunCheck } from "./runs.js";
import { isTimed, type Subjects } from "./subjects.js";

const MAX_FAILURE_TRAITS = 12;
const MAX_RUNS = 3;

interface Conclusions extends Pick<
  Drivers,
  "findings" | "truncated" | "onlyOnFailures" | "failuresInRuns" | "worstRuns"
> {
  /** Why what stood out is no finding, if something did. */
  doubt?: CannotTellReason;
}

function runOf({ trait, group }: Candidate): Drivers["worstRuns"][number] {
  const { from, to } = trait as Trait & { test: "between" };
  return { from, to, ...group };
}

/**
 * Ranks the candidates as if the units were independent, and then looks for runs in what the findings leave. If there
 * are any, it tests the candidates again and ranks those that remain.
 */
export function conclude(
  candidates: Candidate[],
  subjects: Subjects,
  slices: Uint8Array,
  order: Int32Array,
  alpha: number,
): Conclusions {
  const stands = ({ logP }: Candidate): boolean => logP <= Math.log(alpha);
  const suspects = candidates.filter(({ maybeConsequence }) => !maybeConsequence);
  const causes = suspects.map((each) => discountLoneRun(each, subjects, order)).filter(stands);
  const first = rank(causes, subjects, slices, alpha);
  const check = new RunCheck(subjects, order);
  const strongest = first.taken.find((candidate) => !isPeriod(candidate));
  const doubtsFields = check.hasRuns(first.byFields, strongest);
  // An outbreak is itself a run. It is in doubt only where there are more runs than the findings account for.
  const outbreaks = causes.filter(isPeriod).length;
  const doubtsPeriods = outbreaks > 0 && check.hasRunsBeyond(outbreaks, first.byAll);
  const failuresInRuns = doubtsFields || doubtsPeriods;
  const retest = doubtsFields ? check.retester(slices, strongest) : (candidate: Candidate) => candidate;
  const retestPeriod = (period: Candidate): Candidate =>
    doubtsPeriods ? check.retestOutbreak(period, outbreaks, first.byAll) : period;

  const remaining = causes.map((each) => (isPeriod(each) ? retestPeriod(each) : retest(each))).filter(stands);
  const { findings, truncated } = failuresInRuns ? rank(remaining, subjects, slices, alpha) : first;
  // Where runs are common, one more of them is less news than a field that stands out despite them.
  const isOutbreak = ({ trait }: Driver): number => Number(trait.test === "between");
  if (failuresInRuns) findings.sort((a, b) => isOutbreak(a) - isOutbreak(b));
  const onlyOnFailures = candidates
    .filter(({ maybeConsequence }) => maybeConsequence)
    .sort((a, b) => a.logRank - b.logRank)
    .slice(0, MAX_FAILURE_TRAITS)
    .map((each) => (doubtsFields && check.hasRuns(first.byFields, each) ? retest(each) : each))
    .filter(stands)
    .map(({ trait, group, all, logP }): FailureTrait => ({
      ...trait,
      with: group,
      without: minus(all, group),
      p: Math.exp(logP),
    }));
  const worstRuns = findings.length
    ? []
    : causes
        .filter(isPeriod)
        .sort((a, b) => a.logRank - b.logRank)
        .slice(0, MAX_RUNS)
        .map(runOf);
  // Without times an outbreak has no period to be named by, and must still not pass for nothing.
  const isInRuns = suspects.length > 0 || (failuresInRuns && !isTimed(subjects));
  const doubt = onlyOnFailures.length ? "ONLY_ON_FAILURES" : isInRuns ? "IN_RUNS" : undefined;
  return { findings, truncated, onlyOnFailures, failuresInRuns, worstRuns, doubt };
}
