import { followDrag } from "../controls/drag.js";
import { pointIn, scaleOf } from "../coordinates.js";
import { keyPress } from "../key-press.js";
import type { CellEvent, Position } from "./model.js";
import type { Frame, Painter, ShownCell } from "./painter.js";
import type { WindowRenderer } from "./renderer.js";
import { clamp, ROW_HEIGHT } from "./viewport.js";
import { boundedWidth } from "./widths.js";

/** What input needs of its table. */
export interface InputTarget {
  frame(): Frame;
  draw(): void;
  /** Shows a column at another width while it is dragged. */
  preview(resize: { column: number; width: number } | undefined): void;
  copy(): void;
}

const RESIZE_STEP = 10;
const CONTROLS = "a, button, input, select, textarea";

/** Turns pointer and key events into selection, scrolling and the model's callbacks. */
export class TableInput {
  constructor(
    private readonly table: InputTarget,
    private readonly renderer: WindowRenderer,
    private readonly painter: Painter,
  ) {
    const { scroller } = renderer;
    scroller.addEventListener("keydown", (event) => {
      if (event.target !== scroller || !this.onKey(event)) return;
      event.preventDefault();
      table.draw();
    });
    scroller.addEventListener("pointerdown", (event) => this.onPointerDown(event));
    // A button in a cell would lose the focus when its element is recycled.
    scroller.addEventListener("focusin", (event) => {
      if ((event.target as Element).matches("a, button")) scroller.focus({ preventScroll: true });
    });
    scroller.addEventListener("click", (event) => this.onClick(event));
    scroller.addEventListener("dblclick", (event) => this.onClick(event));
    scroller.addEventListener("contextmenu", (event) => {
      // The menu key's event targets the scroller, and means the active cell.
      const cell = painter.cellAt(event.target) ?? (event.button === 2 ? undefined : painter.activeCell);
      if (cell && table.frame().model.onMenu?.(this.describe(cell, event))) event.preventDefault();
    });
  }

  private describe(cell: ShownCell, event: MouseEvent | KeyboardEvent): CellEvent<Frame["page"]> {
    return { ...cell, event, page: this.table.frame().page };
  }

  private resize(column: number, width: number | "auto", keys: Partial<MouseEvent> = {}): void {
    const ctrl = Boolean(keys.ctrlKey || keys.metaKey);
    this.table.frame().model.onResize?.({ column, width, ctrl, alt: Boolean(keys.altKey) });
  }

  private onClick(event: MouseEvent): void {
    const target = event.target as Element;
    const cell = this.painter.cellAt(target);
    if (!cell || target.closest(CONTROLS)) return;
    const { model } = this.table.frame();
    const isDouble = event.type === "dblclick";
    if (target.closest(".resize")) {
      if (isDouble) this.resize(cell.column + cell.span - 1, "auto", event);
    } else if (isDouble) model.onDoubleClick?.(this.describe(cell, event));
    else if (cell.row < 0 || !event.shiftKey) model.onActivate?.(this.describe(cell, event));
  }

  private onPointerDown(event: PointerEvent): void {
    const target = event.target as Element;
    const cell = this.painter.cellAt(target);
    this.table.frame().viewport.revealed = undefined;
    if (!cell || event.button !== 0) return;
    if (target.closest(".resize")) return this.dragWidth(event, cell.column + cell.span - 1);
    const { model, selection } = this.table.frame();
    selection.moveTo({ row: cell.row, column: cell.column }, event.shiftKey && cell.row >= 0);
    this.table.draw();
    // A finger that moves is scrolling.
    if (event.pointerType === "touch" || target.closest(CONTROLS)) return;
    if (cell.row >= 0) this.dragRange(event, cell.column);
    else if (model.onMove && cell.column >= (model.firstMovable ?? 0)) this.dragColumn(event, cell.column);
  }

  private dragWidth(down: PointerEvent, column: number): void {
    const start = this.table.frame().model.widths[column];
    const scale = scaleOf(this.renderer.scroller);
    const widthAt = ({ x }: PointerEvent): number => boundedWidth(Math.round(start + (x - down.x) / scale.x));
    followDrag(down, {
      move: (event) => this.table.preview({ column, width: widthAt(event) }),
      end: (event) => {
        if (event) this.resize(column, widthAt(event), event);
        this.table.preview(undefined);
      },
    });
  }

  /** The cell that a drag from a column has reached. It may lie out of view, and is then to be revealed. */
  private positionOf(event: PointerEvent, from: number): Position {
    const { viewport } = this.table.frame();
    const { scroller, head } = this.renderer;
    const { x, y } = pointIn(scroller, event);
    const column = viewport.columnUnder(x);
    // The frozen columns cover those that have scrolled by, which the drag has to pass first.
    const isScrollingBack = column < viewport.frozen && from >= viewport.frozen && viewport.left >= 1;
    return {
      row: clamp(Math.floor((y - head.offsetHeight + viewport.top) / ROW_HEIGHT), 0, viewport.rowCount - 1),
      column: isScrollingBack ? Math.max(viewport.columns().start - 1, viewport.frozen) : column,
    };
  }

  private dragRange(down: PointerEvent, from: number): void {
    const move = (event: PointerEvent): void => {
      const { selection, viewport } = this.table.frame();
      selection.moveTo(this.positionOf(event, from), true);
      viewport.reveal(selection.active);
      this.table.draw();
    };
    followDrag(down, { move, end() {}, repeats: true });
  }

  private dragColumn(down: PointerEvent, from: number): void {
    const marker = document.createElement("div");
    marker.className = "drop-marker";
    let to = from;
    followDrag(down, {
      repeats: true,
      move: (event) => {
        const { model, viewport } = this.table.frame();
        to = Math.max(this.positionOf(event, from).column, model.firstMovable ?? 0);
        viewport.reveal({ row: -1, column: to });
        this.table.draw();
        const edge = viewport.edges[to > from ? to + 1 : to];
        marker.style.left = `${to < viewport.frozen ? edge : edge - viewport.left}px`;
        this.renderer.scroller.after(marker);
      },
      end: (event) => {
        marker.remove();
        if (event) this.move(from, to);
      },
    });
  }

  private move(from: number, to: number): void {
    const { model, selection, viewport } = this.table.frame();
    const first = model.firstMovable ?? 0;
    if (!model.onMove || from === to || Math.min(from, to) < first || to >= viewport.columnCount) return;
    model.onMove(from, to);
    selection.moveTo({ row: -1, column: to });
    viewport.reveal(selection.active);
  }

  /** True if the key was one of ours. */
  private onKey(event: KeyboardEvent): boolean {
    const { model, selection, viewport } = this.table.frame();
    const { key, ctrl, shift, alt } = keyPress(event);
    const { row, column } = selection.active;
    const last = { row: model.rowCount + (model.footerRows ?? 0) - 1, column: viewport.columnCount - 1 };
    const sideways = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;

    if (key === "Enter" || key === " " || (alt && key === "ArrowDown")) {
      viewport.reveal(selection.active);
      this.table.draw();
      const cell = this.painter.activeCell;
      if (cell) model[key === "ArrowDown" ? "onMenu" : "onActivate"]?.(this.describe(cell, event));
    } else if (alt) return false;
    else if (ctrl && key === "c") this.table.copy();
    else if (ctrl && key === "a") {
      if (model.rowCount) selection.select({ ...last, row: model.rowCount - 1 }, { row: 0, column: 0 });
    } else if (key === "Escape" && selection.isRange) selection.moveTo(selection.active);
    else if (row < 0 && shift && sideways) {
      if (ctrl) this.move(column, column + sideways);
      else this.resize(column, boundedWidth(Math.round(model.widths[column] + sideways * RESIZE_STEP)));
    } else {
      const next = this.destination(key, ctrl, last);
      if (!next) return false;
      selection.moveTo(next, shift);
      selection.keepWithin({ row: -model.headers.length, column: 0 }, last);
      viewport.reveal(selection.active);
    }
    return true;
  }

  private destination(key: string, ctrl: boolean, last: Position): Position | undefined {
    const { model, selection, viewport } = this.table.frame();
    const { row, column } = selection.active;
    const cell = this.painter.activeCell ?? { column, span: 1 };
    const pageRows = Math.max(1, Math.floor(viewport.height / ROW_HEIGHT));
    const lastBodyRow = model.rowCount - 1;
    const destinations: Record<string, Position> = {
      ArrowUp: { row: ctrl ? Math.min(row, 0) : row - 1, column },
      ArrowDown: { row: ctrl ? Math.max(row, lastBodyRow) : row + 1, column },
      ArrowLeft: { row, column: ctrl ? 0 : cell.column - 1 },
      ArrowRight: { row, column: ctrl ? last.column : cell.column + cell.span },
      PageUp: { row: Math.max(row - pageRows, Math.min(row, 0)), column },
      PageDown: { row: Math.min(row + pageRows, Math.max(row, lastBodyRow)), column },
      Home: { row: ctrl ? 0 : row, column: 0 },
      End: { row: ctrl ? lastBodyRow : row, column: last.column },
    };
    return destinations[key];
  }
}
