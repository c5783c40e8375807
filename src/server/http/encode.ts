import * as arrow from "@uwdata/flechette";
import type { Cell, Id } from "../database/database.js";
import type { Rows } from "../records/pages.js";
import type { WireColumn } from "../records/resources.js";

export const ARROW_TYPE = "application/vnd.apache.arrow.stream";

export interface OutgoingPage extends Rows {
  next?: string;
  cursor?: string;
  deleted?: Id[];
}

function wireCell(cell: Cell, { type }: WireColumn): Cell {
  if (cell === null || (typeof cell === "number" && !Number.isFinite(cell))) return null;
  if (type === "date") return new Date(Number(cell)).toISOString().slice(0, 10);
  return type === "flag" ? Boolean(cell) : cell;
}

export function encodeJson({ columns, rows, ...rest }: OutgoingPage): string {
  const items = rows.map((row) => {
    const item: Record<string, Cell> = {};
    columns.forEach((column, index) => {
      const cell = wireCell(row[index], column);
      if (cell === null && column.name !== "value") return;
      item[column.name] =
        column.type === "time" && cell !== null ? new Date(Number(cell)).toISOString() : cell;
    });
    return item;
  });
  return JSON.stringify({ items, ...rest });
}

function arrowColumn(cells: Cell[], { type }: WireColumn): arrow.Column<unknown> {
  const all = (test: (cell: Cell) => boolean): boolean => cells.every((cell) => cell === null || test(cell));
  const of = (dataType: arrow.DataType): arrow.Column<unknown> => arrow.columnFromArray(cells, dataType);
  if (type === "flag") return of(arrow.bool());
  if (type === "time") return of(arrow.timestamp(arrow.TimeUnit.MILLISECOND, "UTC"));
  if (type === "integer" && all((cell) => cell === (Number(cell) | 0))) return of(arrow.int32());
  if (type !== "text" && all((cell) => typeof cell === "number")) return of(arrow.float64());
  const texts = cells.map((cell) => (cell === null ? null : String(cell)));
  // A reader decodes a dictionary entry by entry, which pays only where texts repeat. Serial numbers do not.
  const repeats = new Set(texts).size < texts.length / 2;
  return arrow.columnFromArray(texts, repeats ? arrow.dictionary(arrow.utf8()) : arrow.utf8());
}

/** Columns without a value are left out. What JSON has beside `items` goes in the schema's metadata. */
export function encodeArrow({ columns, rows, next, cursor, deleted }: OutgoingPage): Buffer {
  const present = columns.flatMap((column, index): [string, arrow.Column<unknown>][] => {
    if (column.name !== "value" && rows.every((row) => row[index] === null)) return [];
    return [
      [
        column.name,
        arrowColumn(
          rows.map((row) => wireCell(row[index], column)),
          column,
        ),
      ],
    ];
  });
  const table = arrow.tableFromColumns(present);
  const metadata = Object.entries({ next, cursor, deleted: JSON.stringify(deleted) });
  table.schema.metadata = new Map(
    metadata.filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
  const { buffer, byteOffset, byteLength } = arrow.tableToIPC(table, { format: "stream" })!;
  return Buffer.from(buffer, byteOffset, byteLength);
}
