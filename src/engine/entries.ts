import { verdictOf, type Entry } from "../model/cell.js";
import { textAt } from "../model/columns.js";
import { joinIds } from "./join-ids.js";
import { unitCount } from "./links.js";
import { groupByOwner, isIdentity, type Lists } from "./lists.js";
import { pairMemo } from "./pair-memo.js";
import type { Plant } from "./plant.js";

/** A process's entries related to their units. An entry's number is its row in the entry table. */
export interface Entries {
  /** -1 where the unit has no record. */
  unit: Int32Array;
  /** Each unit's entries by timestamp, missing ones first, ties by arrival. */
  byUnit: Lists;
  /** Each entry's place in its unit's list, from 1. */
  attempt: Int32Array;
}

/** Sorts each list by a key, ties keeping their order. Most lists are in order already. */
function sortEachList({ offsets, items }: Lists, key: (item: number) => number): void {
  for (let list = 0; list < offsets.length - 1; list++) {
    for (let slot = offsets[list] + 1; slot < offsets[list + 1]; slot++) {
      if (key(items[slot - 1]) <= key(items[slot])) continue;
      items.subarray(offsets[list], offsets[list + 1]).sort((a, b) => key(a) - key(b) || a - b);
      break;
    }
  }
}

export function entriesOf(plant: Plant, processId: string): Entries {
  return plant.derive(["entries", processId], () => {
    const componentId = plant.fields.property(processId, "result").component.id;
    const { unique_identifier_id, timestamp } = plant.table("entries", processId);
    const unit = joinIds(unique_identifier_id, plant.table("instances", componentId).id);
    const byUnit = groupByOwner(unit, unitCount(plant, componentId));
    if (timestamp)
      sortEachList(byUnit, (entry) => (Number.isNaN(timestamp[entry]) ? -Infinity : timestamp[entry]));
    const attempt = new Int32Array(unit.length);
    for (let slot = 0; slot < byUnit.items.length; slot++) {
      const entry = byUnit.items[slot];
      attempt[entry] = slot - byUnit.offsets[unit[entry]] + 1;
    }
    return { unit, byUnit, attempt };
  });
}

const placements = new WeakMap<Entries, WeakMap<Int32Array, Pick<Entries, "unit" | "byUnit">>>();

/** Relates records to units through each one's entry. Datasets that list the same entries share the result. */
export function placeRecords(entries: Entries, entry: Int32Array): Pick<Entries, "unit" | "byUnit"> {
  if (isIdentity(entry) && entry.length === entries.unit.length) return entries;
  return pairMemo(placements, entries, entry, () => {
    const unit = new Int32Array(entry.length);
    for (let record = 0; record < unit.length; record++)
      unit[record] = entry[record] < 0 ? -1 : entries.unit[entry[record]];
    const byUnit = groupByOwner(unit, entries.byUnit.offsets.length - 1);
    sortEachList(byUnit, (record) => entries.attempt[entry[record]]);
    return { unit, byUnit };
  });
}

export function numberOrNull(value: number | undefined): number | null {
  return value === undefined || Number.isNaN(value) ? null : value;
}

export function describeEntry(plant: Plant, processId: string, entry: number): Entry {
  const table = plant.table("entries", processId);
  return {
    id: textAt(table.id, entry) ?? "",
    attempt: entriesOf(plant, processId).attempt[entry],
    station: textAt(table.station, entry),
    operator: textAt(table.operator, entry),
    cycleTime: numberOrNull(table.cycle_time?.[entry]),
    verdict: verdictOf(table.is_pass?.[entry]),
  };
}
