import type { ClickHouseClient } from "@clickhouse/client";
import { Readable } from "node:stream";
import type { Cell } from "./database.js";
import { textSourceOf, type RowSet } from "./row-sets.js";
import { columnsOf, type TableName } from "./tables.js";

/** All sets go in one streamed insert, because ClickHouse makes a folder of files for each insert. */
export async function insertStreamed(
  client: ClickHouseClient,
  table: TableName,
  sets: Iterable<RowSet>,
  version: number,
): Promise<void> {
  function* rows(): Generator<Cell[]> {
    for (const set of sets) {
      const sources = columnsOf(table).map((column) => textSourceOf(set, column, version));
      for (let row = 0; row < set.length; row++)
        yield sources.map((source) => (typeof source === "function" ? (source(row) ?? null) : source));
    }
  }
  const values = Readable.from(rows());
  await client.insert({ table: `measures_${table}_rows`, values, format: "JSONCompactEachRow" });
  // The client only logs a stream's failure, and the server may keep the rows before it.
  if (values.errored) throw values.errored;
}
