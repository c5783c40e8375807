import { collectMembers, relatedUnits, type Step } from "../genealogy.js";
import { linksBetween, linksOf, unitCount, type Direction } from "../links.js";
import type { Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import type { Subjects } from "./subjects.js";

/**
 * The links that held when each unit was tested. Where the times cannot say, because they are missing or equal, a
 * first attempt is taken to come before any swap and a latest attempt after it.
 */
function stepAtTest(
  plant: Plant,
  [from, to, direction]: [string, string, Direction],
  testTimes: Float64Array,
  isFirst: boolean,
): Step {
  const parentId = direction === "down" ? from : to;
  const { parent, active } = linksOf(plant, parentId);
  const table = plant.table("links", parentId);
  const fittedAt = table.created_at ?? table.first_seen_at;
  const { offsets, items: links, far } = linksBetween(plant, from, to, direction);
  const removedAt = (link: number): number => (active[link] ? Infinity : (table.removed_at?.[link] ?? NaN));
  const firstRemoval = new Float64Array(unitCount(plant, parentId)).fill(Infinity);
  for (const link of links) {
    if (removedAt(link) < firstRemoval[parent[link]]) firstRemoval[parent[link]] = removedAt(link);
  }
  const counts = (slot: number, unit: number): boolean => {
    const link = links[slot];
    const tested = testTimes[unit];
    const fitted = fittedAt ? fittedAt[link] : NaN;
    if (fitted > tested || removedAt(link) < tested) return false;
    if (!isFirst) return active[link] === 1 || removedAt(link) > tested;
    const swapped = firstRemoval[parent[link]];
    const isReplacement = fitted >= swapped && removedAt(link) !== swapped;
    return fitted < tested || !isReplacement;
  };
  return { linked: { offsets, items: links.map((link) => far[link]) }, counts };
}

/** Gives each unit's members in a component as they were when the unit was tested. It remembers its answers. */
export function membersAtTest(
  plant: Plant,
  { field, attempt, units, times }: Subjects,
): (componentId: string) => Lists {
  const own = field.component.id;
  const testTimes = new Float64Array(unitCount(plant, own)).fill(NaN);
  for (let subject = 0; subject < units.length; subject++) testTimes[units[subject]] = times[subject];
  const hasHistory = plant.catalog.components.some(({ id, children }) => {
    if (!children?.length || !plant.has({ kind: "links", id })) return false;
    const { created_at, first_seen_at, removed_at, is_active } = plant.table("links", id);
    return created_at || first_seen_at || removed_at || is_active?.includes(0);
  });
  const known = new Map<string, Lists>();
  return (componentId) => {
    // A formula over parts takes those that are linked now, which were often tested before they were fitted.
    if (!hasHistory || field.process?.calculated) return relatedUnits(plant, own, componentId);
    const members =
      known.get(componentId) ??
      collectMembers(plant, own, componentId, (...way) =>
        stepAtTest(plant, way, testTimes, attempt === "FIRST"),
      );
    known.set(componentId, members);
    return members;
  };
}
