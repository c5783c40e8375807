// The rule of `src/engine/rework.ts`, in SQL.
import { ownProcesses, presumedEarlier } from "../../engine/rework.js";
import type { Process } from "../../model/catalog.js";
import { sql, type Sql } from "../database/sql.js";
import type { QueryContext } from "./context.js";
import { unionAll } from "./genealogy.js";

/** `unit` and `at` of each known unit's first entry. An entry without a time comes first. */
function firstVisits(context: QueryContext, { id, component_id }: Process): Sql {
  const time = context.dialect.epoch(sql`e.recorded_at`);
  return sql`SELECT e.unit_id AS unit, CASE WHEN count(e.recorded_at) = count(*) THEN min(${time}) END AS at
    FROM ${context.rows("entries", id)} AS e WHERE e.unit_id IN (${context.unitIds(component_id)}) GROUP BY e.unit_id`;
}

async function countOf(context: QueryContext, rows: Sql): Promise<number> {
  const [[count]] = await context.query<[number]>(sql`SELECT count(*) FROM (${rows}) AS t`);
  return count;
}

export function isRework(context: QueryContext, process: Process): Promise<boolean> {
  return context.once(`rework ${process.id}`, async () => {
    const processes = ownProcesses(context.plant.catalog, process.component_id);
    const visitors = new Map<Process, number>();
    for (const one of processes)
      visitors.set(
        one,
        await context.once(`visitors ${one.id}`, () => countOf(context, firstVisits(context, one))),
      );
    const presumed = presumedEarlier(processes, process, (one) => visitors.get(one)!);
    const failures = processes
      .filter((other) => other !== process)
      .map(
        (other) => sql`SELECT e.unit_id AS unit, ${context.dialect.epoch(sql`e.recorded_at`)} AS at,
          ${presumed.includes(other) ? sql`1` : sql`0`} AS presumed
          FROM ${context.storedRows("entries", other.id)} AS e WHERE NOT e.is_pass`,
      );
    const failedBefore = sql`SELECT DISTINCT v.unit FROM (${firstVisits(context, process)}) AS v
      JOIN (${unionAll(failures)}) AS f ON f.unit = v.unit
      WHERE f.at < v.at OR (f.presumed = 1 AND (f.at = v.at OR f.at IS NULL OR v.at IS NULL))`;
    return (await countOf(context, failedBefore)) === visitors.get(process);
  });
}
