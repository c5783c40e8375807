import { isRecord } from "../model/plain.js";
import type { View } from "./view.js";

/** Raise this when the shape changes, and teach `list` to read the older ones. */
const LIST_VERSION = 1;

export const MAX_NAME_LENGTH = 80;

export interface NamedView {
  name: string;
  view: View;
}

export class StorageFault extends Error {
  constructor(readonly reason: "blocked" | "full" | "unreadable") {
    super(`The browser's storage is ${reason}.`);
  }
}

export function inStorage<T>(use: (storage: Storage) => T): T {
  try {
    return use(localStorage);
  } catch (error) {
    throw new StorageFault((error as Error).name === "QuotaExceededError" ? "full" : "blocked");
  }
}

/** Each cache scope, which is each user, has items of its own. */
export const storageItem = (kind: string, cacheScope = "", viewId = ""): string =>
  `${kind}:${JSON.stringify([cacheScope ?? "", viewId ?? ""])}`;

const isNamedView = (item: unknown): boolean =>
  isRecord(item) && typeof item.name === "string" && isRecord(item.view);

/**
 * The views that the user has saved by name. Each call reads the storage anew, since another tab may have written
 * it, and throws a `StorageFault` if it cannot. A list that cannot be read, a newer one say, is not written over.
 */
export class NamedViews {
  constructor(private readonly item: string) {}

  list(): NamedView[] {
    const text = inStorage((storage) => storage.getItem(this.item));
    if (text === null) return [];
    try {
      const { version, views } = JSON.parse(text);
      if (version === LIST_VERSION && views.every(isNamedView)) return views;
    } catch {
      // What is not a list at all is as unreadable as a list of another version.
    }
    throw new StorageFault("unreadable");
  }

  save(name: string, view: View): void {
    this.write([...this.without(name), { name, view }]);
  }

  rename(from: string, to: string): void {
    if (from !== to)
      this.write(this.without(to).map((one) => (one.name === from ? { ...one, name: to } : one)));
  }

  delete(name: string): void {
    this.write(this.without(name));
  }

  private without(name: string): NamedView[] {
    return this.list().filter((one) => one.name !== name);
  }

  private write(views: NamedView[]): void {
    inStorage((storage) => storage.setItem(this.item, JSON.stringify({ version: LIST_VERSION, views })));
  }
}
