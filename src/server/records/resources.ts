import type { Dataset } from "../../model/catalog.js";
import { valueKind } from "../../model/field.js";
import type { ResourceKind } from "../../model/tables.js";
import { TABLES, type ColumnType, type TableName } from "../database/tables.js";

/** A column of the protocol, and where the database keeps it. */
export interface WireColumn {
  name: string;
  stored: string;
  type: ColumnType | "date";
}

const renamed = (table: TableName, names: Record<string, string>, omitted: string[] = []): WireColumn[] =>
  Object.entries(TABLES[table])
    .slice(1)
    .filter(([stored]) => !omitted.includes(stored))
    .map(([stored, type]) => ({
      name: names[stored] ?? stored,
      stored,
      type: type.replace("?", "") as ColumnType,
    }));

interface ResourceTable {
  table: TableName;
  /** The column that names the component, process or dataset. */
  owner: string;
  columns: WireColumn[];
}

export const RESOURCE_TABLES: Record<ResourceKind, ResourceTable> = {
  instances: { table: "units", owner: "component_id", columns: renamed("units", {}) },
  links: {
    table: "links",
    owner: "component_id",
    columns: renamed("links", { parent_id: "unique_identifier_id", child_id: "has_child_of_id" }),
  },
  entries: {
    table: "entries",
    owner: "process_id",
    columns: renamed("entries", { unit_id: "unique_identifier_id", recorded_at: "timestamp" }, [
      "import_key",
    ]),
  },
  values: {
    table: "values",
    owner: "dataset_id",
    columns: renamed("values", { entry_id: "process_entry_id" }, [
      "number_value",
      "text_value",
      "time_value",
    ]),
  },
};

/** A calendar date is stored as its midnight in UTC, and true or pass as 1. */
export function valueColumn({ type, date_only }: Dataset): WireColumn {
  const kind = valueKind(type);
  if (kind === "text") return { name: "value", stored: "text_value", type: "text" };
  if (kind === "time") return { name: "value", stored: "time_value", type: date_only ? "date" : "time" };
  return {
    name: "value",
    stored: "number_value",
    type: kind === "flag" || kind === "verdict" ? "flag" : "number",
  };
}

/** The first column is always `id`. */
export function wireColumns(kind: ResourceKind, dataset?: Dataset): WireColumn[] {
  const { columns } = RESOURCE_TABLES[kind];
  return kind === "values" ? [...columns.slice(0, 2), valueColumn(dataset!), ...columns.slice(2)] : columns;
}
