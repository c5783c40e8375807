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

/** Makes the table of a resource that has `inputs` in the catalog of `plant`, from the tables of `below`. */
export type TableLayer = (plant: Plant, resource: Resource, below: Plant) => Table;

/** What the plants of one source have in common. */
interface Shared {
  tables: Map<string, Table>;
  /** Collects the paths that the computation under way reads. */
  reading?: Set<string>;
  /** Goes up whenever a table is replaced or removed. */
  edition: number;
}

/** One source's catalog and tables, and what has been derived from them; or a layer of changes over another plant. */
export class Plant {
  readonly fields: FieldIndex;
  readonly calendar: Calendar;
  /** The same data without this plant's layer. */
  readonly below: Plant | undefined;
  private readonly shared: Shared;
  private readonly lasting = new Map<string, Derived>();
  private readonly recents = new Map<string, Derived>();

  constructor(
    readonly catalog: Catalog,
    readonly settings: Settings,
    private readonly layer?: { below: Plant; fields: FieldIndex; make: TableLayer },
  ) {
    this.below = layer?.below;
    this.fields = layer?.fields ?? new FieldIndex(catalog);
    this.calendar = this.below?.calendar ?? new Calendar(settings);
    this.shared = this.below?.shared ?? { tables: new Map(), edition: 0 };
  }

  /** The data as the source gave it. */
  get source(): Plant {
    return this.below?.source ?? this;
  }

  /** The source's tables under another catalog or other settings. */
  with(catalog: Catalog, settings: Settings): Plant {
    const plant = new Plant(catalog, settings);
    for (const [path, table] of this.shared.tables) plant.shared.tables.set(path, table);
    return plant;
  }

  /** This plant under a layer of changes. From then on, tables must be set through the layer. */
  under(fields: FieldIndex, make: TableLayer): Plant {
    return new Plant(fields.catalog, this.settings, { below: this, fields, make });
  }

  /** Adds, replaces or (with null) removes a table of the source, and forgets what was derived from the old one. */
  setTable(resource: Resource, table: Table | null): void {
    const path = resourcePath(resource);
    if (this.shared.tables.has(path)) this.shared.edition++;
    if (this.below) this.below.setTable(resource, table);
    else if (table) this.shared.tables.set(path, table);
    else this.shared.tables.delete(path);
    for (const store of [this.lasting, this.recents]) {
      for (const [name, { inputs }] of store) if (inputs.has(path)) store.delete(name);
    }
  }

  has(resource: Resource): boolean {
    return this.lacking([resource]).length === 0;
  }

  /** Asks for all that a query lacks at once, so that the downloads run side by side. */
  require(resources: Resource[]): void {
    const missing = this.lacking(resources);
    if (missing.length) throw new MissingResources(missing);
  }

  table<Kind extends ResourceKind>(kind: Kind, id: string): Tables[Kind] {
    const resource = { kind, id };
    const { layer } = this;
    this.require([resource]);
    if (!layer) return this.shared.tables.get(resourcePath(resource)) as Tables[Kind];
    if (this.fields.inputsOf(resource) === layer.below.fields.inputsOf(resource))
      return layer.below.table(kind, id);
    return this.derive(["table", kind, id], () => layer.make(this, resource, layer.below)) as Tables[Kind];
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

  /** As `recent`, for long work that `pause` may stop between its steps. It begins anew if the data changes meanwhile. */
  async recentInSteps<T>(
    name: unknown[],
    start: () => Generator<void, T>,
    pause: () => Promise<void>,
  ): Promise<T> {
    const known = this.recents.get(JSON.stringify(name));
    if (known) return this.recent(name, () => known.value as T);
    const { edition } = this.shared;
    const inputs = new Set<string>();
    for (const steps = start(); edition === this.shared.edition; await pause()) {
      const step = this.noting(inputs, () => steps.next());
      if (!step.done) continue;
      return this.recent(name, () => {
        for (const path of inputs) this.shared.reading!.add(path);
        return step.value;
      });
    }
    return this.recentInSteps(name, start, pause);
  }

  /** Adds the paths of the tables that `compute` reads to `inputs`. */
  private noting<T>(inputs: Set<string>, compute: () => T): T {
    const outer = this.shared.reading;
    this.shared.reading = inputs;
    try {
      return compute();
    } finally {
      this.shared.reading = outer;
    }
  }

  /** The source's tables that these resources need and that are not loaded. */
  private lacking(resources: Resource[]): Resource[] {
    const { tables, reading } = this.shared;
    const needed = this.layer ? resources.flatMap((each) => this.fields.inputsOf(each) ?? each) : resources;
    return needed.filter((resource) => {
      const path = resourcePath(resource);
      reading?.add(path);
      return !tables.has(path);
    });
  }

  private remember<T>(store: Map<string, Derived>, name: string, compute: () => T): T {
    let derived = store.get(name);
    if (!derived) {
      const inputs = new Set<string>();
      const value = this.noting(inputs, compute);
      derived = { value, inputs, bytes: bytesOf(value) };
    }
    // Inserting anew keeps the map in order of last use.
    store.delete(name);
    store.set(name, derived);
    for (const path of derived.inputs) this.shared.reading?.add(path);
    return derived.value as T;
  }
}
