import { MeasuresError } from "../../model/errors.js";

export type SheetValue = string | number | boolean | null;

/** Make one per column and reuse it: the writers remember what they work out by its identity. */
export interface CellStyle {
  /** The number is an instant, and is written as the clock showed it in the provider's zone. */
  time?: "date" | "datetime";
  /** A number format such as `#,##0.00`, or for a time a pattern such as `DD.MM.YYYY`. It never rounds the value. */
  format?: string;
  bold?: boolean;
  failed?: boolean;
  /** Its step on a colour scale, from 0 to 4. */
  step?: number;
}

/** NaN is a blank, like null. */
export type SheetCell = SheetValue | { value: SheetValue; style: CellStyle };

/** Counted from 0 at the first header row, whatever context lines stand above it. */
export interface MergedRange {
  row: number;
  column: number;
  rows: number;
  columns: number;
}

/** A table to be saved. CSV leaves out what it cannot hold: styles, merges and frozen panes. */
export interface Sheet {
  name?: string;
  /** Lines above the table, such as the filters in force. */
  context?: string[];
  header: SheetCell[][];
  /** Give every cell of a range its value: CSV repeats it, and XLSX keeps the first. */
  merges?: MergedRange[];
  frozenColumns?: number;
  columnCount: number;
  /** Rows under the header. */
  rowCount: number;
  /** Asked for one at a time, between pauses in which the data may be refreshed. */
  row(index: number): SheetCell[];
}

export interface ExportOptions {
  format: "csv" | "xlsx";
  /** For CSV. The default is a comma. With a semicolon, numbers take the locale's decimal mark. */
  delimiter?: "," | ";" | "\t";
}

/** Takes a sheet's rows, from its first context line on, and gives the file's bytes in chunks. */
export interface SheetWriter {
  type: string;
  add(cells: SheetCell[], isHeader: boolean): void;
  /** Moves what has been added out of strings, which are costly to keep. */
  flush(): void;
  finish(): BlobPart[];
}

export function valueOf(cell: SheetCell | undefined): SheetValue {
  const value = typeof cell === "object" && cell !== null ? cell.value : (cell ?? null);
  return typeof value === "number" && !Number.isFinite(value) ? null : value;
}

export function styleOf(cell: SheetCell | undefined): CellStyle | undefined {
  return typeof cell === "object" && cell !== null ? cell.style : undefined;
}

/** The context lines and the empty line under them. */
export function contextRows({ context = [] }: Sheet): SheetCell[][] {
  return context.length ? [...context.map((line) => [line]), []] : [];
}

export function tooLarge(message: string): MeasuresError {
  return new MeasuresError("DATA_TOO_LARGE_TO_DISPLAY", message, "export");
}
