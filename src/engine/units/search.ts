import { lineageComponents } from "../../model/catalog.js";
import { dictionaryEntry, dictionarySize } from "../../model/columns.js";
import { fold } from "../../model/fold.js";
import { relatedUnits } from "../genealogy.js";
import { unitCount } from "../links.js";
import { listsWithAny } from "../lists.js";
import type { Plant } from "../plant.js";

/** Calls `found` with each component's units whose serial number, folded, passes `matches`. */
function eachMatch(
  plant: Plant,
  componentId: string,
  matches: (serial: string) => boolean,
  found: (memberComponentId: string, units: Uint8Array) => void,
): void {
  for (const id of lineageComponents(plant.catalog, componentId)) {
    const { codes, dictionary } = plant.table("instances", id).identifier;
    const matching = new Uint8Array(dictionarySize(dictionary)).map((_, code) =>
      Number(matches(fold(dictionaryEntry(dictionary, code)))),
    );
    if (matching.includes(1))
      found(
        id,
        new Uint8Array(codes.length).map((_, unit) => matching[codes[unit]] ?? 0),
      );
  }
}

/** The rows found by their own serial number or a member's: by a substring for one term, whole for a list. */
export function searchMask(plant: Plant, componentId: string, terms: string[]): Uint8Array {
  const wanted = new Set(terms.map(fold));
  const [substring] = wanted;
  const matches = (serial: string): boolean =>
    terms.length === 1 ? serial.includes(substring) : wanted.has(serial);
  const mask = new Uint8Array(unitCount(plant, componentId));
  eachMatch(plant, componentId, matches, (id, units) => {
    const rows = listsWithAny(relatedUnits(plant, componentId, id), units);
    for (let row = 0; row < mask.length; row++) mask[row] |= rows[row];
  });
  return mask;
}

/** The terms of a pasted list that are no serial number at all. */
export function unknownSerials(plant: Plant, componentId: string, terms: string[]): string[] {
  const unseen = new Map(terms.map((term) => [fold(term), term]));
  eachMatch(
    plant,
    componentId,
    (serial) => unseen.delete(serial),
    () => {},
  );
  return [...unseen.values()];
}
