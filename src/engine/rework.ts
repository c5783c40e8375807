// A process is rework if every unit that visits it had failed another process before. Filters have no say in this.
// `src/server/query/rework.ts` says the same in SQL.
import type { Catalog, Process } from "../model/catalog.js";
import { entriesOf } from "./entries.js";
import type { Plant } from "./plant.js";

/** A component's processes, without the one that repeats all their entries and those of calculated columns. */
export function ownProcesses({ processes }: Catalog, componentId: string): Process[] {
  return processes.filter(
    ({ component_id, repeats, calculated }) => component_id === componentId && !repeats && !calculated,
  );
}

/**
 * The processes that count as coming before `process` where times are equal or missing: those that more units
 * visit, and of those that as many visit, the ones listed before it.
 */
export function presumedEarlier(
  processes: Process[],
  process: Process,
  visitorsOf: (process: Process) => number,
): Process[] {
  const own = visitorsOf(process);
  return processes.filter(
    (other, index) =>
      visitorsOf(other) > own || (visitorsOf(other) === own && index < processes.indexOf(process)),
  );
}

function visitorCount(plant: Plant, { id }: Process): number {
  return plant.derive(["visitors", id], () =>
    entriesOf(plant, id).attempt.reduce((count, attempt) => count + Number(attempt === 1), 0),
  );
}

/** Tests whether a unit failed a process before an instant, which may be NaN. */
function failureTest(plant: Plant, { id }: Process, isPresumedEarlier: boolean) {
  const { is_pass, timestamp } = plant.table("entries", id);
  const { offsets, items } = entriesOf(plant, id).byUnit;
  return (unit: number, visit: number): boolean => {
    for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++) {
      const time = timestamp?.[items[slot]] ?? NaN;
      if (is_pass?.[items[slot]] === 0 && (time < visit || (isPresumedEarlier && !(time > visit))))
        return true;
    }
    return false;
  };
}

export function isRework(plant: Plant, process: Process): boolean {
  // Units were sent to repair by the results that were recorded, whatever trial limits say of those.
  const { source } = plant;
  if (source !== plant) return isRework(source, source.fields.property(process.id, "result").process!);
  return plant.derive(["rework", process.id], () => {
    const processes = ownProcesses(plant.catalog, process.component_id);
    plant.require(processes.map(({ id }) => ({ kind: "entries", id })));
    const presumed = presumedEarlier(processes, process, (other) => visitorCount(plant, other));
    const tests = processes
      .filter((other) => other !== process)
      .map((other) => failureTest(plant, other, presumed.includes(other)));
    const { timestamp } = plant.table("entries", process.id);
    const { unit, attempt } = entriesOf(plant, process.id);
    return attempt.every(
      (number, entry) =>
        number !== 1 || tests.some((failed) => failed(unit[entry], timestamp?.[entry] ?? NaN)),
    );
  });
}
