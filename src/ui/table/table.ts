import { html, type ReactiveController, type TemplateResult } from "lit";
import { MeasuresError, toMeasuresError } from "../../model/errors.js";
import type { MeasuresElement } from "../measures-element.js";
import { redrawForPrint } from "../printing.js";
import { writeClipboard } from "./clipboard.js";
import { TableInput } from "./input.js";
import type { Span, TableModel, TableWindow } from "./model.js";
import { Painter, type Frame } from "./painter.js";
import { CellSelection } from "./selection.js";
import { Surface } from "./surface.js";
import { clamp, covers, ROW_HEIGHT, Viewport, within } from "./viewport.js";

/** What a cell adds to the width of its content. */
export const CELL_PADDING = 20;

/** A page reaches this far beyond the view, and the next is asked for at half that distance. */
const MARGIN = { rows: 24, columns: 4 };

/** A page of at least this size fills most tables before they have been measured. */
const LEAST = { rows: 64, columns: 24 };

/** Larger ranges are what export is for. */
const MAX_COPIED_CELLS = 100_000;

/** A table of any size, of which only the cells in view exist. Render it with `tableStyles` in a flex column. */
export class WindowedTable<Page extends { window: TableWindow }> implements ReactiveController {
  onScroll?: () => void;

  private readonly root = document.createElement("div");
  private readonly status = document.createElement("div");
  private readonly viewport = new Viewport();
  private readonly selection = new CellSelection();
  private model: TableModel<Page> | undefined;
  private page: Page | undefined;
  private version = 0;
  private drawnFrom: unknown[] = [];
  private hasHostUpdated = false;
  private parts: { surface: Surface; painter: Painter; observer: ResizeObserver } | undefined;
  private isBuilding = false;
  private loading: AbortController | undefined;
  /** The window last asked for. It is not asked for twice, so a failure cannot loop. */
  private asked = "";
  private dragged: { column: number; width: number } | undefined;
  /** Where the last drawing left the scroller. Unset while it is hidden, which makes it forget its position. */
  private seen: { scrollTop: number; scrollLeft: number } | undefined;
  private paintedTop = 0;
  private place = "0,0";
  private ruler: CanvasRenderingContext2D | undefined;
  private font: string | undefined;

  constructor(private readonly host: MeasuresElement) {
    this.root.className = "table";
    this.status.className = "table-status";
    this.status.setAttribute("role", "status");
    host.addController(this);
    redrawForPrint(host, () => this.draw());
  }

  /** What a page should hold now. It may reach past the last row or column. */
  get window(): TableWindow {
    const { viewport } = this;
    const [rows, columns] = [viewport.rows(MARGIN.rows), viewport.columns(MARGIN.columns)];
    if (columns.start === viewport.frozen) columns.start = 0;
    // The next result may have more rows and columns than this one.
    if (rows.end === viewport.rowCount) rows.end = Math.max(rows.end, rows.start + LEAST.rows);
    if (columns.end >= viewport.columnCount)
      columns.end = Math.max(columns.end, columns.start + LEAST.columns);
    return { rows, columns };
  }

  /** The data now shown. */
  get currentPage(): Page | undefined {
    return this.page;
  }

  get firstVisibleRow(): number {
    return this.viewport.firstRow;
  }

  /** The scrolling columns in view. */
  get visibleColumns(): Span {
    return this.viewport.columns();
  }

  /** The room for columns; 0 until the table has been on screen. */
  get viewportWidth(): number {
    return this.viewport.width;
  }

  render(model: TableModel<Page>): TemplateResult {
    if (model.page !== this.model?.page) {
      this.dropLoad();
      this.page = model.page;
    }
    this.model = model;
    return html`${this.root}${this.status}`;
  }

  /** The width of a text in the table's font. */
  measure(text: string, bold = false): number {
    this.ruler ??= document.createElement("canvas").getContext("2d")!;
    if (!this.font) {
      const styled = this.root.isConnected
        ? this.root
        : (this.host.renderRoot.firstElementChild ?? this.host);
      const { fontSize, fontFamily } = getComputedStyle(styled);
      this.font = `${fontSize} ${fontFamily}`;
    }
    this.ruler.font = `${bold ? 600 : 400} ${this.font}`;
    // A canvas has no tabular figures. They are as wide as a zero, or a little wider.
    return Math.ceil(this.ruler.measureText(text.replace(/\d/g, "0")).width * 1.03);
  }

  /** Takes effect with the next drawing. */
  scrollToTop(): void {
    this.viewport.top = 0;
    this.seen = undefined;
    this.selection.moveTo({ ...this.selection.active, row: Math.min(this.selection.active.row, 0) });
    this.host.requestUpdate();
  }

  revealColumn(column: number): void {
    this.viewport.reveal({ row: -1, column });
    this.draw();
  }

  focus(): void {
    this.parts?.surface.scroller.focus({ preventScroll: true });
  }

  hostConnected(): void {
    this.host.requestUpdate();
  }

  hostUpdated(): void {
    this.hasHostUpdated = true;
    this.font = undefined;
    if (this.parts) this.draw();
    else if (this.root.isConnected && !this.isBuilding) this.track(this.build());
  }

  hostDisconnected(): void {
    this.dropLoad();
    this.parts?.observer.disconnect();
    this.parts?.surface.destroy();
    this.parts = this.seen = undefined;
  }

  private track(work: Promise<unknown>): void {
    this.host.store?.pending.track(work);
  }

  private async build(): Promise<void> {
    this.isBuilding = true;
    // In a bundled app this fetches a chunk, which a new release may have taken away.
    const surface = await Surface.build(this.root).catch((cause) => {
      const error = new MeasuresError(
        "NETWORK",
        `The table's code could not be loaded. Reload the page. ${cause}`,
      );
      this.host.store?.notify({ id: "table", message: error.message, error });
      throw error;
    });
    this.isBuilding = false;
    if (!this.host.isConnected) return surface.destroy();
    const painter = new Painter(surface);
    // Drawing inside the callback would resize what is observed, which browsers report as an error.
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));
    observer.observe(surface.scroller);
    this.parts = { surface, painter, observer };
    surface.scroller.addEventListener("scroll", () => this.draw());
    new TableInput(
      {
        frame: () => this.frame(),
        draw: () => this.draw(),
        copy: () => this.track(this.copy()),
        preview: (dragged) => {
          this.dragged = dragged;
          this.host.requestUpdate();
        },
      },
      surface,
      painter,
    );
    this.draw();
  }

  private frame(): Frame {
    const { model, page, viewport, selection, version, hasHostUpdated } = this;
    return { model: model!, page: page!, viewport, selection, version, hasHostUpdated };
  }

  /** Takes over the scroller's position if it moved since the last drawing. */
  private readScroll({ scrollTop, scrollLeft, scrollHeight, clientHeight }: HTMLElement): void {
    const { viewport, seen } = this;
    if (!seen) return;
    if (scrollTop !== seen.scrollTop) {
      const isAtEnd = viewport.scale > 1 && scrollTop >= scrollHeight - clientHeight - 1;
      viewport.top = isAtEnd ? viewport.maxTop : scrollTop * viewport.scale;
    }
    if (scrollLeft === seen.scrollLeft) return;
    viewport.left = scrollLeft;
    viewport.revealed = undefined;
  }

  /** A scaled scrollbar would make each notch of the wheel skip rows. */
  private readonly followWheel = (event: WheelEvent): void => {
    const { viewport } = this;
    const { deltaX, deltaY, deltaMode, ctrlKey, shiftKey } = event;
    if (ctrlKey || shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return;
    const top = clamp(
      viewport.top + deltaY * [1, ROW_HEIGHT, viewport.height][deltaMode],
      0,
      viewport.maxTop,
    );
    if (top === viewport.top) return;
    event.preventDefault();
    viewport.top = top;
    this.draw();
  };

  private draw(): void {
    const { model, parts, viewport } = this;
    if (!model || !parts?.surface.scroller.clientWidth) return void (this.seen = undefined);
    const { scroller, head, body, foot } = parts.surface;
    this.readScroll(scroller);
    const { rowCount, headers, footerRows = 0, headerHeight = ROW_HEIGHT, maxHeight } = model;
    const widths = model.widths.map((width, column) =>
      column === this.dragged?.column ? this.dragged.width : width,
    );
    const [headHeight, footHeight] = [headers.length * headerHeight, footerRows * ROW_HEIGHT];
    const totalWidth = widths.reduce((sum, width) => sum + width, 0);
    viewport.rowCount = rowCount;
    this.root.classList.toggle("natural", maxHeight !== undefined);
    scroller.style.maxHeight = maxHeight === undefined || maxHeight === Infinity ? "" : `${maxHeight}px`;
    [head, body, foot].forEach(({ style }, group) => {
      style.width = `${totalWidth}px`;
      style.height = `${[headHeight, viewport.scrollHeight, footHeight][group]}px`;
    });

    const { clientWidth, clientHeight } = scroller;
    if (clientWidth !== viewport.width) this.host.requestUpdate();
    viewport.width = clientWidth;
    viewport.height = Math.max(clientHeight - headHeight - footHeight, ROW_HEIGHT);
    viewport.setColumns(widths, model.frozen);
    viewport.top = clamp(viewport.top, 0, viewport.maxTop);
    viewport.left = clamp(viewport.left, 0, totalWidth - clientWidth);
    const last = { row: rowCount + footerRows - 1, column: widths.length - 1 };
    this.selection.keepWithin({ row: -headers.length, column: 0 }, last);

    // Only where it is needed, since scrolling waits for a wheel listener.
    scroller.onwheel = viewport.scale > 1 ? this.followWheel : null;
    this.position(scroller);
    const inputs = [
      model.page,
      viewport.frozen,
      [widths, model.widths].join(),
      ...(model.dependencies ?? [model]),
    ];
    if (inputs.some((input, index) => input !== this.drawnFrom[index])) this.version++;
    this.drawnFrom = inputs;
    this.loadPage(model);
    this.paint(parts.painter, body);
    const place = [viewport.top, viewport.left].join();
    if (place === this.place) return;
    this.place = place;
    this.onScroll?.();
  }

  /** After a jump the last rows stay until the next are there, which spares a blank frame and its drawing. */
  private paint(painter: Painter, body: HTMLElement): void {
    const { viewport } = this;
    const { top } = viewport;
    const hasRowsAt = (y: number): boolean =>
      [y, y + viewport.height].some((edge) => within(this.page!.window.rows, edge / ROW_HEIGHT));
    const isHeld = this.loading !== undefined && !hasRowsAt(top) && hasRowsAt(this.paintedTop);
    if (!isHeld) this.paintedTop = top;
    viewport.top = this.paintedTop;
    if (!painter.paint(this.frame()))
      this.track(new Promise((resolve) => setTimeout(resolve)).then(() => this.draw()));
    viewport.top = top;
    body.setAttribute("aria-busy", String(isHeld));
    this.hasHostUpdated = false;
  }

  /** Moves the scroller to where the viewport is. Setting a position that holds would stop a smooth scroll. */
  private position(scroller: HTMLElement): void {
    const { viewport } = this;
    const scrollTop = viewport.top / viewport.scale;
    if (Math.abs(scroller.scrollTop - scrollTop) >= 1) scroller.scrollTop = scrollTop;
    if (Math.abs(scroller.scrollLeft - viewport.left) >= 1) scroller.scrollLeft = viewport.left;
    this.seen = { scrollTop: scroller.scrollTop, scrollLeft: scroller.scrollLeft };
  }

  /** One page is loaded at a time, so that a long drag of the scrollbar shows rows all the way. */
  private loadPage(model: TableModel<Page>): void {
    const { viewport, window } = this;
    const near = { rows: viewport.rows(MARGIN.rows / 2), columns: viewport.columns(MARGIN.columns / 2) };
    const asked = JSON.stringify(window);
    if (this.loading || asked === this.asked || covers(this.page!.window, near)) return;
    this.asked = asked;
    const { top } = viewport;
    const { signal } = (this.loading = new AbortController());
    const finish = (page: Page | undefined): void => {
      if (signal.aborted) return;
      this.loading = undefined;
      this.page = page;
      this.paintedTop = top;
      this.draw();
    };
    const fail = (error: unknown): void => {
      if (!signal.aborted) this.announce(toMeasuresError(error).message);
      finish(this.page);
    };
    this.track(model.load(window, signal).then(finish, fail));
  }

  private dropLoad(): void {
    this.loading?.abort();
    this.loading = undefined;
    this.asked = "";
  }

  private async copy(): Promise<void> {
    const { t, formatter } = this.host;
    const { range } = this.selection;
    if (range.rows.start < 0) return;
    const count = (range.rows.end - range.rows.start) * (range.columns.end - range.columns.start);
    if (count > MAX_COPIED_CELLS)
      return this.announce(
        t("At most {count} cells can be copied. Export instead.", { count: MAX_COPIED_CELLS }),
      );
    try {
      const rows = await this.model!.copy(range);
      await writeClipboard(this.root.ownerDocument, rows, formatter.separators.decimal);
      this.announce(t("Cells copied: {count}", { count }));
    } catch {
      this.announce(t("The cells could not be copied."));
    }
  }

  /** Shows a line over the table for a few seconds. */
  private announce(text: string): void {
    const line = document.createElement("span");
    line.textContent = text;
    line.addEventListener("animationend", () => line.remove());
    this.status.replaceChildren(line);
  }
}
