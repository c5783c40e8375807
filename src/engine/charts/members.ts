import { lineageComponents } from "../../model/catalog.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { isOverload, isReading } from "../../model/overload.js";
import type { Scope } from "../../model/scope.js";
import { relatedUnits } from "../genealogy.js";
import { unitCount } from "../links.js";
import { areOwnLists } from "../lists.js";
import type { Plant } from "../plant.js";
import { rowMask } from "../scope.js";
import { cellsOf, type Cells } from "../units/cells.js";

/** A key's values in the rows of a scope, each member once. */
export interface Members {
  cells: Cells;
  componentId: string;
  /** By unit: its slot in `cells`, in the first row that gives it a value; -1 if none does. */
  slotOf: Int32Array;
  /** By unit: that row. */
  rowOf: Int32Array;
  /** Members that failed without a value or hold an overload code, which no point can show. */
  failedBlank: number;
}

const FAILED_BLANK = -2;

function allAreReadings(values: Float64Array): boolean {
  for (let slot = 0; slot < values.length; slot++) if (!isReading(values[slot])) return false;
  return true;
}

export function membersOf(plant: Plant, scope: Scope, key: MeasureKey): Members {
  return plant.recent(["chart members", scope, keyId(key)], () => {
    const cells = cellsOf(plant, scope.componentId, key);
    const { values, verdicts } = cells;
    const { offsets, items } = cells.members;
    const mask = rowMask(plant, scope);
    const componentId = cells.field.component.id;
    if (!mask && areOwnLists(cells.members) && allAreReadings(values))
      return { cells, componentId, slotOf: items, rowOf: items, failedBlank: 0 };
    const slotOf = new Int32Array(unitCount(plant, componentId)).fill(-1);
    const rowOf = new Int32Array(slotOf.length);
    let failedBlank = 0;
    for (let row = 0; row < offsets.length - 1; row++) {
      if (mask && !mask[row]) continue;
      for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
        const unit = items[slot];
        if (slotOf[unit] >= 0) continue;
        const wasCounted = rowOf[unit] === FAILED_BLANK;
        if (isReading(values[slot])) {
          if (wasCounted) failedBlank--;
          slotOf[unit] = slot;
          rowOf[unit] = row;
        } else if ((verdicts[slot] === 0 || isOverload(values[slot])) && !wasCounted) {
          rowOf[unit] = FAILED_BLANK;
          failedBlank++;
        }
      }
    }
    return { cells, componentId, slotOf, rowOf, failedBlank };
  });
}

export type PartnerWalk = (unit: number, visit: (partner: number) => void) => void;

/**
 * Visits the members of `to` that have a value and belong with a unit of `from`: the unit itself if they are of
 * one component, else its ancestors or descendants, else (for sibling parts) those in the same rows.
 */
export function partnerWalk(plant: Plant, scope: Scope, from: string, to: Members): PartnerWalk {
  const { slotOf, componentId } = to;
  if (from === componentId) return (unit, visit) => void (slotOf[unit] >= 0 && visit(unit));
  if (lineageComponents(plant.catalog, from).includes(componentId)) {
    const { offsets, items } = relatedUnits(plant, from, componentId);
    return (unit, visit) => {
      for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++) {
        if (slotOf[items[slot]] >= 0) visit(items[slot]);
      }
    };
  }
  const rows = relatedUnits(plant, from, scope.componentId);
  const mask = rowMask(plant, scope);
  const { offsets, items } = to.cells.members;
  const visitedIn = new Int32Array(slotOf.length);
  let turn = 0;
  return (unit, visit) => {
    turn++;
    for (let index = rows.offsets[unit]; index < rows.offsets[unit + 1]; index++) {
      const row = rows.items[index];
      if (mask && !mask[row]) continue;
      for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
        const partner = items[slot];
        if (slotOf[partner] < 0 || visitedIn[partner] === turn) continue;
        visitedIn[partner] = turn;
        visit(partner);
      }
    }
  };
}
