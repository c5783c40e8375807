/** Rows and columns from `start` up to, but not including, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** A block of the body. The frozen columns belong to every window, whatever `columns` says. */
export interface TableWindow {
  rows: Span;
  columns: Span;
}

/** Header rows count up to -1, body rows from 0, and the rows stuck to the bottom from `rowCount`. */
export interface Position {
  row: number;
  column: number;
}

/** `content` is anything that Lit renders. A control in it needs `tabindex="-1"`: the table is one tab stop. */
export interface CellView {
  content?: unknown;
  /** The table itself styles `end`, which aligns right, and `strong`. */
  className?: string;
  /** The tooltip. A function is called only when the pointer is on the cell. */
  title?: string | (() => string);
  color?: string;
  background?: string;
  expanded?: boolean;
}

export interface RowView {
  /** The table itself styles `summary`. */
  className?: string;
  selected?: boolean;
}

export interface HeaderCell<Page = unknown> {
  column: number;
  /** Columns covered; one by default. */
  span?: number;
  /** Called only while the cell is in view, or for paper. */
  view(page: Page): CellView & { sort?: "ascending" | "descending" };
}

export interface ColumnResize {
  column: number;
  /** `auto` is a double click. */
  width: number | "auto";
  /** Ctrl or Command. */
  ctrl: boolean;
  alt: boolean;
}

export interface CellEvent<Page> extends Position {
  /** The data now shown. */
  page: Page;
  /** The cell's element. It is recycled once the table scrolls. */
  element: HTMLElement;
  event: MouseEvent | KeyboardEvent;
}

/** Text is pasted as text and numbers as numbers. */
export type CopiedValue = string | number | null;

/** Everything that a table shows. A page is whatever holds the data of one window. */
export interface TableModel<Page extends { window: TableWindow }> {
  /** The accessible name. */
  label: string;
  rowCount: number;
  /** One per column, in pixels. */
  widths: number[];
  /** Leading columns that stay in view, as far as the table's width allows. */
  frozen: number;
  /** Top down. Each row covers all columns, in order. */
  headers: HeaderCell<Page>[][];
  /** Rows stuck to the bottom. */
  footerRows?: number;
  headerHeight?: number;
  /** With this the table is as high as its rows, up to so many pixels. Without, it fills its flex parent. */
  maxHeight?: number;

  /** The data to start from, ideally that of the table's `window`. A new object replaces any page that `load` gave. */
  page: Page;
  load(window: TableWindow, signal: AbortSignal): Promise<Page>;
  /** A page of these rows with only what their keys need. */
  loadRows(rows: Span, compared: string[]): Promise<Page>;
  /** A page of these rows with every column, and with all that the bottom rows need. */
  loadForPaper(rows: Span, signal: AbortSignal): Promise<Page>;
  /** The rows of a page that have a cell of a kind that no earlier row has, such as the first failed value. */
  unusualRows?(page: Page): number[];
  /**
   * What a row or a column stands for. A key stays the same when new data moves it.
   * A row that has no name of its own is known by its values under the `compared` column keys.
   */
  rowKey(page: Page, row: number, compared: string[]): string | undefined;
  columnKey(column: number): string;
  /** Called for body and bottom rows, and only within the page's window. */
  cell(page: Page, row: number, column: number): CellView;
  /** What `cell` depends on beside the page and the widths. Without it, every update of the host redraws all cells. */
  dependencies?: unknown[];
  row?(page: Page, row: number): RowView;
  /** The values of a selected block, which may reach beyond the page and into the bottom rows. */
  copy(range: TableWindow): Promise<CopiedValue[][]>;

  /** A click, Enter or Space on any cell, headers included. */
  onActivate?(cell: CellEvent<Page>): void;
  onDoubleClick?(cell: CellEvent<Page>): void;
  /** A right click, the menu key or Alt+Down. True if a menu was opened. */
  onMenu?(cell: CellEvent<Page>): boolean;
  /** Called once per gesture. The table keeps the new width only if the next model has it in `widths`. */
  onResize?(resize: ColumnResize): void;
  /** Lets columns from `firstMovable` on be dragged. `to` is the column's index after the move. */
  onMove?(from: number, to: number): void;
  firstMovable?: number;
}
