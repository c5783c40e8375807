import { Calendar } from "../model/calendar.js";
import type { Catalog } from "../model/catalog.js";
import { FieldIndex } from "../model/field-index.js";
import type { Settings } from "../model/settings.js";
import { resourcePath, type Resource, type ResourceKind, type Table, type Tables } from "../model/tables.js";

/** Thrown by a query that needs tables it lacks. The page loads them and asks again. */
export class MissingResources extends Error {
  constructor(readonly resources: Resource[]) {
    super(`Not loaded: ${resources.map(resourcePath).join(", ")}`);
  }
}

interface Derived {
  value: unknown;
  /** Paths of the tables that it was computed from. */
  inputs: Set<string>;
  bytes: number;
}

/** Enough for the masks, orders and cells of a dashboard's views at one time. */
const RECENT_RESULTS = 32;
export const RECENT_BYTES = 128_000_000;
/** One query's own steps stay however large they are, or each scroll would repeat them. */
const ALWAYS_KEPT = 8;

/** The bytes of a result's own arrays. What lies deeper is mostly shared with other results. */
function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const members = typeof value === "object" && value && !Array.isArray(value) ? Object.values(value) : [];
  return members.reduce((sum, member) => sum + (ArrayBuffer.isView(member) ? member.byteLength : 0), 0);
}

/** One source's catalog and tables, and what has been derived from them. */
export class Plant {
  readonly fields: FieldIndex;
  readonly calendar: Calendar;
  private readonly tables = new Map<string, Table>();
  private readonly lasting = new Map<string, Derived>();
  private readonly recents = new Map<string, Derived>();
  private reading: Set<string> | undefined;

  constructor(
    readonly catalog: Catalog,
    readonly settings: Settings,
  ) {
    this.fields = new FieldIndex(catalog);
    this.calendar = new Calendar(settings);
  }

  /** The same tables under another catalog or other settings. */
  with(catalog: Catalog, settings: Settings): Plant {
    const plant = new Plant(catalog, settings);
    for (const [path, table] of this.tables) plant.tables.set(path, table);
    return plant;
  }

  /** Adds, replaces or (with null) removes a table, and forgets what was derived from the old one. */
  setTable(resource: Resource, table: Table | null): void {
    const path = resourcePath(resource);
    if (table) this.tables.set(path, table);
    else this.tables.delete(path);
    for (const store of [this.lasting, this.recents]) {
      for (const [name, { inputs }] of store) if (inputs.has(path)) store.delete(name);
    }
  }

  has(resource: Resource): boolean {
    const path = resourcePath(resource);
    this.reading?.add(path);
    return this.tables.has(path);
  }

  /** Asks for all that a query lacks at once, so that the downloads run side by side. */
  require(resources: Resource[]): void {
    const missing = resources.filter((resource) => !this.has(resource));
    if (missing.length) throw new MissingResources(missing);
  }

  table<Kind extends ResourceKind>(kind: Kind, id: string): Tables[Kind] {
    this.require([{ kind, id }]);
    return this.tables.get(resourcePath({ kind, id })) as Tables[Kind];
  }

  /** Computes once per `name`, until a table that `compute` read changes. For things the catalog bounds. */
  derive<T>(name: unknown[], compute: () => T): T {
    return this.remember(this.lasting, JSON.stringify(name), compute);
  }

  /** As `derive`, for results that depend on what the user asks. Only the latest are kept, by count and bytes. */
  recent<T>(name: unknown[], compute: () => T): T {
    const value = this.remember(this.recents, JSON.stringify(name), compute);
    let room = RECENT_BYTES;
    [...this.recents].reverse().forEach(([name, { bytes }], age) => {
      room -= bytes;
      if (age >= (room < 0 ? ALWAYS_KEPT : RECENT_RESULTS)) this.recents.delete(name);
    });
    return value;
  }

  private remember<T>(store: Map<string, Derived>, name: string, compute: () => T): T {
    const outer = this.reading;
    let derived = store.get(name);
    if (!derived) {
      const inputs = (this.reading = new Set());
      try {
        const value = compute();
        derived = { value, inputs, bytes: bytesOf(value) };
      } finally {
        this.reading = outer;
      }
    }
    // Inserting anew keeps the map in order of last use.
    store.delete(name);
    store.set(name, derived);
    for (const path of derived.inputs) outer?.add(path);
    return derived.value as T;
  }
}
