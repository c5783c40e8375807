import type { Drivers, DriversOptions, LeftOutReason } from "../../model/drivers.js";
import { keyOf, keyResources } from "../../model/keys.js";
import { unitCount } from "../links.js";
import type { Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { recordsOf, type Records } from "../records.js";
import { checkList, checkNumber, type Scoped } from "../statistics/options.js";
import { optionKey } from "../statistics/series.js";
import { logFisher, logOneSided, stratified } from "./association.js";
import { byPeriod, byThreshold, byValue, tallyOf, timeSlices, type Family } from "./comparisons.js";
import { comparableFields, exposureOf, restatesOutcome } from "./exposure.js";
import { rank, type Candidate } from "./rank.js";
import { outcomeKey, subjectsOf, type Subjects } from "./subjects.js";

/** Of one field. Each takes a byte for every subject. */
const MAX_VALUES_KEPT = 12;
/** A value of the same run that misjudges fewer than this share of the failures is the outcome by another name. */
const RESTATING = 0.05;

/**
 * A value of a lot is one observation, however many units hold the lot. This is how much more the members of
 * a component differ in their units' failures than chance allows; it is 1 where no member is shared.
 */
function dispersion(
  plant: Plant,
  { failed }: Subjects,
  { field, unit }: Records,
  { offsets, items }: Lists,
  { all }: Family,
): number {
  const size = unitCount(plant, field.component.id);
  const [units, failures] = [new Int32Array(size), new Int32Array(size)];
  for (let subject = 0; subject < failed.length; subject++) {
    for (let slot = offsets[subject]; slot < offsets[subject + 1]; slot++) {
      units[unit[items[slot]]]++;
      failures[unit[items[slot]]] += failed[subject];
    }
  }
  const rate = all.failed / all.units;
  let [squares, expected, isShared] = [0, 0, false];
  for (let member = 0; member < size; member++) {
    squares += (failures[member] - units[member] * rate) ** 2;
    expected += units[member] * rate * (1 - rate) * (1 - units[member] / all.units);
    isShared ||= units[member] > 1;
  }
  return isShared && squares > expected ? squares / expected : 1;
}

/** The strongest comparisons of a family that stand out against its own size. The other fields count later. */
function candidatesOf(
  { all, knows, comparisons }: Family,
  subjects: number,
  alpha: number,
  spread = 1,
): (Omit<Candidate, "p"> & { logGate: number })[] {
  const penalty = Math.log(comparisons.length);
  const ranked = comparisons
    .map((comparison) => {
      const logP = logFisher(comparison.part, all) + penalty;
      const amongMembers =
        spread > 1 ? logOneSided(stratified([comparison.part], [all]).statistic / spread) + penalty : logP;
      return { ...comparison, logP, logGate: Math.max(logP, amongMembers) };
    })
    .filter(({ logGate }) => logGate <= Math.log(alpha))
    .sort((a, b) => a.logP - b.logP)
    .map((comparison) => ({ ...comparison, trait: comparison.trait() }));
  // Cuts in one direction, and periods, overlap: the best speaks for the rest.
  return ranked
    .filter(
      ({ trait: { test } }, index) =>
        test === "equals" || ranked.findIndex(({ trait }) => trait.test === test) === index,
    )
    .slice(0, MAX_VALUES_KEPT)
    .map(({ has, ...candidate }) => ({
      ...candidate,
      all,
      penalty,
      sides: new Uint8Array(subjects).map((_, subject) => Number(knows(subject)) + Number(has(subject))),
    }));
}

/** Each field gets an equal part of `alpha`, which its comparisons share: Bonferroni's correction, in two steps. */
export async function drivers(context: QueryContext, options: Scoped<DriversOptions>): Promise<Drivers> {
  const { plant } = context;
  const key = outcomeKey(plant, options.outcome);
  const outcome = plant.fields.fieldOf(key);
  const alpha = checkNumber(options.alpha, "alpha", "share") ?? 0.05;
  const excluded = (checkList(options.exclude, "exclude") ?? []).map((input) =>
    plant.fields.fieldOf(optionKey(plant, input, "exclude")),
  );
  const fields = comparableFields(plant, outcome).filter((field) => !excluded.includes(field));
  plant.require(
    [key, ...fields.map(keyOf)].flatMap((each) => keyResources(plant.fields, outcome.component.id, each)),
  );

  const outcomes = recordsOf(plant, outcome);
  const subjects = subjectsOf(plant, options.scope, key);
  const { failed } = subjects;
  const tally = tallyOf(failed, () => true);
  const found: ReturnType<typeof candidatesOf> = [];
  const leftOut: Drivers["leftOut"] = [];
  let [families, comparisons] = [0, 0];
  const add = (family: Family, spread?: number): void => {
    families += Math.sign(family.comparisons.length);
    comparisons += family.comparisons.length;
    found.push(...candidatesOf(family, failed.length, alpha, spread));
  };

  let pausedAt = Date.now();
  for (const [index, field] of fields.entries()) {
    if (Date.now() - pausedAt > 50) {
      await context.pause(index / fields.length);
      // A refresh in the pause may have numbered the units anew.
      if (context.plant !== plant || recordsOf(plant, outcome) !== outcomes) return drivers(context, options);
      pausedAt = Date.now();
    }
    const records = recordsOf(plant, field);
    const leaveOut = (reason: LeftOutReason): unknown => leftOut.push({ field: field.reference, reason });
    if (restatesOutcome(plant, field, outcome)) {
      if (records.values.some((value) => !Number.isNaN(value))) leaveOut("RESTATES");
      continue;
    }
    const exposure = exposureOf(plant, subjects, field);
    if (!exposure.items.length) {
      if (exposure.hasLater) leaveOut("LATER");
      continue;
    }
    const isNumeric = field.kind === "number" || field.kind === "duration";
    const family = (isNumeric ? byThreshold : byValue)(subjects, records, exposure);
    const isOwnValue = field.dataset && field.process === outcome.process;
    const rarer = Math.min(family.all.failed, family.all.units - family.all.failed);
    if (isOwnValue && family.misjudged < RESTATING * rarer) leaveOut("MATCHES");
    else
      add(
        family,
        field.property === "identifier" ? 1 : dispersion(plant, subjects, records, exposure, family),
      );
  }
  const slices = timeSlices(subjects);
  const time = plant.fields.property(outcome.process!.id, "timestamp");
  if (!excluded.includes(time)) add(byPeriod(subjects, slices, time.reference));

  const penalty = Math.log(families);
  const candidates = found
    .filter(({ logGate }) => logGate + penalty <= Math.log(alpha))
    .map((candidate) => ({
      ...candidate,
      penalty: candidate.penalty + penalty,
      logP: candidate.logP + penalty,
      p: Math.exp(candidate.logGate + penalty),
    }));
  return {
    outcome: outcome.reference,
    componentId: outcome.component.id,
    attempt: key.aggregation_operator as Drivers["attempt"],
    ...tally,
    ...rank(candidates, subjects, slices, alpha),
    fields: families,
    comparisons,
    leftOut,
  };
}
