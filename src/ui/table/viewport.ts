import type { Position, Span, TableWindow } from "./model.js";

export const ROW_HEIGHT = 30;

/** Browsers cap an element's height, Firefox near 17 million pixels and lower when zoomed. */
const MAX_SCROLL_HEIGHT = 6_000_000;

/** Frozen columns that took more of the width than this would leave nothing to scroll. */
const MAX_FROZEN_SHARE = 0.6;

export const clamp = (value: number, least: number, greatest: number): number =>
  Math.max(least, Math.min(value, greatest));

export const within = ({ start, end }: Span, index: number): boolean => index >= start && index < end;

export const indexesOf = ({ start, end }: Span): number[] =>
  Array.from({ length: end - start }, (_, index) => start + index);

/** Where rows and columns lie, and which of them are in view. It knows no DOM. */
export class Viewport {
  rowCount = 0;
  frozen = 0;
  widths: number[] = [];
  /** Each column's left edge, then the total width. */
  edges = [0];
  /** The room for columns, and for body rows. */
  width = 0;
  height = 0;
  /** How far the content is scrolled. For a long table `top` is beyond what an element can scroll. */
  top = 0;
  left = 0;
  /** The column last revealed. It is kept in view when widths change, until the user scrolls or clicks. */
  revealed: number | undefined;

  setColumns(widths: number[], frozen: number): void {
    this.widths = widths;
    this.edges = [0];
    for (const width of widths) this.edges.push(this.edges.at(-1)! + width);
    const scrolls = this.edges.at(-1)! > this.width;
    this.frozen = Math.min(frozen, widths.length);
    while (this.frozen > 0 && scrolls && this.edges[this.frozen] > this.width * MAX_FROZEN_SHARE)
      this.frozen--;
    if (this.revealed !== undefined && this.revealed < widths.length)
      this.reveal({ row: -1, column: this.revealed });
  }

  get columnCount(): number {
    return this.edges.length - 1;
  }

  get scrollHeight(): number {
    return Math.min(this.rowCount * ROW_HEIGHT, MAX_SCROLL_HEIGHT);
  }

  get maxTop(): number {
    return Math.max(0, this.rowCount * ROW_HEIGHT - this.height);
  }

  /** Pixels of content for each pixel scrolled. */
  get scale(): number {
    return this.scrollHeight < MAX_SCROLL_HEIGHT ? 1 : this.maxTop / (MAX_SCROLL_HEIGHT - this.height);
  }

  /** The first row of which at least half shows. */
  get firstRow(): number {
    return Math.round(this.top / ROW_HEIGHT);
  }

  /** The rows in view and `margin` more on each side. */
  rows(margin = 0): Span {
    return {
      start: clamp(Math.floor(this.top / ROW_HEIGHT) - margin, 0, this.rowCount),
      end: Math.min(Math.ceil((this.top + this.height) / ROW_HEIGHT) + margin, this.rowCount),
    };
  }

  /** The scrolling columns in view and `margin` more on each side. */
  columns(margin = 0): Span {
    const start = Math.max(this.columnAt(this.left + this.edges[this.frozen]) - margin, this.frozen);
    return { start, end: clamp(this.columnAt(this.left + this.width) + 1 + margin, start, this.columnCount) };
  }

  /** The column at `x` of the content; the nearest one beyond either end. */
  columnAt(x: number): number {
    let [low, high] = [0, this.columnCount - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.edges[middle] <= x) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The column at `x` from the viewport's left edge. */
  columnUnder(x: number): number {
    return this.columnAt(x < this.edges[this.frozen] ? x : x + this.left);
  }

  /** Scrolls as little as brings a cell into view. */
  reveal({ row, column }: Position): void {
    if (row >= 0 && row < this.rowCount)
      this.top = clamp(this.top, (row + 1) * ROW_HEIGHT - this.height, row * ROW_HEIGHT);
    this.revealed = column;
    if (column < this.frozen) return;
    const [leftmost, rightmost] = [this.edges[column + 1] - this.width, this.edges[column]];
    this.left = Math.min(Math.max(this.left, leftmost), rightmost - this.edges[this.frozen]);
  }
}

export function covers(outer: TableWindow, inner: TableWindow): boolean {
  const holds = (a: Span, b: Span): boolean => b.start >= b.end || (a.start <= b.start && a.end >= b.end);
  return holds(outer.rows, inner.rows) && holds(outer.columns, inner.columns);
}
