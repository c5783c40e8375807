// Tells what the lines are that interrupt or follow a table's rows: summaries, limits, titles, footers or just rows.
import { isNullWord } from "../columns/cells.js";
import { isNumber } from "../types/numbers.js";
import { means } from "../words.js";
import { holdsMeasureNames, type Head } from "./head.js";
import {
  isDoubtful,
  isGroupWord,
  labelledAmongSerials,
  labelledRow,
  labelOf,
  SPECIFYING,
  SUMMARIZING,
  type LabelledRow,
} from "./labelled-rows.js";
import { filledCells, filledCount, firstCell, hasDigit, isApart, shapeOf, type SheetLine } from "./lines.js";
import { isAboutExport, isKeyLine, titlesIn, titlesOn } from "./titles.js";

const FOOTER =
  /^(#|-{3}|={3}|\*{3}|\(?\d+ (rows?|records?)|(end of|generated|exported|printed|page|source|note)\b|\W*(end|ende|eof|fin)\W*$|(summary|statisti(cs|k))\W*$)/i;

/** A `trailer` is a title that stands under the rows that it is about. */
export type LineKind = "row" | "summary" | "specification" | "title" | "trailer" | "footer";

/** What comes after some held lines. */
export type Sequel = "row" | "headings" | "end";

/** Enough rows to tell whether a column holds serial numbers. */
const SAMPLED_ROWS = 30;

export class Interruptions {
  /** The column of serial numbers, or -1. */
  serials = -1;
  private readonly titleKeys = new Set<string>();
  private readonly bannerShapes = new Set<string>();
  /** Labels such as `Total` that have proved to be values. */
  private readonly valueLabels = new Set<string>();
  private headings: SheetLine["cells"] = [];
  private sample: SheetLine[] = [];

  get hasTitles(): boolean {
    return this.titleKeys.size > 0;
  }

  learn({ headings, titleLines, body }: Head): void {
    this.headings = headings;
    this.serials = headings.findIndex((heading) => means(heading, "identifier"));
    // What follows the first labelled row may be a summary under other labels.
    const top = body.slice(0, SAMPLED_ROWS);
    const end = top.findIndex((line, at) => at > 0 && labelledRow(line) && hasDigit(firstCell(top[at - 1])));
    this.sample = end < 0 ? top : top.slice(0, end);
    for (const { key } of titlesIn(titleLines)) this.titleKeys.add(key);
    for (const line of titleLines) this.bannerShapes.add(shapeOf(line));
  }

  /** A label stands first, or in the place of a serial number. */
  labelled(line: SheetLine): LabelledRow | undefined {
    return labelledRow(line) ?? this.labelledAmongSerials(line);
  }

  /** Whether a row that starts with this cell needs a closer look. */
  isSuspect(cell: string): boolean {
    return (
      means(cell, ...SPECIFYING, ...SUMMARIZING) ||
      isGroupWord(cell) ||
      (this.hasTitles && (this.titleKeys.has(cell) || /^\D+[:=]/.test(cell)))
    );
  }

  /** Whether a line has to wait until it is known what follows it. */
  mayInterrupt(line: SheetLine, isAfterGap: boolean): boolean {
    if (this.labelledAmongSerials(line)) return true;
    const count = filledCount(line);
    const first = firstCell(line);
    if (typeof first !== "string") return false;
    if (count === 1 && this.headings.length > 1) return true;
    if (isAfterGap && count <= 2 && !hasDigit(first)) return true;
    return this.isSuspect(first) && (labelledRow(line) !== undefined || this.isTitle(line));
  }

  /** Whether a title block's line of keys has come again, over a line of new values. */
  isKeyLine(keys: SheetLine, values: SheetLine): boolean {
    return this.bannerShapes.has(shapeOf(keys)) && isKeyLine(keys, values);
  }

  /** Whether a line goes on with a summary: under a word that we do not know, or as the numbers under a lone label. */
  continuesSummary(before: SheetLine[], line: SheetLine): boolean {
    const summaries = before.map(labelledRow).filter((row) => row && SUMMARIZING.includes(row.meaning));
    const last = summaries.at(-1);
    if (!last || holdsMeasureNames(this.headings, last.column) || !this.holdsSerials(last.column))
      return false;
    const [first, ...rest] = filledCells(line);
    if (!rest.every((cell) => isNumber(cell) || isNullWord(cell))) return false;
    if (last.line === before.at(-1) && filledCount(last.line) === 1)
      return /[.,]/.test(String(first)) && isNumber(first);
    return (
      rest.length > 0 &&
      /\p{L}{3}\D*$/u.test(String(first)) &&
      !labelledRow(line) &&
      this.hasOnlyNumberedRows(last.column)
    );
  }

  /** `numberBefore` is that of the last row's line. */
  classify(lines: SheetLine[], numberBefore: number, sequel: Sequel): LineKind[] {
    const labelled = lines.map((line) => this.labelled(line));
    const summaries = labelled.filter((row) => row && SUMMARIZING.includes(row.meaning)) as LabelledRow[];
    const labelCount = new Set(summaries.map(labelOf)).size;
    let hasGap = false;
    let isInTitle = false;
    return lines.map((line, at): LineKind => {
      hasGap ||= isApart(line, lines[at - 1]?.number ?? numberBefore);
      const row = labelled[at];
      if ((this.isTitle(line) || (at > 0 && this.isKeyLine(lines[at - 1], line))) && sequel !== "end") {
        isInTitle = true;
        return "title";
      }
      if (!row && !isInTitle && this.continuesSummary(lines.slice(0, at), line)) return "summary";
      if (row && !this.valueLabels.has(labelOf(row))) {
        const hasMeasureNames = holdsMeasureNames(this.headings, row.column);
        const standsOut = !hasMeasureNames && this.holdsSerials(row.column);
        if (!SUMMARIZING.includes(row.meaning)) {
          if (standsOut || (!hasMeasureNames && !isDoubtful(row)))
            return isInTitle && sequel === "headings" ? "title" : "specification";
        } else if (labelCount === summaries.length) {
          const isTotal = row.meaning === "total";
          if (standsOut && (sequel !== "row" || hasGap || isTotal || labelCount > 1)) return "summary";
          if (sequel === "end" ? isTotal || hasGap : hasGap && labelCount > 1) return "summary";
        }
        this.valueLabels.add(labelOf(row));
        return "row";
      }
      if (row || this.headings.length < 2) return "row";
      const text = String(firstCell(line));
      const isAlone = filledCount(line) === 1;
      if (sequel === "row") return isAlone && (isInTitle || /^([-=*]{3}|# )/.test(text)) ? "footer" : "row";
      const [title] = titlesOn(line);
      const isKeyed = title?.value !== undefined && (isAlone || hasGap || /[:=]/.test(text));
      if (sequel === "headings" && isInTitle) return "title";
      if (isAlone && FOOTER.test(text)) return "footer";
      if (isKeyed && this.hasTitles && !isAboutExport(title.key)) return "trailer";
      if (sequel === "headings") return hasGap || isKeyed ? "title" : "row";
      return isAlone && hasGap && text.includes(" ") ? "footer" : "row";
    });
  }

  private labelledAmongSerials(line: SheetLine): LabelledRow | undefined {
    return hasDigit(line.cells[this.serials]) ? undefined : labelledAmongSerials(line, this.serials);
  }

  private isTitle(line: SheetLine): boolean {
    if (this.bannerShapes.has(shapeOf(line))) return true;
    const isInline = /[:=]/.test(String(firstCell(line)));
    if (!isInline && filledCount(line) > 2 && filledCount(line) >= this.headings.length - 1) return false;
    return this.hasTitles && this.titleKeys.has(titlesOn(line)[0]?.key);
  }

  /** Among serial numbers, times or blanks, a word stands out. */
  private holdsSerials(column: number): boolean {
    return means(this.headings[column], "identifier") || this.hasOnlyNumberedRows(column);
  }

  private hasOnlyNumberedRows(column: number): boolean {
    const rows = this.sample.filter(
      (line) => filledCount(line) > 1 && !labelledRow(line) && !this.isTitle(line),
    );
    return (
      rows.length > 0 &&
      rows.every(
        ({ cells }) =>
          cells[column] === undefined || hasDigit(cells[column]) || cells[column] === this.headings[column],
      )
    );
  }
}
