import { render } from "lit";
import { viewportOf } from "../coordinates.js";
import { windowOf } from "../host-window.js";
import type { MeasuresElement } from "../measures-element.js";
import type { Span, TableModel, TableWindow } from "./model.js";
import { bandsOf, renderBand, widthOf } from "./paper-bands.js";
import { parseTemplates } from "./paper-templates.js";
import { clamp, indexesOf, within } from "./viewport.js";
import { unclipAncestors } from "./unclip.js";

/** The most that is printed. A wide table has fewer rows, and always all its columns. */
const MAX_ROWS = 1000;
const MAX_CELLS = 20_000;

/** Rows of a longer table are fetched only once it has been left alone for so many ms. */
const QUIET_MS = 500;

/** The width between the usual margins of A4 or Letter, in pixels. */
const PAPER_WIDTH = 700;
const LEAST_SHARE = 0.7;

/** Enough to meet every kind of header, without a long task in a table of thousands of columns. */
const REHEARSED_COLUMNS = 100;

/** The rows and columns that a page can print. */
function extentOf<Page extends { window: TableWindow }>(
  { rowCount, widths, frozen }: TableModel<Page>,
  { window }: Page,
): { rows: Span; columns: number[] } {
  return {
    rows: { start: window.rows.start, end: Math.min(window.rows.end, rowCount) },
    columns: indexesOf({ start: 0, end: widths.length }).filter(
      (column) => column < frozen || within(window.columns, column),
    ),
  };
}

/** Parses the templates of the first two rows, and of each row that is drawn unlike those before it. */
function rehearse<Page extends { window: TableWindow }>(model: TableModel<Page>, page: Page): void {
  const { rows, columns } = extentOf(model, page);
  const first = { start: rows.start, end: Math.max(rows.start, Math.min(rows.start + 2, rows.end)) };
  parseTemplates(renderBand(model, page, first, columns.slice(0, REHEARSED_COLUMNS)));
  for (const row of model.unusualRows?.(page) ?? [])
    parseTemplates(columns.map((column) => model.cell(page, row, column).content));
}

/**
 * A table as it is printed: plain tables, each with as many columns as fit across the paper. Printing cannot wait for
 * the engine, so the rows are fetched beforehand.
 */
export class PaperTable<Page extends { window: TableWindow }> {
  readonly element = document.createElement("div");
  private readonly sheets = document.createElement("div");
  private readonly notice = document.createElement("p");
  private asked: { result: Page; start: number; fetching: AbortController } | undefined;
  private fetched: Page | undefined;
  private hasRehearsed = false;
  private shown: Page | undefined;
  private restoreAncestors: (() => void) | undefined;

  constructor(private readonly host: MeasuresElement) {
    this.element.className = "paper";
    this.sheets.className = "sheets";
    this.element.append(this.notice, this.sheets);
  }

  /** Fetches the rows around the view, unless it has them. Gives the work, if the whole table is printed. */
  prepare(model: TableModel<Page>, firstVisibleRow: number): Promise<void> | undefined {
    const { page: result, rowCount, widths } = model;
    const limit = Math.max(1, Math.min(MAX_ROWS, Math.floor(MAX_CELLS / widths.length)));
    const start = firstVisibleRow - (firstVisibleRow % limit);
    if (this.asked?.result === result && this.asked.start === start) return undefined;
    this.forget();
    this.asked = { result, start, fetching: new AbortController() };
    const { signal } = this.asked.fetching;
    const rows = { start, end: Math.min(start + limit, rowCount) };
    const fetch = async (): Promise<void> => {
      if (signal.aborted) return;
      // Without these rows, the paper has those of the screen and says so.
      const page = await model.loadForPaper(rows, signal).catch(() => undefined);
      if (signal.aborted) return;
      this.fetched = page;
      if (page) rehearse(model, page);
    };
    if (!this.hasRehearsed) rehearse(model, result);
    this.hasRehearsed = true;
    if (rowCount <= limit) return fetch();
    windowOf(this.host).setTimeout(fetch, QUIET_MS);
    return undefined;
  }

  /** Lets go of the rows. */
  forget(): void {
    this.asked?.fetching.abort();
    this.asked = undefined;
    this.fetched = undefined;
  }

  /**
   * `onScreen` is printed while the rows for paper have not come. Chromium counts the sheets before it lets a script
   * see the paper's layout, so all is decided from the screen's, and nothing is changed after that.
   */
  show(model: TableModel<Page>, onScreen: Page): void {
    const { element, sheets } = this;
    const page = this.fetched ?? onScreen;
    if (page === this.shown) return;
    this.hide();
    this.shown = page;
    const { rows, columns } = extentOf(model, page);
    this.notice.textContent = this.describe(model, rows, columns.length);
    element.classList.add("measuring");
    const widths = this.measure(model, page, rows, columns);
    const bands = bandsOf(columns, widths, model.frozen, this.expectedWidth());
    const height = bands.length * sheets.offsetHeight;
    element.classList.remove("measuring");
    render(
      bands.map((band) => renderBand(model, page, rows, band, widthOf(band, widths))),
      sheets,
    );
    this.restoreAncestors = unclipAncestors(this.host, this.host.offsetHeight + height);
  }

  hide(): void {
    this.restoreAncestors?.();
    this.restoreAncestors = undefined;
    if (this.shown) render(null, this.sheets);
    this.shown = undefined;
    this.notice.textContent = "";
  }

  /** The host may keep its width on paper, or its share of the page's. If it gets less, the styles shrink the text. */
  private expectedWidth(): number {
    const { host } = this;
    const share = host.getBoundingClientRect().width / viewportOf(host).width;
    return Math.min(host.offsetWidth || PAPER_WIDTH, PAPER_WIDTH * clamp(share, LEAST_SHARE, 1));
  }

  /** The width that each column's content needs, by the column's index. The screen has fitted only those in view. */
  private measure(model: TableModel<Page>, page: Page, rows: Span, columns: number[]): number[] {
    render(renderBand(model, page, rows, columns), this.sheets);
    const cells = this.sheets.querySelectorAll<HTMLElement>("thead tr:last-child > *");
    const widths = [...model.widths];
    // A table that is hidden on screen cannot be measured.
    columns.forEach((column, index) => (widths[column] = cells[index].offsetWidth || widths[column]));
    return widths;
  }

  private describe({ rowCount, widths }: TableModel<Page>, rows: Span, columnCount: number): string {
    const { t } = this.host;
    const missing = [
      rows.end - rows.start < rowCount &&
        t("Only rows {from}–{to} of {count} are printed.", {
          from: rows.start + 1,
          to: rows.end,
          count: rowCount,
        }),
      columnCount < widths.length &&
        t("Only {n} of {count} columns are printed.", { n: columnCount, count: widths.length }),
    ].filter(Boolean);
    return missing.length ? [...missing, t("Export the table to get all of it.")].join(" ") : "";
  }
}
