import type { CellValue } from "../../model/cell.js";
import type { Plant } from "../plant.js";
import { decodeValue, type Records } from "../records.js";
import { textRanks } from "../text-order.js";

/** As many as there are colours that can be told apart. */
export const MAX_SERIES = 8;

/** Stands in a list of values for a point whose related members disagree. */
export const MIXED = Infinity;

export interface Category {
  value: CellValue;
  /** Set where the category is no single value: the members disagree, or it gathers the rarest ones. */
  rest?: "mixed" | "other";
}

/**
 * Replaces each value by the number of its category. Categories are in the field's order, blanks last.
 * Beyond `limit`, the rarest share the last one.
 */
export function categorize(
  plant: Plant,
  { dictionary, field }: Pick<Records, "dictionary" | "field">,
  values: Float64Array,
  limit = Infinity,
): Category[] {
  const counts = new Map<number, { count: number; place: number }>();
  for (let index = 0; index < values.length; index++) {
    const tally = counts.get(values[index]);
    if (tally) tally.count++;
    else counts.set(values[index], { count: 1, place: limit - 1 });
  }
  const ranks = dictionary && textRanks(plant, field);
  const order = (value: number): number =>
    Number.isNaN(value) ? Infinity : value === MIXED ? Number.MAX_VALUE : ranks ? ranks[value] : value;
  let kept = [...counts.keys()];
  if (kept.length > limit) {
    kept = kept.sort((a, b) => counts.get(b)!.count - counts.get(a)!.count).slice(0, limit - 1);
  }
  kept.sort((a, b) => order(a) - order(b)).forEach((value, place) => (counts.get(value)!.place = place));
  for (let index = 0; index < values.length; index++) values[index] = counts.get(values[index])!.place;
  const categories = kept.map((value): Category =>
    value === MIXED ? { value: null, rest: "mixed" } : { value: decodeValue(value, dictionary) },
  );
  return kept.length < counts.size ? [...categories, { value: null, rest: "other" }] : categories;
}
