import { packDictionary, textAt, type Column, type IdColumn } from "../../model/columns.js";
import type { ValueKind } from "../../model/field.js";
import { findIds } from "../../model/find-ids.js";
import type { ResourceKind, Table } from "../../model/tables.js";
import type { TimeZone } from "../../model/time-zone.js";
import { MAX_ROWS, overLimit } from "../limits.js";
import { isBlankColumn, joinChunks } from "./column-chunks.js";
import { FieldReader, idChunk } from "./field-reader.js";
import { repeatedIds, takeTableRows } from "./merge-rows.js";
import { badData, listNames, type PageRows } from "./page.js";
import type { Route } from "./routes.js";
import { REQUIRED, schemaOf } from "./schema.js";

interface TableOptions {
  kind: ResourceKind;
  /** How messages name the resource. */
  name: string;
  zone: TimeZone;
  /** That of the dataset, for `values`. */
  valueKind?: ValueKind;
  route?: Route;
}

interface ReadTable {
  table: Table;
  deleted: IdColumn;
  /** What was wrong with rows that were kept all the same. */
  faults: string[];
  /** Every row has an id of its own, and no value was guessed from only some of the rows, so changes can be merged. */
  isMergeable: boolean;
}

/** A row may have one of these in place of a `value`. */
const VALUE_STAND_INS = ["is_pass", "href", "file_id"];

function blankColumn(reader: FieldReader, length: number): Column {
  return reader.type === "text"
    ? { codes: new Int32Array(length).fill(-1), dictionary: packDictionary([]) }
    : new Float64Array(length).fill(NaN);
}

/** Makes one table of a resource's pages. */
export class TableReader {
  length = 0;
  private readonly readers: Map<string, FieldReader>;
  private readonly pageStarts: number[] = [];
  private readonly seen = new Set<string>();
  private names: string[] = [];
  private readonly deleted: unknown[] = [];
  /** For each deleted id, the rows that had come before its page. */
  private readonly deletedAfter: number[] = [];

  constructor(private readonly options: TableOptions) {
    const { kind, valueKind, zone, route = {} } = options;
    this.readers = new Map(
      Object.entries(schemaOf(kind, valueKind)).map(([field, type]) => [
        field,
        new FieldReader(type, this.pathOf(field), zone, route),
      ]),
    );
  }

  /** Throws at once if the rows lack a field that they need, rather than after the last page. */
  add(rows: PageRows, deleted: unknown[] = []): void {
    const { kind, name } = this.options;
    if (this.length + rows.length > MAX_ROWS || this.deleted.length + deleted.length > MAX_ROWS)
      throw overLimit(name, MAX_ROWS, "rows", 'Serve a shorter period, or use compute="server".');
    for (const id of deleted) {
      this.deleted.push(id);
      this.deletedAfter.push(this.length);
    }
    if (rows.length === 0) return;
    for (const [field, reader] of this.readers)
      if (rows.feed(this.pathOf(field), reader)) this.seen.add(field);
    if (this.length === 0) this.names = rows.names;
    this.pageStarts.push(this.length);
    this.length += rows.length;
    for (const field of REQUIRED[kind])
      if (field !== "value" && !this.seen.has(field)) throw this.lacks(field);
  }

  /** `isPartial` says that these are only some of the rows, which may well all be blank. */
  finish(isPartial = false): ReadTable {
    const { kind, name } = this.options;
    const { length } = this;
    const hasValues = ["value", ...VALUE_STAND_INS].some((field) => this.seen.has(field));
    // A server may leave out nulls, so only a field that we do not know suggests a value under another name.
    const hasUnknownFields = this.names.some(
      (other) => ![...this.readers.keys()].some((field) => this.pathOf(field) === other),
    );
    if (kind === "values" && hasUnknownFields && !hasValues && !isPartial) throw this.lacks("value");
    const faults: string[] = [];
    const columns: Record<string, Column | boolean> = {};
    for (const [field, reader] of this.readers) {
      const column = reader.finish();
      if (column && !isBlankColumn(column)) {
        columns[field] = column;
        if (field === "value" && reader.type === "time" && reader.dateOnly) columns.dateOnly = true;
      } else if (REQUIRED[kind].includes(field)) columns[field] = blankColumn(reader, length);
      faults.push(...reader.faults.map((fault) => `${name}: ${fault}`));
    }

    let table = { length, ...columns } as Table;
    const deleted = joinChunks([{ length: this.deleted.length, column: idChunk(this.deleted) }]) as IdColumn;
    const repeats = table.id && repeatedIds(table.id);
    const clash = repeats ? this.firstClash(repeats) : -1;
    if (clash >= 0 && REQUIRED[kind].includes("id")) {
      const id = textAt(table.id, clash);
      const problem =
        id === null ? "some rows have no id" : `some rows share an id (such as ${JSON.stringify(id)})`;
      faults.push(`${name}: ${problem}. Other records attach only to the first row with an id.`);
    }
    const hasIds = length === 0 || (!!table.id && clash < 0);
    if (table.id && hasIds && (repeats || this.deleted.length))
      table = takeTableRows(table, this.survivingRows(table.id, repeats, deleted));
    const hasGuessed = [...this.readers.values()].some((reader) => reader.hasGuessed);
    return { table, deleted, faults, isMergeable: hasIds && !(isPartial && hasGuessed) };
  }

  private pathOf(field: string): string {
    return this.options.route?.fields?.[field] ?? field;
  }

  private lacks(field: string): Error {
    const problem = `has rows without "${this.pathOf(field)}": the first has ${listNames(this.names)}.`;
    return badData(
      this.options.name,
      `${problem} Name the field that holds ${field} under "fields" in routes.`,
    );
  }

  /** The first row that has no id, or that repeats an id within its own page. -1 if there is none. */
  private firstClash(firstRows: Int32Array): number {
    const lastRows = new Int32Array(firstRows.length).fill(-1);
    for (let row = 0, page = 0; row < firstRows.length; row++) {
      if (row === this.pageStarts[page + 1]) page++;
      if (firstRows[row] < 0 || lastRows[firstRows[row]] >= this.pageStarts[page]) return row;
      lastRows[firstRows[row]] = row;
    }
    return -1;
  }

  /** Data changes while it is paged, so a later page may repeat or delete a row. For each id, the latest page wins. */
  private survivingRows(
    ids: IdColumn,
    firstRows: Int32Array | null | undefined,
    deleted: IdColumn,
  ): Int32Array {
    const rows = new Int32Array(this.length).fill(-1);
    for (let row = 0; row < rows.length; row++) rows[firstRows?.[row] ?? row] = row;
    findIds(deleted, ids).forEach((first, index) => {
      if (first >= 0 && rows[first] < this.deletedAfter[index]) rows[first] = -1;
    });
    return rows.filter((row) => row >= 0);
  }
}
