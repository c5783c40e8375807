import { findsBlanks, operandsOf, spanOf, splitSpans, valueTest } from "../../model/value-test.js";
import { packDictionary } from "../../model/columns.js";
import type { MeasureFilterCondition } from "../../model/conditions.js";
import { badRequest } from "../../model/errors.js";
import type { Field, ValueKind } from "../../model/field.js";
import { resultKind } from "../../model/keys.js";
import { anyOf, sql, type Sql } from "../database/sql.js";
import { cellsOf } from "./cells.js";
import { orBlank, type QueryContext } from "./context.js";
import { matches } from "./filters.js";
import { linkStatusText, ownPairs, relatedPairs, removedPairs, unionAll } from "./genealogy.js";

type TestedColumn = { field: Field; kind: ValueKind };

const AMOUNT = sql`m.amount`;
const MAX_DISTINCT_VALUES = 20_000;

/** One row for each member of each row: `origin`, `target`, `amount`, `verdict` and `failed_earlier`. */
async function membersOf(
  context: QueryContext,
  rowsId: string,
  { key }: MeasureFilterCondition,
  field: Field,
): Promise<Sql> {
  const { id } = field.component;
  // A row's own serial number or status is not also that of relatives of the same component.
  const isOwn = id === rowsId && !field.process;
  const pairs = isOwn ? ownPairs(context, id) : relatedPairs(context, rowsId, id);
  const isCount = key.aggregation_operator === "COUNT";
  if (isOwn || field.property !== "link_status") {
    return sql`SELECT p.origin AS origin, p.target AS target, ${isCount ? sql`COALESCE(c.amount, 0)` : sql`c.amount`} AS amount,
        c.verdict AS verdict, c.failed_earlier AS failed_earlier
      FROM (${pairs}) AS p LEFT JOIN (${await cellsOf(context, key, rowsId)}) AS c ON c.unit = p.target`;
  }
  if (key.time_operator)
    throw badRequest("The server cannot filter by a link status with a time operator.", "time_operator");
  const removed = removedPairs(context, rowsId, id);
  const marked = sql`SELECT origin, target, 0 AS gone FROM (${pairs}) AS a
    ${removed ? sql`UNION ALL SELECT origin, target, 1 AS gone FROM (${removed}) AS b` : sql``}`;
  return sql`SELECT origin, target, ${isCount ? sql`1` : linkStatusText(sql`min(gone)`)} AS amount,
    ${context.number(sql`NULL`)} AS verdict, 0 AS failed_earlier FROM (${marked}) AS p GROUP BY origin, target`;
}

/** Natural order, names of periods and numbers read as text are the browser's: it tests each distinct value. */
async function testOfEach(
  context: QueryContext,
  members: Sql,
  column: TestedColumn,
  condition: MeasureFilterCondition,
): Promise<Sql> {
  const { plant } = context;
  const { period, reference } = column.field;
  const distinct = sql`SELECT DISTINCT ${AMOUNT} FROM (${members}) AS m WHERE ${AMOUNT} IS NOT NULL ORDER BY 1`;
  const rows = await context.bounded<[string | number]>(
    distinct,
    `values of "${reference}" to compare`,
    MAX_DISTINCT_VALUES,
  );
  const values = rows.map(([value]) => value);
  const nameOf = (value: string | number): string =>
    period ? plant.calendar.nameOf(period, Number(value)) : String(value);
  const dictionary = column.kind === "text" ? packDictionary(values.map(nameOf)) : undefined;
  const passes = valueTest(plant, { ...column, dictionary }, condition);
  return context.isAmong(
    AMOUNT,
    values.filter((value, code) => passes(dictionary ? code : Number(value))),
  );
}

/** Undefined where SQL cannot say it. */
function plainTest(
  context: QueryContext,
  column: TestedColumn,
  condition: MeasureFilterCondition,
): Sql | undefined {
  const { operator } = condition;
  const isText = column.kind === "text";
  if (isText && column.field.period) return undefined;
  const operands = operandsOf(condition, column.field.reference);
  const spans = (): [number, number][] =>
    operands.map((operand) => spanOf(context.plant, { ...column, dictionary: undefined }, operand));
  const number = (value: number): Sql =>
    context.number(Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE)));
  const between = (least: number, greatest: number): Sql =>
    sql`${AMOUNT} BETWEEN ${number(least)} AND ${number(greatest)}`;
  const signed = (test: Sql): Sql => (operator.startsWith("NOT_") ? sql`NOT ${test}` : test);
  switch (operator) {
    case "CONTAINS":
    case "NOT_CONTAINS":
    case "STARTS_WITH": {
      const match = {
        operator: operator === "STARTS_WITH" ? "startsWith" : "contains",
        literal: operands[0],
        caseSensitive: false,
      } as const;
      return isText ? signed(matches(context, AMOUNT, match)) : undefined;
    }
    case "EQUALS":
    case "NOT_EQUALS":
    case "IN":
    case "NOT_IN": {
      if (isText) return signed(context.isAmong(AMOUNT, operands));
      const { points, wide } = splitSpans(column.kind, spans());
      const exact = context.isAmong(AMOUNT, points.filter(Number.isFinite));
      return signed(anyOf([exact, ...wide.map(([least, greatest]) => between(least, greatest))]));
    }
  }
  if (isText) return undefined;
  const ends = spans().flat();
  const [least, greatest] = [Math.min(...ends), Math.max(...ends)];
  const comparisons: Record<string, Sql> = {
    GREATER_THAN: sql`${AMOUNT} > ${number(greatest)}`,
    GREATER_THAN_OR_EQUAL: sql`${AMOUNT} >= ${number(least)}`,
    LESS_THAN: sql`${AMOUNT} < ${number(least)}`,
    LESS_THAN_OR_EQUAL: sql`${AMOUNT} <= ${number(greatest)}`,
    BETWEEN: between(least, greatest),
    NOT_BETWEEN: sql`NOT (${between(least, greatest)})`,
  };
  return comparisons[operator];
}

const VERDICT_TESTS: Record<string, Sql> = {
  IS_BLANK: sql`m.amount IS NULL AND m.verdict IS NULL`,
  IS_NOT_BLANK: sql`m.amount IS NOT NULL OR m.verdict IS NOT NULL`,
  PASSED: sql`m.verdict = 1`,
  FAILED: sql`m.verdict = 0`,
  PASSED_ON_RETEST: sql`m.verdict = 1 AND m.failed_earlier = 1`,
};

/** The ids of the rows that pass a unit filter. An id may come more than once. */
export async function conditionRows(
  context: QueryContext,
  rowsId: string,
  condition: MeasureFilterCondition,
): Promise<Sql> {
  if (condition.any) {
    const idQueries: Sql[] = [];
    for (const one of condition.any) idQueries.push(await conditionRows(context, rowsId, one));
    return unionAll(idQueries);
  }
  const field = context.plant.fields.fieldOf(condition.key);
  const column = { field, kind: resultKind(field, condition.key) };
  const members = await membersOf(context, rowsId, condition, field);
  const passes =
    VERDICT_TESTS[condition.operator] ??
    orBlank(
      AMOUNT,
      plainTest(context, column, condition) ?? (await testOfEach(context, members, column, condition)),
      findsBlanks(column, condition),
    );
  if (condition.match === "all") {
    return sql`SELECT m.origin AS id FROM (${members}) AS m GROUP BY m.origin HAVING min(CASE WHEN ${passes} THEN 1 ELSE 0 END) = 1`;
  }
  // A row without members is blank too.
  return findsBlanks(column, condition)
    ? sql`SELECT u.id AS id FROM (${context.unitIds(rowsId)}) AS u LEFT JOIN (${members}) AS m ON m.origin = u.id WHERE ${passes}`
    : sql`SELECT m.origin AS id FROM (${members}) AS m WHERE ${passes}`;
}
