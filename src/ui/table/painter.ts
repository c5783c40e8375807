import { html, render } from "lit";
import { keepOrder } from "../text-order.js";
import type { CellView, HeaderCell, Position, TableModel, TableWindow } from "./model.js";
import { arrange } from "./recycling.js";
import type { PooledRow, WindowRenderer } from "./renderer.js";
import type { CellSelection } from "./selection.js";
import { indexesOf, ROW_HEIGHT, within, type Viewport } from "./viewport.js";
import { MIN_COLUMN_WIDTH } from "./widths.js";

type AnyModel = TableModel<{ window: TableWindow }>;

/** All that one drawing is made from. */
export interface Frame {
  model: AnyModel;
  page: AnyModel["page"];
  viewport: Viewport;
  selection: CellSelection;
  /** Cells drawn under another version are out of date. */
  version: number;
  /** Whether the host has rendered since the last drawing. The headers are then drawn again. */
  hasHostUpdated: boolean;
}

/** A cell on screen. A header cell may span several columns. */
export interface ShownCell extends Position {
  span: number;
  element: HTMLElement;
}

/** What a cell's element shows. */
interface Drawn extends Position {
  span: number;
  /** The element is drawn again when this changes. */
  stamp: string;
  className: string;
  title?: CellView["title"];
}

function titleOf({ title }: Drawn): string | undefined {
  const text = typeof title === "function" ? title() : title;
  return text && keepOrder(text);
}

/** Drawn beyond the view, for the moment between a scroll and its event. */
const SPARE_ROWS = 4;
const SPARE_COLUMNS = 1;
/** Making a row costs far more than refilling one, so the first screen is made in several tasks of this many ms. */
const BUILD_TIME = 15;

function setAttribute(element: Element, name: string, value: string | number | boolean | undefined): void {
  if (value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

function fillGroup(group: HTMLElement, rows: HTMLElement[]): void {
  arrange(group, rows);
  setAttribute(group, "role", rows.length ? "rowgroup" : undefined);
}

/** A row's cells in view, each with its column's slot. A wide header takes that of its first column in view. */
function placeCells(
  { model, viewport }: Frame,
  row: number,
  columnSlots: Map<number, number>,
): (Partial<HeaderCell> & { column: number; slot: number })[] {
  if (row >= 0) return [...columnSlots].map(([column, slot]) => ({ column, slot }));
  const { start, end } = viewport.columns(SPARE_COLUMNS);
  return model.headers
    .at(row)!
    .filter(({ column, span = 1 }) => column < viewport.frozen || (column + span > start && column < end))
    .map((cell) => ({ ...cell, slot: columnSlots.get(cell.column) ?? columnSlots.get(start)! }));
}

/** Writes the cells in view into the renderer's rows. A cell that stays in view is not touched. */
export class Painter {
  private readonly drawn = new WeakMap<Element, Drawn>();
  /** The slots of the pooled rows that have been painted before. */
  private readonly usedSlots = new Set<number>();
  private active: HTMLElement | undefined;
  private hovered: HTMLElement | undefined;

  constructor(private readonly renderer: WindowRenderer) {
    renderer.scroller.addEventListener("pointerover", ({ target }) => {
      this.hovered = this.cellAt(target)?.element;
      if (this.hovered) setAttribute(this.hovered, "title", titleOf(this.drawn.get(this.hovered)!));
    });
  }

  /** The cell that holds a node. */
  cellAt(target: EventTarget | null): ShownCell | undefined {
    const element = (target as Element | null)?.closest?.<HTMLElement>(".tabulator-cell");
    const drawn = element && this.drawn.get(element);
    return drawn ? { row: drawn.row, column: drawn.column, span: drawn.span, element } : undefined;
  }

  get activeCell(): ShownCell | undefined {
    return this.cellAt(this.active ?? null);
  }

  /** Reserves rows and columns for any scroll position, so that the pool need not grow during a scroll. */
  reserve({ model, viewport }: Frame): void {
    const { frozen, width, height, columnCount } = viewport;
    const mostRows = Math.ceil(height / ROW_HEIGHT) + 1 + 2 * SPARE_ROWS;
    const mostColumns = Math.ceil(width / MIN_COLUMN_WIDTH) + 1 + 2 * SPARE_COLUMNS;
    // A column that is sized to its content may be narrower than a user can make it.
    const { start, end } = viewport.columns(SPARE_COLUMNS);
    this.renderer.reserve({
      rows: model.headers.length + mostRows + (model.footerRows ?? 0),
      columns: Math.max(Math.min(mostColumns, columnCount), frozen + end - start),
    });
  }

  /** False if time ran out before the last rows were made. Call `reserve` first. */
  paint(frame: Frame): boolean {
    const deadline = performance.now() + BUILD_TIME;
    const { renderer } = this;
    const { scroller } = renderer;
    const { model, viewport } = frame;
    const { rowCount, headers, footerRows = 0 } = model;
    const headRows = indexesOf({ start: -headers.length, end: 0 });
    const bodyRows = indexesOf(viewport.rows(SPARE_ROWS));
    const footRows = indexesOf({ start: rowCount, end: rowCount + footerRows });
    // Read before anything is written, which would make the browser lay the table out first.
    const offset = scroller.scrollTop - viewport.top + bodyRows[0] * ROW_HEIGHT;
    const pooled = renderer.assignRows([...headRows, ...bodyRows, ...footRows]);
    const columnSlots = renderer.assignColumns(
      [...indexesOf({ start: 0, end: viewport.frozen }), ...indexesOf(viewport.columns(SPARE_COLUMNS))],
      viewport.widths,
    );
    const paintRow = (row: number): HTMLElement => {
      const element = this.paintRow(frame, pooled.get(row)!, row, columnSlots);
      element.style.marginTop = row === bodyRows[0] ? `${offset}px` : "";
      return element;
    };

    this.active = undefined;
    fillGroup(renderer.head, headRows.map(paintRow));
    const painted: HTMLElement[] = [];
    for (const row of bodyRows) {
      const isNew = !this.usedSlots.has(pooled.get(row)!.slot);
      if (isNew && painted.length > 0 && performance.now() >= deadline) break;
      painted.push(paintRow(row));
    }
    fillGroup(renderer.body, painted);
    fillGroup(renderer.foot, footRows.map(paintRow));

    setAttribute(scroller, "aria-label", model.label);
    setAttribute(scroller, "aria-rowcount", headers.length + rowCount + footerRows);
    setAttribute(scroller, "aria-colcount", viewport.columnCount);
    setAttribute(scroller, "aria-activedescendant", this.activeCell?.element.id);
    scroller.classList.toggle("scrolled", viewport.left > 0);
    return painted.length === bodyRows.length;
  }

  private paintRow(
    frame: Frame,
    pooled: PooledRow,
    row: number,
    columnSlots: Map<number, number>,
  ): HTMLElement {
    const { model, page, viewport } = frame;
    const { edges } = viewport;
    const rowElement = pooled.element;
    const isLoaded = row >= model.rowCount || within(page.window.rows, row);
    const view = isLoaded ? model.row?.(page, row) : undefined;
    const height = (row < 0 && model.headerHeight) || ROW_HEIGHT;
    this.usedSlots.add(pooled.slot);
    setAttribute(rowElement, "class", `tabulator-row ${view?.className ?? ""}`);
    setAttribute(rowElement, "aria-rowindex", row + model.headers.length + 1);
    setAttribute(rowElement, "aria-selected", view?.selected);
    rowElement.style.height = `${height}px`;

    // The frozen cells of a header and of the first row in view may name the group that the table is scrolled to.
    const dependsOnScroll = row < 0 || row === viewport.firstRow;
    let edge = 0;
    const elements = placeCells(frame, row, columnSlots).map(({ column, span = 1, view: header, slot }) => {
      const element = pooled.cell(slot);
      const hasData = isLoaded && (column < model.frozen || within(page.window.columns, column));
      const gap = edges[column] - edge;
      edge = edges[column + span];
      const stamp = [
        frame.version,
        row,
        column,
        hasData,
        dependsOnScroll && column < model.frozen && [viewport.firstRow, page.window.rows.start],
      ].join();
      const marginLeft = gap ? `${gap}px` : "";
      if (element.style.marginLeft !== marginLeft) element.style.marginLeft = marginLeft;
      if ((header && frame.hasHostUpdated) || this.drawn.get(element)?.stamp !== stamp) {
        const cell = header?.(page) ?? (hasData ? model.cell(page, row, column) : { className: "pending" });
        this.paintCell(frame, element, cell, { row, column, span, stamp, className: cell.className ?? "" });
      }
      this.markCell(frame, element);
      return element;
    });
    arrange(rowElement, elements);
    return rowElement;
  }

  private paintCell(
    { model, viewport: { edges, frozen } }: Frame,
    element: HTMLElement,
    view: ReturnType<HeaderCell["view"]>,
    drawn: Drawn,
  ): void {
    const { row, column, span } = drawn;
    const { style } = element;
    const isFrozen = column + span <= frozen;
    if (isFrozen) drawn.className += column + span === frozen ? " frozen last-frozen" : " frozen";
    this.drawn.set(element, drawn);
    // Tabulator keeps the cell as wide as one column.
    style.minWidth = span > 1 ? `${edges[column + span] - edges[column]}px` : "";
    style.left = isFrozen ? `${edges[column]}px` : "";
    style.color = view.color ?? "";
    style.backgroundColor = view.background ?? "";
    const isHeader = row < 0 && view.content != null && view.content !== "";
    setAttribute(element, "role", isHeader ? "columnheader" : "gridcell");
    setAttribute(element, "aria-colindex", column + 1);
    setAttribute(element, "aria-colspan", span > 1 ? span : undefined);
    setAttribute(element, "aria-sort", isHeader ? view.sort : undefined);
    setAttribute(element, "aria-expanded", view.expanded);
    drawn.title = view.title;
    setAttribute(
      element,
      "title",
      element === this.hovered ? titleOf(drawn) : typeof view.title === "string" ? view.title : undefined,
    );
    if (row >= 0) return void render(view.content, element);
    const handle = row === -1 && model.onResize ? html`<div class="resize"></div>` : "";
    render(
      html`<div class="heading ${span > 1 ? "spanning" : ""}">${view.content}</div>
        ${handle}`,
      element,
    );
    // A wide header's text stays beside the frozen columns while its columns scroll by.
    (element.firstElementChild as HTMLElement).style.left = span > 1 && !isFrozen ? `${edges[frozen]}px` : "";
  }

  private markCell({ selection }: Frame, element: HTMLElement): void {
    const { row, column, span, className } = this.drawn.get(element)!;
    const { active } = selection;
    const isActive = active.row === row && within({ start: column, end: column + span }, active.column);
    const inRange = selection.holds(row, column);
    if (isActive) this.active = element;
    setAttribute(element, "class", `tabulator-cell ${className}${isActive ? " active" : ""}`);
    setAttribute(element, "aria-selected", inRange || undefined);
    // A new id for each position makes screen readers announce a recycled element.
    setAttribute(element, "id", isActive ? `cell-${row}-${column}` : undefined);
  }
}
