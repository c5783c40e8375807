import { MeasuresError } from "../../model/errors.js";
import { UnusableDatabase, type Dialect, type Query } from "../database/database.js";
import { integer, join, raw, sql, type Sql } from "../database/sql.js";
import { storedTypeOf, type StoredType } from "../database/stored-types.js";
import { columnsOf, TABLE_NAMES, type Column, type TableName } from "../database/tables.js";
import { Converter, type Conversion, type Doubt, type Surroundings } from "./conversions.js";
import { idFormOf, type StoredTypes } from "./id-forms.js";

/** A plant may do without these. */
const OPTIONAL_TABLES: TableName[] = ["settings", "links", "deletions"];
/** How many of a doubtful column's values are tried at the start. Each query checks the ones that it reads. */
const SAMPLE_VALUES = 100_000;
/** A view may put one column of mixed values in all three places, and each dataset reads only its own. */
const DATASET_TYPES: Record<string, string> = {
  number_value: "PARAMETRIC_QUANTITATIVE",
  time_value: "DATETIME",
};

export interface DoubtfulColumn {
  /** Raised by a query that meets an unreadable value. */
  alarm: string;
  fault: string;
  /** Whether one of its first values, or of all, is unreadable. */
  hasFault(query: Query, sample?: number): Promise<boolean>;
}

async function readTypes(dialect: Dialect, query: Query, table: TableName): Promise<Map<string, StoredType>> {
  const rows = await query<[string, string]>(dialect.columns(`measures_${table}`));
  const types = new Map(rows.map(([name, type]) => [name, storedTypeOf(type)]));
  if (types.size === 0 && OPTIONAL_TABLES.includes(table)) return types;
  const missing = columnsOf(table).find(({ name, optional }) => !optional && !types.has(name));
  if (!missing) return types;
  const fault = types.size
    ? `'s measures_${table} has no column ${missing.name}`
    : ` has no measures_${table}`;
  throw new MeasuresError(
    "BAD_DATA",
    `The database${fault}. Load it with "measures import", or create the views that docs/server.md lists.`,
  );
}

async function storesTrueAsMinusOne(query: Query, table: TableName): Promise<boolean> {
  const [[least, greatest]] = await query(sql`SELECT min(is_pass), max(is_pass) FROM
    (SELECT is_pass FROM measures_${raw(table)} WHERE is_pass IS NOT NULL LIMIT ${integer(SAMPLE_VALUES)}) AS sample`);
  return least === -1 && Number(greatest) <= 0;
}

/** The tables and views that a database has, each column read as the server's type, or as null if it is left out. */
export class Schema {
  readonly doubtful: DoubtfulColumn[] = [];
  /** Sentences on what was taken for granted. */
  readonly assumptions: string[] = [];
  private readonly sources = new Map<TableName, Sql>();

  private constructor(
    readonly dialect: Dialect,
    private readonly found: StoredTypes,
    /** Whether the database can match text as the browser does. */
    readonly canFold: boolean,
  ) {}

  /** Throws `UnusableDatabase` if it finds an unreadable value among the first `sample` of a column. */
  static async read(dialect: Dialect, query: Query, sample = SAMPLE_VALUES): Promise<Schema> {
    const found: StoredTypes = new Map();
    for (const table of TABLE_NAMES) found.set(table, await readTypes(dialect, query, table));
    const [[zone]] = await query<[string]>(dialect.zone);
    const { condition } = dialect.letters;
    const [[canFold]] = condition ? await query<[boolean]>(condition.isMet) : [[true]];
    const schema = new Schema(dialect, found, canFold);
    if (!canFold)
      schema.assumptions.push(
        `Searches ignore only case, by the database's own rules. To ignore width and form too, as the browser does, they need ${condition!.needs}.`,
      );
    for (const table of TABLE_NAMES) await schema.addSource(table, { dialect, zone }, query);
    const faults: string[] = [];
    for (const column of schema.doubtful) if (await column.hasFault(query, sample)) faults.push(column.fault);
    if (faults.length) throw new UnusableDatabase(faults);
    return schema;
  }

  has(table: TableName, column: string): boolean {
    return this.found.get(table)!.has(column);
  }

  /** What to write after FROM: the table itself if it needs no conversion, else a query that converts it. */
  table(table: TableName): Sql {
    return this.sources.get(table)!;
  }

  /** Fails if a table that every plant needs has gone, has lost a column, or may not be read. It reads no rows. */
  async touch(query: Query): Promise<void> {
    for (const table of TABLE_NAMES.filter((name) => !OPTIONAL_TABLES.includes(name))) {
      const names = columnsOf(table).map(({ name }) => name);
      await query(sql`SELECT ${raw(names.join())} FROM ${this.table(table)} AS t LIMIT 0`);
    }
  }

  private async addSource(table: TableName, surroundings: Surroundings, query: Query): Promise<void> {
    const { dialect } = this;
    const types = this.found.get(table)!;
    const list: Sql[] = [];
    let isAsStored = true;
    for (const column of columnsOf(table)) {
      const { name } = column;
      const type = types.get(name);
      const { value, doubt, assumption }: Conversion = type
        ? await this.convert(table, column, type, new Converter(surroundings, column, type), query)
        : { value: raw(`CAST(NULL AS ${dialect.types[column.type]})`) };
      const subject = `measures_${table}.${name} (${type?.name})`;
      if (assumption) this.assumptions.push(`${subject} ${assumption}.`);
      const alarm = doubt && this.addDoubtful(table, name, subject, doubt);
      // A test around an id would keep its index from serving, so only its sample is tried.
      const isGuarded = doubt && alarm && column.type !== "integer";
      const read = isGuarded
        ? sql`CASE WHEN ${dialect.raiseIf(doubt.isUnreadable, alarm)} THEN ${value} END`
        : value;
      const isPlain = read.render(() => "") === name;
      list.push(isPlain ? read : sql`${read} AS ${raw(name)}`);
      isAsStored &&= isPlain;
    }
    const rest = raw(types.size ? `FROM measures_${table}` : "WHERE 1 = 0");
    this.sources.set(table, isAsStored ? raw(`measures_${table}`) : sql`(SELECT ${join(list)} ${rest})`);
  }

  private async convert(
    table: TableName,
    { name, type: wanted }: Column,
    type: StoredType,
    converter: Converter,
    query: Query,
  ): Promise<Conversion> {
    // Any type can order the catalog, and the numbers of `measures import` are all finite.
    const isImported = this.has("entries", "import_key") && wanted === "number" && type.kind === "float64";
    if (name === "sort_order" || isImported) return { value: raw(name) };
    if (name === "version") return converter.version();
    if (wanted === "integer") return converter.id(idFormOf(this.dialect, this.found, table, name));
    if (wanted !== "flag") return converter[wanted]();
    const mayBeSigned = name === "is_pass" && type.kind === "integer";
    return converter.flag(mayBeSigned && (await storesTrueAsMinusOne(query, table)));
  }

  /** Gives the column's alarm. */
  private addDoubtful(table: TableName, name: string, subject: string, doubt: Doubt): string {
    const alarm = `Unreadable value in measures_${table}.${name}.`;
    const column = raw(name);
    const hasFault = async (query: Query, sample = Infinity): Promise<boolean> => {
      const isRead = DATASET_TYPES[name]
        ? sql`AND CAST(dataset_id AS ${raw(this.dialect.types.text)}) IN
            (SELECT id FROM ${this.table("datasets")} AS d WHERE type = ${DATASET_TYPES[name]})`
        : sql``;
      const limit = sample < Infinity ? sql`LIMIT ${integer(sample)}` : sql``;
      const values = sql`SELECT ${column} FROM measures_${raw(table)} WHERE ${column} IS NOT NULL ${isRead} ${limit}`;
      const rows = await query(sql`SELECT 1 FROM (${values}) AS sample WHERE ${doubt.isUnreadable} LIMIT 1`);
      return rows.length > 0;
    };
    const fault = `${subject} ${doubt.reason}. In the view, write: ${doubt.mend} AS ${name}`;
    this.doubtful.push({ alarm, fault, hasFault });
    return alarm;
  }
}
