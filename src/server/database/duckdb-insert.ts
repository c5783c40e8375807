import type { DuckDBAppender, DuckDBConnection, DuckDBValue } from "@duckdb/node-api";
import type { Cell } from "./database.js";
import { sourceOf, type RowSet } from "./row-sets.js";
import type { Scalar } from "./sql.js";
import { columnsOf, type Column, type ColumnType, type TableName } from "./tables.js";

type DuckDb = typeof import("@duckdb/node-api");

/** The most that a data chunk holds. */
const CHUNK_ROWS = 2048;

/** Fills DuckDB's appender a data chunk at a time, which takes a fraction of the native calls that single cells do. */
export class DuckDbInserter {
  private readonly converters: Record<ColumnType, (cell: Scalar) => DuckDBValue>;

  constructor(
    private readonly duckdb: DuckDb,
    private readonly connection: DuckDBConnection,
    private readonly version: number,
  ) {
    this.converters = {
      text: String,
      integer: BigInt,
      number: Number,
      time: (cell) => duckdb.timestampTZValue(BigInt(cell) * 1000n),
      flag: Boolean,
    };
  }

  async insert(table: TableName, sets: Iterable<RowSet>): Promise<void> {
    const appender = await this.connection.createAppender(`measures_${table}`);
    const columns = columnsOf(table);
    try {
      for (const set of sets) if (set.length) this.append(appender, columns, set);
      appender.flushSync();
    } finally {
      appender.clear();
      appender.closeSync();
    }
  }

  /** The appender copies the chunk, so one serves the whole set, and a column of one cell is filled only once. */
  private append(appender: DuckDBAppender, columns: Column[], set: RowSet): void {
    const types = columns.map((_, index) => appender.columnType(index));
    const chunk = this.duckdb.DuckDBDataChunk.create(types);
    for (let start = 0; start < set.length; start += CHUNK_ROWS) {
      const count = Math.min(set.length - start, CHUNK_ROWS);
      chunk.rowCount = count;
      columns.forEach((column, index) => {
        const source = sourceOf(set, column, this.version);
        if (start > 0 && typeof source !== "function") return;
        const convert = this.converters[column.type];
        const vector = chunk.getColumnVector(index);
        for (let row = 0; row < count; row++) {
          const cell: Cell | undefined = typeof source === "function" ? source(start + row) : source;
          vector.setItem(row, cell == null ? null : convert(cell));
        }
        vector.flush();
      });
      appender.appendDataChunk(chunk);
    }
  }
}
