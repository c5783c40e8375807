import { descendantComponents, lineageComponents } from "../../model/catalog.js";
import type { Field } from "../../model/field.js";
import { IntBuffer, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf, timeReader, type Records } from "../records.js";
import type { Subjects } from "./subjects.js";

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
    .filter(
      ({ component_id, calculated }) =>
        settings.shifts.length > 1 && !calculated && lineage.includes(component_id),
    )
    .map(({ id }) => fields.period(fields.property(id, "timestamp"), "shift"));
  // A process that repeats the entries of its component's others would show the same runs under two names.
  const isRepeat = ({ process, component }: Field): boolean =>
    process !== outcome.process &&
    Boolean(process && (process.repeats || (outcome.process!.repeats && component === outcome.component)));
  return [...plain, ...shifts].filter((field) => field !== outcome && !isRepeat(field));
}

/** For each subject, the records of a field that described it at its test: at most one for each member. None is blank. */
export interface Exposure extends Lists {
  records: Records;
  /** Values were passed over for being later than the outcome. */
  hasLater: boolean;
  /** Nothing shows that the values were there before the outcome was known. */
  mayFollow: boolean;
}

/** Whether a field is of something that the outcome's units go into. */
export function isAbove(plant: Plant, field: Field, { component }: Field): boolean {
  return (
    field.component !== component &&
    !descendantComponents(plant.catalog, component.id).has(field.component.id)
  );
}

/**
 * A unit has one work order and one part number, which rework may overwrite. A flat table states them on every row,
 * and they are then read as values of its entries.
 */
function statedRecords(plant: Plant, field: Field): { records: Records; timed: Records } {
  const records = recordsOf(plant, field);
  const { property, component } = field;
  const processes = plant.catalog.processes.filter(({ component_id }) => component_id === component.id);
  const whole = processes.find(({ repeats }) => repeats) ?? processes[0];
  const isStated = whole && (property === "work_order" || property === "part_number");
  const column = isStated && plant.table("entries", whole.id)[property];
  if (!column) return { records, timed: records };
  const timed = recordsOf(plant, plant.fields.property(whole.id, "timestamp"));
  const values = Float64Array.from(column.codes, (code) => (code < 0 ? NaN : code));
  return { records: { ...timed, field, values, dictionary: column.dictionary }, timed };
}

/**
 * In the outcome's process, that is the deciding run itself. In any other, it is each member's last run before it, or
 * for a verdict the first, since a part that had to be retested is the one of interest. Of runs that the times cannot
 * place before or after a first attempt, only the first counts: the others may be repairs.
 */
export function exposureOf(plant: Plant, subjects: Subjects, members: Lists, field: Field): Exposure {
  const { field: outcome, attempt, units, entries, times } = subjects;
  const { records, timed } = statedRecords(plant, field);
  const { values, byUnit, entry } = records;
  const { process } = timed.field;
  const isSameRun = process === outcome.process;
  const isOfParent = isAbove(plant, field, outcome);
  const timeOf = (process || isOfParent) && !isSameRun ? timeReader(plant, timed) : undefined;
  const offsets = new Int32Array(units.length + 1);
  const items = new IntBuffer();
  let hasLater = false;
  let mayFollow = false;
  for (let subject = 0; subject < units.length; subject++) {
    for (let slot = members.offsets[units[subject]]; slot < members.offsets[units[subject] + 1]; slot++) {
      const member = members.items[slot];
      let chosen = -1;
      for (let index = byUnit.offsets[member]; index < byUnit.offsets[member + 1]; index++) {
        const record = byUnit.items[index];
        if (Number.isNaN(values[record])) continue;
        if (isSameRun && (entry ? entry[record] : record) !== entries[subject]) continue;
        const lead = timeOf ? times[subject] - timeOf(record) : 0;
        // Without times, parts are taken to be tested before what they go into.
        if (lead < 0 || (isOfParent && process && Number.isNaN(lead))) hasLater = true;
        else if (chosen < 0) {
          chosen = record;
          mayFollow ||= !(lead > 0);
        } else if (field.kind !== "verdict" && (lead > 0 || attempt === "LATEST")) chosen = record;
      }
      if (chosen >= 0) items.push(chosen);
    }
    offsets[subject + 1] = items.length;
  }
  return { records, offsets, items: items.finish(), hasLater, mayFollow };
}
