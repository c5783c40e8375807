import { keyResources } from "../model/keys.js";
import type { Scope } from "../model/scope.js";
import { intersectMasks } from "./lists.js";
import type { Plant } from "./plant.js";
import { conditionMask } from "./units/filter.js";
import { searchMask } from "./units/search.js";

/** The rows that a scope keeps, or null when it keeps all. */
export function rowMask(plant: Plant, scope: Scope): Uint8Array | null {
  const { componentId, filterBy, search } = scope;
  plant.require(filterBy.flatMap(({ key }) => keyResources(plant.fields, componentId, key)));
  return plant.recent(["row mask", scope], () =>
    intersectMasks([
      ...filterBy.map((condition) => conditionMask(plant, componentId, condition)),
      search.length ? searchMask(plant, componentId, search) : null,
    ]),
  );
}
