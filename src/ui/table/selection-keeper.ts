import { MAX_COPIED_CELLS } from "./clipboard.js";
import type { Position, Span, TableModel, TableWindow } from "./model.js";
import type { CellSelection } from "./selection.js";
import { indexesOf, within } from "./viewport.js";

/** Rows are looked for this far from where they were, beyond the change in the number of rows. */
const REACH = 500;

/** What was selected in one result. */
interface Noted {
  anchor: Position;
  active: Position;
  range: TableWindow;
  started: number;
  rowCount: number;
  /** The key of each row of the range. It is undefined until it has been read. */
  rows: (string | undefined)[];
  columns: string[];
  /** The columns whose values may be part of a row's key. None if the range is too large to be copied. */
  compared: string[];
}

/** Where a run of keys starts among others, or -1 if it is not there whole and in order. */
function indexOfRun(keys: (string | undefined)[], run: (string | undefined)[]): number {
  const start = keys.indexOf(run[0]);
  return run.length > 0 && run.every((key, index) => key !== undefined && keys[start + index] === key)
    ? start
    : -1;
}

const footerKey = (index: number): string => `footer ${index}`;

/**
 * Keeps a selection on the same rows and columns when a new result puts them elsewhere. If they are no longer side by
 * side, it is dropped, so that a copy never holds cells that the user did not choose.
 */
export class SelectionKeeper<Page extends { window: TableWindow }> {
  private noted: Noted | undefined;
  /** The search for rows that the new page does not hold. */
  private search: Promise<void> | undefined;
  private isStartingOver = false;

  constructor(private readonly selection: CellSelection) {}

  /** The next result has other rows or another order, so the selection is not looked for in it. */
  startOver(): void {
    this.isStartingOver = true;
  }

  /** Notes what is selected now. Gives the reading of the keys that the page does not hold. */
  note(model: TableModel<Page>, page: Page): Promise<void> | undefined {
    const { anchor, active, range, started } = this.selection;
    const before = this.noted;
    const isSame = JSON.stringify([before?.anchor, before?.active]) === JSON.stringify([anchor, active]);
    if (this.search && before?.started !== started) this.forget();
    else if (this.search || isSame) return undefined;
    const isTooLong = range.rows.end - range.rows.start > MAX_COPIED_CELLS;
    const indexes = isTooLong || active.row < 0 ? [] : indexesOf(range.rows);
    const columns = indexesOf(range.columns).map(model.columnKey);
    const compared = indexes.length * columns.length > MAX_COPIED_CELLS ? [] : columns;
    const earlier = String(this.noted?.compared) === String(compared) ? this.noted : undefined;
    const rows = indexes.map(
      (row) => this.keyOnPage(model, page, row, compared) ?? earlier?.rows[row - earlier.range.rows.start],
    );
    const noted = { anchor, active, range, started, rowCount: model.rowCount, rows, columns, compared };
    this.noted = noted;
    if (!rows.includes(undefined)) return undefined;
    return this.readKeys(model, range.rows, compared).then((keys) => {
      // The data may already be newer than the screen.
      if (rows.every((key, index) => key === undefined || key === keys[index])) noted.rows = keys;
    });
  }

  /** Moves the selection into a new result. Gives the search, if one is needed. */
  follow(model: TableModel<Page>): Promise<void> | undefined {
    const { noted, isStartingOver } = this;
    const { page } = model;
    this.isStartingOver = false;
    this.search = undefined;
    if (!noted || isStartingOver || noted.active.row < 0) return this.forget();
    const held = indexesOf(page.window.rows).map((row) => this.keyOnPage(model, page, row, noted.compared));
    const onPage = indexOfRun(held, noted.rows);
    if (onPage >= 0) return this.settle(model, noted, page.window.rows.start + onPage);

    // Those of its rows that are in view stay marked while the rest are checked.
    const selected = new Set(noted.rows);
    const seen = held.findIndex((key) => key !== undefined && selected.has(key));
    if (seen >= 0) this.moveTo(model, noted, page.window.rows.start + seen - noted.rows.indexOf(held[seen]));
    const reach = REACH + Math.min(Math.abs(model.rowCount - noted.rowCount), MAX_COPIED_CELLS);
    const around = { start: Math.max(noted.range.rows.start - reach, 0), end: noted.range.rows.end + reach };
    const search: Promise<void> = (
      noted.rows.length ? this.readKeys(model, around, noted.compared) : Promise.resolve([])
    ).then((keys) => {
      if (search !== this.search) return;
      const found = indexOfRun(keys, noted.rows);
      this.settle(model, noted, found < 0 ? undefined : around.start + found);
    });
    this.search = search;
    return search;
  }

  /** Resolves once the selection has been found in the newest result, or dropped. */
  async settled(): Promise<void> {
    while (this.search) await this.search;
  }

  /** Whether the data, which may be newer than the screen, still has the selected rows at their place. */
  async isCurrent(model: TableModel<Page>): Promise<boolean> {
    const { noted } = this;
    if (!noted) return false;
    const keys = await this.readKeys(model, noted.range.rows, noted.compared);
    return noted.rows.every((key, index) => key === undefined || key === keys[index]);
  }

  private forget(): undefined {
    this.noted = undefined;
    this.search = undefined;
  }

  private settle(model: TableModel<Page>, noted: Noted, firstRow: number | undefined): undefined {
    if (firstRow === undefined || !this.moveTo(model, noted, firstRow)) {
      this.selection.drop();
      return this.forget();
    }
    const { anchor, active, range } = this.selection;
    this.noted = { ...noted, anchor, active, range, rowCount: model.rowCount };
    this.search = undefined;
  }

  /** False if the columns are no longer there. */
  private moveTo(model: TableModel<Page>, noted: Noted, firstRow: number): boolean {
    const keys = model.widths.map((_, column) => model.columnKey(column));
    const firstColumn = indexOfRun(keys, noted.columns);
    const moved = ({ row, column }: Position): Position => ({
      row: row + firstRow - noted.range.rows.start,
      column: column + firstColumn - noted.range.columns.start,
    });
    if (firstColumn >= 0) this.selection.shift(moved(noted.anchor), moved(noted.active));
    return firstColumn >= 0;
  }

  private keyOnPage(
    model: TableModel<Page>,
    page: Page,
    row: number,
    compared: string[],
  ): string | undefined {
    const { rowCount, footerRows = 0 } = model;
    if (row >= rowCount) return row < rowCount + footerRows ? footerKey(row - rowCount) : undefined;
    return within(page.window.rows, row) ? model.rowKey(page, row, compared) : undefined;
  }

  /** A reading that fails finds no rows, which drops the selection. */
  private async readKeys(
    model: TableModel<Page>,
    { start, end }: Span,
    compared: string[],
  ): Promise<(string | undefined)[]> {
    const last = Math.min(end, model.rowCount + (model.footerRows ?? 0));
    const body = { start: Math.min(start, model.rowCount), end: Math.min(last, model.rowCount) };
    const page = await model.loadRows(body, compared).catch(() => undefined);
    return page
      ? indexesOf({ start, end: last }).map((row) => this.keyOnPage(model, page, row, compared))
      : [];
  }
}
