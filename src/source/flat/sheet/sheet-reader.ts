import { cleanCell, quote, quoteSome, type Raw } from "../columns/cells.js";
import type { TableBuilder } from "../columns/table-builder.js";
import { badData, checkLimit } from "../limits.js";
import { meaningOf } from "../words.js";
import { Block } from "./block.js";
import { isPlain, leftOutMessage, PLAIN_ADVICE, readHead, type Head, type HeadContext } from "./head.js";
import { comeAgain, MAX_TITLE_LINES } from "./headings.js";
import { Interruptions, type Sequel } from "./interruptions.js";
import { labelOf, type LabelledRow } from "./labelled-rows.js";
import { firstCell, firstColumn, isAllText, isApart, type SheetLine } from "./lines.js";
import type { ScannedRow } from "./row-scanner.js";
import { StrayRows } from "./stray-rows.js";
import { isAboutExport, titlesIn } from "./titles.js";
import { hasUnitsInColumns, transpose } from "./transposed.js";

/** Lines that are looked at to find the first headings, and lines that are looked at under later ones. */
const HEAD_LINES = 120;
const LINES_UNDER_HEADINGS = 14;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/**
 * Turns one file's rows of cells into rows of the table. It first gathers enough lines to find the head. After that a
 * plain row goes straight into the columns, while a line that may be something else is held until the next one tells.
 */
export class SheetReader {
  /** Set for delimited text. */
  delimiter: string | undefined;
  /** Its first lines are text that has no numbers, and no even columns. */
  isProse = false;
  private waiting: SheetLine[] | undefined = [];
  /** The place in `waiting` of headings that come again. */
  private repeatedAt: number | undefined;
  private block: Block | undefined;
  /** The head and all lines of a sheet that has a column for each unit. */
  private transposed: Head | undefined;
  private held: SheetLine[] = [];
  private readonly interruptions = new Interruptions();
  private readonly strays = new StrayRows();
  private firstHeading = { column: -1, text: "" };
  private hasSeveralTitles: boolean;
  private trailerKeys: string[] = [];
  private readonly summaryLabels = new Set<Raw>();
  /** What `describeBlock` gave when some of the block's rows were taken in a batch. */
  private takenWith: string | undefined;
  private rowCount = 0;
  private lastNumber = 0;
  private readonly overlong = { count: 0, first: 0 };

  constructor(
    private readonly table: TableBuilder,
    private readonly context: HeadContext,
    isOneOfMany: boolean,
  ) {
    this.hasSeveralTitles = isOneOfMany;
  }

  add(cells: readonly unknown[], number: number): void {
    checkLimit("columns", cells.length);
    const line = { cells: Array.from(cells, cleanCell), number };
    if (firstColumn(line) >= 0) this.take(line);
  }

  addScanned(row: ScannedRow): void {
    const { block } = this;
    const count = block && !this.waiting && this.held.length === 0 ? this.plainCount(row, block) : 0;
    if (count === 0) return this.add(this.spacedTitle(row) ?? row.cells(), row.line);
    block!.addScanned(row, count);
    this.rowCount++;
    this.lastNumber = row.line;
  }

  /** Runs `take`, which takes the table's rows out, and then goes on with the same headings. */
  pause<T>(take: () => T): T {
    this.closeBlock();
    const taken = take();
    this.block?.resume();
    this.takenWith = this.describeBlock();
    return taken;
  }

  finish(): void {
    while (this.waiting?.length) this.readWaiting();
    const { notify } = this.context;
    if (this.transposed) return transpose(this.transposed, this.table, notify);
    this.release("end");
    this.closeBlock();
    if (this.summaryLabels.size) notify(leftOutMessage([...this.summaryLabels]));
    this.strays.report(notify);
    // In delimited text, a cell beyond the headings means that a delimiter stood inside a value.
    const { overlong, delimiter } = this;
    if (!delimiter || overlong.count === 0) return;
    const message = `Line ${overlong.first} has more cells than there are headings`;
    if (overlong.count < this.rowCount)
      throw badData(
        `${message}. Put quotes around values that hold ${JSON.stringify(delimiter)}, or set delimiter or header-row.`,
      );
    notify(`${message}, as have all others. Check that the headings fit their columns.`);
  }

  /** Where spaces part the cells, those within `Serial No. = 17` must not. */
  private spacedTitle({ text, starts, ends, count }: ScannedRow): string[] | undefined {
    if (this.delimiter !== " " || count < 2 || (this.block && !this.interruptions.hasTitles))
      return undefined;
    const line = text.slice(starts[0], ends[count - 1]);
    return /^\p{L}[\p{L}.#/_]*( [\p{L}.#/_]+){0,3} *[:=]( |$)/u.test(line) ? [line] : undefined;
  }

  /** How many of its cells to store if the row is plainly one of the table's, and otherwise 0. */
  private plainCount(row: ScannedRow, { headings, takesScannedRows }: Block): number {
    const { starts, ends } = row;
    if (this.delimiter === " " && this.interruptions.hasTitles) return 0;
    if (row.hasEscapes || !takesScannedRows || row.line !== this.lastNumber + 1) return 0;
    let count = row.count;
    while (count > 0 && ends[count - 1] === starts[count - 1]) count--;
    let first = 0;
    while (first < count && ends[first] === starts[first]) first++;
    if (first >= count || (count > headings.length && headings.length > 0)) return 0;
    if (first === count - 1 && headings.length > 1) return 0;
    const { column, text } = this.firstHeading;
    if (first === column && row.text[starts[first]] === text[0] && row.text.startsWith(text, starts[first]))
      return 0;
    const lead = row.codes[starts[first]];
    // What is not visible, or is a formula's `="`, may hide a blank or a heading.
    if (lead <= 32 || lead === 61 || (lead > 127 && !/[\p{L}\d]/u.test(row.text[starts[first]]))) return 0;
    const { serials } = this.interruptions;
    const mayHaveLabel = serials > first && serials < count && !isDigit(row.codes[ends[serials] - 1]);
    if (mayHaveLabel && this.strays.isStray(row.text.slice(starts[serials], ends[serials]), serials))
      return 0;
    if (isDigit(row.codes[ends[first] - 1]) && !this.interruptions.hasTitles) return count;
    const label = row.text.slice(starts[first], ends[first]);
    return this.interruptions.isSuspect(label) || this.strays.isStray(label, first) ? 0 : count;
  }

  private take(line: SheetLine): void {
    const { waiting, repeatedAt } = this;
    if (this.transposed) {
      this.transposed.body.push(line);
      checkLimit("cells", this.transposed.body.length * this.transposed.headings.length * 4);
    } else if (waiting) {
      waiting.push(line);
      const isEnough =
        repeatedAt === undefined
          ? waiting.length >= HEAD_LINES &&
            line.number > Number(this.context.options.headerRow ?? 0) + LINES_UNDER_HEADINGS
          : waiting.length > repeatedAt + LINES_UNDER_HEADINGS;
      if (isEnough) this.readWaiting();
    } else if (comeAgain(this.block!.headings, line)) {
      // Files that were joined end to end repeat their headings, and a later test program may have changed some.
      this.waiting = [...this.release("headings"), line];
      this.repeatedAt = this.waiting.length - 1;
    } else if (this.mayInterrupt(line)) {
      if (this.held.push(line) > MAX_TITLE_LINES) this.release("row");
    } else {
      this.release("row");
      this.store(line);
    }
  }

  private mayInterrupt(line: SheetLine): boolean {
    if (isPlain(this.context.options)) return false;
    const before = this.held.at(-1);
    if (
      before &&
      (this.interruptions.isKeyLine(before, line) || this.interruptions.continuesSummary(this.held, line))
    )
      return true;
    return this.interruptions.mayInterrupt(line, this.held.length > 0 || isApart(line, this.lastNumber));
  }

  private readWaiting(): void {
    const { table, context, block: earlier } = this;
    const head = readHead(this.waiting!, context, this.repeatedAt);
    this.waiting = undefined;
    if (!earlier && hasUnitsInColumns(head, context.options)) {
      this.transposed = head;
      return;
    }
    if (!earlier && this.delimiter) this.isProse = isProse(head, this.delimiter);
    const titles = isPlain(context.options) ? [] : titlesIn(head.titleLines);
    if (earlier && titles.length) this.hasSeveralTitles = true;
    this.closeBlock();
    const block = (this.block = new Block(table, head, context.notify));
    if (earlier) block.titles = earlier.titles;
    block.setTitles(titles);
    const isSame = String(earlier?.headings) === String(head.headings);
    block.specifying = isSame && head.specifying.length === 0 ? earlier!.specifying : head.specifying;
    this.reportLimits(head.specifying);
    this.interruptions.learn(head);
    if (!isPlain(context.options)) this.strays.learn(head);
    const column = firstColumn({ cells: head.headings, number: 0 });
    this.firstHeading = { column, text: String(head.headings[column]) };
    this.lastNumber = (head.body[0]?.number ?? 1) - 1;
    for (const line of head.body) this.take(line);
  }

  /** Deals with the held lines, now that it is known what follows. Gives those that belong to the next headings. */
  private release(sequel: Sequel): SheetLine[] {
    const { held, block } = this;
    if (held.length === 0 || !block) return [];
    this.held = [];
    const kinds = this.interruptions.classify(held, this.lastNumber, sequel);
    // A table whose only row is called "Total" still has that row.
    if (this.rowCount === 0 && sequel === "end") kinds[0] = "row";
    const ofKind = (kind: string): SheetLine[] => held.filter((_, at) => kinds[at] === kind);
    for (const line of ofKind("row")) this.store(line);
    for (const line of ofKind("summary")) {
      const row = this.interruptions.labelled(line);
      this.summaryLabels.add(row ? labelOf(row) : firstCell(line));
    }
    const [footer] = sequel === "end" ? ofKind("footer") : [];
    if (footer)
      this.context.notify(
        `The end of the file, from line ${footer.number} (${quote(firstCell(footer))}), is not data and was left out.`,
      );
    const trailers = titlesIn(ofKind("trailer"));
    block.setTitles(trailers);
    this.trailerKeys.push(...trailers.map(({ key }) => key));

    const specifying = ofKind("specification").map((line) => this.interruptions.labelled(line)!);
    this.reportLimits(specifying);
    // Limits are about the rows above them only where no rows follow, and the headings had none.
    const isAboutNext = sequel === "row" || (sequel === "headings" && block.specifying.length > 0);
    if (sequel === "headings") {
      if (!isAboutNext) block.specifying = withRows(block.specifying, specifying);
      return held.filter((_, at) => kinds[at] === "title" || (isAboutNext && kinds[at] === "specification"));
    }
    const titles = titlesIn(ofKind("title"));
    if (titles.length) this.hasSeveralTitles = true;
    if (isAboutNext && (titles.length || specifying.length)) this.closeBlock();
    block.setTitles(titles);
    block.specifying = withRows(block.specifying, specifying);
    return [];
  }

  private keepsTitle(key: string): boolean {
    return this.hasSeveralTitles || !isAboutExport(key);
  }

  /** The titles and limits that the block's rows would be given now. */
  private describeBlock(): string | undefined {
    const { block } = this;
    if (!block) return undefined;
    const titles = [...block.titles].filter(([key]) => this.keepsTitle(key));
    return JSON.stringify([titles, block.specifying.map(({ line }) => line.cells)]);
  }

  private closeBlock(): void {
    if (this.takenWith && this.takenWith !== this.describeBlock()) this.table.revisesEarlierRows = true;
    this.takenWith = undefined;
    this.block?.close((key) => this.keepsTitle(key));
    for (const key of this.trailerKeys) this.block?.titles.delete(key);
    this.trailerKeys = [];
  }

  private reportLimits(rows: LabelledRow[]): void {
    const labels = rows.filter(({ meaning }) => meaning !== "unit" && meaning !== "nominal").map(labelOf);
    if (labels.length)
      this.context.notify(
        `The limits were taken from the rows ${quoteSome(labels)}. To change one, set columns. ${PLAIN_ADVICE}`,
      );
  }

  private store(line: SheetLine): void {
    const { headings } = this.block!;
    const isOverlong =
      headings.length > 0 && line.cells.slice(headings.length).some((cell) => cell !== undefined);
    if (isOverlong && this.overlong.count++ === 0) this.overlong.first = line.number;
    this.strays.note(line);
    this.block!.add(line);
    this.rowCount++;
    this.lastNumber = line.number;
  }
}

function isProse({ headings, body }: Head, delimiter: string): boolean {
  const isRagged = body.some(({ cells }) => cells.length !== headings.length);
  const isNarrow = headings.length < 2 || delimiter === " ";
  return body.every(isAllText) && (isNarrow || (isRagged && !headings.some(meaningOf)));
}

/** Each of the later rows takes the place of an earlier one of its meaning. */
function withRows(earlier: LabelledRow[], later: LabelledRow[]): LabelledRow[] {
  return [...earlier.filter(({ meaning }) => !later.some((row) => row.meaning === meaning)), ...later];
}
