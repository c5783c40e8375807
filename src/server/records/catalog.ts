import type { Catalog, Dataset, Process } from "../../model/catalog.js";
import { MeasuresError } from "../../model/errors.js";
import { isRecord } from "../../model/plain.js";
import type { Query, TableRow, Writer } from "../database/database.js";
import { rowSetOf } from "../database/row-sets.js";
import { raw, sql } from "../database/sql.js";
import { columnsOf, SCHEMA_VERSION, type TableName } from "../database/tables.js";
import type { Schema } from "./schema.js";

export interface StoredCatalog {
  catalog: Catalog;
  /** Differs between databases that were filled apart, so that one's cursors are void in the other. */
  generation: string;
}

/** Columns that hold JSON text, and their names in the catalog. */
const JSON_COLUMNS: Record<string, string> = { children: "children", value_order: "order", value: "value" };

function parseJson(text: string, where: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new MeasuresError("BAD_DATA", `${where} must be JSON, not ${JSON.stringify(text.slice(0, 80))}.`);
  }
}

async function readObjects<T>(schema: Schema, query: Query, table: TableName): Promise<T[]> {
  const names = columnsOf(table)
    .map(({ name }) => name)
    .filter((name) => name !== "version" && name !== "sort_order");
  const order = raw(table === "settings" ? "id" : "sort_order, id");
  const rows = await query(
    sql`SELECT ${raw(names.join())} FROM ${schema.table(table)} AS t ORDER BY ${order}`,
  );
  return rows.map((row) => {
    const entries = names.flatMap((name, index) => {
      const cell = row[index];
      if (cell === null) return [];
      if (!(name in JSON_COLUMNS)) return [[name, cell]];
      return [[JSON_COLUMNS[name], parseJson(String(cell), `measures_${table}.${name} of "${row[0]}"`)]];
    });
    return Object.fromEntries(entries) as T;
  });
}

/** The setting `rework` holds true or false by process id, so that the table of processes keeps its columns. */
function withRework(processes: Process[], setting: unknown = {}): Process[] {
  if (!isRecord(setting) || Object.values(setting).some((flag) => typeof flag !== "boolean")) {
    throw new MeasuresError(
      "BAD_DATA",
      'The setting "rework" must map process ids to true or false, as {"repair": true}.',
    );
  }
  return processes.map((process) =>
    Object.hasOwn(setting, process.id) ? { ...process, rework: setting[process.id] as boolean } : process,
  );
}

export async function readCatalog(schema: Schema, query: Query): Promise<StoredCatalog> {
  const settings = await readObjects<{ id: string; value: unknown }>(schema, query, "settings");
  const { schema_version, generation, rework, ...rest } = Object.fromEntries(
    settings.map(({ id, value }) => [id, value]),
  );
  if (Number(schema_version) > SCHEMA_VERSION) {
    throw new MeasuresError("BAD_DATA", "A newer measures-elements wrote this database. Update the package.");
  }
  const catalog: Catalog = {
    ...rest,
    components: await readObjects(schema, query, "components"),
    processes: withRework(await readObjects<Process>(schema, query, "processes"), rework),
    datasets: await readObjects<Dataset>(schema, query, "datasets"),
  };
  return { catalog, generation: String(generation ?? "") };
}

/** Replaces the catalog's rows with those of `catalog`, which must list all that was there. */
export async function writeCatalog(writer: Writer, { catalog, generation }: StoredCatalog): Promise<void> {
  const { components, processes, datasets, ...rest } = catalog;
  const stated = processes.flatMap(({ id, rework }) => (rework === undefined ? [] : [[id, rework]]));
  const rework = stated.length ? Object.fromEntries(stated) : undefined;
  const settings = Object.entries({ ...rest, rework, generation, schema_version: SCHEMA_VERSION });
  const tables: [TableName, TableRow[]][] = [
    [
      "settings",
      settings.flatMap(([id, value]) => (value === undefined ? [] : { id, value: JSON.stringify(value) })),
    ],
    [
      "components",
      components.map((component) => ({ ...component, children: JSON.stringify(component.children) })),
    ],
    [
      "processes",
      processes.map(({ id, name, component_id, repeats }) => ({ id, name, component_id, repeats })),
    ],
    [
      "datasets",
      datasets.map(({ id, name, process_id, type, unit, lsl, usl, date_only, order }) => ({
        id,
        name,
        process_id,
        type,
        unit,
        lsl,
        usl,
        date_only,
        value_order: JSON.stringify(order),
      })),
    ],
  ];
  for (const [table, rows] of tables) {
    if (rows.length === 0) continue;
    await writer.remove(
      table,
      rows.map(({ id }) => String(id)),
    );
    await writer.insert(table, [rowSetOf(rows.map((row, sort_order) => ({ ...row, sort_order })))]);
  }
}
