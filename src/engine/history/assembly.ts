import type { UnitRef } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import { linksOf, unitCount } from "../links.js";
import { groupByOwner, listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { isRework, ownProcesses } from "../rework.js";
import { unitNumber } from "./locate.js";
import { runsOf, type Run } from "./runs.js";
import { treeOf, type Branch } from "./tree.js";

/** Each part's values take further queries. */
const MAX_MEMBERS = 500;

/** A unit, or a part that it holds now. */
export interface AssemblyMember {
  unit: UnitRef;
  /** The serial numbers of the members that hold it. A lot may be in several. */
  parents: string[];
  status: string | null;
  partNumber: string | null;
  runs: Run[];
  notRun: string[];
  /** Ids of the component's processes that only units with an earlier failure have visited. */
  seemingRework: string[];
  /** Ids of the components of which it should hold a part, and holds none. */
  lacks: string[];
  /** How many of its parts are not listed: those past the limit, and those that have no record. */
  omitted: number;
}

/** How many of a unit's links name a part that cannot be found. */
function unknownParts(plant: Plant, componentId: string, unit: number): number {
  if (!plant.fields.component(componentId).children?.length) return 0;
  const lists = plant.derive(["unknown parts", componentId], () => {
    const { parent, childComponent, active } = linksOf(plant, componentId);
    const owners = parent.map((owner, link) => (active[link] && childComponent[link] < 0 ? owner : -1));
    return groupByOwner(owners, unitCount(plant, componentId));
  });
  return listAt(lists, unit).length;
}

/** A unit and then its parts at any depth, each once. Removed parts are left out. */
export function assembly({ plant }: QueryContext, { unit: root }: { unit: UnitRef }): AssemblyMember[] {
  const members = new Map<string, AssemblyMember>();
  const visit = (unit: UnitRef, branch: Branch, parents: string[]): void => {
    const { componentId } = unit;
    const row = unitNumber(plant, unit);
    const table = plant.table("instances", componentId);
    const { runs, notRun } = runsOf(plant, componentId, row, Infinity);
    const parts = branch.relatives.filter(({ isActive }) => isActive);
    const member: AssemblyMember = {
      unit,
      parents,
      status: textAt(table.status, row),
      partNumber: textAt(table.part_number, row),
      runs,
      notRun,
      seemingRework: ownProcesses(plant.catalog, componentId)
        .filter((process) => plant.table("entries", process.id).length > 0 && isRework(plant, process))
        .map(({ id }) => id),
      lacks: (plant.fields.component(componentId).children ?? []).filter(
        (id) => id !== componentId && !parts.some((part) => part.unit.componentId === id),
      ),
      omitted: branch.omitted + unknownParts(plant, componentId, row),
    };
    members.set(JSON.stringify([componentId, unit.id]), member);
    for (const part of parts) {
      const known = members.get(JSON.stringify([part.unit.componentId, part.unit.id]));
      if (known) known.parents.push(unit.identifier);
      else if (members.size < MAX_MEMBERS) visit(part.unit, part, [unit.identifier]);
      else member.omitted++;
    }
  };
  visit(root, treeOf(plant, root.componentId, unitNumber(plant, root), "down"), []);
  return [...members.values()];
}
