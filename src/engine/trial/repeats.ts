import type { Process } from "../../model/catalog.js";
import { entriesOf } from "../entries.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import { ownProcesses } from "../rework.js";

/**
 * The results of a process that repeats the entries of a component's others, as those are judged anew. A database
 * gives each copy an id of its own, so a copy is known by its unit, time and recorded result, and then by its order.
 */
export function repeatedVerdicts(plant: Plant, below: Plant, { id, component_id }: Process): Int8Array {
  const processes = ownProcesses(plant.catalog, component_id);
  below.require(processes.map((process) => ({ kind: "entries", id: process.id })));
  const sources = processes.map((process) => ({
    ...entriesOf(below, process.id),
    stored: below.table("entries", process.id),
    tried: plant.table("entries", process.id).is_pass,
  }));
  const changedUnits = new Set<number>();
  for (const { unit, stored, tried } of sources) {
    tried?.forEach((verdict, entry) => {
      if (verdict !== (stored.is_pass?.[entry] ?? -1) && unit[entry] >= 0) changedUnits.add(unit[entry]);
    });
  }

  const { is_pass, timestamp, length } = below.table("entries", id);
  const verdicts = is_pass?.slice() ?? new Int8Array(length).fill(-1);
  const copies = entriesOf(below, id).byUnit;
  for (const unit of changedUnits) {
    const originals = sources.flatMap(({ byUnit, stored, tried }) =>
      Array.from(listAt(byUnit, unit), (entry) => ({
        arrival: ArrayBuffer.isView(stored.id) ? stored.id[entry] : 0,
        time: stored.timestamp?.[entry] ?? NaN,
        before: stored.is_pass?.[entry] ?? -1,
        after: tried?.[entry] ?? -1,
      })),
    );
    originals.sort((a, b) => a.arrival - b.arrival);
    for (const copy of listAt(copies, unit)) {
      const at = originals.findIndex(
        ({ time, before }) => Object.is(time, timestamp?.[copy] ?? NaN) && before === verdicts[copy],
      );
      if (at >= 0) verdicts[copy] = originals.splice(at, 1)[0].after;
    }
  }
  return verdicts;
}
