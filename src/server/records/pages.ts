import { MeasuresError } from "../../model/errors.js";
import { suggestion } from "../../model/nearest.js";
import type { Resource } from "../../model/tables.js";
import type { Cell, Id } from "../database/database.js";
import { allOf, integer, join, raw, sql, type Sql } from "../database/sql.js";
import type { ReadContext } from "./records.js";
import { RESOURCE_TABLES, wireColumns, type WireColumn } from "./resources.js";

/** Rows in the order of `columns`, with times as milliseconds since 1970. */
export interface Rows {
  columns: WireColumn[];
  rows: Cell[][];
}

/** What tells one state of a resource from another. */
export interface Revision {
  generation: string;
  version: number;
  count: number;
  /** How its values are typed. */
  shape: string;
}

export function columnsOfResource({ catalog }: ReadContext, { kind, id }: Resource): WireColumn[] {
  const collection = kind === "values" ? "datasets" : kind === "entries" ? "processes" : "components";
  const owners: { id: string }[] = catalog[collection];
  const index = owners.findIndex((owner) => owner.id === id);
  if (index >= 0) return wireColumns(kind, catalog.datasets[index]);
  const hint = suggestion(
    id,
    owners.map((owner) => owner.id),
  );
  throw new MeasuresError("NOT_FOUND", `There is no "${id}" among the ${collection}.${hint}`, id);
}

function ownRows({ schema }: ReadContext, { kind, id }: Resource, tests: Sql[] = []): Sql {
  const { table, owner } = RESOURCE_TABLES[kind];
  return sql`${schema.table(table)} AS t WHERE ${allOf([sql`${raw(owner)} = ${id}`, ...tests])}`;
}

function ownDeletions({ schema }: ReadContext, { kind, id }: Resource): Sql {
  return sql`${schema.table("deletions")} AS t WHERE kind = ${kind} AND owner_id = ${id}`;
}

/** A resource's rows that pass `tests`, in order of id. */
export async function readRows(
  reading: ReadContext,
  resource: Resource,
  tests: Sql[],
  limit: number,
): Promise<Rows> {
  const columns = columnsOfResource(reading, resource);
  const list = columns.map(({ stored, type }) =>
    type === "time" || type === "date" ? reading.schema.dialect.epoch(raw(stored)) : raw(stored),
  );
  const from = ownRows(reading, resource, tests);
  const rows = await reading.query(
    sql`SELECT ${join(list)} FROM ${from} ORDER BY id LIMIT ${integer(limit)}`,
  );
  return { columns, rows };
}

/** Undefined unless every row has a version. */
export async function readRevision(reading: ReadContext, resource: Resource): Promise<Revision | undefined> {
  const { schema, query, generation } = reading;
  const shape = columnsOfResource(reading, resource).find(({ name }) => name === "value")?.type ?? "";
  if (!schema.has(RESOURCE_TABLES[resource.kind].table, "version")) return undefined;
  type Counts = [number | null, number | null, number | null];
  const [[count, versioned, changed]] = await query<Counts>(
    sql`SELECT count(*), count(version), max(version) FROM ${ownRows(reading, resource)}`,
  );
  if (count !== versioned) return undefined;
  const [[deleted]] = await query<[number | null]>(
    sql`SELECT max(version) FROM ${ownDeletions(reading, resource)}`,
  );
  const version = Math.max(changed ?? 0, deleted ?? 0);
  return Number.isSafeInteger(version) ? { generation, version, count: count ?? 0, shape } : undefined;
}

/** Ids that went after a version and have not come back. */
export async function readDeleted(
  reading: ReadContext,
  resource: Resource,
  since: number,
  limit: number,
): Promise<Id[]> {
  if (!reading.schema.has("deletions", "version")) return [];
  // The two tables may give their ids different types.
  const text = raw(`CAST(id AS ${reading.schema.dialect.types.text})`);
  const present = sql`SELECT ${text} FROM ${ownRows(reading, resource, [sql`version > ${since}`])}`;
  const rows = await reading.query<[Id]>(sql`SELECT DISTINCT id FROM ${ownDeletions(reading, resource)}
    AND version > ${since} AND ${text} NOT IN (${present}) LIMIT ${integer(limit)}`);
  return rows.map(([id]) => id);
}
