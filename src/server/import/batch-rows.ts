import type { Dataset } from "../../model/catalog.js";
import { isText, textAt, type Column } from "../../model/columns.js";
import type { ResourceKind, Tables, ValueTable } from "../../model/tables.js";
import type { TimeZone } from "../../model/time-zone.js";
import type { FlatTable } from "../../source/flat/index.js";
import type { CellReader } from "../database/row-sets.js";
import { wireColumns } from "../records/resources.js";

/** Whether a row holds a value or a verdict. */
export function isFilled({ value, is_pass }: ValueTable, row: number): boolean {
  return (
    (isText(value) ? value.codes[row] >= 0 : !Number.isNaN(value[row])) || (!!is_pass && is_pass[row] >= 0)
  );
}

export function hasValues(values: ValueTable): boolean {
  for (let row = 0; row < values.length; row++) if (isFilled(values, row)) return true;
  return false;
}

function readerOf(column: Column): CellReader {
  if (isText(column)) return (row) => textAt(column, row);
  if (column instanceof Int8Array) return (row) => (column[row] < 0 ? null : column[row] === 1);
  return (row) => (Number.isNaN(column[row]) ? null : column[row]);
}

/** A batch's resources as columns of the database's tables, still with the batch's own ids. */
export class BatchRows {
  private readonly tables: Map<string, unknown>;

  constructor(
    flat: FlatTable,
    private readonly zone: TimeZone,
  ) {
    this.tables = new Map(
      flat.tables.map(({ resource, table }) => [`${resource.kind} ${resource.id}`, table]),
    );
  }

  table<Kind extends ResourceKind>(kind: Kind, id: string): Tables[Kind] {
    return this.tables.get(`${kind} ${id}`) as Tables[Kind];
  }

  /** By the names that the database has for them, and in its order. */
  columns(kind: ResourceKind, id: string, dataset?: Dataset): Record<string, CellReader> {
    const table = this.table(kind, id) as unknown as Record<string, Column | undefined>;
    const readers: Record<string, CellReader> = {};
    for (const { name, stored, type } of wireColumns(kind, dataset)) {
      const column = table[name];
      if (!column) continue;
      const read = readerOf(column);
      const readDate: CellReader = (row) => (read(row) === null ? null : this.zone.toWall(Number(read(row))));
      readers[stored] = type === "date" ? readDate : read;
    }
    return readers;
  }
}

/** The columns at some of their rows. */
export function pickRows(
  columns: Record<string, CellReader>,
  rows: ArrayLike<number>,
): Record<string, CellReader> {
  return Object.fromEntries(
    Object.entries(columns).map(([name, read]) => [name, (at: number) => read(rows[at])]),
  );
}
