import {
  isFailureDrill,
  type CannotTellReason,
  type Drivers,
  type DriversOptions,
  type Tally,
} from "../../model/drivers.js";
import { keyOf, keyResources } from "../../model/keys.js";
import type { QueryContext } from "../query.js";
import { recordsOf } from "../records.js";
import { checkList, checkNumber, type Scoped } from "../statistics/options.js";
import { optionKey } from "../statistics/series.js";
import { corrected } from "./candidates.js";
import { FEWEST_UNITS, tallyOf } from "./comparisons.js";
import { conclude } from "./conclude.js";
import { comparableFields } from "./exposure.js";
import { runOrder } from "./lanes.js";
import { pairCandidates } from "./pairs.js";
import { outbreakCandidates, timeSlices } from "./periods.js";
import { outcomeKey, subjectsOf } from "./subjects.js";
import { Survey } from "./survey.js";

/** The shares of `alpha` that go to blanks and to pairs. The fields' own values and time divide the rest equally. */
const SHARES = { gaps: 0.05, pairs: 0.05 };

/** Why nothing can be compared at all. */
function obstacleOf({ units, failed }: Tally): CannotTellReason | undefined {
  if (!units) return "NO_UNITS";
  if (!failed) return "NONE_FAILED";
  return failed === units ? "ALL_FAILED" : undefined;
}

/** Why finding nothing does not mean that there is nothing. */
function weaknessOf({ units, failed }: Tally, survey: Survey, logNeeded: number): CannotTellReason | null {
  if (units < 2 * FEWEST_UNITS) return "TOO_FEW";
  if (!survey.compared.size) return "NOTHING_VARIES";
  const isTooFew = Math.min(failed, units - failed) < FEWEST_UNITS || survey.logBestPossible > logNeeded;
  return isTooFew ? "TOO_FEW" : null;
}

/** Each field gets an equal share of `alpha`, which its comparisons divide: Bonferroni's correction, in two steps. */
export async function drivers(context: QueryContext, options: Scoped<DriversOptions>): Promise<Drivers> {
  const { plant } = context;
  const key = outcomeKey(plant, options.outcome);
  const outcome = plant.fields.fieldOf(key);
  const alpha = checkNumber(options.alpha, "alpha", "share") ?? 0.05;
  const excluded = (checkList(options.exclude, "exclude") ?? []).map((input) =>
    plant.fields.fieldOf(optionKey(plant, input, "exclude")),
  );
  const comparable = comparableFields(plant, outcome);
  const fields = comparable.filter((field) => !excluded.includes(field));
  // Results are read even where they are excluded, to know which units ever failed.
  const needed = [
    key,
    ...[...fields, ...comparable.filter(({ property }) => property === "result")].map(keyOf),
  ];
  plant.require(needed.flatMap((each) => keyResources(plant.fields, outcome.component.id, each)));

  const outcomes = recordsOf(plant, outcome);
  const subjects = subjectsOf(plant, options.scope, key);
  const tally = tallyOf(subjects.failed, () => true);
  const population = {
    outcome: outcome.reference,
    componentId: outcome.component.id,
    attempt: subjects.attempt,
    ...tally,
  };
  const survey = new Survey(plant, subjects, fields, alpha);
  // A drill into failures keeps a few units that failed only at another attempt. They are no fair comparison.
  const isOfFailures =
    subjects.attempt === "FIRST" &&
    options.scope.drills.some(isFailureDrill) &&
    !survey.failedProcess.includes(0);
  const obstacle = obstacleOf(tally) ?? (isOfFailures ? "ALL_FAILED" : undefined);
  if (obstacle) {
    const nothing = {
      findings: [],
      truncated: false,
      onlyOnFailures: [],
      failuresInRuns: false,
      worstRuns: [],
      leftOut: [],
    };
    return { ...population, verdict: "CANNOT_TELL", reason: obstacle, ...nothing, fields: 0, comparisons: 0 };
  }

  let pausedAt = Date.now();
  for (const [index, field] of fields.entries()) {
    if (Date.now() - pausedAt > 50) {
      await context.pause(index / fields.length);
      // A refresh in the pause may have numbered the units anew.
      if (context.plant !== plant || recordsOf(plant, outcome) !== outcomes) return drivers(context, options);
      pausedAt = Date.now();
    }
    survey.add(field);
  }
  const slices = timeSlices(subjects);
  const time = plant.fields.property(outcome.process!.id, "timestamp");
  const periods = excluded.includes(time)
    ? { candidates: [], comparisons: 0 }
    : outbreakCandidates(subjects, slices, time.reference, alpha);
  const pairs = pairCandidates(survey.factors, subjects.failed, alpha);

  const timeFields = Math.sign(periods.comparisons);
  const gapCount = survey.gapPatterns.size;
  const valueShare = 1 - (gapCount ? SHARES.gaps : 0) - (pairs.comparisons ? SHARES.pairs : 0);
  const valueDivisor = Math.max(1, survey.valueFields + timeFields) / valueShare;
  const candidates = [
    ...corrected([...survey.values, ...periods.candidates], valueDivisor, alpha),
    ...corrected(survey.gaps, gapCount / SHARES.gaps, alpha),
    ...corrected(pairs.candidates, 1 / SHARES.pairs, alpha),
  ];
  const order = runOrder(subjects.failed, survey.factors);
  const { doubt, ...conclusions } = conclude(candidates, subjects, slices, order, alpha);
  const reason = conclusions.findings.length
    ? null
    : (doubt ?? weaknessOf(tally, survey, Math.log(alpha / valueDivisor)));
  return {
    ...population,
    verdict: conclusions.findings.length ? "FINDINGS" : reason ? "CANNOT_TELL" : "NOTHING_FOUND",
    reason,
    ...conclusions,
    fields: survey.compared.size + timeFields,
    comparisons: survey.comparisons + periods.comparisons + pairs.comparisons,
    leftOut: survey.leftOut,
  };
}
