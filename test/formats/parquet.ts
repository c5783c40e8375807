import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";

let connection;

/** A query's rows as DuckDB writes them to Parquet, in small row groups. */
export async function parquetOf(query, codec) {
  connection ??= await (await DuckDBInstance.create(":memory:")).connect();
  const folder = mkdtempSync(join(tmpdir(), "measures-"));
  try {
    const path = join(folder, "table.parquet");
    await connection.run(`COPY (${query}) TO '${path}' (COMPRESSION ${codec}, ROW_GROUP_SIZE 2048)`);
    return readFileSync(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
