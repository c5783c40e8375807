// A generated drone factory. Nothing in this folder needs Node, so browser tests can use it too.
import type { Catalog } from "../../model/catalog.js";
import { badRequest } from "../../model/errors.js";
import type { ResourceKind } from "../../model/tables.js";
import { DAY } from "../../model/time-zone.js";
import { demoCatalog } from "./catalog.js";
import { Factory } from "./factory.js";
import { noRows, type DemoRows } from "./recorder.js";

export { demoCatalog } from "./catalog.js";
export { demoFile } from "./files.js";
export { liveLine } from "./live-line.js";
export { PLANTED_CAUSES } from "./motors.js";

export interface DemoOptions {
  /** Default 5,000. Each brings about 6 units, 8 entries and 24 values. */
  drones?: number;
  seed?: number;
  /** False leaves out the bad lot and the drifting station, so that no recorded field causes failures. */
  causes?: boolean;
  /** The instant at which the records end. By default the end of `PINNED_DAY`. */
  until?: number;
  /** Where `demoFile` is served. Default `/files/`. */
  filesUrl?: string;
}

/** The last day of the factory that tests, the benchmark and the guide's pictures use. */
export const PINNED_DAY = "2026-11-29";
export const DEFAULT_DRONES = 5000;
const DRONES_PER_BATCH = 500;

/** The factory's rows a few hundred drones at a time, so that any size fits in memory. */
export function* demoBatches(options: DemoOptions = {}): Generator<DemoRows> {
  const { drones = DEFAULT_DRONES, seed = 1, causes = true, filesUrl = "/files/" } = options;
  const until = options.until ?? Date.parse(PINNED_DAY) + DAY;
  if (!Number.isInteger(drones) || drones < 1) {
    throw badRequest(`The number of drones must be a whole number from 1, not ${drones}.`, "drones");
  }
  const factory = new Factory({ drones, seed, causes, until, filesUrl });
  for (let built = 1; built <= drones; built++) {
    factory.buildDrone(built - 1);
    if (built % DRONES_PER_BATCH === 0 || built === drones) yield factory.recorder.take();
  }
}

/** The whole factory at once. */
export function demoFactory(options?: DemoOptions): DemoRows & { catalog: Catalog } {
  const all = noRows();
  for (const batch of demoBatches(options)) {
    for (const kind of Object.keys(batch) as ResourceKind[]) {
      for (const [owner, rows] of Object.entries(batch[kind])) (all[kind][owner] ??= []).push(...rows);
    }
  }
  return { catalog: demoCatalog(), ...all };
}
