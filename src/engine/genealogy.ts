import { ancestorComponents, descendantComponents } from "../model/catalog.js";
import { MeasuresError } from "../model/errors.js";
import { hop, nextComponents, unitCount, type Direction } from "./links.js";
import { IntBuffer, ownLists, type Lists } from "./lists.js";
import type { Plant } from "./plant.js";

/** Pairs of related units between two components. Only a chain thousands of links deep comes near it. */
export const MAX_RELATED_PAIRS = 50_000_000;

/** The links from one component to the next. */
export interface Step {
  linked: Lists;
  /** Whether the link in a slot of `linked` counts for the row whose walk meets it. By default all do. */
  counts?(slot: number, row: number): boolean;
  /** Units to list after the others, and not to walk on from. */
  removed?: Lists;
}

type StepFinder = (from: string, to: string, direction: Direction) => Step;

/** A component on the way from the rows to their members. */
interface Stop {
  isTarget: boolean;
  /** The row whose walk last reached each unit, plus one. */
  visitor: Int32Array;
  next: (Step & { stop: Stop })[];
}

type Visitor = (unit: number, linked: boolean) => void;

/** Walks from a unit of `from` in one direction, visiting the units of `to`, nearest first. */
function walker(plant: Plant, from: string, to: string, direction: Direction, stepOf: StepFinder) {
  const leading = (direction === "down" ? ancestorComponents : descendantComponents)(plant.catalog, to).add(
    to,
  );
  const stops = new Map<string, Stop>();
  const stopAt = (id: string): Stop => {
    let stop = stops.get(id);
    if (stop) return stop;
    stops.set(id, (stop = { isTarget: id === to, visitor: new Int32Array(unitCount(plant, id)), next: [] }));
    for (const other of nextComponents(plant, id, direction).filter((next) => leading.has(next))) {
      stop.next.push({ ...stepOf(id, other, direction), stop: stopAt(other) });
    }
    return stop;
  };
  const start = stopAt(from);
  const queuedStops: Stop[] = [];
  const queuedUnits: number[] = [];

  return (row: number, visit: Visitor): void => {
    queuedStops[0] = start;
    queuedUnits[0] = row;
    for (let head = 0, tail = 1; head < tail; head++) {
      const unit = queuedUnits[head];
      for (const { stop, linked, counts, removed } of queuedStops[head].next) {
        for (let slot = linked.offsets[unit]; slot < linked.offsets[unit + 1]; slot++) {
          const reached = linked.items[slot];
          if (stop.visitor[reached] === row + 1 || (counts && !counts(slot, row))) continue;
          stop.visitor[reached] = row + 1;
          if (stop.isTarget) visit(reached, true);
          if (stop.next.length === 0) continue;
          queuedStops[tail] = stop;
          queuedUnits[tail++] = reached;
        }
        if (!removed) continue;
        for (let slot = removed.offsets[unit]; slot < removed.offsets[unit + 1]; slot++) {
          visit(removed.items[slot], false);
        }
      }
    }
  };
}

export interface LinkedLists extends Lists {
  /** For each row, the slot at which the units that only a removed link reaches begin. */
  removedFrom: Int32Array;
}

/** For each unit of `from`, itself and its descendants and ancestors in `to`, through the links that `stepOf` gives. */
export function collectMembers(plant: Plant, from: string, to: string, stepOf: StepFinder): LinkedLists {
  const rows = unitCount(plant, from);
  const walks = (["down", "up"] as const).map((direction) => walker(plant, from, to, direction, stepOf));
  const lister = new Int32Array(unitCount(plant, to));
  const offsets = new Int32Array(rows + 1);
  const removedFrom = new Int32Array(rows);
  const items = new IntBuffer();
  const removed: number[] = [];
  let row = 0;
  const visit: Visitor = (unit, linked) => {
    if (!linked) removed.push(unit);
    else if (lister[unit] !== row + 1) {
      lister[unit] = row + 1;
      items.push(unit);
    }
  };
  for (; row < rows; row++) {
    if (from === to) visit(row, true);
    for (const walk of walks) walk(row, visit);
    removedFrom[row] = items.length;
    if (removed.length) for (const unit of removed.splice(0)) visit(unit, true);
    offsets[row + 1] = items.length;
    if (items.length > MAX_RELATED_PAIRS) {
      const message = `"${from}" and "${to}" are related in more than ${MAX_RELATED_PAIRS} pairs of units.`;
      throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message, from);
    }
  }
  return { offsets, items: items.finish(), removedFrom };
}

/** The links themselves, where they are the only way between two components and join no pair twice. */
function directLinks(plant: Plant, from: string, to: string): Lists | undefined {
  const below = (id: string): Set<string> => descendantComponents(plant.catalog, id);
  const isDown = below(from).has(to);
  const [upper, lower] = isDown ? [from, to] : [to, from];
  const children = nextComponents(plant, upper, "down");
  const hasDetour = children.some((child) => below(child).has(lower));
  if (!children.includes(lower) || hasDetour || upper === lower) return undefined;
  const lists = hop(plant, from, to, isDown ? "down" : "up");
  const { offsets, items } = lists;
  const lister = new Int32Array(unitCount(plant, to));
  for (let row = 0; row < offsets.length - 1; row++) {
    for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
      if (lister[items[slot]] === row + 1) return undefined;
      lister[items[slot]] = row + 1;
    }
  }
  return lists;
}

/** Each unit alone. */
export function ownUnits(plant: Plant, componentId: string): Lists {
  return plant.derive(["own", componentId], () => ownLists(unitCount(plant, componentId)));
}

/**
 * For each unit of `from`, its members in `to`: itself, its descendants and its ancestors through active
 * links, each once. The relation is symmetric.
 */
export function relatedUnits(plant: Plant, from: string, to: string): Lists {
  if (from === to && !descendantComponents(plant.catalog, from).has(from)) return ownUnits(plant, from);
  return plant.derive(["related", from, to], () => {
    const { offsets, items } =
      directLinks(plant, from, to) ??
      collectMembers(plant, from, to, (...way) => ({ linked: hop(plant, ...way) }));
    return { offsets, items };
  });
}

/** As `relatedUnits`, followed in each list by the units whose last link was removed. */
export function everLinkedUnits(plant: Plant, from: string, to: string): LinkedLists {
  return plant.derive(["ever linked", from, to], () =>
    collectMembers(plant, from, to, (near, far, direction) => ({
      linked: hop(plant, near, far, direction),
      removed: far === to ? hop(plant, near, far, direction, false) : undefined,
    })),
  );
}
