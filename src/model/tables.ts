import { lineageComponents, type Catalog, type Component } from "./catalog.js";
import type { FlagColumn, IdColumn, NumberColumn, TextColumn } from "./columns.js";

// The protocol's resources in columnar form, rows in order of arrival. Every source produces these,
// the cache stores them and the engine reads them. An optional column is absent when it is all blank.

export interface InstanceTable {
  length: number;
  id: IdColumn;
  identifier: TextColumn;
  status?: TextColumn;
  part_number?: TextColumn;
  work_order?: TextColumn;
  work_order_phase?: TextColumn;
  created_at?: NumberColumn;
}

export interface LinkTable {
  length: number;
  id?: IdColumn;
  unique_identifier_id: IdColumn;
  has_child_of_id: IdColumn;
  /** Where this is unknown, a link is active unless it has `removed_at`. */
  is_active?: FlagColumn;
  created_at?: NumberColumn;
  removed_at?: NumberColumn;
  /** A flat table has no link times. This is the time of the child's first row that names the parent. */
  first_seen_at?: NumberColumn;
}

export interface EntryTable {
  length: number;
  id: IdColumn;
  unique_identifier_id: IdColumn;
  timestamp?: NumberColumn;
  station?: TextColumn;
  operator?: TextColumn;
  cycle_time?: NumberColumn;
  /** The unit's, as they stood at this entry. Only a flat table has them. */
  work_order?: TextColumn;
  part_number?: TextColumn;
  is_pass?: FlagColumn;
}

export interface ValueTable {
  length: number;
  id?: IdColumn;
  process_entry_id: IdColumn;
  /** Text where `valueKind` of the dataset's type is `text`, else numbers; true and pass are 1. */
  value: NumberColumn | TextColumn;
  is_pass?: FlagColumn;
  lsl?: NumberColumn;
  usl?: NumberColumn;
  unit?: TextColumn;
  href?: TextColumn;
  file_id?: TextColumn;
  bucket_name?: TextColumn;
  /** Every time was given as a calendar date, and is held as that day's start in the provider's zone. */
  dateOnly?: boolean;
}

export interface Tables {
  instances: InstanceTable;
  links: LinkTable;
  entries: EntryTable;
  values: ValueTable;
}
export type ResourceKind = keyof Tables;
export type Table = Tables[ResourceKind];

/** `id` is that of the component, process or dataset. */
export interface Resource<Kind extends ResourceKind = ResourceKind> {
  kind: Kind;
  id: string;
}

const COLLECTIONS = {
  instances: "components",
  links: "components",
  entries: "processes",
  values: "datasets",
};

/** The resource's path under the endpoint, which is also its identity. */
export function resourcePath({ kind, id }: Resource): string {
  return `${COLLECTIONS[kind]}/${encodeURIComponent(id)}/${kind}`;
}

/** A component's links, with the instances at both of their ends. */
export function linkResources({ id, children = [] }: Component): Resource[] {
  const instances = [id, ...children].map((component): Resource => ({ kind: "instances", id: component }));
  return children.length ? [...instances, { kind: "links", id }] : instances;
}

/** The instances and links that relate a component's units to all their descendants and ancestors. */
export function genealogyResources(catalog: Catalog, componentId: string): Resource[] {
  return lineageComponents(catalog, componentId).flatMap((id) =>
    linkResources(catalog.components.find((component) => component.id === id)!),
  );
}
