import type { ValueKind } from "../model/field.js";
import type { ResourceKind, Tables } from "../model/tables.js";
import type { TimeZone } from "../model/time-zone.js";
import { objectRows } from "./protocol/json-page.js";
import { TableReader } from "./protocol/table-reader.js";

/** Turns a resource's rows into columns. `valueKind` is that of the dataset, for `values`. */
export function readRows<Kind extends ResourceKind>(
  kind: Kind,
  rows: object[],
  zone: TimeZone,
  valueKind?: ValueKind,
): Tables[Kind] {
  const reader = new TableReader({ kind, name: kind, zone, valueKind });
  reader.add(objectRows(rows, kind));
  return reader.finish().table as Tables[Kind];
}
