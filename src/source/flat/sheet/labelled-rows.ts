// Rows that are about the columns and not of a unit: limits, units, nominals and statistics. A label tells each.
import { isNullWord, type Raw } from "../columns/cells.js";
import type { Specification } from "../columns/table-builder.js";
import { isNumber } from "../types/numbers.js";
import { meaningOf, type Meaning } from "../words.js";
import { firstColumn, kindOf, type SheetLine } from "./lines.js";

export const LIMIT_MEANINGS: Meaning[] = ["usl", "lsl", "high", "low"];
export const TOLERANCE_MEANINGS: Meaning[] = [
  "upper_tolerance",
  "lower_tolerance",
  "minus_tolerance",
  "tolerance",
];
export const SPECIFYING: Meaning[] = [...LIMIT_MEANINGS, ...TOLERANCE_MEANINGS, "nominal", "unit"];
export const SUMMARIZING: Meaning[] = ["total", "statistic", "high", "low"];

export interface LabelledRow {
  line: SheetLine;
  meaning: Meaning;
  /** Where the label stands. */
  column: number;
}

export const labelOf = ({ line, column }: LabelledRow): string => String(line.cells[column]);

/** A limit that is written this way is no limit. */
const isNoLimit = (cell: Raw): boolean =>
  isNullWord(cell) || /^[+-]?(inf(inity)?|∞|\*+)$/i.test(String(cell));

const isUnit = (cell: Raw): boolean =>
  /^\S{1,12}( \S{1,4})?$/.test(String(cell)) && !/\d\d|^\d$|\d\.\d/.test(String(cell));

/** A label may follow a word for a group of rows, as in `Limits,Upper`. */
export const isGroupWord = (cell: Raw | undefined): boolean =>
  /^(limits?|specs?|specifications?|statistics?|summary)\W*$/i.test(String(cell));

/** Undefined unless the row has a label that we know, followed by what such a row holds. */
export function labelledRow(line: SheetLine): LabelledRow | undefined {
  const { cells } = line;
  const first = firstColumn(line);
  const column = isGroupWord(cells[first]) ? first + 1 : first;
  const meaning = meaningOf(cells[column]);
  if (!meaning || !(SPECIFYING.includes(meaning) || SUMMARIZING.includes(meaning))) return undefined;
  const rest = cells.slice(column + 1).filter((cell) => cell !== undefined);
  if (meaning === "unit") return rest.every(isUnit) ? { line, meaning, column } : undefined;
  const words = rest.filter((cell) => !isNumber(cell) && !isNoLimit(cell) && kindOf(cell) !== "time");
  const isClearLimit = meaning === "usl" || meaning === "lsl";
  const fits = meaning === "total" || words.length <= (isClearLimit ? rest.length / 2 : 0);
  return fits ? { line, meaning, column } : undefined;
}

/** A label may also stand in the column of serial numbers, wherever that is. */
export function labelledAmongSerials(line: SheetLine, column: number): LabelledRow | undefined {
  if (column <= firstColumn(line) || line.cells[column] === undefined) return undefined;
  const others = line.cells.filter((_, at) => at !== column);
  const row = labelledRow({ ...line, cells: [line.cells[column], ...others] });
  return row && { line, meaning: row.meaning, column };
}

/** These words are also values, as in a column of test conditions. */
export function isDoubtful(row: LabelledRow): boolean {
  return (
    !["usl", "lsl", "unit", "upper_tolerance", "lower_tolerance"].includes(row.meaning) ||
    /^[a-z]{2}$/i.test(labelOf(row))
  );
}

/** Beside a mean or a standard deviation, `Min` and `Max` are statistics. Otherwise they may be limits. */
export const hasStatistics = (rows: LabelledRow[]): boolean =>
  rows.some(({ meaning }) => meaning === "total" || meaning === "statistic");

const withoutSign = (cell: Raw): string => String(cell).replace(/^(±|\+\/?-|[-+−])\s*/, "");
const negative = (cell: Raw): Raw => (typeof cell === "number" ? -Math.abs(cell) : `-${withoutSign(cell)}`);
const positive = (cell: Raw): Raw => (typeof cell === "number" ? Math.abs(cell) : withoutSign(cell));

/** What one cell of a row, or of a column, with that meaning says. */
export function specificationOf(meaning: Meaning, cell: Raw | undefined): Specification {
  if (cell === undefined || (meaning === "unit" ? cell !== "nA" && isNullWord(cell) : isNoLimit(cell)))
    return {};
  if (meaning === "unit") return { unit: String(cell).replace(/^[[(](.*)[\])]$/, "$1") || undefined };
  if (meaning === "tolerance") return { upper_tolerance: positive(cell), lower_tolerance: negative(cell) };
  if (meaning === "minus_tolerance") return { lower_tolerance: negative(cell) };
  return { [meaning === "high" ? "usl" : meaning === "low" ? "lsl" : meaning]: cell };
}
