import { valueText } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import type { DriversOptions, Trait } from "../../model/drivers.js";
import { keyOf, keyResources } from "../../model/keys.js";
import { relatedUnits } from "../genealogy.js";
import { listAt, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { decodeValue, recordsOf, type Records } from "../records.js";
import { exposureOf } from "./exposure.js";
import { membersAtTest } from "./members.js";
import { outcomeKey, subjectsOf, type Subjects } from "./subjects.js";

/** Whether a subject has a trait, given the records that describe it and how many members it has. */
function matches(
  trait: Trait,
  { field, values, dictionary }: Records,
  own: number[],
  members: number,
): boolean {
  switch (trait.test) {
    case "equals":
      return own.some(
        (record) => valueText(decodeValue(values[record], dictionary), field.kind) === trait.value,
      );
    case "failed":
      return own.some((record) => values[record] === 0);
    case "atLeast":
      return own.some((record) => values[record] >= trait.value);
    case "atMost":
      return own.some((record) => values[record] <= trait.value);
    case "missing":
      return own.length < members;
    default:
      return members > 0 && own.length === members;
  }
}

/** Which subjects had a trait at their test, and whether a condition on its field would find the same ones now. */
function holdersOf(plant: Plant, subjects: Subjects, trait: Trait): { holds: boolean[]; isPlain: boolean } {
  if (trait.test === "both") {
    const [one, other] = trait.traits.map((half) => holdersOf(plant, subjects, half));
    return {
      holds: one.holds.map((holds, at) => holds && other.holds[at]),
      isPlain: one.isPlain && other.isPlain,
    };
  }
  const { field: outcome, units } = subjects;
  const field = plant.fields.get(trait.field);
  plant.require(keyResources(plant.fields, outcome.component.id, keyOf(field)));
  const sizeOf = ({ offsets }: Lists, unit: number): number => offsets[unit + 1] - offsets[unit];
  const members = membersAtTest(plant, subjects)(field.component.id);
  const exposure = exposureOf(plant, subjects, members, field);
  const holds = Array.from(units, (unit, subject) =>
    matches(trait, exposure.records, [...listAt(exposure, subject)], sizeOf(members, unit)),
  );
  const isGap = trait.test === "missing" || trait.test === "recorded";
  if (isGap || field.process === outcome.process) return { holds, isPlain: !isGap };

  const records = recordsOf(plant, field);
  const present = relatedUnits(plant, outcome.component.id, field.component.id);
  const isPlain = units.every((unit, subject) => {
    const shown = [...listAt(present, unit)].flatMap(
      (member) => listAt(records.byUnit, member).at(trait.test === "failed" ? 0 : -1) ?? [],
    );
    return matches(trait, records, shown, sizeOf(present, unit)) === holds[subject];
  });
  return { holds, isPlain };
}

/**
 * The serial numbers of the units that had a trait when they were tested, whatever the filters. A filter on the trait's
 * field sees units as they are now, and would miss just those whose bad part was swapped. Null where it would do.
 */
export function traitHolders(
  { plant }: QueryContext,
  { outcome, trait }: Pick<DriversOptions, "outcome"> & { trait: Trait },
): string[] | null {
  if (trait.test === "between") return null;
  const key = outcomeKey(plant, outcome);
  const componentId = plant.fields.fieldOf(key).component.id;
  const subjects = subjectsOf(plant, { componentId, filterBy: [], filters: [], search: [], drills: [] }, key);
  const { holds, isPlain } = holdersOf(plant, subjects, trait);
  if (isPlain) return null;
  const { identifier } = plant.table("instances", componentId);
  return [...subjects.units].flatMap((unit, subject) =>
    holds[subject] ? (textAt(identifier, unit) ?? []) : [],
  );
}
