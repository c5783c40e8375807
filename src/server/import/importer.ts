import { randomUUID } from "node:crypto";
import type { Catalog, Dataset, Process } from "../../model/catalog.js";
import type { Cell, Dialect, TableRow, Writer } from "../database/database.js";
import { rowSetOf } from "../database/row-sets.js";
import { raw, sql, type Sql } from "../database/sql.js";
import { readCatalog, writeCatalog, type StoredCatalog } from "../records/catalog.js";
import { Schema } from "../records/schema.js";
import { entryKeys } from "./entry-keys.js";
import type { FileRows } from "./file-rows.js";
import { mergeCatalog } from "./merge-catalog.js";

const COUNTED = ["units", "links", "entries", "values"] as const;
type Counted = (typeof COUNTED)[number];
/** Rows that an import added. */
export type Added = Record<Counted, number>;

const UNIT_PROPERTIES = ["status", "part_number", "work_order", "work_order_phase", "created_at"];
const KEYS_PER_QUERY = 2000;
const ROWS_PER_INSERT = 50_000;

interface Unit {
  /** Has no id until it is known to be needed. */
  row: TableRow;
  /** False where the reader numbered a row that has no serial number. Such units are never merged. */
  isNamed: boolean;
  state: "unused" | "new" | "stored" | "changed";
}

/** A file's unit, and what the file says of it. */
type Mention = { unit: Unit; said: TableRow };

/**
 * Adds files to a database within one write. An entry is known by its content, so a row that is there already,
 * from this file or one that overlaps it, is not added again. It remembers what it wrote, because not every
 * engine shows a write its own rows.
 */
export class Importer {
  readonly added: Added = { units: 0, links: 0, entries: 0, values: 0 };
  private readonly units = new Map<string, Unit>();
  private readonly usedUnits = new Set<Unit>();
  private readonly entryKeys = new Set<string>();
  private readonly links = new Set<string>();

  private constructor(
    private readonly writer: Writer,
    private readonly dialect: Dialect,
    private readonly stored: StoredCatalog,
    private readonly lastIds: Added,
  ) {}

  static async begin(writer: Writer, dialect: Dialect): Promise<Importer> {
    const stored = await readCatalog(await Schema.read(dialect, writer.query), writer.query);
    const lastIds = { units: 0, links: 0, entries: 0, values: 0 };
    for (const table of COUNTED) {
      lastIds[table] = Number((await writer.query(sql`SELECT max(id) FROM measures_${raw(table)}`))[0][0]);
    }
    return new Importer(
      writer,
      dialect,
      { ...stored, generation: stored.generation || randomUUID() },
      lastIds,
    );
  }

  async add(rows: FileRows, hasSerials: boolean): Promise<void> {
    const { catalog } = rows.file;
    const blank = catalog.datasets.filter((dataset) => rows.values(dataset).next().done).map(({ id }) => id);
    this.stored.catalog = mergeCatalog(this.stored.catalog, catalog, new Set(blank));
    const mentions = await this.findUnits(rows, catalog, hasSerials);
    for (const process of catalog.processes) await this.addEntries(rows, process, mentions);
    for (const { id } of catalog.components) await this.addLinks(rows, id, mentions);
  }

  async finish(): Promise<void> {
    const rowsOf = (...states: Unit["state"][]): TableRow[] =>
      [...this.usedUnits].filter(({ state }) => states.includes(state)).map(({ row }) => row);
    const changed = rowsOf("changed").map(({ id }) => Number(id));
    for (let start = 0; start < changed.length; start += KEYS_PER_QUERY) {
      await this.writer.remove("units", changed.slice(start, start + KEYS_PER_QUERY));
    }
    await this.insert("units", rowsOf("new", "changed"));
    await writeCatalog(this.writer, this.stored);
  }

  private nextId(table: Counted): number {
    this.added[table]++;
    return ++this.lastIds[table];
  }

  private async insert(table: Counted, rows: Iterable<TableRow>): Promise<void> {
    let batch: TableRow[] = [];
    for (const row of rows) {
      if (batch.push(row) < ROWS_PER_INSERT) continue;
      await this.writer.insert(table, [rowSetOf(batch)]);
      batch = [];
    }
    if (batch.length) await this.writer.insert(table, [rowSetOf(batch)]);
  }

  private async lookUp(select: Sql, column: string, keys: (string | number)[]): Promise<Cell[][]> {
    const found: Cell[][][] = [];
    for (let start = 0; start < keys.length; start += KEYS_PER_QUERY) {
      const isWanted = this.dialect.isIn(raw(column), keys.slice(start, start + KEYS_PER_QUERY));
      found.push(await this.writer.query(sql`${select} AND ${isWanted}`));
    }
    return found.flat();
  }

  /** By the file's own ids. */
  private async findUnits(
    rows: FileRows,
    catalog: Catalog,
    hasSerials: boolean,
  ): Promise<Map<unknown, Mention>> {
    const mentions = new Map<unknown, Mention>();
    for (const { id: component_id } of catalog.components) {
      const nameOf = (identifier: unknown): string => JSON.stringify([component_id, identifier]);
      const listed = [...rows.rows("instances", component_id)];
      const select = sql`SELECT id, identifier, ${raw(UNIT_PROPERTIES.slice(0, -1).join())},
        ${this.dialect.epoch(sql`created_at`)} FROM measures_units WHERE component_id = ${component_id}`;
      const serials = hasSerials ? listed.map(({ identifier }) => String(identifier)) : [];
      for (const [id, identifier, ...cells] of await this.lookUp(select, "identifier", serials)) {
        if (this.units.has(nameOf(identifier))) continue;
        const properties = Object.fromEntries(UNIT_PROPERTIES.map((name, index) => [name, cells[index]]));
        const row = { component_id, id, identifier, ...properties };
        this.units.set(nameOf(identifier), { row, isNamed: true, state: "stored" });
      }
      for (const { id, identifier, ...said } of listed) {
        const isNamed = hasSerials && !/^\(row \d+\)$/.test(String(identifier));
        const fresh: Unit = { row: { component_id, identifier }, isNamed, state: "unused" };
        if (isNamed && !this.units.has(nameOf(identifier))) this.units.set(nameOf(identifier), fresh);
        const mention = { unit: isNamed ? this.units.get(nameOf(identifier))! : fresh, said };
        // Numbered now, so that units keep the file's order.
        if (isNamed && mention.unit.state === "unused") this.use(mention);
        mentions.set(id, mention);
      }
    }
    return mentions;
  }

  /** Takes over what the file says of a unit. Only new entries lead here, so an old file cannot undo a newer. */
  private use({ unit, said }: Mention): number {
    if (unit.state === "unused") {
      unit.row.id = this.nextId("units");
      unit.state = "new";
    }
    for (const name of UNIT_PROPERTIES) {
      if (said[name] === undefined || said[name] === unit.row[name]) continue;
      unit.row[name] = said[name];
      if (unit.state === "stored") unit.state = "changed";
    }
    this.usedUnits.add(unit);
    return Number(unit.row.id);
  }

  private async addEntries(rows: FileRows, process: Process, mentions: Map<unknown, Mention>): Promise<void> {
    const datasets = rows.file.catalog.datasets.filter(({ process_id }) => process_id === process.id);
    const entries = [...rows.rows("entries", process.id)];
    const keys = entryKeys(rows, process, datasets, entries, (id) => {
      const { unit } = mentions.get(id)!;
      return unit.isNamed ? unit.row.identifier : null;
    });
    const select = sql`SELECT import_key FROM measures_entries WHERE process_id = ${process.id}`;
    for (const [key] of await this.lookUp(select, "import_key", keys)) this.entryKeys.add(String(key));

    const newIds = new Map<unknown, number>();
    const fresh = entries.flatMap((entry, index) => {
      if (this.entryKeys.has(keys[index])) return [];
      this.entryKeys.add(keys[index]);
      const id = this.nextId("entries");
      newIds.set(entry.id, id);
      const unit_id = this.use(mentions.get(entry.unit_id)!);
      return { ...entry, process_id: process.id, id, unit_id, import_key: keys[index] };
    });
    await this.insert("entries", fresh);
    if (fresh.length) await this.insert("values", this.newValues(rows, datasets, newIds));
  }

  private *newValues(
    rows: FileRows,
    datasets: Dataset[],
    entryIds: Map<unknown, number>,
  ): Generator<TableRow> {
    const stored = new Map(this.stored.catalog.datasets.map((dataset) => [dataset.id, dataset]));
    for (const dataset of datasets) {
      const [lsl, usl] = (["lsl", "usl"] as const).map((side) =>
        dataset[side] === stored.get(dataset.id)![side] ? undefined : dataset[side],
      );
      for (const value of rows.values(dataset)) {
        const entry_id = entryIds.get(value.entry_id);
        if (entry_id)
          yield { lsl, usl, ...value, dataset_id: dataset.id, id: this.nextId("values"), entry_id };
      }
    }
  }

  private async addLinks(
    rows: FileRows,
    component_id: string,
    mentions: Map<unknown, Mention>,
  ): Promise<void> {
    const pairs = [...rows.rows("links", component_id)]
      .map((link) => [link.parent_id, link.child_id].map((id) => mentions.get(id)!.unit.row.id as number))
      .filter((pair) => pair.every(Boolean));
    const select = sql`SELECT parent_id, child_id FROM measures_links WHERE component_id = ${component_id}`;
    const children = [...new Set(pairs.map(([, child]) => child))];
    for (const pair of await this.lookUp(select, "child_id", children)) this.links.add(pair.join());
    const fresh = pairs.flatMap(([parent_id, child_id]) => {
      if (this.links.has(`${parent_id},${child_id}`)) return [];
      this.links.add(`${parent_id},${child_id}`);
      return { component_id, id: this.nextId("links"), parent_id, child_id };
    });
    await this.insert("links", fresh);
  }
}
