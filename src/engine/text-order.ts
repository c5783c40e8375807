import { dictionaryEntries, dictionarySize } from "../model/columns.js";
import type { Field } from "../model/field.js";
import { textComparer } from "../model/text-comparer.js";
import { sequence } from "./lists.js";
import type { Plant } from "./plant.js";
import { sortByKey } from "./radix-sort.js";
import { recordsOf } from "./records.js";
import { patternNumbers } from "./text-patterns.js";

/** The place of each of a text field's codes in its order. No two codes share a place. */
export function textRanks(plant: Plant, field: Field): Int32Array {
  return plant.derive(["ranks", field.id], () => {
    const dictionary = recordsOf(plant, field).dictionary!;
    const codes = sequence(dictionarySize(dictionary));
    if (field.period) return codes;
    const collate = (): number[] => {
      const entries = dictionaryEntries(dictionary);
      const compare = textComparer(plant, field);
      return Array.from(codes).sort((a, b) => compare(entries[a], entries[b]));
    };
    const numbers = field.dataset?.order ? undefined : patternNumbers(dictionary);
    const order =
      numbers?.reduceRight((sorted: Int32Array, keys) => sortByKey(sorted, keys), codes) ?? collate();
    const ranks = new Int32Array(codes.length);
    for (let rank = 0; rank < ranks.length; rank++) ranks[order[rank]] = rank;
    return ranks;
  });
}
