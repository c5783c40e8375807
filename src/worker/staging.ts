import { fingerprintOf } from "../cache/checksum.js";
import { Plant } from "../engine/plant.js";
import { isText, type Column } from "../model/columns.js";
import { resourcePath, type Resource, type Table } from "../model/tables.js";
import type { ValueKind } from "../model/field.js";
import type { ReadPage } from "../source/http/paging.js";
import { arrowPage, isArrow } from "../source/protocol/arrow-page.js";
import { isSameColumn } from "../source/protocol/column-chunks.js";
import { jsonPage } from "../source/protocol/json-page.js";
import { columnsOf, mergeRows, shareColumns } from "../source/protocol/merge-rows.js";
import type { ResourcePage } from "../source/protocol/page.js";
import type { Route } from "../source/protocol/routes.js";
import { TableReader } from "../source/protocol/table-reader.js";
import type { Session } from "./session.js";

export interface PageRequest {
  resource: Resource;
  valueKind?: ValueKind;
  route: Route;
  /** How messages name the resource. */
  name: string;
  bytes: ArrayBuffer;
  isFirst: boolean;
  /** Whether to keep this page for `units.preview`. With `if-next`, only if it names a next page. */
  preview: "never" | "if-next" | "always";
}

export type PageSummary = ReadPage & Pick<ResourcePage, "isBare" | "cursor">;

/** What there is to know of a table besides its rows. */
export interface TableFacts {
  faults: string[];
  isMergeable: boolean;
}

/** Enough to fill any screen. A larger first page is not worth reading twice. */
const PREVIEW_ROWS = 50_000;

const ID_COLUMNS = ["id", "unique_identifier_id", "process_entry_id"];
/** How many of the latest id columns a new one is compared with. */
const IDS_COMPARED = 64;

/**
 * Tables on their way into the engine. Queries see none of them before `commit`, so half a download is never
 * shown as whole, and the tables of one refresh change together.
 */
export class Staging {
  /** By component: an engine that holds nothing but the first page of its units. */
  readonly previews = new Map<string, Plant>();
  private readonly readers = new Map<string, TableReader>();
  private readonly tables = new Map<string, Table>();
  private latestIds: WeakRef<Column>[] = [];

  constructor(private readonly session: Session) {}

  addPage({ resource, valueKind, route, name, bytes, isFirst, preview }: PageRequest): PageSummary {
    const { catalog, settings, calendar } = this.session.plant.source;
    const { rows, deleted, ...page } = isArrow(bytes) ? arrowPage(bytes, name) : jsonPage(bytes, route, name);
    const options = { kind: resource.kind, name, zone: calendar.zone, valueKind, route };
    const path = resourcePath(resource);
    if (isFirst) this.readers.set(path, new TableReader(options));
    this.readers.get(path)!.add(rows, deleted);
    if ((preview === "always" || (preview === "if-next" && page.next)) && rows.length <= PREVIEW_ROWS) {
      const plant = new Plant(catalog, settings);
      const reader = new TableReader(options);
      reader.add(rows);
      plant.setTable(resource, reader.finish(true).table);
      this.previews.set(resource.id, plant);
    }
    const isEmpty = rows.length + deleted.length === 0;
    const fingerprint = isEmpty ? null : fingerprintOf([rows.sample(), String(deleted[0])]).checksum;
    return { ...page, rows: rows.length, fingerprint };
  }

  /** Ends a download of a whole resource. */
  finish(resource: Resource): TableFacts & { isChanged: boolean; rows: number } {
    const { table, faults, isMergeable } = this.takeReader(resource).finish();
    const old = this.current(resource);
    const kept = old ? shareColumns(table, old) : table;
    this.stage(resource, kept);
    return { faults, isMergeable, isChanged: kept !== old, rows: table.length };
  }

  /** Ends a download of changes. Null if they cannot be applied, and the whole resource is needed. */
  finishChanges(resource: Resource, canMerge: boolean): { isChanged: boolean } | null {
    const { table: changes, deleted, isMergeable, faults } = this.takeReader(resource).finish(true);
    const old = this.current(resource);
    if (changes.length === 0 && (isText(deleted) ? deleted.codes : deleted).length === 0)
      return { isChanged: false };
    const mixesDates = changes.length > 0 && old && "dateOnly" in old !== "dateOnly" in changes;
    if (!old?.id || !canMerge || !isMergeable || faults.length || mixesDates) return null;
    const merged = mergeRows(old, changes, deleted);
    this.stage(resource, merged);
    return { isChanged: merged !== old };
  }

  stage(resource: Resource, table: Table): void {
    this.tables.set(resourcePath(resource), table);
  }

  commit(resource: Resource): void {
    const table = this.tables.get(resourcePath(resource));
    this.discard(resource);
    if (!table || table === this.current(resource)) return;
    this.session.plant.setTable(resource, this.withSharedIds(table));
  }

  discard(resource: Resource): void {
    this.readers.delete(resourcePath(resource));
    this.tables.delete(resourcePath(resource));
    if (resource.kind === "instances") this.previews.delete(resource.id);
  }

  current(resource: Resource): Table | undefined {
    const plant = this.session.plant.source;
    return plant.has(resource) ? plant.table(resource.kind, resource.id) : undefined;
  }

  private takeReader(resource: Resource): TableReader {
    const reader = this.readers.get(resourcePath(resource))!;
    this.readers.delete(resourcePath(resource));
    return reader;
  }

  /**
   * The tables of a process mostly list the same entries, and often number them as their units are numbered. Sharing
   * such a column saves its memory, and lets the engine join it only once.
   */
  private withSharedIds(table: Table): Table {
    const own = Object.entries(columnsOf(table)).filter(([name]) => ID_COLUMNS.includes(name));
    return { ...table, ...Object.fromEntries(own.map(([name, ids]) => [name, ids && this.sharedIds(ids)])) };
  }

  private sharedIds(ids: Column): Column {
    const equal = this.latestIds.map((held) => held.deref()).find((other) => isSameColumn(ids, other));
    if (!equal) this.latestIds = [new WeakRef(ids), ...this.latestIds].slice(0, IDS_COMPARED);
    return equal ?? ids;
  }
}
