import { TimeZone } from "../../../model/time-zone.js";
import type { Raw } from "../columns/cells.js";
import { isNumber } from "../types/numbers.js";
import { isTime } from "../types/times.js";

/** A row of a text file or a sheet that is not empty. */
export interface SheetLine {
  cells: (Raw | undefined)[];
  number: number;
}

let utc: TimeZone | undefined;

export function kindOf(cell: Raw | undefined): "blank" | "number" | "time" | "text" {
  if (cell === undefined) return "blank";
  if (typeof cell === "string" && !/\d/.test(cell) && !isNumber(cell)) return "text";
  return isNumber(cell) ? "number" : isTime(cell, (utc ??= new TimeZone("UTC"))) ? "time" : "text";
}

export const filledCells = ({ cells }: SheetLine): Raw[] => cells.filter((cell) => cell !== undefined);
export const filledCount = ({ cells }: SheetLine): number =>
  cells.reduce<number>((count, cell) => (cell === undefined ? count : count + 1), 0);
export const firstColumn = ({ cells }: SheetLine): number => cells.findIndex((cell) => cell !== undefined);
export const firstCell = (line: SheetLine): Raw => line.cells[firstColumn(line)]!;
export const isAllText = ({ cells }: SheetLine): boolean =>
  cells.every((cell) => /blank|text/.test(kindOf(cell)));
export const hasDigit = (cell: Raw | undefined): boolean => /\d/.test(String(cell));

/** Whether an empty line stands between a line and the one before it. */
export const isApart = (line: SheetLine, numberBefore: number): boolean => line.number > numberBefore + 1;

/** What is the same in `* GROUP No.1 *` and `* GROUP No.2 *`. */
export const shapeOf = (line: SheetLine): string => filledCells(line).join(" ").replace(/\d+/g, "0");
