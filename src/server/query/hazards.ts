import { combinesValues, type AggregateRequest } from "../../engine/execution/seam.js";
import type { Dataset, Process } from "../../model/catalog.js";
import { sql, type Sql } from "../database/sql.js";
import type { QueryContext } from "./context.js";
import { mayBeNoisy } from "./filters.js";
import type { RulesOut } from "./findings.js";
import { isOverload } from "./rounding.js";
import { unitOfRow } from "./selection.js";

/** What an aggregate has to test each record for. */
export interface Hazards {
  /** Entries whose unit is missing. */
  strays: boolean;
  overloads: boolean;
  /** Values in different units of measurement. */
  mixedUnits: boolean;
}

/** Counting uses the aggregate's own test, and spares DuckDB a slow plan for NOT EXISTS. */
function strays(context: QueryContext, { id, component_id }: Process): Sql {
  const count = sql`SELECT count(*) FROM ${context.storedRows("entries", id)} AS e`;
  return sql`SELECT 1 WHERE (${count}) <> (${count} WHERE e.unit_id IN (${context.unitIds(component_id)}))`;
}

function overloads(context: QueryContext, { id }: Dataset): Sql {
  return sql`SELECT 1 FROM ${context.rows("values", id)} AS v WHERE ${isOverload(sql`v.number_value`)} LIMIT 1`;
}

function mixedUnits(context: QueryContext, dataset: Dataset): Sql {
  return sql`SELECT 1 FROM (SELECT DISTINCT unit FROM ${context.rows("values", dataset.id)} AS v) AS u
    HAVING count(DISTINCT ${unitOfRow(sql`u`, dataset)}) > 1`;
}

export async function hazardsOf(
  context: QueryContext,
  { source: { field, key }, reducers }: AggregateRequest,
  rulesOut: RulesOut,
): Promise<Hazards> {
  const { process, dataset } = field;
  const isCount = key?.aggregation_operator === "COUNT";
  const combined = !isCount && reducers.some(combinesValues) ? dataset : undefined;
  // A key's sum may look like an overload code that none of its values is.
  const mayOverload = async (values: Dataset): Promise<boolean> =>
    mayBeNoisy(field) && (Boolean(key) || !(await rulesOut(overloads(context, values))));
  return {
    strays: process !== undefined && !isCount && !(await rulesOut(strays(context, process))),
    overloads: combined !== undefined && (await mayOverload(combined)),
    mixedUnits: combined !== undefined && !(await rulesOut(mixedUnits(context, combined))),
  };
}
