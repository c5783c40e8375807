// What the deciding run says of itself. Much of it is the outcome by another name, or follows from it.
import type { Field } from "../../model/field.js";
import { IntBuffer } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import type { Exposure } from "./exposure.js";
import type { Subjects } from "./subjects.js";

/** Where a unit stands now, which its failure may well have decided. */
const PRESENT_STATE = ["status", "link_status", "work_order_phase"];
/** A measure that fails this share of the failed runs is a main ingredient of the result. */
const MAIN_SHARE = 0.25;
/** A measure's verdict decides the run if the run failed for this share of its failures. */
const DECIDING_SHARE = 0.9;
/** A run with none of this many judged measures was not logged, which is not the same as skipping a step. */
const MEASURES_OF_A_LOG = 3;

/** The cycle time is among them because a run that fails is often cut short. */
export function restatesOutcome({ process, property }: Field, outcome: Field): boolean {
  if (!process) return PRESENT_STATE.includes(property!);
  return process === outcome.process && (property === "result" || property === "cycle_time");
}

/**
 * What a measure of the deciding run is to the outcome. Limits alone say nothing: a temperature that never breaks
 * them is a condition like any other. One that fails runs now and then may be a symptom.
 */
export function roleInRun(
  { field: outcome, failed }: Subjects,
  { records: { field, verdicts }, offsets, items }: Exposure,
): "CONDITION" | "SYMPTOM" | "INGREDIENT" {
  let [failedRuns, ownFailures, shared] = [0, 0, 0];
  for (let subject = 0; verdicts && subject < failed.length; subject++) {
    failedRuns += failed[subject];
    if (offsets[subject + 1] === offsets[subject] || verdicts[items[offsets[subject]]] !== 0) continue;
    ownFailures++;
    shared += failed[subject];
  }
  if (!ownFailures) return "CONDITION";
  if (outcome.dataset) return field.kind === "verdict" ? "INGREDIENT" : "SYMPTOM";
  if (shared < DECIDING_SHARE * ownFailures) return "CONDITION";
  return field.kind === "verdict" || shared >= MAIN_SHARE * failedRuns ? "INGREDIENT" : "SYMPTOM";
}

export function withoutFailedReadings(exposure: Exposure): Exposure {
  const offsets = new Int32Array(exposure.offsets.length);
  const items = new IntBuffer();
  for (let subject = 0; subject < offsets.length - 1; subject++) {
    for (let slot = exposure.offsets[subject]; slot < exposure.offsets[subject + 1]; slot++) {
      if (exposure.records.verdicts![exposure.items[slot]] !== 0) items.push(exposure.items[slot]);
    }
    offsets[subject + 1] = items.length;
  }
  return { ...exposure, offsets, items: items.finish() };
}

/**
 * The subjects whose run lacks values for a reason other than a skipped step. Either nothing of it was logged, or it
 * failed and lacks a measure that every passing run has, as when a tester stops at the first failure.
 */
export function incompleteRuns(plant: Plant, { failed, entries }: Subjects, measures: Field[]): Uint8Array {
  const incomplete = new Uint8Array(failed.length);
  const judged = measures
    .map((field) => recordsOf(plant, field))
    .filter(({ verdicts }) => verdicts!.some((verdict) => verdict >= 0));
  if (!judged.length) return incomplete;
  const entryCount = plant.table("entries", measures[0].process!.id).length;
  const measured = judged.map(({ entry, values }) => {
    const has = new Uint8Array(entryCount);
    for (let record = 0; record < values.length; record++) {
      if (entry![record] >= 0 && !Number.isNaN(values[record])) has[entry![record]] = 1;
    }
    return has;
  });
  const isLogged = entries.map((entry) =>
    Number(judged.length < MEASURES_OF_A_LOG || measured.some((has) => has[entry])),
  );
  const always = measured.filter((has) =>
    entries.every((entry, at) => has[entry] || failed[at] || !isLogged[at]),
  );
  return incomplete.map((_, at) => Number(!isLogged[at] || always.some((has) => !has[entries[at]])));
}
