import type { Catalog, Dataset } from "../../model/catalog.js";
import type { ResourceKind } from "../../model/tables.js";

export type DemoRow = Record<string, string | number | boolean>;

/** Protocol rows by kind of resource, then by component, process or dataset id. */
export type DemoRows = Record<ResourceKind, Record<string, DemoRow[]>>;

/** A bare value, or a value with further columns such as `href`. Undefined is not recorded. */
type Reading = DemoRow | DemoRow[string] | undefined;

export interface Run {
  unit: number;
  time: number;
  station: string;
  operator: string;
  cycleTime: number;
  readings: Record<string, Reading>;
}

const FIRST_MONDAY = Date.UTC(2025, 8, 1);
const [HOUR, DAY] = [3600, 86_400];
const WORKING_DAY = 16 * HOUR;
export const WORKING_WEEK = 5 * WORKING_DAY;

/** The factory's clock counts working seconds: Monday to Friday, 06:00 to 22:00 UTC. */
export function isoTime(workingSeconds: number): string {
  const days = Math.floor(workingSeconds / WORKING_DAY);
  const calendarDays = days + 2 * Math.floor(days / 5);
  const seconds = calendarDays * DAY + 6 * HOUR + Math.floor(workingSeconds - days * WORKING_DAY);
  return `${new Date(FIRST_MONDAY + seconds * 1000).toISOString().slice(0, 19)}Z`;
}

export const noRows = (): DemoRows => ({ instances: {}, links: {}, entries: {}, values: {} });

/** Writes down what happens in the factory as protocol rows, and numbers them. */
export class Recorder {
  private rows = noRows();
  private readonly lastIds = { instances: 0, links: 0, entries: 0, values: 0 };
  private readonly datasets: Map<string, Dataset>;

  constructor(catalog: Catalog) {
    this.datasets = new Map(catalog.datasets.map((dataset) => [dataset.id, dataset]));
  }

  /** The rows recorded since the last call. */
  take(): DemoRows {
    const { rows } = this;
    this.rows = noRows();
    return rows;
  }

  add(kind: ResourceKind, owner: string, columns: DemoRow): DemoRow & { id: number } {
    const row = { id: ++this.lastIds[kind], ...columns };
    (this.rows[kind][owner] ??= []).push(row);
    return row;
  }

  link(component: string, parent: number, child: number, time: number, removed?: number): void {
    this.add("links", component, {
      unique_identifier_id: parent,
      has_child_of_id: child,
      is_active: removed === undefined,
      created_at: isoTime(time),
      ...(removed !== undefined && { removed_at: isoTime(removed) }),
    });
  }

  /** Records one run of a process, which passes when every reading does. */
  run(process: string, { unit, time, station, operator, cycleTime, readings }: Run): boolean {
    const passed = Object.entries(readings).every(([dataset, reading]) => this.passes(dataset, reading));
    const entry = this.add("entries", process, {
      unique_identifier_id: unit,
      timestamp: isoTime(time),
      station,
      operator,
      cycle_time: cycleTime,
      is_pass: passed,
    });
    for (const [dataset, reading] of Object.entries(readings)) {
      if (reading === undefined) continue;
      const columns = typeof reading === "object" ? reading : { value: reading };
      this.add("values", dataset, { process_entry_id: entry.id, ...columns });
    }
    return passed;
  }

  private passes(datasetId: string, reading: Reading): boolean {
    const { type, lsl = -Infinity, usl = Infinity } = this.datasets.get(datasetId)!;
    if (type === "PASSFAIL") return reading !== false;
    return typeof reading !== "number" || (reading >= lsl && reading <= usl);
  }
}
