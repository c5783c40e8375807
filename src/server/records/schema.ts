import { MeasuresError } from "../../model/errors.js";
import type { Dialect, Query } from "../database/database.js";
import { join, raw, sql, type Sql } from "../database/sql.js";
import { columnsOf, TABLE_NAMES, type Column, type TableName } from "../database/tables.js";

/** A plant may do without these. */
const OPTIONAL_TABLES: TableName[] = ["settings", "links", "deletions"];
/** Types that need no cast. Anything else, such as a decimal or an enumeration, is cast when it is read. */
const PLAIN_TYPES: Partial<Record<Column["type"], RegExp>> = {
  text: /text|char|string/i,
  number: /double|float64/i,
  flag: /bool/i,
};

/** The tables and views that a database has, with whatever a view leaves out read as null. */
export class Schema {
  private constructor(
    readonly dialect: Dialect,
    private readonly found: Map<TableName, Map<string, string>>,
  ) {}

  static async read(dialect: Dialect, query: Query): Promise<Schema> {
    const found = new Map<TableName, Map<string, string>>();
    for (const table of TABLE_NAMES) {
      const types = new Map(await query<[string, string]>(dialect.columns(`measures_${table}`)));
      found.set(table, types);
      if (types.size === 0 && OPTIONAL_TABLES.includes(table)) continue;
      const missing = columnsOf(table).find(({ name, optional }) => !optional && !types.has(name));
      if (!missing) continue;
      const fault = types.size
        ? `measures_${table} has no column ${missing.name}`
        : `has no measures_${table}`;
      throw new MeasuresError(
        "BAD_DATA",
        `The database${types.size ? "'s" : ""} ${fault}. Load it with "measures import", or create the views that docs/server.md lists.`,
      );
    }
    return new Schema(dialect, found);
  }

  has(table: TableName, column: string): boolean {
    return this.found.get(table)!.has(column);
  }

  /** What to write after FROM: the table itself if it is complete, else a query that completes it. */
  table(table: TableName): Sql {
    const types = this.found.get(table)!;
    const isReady = ({ name, type }: Column): boolean =>
      types.has(name) && (PLAIN_TYPES[type]?.test(types.get(name)!) ?? true);
    const columns = columnsOf(table);
    if (columns.every(isReady)) return raw(`measures_${table}`);
    const list = columns.map((column) => {
      const { name, type } = column;
      return raw(
        isReady(column)
          ? name
          : `CAST(${types.has(name) ? name : "NULL"} AS ${this.dialect.types[type]}) AS ${name}`,
      );
    });
    return sql`(SELECT ${join(list)} ${raw(types.size ? `FROM measures_${table}` : "WHERE 1 = 0")})`;
  }
}
