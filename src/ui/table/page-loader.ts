import type { TableModel, TableWindow } from "./model.js";
import { covers, ROW_HEIGHT, within, type Viewport } from "./viewport.js";

/** A page reaches this far beyond the view, and the next is asked for at half that distance. */
const MARGIN = { rows: 24, columns: 4 };

/** A page of at least this size fills most tables before they have been measured. */
const LEAST = { rows: 64, columns: 24 };

export interface PageListener {
  /** A load has ended, well or not. */
  onLoaded(): void;
  onError(error: unknown): void;
}

/** Keeps the page of data around a viewport loaded. */
export class PageLoader<Page extends { window: TableWindow }> {
  page: Page | undefined;

  private loading: AbortController | undefined;
  /** The window last asked for. It is not asked for twice, so a failure cannot loop. */
  private asked = "";
  /** The last scroll position at which the page was drawn, or for which it was loaded. */
  private pageTop = 0;

  constructor(
    private readonly viewport: Viewport,
    private readonly listener: PageListener,
  ) {}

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

  startFrom(page: Page): void {
    this.abort();
    this.page = page;
  }

  abort(): void {
    this.loading?.abort();
    this.loading = undefined;
    this.asked = "";
  }

  /**
   * Starts a load if the view is near the page's edge, and gives it. A load is never dropped for a newer one, so that
   * a long drag of the scrollbar shows rows all the way.
   */
  loadIfNeeded(model: TableModel<Page>): Promise<void> | undefined {
    const { viewport, window, listener } = this;
    const near = { rows: viewport.rows(MARGIN.rows / 2), columns: viewport.columns(MARGIN.columns / 2) };
    const asked = JSON.stringify(window);
    if (this.loading || asked === this.asked || covers(this.page!.window, near)) return undefined;
    this.asked = asked;
    this.loading = new AbortController();
    const { signal } = this.loading;
    const { top } = viewport;
    const finish = (page: Page | undefined): void => {
      if (signal.aborted) return;
      this.loading = undefined;
      this.page = page;
      this.pageTop = top;
      listener.onLoaded();
    };
    const fail = (error: unknown): void => {
      if (!signal.aborted) listener.onError(error);
      finish(this.page);
    };
    return model.load(window, signal).then(finish, fail);
  }

  /** The scroll position to draw. After a jump it stays at the old rows until the new have come, to spare a blank frame. */
  chooseTop(): number {
    const { top, height } = this.viewport;
    const hasRowsAt = (y: number): boolean =>
      [y, y + height].some((edge) => within(this.page!.window.rows, edge / ROW_HEIGHT));
    const isWaiting = this.loading !== undefined && !hasRowsAt(top) && hasRowsAt(this.pageTop);
    if (!isWaiting) this.pageTop = top;
    return this.pageTop;
  }
}
