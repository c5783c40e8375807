import { conditionKeys, type MeasureSortCondition } from "../../model/conditions.js";
import { keyResources } from "../../model/keys.js";
import { keyId } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import { unitCount } from "../links.js";
import { identity, IntBuffer, keptPositions } from "../lists.js";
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

const SAMPLE_SIZE = 1000;
/** Its multiples spread evenly, and fall in step with no rhythm that the data may have. */
const GOLDEN_RATIO = 0.618_033_988_75;

/** The rows whose key is among the least: about a hundredth of them, and all that tie with those. */
function leastRows(rows: Int32Array, keys: Float64Array): Int32Array {
  const sample = new Float64Array(SAMPLE_SIZE).map(
    (_, index) => keys[rows[Math.floor(((index * GOLDEN_RATIO) % 1) * rows.length)]],
  );
  const bound = sample.sort()[SAMPLE_SIZE / 100];
  const least = new IntBuffer();
  for (let index = 0; index < rows.length; index++) if (keys[rows[index]] <= bound) least.push(rows[index]);
  return least.finish();
}

/**
 * The rows that a scope keeps, in order; read only. With `needed` the list may end after that many,
 * which spares sorting a million rows to show the first screen.
 */
export function orderedRows(
  plant: Plant,
  scope: Scope,
  sortBy: MeasureSortCondition[] = [],
  needed = Infinity,
): Int32Array {
  const { componentId } = scope;
  plant.require(
    [...conditionKeys(scope.filterBy), ...sortBy.map(({ key }) => key)].flatMap((key) =>
      keyResources(plant.fields, componentId, key),
    ),
  );
  const kept = (): Int32Array =>
    plant.recent(["kept rows", scope], () => {
      const mask = rowMask(plant, scope);
      return mask ? keptPositions(mask, mask.length) : identity(unitCount(plant, componentId));
    });
  if (sortBy.length === 0) return kept();
  const order = sortBy.map(({ key, direction }) => [keyId(key), direction]);
  const sorted = (isWhole: boolean): Int32Array =>
    plant.recent(["order", scope, order, isWhole], () => {
      const keys = sortBy.map((condition) => sortKeys(plant, componentId, condition));
      // Stable sorts from the last condition to the first leave the first in charge.
      return keys.reduceRight(
        (rows: Int32Array, key) => sortByKey(rows, key),
        isWhole ? kept() : leastRows(kept(), keys[0]),
      );
    });
  const leading = needed < kept().length / 100 ? sorted(false) : undefined;
  return leading && leading.length >= needed ? leading : sorted(true);
}
