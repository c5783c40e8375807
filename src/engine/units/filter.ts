import type { MeasureFilterCondition } from "../../model/conditions.js";
import { findsBlanks, slotTest } from "../../model/value-test.js";
import type { Plant } from "../plant.js";
import { cellsOf } from "./cells.js";

function addRows(mask: Uint8Array, more: Uint8Array): Uint8Array {
  for (let row = 0; row < mask.length; row++) mask[row] |= more[row];
  return mask;
}

/** The rows that pass one condition. */
export function conditionMask(
  plant: Plant,
  componentId: string,
  condition: MeasureFilterCondition,
): Uint8Array {
  if (condition.any)
    return condition.any.map((one) => conditionMask(plant, componentId, one)).reduce(addRows);
  const cells = cellsOf(plant, componentId, condition.key);
  const { sameMember } = condition;
  const own = slotTest(plant, cells, condition);
  const other = sameMember && slotTest(plant, cellsOf(plant, componentId, sameMember.key), sameMember);
  const passes = other ? (slot: number): boolean => own(slot) && other(slot) : own;
  const { offsets } = cells.members;
  const needsAll = condition.match === "all";
  const passesEmpty = findsBlanks(cells, condition) && !needsAll;
  const mask = new Uint8Array(offsets.length - 1);
  for (let row = 0; row < mask.length; row++) {
    let passed = passesEmpty;
    for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
      passed = passes(slot);
      if (passed !== needsAll) break;
    }
    mask[row] = Number(passed);
  }
  return mask;
}
