// Finds what stands around a table's headings: a title block, and rows of limits, units and names.
import { badRequest } from "../../../model/errors.js";
import { quoteSome, type Raw } from "../columns/cells.js";
import type { FlatOptions } from "../options.js";
import { means } from "../words.js";
import { findHeadings, isUnitLine, MAX_TITLE_LINES, nameColumns } from "./headings.js";
import {
  hasStatistics,
  isDoubtful,
  labelledAmongSerials,
  labelledRow,
  labelOf,
  SPECIFYING,
  SUMMARIZING,
  type LabelledRow,
} from "./labelled-rows.js";
import {
  filledCount,
  firstCell,
  firstColumn,
  hasDigit,
  isAllText,
  isApart,
  type SheetLine,
} from "./lines.js";
import { titlesIn } from "./titles.js";

export interface Head {
  /** Empty where the file has none. */
  headings: SheetLine["cells"];
  /** A distinct name for each heading. */
  names: string[];
  titleLines: SheetLine[];
  specifying: LabelledRow[];
  /** The lines after the head. */
  body: SheetLine[];
}

export interface HeadContext {
  options: FlatOptions;
  notify(message: string): void;
}

/** Rows about the columns that may stand under the headings. */
const MAX_ROWS_UNDER = 12;

export const PLAIN_ADVICE = 'To read every line as a row, set layout="plain".';

export const leftOutMessage = (labels: Raw[]): string =>
  `Rows that are no units were left out: ${quoteSome(labels, 8)}. ${PLAIN_ADVICE}`;

export const isPlain = ({ layout }: FlatOptions): boolean => layout?.toLowerCase() === "plain";

/** In a table with one value per row, a word such as `Total` in the column of names is the name of a measure. */
export function holdsMeasureNames(headings: SheetLine["cells"], column: number): boolean {
  return (
    headings.some((heading) => means(heading, "value")) &&
    !means(headings[column], "identifier", "timestamp", "date", "time") &&
    (means(headings[column], "dataset") || /^(name|id|step|item)$/i.test(String(headings[column])))
  );
}

/** A line such as `Unit,V,mA` may also be the headings. It is not, if other headings follow it. */
function rowsAboveHeadings(lines: SheetLine[]): Map<SheetLine, LabelledRow> {
  const rows = new Map<SheetLine, LabelledRow>();
  lines.slice(0, MAX_TITLE_LINES).forEach((line, at) => {
    const row = filledCount(line) > 1 ? labelledRow(line) : undefined;
    if (!row || !SPECIFYING.includes(row.meaning)) return;
    const next = lines.slice(at + 1, at + MAX_ROWS_UNDER).find((other) => !labelledRow(other));
    if (next && isAllText(next) && filledCount(next) >= filledCount(line)) rows.set(line, row);
  });
  return rows;
}

function locate(lines: SheetLine[], { options, notify }: HeadContext): { index: number; isData: boolean } {
  const { headerRow, fields } = options;
  if (headerRow !== undefined) {
    const index = lines.findIndex(({ number }) => number === Number(headerRow));
    if (index >= 0) return { index, isData: false };
    throw badRequest(
      `header-row: there are no headings on line "${headerRow}". Count from 1, or write 0 for none.`,
      "header-row",
    );
  }
  const hasNumbers = lines.some((line) => !isAllText(line));
  const above = hasNumbers ? rowsAboveHeadings(lines) : new Map();
  const candidates = lines.filter((line) => !above.has(line));
  const wanted = typeof fields === "object" ? Object.values(fields).flat().filter(Boolean).map(String) : [];
  const { index, isData } = findHeadings(candidates, wanted);
  const { number } = candidates[index];
  const isExplained = (line: SheetLine): boolean =>
    filledCount(line) <= 2 || means(firstCell(line), "dataset");
  if (isData)
    notify(
      `Line ${number} looks like data, so the columns are numbered. If it holds the headings, set header-row.`,
    );
  else if (!candidates.slice(0, index).every(isExplained) && !titlesIn(candidates.slice(0, index)).length)
    notify(`The headings were taken from line ${number}. If that is wrong, set header-row.`);
  return { index: lines.indexOf(candidates[index]), isData };
}

/** The rows between the headings and the first unit, and how many lines they take. */
function readRowsUnder(headings: SheetLine["cells"], lines: SheetLine[], { options, notify }: HeadContext) {
  const rows: LabelledRow[] = [];
  const remarks: SheetLine[] = [];
  let count = 0;
  if (
    lines[0] &&
    isUnitLine(
      lines[0],
      lines.slice(1).find((line) => !labelledRow(line)),
    ) &&
    !labelledRow(lines[0])
  )
    rows.push({ line: lines[count++], meaning: "unit", column: -1 });
  // The rule that a database console draws under its headings.
  if (lines[count]?.cells.every((cell = "---") => /^[-=+]{3,}$/.test(String(cell)))) count++;
  if (isPlain(options)) return { rows, count };

  const isPointer = (line: SheetLine): boolean => /->$/.test(String(firstCell(line)));
  const mayBeRemark = (line: SheetLine): boolean => isPointer(line) || !hasDigit(firstCell(line));
  const top = lines.slice(count, count + MAX_ROWS_UNDER);
  const serials = headings.findIndex((heading) => means(heading, "identifier"));
  const labelled = top.map((line) => labelledRow(line) ?? labelledAmongSerials(line, serials));
  const firstUnit = top.findIndex((line, at) => !labelled[at] && !mayBeRemark(line));
  const end = firstUnit < 0 ? top.length : firstUnit;
  const accepted = labelled.slice(0, end).map((row, at) => {
    if (!row || holdsMeasureNames(headings, row.column)) return undefined;
    const isLeading = labelled.slice(0, at).every((other, before) => other || isPointer(top[before]));
    const unitCell = top[firstUnit]?.cells[row.column];
    const standsOut =
      (isLeading && row.column === serials) ||
      (firstUnit >= 0 && (unitCell === undefined || hasDigit(unitCell)));
    const comesAgain = labelled.some((other) => other && other !== row && labelOf(other) === labelOf(row));
    if (!isDoubtful(row)) return isLeading || standsOut ? row : undefined;
    return standsOut && !comesAgain ? row : undefined;
  });
  const taken = top
    .slice(0, end)
    .reduce((last, line, at) => (accepted[at] || isPointer(line) ? at + 1 : last), 0);
  const found = accepted.slice(0, taken).filter((row) => row !== undefined);
  const isSummary = (row: LabelledRow): boolean => hasStatistics(found) && SUMMARIZING.includes(row.meaning);
  top.slice(0, taken).forEach((line, at) => {
    const row = accepted[at];
    if (row && !isSummary(row)) rows.push(row);
    else if (!rows.some(({ meaning }) => meaning === "unit") && !row && isUnitLine(line, top[firstUnit]))
      rows.push({ line, meaning: "unit", column: -1 });
    else if (filledCount(line) > 1) remarks.push(line);
  });
  if (remarks.length) notify(leftOutMessage(remarks.map(firstCell)));
  return { rows, count: count + taken };
}

/** A gauge that writes an id beside each value puts the name and the limits above the id. They belong to the value. */
function alignWithValues(line: SheetLine, headings: SheetLine["cells"]): SheetLine {
  const cells = [...line.cells];
  const label = firstColumn(line);
  cells.forEach((cell, column) => {
    if (cell === undefined || column === label || !means(headings[column], "identifier", "timestamp")) return;
    let next = column + 1;
    while (cells[next] === undefined && means(headings[next], "identifier", "timestamp")) next++;
    if (cells[next] !== undefined || !means(headings[next], "value")) return;
    cells[next] = cell;
    cells[column] = undefined;
  });
  return { ...line, cells };
}

/** The names of the tests may stand above their limits, and the headings of the first columns only under those. */
function withLowerHeadings(
  upper: SheetLine["cells"],
  line: SheetLine | undefined,
): SheetLine["cells"] | undefined {
  if (
    !line ||
    !isAllText(line) ||
    !line.cells.some((cell) => means(cell, "identifier", "timestamp", "result"))
  )
    return undefined;
  const fillsGaps = line.cells.every(
    (cell, column) => cell === undefined || column === 0 || upper[column] === undefined,
  );
  return fillsGaps ? upper.map((heading, column) => line.cells[column] ?? heading) : undefined;
}

/** Reads the first lines of a sheet. `known` is the place of the headings where a later block repeats them. */
export function readHead(lines: SheetLine[], context: HeadContext, known?: number): Head {
  const { options } = context;
  if (known === undefined && String(options.headerRow) === "0")
    return { headings: [], names: [], titleLines: [], specifying: [], body: lines };
  const { index, isData } = known === undefined ? locate(lines, context) : { index: known, isData: false };
  let headings = isData ? [] : lines[index].cells;
  const under = isData ? { rows: [], count: 0 } : readRowsUnder(headings, lines.slice(index + 1), context);
  const joined = under.rows.length ? withLowerHeadings(headings, lines[index + 1 + under.count]) : undefined;
  if (joined) {
    headings = joined;
    under.count++;
  }

  // Lines that touch the headings are about the columns. Further up, a single value is that of a title.
  let touching = index;
  while (touching > 0 && !isApart(lines[touching], lines[touching - 1].number)) touching--;
  const aligned = lines.slice(0, index).map((line) => alignWithValues(line, headings));
  const above = isPlain(options)
    ? []
    : aligned.flatMap((line, at) => {
        const row = filledCount(line) > (at >= touching ? 1 : 2) ? labelledRow(line) : undefined;
        return row ?? [];
      });
  const specifying = above.filter(
    ({ meaning }) => SPECIFYING.includes(meaning) && !(hasStatistics(above) && SUMMARIZING.includes(meaning)),
  );
  const others = aligned.filter((line) => !above.some((row) => row.line === line));
  const isNaming = (line: SheetLine): boolean =>
    means(firstCell(line), "dataset") && aligned.indexOf(line) >= touching;
  const naming = others.filter(isNaming);
  const names = nameColumns(headings, [...naming, ...others]);
  const hasNamed = (line: SheetLine): boolean =>
    line.cells.some(
      (cell, column) => cell !== undefined && cell === names[column] && cell !== headings[column],
    );
  return {
    headings,
    names,
    titleLines: lines
      .slice(0, index)
      .filter((_, at) => others.includes(aligned[at]) && !hasNamed(aligned[at])),
    specifying: [...specifying, ...under.rows],
    body: lines.slice(isData ? index : index + 1 + under.count),
  };
}
