import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { moveKey, setGroupBy, setSortBy } from "../../state/actions.js";
import type { MeasuresStore } from "../../state/store.js";
import type { GridContext } from "./context.js";
import type { GridPage } from "./page.js";

export type Direction = "asc" | "desc" | undefined;

export function directionOf({ state }: MeasuresStore, key: MeasureKey): Direction {
  return state.sortBy.find((sort) => keyId(sort.key) === keyId(key))?.direction;
}

/** Sorts by a key, or without a direction stops doing so. With `keepOthers` a new key comes after those there are. */
export function sortBy(
  store: MeasuresStore,
  key: MeasureKey,
  direction: Direction,
  keepOthers: boolean,
): void {
  const sorts = keepOthers ? [...store.state.sortBy] : [];
  const place = sorts.findIndex((sort) => keyId(sort.key) === keyId(key));
  sorts.splice(place < 0 ? sorts.length : place, 1, ...(direction ? [{ key, direction }] : []));
  setSortBy(store, sorts);
}

/** Ascending, descending, then unsorted. */
export function cycleSort(store: MeasuresStore, key: MeasureKey, keepOthers: boolean): void {
  const direction = directionOf(store, key);
  sortBy(store, key, direction === "desc" ? undefined : direction ? "desc" : "asc", keepOthers);
}

export function isGroupedBy({ state }: MeasuresStore, key: MeasureKey): boolean {
  return state.groupBy.some((other) => keyId(other) === keyId(key));
}

export function toggleGrouping(store: MeasuresStore, key: MeasureKey): void {
  const others = store.state.groupBy.filter((other) => keyId(other) !== keyId(key));
  setGroupBy(store, isGroupedBy(store, key) ? others : [...others, key]);
}

/** Puts a column in another's place. It is pinned if that one is. */
export function moveColumn(
  context: GridContext,
  { columns, request }: GridPage,
  from: number,
  to: number,
): void {
  const { store, layout } = context;
  const [moved, target] = [columns[from].id, columns[to].id];
  const isPinned = to < request.frozen;
  if (isPinned !== from < request.frozen)
    context.changeLayout({
      pinned: [...layout.pinned.filter((id) => id !== moved), ...(isPinned ? [moved] : [])],
    });
  const ids = store.state.keys.map(keyId);
  const others = ids.filter((id) => id !== moved);
  if (ids.includes(moved) && others.includes(target))
    moveKey(store, ids.indexOf(moved), others.indexOf(target) + Number(to > from));
}
