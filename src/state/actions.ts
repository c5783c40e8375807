import type { FilterByInput, SortConditionInput } from "../model/conditions.js";
import type { FilterInput } from "../model/execution/filters.js";
import type { Field } from "../model/field.js";
import { resolveKey, type KeyOptions } from "../model/keys.js";
import { keyId, type KeyInput } from "../model/measure-key.js";
import { plainCopy, readList } from "../model/plain.js";
import type { MeasuresState, Selection } from "./state.js";
import type { MeasuresStore } from "./store.js";

type AnyKey = KeyInput | KeyOptions;

/** A key's id. A key that is wrong, or that no catalog can check yet, is known by its JSON instead. */
function identityOf(store: MeasuresStore, key: AnyKey): string {
  try {
    if (store.state.fields) return keyId(resolveKey(store.state.fields, key));
  } catch {
    // The store reports wrong keys; here they only need telling apart.
  }
  return JSON.stringify(key);
}

type ListName = "keys" | "filterBy" | "sortBy" | "groupBy" | "filters";

/** A copy of a list. Until a catalog can check it, it is as it was given, so that adding to it loses nothing. */
export function chosen<Name extends ListName>(store: MeasuresStore | undefined, name: Name): Selection[Name] {
  if (store?.state.fields) return plainCopy(store.state[name]);
  try {
    return readList<unknown>(store?.choices[name], name) as Selection[Name];
  } catch {
    // The store reports a list that cannot be read.
    return [];
  }
}

function chosenKeys(store: MeasuresStore): AnyKey[] {
  try {
    return readList(store.choices.keys ?? store.state.fields?.catalog.default_keys, "keys");
  } catch {
    return [];
  }
}

export function addKey(store: MeasuresStore, key: AnyKey): void {
  const keys = chosenKeys(store);
  const added = plainCopy(key);
  const identity = identityOf(store, added);
  if (!keys.some((other) => identityOf(store, other) === identity)) store.choose({ keys: [...keys, added] });
}

/** Selects a measure, for the views that name none of their own, and shows it in the grid. Throws if it is wrong. */
export function openMeasure(store: MeasuresStore, measure: AnyKey): void {
  const { fields } = store.state;
  if (!fields) return;
  const key = resolveKey(fields, measure);
  store.set({ selectedMeasure: key });
  addKey(store, key);
}

/** The selected measure's field, if the catalog has it. */
export function openedField({ fields, selectedMeasure }: MeasuresState): Field | undefined {
  try {
    return selectedMeasure ? fields?.fieldOf(selectedMeasure) : undefined;
  } catch {
    // A view may name a measure of another source, or a calculated column that has been deleted.
    return undefined;
  }
}

export function removeKey(store: MeasuresStore, key: AnyKey): void {
  const identity = identityOf(store, plainCopy(key));
  store.choose({ keys: chosenKeys(store).filter((other) => identityOf(store, other) !== identity) });
}

/** Puts `next` in the place of a selected key, in the sorts and groups too. */
export function replaceKey(store: MeasuresStore, old: AnyKey, next: AnyKey): void {
  const identity = identityOf(store, old);
  const swap = <Key extends AnyKey>(key: Key): Key | AnyKey =>
    identityOf(store, key) === identity ? next : key;
  const { sortBy, groupBy } = store.state;
  store.choose({
    keys: chosenKeys(store).map(swap),
    sortBy: sortBy.map((sort) => ({ ...sort, key: swap(sort.key) as KeyInput })),
    groupBy: groupBy.map(swap),
  });
}

/** Moves a selected key to a position among the keys. */
export function moveKey(store: MeasuresStore, from: number, to: number): void {
  const keys = [...store.state.keys];
  const moved = keys.splice(from, 1);
  keys.splice(to, 0, ...moved);
  // A saved view's keys that no longer exist are kept: the measure may come back.
  const shown = new Set(keys.map(keyId));
  store.choose({ keys: [...keys, ...chosenKeys(store).filter((key) => !shown.has(identityOf(store, key)))] });
}

export function setFilterBy(store: MeasuresStore, filterBy: readonly FilterByInput[]): void {
  store.choose({ filterBy: plainCopy(filterBy) });
}

export function setSortBy(store: MeasuresStore, sortBy: readonly SortConditionInput[]): void {
  store.choose({ sortBy: plainCopy(sortBy) });
}

export function setGroupBy(store: MeasuresStore, groupBy: readonly AnyKey[]): void {
  store.choose({ groupBy: plainCopy(groupBy) });
}

export function setFilters(store: MeasuresStore, filters: readonly FilterInput[]): void {
  store.choose({ filters: plainCopy(filters) });
}

export function setLayout(store: MeasuresStore, name: string, layout: unknown): void {
  store.set({ layouts: { ...store.state.layouts, [name]: layout } });
}
