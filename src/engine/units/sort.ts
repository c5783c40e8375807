import type { MeasureSortCondition } from "../../model/conditions.js";
import { keyResources } from "../../model/keys.js";
import { keyId } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import { unitCount } from "../links.js";
import { keptPositions } from "../lists.js";
import type { Plant } from "../plant.js";
import { sortByKey } from "../radix-sort.js";
import { rowMask } from "../scope.js";
import { textRanks } from "../text-order.js";
import { cellsOf } from "./cells.js";

/** Each row's least value; descending, its greatest, negated. NaN for a blank. */
function sortKeys(plant: Plant, componentId: string, { key, direction }: MeasureSortCondition): Float64Array {
  const { members, values, dictionary, field } = cellsOf(plant, componentId, key);
  const ranks = dictionary && textRanks(plant, field);
  const sign = direction === "asc" ? 1 : -1;
  const { offsets } = members;
  const keys = new Float64Array(offsets.length - 1);
  for (let row = 0; row < keys.length; row++) {
    let least = NaN;
    for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
      if (Number.isNaN(values[slot])) continue;
      const value = sign * (ranks ? ranks[values[slot]] : values[slot]);
      if (!(value >= least)) least = value;
    }
    keys[row] = least;
  }
  return keys;
}

/** The rows that a scope keeps, in order. */
export function orderedRows(plant: Plant, scope: Scope, sortBy: MeasureSortCondition[] = []): Int32Array {
  const { componentId } = scope;
  plant.require(
    [...scope.filterBy, ...sortBy].flatMap(({ key }) => keyResources(plant.fields, componentId, key)),
  );
  return plant.recent(["order", scope, sortBy.map(({ key, direction }) => [keyId(key), direction])], () =>
    // Stable sorts from the last condition to the first leave the first in charge.
    sortBy.reduceRight(
      (rows, condition) => sortByKey(rows, sortKeys(plant, componentId, condition)),
      keptPositions(rowMask(plant, scope), unitCount(plant, componentId)),
    ),
  );
}
