import type { MeasureFilterCondition } from "../../model/conditions.js";
import type { Plant } from "../plant.js";
import { cellsOf, type Cells } from "./cells.js";
import { findsBlanks, valueTest } from "./value-test.js";

function slotTest(plant: Plant, cells: Cells, condition: MeasureFilterCondition): (slot: number) => boolean {
  const { values, verdicts, failedEarlier } = cells;
  switch (condition.operator) {
    case "IS_BLANK":
      return (slot) => Number.isNaN(values[slot]) && verdicts[slot] < 0;
    case "IS_NOT_BLANK":
      return (slot) => !Number.isNaN(values[slot]) || verdicts[slot] >= 0;
    case "PASSED":
      return (slot) => verdicts[slot] === 1;
    case "FAILED":
      return (slot) => verdicts[slot] === 0;
    case "PASSED_ON_RETEST":
      return (slot) => verdicts[slot] === 1 && failedEarlier[slot] === 1;
    default: {
      const test = valueTest(plant, cells, condition);
      const blankPasses = findsBlanks(cells, condition);
      return (slot) => (Number.isNaN(values[slot]) ? blankPasses : test(values[slot]));
    }
  }
}

/** The rows that pass one condition. */
export function conditionMask(
  plant: Plant,
  componentId: string,
  condition: MeasureFilterCondition,
): Uint8Array {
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
