import type { IDBPDatabase, IDBPTransaction } from "idb";
import { DAY } from "../model/time-zone.js";
import { fingerprintOf } from "./checksum.js";
import { CacheConnection, within } from "./database.js";

/** The endpoint, the scope (empty for none) and the resource's URL. */
export type CacheKey = [endpoint: string, scope: string, url: string];

/** What is known of a value without reading it. */
interface CacheLabel {
  bytes: number;
  checksum: string;
  /** When the server last said that the value is current. */
  confirmedAt: number;
}

export interface CacheLimits {
  bytes: number;
  entries: number;
  /** Milliseconds since a value was confirmed. */
  age: number;
}

const CACHE_LIMITS: CacheLimits = { bytes: 500_000_000, entries: 5000, age: 30 * DAY };

const READ_TIMEOUT_MS = 10_000;
const WRITE_TIMEOUT_MS = 30_000;
const STORES = ["values", "labels"];

type WriteTransaction = IDBPTransaction<unknown, string[], "readwrite">;

/** Waits for the commit: a full disk aborts the transaction without failing any request in it. */
async function write(
  database: IDBPDatabase,
  work: (transaction: WriteTransaction) => Promise<unknown>,
): Promise<void> {
  const transaction = database.transaction(STORES, "readwrite", { durability: "relaxed" });
  try {
    await Promise.all([work(transaction), transaction.done]);
  } catch (error) {
    throw transaction.error ?? error;
  }
}

function drop(transaction: WriteTransaction, keys: IDBValidKey | IDBKeyRange): Promise<unknown> {
  return Promise.all(STORES.map((name) => transaction.objectStore(name).delete(keys)));
}

/** Values in IndexedDB, within limits. No method rejects: without storage, nothing is found and nothing is kept. */
export class Cache {
  /** The name of the last error, while storage is failing. */
  failure: string | undefined;
  private readonly database = new CacheConnection();

  constructor(private readonly limits = CACHE_LIMITS) {}

  /** A value that is damaged or too old is removed. */
  async get<Value>(key: CacheKey): Promise<{ value: Value; confirmedAt: number } | undefined> {
    const stored = await this.attempt(READ_TIMEOUT_MS, async (database) => {
      const transaction = database.transaction(STORES);
      const reads = STORES.map((name) => transaction.objectStore(name).get(key));
      return Promise.all([...reads, transaction.done]);
    });
    const [value, label] = (stored ?? []) as [Value?, CacheLabel?];
    if (value === undefined) return undefined;
    if (label && this.isFresh(label) && this.isIntact(value, label))
      return { value, confirmedAt: label.confirmedAt };
    await this.remove(key);
    return undefined;
  }

  /** Makes room by removing old values. If the new value does not fit, the one that it replaces is removed too. */
  async put(key: CacheKey, value: unknown, confirmedAt: number): Promise<void> {
    const label: CacheLabel = { ...fingerprintOf(value), confirmedAt };
    if (label.bytes > this.limits.bytes) return this.remove(key);
    await this.attempt(WRITE_TIMEOUT_MS, async (database) => {
      const store = (): Promise<void> =>
        write(database, async (transaction) => {
          await transaction.objectStore("values").put(value, key);
          await transaction.objectStore("labels").put(label, key);
          await this.evict(transaction, this.limits.bytes);
        });
      try {
        await store();
      } catch (error) {
        if ((error as Error)?.name !== "QuotaExceededError") throw error;
        await write(database, async (transaction) => {
          await drop(transaction, key);
          await this.evict(transaction, Infinity, label.bytes * 2);
        });
        await store();
      }
    });
  }

  async confirm(keys: CacheKey[], confirmedAt: number): Promise<void> {
    await this.attempt(WRITE_TIMEOUT_MS, (database) =>
      write(database, (transaction) => {
        const labels = transaction.objectStore("labels");
        const stamp = async (key: CacheKey): Promise<unknown> => {
          const label = await labels.get(key);
          return label && labels.put({ ...label, confirmedAt }, key);
        };
        return Promise.all(keys.map(stamp));
      }),
    );
  }

  /** Removes every value whose key starts with `prefix`. */
  async remove(prefix: string[]): Promise<void> {
    await this.attempt(WRITE_TIMEOUT_MS, (database) =>
      // An array sorts after any text.
      write(database, (transaction) => drop(transaction, IDBKeyRange.bound(prefix, [...prefix, []]))),
    );
  }

  close(): void {
    this.database.close();
  }

  private isFresh(label: CacheLabel | null): boolean {
    return !!label && label.bytes >= 0 && Date.now() - label.confirmedAt < this.limits.age;
  }

  private isIntact(value: unknown, label: CacheLabel): boolean {
    try {
      return fingerprintOf(value).checksum === label.checksum;
    } catch {
      return false;
    }
  }

  /** Removes the values that were confirmed longest ago, until the rest fit in `room` and `spare` bytes are freed. */
  private async evict(transaction: WriteTransaction, room: number, spare = 0): Promise<void> {
    const store = transaction.objectStore("labels");
    const [keys, labels] = await Promise.all([store.getAllKeys(), store.getAll() as Promise<CacheLabel[]>]);
    const fresh = keys
      .map((key, index) => ({ key, ...labels[index] }))
      .filter((label) => this.isFresh(label))
      .sort((a, b) => b.confirmedAt - a.confirmedAt);
    let left = Math.min(room, fresh.reduce((sum, { bytes }) => sum + bytes, 0) - spare);
    const kept = new Set<IDBValidKey>();
    for (const { key, bytes } of fresh.slice(0, this.limits.entries)) {
      left -= bytes;
      if (left >= 0) kept.add(key);
    }
    await Promise.all(keys.filter((key) => !kept.has(key)).map((key) => drop(transaction, key)));
  }

  private async attempt<T>(
    timeout: number,
    work: (database: IDBPDatabase) => Promise<T>,
  ): Promise<T | undefined> {
    try {
      return await within(timeout, this.database.use(work));
    } catch (error) {
      this.failure = (error as Error)?.name ?? "Error";
      return undefined;
    }
  }
}
