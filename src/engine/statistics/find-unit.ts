import type { UnitRef } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import type { Plant } from "../plant.js";

/** A unit's number in its component, or -1. */
export function findUnit(plant: Plant, { componentId, id }: Pick<UnitRef, "componentId" | "id">): number {
  const table = plant.table("instances", componentId);
  for (let unit = 0; unit < table.length; unit++) if (textAt(table.id, unit) === id) return unit;
  return -1;
}
