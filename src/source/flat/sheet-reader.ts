import { badRequest } from "../../model/errors.js";
import { CellsBuilder, cleanCell, quote, type RawTable } from "./cells.js";
import { filledCount, findHeadings, isUnitLine, nameColumns, type Line } from "./headings.js";
import { badData, checkLimit } from "./limits.js";
import type { FlatOptions } from "./options.js";

/** Lines that are looked at to find the headings, and lines held back in case they are a footer. */
const HEAD_LINES = 120;
const FOOT_LINES = 8;

const TOTAL = /^((grand )?totals?|sum|summe|gesamt|average|mean|mittelwert):?$/i;
const FOOTER =
  /^(#|-{3}|={3}|\(?\d+ (rows?|records?)|(end of|generated|exported|printed|page|source|note)\b)/i;

interface Row {
  cells: unknown[];
  number: number;
}

const cleanLine = ({ cells, number }: Row): Line => ({ cells: cells.map(cleanCell), number });
const isFilled = (cell: unknown): boolean => cell != null && (typeof cell !== "string" || cell.trim() !== "");

/** Turns rows of cells into columns, leaving out titles, empty rows and columns, and footers. */
export class SheetReader {
  private waiting: Row[] = [];
  private headings: Line["cells"] | undefined;
  private above: Line[] = [];
  private units: Line["cells"] = [];
  private readonly builders: CellsBuilder[] = [];
  private length = 0;
  private lastNumber = 0;
  private readonly overlong = { count: 0, first: 0 };

  constructor(
    private readonly options: FlatOptions,
    private readonly notify: (message: string) => void,
  ) {}

  add(cells: unknown[], number: number): void {
    if (!cells.some(isFilled)) return;
    checkLimit("columns", cells.length);
    this.waiting.push({ cells, number });
    if (
      this.waiting.length < HEAD_LINES ||
      (!this.headings && number <= Number(this.options.headerRow ?? 0) + 2)
    )
      return;
    if (!this.headings) this.readHead();
    for (const row of this.waiting.splice(0, this.waiting.length - FOOT_LINES)) this.store(row);
  }

  /** In delimited text, a cell beyond the headings means that a delimiter stood inside a value. */
  finish(delimiter?: string): RawTable {
    if (!this.headings) this.readHead();
    this.dropFooter();
    for (const row of this.waiting) this.store(row);
    const { length, builders, overlong, headings = [] } = this;
    if (delimiter && overlong.count && headings.length) {
      const message = `Line ${overlong.first} has more cells than there are headings`;
      if (overlong.count < length)
        throw badData(
          `${message}. Put quotes around values that hold ${JSON.stringify(delimiter)}, or set delimiter or header-row.`,
        );
      this.notify(`${message}, as have all others. Check that the headings fit their columns.`);
    }
    const columns = nameColumns(headings, this.above, Math.max(headings.length, builders.length)).flatMap(
      (heading, at) => {
        const cells = (builders[at] ?? new CellsBuilder()).finish(length);
        const unit =
          this.units[at]
            ?.toString()
            .replace(/^[[(](.*)[\])]$/, "$1")
            .replace(/^-$/, "") || undefined;
        return headings[at] === undefined && cells.values.length === 0 ? [] : { heading, unit, ...cells };
      },
    );
    return { length, columns, delimiter };
  }

  private readHead(): void {
    const lines = this.waiting.map(cleanLine);
    const { headerRow, fields = {} } = this.options;
    this.headings = [];
    if (lines.length === 0 || String(headerRow) === "0") return;
    const { index, isData } =
      headerRow === undefined
        ? findHeadings(lines, Object.values(fields).flat().filter(Boolean).map(String))
        : { index: lines.findIndex(({ number }) => number === Number(headerRow)), isData: false };
    if (index < 0)
      throw badRequest(
        `header-row: there are no headings on line "${headerRow}". Count from 1, or write 0 for none.`,
        "header-row",
      );
    this.above = lines.slice(0, index);
    if (isData)
      this.notify(
        `Line ${lines[index].number} looks like data, so the columns are numbered. If it holds the headings, set header-row.`,
      );
    else this.headings = lines[index].cells;
    if (headerRow === undefined && !isData && this.above.some((line) => filledCount(line) > 2))
      this.notify(
        `The headings were taken from line ${lines[index].number}. If that is wrong, set header-row.`,
      );
    let start = isData ? index : index + 1;
    if (!isData && lines[start] && isUnitLine(lines[start], lines[start + 1]))
      this.units = lines[start++].cells;
    // The rule that a database console draws under its headings.
    if (lines[start]?.cells.every((cell = "---") => /^[-=+]{3,}$/.test(String(cell)))) start++;
    this.waiting = this.waiting.slice(start);
  }

  private dropFooter(): void {
    const lines = this.waiting.map(cleanLine);
    const firstCell = ({ cells }: Line): string => String(cells.find((cell) => cell !== undefined));
    const isRemark = (at: number): boolean => {
      if (filledCount(lines[at]) > 1 || this.headings!.length < 2) return false;
      const isApart = lines[at].number > (lines[at - 1]?.number ?? this.lastNumber) + 1;
      return FOOTER.test(firstCell(lines[at])) || (isApart && firstCell(lines[at]).includes(" "));
    };
    // With one value per row, "Total" may be the name of a measure.
    const isTotal = (line: Line): boolean =>
      TOTAL.test(firstCell(line)) &&
      !this.builders[0]?.has(firstCell(line)) &&
      lines.filter((other) => firstCell(other) === firstCell(line)).length === 1;
    let end = lines.length;
    while (end + this.length > 1 && end > 0 && (isTotal(lines[end - 1]) || isRemark(end - 1))) end--;
    if (end === lines.length) return;
    this.notify(
      `The end of the file, from line ${lines[end].number} (${quote(firstCell(lines[end]))}), is not data and was left out.`,
    );
    this.waiting.length = end;
  }

  private store({ cells, number }: Row): void {
    const { builders, length } = this;
    const headings = this.headings!;
    // Files that were joined end to end repeat their headings.
    if (headings.length > 1 && headings.every((heading, at) => heading === cleanCell(cells[at]))) return;
    if (
      cells.length > headings.length &&
      cells.slice(headings.length).some(isFilled) &&
      !this.overlong.count++
    )
      this.overlong.first = number;
    while (builders.length < cells.length) builders.push(new CellsBuilder());
    for (let column = 0; column < cells.length; column++) builders[column].set(length, cells[column]);
    this.lastNumber = number;
    checkLimit("rows", ++this.length);
    checkLimit("cells", this.length * builders.length);
  }
}
