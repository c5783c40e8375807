import { textColumn, type Column } from "../model/columns.js";
import type { ValueKind } from "../model/field.js";
import type { ResourceKind, Tables } from "../model/tables.js";
import { parseIsoTime, type TimeZone } from "../model/time-zone.js";

type Row = Record<string, unknown>;
type ColumnType = "id" | "text" | "number" | "time" | "flag" | "value";

const SCHEMAS: Record<ResourceKind, Record<string, ColumnType>> = {
  instances: {
    id: "id",
    identifier: "text",
    status: "text",
    part_number: "text",
    work_order: "text",
    work_order_phase: "text",
    created_at: "time",
  },
  links: {
    id: "id",
    unique_identifier_id: "id",
    has_child_of_id: "id",
    is_active: "flag",
    created_at: "time",
    removed_at: "time",
  },
  entries: {
    id: "id",
    unique_identifier_id: "id",
    timestamp: "time",
    station: "text",
    operator: "text",
    cycle_time: "number",
    is_pass: "flag",
  },
  values: {
    id: "id",
    process_entry_id: "id",
    value: "value",
    is_pass: "flag",
    lsl: "number",
    usl: "number",
    unit: "text",
    href: "text",
    file_id: "text",
    bucket_name: "text",
  },
};

/** Turns a resource's rows into columns. `valueKind` is that of the dataset, for `values`. */
export function readRows<Kind extends ResourceKind>(
  kind: Kind,
  rows: Row[],
  zone: TimeZone,
  valueKind?: ValueKind,
): Tables[Kind] {
  const column = (name: string, type: ColumnType): Column => {
    const numbers = (read: (value: unknown) => number): Float64Array =>
      Float64Array.from(rows, (row) => (row[name] == null ? NaN : read(row[name])));
    if (type === "value")
      return column(name, valueKind === "text" || valueKind === "time" ? valueKind : "number");
    if (type === "flag") return Int8Array.from(rows, (row) => (row[name] == null ? -1 : Number(row[name])));
    if (type === "time") return numbers((value) => parseIsoTime(String(value), zone));
    if (type === "number" || (type === "id" && rows.every((row) => typeof row[name] === "number")))
      return numbers(Number);
    return textColumn(rows.length, (row) => (rows[row][name] == null ? null : String(rows[row][name])));
  };
  const required = /^(id|identifier|value|.*_id)$/;
  const present = Object.entries(SCHEMAS[kind]).filter(
    ([name]) => required.test(name) || rows.some((row) => row[name] != null),
  );
  const columns = Object.fromEntries(present.map(([name, type]) => [name, column(name, type)]));
  return { length: rows.length, ...columns } as Tables[Kind];
}
