import { descendantComponents, lineageComponents } from "../../model/catalog.js";
import type { Field } from "../../model/field.js";
import { relatedUnits } from "../genealogy.js";
import { IntBuffer, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf, timeReader } from "../records.js";
import type { Subjects } from "./subjects.js";

/** Where a unit stands now, which its failure may well have decided. */
const PRESENT_STATE = ["status", "link_status", "work_order_phase"];
const ATTACHMENTS = ["IMAGE", "FILE", "LINK"];

/** The fields in the outcome's genealogy whose values could be compared. */
export function comparableFields(plant: Plant, outcome: Field): Field[] {
  const { fields, catalog, settings } = plant;
  const lineage = lineageComponents(catalog, outcome.component.id);
  const plain = fields.all.filter(
    ({ component, kind, type, property }) =>
      lineage.includes(component.id) &&
      kind !== "time" &&
      property !== "attempt" &&
      !ATTACHMENTS.includes(type),
  );
  const shifts = catalog.processes
    .filter(({ component_id }) => settings.shifts.length > 1 && lineage.includes(component_id))
    .map(({ id }) => fields.period(fields.property(id, "timestamp"), "shift"));
  // A process that repeats the entries of its component's others would show the same runs under two names.
  const isRepeat = ({ process, component }: Field): boolean =>
    process !== outcome.process &&
    Boolean(process && (process.repeats || (outcome.process!.repeats && component === outcome.component)));
  return [...plain, ...shifts].filter((field) => field !== outcome && !isRepeat(field));
}

/** The run's own verdicts make up its result, and a run that fails is often cut short. */
export function restatesOutcome(plant: Plant, field: Field, outcome: Field): boolean {
  if (!field.process) return PRESENT_STATE.includes(field.property!);
  if (field.process !== outcome.process) return false;
  return (
    field.property === "cycle_time" ||
    Boolean(recordsOf(plant, field).verdicts?.some((verdict) => verdict >= 0))
  );
}

/** For each subject, the records of a field that describe it: at most one for each member. None is blank. */
export interface Exposure extends Lists {
  /** Values were passed over for being later than the outcome. */
  hasLater: boolean;
}

/**
 * In the outcome's process, that is the deciding run itself. In any other, it is each member's last run before
 * it, or for a verdict the first, since a part that had to be retested is the one of interest.
 */
export function exposureOf(
  plant: Plant,
  { field: outcome, units, entries, times }: Subjects,
  field: Field,
): Exposure {
  const records = recordsOf(plant, field);
  const { values, byUnit, entry } = records;
  const [own, other] = [outcome.component.id, field.component.id];
  const members = relatedUnits(plant, own, other);
  const isSameRun = field.process === outcome.process;
  const timeOf = field.process && !isSameRun ? timeReader(plant, records) : undefined;
  // Without times, parts are taken to be tested before what they go into.
  const isAbove = own !== other && !descendantComponents(plant.catalog, own).has(other);
  const offsets = new Int32Array(units.length + 1);
  const items = new IntBuffer();
  let hasLater = false;
  for (let subject = 0; subject < units.length; subject++) {
    for (let slot = members.offsets[units[subject]]; slot < members.offsets[units[subject] + 1]; slot++) {
      const member = members.items[slot];
      let chosen = -1;
      for (let index = byUnit.offsets[member]; index < byUnit.offsets[member + 1]; index++) {
        const record = byUnit.items[index];
        if (Number.isNaN(values[record])) continue;
        if (isSameRun && (entry ? entry[record] : record) !== entries[subject]) continue;
        const lead = timeOf ? times[subject] - timeOf(record) : 0;
        if (lead < 0 || (isAbove && Number.isNaN(lead))) hasLater = true;
        else if (chosen < 0 || field.kind !== "verdict") chosen = record;
      }
      if (chosen >= 0) items.push(chosen);
    }
    offsets[subject + 1] = items.length;
  }
  return { offsets, items: items.finish(), hasLater };
}
