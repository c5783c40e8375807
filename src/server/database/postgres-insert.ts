import type { PoolClient } from "pg";
import type { Dialect } from "./database.js";
import { textSourceOf, type RowSet } from "./row-sets.js";
import { columnsOf, type TableName } from "./tables.js";

const ROWS_PER_INSERT = 20_000;

/**
 * Sends each column as one array, and a column of one cell as that cell. COPY would need a package besides `pg`, and
 * would repeat those cells on every line.
 */
export async function insertArrays(
  client: PoolClient,
  types: Dialect["types"],
  table: TableName,
  set: RowSet,
  version: number,
): Promise<void> {
  const columns = columnsOf(table).map((column) => ({
    ...column,
    source: textSourceOf(set, column, version),
  }));
  // The series gives the rows even where no column differs among them.
  const list = columns.map(({ type, source }, index) => {
    const parameter = `$${index + 2}::${types[type]}`;
    return typeof source === "function" ? `unnest(${parameter}[])` : parameter;
  });
  const names = columns.map(({ name }) => name);
  const text = `INSERT INTO measures_${table} (${names})
    SELECT ${names} FROM (SELECT generate_series(1, $1::integer), ${list}) AS given (place, ${names})`;
  for (let start = 0; start < set.length; start += ROWS_PER_INSERT) {
    const length = Math.min(set.length - start, ROWS_PER_INSERT);
    const values = columns.map(({ source }) =>
      typeof source === "function" ? Array.from({ length }, (_, row) => source(start + row)) : source,
    );
    await client.query(text, [length, ...values]);
  }
}
