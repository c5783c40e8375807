import type Tabulator from "tabulator-tables/src/js/core/Tabulator.js";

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

  /** Tabulator needs a DOM to be imported at all, so it is not imported until there is one. */
  static async build(root: HTMLElement): Promise<Surface> {
    // Vite 6 miscompiles `const { default: x } = await import(…)` once Rollup has put a `then` on the import.
    const [{ default: Tabulator }, { default: Renderer }] = await Promise.all([
      import("tabulator-tables/src/js/core/Tabulator.js"),
      import("tabulator-tables/src/js/core/rendering/Renderer.js"),
    ]);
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
    // Tabulator sized it for its own columns, of which it had none.
    this.body.style.minWidth = "";
    this.scroller.replaceChildren(this.head, this.body, this.foot);
  }

  /** The pool's row at an index. The pool grows on demand, without a redraw that would reset the scroller. */
  row(slot: number): HTMLElement {
    const { rowManager } = this.tabulator;
    while (rowManager.rows.length <= slot) rowManager.addRowActual({}, false, undefined, true);
    return rowManager.rows[slot].getElement();
  }

  cell(rowSlot: number, slot: number): HTMLElement {
    const { rowManager, columnManager } = this.tabulator;
    const row = rowManager.rows[rowSlot];
    while (row.cells.length <= slot) {
      const column = columnManager.columns[row.cells.length] ?? columnManager._addColumn({});
      row.cells.push(column.generateCell(row));
    }
    return row.cells[slot].getElement(true);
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
