// Entries as trial limits judge them. It mirrors the engine's `trial/tables.ts`.
import type { Dataset } from "../../model/catalog.js";
import { isQuantity, valueKind, type ValueKind } from "../../model/field.js";
import { SIDES, triedDatasets, type Side } from "../../model/trial-limits.js";
import { join, raw, sql, type Sql } from "../database/sql.js";
import { columnsOf } from "../database/tables.js";
import { bit, type QueryContext } from "./context.js";
import { readingOf, verdictByLimits } from "./rounding.js";

/** The limit of a row of values: a trial limit, else its own, else its dataset's. */
export function limitOf(context: QueryContext, row: Sql, dataset: Dataset, side: Side): Sql {
  const shared = context.number(dataset[side] ?? sql`NULL`);
  return dataset.trial?.[side] === undefined ? sql`COALESCE(${row}.${raw(side)}, ${shared})` : shared;
}

/** The recorded verdict that a row of values keeps under trial limits: none, if it is a reading. */
export function keptVerdict(row: Sql): Sql {
  return sql`CASE WHEN ${readingOf(sql`${row}.number_value`)} IS NULL THEN ${bit(sql`${row}.is_pass`)} END`;
}

/** The values of a process, each with what the stored limits and the trial limits need to judge it. */
function processValues(context: QueryContext, processId: string): Sql {
  const { catalog } = context.plant;
  const { schema } = context.reading;
  const own = catalog.datasets.filter(({ process_id }) => process_id === processId);
  const tried = triedDatasets(catalog, processId);
  const isOf = (datasets: Dataset[]): Sql =>
    context.isAmong(
      sql`v.dataset_id`,
      datasets.map(({ id }) => id),
    );
  const hasKind = (test: (kind: ValueKind) => boolean): Sql =>
    isOf(own.filter(({ type }) => test(valueKind(type))));
  const [lsl, usl] = SIDES.map((side) => {
    const cases = tried.map(
      (dataset) => sql`WHEN v.dataset_id = ${dataset.id} THEN ${limitOf(context, sql`v`, dataset, side)}`,
    );
    return sql`CASE ${join(cases, " ")} END`;
  });
  const byStoredLimits = verdictByLimits(
    sql`v.number_value`,
    sql`COALESCE(v.lsl, d.lsl)`,
    sql`COALESCE(v.usl, d.usl)`,
  );
  return sql`SELECT v.entry_id AS entry_id, v.number_value AS amount, ${lsl} AS tried_lsl, ${usl} AS tried_usl,
      CASE WHEN ${isOf(tried)} THEN 1 ELSE 0 END AS is_tried, ${keptVerdict(sql`v`)} AS kept,
      COALESCE(${byStoredLimits}, 0) AS was_within,
      COALESCE(${bit(sql`v.is_pass`)}, CASE
        WHEN ${hasKind((kind) => kind === "verdict")} THEN ${bit(sql`(v.number_value <> 0)`)}
        WHEN ${hasKind(isQuantity)} THEN
          ${byStoredLimits} END) AS stored_verdict
    FROM ${schema.table("values")} AS v JOIN ${schema.table("datasets")} AS d ON d.id = v.dataset_id WHERE ${isOf(own)}`;
}

/** A subquery in the place of a process's rows of entries. */
export function triedEntries(context: QueryContext, processId: string): Sql {
  const stored = context.storedRows("entries", processId);
  const any = (test: Sql): Sql => sql`max(CASE WHEN ${test} THEN 1 ELSE 0 END)`;
  const judged = sql`SELECT p.entry_id AS entry_id, p.stored_verdict AS stored_verdict, p.was_within AS was_within,
      CASE WHEN p.is_tried = 1 AND p.kept IS NULL THEN
        COALESCE(${verdictByLimits(sql`p.amount`, sql`p.tried_lsl`, sql`p.tried_usl`)}, -1) END AS verdict
    FROM (${processValues(context, processId)}) AS p`;
  const findings = sql`SELECT j.entry_id AS entry_id, ${any(sql`j.verdict = 0`)} AS fails_trial,
      ${any(sql`j.verdict = 1`)} AS passes_trial, ${any(sql`j.verdict IS NOT NULL AND j.was_within = 0 AND j.stored_verdict = 0`)} AS is_excused,
      ${any(sql`(j.verdict IS NULL OR j.was_within = 1) AND j.stored_verdict = 0`)} AS fails_otherwise
    FROM (${judged}) AS j GROUP BY j.entry_id`;
  const hasNoResults = sql`(SELECT count(s.is_pass) FROM ${stored} AS s) = 0`;
  const verdict = sql`CASE WHEN f.fails_trial = 1 THEN 0
    WHEN (NOT e.is_pass AND f.is_excused = 1) OR (f.passes_trial = 1 AND ${hasNoResults})
      THEN CASE WHEN f.fails_otherwise = 1 THEN 0 ELSE 1 END
    ELSE ${bit(sql`e.is_pass`)} END`;
  const columns = columnsOf("entries").map(({ name }) =>
    name === "is_pass" ? sql`(${verdict} = 1) AS is_pass` : raw(`e.${name} AS ${name}`),
  );
  return sql`(SELECT ${join(columns)} FROM ${stored} AS e LEFT JOIN (${findings}) AS f ON f.entry_id = e.id)`;
}
