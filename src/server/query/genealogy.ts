// Pairs of related units, as queries with the columns `origin` and `target`. A pair may come more than once.
import { joinPath } from "../../engine/execution/join-path.js";
import { nextComponents, type Direction } from "../../engine/links.js";
import { ancestorComponents, descendantComponents } from "../../model/catalog.js";
import { allOf, integer, join, raw, sql, type Sql } from "../database/sql.js";
import type { QueryContext } from "./context.js";

const DIRECTIONS: Direction[] = ["down", "up"];

export const unionAll = (queries: Sql[]): Sql => join(queries, " UNION ALL ");

/** Units one link apart. As in the browser, both must exist, and no other component may have the child's id. */
export function hop(
  context: QueryContext,
  from: string,
  to: string,
  direction: Direction,
  active = true,
): Sql {
  const [parent, child] = direction === "down" ? [from, to] : [to, from];
  const [near, far] = (direction === "down" ? ["parent_id", "child_id"] : ["child_id", "parent_id"]).map(raw);
  const others = nextComponents(context.plant, parent, "down").filter((id) => id !== child);
  const tests = [
    sql`${raw(active ? "" : "NOT")} COALESCE(l.is_active, l.removed_at IS NULL)`,
    sql`l.parent_id IN (${context.unitIds(parent)})`,
    sql`l.child_id IN (${context.unitIds(child)})`,
    ...others.map((id) => context.dialect.isAbsent(sql`l.child_id`, context.unitIds(id))),
  ];
  return sql`SELECT l.${near} AS origin, l.${far} AS target FROM ${context.rows("links", parent)} AS l WHERE ${allOf(tests)}`;
}

function chain(first: Sql, second: Sql): Sql {
  return sql`SELECT a.origin AS origin, b.target AS target FROM (${first}) AS a JOIN (${second}) AS b ON b.origin = a.target`;
}

const beyond = ({ plant }: QueryContext, id: string, direction: Direction): Set<string> =>
  (direction === "down" ? descendantComponents : ancestorComponents)(plant.catalog, id);

/** Units any number of active links apart in one direction. Undefined where the catalog has no such way. */
function reach(context: QueryContext, from: string, to: string, direction: Direction): Sql | undefined {
  const ahead = beyond(context, from, direction);
  if (!ahead.has(to)) return undefined;
  const way = [...new Set([from, ...ahead])].filter(
    (id) => id === to || beyond(context, id, direction).has(to),
  );
  const nextOf = (id: string): string[] =>
    nextComponents(context.plant, id, direction).filter((next) => way.includes(next));
  if (!way.some((id) => beyond(context, id, direction).has(id))) {
    return unionAll(
      nextOf(from).map((next) => {
        const step = hop(context, from, next, direction);
        return next === to ? step : chain(step, reach(context, next, to, direction)!);
      }),
    );
  }
  // A component that holds its own kind gives chains of any length, and perhaps cycles.
  const place = (id: string): Sql => integer(way.indexOf(id));
  const edges = way.flatMap((id) =>
    nextOf(id).map(
      (next) => sql`SELECT ${place(id)} AS origin_kind, origin, ${place(next)} AS target_kind, target
        FROM (${hop(context, id, next, direction)}) AS h`,
    ),
  );
  const walks = context.dialect.closure(context.alias(), unionAll(edges));
  return sql`SELECT origin, target FROM (${walks}) AS w WHERE target_kind = ${place(to)}`;
}

export const ownPairs = (context: QueryContext, id: string): Sql =>
  sql`SELECT o.id AS origin, o.id AS target FROM ${context.rows("instances", id)} AS o`;

/** Each unit of `from` with itself, its descendants and its ancestors in `to`. */
export function relatedPairs(context: QueryContext, from: string, to: string): Sql {
  const queries = DIRECTIONS.flatMap((direction) => reach(context, from, to, direction) ?? []);
  if (from === to) queries.push(ownPairs(context, from));
  return queries.length ? unionAll(queries) : sql`${ownPairs(context, from)} WHERE 1 = 0`;
}

/** The pairs whose last link was removed. Undefined where there can be none. */
export function removedPairs(context: QueryContext, from: string, to: string): Sql | undefined {
  const queries = DIRECTIONS.flatMap((direction) =>
    nextComponents(context.plant, to, direction === "down" ? "up" : "down").flatMap((last) => {
      const [lead, step] = [reach(context, from, last, direction), hop(context, last, to, direction, false)];
      return [...(last === from ? [step] : []), ...(lead ? [chain(lead, step)] : [])];
    }),
  );
  return queries.length ? unionAll(queries) : undefined;
}

/** The ids of the units of `to` that are related to one of `ids`. */
export function relatives(context: QueryContext, ids: Sql, from: string, to: string): Sql {
  return sql`SELECT r.target AS id FROM (${relatedPairs(context, from, to)}) AS r WHERE r.origin IN (${ids})`;
}

/** As `relatives`, but side branches meet in the unit that holds both, and a component stays as it is. */
export function carry(context: QueryContext, ids: Sql, from: string, to: string): Sql {
  return joinPath(context.plant.catalog, from, [to]).reduce(
    (kept, step) => relatives(context, kept, step.from, step.to),
    ids,
  );
}

/** `unit_id` and `removed` (1 or 0) of the units that are or once were in a parent. */
export function linkStatuses(context: QueryContext, componentId: string): Sql {
  const queries = nextComponents(context.plant, componentId, "up").flatMap((parent) =>
    [0, 1].map(
      (removed) =>
        sql`SELECT origin, ${integer(removed)} AS gone FROM (${hop(context, componentId, parent, "up", !removed)}) AS h`,
    ),
  );
  const none = sql`SELECT id AS origin, 0 AS gone FROM (${context.unitIds(componentId)}) AS u WHERE 1 = 0`;
  return sql`SELECT origin AS unit_id, min(gone) AS removed FROM (${queries.length ? unionAll(queries) : none}) AS s GROUP BY origin`;
}

export const linkStatusText = (removed: Sql): Sql =>
  sql`CASE WHEN ${removed} = 1 THEN 'REMOVED' WHEN ${removed} = 0 THEN 'ACTIVE' END`;
