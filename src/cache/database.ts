import { openDB, type IDBPDatabase } from "idb";

const DATABASE_NAME = "measures-elements";
/** Raise it when a stored shape changes, and migrate in `upgrade`: an offline display cannot fetch again. */
const DATABASE_VERSION = 1;

/** The network is quicker than waiting longer for storage that does not answer. */
const OPEN_TIMEOUT_MS = 2000;

export function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new DOMException("Storage did not answer.", "TimeoutError")),
      milliseconds,
    );
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A connection that opens when needed, makes way for other tabs, and is opened anew once if it is lost. */
export class CacheConnection {
  private connection: Promise<IDBPDatabase> | undefined;

  async use<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
    this.connection ??= this.open();
    const { connection } = this;
    const database = await connection;
    try {
      return await work(database);
    } catch (error) {
      if (!/InvalidStateError|UnknownError/.test((error as Error)?.name)) throw error;
      database.close();
      if (this.connection === connection) this.connection = undefined;
      this.connection ??= this.open();
      return work(await this.connection);
    }
  }

  close(): void {
    void this.connection?.then(
      (database) => database.close(),
      () => {},
    );
    this.connection = Promise.reject(new Error("The cache is closed."));
    this.connection.catch(() => {});
  }

  /** A failure is remembered, so that later resources do not each wait for the timeout. */
  private async open(): Promise<IDBPDatabase> {
    const opening = openDB(DATABASE_NAME, DATABASE_VERSION, {
      upgrade(database) {
        database.createObjectStore("values");
        database.createObjectStore("labels");
      },
      blocking: (_own, _wanted, event) => {
        (event.target as IDBDatabase).close();
        this.connection = undefined;
      },
    });
    try {
      return await within(OPEN_TIMEOUT_MS, opening);
    } catch (error) {
      // If it opens after all, the next use may try again.
      opening.then(
        (database) => {
          database.close();
          this.connection = undefined;
        },
        () => {},
      );
      throw error;
    }
  }
}
