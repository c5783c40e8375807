import { toMeasuresError } from "../model/errors.js";
import { inStorage, storageItem, StorageFault } from "./named-views.js";
import type { MeasuresStore } from "./store.js";
import { getView, setView } from "./view.js";

/** Keeps a store's view in `localStorage`, with the name of the saved view that it began as. */
export class RememberedView {
  private item: string | undefined;
  /** A view that this release cannot read, a newer one say, is not written over. */
  private isUnreadable = false;

  constructor(private readonly store: MeasuresStore) {}

  /** Opens the view stored under an id, once per id. */
  use(viewId: string | undefined, cacheScope: string | undefined): void {
    const item = viewId ? storageItem("measures-view", cacheScope, viewId) : undefined;
    if (item === this.item) return;
    this.item = item;
    let message = "";
    try {
      const stored = item && inStorage((storage) => storage.getItem(item));
      if (stored) this.store.history.as("opening", () => this.open(stored));
    } catch (error) {
      // Blocked storage is reported when there is something to keep.
      if (!(error instanceof StorageFault))
        message = `The saved view "${viewId}" was not opened. ${toMeasuresError(error).message}`;
    }
    this.isUnreadable = message !== "";
    this.store.notify({ id: "view", message });
  }

  save(): void {
    const { item, store } = this;
    if (!item || this.isUnreadable) return;
    let message = "";
    try {
      const text = JSON.stringify({ ...getView(store), name: store.state.viewName ?? undefined });
      inStorage((storage) => storage.setItem(item, text));
    } catch (error) {
      message = `This view will not be remembered. ${(error as Error).message}`;
    }
    store.notify({ id: "view", message });
  }

  private open(stored: string): void {
    setView(this.store, stored);
    const { name } = JSON.parse(stored);
    if (typeof name === "string") this.store.set({ viewName: name });
  }
}
