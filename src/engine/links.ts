import { findIds } from "../model/find-ids.js";
import { linkResources } from "../model/tables.js";
import { joinIds } from "./join-ids.js";
import { groupByOwner, type Lists } from "./lists.js";
import type { Plant } from "./plant.js";

/** A component's link table with its ids turned into unit numbers, which are rows of the instance tables. */
export interface Links {
  /** -1 where the parent has no record. */
  parent: Int32Array;
  /** Index into the component's `children`; -1 where no unit, or more than one, has the child's id. */
  childComponent: Int16Array;
  child: Int32Array;
  active: Uint8Array;
  /** Links left out because units of several components share the child's id. */
  ambiguous: number;
}

export function unitCount(plant: Plant, componentId: string): number {
  return plant.table("instances", componentId).length;
}

export function linksOf(plant: Plant, componentId: string): Links {
  return plant.derive(["links", componentId], () => {
    const component = plant.fields.component(componentId);
    plant.require(linkResources(component));
    const table = plant.table("links", componentId);
    const childComponent = new Int16Array(table.length).fill(-1);
    const child = new Int32Array(table.length).fill(-1);
    let ambiguous = 0;
    component.children?.forEach((childId, index) => {
      // Not `joinIds`, which would keep a column for each kind of child.
      const units = findIds(table.has_child_of_id, plant.table("instances", childId).id);
      for (let link = 0; link < table.length; link++) {
        if (units[link] < 0) continue;
        const taken = child[link] >= 0;
        if (taken && childComponent[link] >= 0) ambiguous++;
        childComponent[link] = taken ? -1 : index;
        child[link] = units[link];
      }
    });
    const active = new Uint8Array(table.length);
    for (let link = 0; link < table.length; link++) {
      const stated = table.is_active?.[link] ?? -1;
      active[link] = stated >= 0 ? stated : Number(Number.isNaN(table.removed_at?.[link] ?? NaN));
    }
    const parent = joinIds(table.unique_identifier_id, plant.table("instances", componentId).id);
    return { parent, childComponent, child, active, ambiguous };
  });
}

export type Direction = "down" | "up";

/** The components one link away. */
export function nextComponents(plant: Plant, componentId: string, direction: Direction): string[] {
  return direction === "down"
    ? (plant.fields.component(componentId).children ?? [])
    : plant.catalog.components.filter(({ children }) => children?.includes(componentId)).map(({ id }) => id);
}

/**
 * For each unit of `from`, its links to units of `to`, as rows of the parent's link table. `far` gives each row's
 * unit of `to`. Without `active`, both the active and the removed links are listed.
 */
export function linksBetween(
  plant: Plant,
  from: string,
  to: string,
  direction: Direction,
  active?: boolean,
): Lists & { far: Int32Array } {
  const [parentId, childId] = direction === "down" ? [from, to] : [to, from];
  const links = linksOf(plant, parentId);
  const childIndex = nextComponents(plant, parentId, "down").indexOf(childId);
  const [near, far] = direction === "down" ? [links.parent, links.child] : [links.child, links.parent];
  const owners = new Int32Array(near.length);
  for (let link = 0; link < owners.length; link++) {
    const isWanted = active === undefined || links.active[link] === Number(active);
    owners[link] = isWanted && links.childComponent[link] === childIndex && far[link] >= 0 ? near[link] : -1;
  }
  return { ...groupByOwner(owners, unitCount(plant, from)), far };
}

/** For each unit of `from`, the units of `to` that are one active (or one removed) link away. */
export function hop(plant: Plant, from: string, to: string, direction: Direction, active = true): Lists {
  return plant.derive(["hop", from, to, direction, active], () => {
    const { offsets, items, far } = linksBetween(plant, from, to, direction, active);
    for (let slot = 0; slot < items.length; slot++) items[slot] = far[items[slot]];
    return { offsets, items };
  });
}
