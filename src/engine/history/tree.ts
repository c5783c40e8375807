import type { UnitRef } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import { genealogyResources } from "../../model/tables.js";
import { numberOrNull } from "../entries.js";
import { linksOf, nextComponents, unitCount, type Direction } from "../links.js";
import { groupByOwner, listAt, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { unitRef } from "../units/describe.js";

/** A lot may be in a million parts. These bound one unit's list and a whole tree; what is cut is counted. */
export const MAX_LISTED = 500;
const MAX_TREE_SIZE = 5000;

export interface Branch {
  relatives: Relative[];
  /** Links of this unit that are not listed. */
  omitted: number;
}

/** A unit one link away. The tree does not go on past a removed link or a cycle. */
export interface Relative extends Branch {
  unit: UnitRef;
  status: string | null;
  isActive: boolean;
  linkedAt: number | null;
  removedAt: number | null;
  /** The unit is already on the way here. */
  isCycle: boolean;
}

/** For each unit of `from`, the rows of the links to a unit of `to`, removed ones included. */
function linkRows(plant: Plant, from: string, to: string, direction: Direction): Lists {
  return plant.derive(["link rows", from, to, direction], () => {
    const [parentId, childId] = direction === "down" ? [from, to] : [to, from];
    const { parent, child, childComponent } = linksOf(plant, parentId);
    const childIndex = nextComponents(plant, parentId, "down").indexOf(childId);
    const owners = (direction === "down" ? parent : child).map((unit, link) =>
      childComponent[link] === childIndex && parent[link] >= 0 ? unit : -1,
    );
    return groupByOwner(owners, unitCount(plant, from));
  });
}

interface Visit {
  branch: Branch;
  componentId: string;
  unit: number;
  previous?: Visit;
}

function isOnPath(visit: Visit | undefined, componentId: string, unit: number): boolean {
  while (visit && (visit.componentId !== componentId || visit.unit !== unit)) visit = visit.previous;
  return visit !== undefined;
}

/** Messages are cloned by recursion, which a chain of thousands of links would overflow. */
const MAX_DEPTH = 100;

/** A unit's parts or parents at any depth. Nearer levels are filled first. */
export function treeOf(plant: Plant, componentId: string, unit: number, direction: Direction): Branch {
  plant.require(genealogyResources(plant.catalog, componentId));
  const root: Branch = { relatives: [], omitted: 0 };
  const queue: [Visit, number][] = [[{ branch: root, componentId, unit }, 0]];
  let size = 0;
  for (const [visit, depth] of queue) {
    const { branch } = visit;
    for (const otherId of nextComponents(plant, visit.componentId, direction)) {
      const ownerId = direction === "down" ? visit.componentId : otherId;
      const { parent, child, active } = linksOf(plant, ownerId);
      const { created_at, removed_at } = plant.table("links", ownerId);
      const rows = listAt(linkRows(plant, visit.componentId, otherId, direction), visit.unit);
      const room = depth < MAX_DEPTH ? Math.min(MAX_LISTED, MAX_TREE_SIZE - size, rows.length) : 0;
      size += room;
      branch.omitted += rows.length - room;
      for (const link of rows.subarray(0, room)) {
        const other = (direction === "down" ? child : parent)[link];
        const relative: Relative = {
          unit: unitRef(plant, otherId, other),
          status: textAt(plant.table("instances", otherId).status, other),
          isActive: active[link] === 1,
          linkedAt: numberOrNull(created_at?.[link]),
          removedAt: numberOrNull(removed_at?.[link]),
          isCycle: active[link] === 1 && isOnPath(visit, otherId, other),
          relatives: [],
          omitted: 0,
        };
        branch.relatives.push(relative);
        if (relative.isActive && !relative.isCycle)
          queue.push([{ branch: relative, componentId: otherId, unit: other, previous: visit }, depth + 1]);
      }
    }
  }
  return root;
}
