import type { IdColumn } from "../model/columns.js";
import { findIds } from "../model/find-ids.js";
import { orIdentity } from "./lists.js";
import { pairMemo } from "./pair-memo.js";

const joins = new WeakMap<IdColumn, WeakMap<IdColumn, Int32Array>>();

/**
 * For each of `references`, the first row of `ids` with that id, or -1. The result is shared: read only.
 * It lasts as long as both columns, which a refresh keeps unless it changes them.
 */
export function joinIds(references: IdColumn, ids: IdColumn): Int32Array {
  return pairMemo(joins, references, ids, () => orIdentity(findIds(references, ids)));
}
