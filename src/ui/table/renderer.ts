// The one file that imports Tabulator, which needs a DOM. Load it with `import()`, and elsewhere import only its types.
// Its own imports are static and named, so that a bundler can drop the rest of the library.
import {
  FormatModule,
  Renderer,
  Tabulator,
  type CellComponent,
  type ColumnComponent,
  type ColumnDefinition,
  type RowComponent,
} from "tabulator-tables";
import { Slots } from "./recycling.js";
import { MIN_COLUMN_WIDTH } from "./widths.js";

/** New column definitions make Tabulator rebuild every cell, so they are added this many at a time. */
const COLUMN_BATCH = 8;

/** Tabulator builds in one task. If that throws, no event says so, and only its silence for this many ms does. */
const BUILD_PATIENCE = 500;

/** Without a formatter that gives a node, Tabulator writes `innerHTML`, which Trusted Types refuse. */
const emptyNode = (): HTMLElement => document.createDocumentFragment() as Node as HTMLElement;

const columnDefinition = (): ColumnDefinition => ({
  title: "",
  width: MIN_COLUMN_WIDTH,
  minWidth: 0,
  formatter: emptyNode,
  titleFormatter: emptyNode,
});

/** One of Tabulator's rows, which shows one row of the result after another. Its elements are made on first use. */
export class PooledRow {
  private cells: CellComponent[] | undefined;
  private readonly cellElements: HTMLElement[] = [];

  constructor(
    private readonly component: RowComponent,
    readonly slot: number,
  ) {}

  get element(): HTMLElement {
    return this.component.getElement();
  }

  cell(columnSlot: number): HTMLElement {
    this.cells ??= this.component.getCells();
    return (this.cellElements[columnSlot] ??= this.cells[columnSlot].getElement());
  }
}

/**
 * A Tabulator renderer for a window of a large result. Tabulator has as many rows and columns as fit on screen, and
 * this decides which row and column of the result each of them shows. Header and bottom rows come from the same pool.
 */
export class WindowRenderer extends Renderer {
  // What Tabulator gives every renderer. Its published types leave these out.
  declare private readonly table: Tabulator;
  declare private readonly elementVertical: HTMLElement;
  declare private readonly tableElement: HTMLElement;
  declare private readonly rows: () => unknown[];

  readonly head = rowGroup("head");
  readonly foot = rowGroup("foot");
  /** Called when the table has scrolled, or Tabulator wants its rows drawn. */
  onRender: (() => void) | undefined;

  private pool: PooledRow[] = [];
  private columns: ColumnComponent[] = [];
  private readonly rowSlots = new Slots();
  private readonly columnSlots = new Slots();
  private isGrowing = false;

  /** Builds a Tabulator table in `root`, and gives its renderer. */
  static async build(root: HTMLElement): Promise<WindowRenderer> {
    const made: WindowRenderer[] = [];
    Tabulator.registerModule(FormatModule);
    const table = new Tabulator(root, {
      renderVertical: class extends WindowRenderer {
        initialize(): void {
          made.push(this);
        }
      },
      // The base class places no cells, which leaves both directions to one renderer.
      renderHorizontal: Renderer,
      headerVisible: false,
      dataLoader: false,
      textDirection: "ltr",
      // Modules that an app registers for its own tables join ours too. These options are unknown without them.
      keybindings: false,
      autoResize: false,
      debugInvalidOptions: false,
    });
    try {
      await whenBuilt(table);
    } catch (error) {
      table.destroy();
      throw error;
    }
    const [renderer] = made;
    renderer.layOut(root);
    return renderer;
  }

  get scroller(): HTMLElement {
    return this.elementVertical;
  }

  get body(): HTMLElement {
    return this.tableElement;
  }

  /** Tabulator calls this and the next two. */
  renderRows(): void {
    if (!this.isGrowing) this.onRender?.();
  }

  rerenderRows(changeRows?: () => void): void {
    changeRows?.();
    this.renderRows();
  }

  visibleRows(): unknown[] {
    return this.rows();
  }

  /** Makes sure that Tabulator has so many rows and columns. More columns put the scroller back at its start. */
  reserve(wanted: { rows: number; columns: number }): void {
    this.isGrowing = true;
    try {
      if (wanted.columns > this.columns.length) this.defineColumns(wanted.columns);
      if (wanted.rows > this.pool.length) this.addRows(wanted.rows - this.pool.length);
    } finally {
      this.isGrowing = false;
    }
  }

  /** The pooled row that shows each of these rows of the result. */
  assignRows(rows: number[]): Map<number, PooledRow> {
    return new Map([...this.rowSlots.assign(rows)].map(([row, slot]) => [row, this.pool[slot]]));
  }

  /** Gives each of these columns of the result one of Tabulator's, at its width. Returns their slots. */
  assignColumns(columns: number[], widths: number[]): Map<number, number> {
    const slots = this.columnSlots.assign(columns);
    for (const [column, slot] of slots) {
      const component = this.columns[slot];
      if (component.getWidth() !== widths[column]) component.setWidth(widths[column]);
    }
    return slots;
  }

  destroy(): void {
    this.onRender = undefined;
    this.table.destroy();
  }

  /** Puts our header in the place of Tabulator's. It is inside the scroller, which takes the focus and so the role. */
  private layOut(root: HTMLElement): void {
    const { scroller } = this;
    root.removeAttribute("role");
    root.removeAttribute("aria-owns");
    root.replaceChildren(scroller);
    scroller.setAttribute("role", "grid");
    scroller.setAttribute("aria-multiselectable", "true");
    scroller.replaceChildren(this.head, this.body, this.foot);
    // Tabulator's `scrollRows` and `scrollColumns` would draw a diagonal scroll twice.
    scroller.addEventListener("scroll", () => this.renderRows());
  }

  private defineColumns(count: number): void {
    this.table.clearData();
    this.pool = [];
    const length = Math.ceil(count / COLUMN_BATCH) * COLUMN_BATCH;
    this.table.setColumns(Array.from({ length }, columnDefinition));
    this.columns = this.table.getColumns();
  }

  private addRows(count: number): void {
    // The rows exist when the call returns, though it also promises them.
    void this.table.addData(Array.from({ length: count }, () => ({})));
    this.pool = this.table.getRows().map((row, slot) => this.pool[slot] ?? new PooledRow(row, slot));
  }
}

function whenBuilt(table: Tabulator): Promise<void> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void =>
      reject(new Error("Tabulator stopped with an error. See the browser's console."));
    let timer: ReturnType<typeof setTimeout>;
    table.on("tableBuilding", () => {
      timer = setTimeout(giveUp, BUILD_PATIENCE);
    });
    table.on("tableBuilt", () => {
      // A waiting timer would keep the table in memory after its element has gone.
      clearTimeout(timer);
      resolve();
    });
  });
}

function rowGroup(className: string): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  element.setAttribute("role", "rowgroup");
  return element;
}
