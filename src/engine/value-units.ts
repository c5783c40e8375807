// A value may state its own unit of measurement. Nothing is converted, so unlike values must not be combined.
import { dictionaryEntry } from "../model/columns.js";
import { MeasuresError } from "../model/errors.js";
import type { Field } from "../model/field.js";
import type { Plant } from "./plant.js";
import type { Records } from "./records.js";

export interface ValueUnits {
  names: string[];
  /** Each record's index into `names`, or -1 for no unit. Absent unless there are several. */
  codes?: Int32Array;
}

/** The units that a field's values are in: each one's own, else its dataset's. */
export function valueUnits(plant: Plant, { dataset, period }: Field): ValueUnits {
  if (!dataset || period) return { names: [] };
  return plant.derive(["value units", dataset.id], () => {
    const { unit } = plant.table("values", dataset.id);
    if (!unit) return { names: dataset.unit ? [dataset.unit] : [] };
    const names: string[] = [];
    const places: number[] = [];
    const placeOf = (name: string | undefined): number =>
      !name ? -1 : names.includes(name) ? names.indexOf(name) : names.push(name) - 1;
    const codes = Int32Array.from(unit.codes).map(
      (code) =>
        (places[code + 1] ??= placeOf(code < 0 ? dataset.unit : dictionaryEntry(unit.dictionary, code))),
    );
    return names.length > 1 ? { names, codes } : { names };
  });
}

export function mixedUnitsError({ name, reference }: Field, [first, second]: string[]): MeasuresError {
  const message = `${name} has values in both ${first} and ${second}, which cannot be added or compared. Filter them to one unit, or convert them at the source.`;
  return new MeasuresError("BAD_DATA", message, reference);
}

/** Refuses records whose values are in more than one unit. */
export function checkOneUnit(plant: Plant, { field, values }: Records, records: Int32Array): void {
  const { names, codes } = valueUnits(plant, field);
  if (!codes) return;
  const used = new Set<number>();
  for (const record of records)
    if (codes[record] >= 0 && !Number.isNaN(values[record])) used.add(codes[record]);
  if (used.size > 1) throw mixedUnitsError(field, [...used].map((code) => names[code]).sort());
}
