import { nextComponents, type Direction } from "../../engine/links.js";
import { lineageComponents } from "../../model/catalog.js";
import { MeasuresError } from "../../model/errors.js";
import { fold } from "../../model/fold.js";
import type { Scope } from "../../model/scope.js";
import type { SliceCount } from "../../model/slice.js";
import type { Id } from "../database/database.js";
import { sql, type Sql } from "../database/sql.js";
import type { QueryContext } from "./context.js";
import { isAmongFolded } from "./folding.js";
import { hop } from "./genealogy.js";
import { rowIds } from "./scope.js";

/** Unit ids in ascending order, by component. */
export type SliceUnits = Map<string, Id[]>;

export const IDS_PER_QUERY = 10_000;
/** With their genealogy the rows may come to this many times the limit. */
const UNITS_PER_ROW = 25;

export const byId = (a: Id, b: Id): number => (a < b ? -1 : a > b ? 1 : 0);

/** How a unit was reached, which decides where the walk goes on. */
type Role = "row" | "ancestor" | "part" | "former parent";

/**
 * The rows, all that they hold or once held, all that holds them, and the side branches of that. Any unit of
 * the rows' own component that is met counts as a row, so that no row on screen has half a genealogy.
 */
async function withGenealogy(
  context: QueryContext,
  rowsId: string,
  starts: [component: string, ids: Id[]][],
  limit: number,
): Promise<SliceUnits> {
  const lineage = lineageComponents(context.plant.catalog, rowsId);
  const units = new Map<string, Set<Id>>();
  const seen = new Map<string, Set<Id>>();
  const queue: { component: string; role: Role; ids: Id[] }[] = [];
  const add = (sets: Map<string, Set<Id>>, name: string, ids: Id[]): Id[] => {
    const set = sets.get(name) ?? sets.set(name, new Set()).get(name)!;
    return ids.filter((id) => set.size < set.add(id).size);
  };
  let count = 0;
  const reached = (component: string, how: Role, found: Id[]): void => {
    const role = component === rowsId ? "row" : how;
    if ((count += add(units, component, found).length) > limit) {
      const message = `With their genealogy these are more than ${limit.toLocaleString("en-US")} units. Choose fewer.`;
      throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message);
    }
    const ids = add(seen, `${role} ${component}`, found);
    for (let start = 0; start < ids.length; start += IDS_PER_QUERY) {
      queue.push({ component, role, ids: ids.slice(start, start + IDS_PER_QUERY) });
    }
  };

  for (const [component, ids] of starts) reached(component, "row", ids);
  for (const { component, role, ids } of queue) {
    const follow = async (next: string, direction: Direction, active: boolean, how: Role): Promise<void> => {
      const statement = sql`SELECT DISTINCT h.target FROM (${hop(context, component, next, direction, active)}) AS h
        WHERE ${context.dialect.isIn(sql`h.origin`, ids)}`;
      const found = await context.bounded<[Id]>(statement, "related units", limit);
      reached(
        next,
        how,
        found.map(([id]) => id),
      );
    };
    if (role === "former parent") continue;
    for (const child of nextComponents(context.plant, component, "down")) {
      if (role === "ancestor" && lineage.includes(child)) continue;
      for (const active of [true, false]) await follow(child, "down", active, "part");
    }
    for (const parent of role === "part" ? [] : nextComponents(context.plant, component, "up")) {
      await follow(parent, "up", true, "ancestor");
      await follow(parent, "up", false, "former parent");
    }
  }
  // In the catalog's order, so that equal slices have equal fingerprints.
  return new Map(
    context.plant.catalog.components.map(({ id }) => [id, [...(units.get(id) ?? [])].sort(byId)]),
  );
}

/** The ids of the units, of any component, that have one of some serial numbers, as typed or else once folded. */
async function unitsNamed(context: QueryContext, serials: string[]): Promise<[string, Id[]][]> {
  const serial = sql`s.identifier`;
  const found: [string, Id[]][] = [];
  const unseen = new Set(serials);
  async function find(test: Sql): Promise<void> {
    for (const { id } of context.plant.catalog.components) {
      const statement = sql`SELECT s.id, ${serial} FROM ${context.rows("instances", id)} AS s WHERE ${test}`;
      const rows = await context.bounded<[Id, string]>(statement, "units with these serial numbers");
      for (const [, identifier] of rows) unseen.delete(identifier);
      found.push([id, rows.map(([unit]) => unit)]);
    }
  }
  // An index finds the plain spellings, whereas folding reads every serial number.
  const spellings = serials.flatMap((text) => [text, text.toUpperCase(), text.toLowerCase()]);
  if (unseen.size) await find(context.isAmong(serial, spellings));
  if (unseen.size) await find(isAmongFolded(context, serial, [...unseen]));
  return found;
}

async function unknownSerials(context: QueryContext, { componentId, search }: Scope): Promise<string[]> {
  if (search.length < 2) return [];
  const unseen = new Map(search.map((term) => [fold(term), term]));
  const isListed = isAmongFolded(context, sql`s.identifier`, search);
  for (const id of lineageComponents(context.plant.catalog, componentId)) {
    const rows = await context.query<[string]>(
      sql`SELECT DISTINCT s.identifier FROM ${context.rows("instances", id)} AS s WHERE ${isListed}`,
    );
    for (const [found] of rows) unseen.delete(fold(found));
  }
  return [...unseen.values()];
}

export async function countSlice(context: QueryContext, scope: Scope, limit: number): Promise<SliceCount> {
  const countOf = async (ids: Sql): Promise<number> =>
    (await context.query<[number]>(sql`SELECT count(*) FROM (${ids}) AS t`))[0][0];
  return {
    count: await countOf(await rowIds(context, scope)),
    total: await countOf(context.unitIds(scope.componentId)),
    limit,
    unknownSerials: await unknownSerials(context, scope),
  };
}

/** The rows that a scope keeps, unless `count` says that they are too many, and the units with some serial numbers. */
export async function selectSlice(
  context: QueryContext,
  scope: Scope,
  serials: string[],
  { count, limit }: SliceCount,
): Promise<SliceUnits> {
  const rows = count > limit ? [] : await context.bounded<[Id]>(await rowIds(context, scope), "units", limit);
  const starts: [string, Id[]][] = [
    [scope.componentId, rows.flat()],
    ...(await unitsNamed(context, serials)),
  ];
  return withGenealogy(context, scope.componentId, starts, limit * UNITS_PER_ROW);
}
