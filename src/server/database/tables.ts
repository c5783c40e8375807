/** The tables or views that the server reads, each named with the prefix `measures_`. */
export const TABLES = {
  settings: { id: "text", value: "text" },
  components: {
    id: "text",
    name: "text",
    children: "text?",
    identifier_name: "text?",
    sort_order: "integer?",
  },
  processes: { id: "text", name: "text", component_id: "text", repeats: "flag?", sort_order: "integer?" },
  datasets: {
    id: "text",
    name: "text",
    process_id: "text",
    type: "text",
    unit: "text?",
    lsl: "number?",
    usl: "number?",
    value_order: "text?",
    date_only: "flag?",
    sort_order: "integer?",
  },
  units: {
    component_id: "text",
    id: "integer",
    identifier: "text",
    status: "text?",
    part_number: "text?",
    work_order: "text?",
    work_order_phase: "text?",
    created_at: "time?",
  },
  links: {
    component_id: "text",
    id: "integer",
    parent_id: "integer",
    child_id: "integer",
    is_active: "flag?",
    created_at: "time?",
    removed_at: "time?",
  },
  entries: {
    process_id: "text",
    id: "integer",
    unit_id: "integer",
    recorded_at: "time?",
    station: "text?",
    operator: "text?",
    cycle_time: "number?",
    is_pass: "flag?",
    import_key: "text?",
  },
  values: {
    dataset_id: "text",
    id: "integer",
    entry_id: "integer",
    number_value: "number?",
    text_value: "text?",
    time_value: "time?",
    is_pass: "flag?",
    lsl: "number?",
    usl: "number?",
    unit: "text?",
    href: "text?",
    file_id: "text?",
    bucket_name: "text?",
  },
  deletions: { kind: "text", owner_id: "text", id: "integer" },
} as const;

export type TableName = keyof typeof TABLES;
export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

/** The tables whose state a stamp tells. */
export const STAMPED_TABLES: TableName[] = ["units", "entries", "values"];

/** The layout that `measures import` writes, kept in the setting `schema_version`. */
export const SCHEMA_VERSION = 1;

export type ColumnType = "text" | "integer" | "number" | "time" | "flag";

export interface Column {
  name: string;
  type: ColumnType;
  /** May be null, and a view may leave it out. */
  optional: boolean;
}

/** Every table also has `version`, which rises with each change. */
export function columnsOf(table: TableName): Column[] {
  return Object.entries({ ...TABLES[table], version: "integer?" }).map(([name, type]) => ({
    name,
    type: type.replace("?", "") as ColumnType,
    optional: type.endsWith("?"),
  }));
}

/** What identifies a row and orders the table: its owner, where it has one, and its id. */
export function keyOf(table: TableName): string[] {
  const names = Object.keys(TABLES[table]);
  return names.slice(0, names.indexOf("id") + 1);
}

export function createTableStatement(table: TableName, types: Record<ColumnType, string>): string {
  const columns = columnsOf(table).map(
    ({ name, type, optional }) => `${name} ${types[type]}${optional ? "" : " NOT NULL"}`,
  );
  return `CREATE TABLE IF NOT EXISTS measures_${table} (${columns.join(", ")})`;
}
