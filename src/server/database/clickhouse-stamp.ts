import type { Query } from "./database.js";
import { anyOf, integer, sql } from "./sql.js";
import type { TableName } from "./tables.js";

/**
 * A table's parts are never altered, only replaced, so the list of them tells its state. That is the state of the
 * views only if they are still those that an import makes, whose queries `views` gives.
 */
export async function readPartsStamp(
  query: Query,
  views: Map<TableName, string>,
): Promise<string | undefined> {
  const stored = sql`replaceAll(as_select, currentDatabase() || '.measures_', 'measures_')`;
  const isOurs = [...views].map(
    ([table, select]) =>
      sql`(name = ${`measures_${table}`} AND ${stored} = formatQuerySingleLine(${select}))`,
  );
  const sources = ["commits", "replaced", ...[...views.keys()].map((table) => `${table}_rows`)].map(
    (name) => `measures_${name}`,
  );
  const isSource = sql`(name IN ${sources} AND engine = 'MergeTree')`;
  const statement = sql`SELECT toString(groupBitXor(sipHash64(table, name, hash_of_all_files))) FROM system.parts
    WHERE database = currentDatabase() AND table IN ${sources} AND active
    HAVING (SELECT count() FROM system.tables WHERE database = currentDatabase() AND ${anyOf([isSource, ...isOurs])})
      = ${integer(sources.length + views.size)}`;
  // An account may be kept from seeing the parts, and an old server lacks these functions.
  const rows = await query<[string]>(statement).catch(() => []);
  return rows[0]?.[0];
}
