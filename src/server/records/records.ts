import { FieldIndex } from "../../model/field-index.js";
import { readCatalog as checkCatalog } from "../../source/protocol/read-catalog.js";
import type { Database, Query } from "../database/database.js";
import { readCatalog, type StoredCatalog } from "./catalog.js";
import { Schema } from "./schema.js";

export interface DatabaseLayout extends StoredCatalog {
  schema: Schema;
  fields: FieldIndex;
}

/** One request's view of the database. */
export interface Reading extends DatabaseLayout {
  query: Query;
}

/** A page asks for many resources at once, and they should share one reading of the catalog. */
const CATALOG_LIFE_MS = 1000;

/** A database of test records, with its layout. */
export class Records {
  private schema: Schema | undefined;
  private latest: { layout: Promise<DatabaseLayout>; expires: number } | undefined;

  constructor(readonly database: Database) {}

  layout(): Promise<DatabaseLayout> {
    if (this.latest && Date.now() < this.latest.expires) return this.latest.layout;
    const layout = this.database.read(async (query) => {
      this.schema ??= await Schema.read(this.database.dialect, query);
      const { schema } = this;
      const stored = await readCatalog(schema, query);
      // A plant's views can be as wrong as any other endpoint's catalog.
      const catalog = { ...stored.catalog, ...checkCatalog(stored.catalog, {}, "The database's catalog") };
      return { ...stored, catalog, schema, fields: new FieldIndex(catalog) };
    });
    const latest = { layout, expires: Infinity };
    this.latest = latest;
    layout.then(
      () => (latest.expires = Date.now() + CATALOG_LIFE_MS),
      () => (latest.expires = 0),
    );
    return layout;
  }

  async read<T>(work: (reading: Reading) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const layout = await this.layout();
    return this.database.read((query) => work({ ...layout, query }), signal);
  }
}
