// No list of words holds every label of a limit or a statistic. Among serial numbers, though, any word stands out.
import { isNullWord, quoteSome, type Raw } from "../columns/cells.js";
import { means } from "../words.js";
import { holdsMeasureNames, type Head } from "./head.js";
import { labelledRow } from "./labelled-rows.js";
import { filledCount, firstColumn, hasDigit, type SheetLine } from "./lines.js";

const SAMPLED_ROWS = 40;
/** More different words than this are names, and not labels. */
const MAX_LABELS = 12;

const ADVICE = 'Label a row of limits or statistics "USL", "LSL" or "Mean", or remove it.';

const isWord = (cell: Raw | undefined): cell is string =>
  typeof cell === "string" && !hasDigit(cell) && /\p{L}/u.test(cell) && !isNullWord(cell);

/** Notes the rows that are kept as units although a word stands where the others have a serial number or a time. */
export class StrayRows {
  private columns: number[] = [];
  private readonly labels = new Set<string>();
  /** The number of a first row that has no name at all. */
  private namelessLine: number | undefined;

  learn({ headings, body }: Head): void {
    const rows = body.slice(0, SAMPLED_ROWS).filter((line) => filledCount(line) > 1 && !labelledRow(line));
    const namesRows = (column: number): boolean => {
      if (column < 0 || holdsMeasureNames(headings, column) || means(headings[column], "dataset"))
        return false;
      const cells = rows.map((line) => line.cells[column]);
      const names = cells.filter(hasDigit);
      // A column of readings reports its words by itself.
      if (names.some((name) => /^[+-]?\d*[.,]\d+(e[+-]?\d+)?$/i.test(String(name)))) return false;
      if (means(headings[column], "identifier", "timestamp", "date", "time")) return names.length > 0;
      return new Set(names).size > Math.max(names.length / 2, cells.filter(isWord).length);
    };
    const serials = headings.findIndex((heading) => means(heading, "identifier"));
    this.columns = [firstColumn({ cells: headings, number: 0 }), serials].filter(namesRows);
    const isNameless = ({ cells }: SheetLine): boolean =>
      this.columns.every((column) => cells[column] === undefined);
    const firstNamed = rows.findIndex((line) => !isNameless(line));
    const isLeading = firstNamed > 0 && !rows.slice(firstNamed).some(isNameless);
    if (isLeading && firstColumn(rows[0]) > firstColumn(rows[firstNamed]))
      this.namelessLine ??= rows[0].number;
  }

  isStray(cell: Raw | undefined, column: number): boolean {
    return this.labels.size <= MAX_LABELS && this.columns.includes(column) && isWord(cell);
  }

  note({ cells }: SheetLine): void {
    const column = this.columns.find((column) => this.isStray(cells[column], column));
    if (column !== undefined) this.labels.add(String(cells[column]));
  }

  report(notify: (message: string) => void): void {
    const { labels, namelessLine } = this;
    if (labels.size > 0 && labels.size <= MAX_LABELS)
      notify(`Rows that are named unlike the others were read as units: ${quoteSome(labels, 8)}. ${ADVICE}`);
    if (namelessLine)
      notify(`Line ${namelessLine} has no name, unlike the later rows, and was read as a unit. ${ADVICE}`);
  }
}
