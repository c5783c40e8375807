// Tells what the lines are that interrupt or follow a table's rows: summaries, limits, titles, footers or just rows.
import { means } from "../words.js";
import { holdsMeasureNames, type Head } from "./head.js";
import {
  isDoubtful,
  labelledRow,
  labelOf,
  SPECIFYING,
  SUMMARIZING,
  type LabelledRow,
} from "./labelled-rows.js";
import { filledCount, firstCell, hasDigit, isApart, shapeOf, type Line } from "./lines.js";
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
  private readonly titleKeys = new Set<string>();
  private readonly bannerShapes = new Set<string>();
  /** Labels such as `Total` that have proved to be values. */
  private readonly valueLabels = new Set<string>();
  private headings: Line["cells"] = [];
  private sample: Line[] = [];

  get hasTitles(): boolean {
    return this.titleKeys.size > 0;
  }

  learn({ headings, titleLines, body }: Head): void {
    this.headings = headings;
    this.sample = body.slice(0, SAMPLED_ROWS);
    for (const { key } of titlesIn(titleLines)) this.titleKeys.add(key);
    for (const line of titleLines) this.bannerShapes.add(shapeOf(line));
  }

  /** Whether a row that starts with this cell needs a closer look. */
  isSuspect(cell: string): boolean {
    return (
      means(cell, ...SPECIFYING, ...SUMMARIZING) ||
      /^(limits?|specs?|statistics?|summary)/i.test(cell) ||
      (this.hasTitles && (this.titleKeys.has(cell) || /^\D+[:=]/.test(cell)))
    );
  }

  /** Whether a line has to wait until it is known what follows it. */
  mayInterrupt(line: Line, isAfterGap: boolean): boolean {
    const count = filledCount(line);
    const first = firstCell(line);
    if (typeof first !== "string") return false;
    if (count === 1 && this.headings.length > 1) return true;
    if (isAfterGap && count <= 2 && !hasDigit(first)) return true;
    return this.isSuspect(first) && (labelledRow(line) !== undefined || this.isTitle(line));
  }

  /** Whether a title block's line of keys has come again, over a line of new values. */
  isKeyLine(keys: Line, values: Line): boolean {
    return this.bannerShapes.has(shapeOf(keys)) && isKeyLine(keys, values);
  }

  /** `numberBefore` is that of the last row's line. */
  classify(lines: Line[], numberBefore: number, sequel: Sequel): LineKind[] {
    const labelled = lines.map(labelledRow);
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

  private isTitle(line: Line): boolean {
    if (this.bannerShapes.has(shapeOf(line))) return true;
    const isInline = /[:=]/.test(String(firstCell(line)));
    if (!isInline && filledCount(line) > 2 && filledCount(line) >= this.headings.length - 1) return false;
    return this.hasTitles && this.titleKeys.has(titlesOn(line)[0]?.key);
  }

  /** Among serial numbers, times or blanks, a word stands out. */
  private holdsSerials(column: number): boolean {
    if (means(this.headings[column], "identifier")) return true;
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
