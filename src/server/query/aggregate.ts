// The seam, in SQL.
import {
  combinesValues,
  type AggregateRequest,
  type ElementKey,
  type Reducer,
} from "../../engine/execution/seam.js";
import { mixedUnitsError } from "../../engine/value-units.js";
import { denoise } from "../../model/rounding.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { join, raw, sql, type Sql } from "../database/sql.js";
import { cellsOf } from "./cells.js";
import { bit, type QueryContext } from "./context.js";
import { amongTest, filterTest, mayBeNoisy } from "./filters.js";
import { hazardsOf, type Hazards } from "./hazards.js";
import { reductionOf, type Figures } from "./reducers.js";
import { isRework } from "./rework.js";
import { denoised, isOverload, readingOf } from "./rounding.js";
import { relatedIds } from "./scope.js";
import { Selection } from "./selection.js";
import { addWarnings } from "./warnings.js";

/** A key's value lies on the record that gave it. A COUNT lies on the unit, as one without records has it too. */
async function selectSource(
  context: QueryContext,
  request: AggregateRequest,
): Promise<{ selection: Selection; amount: Sql }> {
  const { source, attributes, filters, among } = request;
  const { key, field } = source;
  const others = [...attributes, ...filters.map((filter) => filter.field), ...(among?.attributes ?? [])];
  const isCount = key?.aggregation_operator === "COUNT";
  const units = { field: context.plant.fields.property(field.component.id, "identifier") };
  const selection = new Selection(context, isCount ? units : source, others);
  if (!key) return { selection, amount: await selection.value(field) };
  const cells = sql`(${await cellsOf(context, key, field.component.id)})`;
  const amount = sql`${selection.leftJoin(["cells"], cells, isCount ? "unit" : "record", selection.record)}.amount`;
  if (!isCount) selection.tests.push(sql`${amount} IS NOT NULL`);
  return { selection, amount: isCount ? sql`COALESCE(${amount}, 0)` : amount };
}

/** What the reducers read of a record's value. */
function valueColumns(
  { source: { field, key }, reducers }: AggregateRequest,
  amount: Sql,
  { overloads }: Hazards,
): Record<string, Sql> {
  const isMeasured = mayBeNoisy(field) && key?.aggregation_operator !== "COUNT";
  return {
    amount,
    ...(reducers.includes("count") && { element: isMeasured ? denoised(amount) : amount }),
    ...(reducers.some(combinesValues) && {
      reading: overloads ? readingOf(amount) : amount,
      overload: overloads ? bit(isOverload(amount)) : sql`0`,
    }),
  };
}

/** One row for each record in each of its groups, with the columns that the reducers read. */
async function groupedRecords(
  context: QueryContext,
  request: AggregateRequest,
  related: Sql | null,
  hazards: Hazards,
): Promise<Sql> {
  const { attributes, filters, shifts, reducers, among } = request;
  const { selection, amount } = await selectSource(context, request);
  selection.mayHaveStrays = hazards.strays;
  const columns: Record<string, Sql> = valueColumns(request, amount, hazards);
  for (const [index, field] of attributes.entries()) {
    const value = await selection.value(field, shifts);
    columns[`a${index}`] = mayBeNoisy(field) ? denoised(value) : value;
  }
  for (const filter of filters) selection.tests.push(await filterTest(selection, filter, shifts));
  if (among) selection.tests.push(await amongTest(selection, among, shifts));
  if (related) selection.tests.push(sql`${selection.unit} IN (${related})`);

  const asks = (...names: Reducer[]): boolean => names.some((name) => reducers.includes(name));
  const hasNotes = asks("cpk_notes", "ppk_notes");
  if (hazards.mixedUnits) columns.measured_in = selection.unitOf(amount);
  if (selection.multiplies) columns.record = selection.record;
  if (hasNotes || asks("fail_rate", "failures", "values")) columns.verdict = await selection.verdict();
  if (hasNotes) columns.unit = selection.unit;
  if (asks("retest_rate")) columns.attempts = selection.rank("attempts");
  if (asks("final_yield")) columns.final_result = selection.finalResult();
  if (asks("cpk", "ppk"))
    Object.assign(columns, { lower: selection.limit("lsl"), upper: selection.limit("usl") });
  if (hasNotes || asks("cpk")) Object.assign(columns, await selection.order());
  const rows = selection.select(columns, selection.multiplies);
  if (!asks("cpk")) return rows;
  const runs = join([...attributes.map((_, index) => raw(`r.a${index}`)), sql`r.reading IS NULL`]);
  return sql`SELECT r.*, max(r.reading) OVER (PARTITION BY ${runs} ORDER BY r.at ASC NULLS FIRST, r.entry, r.record
    ROWS BETWEEN 1 PRECEDING AND 1 PRECEDING) AS previous FROM (${rows}) AS r`;
}

export interface Group {
  /** One for each attribute. */
  keys: ElementKey[];
  /** One for each reducer. */
  figures: Figures[];
}

/** `scope.filters` are among the request's own; the rest of the scope is applied here. */
export async function aggregate(
  context: QueryContext,
  request: AggregateRequest,
  scope?: Scope,
): Promise<Group[]> {
  const { source, filters, among } = request;
  if (source.unlessRework && (await isRework(context, source.field.process!))) return [];
  const related = scope ? await relatedIds(context, recordScope(scope), source.field.component.id) : null;
  const readsAll = filters.length === 0 && !among && !related;
  const { reading } = context;
  return reading.findings.use(reading, readsAll, async (rulesOut) =>
    readGroups(context, request, related, await hazardsOf(context, request, rulesOut)),
  );
}

/** `related` are the ids of the units whose records count. Null is all. */
async function readGroups(
  context: QueryContext,
  request: AggregateRequest,
  related: Sql | null,
  hazards: Hazards,
): Promise<Group[]> {
  const { source, attributes, reducers } = request;
  const keyColumns = attributes.map((_, index) => raw(`t.a${index}`));
  const list = [...keyColumns];
  /** Adds a column to the query, and gives its place in a row. */
  const select = (column: Sql): number => list.push(column) - 1;
  const size = select(sql`count(*)`);
  const units = hazards.mixedUnits ? [sql`min(t.measured_in)`, sql`max(t.measured_in)`].map(select) : [];
  const places = reducers.map((reducer) =>
    Object.entries(reductionOf(context.dialect, reducer).columns).map(([name, column]) => ({
      name,
      place: select(column.sql),
    })),
  );
  const records = await groupedRecords(context, request, related, hazards);
  const found = await context.bounded(
    sql`SELECT ${join(list)} FROM (${records}) AS t ${keyColumns.length ? sql`GROUP BY ${join(keyColumns)}` : sql``}`,
    "groups in the result",
  );
  const used = new Set(found.flatMap((row) => units.map((place) => row[place]).filter(Boolean)));
  if (used.size > 1) throw mixedUnitsError(source.field, [...used].map(String).sort());
  // Without attributes there is a row even for no records.
  const groups = found
    .filter((row) => row[size])
    .map((row) => ({
      keys: row.slice(0, attributes.length) as ElementKey[],
      figures: places.map((columns) =>
        Object.fromEntries(columns.map(({ name, place }) => [name, Number(row[place] ?? NaN)])),
      ),
    }));
  const recordCount = found.reduce((sum, row) => sum + Number(row[size]), 0);
  if (recordCount <= context.maxRows) await addWarnings(context, request, records, groups);
  for (const group of groups)
    group.keys = group.keys.map((key) => (typeof key === "number" ? denoise(key) : key));
  return groups;
}
