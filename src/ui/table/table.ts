import { html, type ReactiveController, type TemplateResult } from "lit";
import { MeasuresError, toMeasuresError } from "../../model/errors.js";
import { emit } from "../events.js";
import { windowOf } from "../host-window.js";
import type { MeasuresElement } from "../measures-element.js";
import { redrawForPrint } from "../printing.js";
import { copyCells } from "./clipboard.js";
import { TableInput } from "./input.js";
import type { CopiedValue, Span, TableModel, TableWindow } from "./model.js";
import { PageLoader } from "./page-loader.js";
import { Painter, type Frame } from "./painter.js";
import { PaperTable } from "./paper.js";
import type { WindowRenderer } from "./renderer.js";
import { TextRuler } from "./ruler.js";
import { ScrollLink } from "./scrolling.js";
import { SelectionKeeper } from "./selection-keeper.js";
import { CellSelection } from "./selection.js";
import { clamp, ROW_HEIGHT, Viewport } from "./viewport.js";

/** What exists from the end of a build until the host leaves the page. */
interface Built {
  renderer: WindowRenderer;
  painter: Painter;
  observer: ResizeObserver;
}

/** A table of any size, of which only the cells in view exist. Render it with `tableStyles` in a flex column. */
export class WindowedTable<Page extends { window: TableWindow }> implements ReactiveController {
  onScroll?: () => void;

  private readonly root = document.createElement("div");
  private readonly status = document.createElement("div");
  private readonly viewport = new Viewport();
  private readonly selection = new CellSelection();
  private readonly keeper = new SelectionKeeper<Page>(this.selection);
  private readonly paper: PaperTable<Page>;
  private isPrinting = false;
  private readonly scrolling = new ScrollLink(this.viewport, () => this.draw());
  private readonly pages = new PageLoader<Page>(this.viewport, {
    onLoaded: () => this.draw(),
    onError: (error) => this.announce(toMeasuresError(error).message),
  });
  private readonly ruler = new TextRuler(() =>
    this.root.isConnected ? this.root : (this.host.renderRoot.firstElementChild ?? this.host),
  );
  private model: TableModel<Page> | undefined;
  private built: Built | undefined;
  private isBuilding = false;
  /** Why there is no table. It is built again when the host is next put on the page. */
  private failure: MeasuresError | undefined;
  /** Goes up whenever one of `cellInputs` changes. */
  private version = 0;
  private cellInputs: unknown[] = [];
  private hasHostUpdated = false;
  private dragged: { column: number; width: number } | undefined;
  /** The position that `onScroll` was last called for. */
  private reportedPlace = "0,0";

  constructor(private readonly host: MeasuresElement) {
    this.root.className = "table";
    this.status.className = "table-status";
    this.status.setAttribute("role", "status");
    host.addController(this);
    this.paper = new PaperTable(host);
    redrawForPrint(host, (isPrinting) => {
      this.isPrinting = isPrinting;
      if (!isPrinting) this.paper.hide();
      this.scrolling.ignoreScroller();
      this.draw();
    });
  }

  /** What a page should hold now. It may reach past the last row or column. */
  get window(): TableWindow {
    return this.pages.window;
  }

  /** The data now shown. */
  get currentPage(): Page | undefined {
    return this.pages.page;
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
      this.pages.startFrom(model.page);
      this.track(this.keeper.follow(model)?.then(() => this.draw()));
    }
    this.model = model;
    if (!this.failure) return html`${this.root}${this.paper.element}${this.status}`;
    return html`<div class="state" part="state">
      <slot name="error"><div role="alert">${this.failure.message}</div></slot>
    </div>`;
  }

  /** The width of a text in the table's font. */
  measure(text: string, bold = false): number {
    return this.ruler.measure(text, bold);
  }

  /** Takes effect with the next drawing. */
  scrollToTop(): void {
    this.viewport.top = 0;
    this.keeper.startOver();
    this.scrolling.ignoreScroller();
    this.selection.moveTo({ ...this.selection.active, row: Math.min(this.selection.active.row, 0) });
    this.host.requestUpdate();
  }

  revealColumn(column: number): void {
    this.viewport.reveal({ row: -1, column });
    this.draw();
  }

  focus(): void {
    this.built?.renderer.scroller.focus({ preventScroll: true });
  }

  hostConnected(): void {
    this.failure = undefined;
    this.host.requestUpdate();
  }

  hostUpdated(): void {
    this.hasHostUpdated = true;
    this.ruler.forgetFont();
    if (this.built) this.draw();
    else if (this.root.isConnected && !this.isBuilding && !this.failure) this.track(this.build());
  }

  hostDisconnected(): void {
    this.takeDown();
  }

  private track(work: Promise<unknown> | undefined): void {
    if (work) this.host.store?.pending.track(work);
  }

  private async build(): Promise<void> {
    this.isBuilding = true;
    const renderer = await buildRenderer(this.root).catch((error) => this.fail(error));
    this.isBuilding = false;
    if (!renderer) return;
    if (!this.host.isConnected) return renderer.destroy();
    const painter = new Painter(renderer);
    // Drawing inside the callback would resize what is observed, which browsers report as an error.
    const view = windowOf(this.host);
    const observer = new view.ResizeObserver(() => view.requestAnimationFrame(() => this.draw()));
    observer.observe(renderer.scroller);
    this.built = { renderer, painter, observer };
    renderer.onRender = () => this.draw();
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
      renderer,
      painter,
    );
    this.draw();
  }

  private takeDown(): void {
    this.pages.abort();
    this.paper.forget();
    this.paper.hide();
    this.scrolling.ignoreScroller();
    this.built?.observer.disconnect();
    this.built?.renderer.destroy();
    this.built = undefined;
  }

  private fail(cause: unknown): void {
    this.takeDown();
    const error =
      cause instanceof MeasuresError
        ? cause
        : new MeasuresError(
            "UNKNOWN_ERROR",
            `The table could not be built. ${toMeasuresError(cause).message}`,
          );
    this.failure = error;
    this.host.requestUpdate();
    emit(this.host, "error", { error, code: error.code, message: error.message });
  }

  private frame(): Frame {
    const { model, pages, viewport, selection, version, hasHostUpdated } = this;
    return { model: model!, page: pages.page!, viewport, selection, version, hasHostUpdated };
  }

  private draw(): void {
    const { model, built, viewport, scrolling } = this;
    if (model && this.isPrinting) return this.print(model);
    if (!model || !built?.renderer.scroller.clientWidth) return scrolling.ignoreScroller();
    const { renderer, painter } = built;
    scrolling.read(renderer.scroller);
    this.layOut(model, renderer);
    try {
      painter.reserve(this.frame());
    } catch (error) {
      return this.fail(error);
    }
    scrolling.write(renderer.scroller);
    this.noteChanges(model);
    this.track(this.pages.loadIfNeeded(model));
    this.paint(built);
    this.track(this.keeper.note(model, this.pages.page!));
    this.track(this.paper.prepare(model, viewport.firstRow));
    const place = [viewport.top, viewport.left].join();
    if (place === this.reportedPlace) return;
    this.reportedPlace = place;
    this.onScroll?.();
  }

  private print(model: TableModel<Page>): void {
    if (!this.root.isConnected) return;
    // A page may be laid out for paper from the start, or show the table only there.
    this.track(this.paper.prepare(model, this.viewport.firstRow)?.then(() => this.draw()));
    this.paper.show(model, this.pages.page!);
  }

  /** Sizes the scroller's content for the model, and fits the viewport and the selection to it. */
  private layOut(model: TableModel<Page>, { scroller, head, body, foot }: WindowRenderer): void {
    const { viewport, dragged } = this;
    const { rowCount, headers, footerRows = 0, headerHeight = ROW_HEIGHT, maxHeight } = model;
    const widths = model.widths.map((width, column) => (column === dragged?.column ? dragged.width : width));
    const [headHeight, footHeight] = [headers.length * headerHeight, footerRows * ROW_HEIGHT];
    const totalWidth = widths.reduce((sum, width) => sum + width, 0);
    viewport.rowCount = rowCount;
    this.root.classList.toggle("natural", maxHeight !== undefined);
    scroller.style.maxHeight = maxHeight === undefined || maxHeight === Infinity ? "" : `${maxHeight}px`;
    for (const { style } of [head, body, foot]) style.width = `${totalWidth}px`;
    head.style.height = `${headHeight}px`;
    body.style.height = `${viewport.scrollHeight}px`;
    foot.style.height = `${footHeight}px`;

    const { clientWidth, clientHeight } = scroller;
    if (clientWidth !== viewport.width) this.host.requestUpdate();
    viewport.width = clientWidth;
    viewport.height = Math.max(clientHeight - headHeight - footHeight, ROW_HEIGHT);
    // Columns widen as their values come into view, which would push the end away from a user who has just reached it.
    const wasAtEnd = viewport.left > 0 && viewport.left + clientWidth >= viewport.edges.at(-1)! - 1;
    const staysAtEnd = wasAtEnd && !dragged && widths.length === viewport.columnCount;
    if (staysAtEnd) viewport.left = totalWidth - clientWidth;
    viewport.setColumns(widths, model.frozen);
    viewport.top = clamp(viewport.top, 0, viewport.maxTop);
    viewport.left = clamp(viewport.left, 0, totalWidth - clientWidth);
    const last = { row: rowCount + footerRows - 1, column: widths.length - 1 };
    this.selection.keepWithin({ row: -headers.length, column: 0 }, last);
  }

  private noteChanges(model: TableModel<Page>): void {
    const { frozen, widths } = this.viewport;
    const inputs = [model.page, frozen, [widths, model.widths].join(), ...(model.dependencies ?? [model])];
    if (inputs.some((input, index) => input !== this.cellInputs[index])) this.version++;
    this.cellInputs = inputs;
  }

  private paint({ renderer, painter }: Built): void {
    const { viewport } = this;
    const { top } = viewport;
    const paintedTop = this.pages.chooseTop();
    // The model's cells ask for `firstVisibleRow`, which must be that of the rows being painted.
    viewport.top = paintedTop;
    const isWhole = painter.paint(this.frame());
    viewport.top = top;
    renderer.body.setAttribute("aria-busy", String(paintedTop !== top));
    this.hasHostUpdated = false;
    if (!isWhole)
      this.track(new Promise((resolve) => windowOf(this.host).setTimeout(resolve)).then(() => this.draw()));
  }

  private async copy(): Promise<void> {
    const { keeper, selection } = this;
    await keeper.settled();
    const { range } = selection;
    const model = this.model!;
    const read = async (): Promise<CopiedValue[][] | undefined> => {
      if (selection.isDropped) return undefined;
      const [rows, isCurrent] = await Promise.all([model.copy(range), keeper.isCurrent(model)]);
      return isCurrent ? rows : undefined;
    };
    const isHeader = range.rows.start < 0;
    if (!isHeader) this.announce(await copyCells(this.host, range, read));
  }

  /** Shows a message over the table for a few seconds. */
  private announce(text: string): void {
    const message = document.createElement("span");
    message.textContent = text;
    message.addEventListener("animationend", () => message.remove());
    this.status.replaceChildren(message);
  }
}

async function buildRenderer(root: HTMLElement): Promise<WindowRenderer> {
  // Not destructured: Vite 6 miscompiles `const { x } = await import(…)` once Rollup has put a `then` on the import.
  const loaded = await import("./renderer.js").catch((cause) => {
    // In a bundled app this fetches a chunk, which a new release of the app may have taken away.
    throw new MeasuresError("NETWORK", `The table's code could not be loaded. Reload the page. ${cause}`);
  });
  return loaded.WindowRenderer.build(root);
}
