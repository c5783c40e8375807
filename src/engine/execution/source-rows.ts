import { entriesOf } from "../entries.js";
import { identity, sequence } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import { isRework } from "../rework.js";
import type { RecordSource } from "./seam.js";

/** The records that count: those of a known unit, and of the attempt asked for. Shared, so read only. */
export function sourceRows(plant: Plant, { field, attempt, unlessRework }: RecordSource): Int32Array {
  if (unlessRework && isRework(plant, field.process!)) return new Int32Array(0);
  return plant.derive(["source rows", field.id, attempt], () => {
    const { length, unit } = recordsOf(plant, field);
    const known = unit.includes(-1)
      ? sequence(length).filter((record) => unit[record] >= 0)
      : identity(length);
    if (!attempt) return known;
    const numbers = entriesOf(plant, field.process!.id).attempt;
    return known.filter((entry) => numbers[entry] === 1);
  });
}
