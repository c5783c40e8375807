import type { Drivers, LeftOutReason } from "../../model/drivers.js";
import type { Field } from "../../model/field.js";
import { unitCount } from "../links.js";
import type { Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import { logFisher } from "./association.js";
import { candidatesOf, type Candidate } from "./candidates.js";
import { byLabel, byThreshold, byValue, FEWEST_UNITS, type Family } from "./comparisons.js";
import { everFailed, isOnlyOnFailures, rangeOfFailures } from "./consequences.js";
import { exposureOf, isAbove, type Exposure } from "./exposure.js";
import { byGap } from "./gaps.js";
import { membersAtTest } from "./members.js";
import { factorOf, MAX_FACTORS, type Factor } from "./pairs.js";
import { incompleteRuns, restatesOutcome, roleInRun, withoutFailedReadings } from "./same-run.js";
import type { Subjects } from "./subjects.js";

/** A value of the same run that misjudges fewer than this share of the failures is the outcome by another name. */
const RESTATING = 0.05;
/** Each takes a byte for every subject. */
const MAX_GAPS_KEPT = 48;

/**
 * A value of a lot is one observation, however many units hold the lot. This is how much more the members of
 * a component differ in their units' failures than chance allows; it is 1 where no member is shared.
 */
function dispersion(
  plant: Plant,
  { failed }: Subjects,
  { records, offsets, items }: Exposure,
  { all }: Family,
): number {
  const { field, unit } = records;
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

/** Goes through the fields one at a time, and keeps what stands out in each against that field's own comparisons. */
export class Survey {
  /** From the fields' values, and from their blanks. */
  readonly values: Candidate[] = [];
  readonly gaps: Candidate[] = [];
  /** The fields whose values were compared, and the distinct patterns of blanks. */
  valueFields = 0;
  readonly gapPatterns = new Set<string>();
  readonly compared = new Set<Field>();
  comparisons = 0;
  /** The lowest chance, within its field, that a comparison would have had with the failures all on its side. */
  logBestPossible = 0;
  readonly factors: Factor[] = [];
  readonly leftOut: Drivers["leftOut"] = [];

  private readonly membersIn: (componentId: string) => Lists;
  private readonly incomplete: Uint8Array;
  /** The subjects that failed the outcome's process at some attempt, and those that failed any process. */
  readonly failedProcess: Uint8Array;
  private readonly failedAny: Uint8Array;

  constructor(
    private readonly plant: Plant,
    private readonly subjects: Subjects,
    fields: Field[],
    private readonly alpha: number,
  ) {
    const { process, component } = subjects.field;
    const results = plant.fields.all.filter(
      (each) => each.property === "result" && each.component === component,
    );
    this.membersIn = membersAtTest(plant, subjects);
    this.incomplete = incompleteRuns(
      plant,
      subjects,
      [subjects.field, ...fields].filter((field) => this.isOfRun(field)),
    );
    this.failedProcess = everFailed(
      plant,
      subjects,
      results.filter((result) => result.process === process),
    );
    this.failedAny = everFailed(plant, subjects, results);
  }

  add(field: Field): void {
    const { plant, subjects } = this;
    const hasValues = (): boolean => recordsOf(plant, field).values.some((value) => !Number.isNaN(value));
    if (restatesOutcome(field, subjects.field) || this.sharesWithOutcome(field)) {
      if (hasValues()) this.leaveOut(field, "RESTATES");
      return;
    }
    const members = this.membersIn(field.component.id);
    const exposure = exposureOf(plant, subjects, members, field);
    if (!exposure.items.length) {
      const isLinkedLater = !members.items.length && hasValues();
      if (exposure.hasLater || isLinkedLater) this.leaveOut(field, "LATER");
      return;
    }
    this.addGaps(field, members, exposure);
    const role = this.isOfRun(field) ? roleInRun(subjects, exposure) : "CONDITION";
    if (role === "INGREDIENT") this.leaveOut(field, "RESTATES");
    else
      this.addValues(
        field,
        role === "SYMPTOM" ? withoutFailedReadings(exposure) : exposure,
        role === "SYMPTOM",
      );
  }

  /** A formula can make the outcome from a field, or a field from the outcome. Neither is then a cause of the other. */
  private sharesWithOutcome(field: Field): boolean {
    const { plant, subjects } = this;
    const madeFrom = ({ dataset }: Field): Field[] =>
      (dataset?.calculated?.sources ?? []).map((reference) => plant.fields.get(reference));
    const outcomes = [subjects.field, ...madeFrom(subjects.field)];
    const calculation = field.dataset?.calculated;
    const isOfOutcome = (each: Field): boolean =>
      outcomes.some((outcome) => each === outcome || restatesOutcome(each, outcome));
    if (isOfOutcome(field)) return true;
    return madeFrom(field).some((source) => {
      if (isOfOutcome(source)) return true;
      if (source.process !== subjects.field.process) return false;
      // Beyond its own entry, a formula sees the retests that a failure led to.
      if (!calculation!.isWithinEntry) return true;
      const exposure = exposureOf(plant, subjects, this.membersIn(source.component.id), source);
      return roleInRun(subjects, exposure) !== "CONDITION";
    });
  }

  private isOfRun({ dataset, process }: Field): boolean {
    return Boolean(dataset) && process === this.subjects.field.process;
  }

  private leaveOut({ reference }: Field, reason: LeftOutReason): void {
    this.leftOut.push({ field: reference, reason });
  }

  private count(field: Field, { all, comparisons }: Family): void {
    this.compared.add(field);
    this.comparisons += comparisons.length;
    // The best case is a group of just the failed units, so only the size nearest to theirs needs trying.
    const distance = (units: number): number => Math.abs(Math.log(units / all.failed));
    const units = comparisons
      .map(({ group }) => group.units)
      .reduce((a, b) => (distance(b) < distance(a) ? b : a));
    const best =
      logFisher({ units, failed: Math.min(units, all.failed) }, all) + Math.log(comparisons.length);
    this.logBestPossible = Math.min(this.logBestPossible, best);
  }

  /** A unit's own work order has no time, and rework after any step may have overwritten it. */
  private isConsequence(candidate: Candidate, field: Field, { mayFollow }: Exposure): boolean {
    const isOwnProperty = !field.process && field.component === this.subjects.field.component;
    const isWritable = mayFollow && (Boolean(field.dataset) || isOwnProperty);
    return isOnlyOnFailures(candidate, isOwnProperty ? this.failedAny : this.failedProcess, isWritable);
  }

  private addValues(field: Field, exposure: Exposure, maybeSymptom: boolean): void {
    const { plant, subjects, alpha } = this;
    const isNumeric = field.kind === "number" || field.kind === "duration";
    const family = (isNumeric ? byThreshold : byValue)(subjects, exposure.records, exposure);
    family.comparisons.push(...byLabel(subjects, exposure.records, exposure, family.all));
    // A parent that has held a few more parts than the others has them because some failed.
    if (field.property === "identifier" && isAbove(plant, field, subjects.field)) {
      family.comparisons = family.comparisons.filter(({ group }) => group.units >= 2 * FEWEST_UNITS);
    }
    const { all, misjudged } = family;
    const matches =
      this.isOfRun(field) && misjudged < RESTATING * Math.min(all.failed, all.units - all.failed);
    if (matches) this.leaveOut(field, "MATCHES");
    if (!family.comparisons.length) return;
    this.valueFields++;
    this.count(field, family);
    const isOwn = field.component === subjects.field.component;
    const spread =
      isOwn || field.property === "identifier" ? 1 : dispersion(plant, subjects, exposure, family);
    // A reading that is known to precede the first attempt cannot follow from it, however well it predicts.
    const isEarlier = isNumeric && !exposure.mayFollow && subjects.attempt === "FIRST";
    const found = candidatesOf(family, subjects.failed.length, alpha, spread).map((candidate) => {
      if (isEarlier) return candidate;
      const range = isOwn ? rangeOfFailures(candidate, subjects, exposure, alpha) : undefined;
      const maybeConsequence = matches || this.isConsequence(candidate, field, exposure);
      return range ?? { ...candidate, maybeSymptom, maybeConsequence };
    });
    // Where a whole range occurs only on failures, as a tester's bins do, its single values add nothing.
    const isSingle = ({ trait }: Candidate): boolean => trait.test === "equals";
    const hasRange = isNumeric && found.some((each) => each.maybeConsequence && !isSingle(each));
    this.values.push(...found.filter((each) => !(hasRange && isSingle(each))));

    const canPair = spread === 1 && !maybeSymptom && !found.some(({ maybeConsequence }) => maybeConsequence);
    // Past the limit numbers do not pair at all, so one too many is enough to know.
    const hasRoom = !isNumeric || this.factors.length <= MAX_FACTORS;
    const factor = canPair && hasRoom && factorOf(exposure);
    if (factor) this.factors.push(factor);
  }

  private addGaps(field: Field, members: Lists, exposure: Exposure): void {
    const { plant, subjects, alpha, incomplete } = this;
    if (isAbove(plant, field, subjects.field)) return;
    const family = byGap(subjects, field, members, exposure, () => true);
    if (!family) return;
    const isNew = !this.gapPatterns.has(family.pattern);
    if (isNew) this.count(field, family);
    this.gapPatterns.add(family.pattern);
    // A skipped step is named by its result and its measures, and not again by its station, operator and shift.
    if (!isNew && (!field.dataset || this.gaps.length >= MAX_GAPS_KEPT)) return;
    // There is one at most, since the two comparisons are each other's reverse.
    const standingOut = (gaps?: Family): Candidate | undefined =>
      gaps && candidatesOf(gaps, subjects.failed.length, alpha)[0];
    const found = standingOut(family);
    if (found && this.isConsequence(found, field, exposure)) {
      if (isNew) this.gaps.push({ ...found, maybeConsequence: true });
      return;
    }
    if (this.mayBeNextStep(field, exposure)) return;
    const cause = this.isOfRun(field)
      ? standingOut(byGap(subjects, field, members, exposure, (subject) => !incomplete[subject]))
      : found;
    // Measures come first, since they say more than the step's result does.
    if (cause) this.gaps[field.dataset ? "unshift" : "push"](cause);
  }

  /** A failed unit often goes no further, so a blank in a later step says nothing. Without times, the catalog orders them. */
  private mayBeNextStep({ component, process }: Field, { mayFollow }: Exposure): boolean {
    const outcome = this.subjects.field;
    const { processes } = this.plant.catalog;
    return (
      mayFollow &&
      component === outcome.component &&
      processes.indexOf(process!) > processes.indexOf(outcome.process!)
    );
  }
}
