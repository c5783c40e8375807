import type { Field } from "../../model/field.js";
import type { Scope } from "../../model/scope.js";
import { relatedUnits } from "../genealogy.js";
import { listsWithAny } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import { rowMask } from "../scope.js";

/** The records of units related to the rows that a scope keeps, or null when it keeps all. */
export function recordMask(plant: Plant, scope: Scope, field: Field): Uint8Array | null {
  const rows = rowMask(plant, scope);
  if (!rows) return null;
  const units = listsWithAny(relatedUnits(plant, field.component.id, scope.componentId), rows);
  return Uint8Array.from(recordsOf(plant, field).unit, (unit) => units[unit] ?? 0);
}
