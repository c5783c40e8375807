import type Tabulator from "tabulator-tables/src/js/core/Tabulator.js";

/** A row element and its cell elements, which show whatever they are given. */
export interface RowSlot {
  element: HTMLElement;
  cells: HTMLElement[];
}

/** Slots are added several at a time, since Tabulator rebuilds them all. */
const SPARE_SLOTS = 4;

/**
 * Tabulator's scroller with a pool of its rows and cells. It is given blank rows and columns, one for each
 * that fits on screen, and never the data. Its own header stays unused: it is not windowed, its column
 * groups have no valid role, and it writes titles as HTML.
 */
export class Surface {
  readonly scroller: HTMLElement;
  readonly head = rowGroup("head");
  readonly body: HTMLElement;
  readonly foot = rowGroup("foot");
  slots: RowSlot[] = [];

  /** Tabulator needs a DOM to be imported at all, so it is not imported until there is one. */
  static async build(root: HTMLElement): Promise<Surface> {
    const { default: Tabulator } = await import("tabulator-tables/src/js/core/Tabulator.js");
    const { default: Renderer } = await import("tabulator-tables/src/js/core/rendering/Renderer.js");
    const tabulator = new Tabulator(root, {
      // The base renderer places nothing, which leaves that to `Painter`.
      renderVertical: Renderer,
      renderHorizontal: Renderer,
      headerVisible: false,
      dataLoader: false,
      textDirection: "ltr",
    });
    // Without a node for a title Tabulator writes HTML, which Trusted Types refuse.
    tabulator.eventBus.subscribe("column-format", () => new Text());
    await new Promise<void>((resolve) => tabulator.on("tableBuilt", resolve));
    return new Surface(root, tabulator);
  }

  private constructor(
    root: HTMLElement,
    private readonly tabulator: Tabulator,
  ) {
    this.scroller = tabulator.rowManager.element;
    this.body = tabulator.rowManager.tableElement;
    // The scroller takes the focus and holds the header, so the role is its.
    root.removeAttribute("role");
    root.removeAttribute("aria-owns");
    root.replaceChildren(this.scroller);
    this.scroller.setAttribute("role", "grid");
    this.scroller.setAttribute("aria-multiselectable", "true");
    this.scroller.replaceChildren(this.head, this.body, this.foot);
  }

  /** Makes sure of so many slots. Adding any replaces them all, and resets the scroller. */
  reserve(rows: number, columns: number): void {
    const [hasRows, hasColumns] = [this.slots.length, this.slots[0]?.cells.length ?? 0];
    if (rows <= hasRows && columns <= hasColumns) return;
    const blanks = (needed: number, had: number): object[] =>
      Array.from({ length: needed > had ? needed + SPARE_SLOTS : had }, () => ({}));
    const { rowManager, columnManager } = this.tabulator;
    rowManager.destroy();
    columnManager.setColumns(blanks(columns, hasColumns));
    rowManager.setData(blanks(rows, hasRows));
    this.slots = rowManager.getDisplayRows().map((row) => {
      row.generateCells();
      return { element: row.getElement(), cells: row.cells.map((cell) => cell.getElement(true)) };
    });
  }

  destroy(): void {
    this.tabulator.destroy();
  }
}

function rowGroup(className: string): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  element.setAttribute("role", "rowgroup");
  return element;
}
