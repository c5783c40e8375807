import { randomUUID } from "node:crypto";
import type { Catalog } from "../../model/catalog.js";
import type { ResourceKind } from "../../model/tables.js";
import type { Database, TableRow } from "../database/database.js";
import { rowSetOf } from "../database/row-sets.js";
import { writeCatalog } from "./catalog.js";
import { RESOURCE_TABLES, wireColumns, type WireColumn } from "./resources.js";

/** Protocol rows with whole-number ids, by kind of resource and then by owner. Times state their offset. */
export type RowBatch = Partial<Record<ResourceKind, Record<string, TableRow[]>>>;

function storedRow(row: TableRow, columns: WireColumn[], stored: TableRow): TableRow {
  for (const column of columns) {
    const cell = row[column.name];
    if (cell == null) continue;
    const isTime = column.type === "time" || column.type === "date";
    const isNumber = column.stored === "number_value";
    stored[column.stored] = isTime ? Date.parse(String(cell)) : isNumber ? Number(cell) : cell;
  }
  return stored;
}

/** Fills an empty database. */
export function loadRows(database: Database, catalog: Catalog, batches: Iterable<RowBatch>): Promise<void> {
  const datasets = new Map(catalog.datasets.map((dataset) => [dataset.id, dataset]));
  return database.write(async (writer) => {
    await writeCatalog(writer, { catalog, generation: randomUUID() });
    for (const batch of batches) {
      for (const kind of Object.keys(RESOURCE_TABLES) as ResourceKind[]) {
        const { table, owner } = RESOURCE_TABLES[kind];
        const rows = Object.entries(batch[kind] ?? {}).flatMap(([id, owned]) => {
          const columns = wireColumns(kind, datasets.get(id));
          return owned.map((row) => storedRow(row, columns, { [owner]: id }));
        });
        if (rows.length) await writer.insert(table, [rowSetOf(rows)]);
      }
    }
  });
}
