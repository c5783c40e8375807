import type { AggregateRequest, ElementKey, RecordFilter, TimeShift } from "../../engine/execution/seam.js";
import { MeasuresError } from "../../model/errors.js";
import { isQuantity, type Field } from "../../model/field.js";
import { equalNumbers } from "../../model/rounding.js";
import { allOf, anyOf, sql, type Sql } from "../database/sql.js";
import { orBlank, type QueryContext } from "./context.js";
import { folded, foldedLiteral } from "./folding.js";
import type { Selection } from "./selection.js";

type Match = Pick<Extract<RecordFilter, { type: "match" }>, "operator" | "literal" | "caseSensitive">;

/** Each becomes a test of its own. */
const MAX_COMBINATIONS = 2000;

/** Of a text that is not null. No character of `literal` is a wildcard. */
export function matches(context: QueryContext, text: Sql, { operator, literal, caseSensitive }: Match): Sql {
  const { dialect } = context;
  if (literal === "") return sql`(1 = 1)`;
  const [whole, sought] = caseSensitive
    ? [text, sql`${literal}`]
    : [folded(context, text, [literal]), sql`${foldedLiteral(context, literal)}`];
  if (operator === "endsWith") return dialect.endsWith(whole, sought);
  return sql`(${dialect.position(whole, sought)} ${operator === "contains" ? sql`> 0` : sql`= 1`})`;
}

/** Whether a field holds measured numbers. An attempt's is counted. */
export function mayBeNoisy({ kind, property }: Field): boolean {
  return isQuantity(kind) && property !== "attempt";
}

function hasKey(context: QueryContext, field: Field, value: Sql, keys: ElementKey[], negated = false): Sql {
  const given = keys.filter((key) => key !== null);
  const isListed = context.isAmong(
    value,
    mayBeNoisy(field) ? given.map(Number).flatMap(equalNumbers) : given,
  );
  return orBlank(value, negated ? sql`NOT ${isListed}` : isListed, keys.includes(null) !== negated);
}

export async function filterTest(
  selection: Selection,
  filter: RecordFilter,
  shifts: TimeShift[] = [],
): Promise<Sql> {
  const { context } = selection;
  const value = await selection.value(filter.field, shifts);
  if (filter.type === "in") return hasKey(context, filter.field, value, filter.keys, filter.negated);
  if (filter.type === "range") {
    const within = await selection.times(filter.field, shifts).within(filter.from, filter.to);
    const isOpen = filter.from === -Infinity && filter.to === Infinity;
    // A comparison with no time fails by itself, and so leaves the planner a plain range.
    return filter.blanks || isOpen ? orBlank(value, within, filter.blanks) : within;
  }
  const test = matches(context, value, filter);
  return orBlank(value, filter.negated ? sql`NOT ${test}` : test, filter.negated);
}

/** Combinations that differ only in their last key share one list. */
export async function amongTest(
  selection: Selection,
  { attributes, combinations }: NonNullable<AggregateRequest["among"]>,
  shifts: TimeShift[],
): Promise<Sql> {
  const lists = new Map<string, ElementKey[][]>();
  for (const keys of combinations) {
    const start = JSON.stringify(keys.slice(0, -1));
    if (!lists.get(start)?.at(-1)!.push(keys.at(-1)!))
      lists.set(
        start,
        keys.map((key) => [key]),
      );
  }
  if (lists.size > MAX_COMBINATIONS) {
    const message = `On the server, shares can be worked out again for at most ${MAX_COMBINATIONS} groups that pass a value filter.`;
    throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message, "computeRatio");
  }
  const values: Sql[] = [];
  for (const field of attributes) values.push(await selection.value(field, shifts));
  return anyOf(
    [...lists.values()].map((list) =>
      allOf(list.map((keys, index) => hasKey(selection.context, attributes[index], values[index], keys))),
    ),
  );
}
