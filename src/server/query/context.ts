import { Plant } from "../../engine/plant.js";
import { MeasuresError } from "../../model/errors.js";
import type { Overlay } from "../../model/overlay.js";
import type { Settings } from "../../model/settings.js";
import type { ResourceKind } from "../../model/tables.js";
import { withTrialLimits } from "../../model/trial-limits.js";
import type { Cell, Dialect, Query } from "../database/database.js";
import { integer, raw, sql, type Scalar, type Sql } from "../database/sql.js";
import type { ReadContext } from "../records/records.js";
import { RESOURCE_TABLES } from "../records/resources.js";
import { triedEntries } from "./trial.js";

/** What the SQL of one request is written from. */
export class QueryContext {
  /** Has no tables. It lends the engine's own catalog, calendar and order of text. */
  readonly plant: Plant;
  readonly dialect: Dialect;
  readonly query: Query;
  private aliases = 0;
  private readonly remembered = new Map<string, Promise<unknown>>();

  constructor(
    readonly reading: ReadContext,
    settings: Settings,
    /** The most rows that a query may bring back. */
    readonly maxRows: number,
    limits?: Overlay["limits"],
  ) {
    const refuse = (problem: MeasuresError): never => {
      throw problem;
    };
    this.plant = new Plant(
      limits ? withTrialLimits(reading.fields, { limits }, refuse) : reading.catalog,
      settings,
    );
    this.dialect = reading.schema.dialect;
    this.query = reading.query;
  }

  alias(): Sql {
    return raw(`t${++this.aliases}`);
  }

  /** A subquery of the rows of one component, process or dataset. Entries have the results that trial limits give them. */
  rows(kind: ResourceKind, id: string): Sql {
    const process = kind === "entries" ? this.plant.fields.property(id, "result").process : undefined;
    return process?.isJudgedAnew && !process.repeats ? triedEntries(this, id) : this.storedRows(kind, id);
  }

  storedRows(kind: ResourceKind, id: string): Sql {
    const { table, owner } = RESOURCE_TABLES[kind];
    return sql`(SELECT * FROM ${this.reading.schema.table(table)} AS own WHERE ${raw(owner)} = ${id})`;
  }

  unitIds(componentId: string): Sql {
    return sql`SELECT id FROM ${this.rows("instances", componentId)} AS known`;
  }

  /** Left to itself PostgreSQL would read a bound 2.5 as the type of what it is compared with. */
  number(value: Sql | number): Sql {
    return sql`CAST(${value} AS ${raw(this.dialect.types.number)})`;
  }

  /** Whether a value that is not null is in a list of texts or of numbers. */
  isAmong(value: Sql, list: readonly Scalar[]): Sql {
    if (list.length === 0) return sql`(1 = 0)`;
    return sql`(${this.dialect.isIn(typeof list[0] === "number" ? this.number(value) : value, list)})`;
  }

  /** All of a query's rows, or an error that says what there are too many of. */
  async bounded<Row extends Cell[]>(statement: Sql, what: string, limit = this.maxRows): Promise<Row[]> {
    const rows = await this.query<Row>(sql`${statement} LIMIT ${integer(limit + 1)}`);
    if (rows.length <= limit) return rows;
    const message = `There are more than ${limit.toLocaleString("en-US")} ${what}, which is the server's limit. Narrow it with a filter.`;
    throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message);
  }

  once<T>(name: string, compute: () => Promise<T>): Promise<T> {
    if (!this.remembered.has(name)) this.remembered.set(name, compute());
    return this.remembered.get(name) as Promise<T>;
  }
}

/** A test that is never null: what `passes` says of a value, and `blankPasses` of none. */
export function orBlank(value: Sql, passes: Sql, blankPasses: boolean): Sql {
  return blankPasses ? sql`(${value} IS NULL OR ${passes})` : sql`(${value} IS NOT NULL AND ${passes})`;
}

/** 1, 0 or null. */
export const bit = (flag: Sql): Sql => sql`CASE WHEN ${flag} THEN 1 WHEN NOT ${flag} THEN 0 END`;
