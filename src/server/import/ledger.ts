import type { Cell, Dialect, Writer } from "../database/database.js";
import { integer, raw, sql, type Sql } from "../database/sql.js";

const COUNTED = ["units", "links", "entries", "values"] as const;
type Counted = (typeof COUNTED)[number];
/** Rows that an import added. */
export type Added = Record<Counted, number>;

/** Gives out the ids of one write, and looks up the rows that were there before it. */
export class Ledger {
  readonly added: Added = { units: 0, links: 0, entries: 0, values: 0 };

  private constructor(
    readonly writer: Writer,
    readonly dialect: Dialect,
    readonly lastStoredIds: Added,
  ) {}

  static async open(writer: Writer, dialect: Dialect): Promise<Ledger> {
    const lastIds = { units: 0, links: 0, entries: 0, values: 0 };
    for (const table of COUNTED)
      lastIds[table] = Number((await writer.query(sql`SELECT max(id) FROM measures_${raw(table)}`))[0][0]);
    return new Ledger(writer, dialect, lastIds);
  }

  /** Gives the first of `count` new ids in a row. */
  takeIds(table: Counted, count = 1): number {
    const first = this.lastStoredIds[table] + this.added[table] + 1;
    this.added[table] += count;
    return first;
  }

  /** The `list` of each stored row that passes `test` and has one of the keys in `column`. */
  async *lookUp(
    table: Counted,
    list: Sql,
    test: Sql,
    column: string,
    keys: (string | number)[],
  ): AsyncGenerator<Cell[][]> {
    const { writer, dialect } = this;
    const lastId = this.lastStoredIds[table];
    if (lastId === 0) return;
    for (let start = 0; start < keys.length; start += writer.keysPerQuery) {
      const isWanted = dialect.isIn(raw(column), keys.slice(start, start + writer.keysPerQuery));
      yield await writer.query(
        sql`SELECT ${list} FROM measures_${raw(table)} WHERE id <= ${integer(lastId)} AND ${test} AND ${isWanted}`,
      );
    }
  }
}

/** How many units, entries or links are objects on the heap at a time. */
const SLICE_LENGTH = 50_000;

export function* slicesOf(length: number): Generator<number[]> {
  for (let start = 0; start < length; start += SLICE_LENGTH)
    yield Array.from({ length: Math.min(SLICE_LENGTH, length - start) }, (_, at) => start + at);
}
