import type { UnitRef } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import type { QueryContext } from "../query.js";
import { isRework } from "../rework.js";
import { unitNumber } from "./locate.js";
import { runsOf, type Run } from "./runs.js";
import { treeOf, type Branch } from "./tree.js";

/** Each part's values take further queries. */
const MAX_MEMBERS = 500;

/** A unit, or a part that it holds now. */
export interface AssemblyMember {
  unit: UnitRef;
  parent?: UnitRef;
  status: string | null;
  partNumber: string | null;
  runs: Run[];
  /** The processes that it never ran, but for those that the catalog calls rework. */
  notRun: { processId: string; seemsRework: boolean }[];
  /** Ids of the components of which it should hold a part, and holds none. */
  lacks: string[];
  /** How many of its parts are not listed. */
  omitted: number;
}

/** A unit and then its parts at any depth, each once. Removed parts are left out. */
export function assembly({ plant }: QueryContext, { unit: root }: { unit: UnitRef }): AssemblyMember[] {
  const members = new Map<string, AssemblyMember>();
  const visit = (unit: UnitRef, branch: Branch, parent?: UnitRef): void => {
    const { componentId } = unit;
    const row = unitNumber(plant, unit);
    const table = plant.table("instances", componentId);
    const { runs, notRun } = runsOf(plant, componentId, row, Infinity);
    const parts = branch.relatives.filter(({ isActive }) => isActive);
    const member: AssemblyMember = {
      unit,
      parent,
      status: textAt(table.status, row),
      partNumber: textAt(table.part_number, row),
      runs,
      notRun: plant.catalog.processes
        .filter(({ id, rework }) => notRun.includes(id) && !rework)
        .map((process) => ({
          processId: process.id,
          seemsRework:
            process.rework === undefined &&
            plant.table("entries", process.id).length > 0 &&
            isRework(plant, process),
        })),
      lacks: (plant.fields.component(componentId).children ?? []).filter(
        (id) => id !== componentId && !parts.some((part) => part.unit.componentId === id),
      ),
      omitted: branch.omitted,
    };
    members.set(JSON.stringify([componentId, unit.id]), member);
    for (const part of parts) {
      if (members.has(JSON.stringify([part.unit.componentId, part.unit.id]))) continue;
      if (members.size < MAX_MEMBERS) visit(part.unit, part, unit);
      else member.omitted++;
    }
  };
  visit(root, treeOf(plant, root.componentId, unitNumber(plant, root), "down"));
  return [...members.values()];
}
