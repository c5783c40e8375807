import type { Dialect } from "../database/database.js";
import type { StoredType } from "../database/stored-types.js";
import type { TableName } from "../database/tables.js";
import { isNumeric, type IdForm } from "./conversions.js";

/** The type of each column that a table has. */
export type StoredTypes = Map<TableName, Map<string, StoredType>>;

type Place = [table: TableName, column: string];

/** Each id that is joined, and after it the columns that refer to it. */
const JOINED: Place[][] = [
  [
    ["units", "id"],
    ["entries", "unit_id"],
    ["links", "parent_id"],
    ["links", "child_id"],
  ],
  [
    ["entries", "id"],
    ["values", "entry_id"],
  ],
];

/** References take the form of the id that they refer to, so that rows keep that id's order. */
export function idFormOf(dialect: Dialect, found: StoredTypes, table: TableName, column: string): IdForm {
  const own: Place = [table, column];
  const places = JOINED.find((list) => list.some((place) => String(place) === String(own))) ?? [own];
  const types = places.flatMap(([table, column]) => found.get(table)!.get(column) ?? []);
  if (dialect.idKinds.some((kinds) => types.every(({ kind }) => kinds.includes(kind)))) return "stored";
  return isNumeric(types[0]) ? "wide" : "text";
}
