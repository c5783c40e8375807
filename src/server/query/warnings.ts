// What a capability index assumes cannot be tested in SQL, so the values are fetched and the engine tests them.
import type { AggregateRequest } from "../../engine/execution/seam.js";
import { groupByOwner } from "../../engine/lists.js";
import type { Records } from "../../engine/records.js";
import { indexWarnings } from "../../engine/statistics/warnings.js";
import { noteMask } from "../../model/execution/notes.js";
import type { Field } from "../../model/field.js";
import type { Cell } from "../database/database.js";
import { join, raw, sql, type Sql } from "../database/sql.js";
import type { Group } from "./aggregate.js";
import type { QueryContext } from "./context.js";
import { specificationFrom } from "./reducers.js";

type FetchedRecord = [amount: Cell, verdict: Cell, unit: Cell, ...keys: Cell[]];

function recordsFrom(field: Field, rows: FetchedRecord[]): Records {
  const numbers = new Map<Cell, number>();
  const unit = Int32Array.from(rows, ([, , id]) => {
    if (!numbers.has(id)) numbers.set(id, numbers.size);
    return numbers.get(id)!;
  });
  return {
    field,
    length: rows.length,
    values: Float64Array.from(rows, ([amount]) => Number(amount ?? NaN)),
    verdicts: Int8Array.from(rows, ([, verdict]) => Number(verdict ?? -1)),
    unit,
    byUnit: groupByOwner(unit, numbers.size),
  };
}

/** Gives the figures of each notes reducer their `warnings`. `grouped` is the query that `groups` were made from. */
export async function addWarnings(
  context: QueryContext,
  { source, attributes, reducers }: AggregateRequest,
  grouped: Sql,
  groups: Group[],
): Promise<void> {
  const indices = (["cpk", "ppk"] as const).filter((index) => reducers.includes(`${index}_notes`));
  if (indices.length === 0) return;
  const columns = [sql`t.amount, t.verdict, t.unit`, ...attributes.map((_, index) => raw(`t.a${index}`))];
  const rows = await context.bounded<FetchedRecord>(
    sql`SELECT ${join(columns)} FROM (${grouped}) AS t ORDER BY t.at ASC NULLS FIRST, t.entry, t.record`,
    "values to test",
  );
  const records = recordsFrom(source.field, rows);
  const members = new Map(groups.map(({ keys }) => [JSON.stringify(keys), [] as number[]]));
  rows.forEach(([, , , ...keys], row) => members.get(JSON.stringify(keys))?.push(row));
  for (const { keys, figures } of groups) {
    const own = Int32Array.from(members.get(JSON.stringify(keys))!);
    for (const index of indices) {
      const notes = figures[reducers.indexOf(`${index}_notes`)];
      const warnings = indexWarnings(records, own, specificationFrom(notes), index);
      notes.warnings = noteMask(...warnings.map(({ code }) => code));
    }
  }
}
