import type { Catalog, Dataset } from "../../model/catalog.js";
import type { ResourceKind } from "../../model/tables.js";

export type DemoRow = Record<string, string | number | boolean>;

/** Protocol rows by kind of resource, then by component, process or dataset id. */
export type DemoRows = Record<ResourceKind, Record<string, DemoRow[]>>;

/** A bare value, or a value with further columns such as `href` or its own `usl`. Undefined is not recorded. */
type DemoValue = DemoRow | DemoRow[string] | undefined;

export interface DemoRun {
  unit: number;
  time: number;
  station: string;
  operator: string;
  cycleTime: number;
  readings: Record<string, DemoValue>;
}

export const noRows = (): DemoRows => ({ instances: {}, links: {}, entries: {}, values: {} });

/** Writes down what happens in the factory as protocol rows, and numbers them. */
export class Recorder {
  private rows = noRows();
  private readonly lastIds = { instances: 0, links: 0, entries: 0, values: 0 };
  private readonly datasets: Map<string, Dataset>;

  /** The factory's clock counts seconds from the instant `start`. */
  constructor(
    catalog: Catalog,
    private readonly start: number,
  ) {
    this.datasets = new Map(catalog.datasets.map((dataset) => [dataset.id, dataset]));
  }

  isoTime(seconds: number): string {
    return `${new Date(this.start + seconds * 1000).toISOString().slice(0, 19)}Z`;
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

  link(component: string, parent: number, child: number, time: number): DemoRow {
    return this.add("links", component, {
      unique_identifier_id: parent,
      has_child_of_id: child,
      is_active: true,
      created_at: this.isoTime(time),
    });
  }

  unlink(link: DemoRow, time: number): void {
    link.is_active = false;
    link.removed_at = this.isoTime(time);
  }

  /** Records one run of a process, which passes when every reading does. */
  run(process: string, { unit, time, station, operator, cycleTime, readings }: DemoRun): boolean {
    const passed = Object.entries(readings).every(([dataset, reading]) => this.passes(dataset, reading));
    const entry = this.add("entries", process, {
      unique_identifier_id: unit,
      timestamp: this.isoTime(time),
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

  private passes(datasetId: string, reading: DemoValue): boolean {
    const dataset = this.datasets.get(datasetId)!;
    const own: Partial<DemoRow> = typeof reading === "object" ? reading : { value: reading };
    if (dataset.type === "PASSFAIL") return own.value !== false;
    const lsl = dataset.lsl ?? -Infinity;
    const usl = Number(own.usl ?? dataset.usl ?? Infinity);
    return typeof own.value !== "number" || (own.value >= lsl && own.value <= usl);
  }
}
