import type { Dataset } from "../../model/catalog.js";
import { isText, textAt, type Column } from "../../model/columns.js";
import { badRequest } from "../../model/errors.js";
import type { ResourceKind, Table } from "../../model/tables.js";
import type { TimeZone } from "../../model/time-zone.js";
import type { FlatTable } from "../../source/flat/index.js";
import type { Cell, TableRow } from "../database/database.js";
import { wireColumns } from "../records/resources.js";

function cellAt(column: Column, row: number): Cell {
  if (isText(column)) return textAt(column, row);
  if (column instanceof Int8Array) return column[row] < 0 ? null : column[row] === 1;
  return Number.isNaN(column[row]) ? null : column[row];
}

/** A flat table's resources as rows of the database's tables, still with the file's own ids. */
export class FileRows {
  private readonly tables: Map<string, Table>;

  constructor(
    readonly file: FlatTable,
    private readonly zone: TimeZone,
  ) {
    this.tables = new Map(
      file.tables.map(({ resource, table }) => [`${resource.kind} ${resource.id}`, table]),
    );
  }

  /** Blank cells are left out of a row. */
  *rows(kind: ResourceKind, id: string, dataset?: Dataset): Generator<TableRow> {
    const table = this.tables.get(`${kind} ${id}`);
    if (!table) return;
    const columns = wireColumns(kind, dataset).filter(({ name }) => name in table);
    for (let index = 0; index < table.length; index++) {
      const row: TableRow = {};
      for (const { name, stored, type } of columns) {
        const cell = cellAt((table as unknown as Record<string, Column>)[name], index);
        if (cell !== null) row[stored] = type === "date" ? this.zone.toWall(Number(cell)) : cell;
      }
      yield row;
    }
  }

  /** Those that hold a value or a verdict. */
  *values(dataset: Dataset): Generator<TableRow> {
    for (const row of this.rows("values", dataset.id, dataset)) {
      if ((row.number_value ?? row.text_value ?? row.time_value ?? row.is_pass) !== undefined) yield row;
    }
  }
}

/** The table with its one process under another name. */
export function renameProcess(file: FlatTable, name: string): FlatTable {
  const { catalog } = file;
  if (catalog.processes.length !== 1) throw badRequest("--process is for a file with one process.");
  const [process] = catalog.processes;
  const renamed = (reference: string): string =>
    reference.slice(0, reference.lastIndexOf(".")) === process.id
      ? name + reference.slice(process.id.length)
      : reference;
  return {
    ...file,
    catalog: {
      ...catalog,
      processes: [{ ...process, id: name, name }],
      datasets: catalog.datasets.map((dataset) => ({ ...dataset, process_id: name })),
      aliases: Object.fromEntries(
        Object.entries(catalog.aliases ?? {}).map(([alias, to]) => [alias, renamed(to)]),
      ),
      absent_fields: catalog.absent_fields?.map(renamed),
    },
    tables: file.tables.map(({ resource, table }) => ({
      resource: resource.kind === "entries" ? { ...resource, id: name } : resource,
      table,
    })),
  };
}
