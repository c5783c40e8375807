import { shiftsOf } from "../../engine/execution/field-columns.js";
import { joinPath } from "../../engine/execution/join-path.js";
import type { RecordSource, TimeShift } from "../../engine/execution/seam.js";
import type { Dataset } from "../../model/catalog.js";
import { badRequest } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import type { Runs } from "../../model/scope.js";
import { allOf, join, raw, sql, type Sql } from "../database/sql.js";
import { valueColumn } from "../records/resources.js";
import { bit, type QueryContext } from "./context.js";
import { linkStatuses, linkStatusText, relatedPairs } from "./genealogy.js";
import { verdictByLimits } from "./rounding.js";
import { Times } from "./times.js";
import { keptVerdict, limitOf } from "./trial.js";

const ENTRY_COLUMNS: Record<string, string> = { timestamp: "recorded_at", result: "is_pass" };

const RUN_TESTS: Record<Runs, Sql> = {
  latest: sql`r.attempt = r.attempts`,
  first: sql`r.attempt = 1`,
  any: sql`1 = 1`,
};

/** The FROM and WHERE of a query on one field's records, which joins whatever else is read as it is asked for. */
export class Selection {
  /** The id of each record's unit. */
  readonly unit: Sql;
  /** The id of each record. */
  readonly record: Sql;
  /** A record may be on several rows. */
  readonly multiplies: boolean;
  readonly tests: Sql[] = [];
  /** Entries whose unit is missing are left out, unless there are known to be none. */
  mayHaveStrays = true;
  private readonly field: Field;
  private readonly own: Sql;
  private readonly entry: Sql | undefined;
  private readonly units = new Map<string, Sql>();
  private readonly joined = new Map<string, Sql>();
  private readonly joins: Sql[] = [];
  private isRanked = false;

  /** `others` are all the fields of other components that will be read. With `runs` of `any`, a record may be on several rows. */
  constructor(
    readonly context: QueryContext,
    { field, attempt }: RecordSource,
    others: Field[] = [],
    private readonly runs: Runs = "latest",
  ) {
    const { component, process, dataset } = (this.field = field);
    this.own = context.alias();
    this.entry = dataset ? context.alias() : process && this.own;
    this.record = sql`${this.own}.id`;
    this.unit = this.entry ? sql`${this.entry}.unit_id` : this.record;
    if (attempt) this.tests.push(sql`${this.rank("attempt")} = 1`);

    this.units.set(component.id, this.unit);
    const path = joinPath(
      context.plant.catalog,
      component.id,
      others.map((other) => other.component.id),
    );
    for (const { from, to } of path) {
      const pair = this.leftJoin(
        ["pairs", to],
        sql`(${relatedPairs(context, from, to)})`,
        "origin",
        this.units.get(from)!,
      );
      this.units.set(to, sql`${pair}.target`);
    }
    this.multiplies = path.length > 0;
  }

  /** Joins `rows` where their `column` equals `key`, once for each `name`, and gives their alias. */
  leftJoin(name: string[], rows: Sql, column: string, key: Sql): Sql {
    let alias = this.joined.get(JSON.stringify(name));
    if (alias) return alias;
    this.joined.set(JSON.stringify(name), (alias = this.context.alias()));
    this.joins.push(sql`LEFT JOIN ${rows} AS ${alias} ON ${alias}.${raw(column)} = ${key}`);
    return alias;
  }

  /** The place of the record's entry among its unit's, or how many those are. */
  rank(column: "attempt" | "attempts"): Sql {
    this.isRanked = true;
    return sql`${this.entry!}.${raw(column)}`;
  }

  /** The last result that the record's unit has in its process: 1, 0 or null. */
  finalResult(): Sql {
    const entries = rankedEntries(this.context, this.field.process!.id);
    // Doubling the attempt leaves the lowest bit of the greatest for its result.
    const results = sql`(SELECT r.unit_id AS unit_id, max(2 * r.attempt + ${bit(sql`r.is_pass`)}) % 2 AS passed
      FROM ${entries} AS r GROUP BY r.unit_id)`;
    return sql`${this.leftJoin(["final results"], results, "unit_id", this.unit)}.passed`;
  }

  /** A field's value as the seam's keys have it. */
  async value(field: Field, shifts: TimeShift[] = []): Promise<Sql> {
    if (field.period) return this.times(field.base!, shiftsOf(field, shifts)).period(field.period);
    if (field.kind === "time") return this.times(field, shifts).instant();
    const stored = this.stored(field);
    if (field.kind === "text") return sql`NULLIF(${stored}, '')`;
    if (field.kind !== "flag" && field.kind !== "verdict") return stored;
    if (!field.dataset) return bit(stored);
    const truth = bit(sql`(${stored} <> 0)`);
    return field.kind === "flag"
      ? truth
      : sql`COALESCE(${bit(sql`${this.valuesOf(field)}.is_pass`)}, ${truth})`;
  }

  times(field: Field, shifts: TimeShift[] = []): Times {
    return new Times(this.context, field, this.stored(field), shiftsOf(field, shifts));
  }

  /** The record's time: its entry's, or its unit's creation. */
  time(): Times {
    const { fields } = this.context.plant;
    const { process, component } = this.field;
    return this.times(
      process ? fields.property(process.id, "timestamp") : fields.property(component.id, "created_at"),
    );
  }

  /** Columns that put the records in order: by time with none first, then by arrival. */
  async order(): Promise<Record<"at" | "entry" | "record", Sql>> {
    const { record } = this;
    return { at: await this.time().instant(), entry: this.entry ? sql`${this.entry}.id` : record, record };
  }

  limit(side: "lsl" | "usl"): Sql {
    const { context, field } = this;
    if (!field.dataset || field.period) return context.number(sql`NULL`);
    return limitOf(context, this.own, field.dataset, side);
  }

  /** The unit of measurement of a value that is not null. */
  unitOf(value: Sql): Sql {
    return sql`CASE WHEN ${value} IS NOT NULL THEN ${unitOfRow(this.own, this.field.dataset)} END`;
  }

  /** 1, 0 or null. */
  async verdict(): Promise<Sql> {
    const { field } = this;
    if (field.kind === "verdict") return this.value(field);
    if (!field.dataset || field.period) return this.context.number(sql`NULL`);
    const recorded = field.dataset.trial ? keptVerdict(this.own) : bit(sql`${this.own}.is_pass`);
    if (field.kind !== "number" && field.kind !== "duration") return recorded;
    return sql`COALESCE(${recorded}, ${verdictByLimits(this.stored(field), this.limit("lsl"), this.limit("usl"))})`;
  }

  /** Call it last, as reading adds joins. */
  select(columns: Record<string, Sql>, distinct = false): Sql {
    const { context, own, entry } = this;
    const { component, process, dataset } = this.field;
    const entries =
      process && (this.isRanked ? rankedEntries(context, process.id) : context.rows("entries", process.id));
    const from = dataset
      ? sql`${context.rows("values", dataset.id)} AS ${own} JOIN ${entries!} AS ${entry!} ON ${entry!}.id = ${own}.entry_id`
      : sql`${entries ?? context.rows("instances", component.id)} AS ${own}`;
    const list = Object.entries(columns).map(([name, value]) => sql`${value} AS ${raw(name)}`);
    const hasUnit =
      entry && this.mayHaveStrays ? [sql`${this.unit} IN (${context.unitIds(component.id)})`] : [];
    return sql`SELECT ${raw(distinct ? "DISTINCT" : "")} ${join(list)} FROM ${from} ${join(this.joins, " ")} WHERE ${allOf([...hasUnit, ...this.tests])}`;
  }

  private stored(field: Field): Sql {
    const { context } = this;
    const { component, process, dataset, property } = field;
    if (dataset) return sql`${this.valuesOf(field)}.${raw(valueColumn(dataset).stored)}`;
    if (process) {
      if (property === "result" && process.repeats && process.isJudgedAnew) {
        const message = `The server cannot judge "${field.reference}" by trial limits, as it spans several processes. Use the result of one of them.`;
        throw badRequest(message, "limits");
      }
      if (property === "attempt" && process.id === this.field.process?.id) return this.rank("attempt");
      return sql`${this.entriesOf(field)}.${raw(ENTRY_COLUMNS[property!] ?? property!)}`;
    }
    const unit = this.units.get(component.id)!;
    if (property === "link_status") {
      const statuses = sql`(${linkStatuses(context, component.id)})`;
      return linkStatusText(
        sql`${this.leftJoin(["statuses", component.id], statuses, "unit_id", unit)}.removed`,
      );
    }
    const isOwn = unit === this.record;
    const units = isOwn
      ? this.own
      : this.leftJoin(["units", component.id], context.rows("instances", component.id), "id", unit);
    return sql`${units}.${raw(property!)}`;
  }

  /** The record's own entry, or else those of its unit that `runs` names. */
  private entriesOf({ process, component }: Field): Sql {
    if (process!.id === this.field.process?.id) return this.entry!;
    const entries = sql`(SELECT * FROM ${rankedEntries(this.context, process!.id)} AS r WHERE ${RUN_TESTS[this.runs]})`;
    return this.leftJoin(["entries", process!.id], entries, "unit_id", this.units.get(component.id)!);
  }

  /** The record itself, or else the last value that its entry has. */
  private valuesOf(field: Field): Sql {
    const { id } = field.dataset!;
    if (id === this.field.dataset?.id) return this.own;
    const last = sql`(SELECT * FROM (SELECT v.*, row_number() OVER (PARTITION BY v.entry_id ORDER BY v.id DESC) AS place
      FROM ${this.context.rows("values", id)} AS v) AS r WHERE r.place = 1)`;
    return this.leftJoin(["values", id], last, "entry_id", sql`${this.entriesOf(field)}.id`);
  }
}

/** The unit of measurement of a row of values: its own, else its dataset's. */
export function unitOfRow(row: Sql, dataset: Dataset | undefined): Sql {
  const own = sql`NULLIF(${row}.unit, '')`;
  return dataset?.unit ? sql`COALESCE(${own}, ${dataset.unit})` : own;
}

function rankedEntries(context: QueryContext, processId: string): Sql {
  const order = sql`${context.dialect.epoch(sql`e.recorded_at`)} ASC NULLS FIRST, e.id`;
  return sql`(SELECT e.*, row_number() OVER (PARTITION BY e.unit_id ORDER BY ${order}) AS attempt,
    count(*) OVER (PARTITION BY e.unit_id) AS attempts FROM ${context.rows("entries", processId)} AS e)`;
}
