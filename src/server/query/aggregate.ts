// The seam, in SQL.
import { combinesValues, type AggregateRequest, type ElementKey } from "../../engine/execution/seam.js";
import { mixedUnitsError } from "../../engine/value-units.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { join, raw, sql, type Sql } from "../database/sql.js";
import { cellsOf } from "./cells.js";
import type { QueryContext } from "./context.js";
import { amongTest, filterTest } from "./filters.js";
import { reductionOf } from "./reducers.js";
import { relatedIds } from "./scope.js";
import { Selection } from "./selection.js";

/** A key's value lies on the record that gave it. A COUNT lies on the unit, as one without records has it too. */
async function selectSource(context: QueryContext, request: AggregateRequest): Promise<[Selection, Sql]> {
  const { source, attributes, filters, among } = request;
  const { key, field } = source;
  const others = [...attributes, ...filters.map((filter) => filter.field), ...(among?.attributes ?? [])];
  const isCount = key?.aggregation_operator === "COUNT";
  const units = { field: context.plant.fields.property(field.component.id, "identifier") };
  const selection = new Selection(context, isCount ? units : source, others);
  if (!key) return [selection, await selection.value(field)];
  const cells = sql`(${await cellsOf(context, key, field.component.id)})`;
  const amount = sql`${selection.leftJoin(["cells"], cells, isCount ? "unit" : "record", selection.record)}.amount`;
  if (!isCount) selection.tests.push(sql`${amount} IS NOT NULL`);
  return [selection, isCount ? sql`COALESCE(${amount}, 0)` : amount];
}

const needsOneUnit = ({ source: { field, key }, reducers }: AggregateRequest): boolean =>
  Boolean(field.dataset) && key?.aggregation_operator !== "COUNT" && combinesValues(reducers);

/** One row for each record in each of its groups, with the columns that the reducers read. */
async function groupedRecords(
  context: QueryContext,
  request: AggregateRequest,
  scope: Scope | undefined,
): Promise<Sql> {
  const { source, attributes, filters, shifts, reducers, among } = request;
  const [selection, amount] = await selectSource(context, request);
  const columns: Record<string, Sql> = { amount };
  for (const [index, field] of attributes.entries())
    columns[`a${index}`] = await selection.value(field, shifts);
  for (const filter of filters) selection.tests.push(await filterTest(selection, filter, shifts));
  if (among) selection.tests.push(await amongTest(selection, among, shifts));
  const related = scope && (await relatedIds(context, recordScope(scope), source.field.component.id));
  if (related) selection.tests.push(sql`${selection.unit} IN (${related})`);

  if (needsOneUnit(request)) columns.measured_in = selection.unitOf(amount);
  if (selection.multiplies) columns.record = selection.record;
  if (reducers.includes("fail_rate")) columns.verdict = await selection.verdict();
  if (reducers.includes("retest_rate")) columns.attempts = selection.rank("attempts");
  if (reducers.includes("cpk") || reducers.includes("ppk")) {
    Object.assign(columns, { lower: selection.limit("lsl"), upper: selection.limit("usl") });
  }
  if (!reducers.includes("cpk")) return selection.select(columns, selection.multiplies);
  const rows = selection.select({ ...columns, ...(await selection.order()) }, selection.multiplies);
  const runs = join([...attributes.map((_, index) => raw(`r.a${index}`)), sql`r.amount IS NULL`]);
  return sql`SELECT r.*, max(r.amount) OVER (PARTITION BY ${runs} ORDER BY r.at ASC NULLS FIRST, r.entry, r.record
    ROWS BETWEEN 1 PRECEDING AND 1 PRECEDING) AS previous FROM (${rows}) AS r`;
}

export interface Group {
  /** One for each attribute. */
  keys: ElementKey[];
  /** For each reducer, the results of its columns, with NaN for null. */
  figures: number[][];
}

/** `scope.filters` are among the request's own; the rest of the scope is applied here. */
export async function aggregate(
  context: QueryContext,
  request: AggregateRequest,
  scope?: Scope,
): Promise<Group[]> {
  const groups = request.attributes.map((_, index) => raw(`t.a${index}`));
  const reductions = request.reducers.map((reducer) => reductionOf(context.dialect, reducer));
  const units = needsOneUnit(request) ? [sql`min(t.measured_in)`, sql`max(t.measured_in)`] : [];
  const list = [...groups, sql`count(*)`, ...units, ...reductions.flatMap(({ columns }) => columns)];
  const found = await context.bounded(
    sql`SELECT ${join(list)} FROM (${await groupedRecords(context, request, scope)}) AS t
      ${groups.length ? sql`GROUP BY ${join(groups)}` : sql``}`,
    "groups in the result",
  );
  const used = new Set(found.flatMap((row) => row.splice(groups.length + 1, units.length).filter(Boolean)));
  if (used.size > 1) throw mixedUnitsError(request.source.field, [...used].map(String).sort());
  // Without attributes there is a row even for no records.
  return found
    .filter((row) => row[groups.length])
    .map((row) => {
      const figures = row.splice(groups.length).map((cell) => Number(cell ?? NaN));
      return {
        keys: row as ElementKey[],
        figures: reductions.map(({ columns }) => figures.splice(1, columns.length)),
      };
    });
}
