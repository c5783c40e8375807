// Row objects cross to the worker as columns: numbers in typed arrays, which are moved and not copied.
import { dateText } from "../../model/builtins.js";
import type { Raw } from "./columns/cells.js";
import type { TableBuilder } from "./columns/table-builder.js";

export interface PackedRows {
  length: number;
  /** How many rows are still to come. */
  remaining: number;
  /** By key. NaN and a hole are blanks. */
  packed: Map<string, Float64Array | (Raw | undefined)[]>;
}

/** More keys than this are no table's, and typed arrays for all of them would be mostly blank. */
const MAX_CELLS = 4_000_000;

function plainValue(value: unknown): Raw | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return String(value);
  return value instanceof Date ? (dateText(value) ?? undefined) : undefined;
}

/** The rows from `start` up to `end`. Undefined unless each is an object of plain values, with no nesting. */
export function packRows(rows: readonly unknown[], start: number, end: number): PackedRows | undefined {
  const length = end - start;
  const packed: PackedRows["packed"] = new Map();
  // Rows mostly have the same keys in the same order, so the last row's save a lookup.
  const keys: string[] = [];
  const numbers: (Float64Array | undefined)[] = [];
  for (let row = 0; row < length; row++) {
    const object = rows[start + row] as Record<string, unknown>;
    if (typeof object !== "object" || object === null || Array.isArray(object) || "toJSON" in object)
      return undefined;
    let place = 0;
    for (const key in object) {
      const value = object[key];
      const known = keys[place] === key ? numbers[place] : undefined;
      if (known !== undefined && typeof value === "number" && value - value === 0) {
        known[row] = value;
        place++;
        continue;
      }
      if (value === undefined || typeof value === "function" || !Object.hasOwn(object, key)) continue;
      if (typeof value === "object" && value !== null && !(value instanceof Date)) return undefined;
      const cell = plainValue(value);
      let column = packed.get(key);
      if (!column) {
        if (key.includes("@odata.") || packed.size * length > MAX_CELLS) return undefined;
        packed.set(key, (column = new Float64Array(length).fill(NaN)));
      }
      if (column instanceof Float64Array && cell !== undefined && typeof cell !== "number") {
        packed.set(key, (column = Array.from(column.subarray(0, row), plainValue)));
        keys.length = 0;
      }
      if (cell !== undefined) (column as Raw[])[row] = cell;
      keys[place] = key;
      numbers[place++] = column instanceof Float64Array ? column : undefined;
    }
    if (place === 0) return undefined;
  }
  return { length, remaining: rows.length - end, packed };
}

export function addPackedRows({ length, remaining, packed }: PackedRows, table: TableBuilder): void {
  const start = table.length;
  const columns = [...packed.keys()].map((key) => table.column(key.trim().normalize() || "Column"));
  table.expect(length + remaining);
  table.endRows(length);
  const isShared = new Set(columns).size < columns.length;
  if (isShared) {
    // Keys that differ only in their spaces share a column, whose rows must be written in order.
    const all = [...packed.values()];
    for (let row = 0; row < length; row++)
      all.forEach((cells, at) => columns[at].builder.set(start + row, plainValue(cells[row])));
    return;
  }
  [...packed.values()].forEach((cells, at) => {
    const { builder } = columns[at];
    if (cells instanceof Float64Array) builder.setNumbers(start, cells);
    else for (let row = 0; row < cells.length; row++) builder.set(start + row, cells[row]);
  });
}
