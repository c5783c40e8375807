import { lineageComponents } from "../../model/catalog.js";
import type { Field } from "../../model/field.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { timeSpan } from "../../model/value-test.js";
import { relatedUnits } from "../genealogy.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { KeyReader } from "./key-reader.js";

/** The instant of one end of a time operator for a member of a row; NaN if it has none. */
export type BoundReader = (row: number, member: number) => number;

/** Whether a member of the bounding key speaks for a member of the bounded one. */
function kinship(plant: Plant, own: string, bounding: string): (member: number, other: number) => boolean {
  if (own === bounding) return (member, other) => member === other;
  if (!lineageComponents(plant.catalog, own).includes(bounding)) return () => true;
  const [forth, back] = [relatedUnits(plant, own, bounding), relatedUnits(plant, bounding, own)];
  return (member, other) => {
    // A lot has thousands of relatives, so search from whichever side has fewer.
    const [ours, theirs] = [listAt(forth, member), listAt(back, other)];
    return ours.length <= theirs.length ? ours.includes(other) : theirs.includes(member);
  };
}

/**
 * A key as a bound is read from the member itself if both are of one component, else from the row's members
 * that are related to it, else from all the row's. Of several times, since takes the last and until the first.
 */
export function boundReader(
  plant: Plant,
  field: Field,
  key: MeasureKey,
  end: "since" | "until",
  readerOf: (key: MeasureKey) => KeyReader,
): BoundReader | undefined {
  const bound = key.time_operator?.[end] as MeasureKey | string | undefined;
  if (bound === undefined) return undefined;
  if (typeof bound === "string") {
    const [first, last] = timeSpan(plant, bound);
    const instant = end === "until" && field.kind !== "time" ? last : first;
    return () => instant;
  }
  const reader = readerOf(bound);
  const { offsets, items } = reader.members;
  const speaksFor = kinship(plant, field.component.id, reader.field.component.id);
  const tighter = end === "since" ? Math.max : Math.min;
  return (row, member) => {
    let instant = NaN;
    for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
      if (!speaksFor(member, items[slot])) continue;
      reader.read(row, slot);
      if (!Number.isNaN(reader.value))
        instant = Number.isNaN(instant) ? reader.value : tighter(instant, reader.value);
    }
    return instant;
  };
}
