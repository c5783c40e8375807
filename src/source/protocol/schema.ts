import type { ValueKind } from "../../model/field.js";
import type { ResourceKind } from "../../model/tables.js";

/** `flag` and `truth` both hold true or false. A `truth` is stored as numbers, like any other dataset's values. */
export type ColumnType = "id" | "text" | "number" | "duration" | "time" | "flag" | "truth";

/** The protocol's fields. The type of `value` follows from its dataset. */
export const SCHEMAS: Record<ResourceKind, Record<string, ColumnType>> = {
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
    cycle_time: "duration",
    is_pass: "flag",
  },
  values: {
    id: "id",
    process_entry_id: "id",
    value: "number",
    is_pass: "flag",
    lsl: "number",
    usl: "number",
    unit: "text",
    href: "text",
    file_id: "text",
    bucket_name: "text",
  },
};

export const REQUIRED: Record<ResourceKind, string[]> = {
  instances: ["id", "identifier"],
  links: ["unique_identifier_id", "has_child_of_id"],
  entries: ["id", "unique_identifier_id"],
  values: ["process_entry_id", "value"],
};

const VALUE_TYPES: Record<ValueKind, ColumnType> = {
  number: "number",
  duration: "duration",
  time: "time",
  text: "text",
  flag: "truth",
  verdict: "truth",
};

export function schemaOf(kind: ResourceKind, valueKind: ValueKind = "number"): Record<string, ColumnType> {
  if (kind !== "values") return SCHEMAS[kind];
  const limit = valueKind === "duration" ? "duration" : "number";
  return { ...SCHEMAS.values, value: VALUE_TYPES[valueKind], lsl: limit, usl: limit };
}
