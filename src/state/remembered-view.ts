import { toMeasuresError } from "../model/errors.js";
import type { MeasuresStore } from "./store.js";
import { getView, setView } from "./view.js";

/** Keeps a store's view in `localStorage`. Where storage is blocked or full, views are just not remembered. */
export class RememberedView {
  private name: string | undefined;
  /** A view that this release cannot read, a newer one say, is not written over. */
  private isUnreadable = false;

  constructor(private readonly store: MeasuresStore) {}

  /** Opens the view stored under an id, once per id. Each cache scope, which is each user, has its own. */
  use(viewId: string | undefined, cacheScope: string | undefined): void {
    const name = viewId ? `measures-view:${JSON.stringify([cacheScope ?? "", viewId])}` : undefined;
    if (name === this.name) return;
    this.name = name;
    const stored = this.guarded((storage, item) => storage.getItem(item));
    let message = "";
    try {
      if (stored) setView(this.store, stored);
    } catch (error) {
      message = `The saved view "${viewId}" was not opened. ${toMeasuresError(error).message}`;
    }
    this.isUnreadable = message !== "";
    this.store.notify({ id: "view", message });
  }

  save(): void {
    if (!this.isUnreadable)
      this.guarded((storage, item) => storage.setItem(item, JSON.stringify(getView(this.store))));
  }

  private guarded<T>(use: (storage: Storage, item: string) => T): T | undefined {
    try {
      return this.name ? use(localStorage, this.name) : undefined;
    } catch {
      return undefined;
    }
  }
}
