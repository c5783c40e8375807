import { html, render } from "lit";
import type { CellView, HeaderCell, Position, TableModel, TableWindow } from "./model.js";
import type { CellSelection } from "./selection.js";
import type { Surface } from "./surface.js";
import { indexesOf, ROW_HEIGHT, within, type Viewport } from "./viewport.js";

export type AnyModel = TableModel<{ window: TableWindow }>;

export interface Frame {
  model: AnyModel;
  page: AnyModel["page"];
  viewport: Viewport;
  selection: CellSelection;
  /** Cells drawn under another version are out of date. */
  version: number;
  /** Headers are few, and are drawn whenever the host is. */
  hasHostUpdated: boolean;
}

interface Drawn extends Position {
  span: number;
  stamp: string;
  className: string;
  title?: CellView["title"];
}

const titleOf = ({ title }: Drawn): string | undefined => (typeof title === "function" ? title() : title);

/** Drawn beyond the view, for the moment between a scroll and its event. */
const SPARE_ROWS = 4;
const SPARE_COLUMNS = 1;
/** Making a row costs several times what refilling it does, so a first screen is made over a few tasks of this many ms. */
const BUILD_TIME = 15;

/** Gives each key the slot that it had, else a free one. `held` is each slot's key. */
function recycle(held: number[], keys: number[]): number[] {
  const wanted = new Set(keys);
  // Taken in the order in which they stand, so that after a jump no element has to move.
  const free = [...held.keys()].filter((slot) => !wanted.has(held[slot])).sort((a, b) => held[a] - held[b]);
  return keys.map((key) => {
    const had = held.indexOf(key);
    const slot = had >= 0 ? had : (free.shift() ?? held.length);
    held[slot] = key;
    return slot;
  });
}

/** Makes these the children, in this order. An element that moves is laid out anew, so few do. */
function arrange(parent: Element, children: Element[]): void {
  const places = new Map(children.map((child, index) => [child, index]));
  for (const child of [...parent.children]) if (!places.has(child)) child.remove();
  let next = parent.firstElementChild;
  children.forEach((child, index) => {
    // One that belongs far ahead was recycled from this end to the other.
    while (next && places.get(next)! - index > (children.length - index) / 2) {
      const recycled: Element = next;
      next = next.nextElementSibling;
      recycled.remove();
    }
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
  });
}

function setAttribute(element: Element, name: string, value: string | number | boolean | undefined): void {
  if (value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** Puts the cells in view on a surface's slots. A cell that stays in view is not touched. */
export class Painter {
  private readonly rowKeys: number[] = [];
  private readonly columnKeys: number[][] = [];
  private readonly drawn = new WeakMap<Element, Drawn>();
  private active: HTMLElement | undefined;

  private hovered: HTMLElement | undefined;

  constructor(private readonly surface: Surface) {
    surface.scroller.addEventListener("pointerover", ({ target }) => {
      this.hovered = this.cellAt(target)?.element;
      if (this.hovered) setAttribute(this.hovered, "title", titleOf(this.drawn.get(this.hovered)!));
    });
  }

  /** The cell that holds a node. */
  cellAt(target: EventTarget | null): (Position & { span: number; element: HTMLElement }) | undefined {
    const element = (target as Element | null)?.closest?.<HTMLElement>(".tabulator-cell");
    const drawn = element && this.drawn.get(element);
    return drawn ? { row: drawn.row, column: drawn.column, span: drawn.span, element } : undefined;
  }

  get activeCell(): ReturnType<Painter["cellAt"]> {
    return this.cellAt(this.active ?? null);
  }

  /** False if time ran out before the last rows were made. */
  paint(frame: Frame): boolean {
    const deadline = performance.now() + BUILD_TIME;
    let isWhole = true;
    const { model, viewport } = frame;
    const { scroller, head, body, foot } = this.surface;
    const { rowCount, headers, footerRows = 0 } = model;
    const bodyRows = viewport.rows(SPARE_ROWS);
    const groups = [
      { start: -headers.length, end: 0 },
      bodyRows,
      { start: rowCount, end: rowCount + footerRows },
    ];
    const rowSlots = recycle(this.rowKeys, groups.flatMap(indexesOf));
    const offset = scroller.scrollTop - viewport.top + bodyRows.start * ROW_HEIGHT;
    this.active = undefined;
    [head, body, foot].forEach((parent, group) => {
      const elements = indexesOf(groups[group]).flatMap((row, index) => {
        const slot = rowSlots.shift()!;
        if (parent === body) {
          isWhole &&= index === 0 || slot in this.columnKeys || performance.now() < deadline;
          if (!isWhole) return [];
        }
        const element = this.paintRow(frame, slot, row);
        element.style.marginTop = parent === body && index === 0 ? `${offset}px` : "";
        return element;
      });
      arrange(parent, elements);
      setAttribute(parent, "role", elements.length ? "rowgroup" : undefined);
    });
    setAttribute(scroller, "aria-label", model.label);
    setAttribute(scroller, "aria-rowcount", headers.length + rowCount + footerRows);
    setAttribute(scroller, "aria-colcount", viewport.columnCount);
    setAttribute(scroller, "aria-activedescendant", this.activeCell?.element.id);
    scroller.classList.toggle("scrolled", viewport.left > 0);
    return isWhole;
  }

  private paintRow(frame: Frame, slot: number, row: number): HTMLElement {
    const rowElement = this.surface.row(slot);
    const { model, page, viewport } = frame;
    const { frozen, edges } = viewport;
    const columns = viewport.columns(SPARE_COLUMNS);
    const isLoaded = row >= model.rowCount || within(page.window.rows, row);
    const view = isLoaded ? model.row?.(page, row) : undefined;
    const height = (row < 0 && model.headerHeight) || ROW_HEIGHT;
    setAttribute(rowElement, "class", `tabulator-row ${view?.className ?? ""}`);
    setAttribute(rowElement, "aria-rowindex", row + model.headers.length + 1);
    setAttribute(rowElement, "aria-selected", view?.selected);
    rowElement.style.height = `${height}px`;

    const cells: (Pick<HeaderCell, "column" | "span"> & Partial<HeaderCell>)[] =
      row < 0
        ? model.headers
            .at(row)!
            .filter(
              ({ column, span = 1 }) =>
                column < frozen || (column + span > columns.start && column < columns.end),
            )
        : [...indexesOf({ start: 0, end: frozen }), ...indexesOf(columns)].map((column) => ({ column }));
    const cellSlots = recycle(
      (this.columnKeys[slot] ??= []),
      cells.map(({ column }) => column),
    );
    // The frozen cells of these rows may say where the table is scrolled to.
    const follows = row < 0 || row === viewport.firstRow;
    let edge = 0;
    const elements = cells.map(({ column, span = 1, view: header }, index) => {
      const element = this.surface.cell(slot, cellSlots[index]);
      const hasData = isLoaded && (column < model.frozen || within(page.window.columns, column));
      const gap = edges[column] - edge;
      edge = edges[column + span];
      const stamp = [
        frame.version,
        row,
        column,
        hasData,
        follows && column < model.frozen && [viewport.firstRow, page.window.rows.start],
      ].join();
      const marginLeft = gap ? `${gap}px` : "";
      if (element.style.marginLeft !== marginLeft) element.style.marginLeft = marginLeft;
      if ((header && frame.hasHostUpdated) || this.drawn.get(element)?.stamp !== stamp) {
        const cell = header?.() ?? (hasData ? model.cell(page, row, column) : { className: "pending" });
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
    style.width = `${edges[column + span] - edges[column]}px`;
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
