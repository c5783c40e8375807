import { timeSpan } from "../../model/value-test.js";
import { descendantComponents } from "../../model/catalog.js";
import { badRequest } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { sql, type Sql } from "../database/sql.js";
import type { QueryContext } from "./context.js";
import { relatedPairs } from "./genealogy.js";
import { denoised, readingOf, verdictByLimits } from "./rounding.js";
import { Selection } from "./selection.js";

const EARLIEST = sql`r.at ASC NULLS FIRST, r.entry, r.record`;
const LATEST = sql`r.at DESC NULLS LAST, r.entry DESC, r.record DESC`;
/** Of equal extremes the latest stands. */
const PICKS: Record<string, Sql> = {
  FIRST: EARLIEST,
  MIN: sql`r.amount ASC NULLS LAST, ${LATEST}`,
  MAX: sql`r.amount DESC NULLS LAST, ${LATEST}`,
};

/** One end of a time operator for each record's unit. Of several times, since takes the last and until the first. */
async function boundOf(
  selection: Selection,
  field: Field,
  key: MeasureKey,
  end: "since" | "until",
  rowsId: string,
): Promise<Sql | undefined> {
  const { context } = selection;
  const { plant } = context;
  const bound = key.time_operator?.[end] as MeasureKey | string | undefined;
  if (bound === undefined) return undefined;
  if (typeof bound === "string") {
    return context.number(timeSpan(plant, bound)[end === "until" && field.kind !== "time" ? 1 : 0]);
  }
  const [own, other] = [field, plant.fields.fieldOf(bound)].map(({ component }) => component.id);
  const holdsItself = descendantComponents(plant.catalog, rowsId).has(rowsId);
  if (own !== other && (own !== rowsId || holdsItself)) {
    const message = `The server cannot filter "${rowsId}" by a time operator on "${field.reference}" that starts or ends on another component.`;
    throw badRequest(message, "time_operator");
  }
  const cells = await cellsOf(context, bound, rowsId);
  const tightest = end === "since" ? sql`max(c.amount)` : sql`min(c.amount)`;
  const rows =
    own === other
      ? cells
      : sql`SELECT p.origin AS unit, ${tightest} AS amount FROM (${relatedPairs(context, own, other)}) AS p
        JOIN (${cells}) AS c ON c.unit = p.target GROUP BY p.origin`;
  return sql`${selection.leftJoin([end], sql`(${rows})`, "unit", selection.unit)}.amount`;
}

const needsOneUnit = ({ dataset_id, aggregation_operator = "LATEST" }: MeasureKey): boolean =>
  dataset_id !== undefined && !["LATEST", "FIRST", "COUNT"].includes(aggregation_operator);

/** The records that count for a key: those with a value or a verdict, within its time operator. */
async function attemptsOf(context: QueryContext, key: MeasureKey, rowsId: string): Promise<Sql> {
  const field = context.plant.fields.fieldOf(key);
  const selection = new Selection(context, { field });
  const [order, verdict] = [await selection.order(), await selection.verdict()];
  let amount = await selection.value(field);
  selection.tests.push(sql`(${amount} IS NOT NULL OR ${verdict} IS NOT NULL)`);
  const since = await boundOf(selection, field, key, "since", rowsId);
  const until = await boundOf(selection, field, key, "until", rowsId);
  if (field.kind === "time" && (since || until)) {
    amount = sql`(${context.number(since ? sql`${amount} - ${since}` : sql`${until!} - ${amount}`)} / 1000)`;
    selection.tests.push(sql`${amount} IS NOT NULL`);
  } else {
    if (since) selection.tests.push(sql`${order.at} >= ${since}`);
    if (until) selection.tests.push(sql`${order.at} <= ${until}`);
  }
  const limits = { lower: selection.limit("lsl"), upper: selection.limit("usl") };
  const columns: Record<string, Sql> = { unit: selection.unit, amount, verdict, ...order, ...limits };
  if (needsOneUnit(key)) columns.measured_in = selection.unitOf(amount);
  return selection.select(columns);
}

/**
 * A key aggregated for each unit that has records: `unit`, `record`, `amount`, `verdict` and `failed_earlier`.
 * `rowsId` is the component of the rows whose members these units are.
 */
export async function cellsOf(context: QueryContext, key: MeasureKey, rowsId: string): Promise<Sql> {
  const operator = key.aggregation_operator ?? "LATEST";
  const ofUnit = sql`OVER (PARTITION BY r.unit)`;
  const adds = operator === "SUM" || operator === "AVERAGE";
  const added = adds ? readingOf(context.number(sql`r.amount`)) : sql`r.amount`;
  const totals = adds
    ? sql`${context.dialect.sum(added, ofUnit)} AS total, sum(abs(${added})) ${ofUnit} AS operand_size,`
    : sql``;
  const sum = denoised(sql`s.total`, sql`s.operand_size`);
  const computed: Record<string, Sql> = {
    COUNT: sql`s.numbers`,
    SUM: sum,
    AVERAGE: sql`${sum} / NULLIF(s.numbers, 0)`,
  };
  // Limits say nothing of a count or a sum. A mean is held to the latest attempt's.
  const verdict =
    operator === "AVERAGE"
      ? verdictByLimits(sql`w.result`, sql`w.lower`, sql`w.upper`)
      : operator in computed
        ? context.number(sql`NULL`)
        : sql`w.verdict`;
  // Attempts in different units have no sum, mean or extreme.
  const isMixed = needsOneUnit(key)
    ? sql`min(r.measured_in) OVER (PARTITION BY r.unit) <> max(r.measured_in) OVER (PARTITION BY r.unit)`
    : sql`1 = 0`;
  return sql`SELECT w.unit AS unit, w.record AS record, CASE WHEN w.mixed = 0 THEN w.result END AS amount,
      CASE WHEN w.mixed = 0 THEN ${verdict} END AS verdict, w.earlier AS failed_earlier
    FROM (SELECT s.*, ${computed[operator] ?? sql`s.amount`} AS result
      FROM (SELECT r.*, ${totals} count(${added}) ${ofUnit} AS numbers, CASE WHEN ${isMixed} THEN 1 ELSE 0 END AS mixed,
        row_number() OVER (PARTITION BY r.unit ORDER BY ${PICKS[operator] ?? LATEST}) AS place,
        max(CASE WHEN r.verdict = 0 THEN 1 ELSE 0 END)
          OVER (PARTITION BY r.unit ORDER BY ${EARLIEST} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier
      FROM (${await attemptsOf(context, key, rowsId)}) AS r) AS s
    WHERE s.place = 1) AS w`;
}
