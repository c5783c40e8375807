import type { IdColumn } from "../model/columns.js";
import { findIds } from "../model/find-ids.js";

const joins = new WeakMap<IdColumn, WeakMap<IdColumn, Int32Array>>();

/**
 * For each of `references`, the first row of `ids` with that id, or -1. The result is shared: read only.
 * It lasts as long as both columns, which a refresh keeps unless it changes them.
 */
export function joinIds(references: IdColumn, ids: IdColumn): Int32Array {
  let known = joins.get(references);
  if (!known) joins.set(references, (known = new WeakMap()));
  let rows = known.get(ids);
  if (!rows) known.set(ids, (rows = findIds(references, ids)));
  return rows;
}
