import type { Position, TableWindow } from "./model.js";
import { clamp, within } from "./viewport.js";

/** The cell that the keyboard is on, and the block between it and the anchor. */
export class CellSelection {
  active: Position = { row: -1, column: 0 };
  anchor = this.active;
  /** New data took the selected cells away, and the user has chosen no others. */
  isDropped = false;
  /** How many selections the user has begun. */
  started = 0;

  /** With `extend`, the anchor stays. A range never includes a header. */
  moveTo(position: Position, extend = false): void {
    const isExtended = extend && this.anchor.row >= 0;
    this.active = isExtended ? { ...position, row: Math.max(position.row, 0) } : position;
    this.isDropped = false;
    if (!isExtended) this.select(position, position);
  }

  select(anchor: Position, active: Position): void {
    this.shift(anchor, active);
    this.isDropped = false;
    this.started++;
  }

  /** Puts the same selection at another place. */
  shift(anchor: Position, active: Position): void {
    this.anchor = anchor;
    this.active = active;
  }

  /** The keyboard keeps its place. */
  drop(): void {
    this.anchor = this.active;
    this.isDropped = true;
  }

  keepWithin(first: Position, last: Position): void {
    const kept = ({ row, column }: Position): Position => ({
      row: clamp(row, first.row, last.row),
      column: clamp(column, first.column, last.column),
    });
    this.shift(kept(this.anchor), kept(this.active));
  }

  get range(): TableWindow {
    const span = (a: number, b: number): TableWindow["rows"] => ({
      start: Math.min(a, b),
      end: Math.max(a, b) + 1,
    });
    const { active, anchor } = this;
    return { rows: span(active.row, anchor.row), columns: span(active.column, anchor.column) };
  }

  get isRange(): boolean {
    return this.active.row !== this.anchor.row || this.active.column !== this.anchor.column;
  }

  /** Whether a cell is in a range of several. */
  holds(row: number, column: number): boolean {
    if (!this.isRange) return false;
    const { rows, columns } = this.range;
    return within(rows, row) && within(columns, column);
  }
}
