// The shared state as queries of unit ids. It mirrors the masks of the engine's `scope.ts`.
import { drillSource } from "../../engine/execution/metrics.js";
import { recordFilters } from "../../engine/execution/record-filters.js";
import type { RecordSource } from "../../engine/execution/seam.js";
import { lineageComponents } from "../../model/catalog.js";
import { readFieldFilter } from "../../model/execution/filters.js";
import { isQuantity } from "../../model/field.js";
import { widenedRange } from "../../model/rounding.js";
import type { Drill, Runs, Scope } from "../../model/scope.js";
import { allOf, anyOf, sql, type Sql } from "../database/sql.js";
import { conditionRows } from "./conditions.js";
import type { QueryContext } from "./context.js";
import { filterTest, matches } from "./filters.js";
import { isAmongFolded } from "./folding.js";
import { carry, relatives, unionAll } from "./genealogy.js";
import { isRework } from "./rework.js";
import { isOverload } from "./rounding.js";
import { Selection } from "./selection.js";

async function passing(
  context: QueryContext,
  scope: Scope,
  source: RecordSource,
  inputs: object[],
  runs?: Runs,
): Promise<Selection> {
  const { plant } = context;
  const checked = inputs.map((input) => readFieldFilter(plant.fields, input));
  const filters = recordFilters(plant, checked, scope.now ?? Date.now());
  const selection = new Selection(
    context,
    source,
    filters.map(({ field }) => field),
    runs,
  );
  for (const filter of filters) selection.tests.push(await filterTest(selection, filter));
  return selection;
}

async function drillRows(context: QueryContext, scope: Scope, drill: Drill): Promise<Sql> {
  const source = drillSource(context.plant, drill.field);
  const selection = await passing(context, scope, source, [...scope.filters, ...drill.filters]);
  const between = (value: Sql, [least, greatest]: [number, number]): Sql =>
    sql`${value} BETWEEN ${context.number(least)} AND ${context.number(greatest)}`;
  if (drill.range)
    selection.tests.push(between(await selection.value(source.field), widenedRange(drill.range)));
  if (drill.time) selection.tests.push(between(await selection.time().instant(), drill.time));
  if (drill.failed) selection.tests.push(sql`${await selection.verdict()} = 0`);
  if (drill.withoutValue) {
    const value = await selection.value(source.field);
    const isOverloaded = isQuantity(source.field.kind) ? [isOverload(value)] : [];
    selection.tests.push(
      anyOf([sql`(${value} IS NULL AND ${await selection.verdict()} = 0)`, ...isOverloaded]),
    );
  }
  if (source.unlessRework && (await isRework(context, source.field.process!)))
    selection.tests.push(sql`1 = 0`);
  return carry(
    context,
    selection.select({ id: selection.unit }),
    source.field.component.id,
    scope.componentId,
  );
}

function searchRows(context: QueryContext, { componentId, search }: Scope): Sql {
  const serial = sql`s.identifier`;
  const isFound =
    search.length === 1
      ? matches(context, serial, { operator: "contains", literal: search[0], caseSensitive: false })
      : isAmongFolded(context, serial, search);
  return unionAll(
    lineageComponents(context.plant.catalog, componentId).map((id) =>
      relatives(
        context,
        sql`SELECT s.id FROM ${context.rows("instances", id)} AS s WHERE ${isFound}`,
        id,
        componentId,
      ),
    ),
  );
}

/** One query for each condition, search and drill. These speak of rows, and filters of records. */
async function choices(context: QueryContext, scope: Scope): Promise<Sql[]> {
  const idQueries: Sql[] = scope.search.length ? [searchRows(context, scope)] : [];
  for (const condition of scope.filterBy)
    idQueries.push(await conditionRows(context, scope.componentId, condition));
  for (const drill of scope.drills) idQueries.push(await drillRows(context, scope, drill));
  return idQueries;
}

function inAll(context: QueryContext, componentId: string, idQueries: Sql[]): Sql {
  const tests = idQueries.map((ids) => sql`k.id IN (${ids})`);
  return sql`SELECT k.id AS id FROM ${context.rows("instances", componentId)} AS k WHERE ${allOf(tests)}`;
}

/** The units of a component whose records count under a scope, leaving its `filters` aside. Null is all. */
export async function relatedIds(
  context: QueryContext,
  scope: Scope,
  componentId: string,
): Promise<Sql | null> {
  const idQueries = await context.once("choices", () => choices(context, scope));
  return idQueries.length
    ? carry(context, inAll(context, scope.componentId, idQueries), scope.componentId, componentId)
    : null;
}

/** The rows that a scope keeps, each once. */
export async function rowIds(context: QueryContext, scope: Scope): Promise<Sql> {
  const idQueries = [...(await context.once("choices", () => choices(context, scope)))];
  // A drill has applied the filters to the records themselves, which need not be the latest.
  if (scope.filters.length && scope.drills.length === 0) {
    const field = context.plant.fields.property(scope.componentId, "identifier");
    const selection = await passing(context, scope, { field }, scope.filters, scope.runs);
    idQueries.push(selection.select({ id: selection.unit }));
  }
  return inAll(context, scope.componentId, idQueries);
}
