import { MeasuresError } from "../../model/errors.js";
import { FieldIndex } from "../../model/field-index.js";
import { readCatalog as checkCatalog } from "../../source/protocol/read-catalog.js";
import { UnusableDatabase, type Database, type Query, type ReadStamp } from "../database/database.js";
import { Findings } from "../query/findings.js";
import { readCatalog, type StoredCatalog } from "./catalog.js";
import { Schema, type DoubtfulColumn } from "./schema.js";

export interface DatabaseLayout extends StoredCatalog {
  schema: Schema;
  fields: FieldIndex;
}

/** One request's view of the database. */
export interface ReadContext extends DatabaseLayout {
  query: Query;
  readStamp?: ReadStamp;
  findings: Findings;
}

/** A page asks for many resources at once, and they should share one reading of the catalog. */
const CATALOG_LIFE_MS = 1000;

/** A database of test records, with its layout. */
export class Records {
  private schema: Schema | undefined;
  private latest: { layout: Promise<DatabaseLayout>; expires: number } | undefined;
  /** Columns in which a query has met an unreadable value since the start. */
  private readonly faulty = new Set<DoubtfulColumn>();
  private readonly findings = new Findings();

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

  async read<T>(work: (reading: ReadContext) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const layout = await this.layout();
    try {
      return await this.database.read(
        (query, readStamp) => work({ ...layout, query, readStamp, findings: this.findings }),
        signal,
      );
    } catch (error) {
      if (error instanceof MeasuresError) throw error;
      const column = layout.schema.doubtful.find(({ alarm }) => String(error).includes(alarm));
      if (!column) throw error;
      this.faulty.add(column);
      throw new UnusableDatabase([column.fault]);
    }
  }

  /** Throws unless the tables can be read, and each unreadable value that was met has been mended. */
  async checkHealth({ schema, query }: ReadContext): Promise<void> {
    await schema.touch(query);
    for (const column of this.faulty) {
      if (await column.hasFault(query)) throw new UnusableDatabase([column.fault]);
      this.faulty.delete(column);
    }
  }
}
