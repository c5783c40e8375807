import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { badRequest } from "../../model/errors.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import { resourcePath } from "../../model/tables.js";
import { setLayout } from "../../state/actions.js";
import type { MeasuresStore } from "../../state/store.js";
import { cellStyles } from "../../ui/cells/index.js";
import { SearchBox } from "../../ui/editors/index.js";
import { Exporter, type TableExportOptions } from "../../ui/exporter.js";
import { keyLabel } from "../../ui/labels.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { populationFooterStyles, populationLines, renderPopulation } from "../../ui/population.js";
import { tableStyles } from "../../ui/table/styles.js";
import { theme } from "../../ui/theme.js";
import { trialLines } from "../../ui/trial/index.js";
import { ViewTask } from "../../ui/view-task.js";
import type { GridContext } from "./context.js";
import { GridTable } from "./grid-table.js";
import type { CellRenderers } from "./host-cells.js";
import { readLayout, type Layout } from "./layout.js";
import { gridRequest, loadPage, orderOf, type GridRequest, type GridPage } from "./page.js";
import { styles } from "./styles.js";
import { SUMMARY_CHOICES, type SummaryChoice } from "./summaries.js";
import { renderFailures, renderToolbar } from "./toolbar.js";
import { gridPopulation } from "./wording.js";

/**
 * One row per serial number and one column per key of the provider, with each member's value, its verdict and its retests.
 *
 * @tagname measures-grid
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error message.
 * @slot empty - Replaces the message that no row matches.
 * @slot toolbar - The page's own controls, in the toolbar.
 * @fires {CustomEvent<UnitSelectDetail>} measures-select - The user chose a row or a linked unit. The detail is `{ unit }`. Preventing it leaves the selection as it is.
 * @fires {CustomEvent<GridResizeDetail>} measures-column-resize - The user resized a column. The detail is `{ key, width }`, in pixels or `"auto"`.
 * @fires {CustomEvent<ChartRequestDetail>} measures-chart-request - The user chose "Chart this" on a column. The detail is `{ key, options }`, and a chart's `edit` takes the options. Preventing it leaves the charting to you.
 * @fires measures-export-ready - Rows were drawn. The detail is `{ exportFunction }`, which takes the options of `export` and promises `{ uri, objectUrl, fileName }`.
 * @fires measures-loading - The rows began or finished loading. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or the rows could not be computed. The detail is `{ error, code, message }`.
 * @csspart frame - The box around everything.
 * @csspart toolbar - The search box, the grouping, the row count and the buttons.
 * @csspart search - The search box.
 * @csspart row-count - The number of rows.
 * @csspart population - The line that says which attempts, dates and filters the rows are made from.
 * @csspart export - The progress or failure of an export.
 * @csspart failure - The message about keys that failed to load.
 * @csspart state - The loading, error or empty state.
 * @csspart popup - A menu, an editor or an opened cell.
 */
export class MeasuresGrid extends MeasuresElement {
  static override styles = [theme, tableStyles, cellStyles, populationFooterStyles, styles];

  /** The table's name for screen readers. The default is the component's name. */
  @property() label?: string;

  /** What groups and the bottom row show until the user chooses: `average` (the default), `count`, `min`, `max`, `sum` or `none`. */
  @property() summary?: "average" | "count" | "min" | "max" | "sum" | "none";

  /** Makes the grid as high as its rows, up to this many pixels. Without it the grid has its CSS height, 480 px by default. */
  @property({ attribute: "max-height" }) maxHeight?: number | string;

  /** Leaves out the toolbar, and the line that says what the rows are made from. */
  @property({ attribute: "no-toolbar", type: Boolean }) noToolbar = false;

  /** The page's own cells, by measure type (`STATUS`), by reference (`max-rpm`) or with an aggregation (`max-rpm:MAX`). */
  @property({ attribute: false }) cellRenderers?: CellRenderers;

  private readonly task: ViewTask<GridRequest, GridPage> = new ViewTask(this, {
    request: (store, fields) => {
      this.checkedAttributes();
      return gridRequest(store, fields, this.layoutIn(store));
    },
    run: (request, store, signal) => {
      const { rows, columns } = this.view.table.window;
      const fromTop = { start: 0, end: rows.end - rows.start };
      return loadPage(
        store,
        request,
        { rows: orderOf(request) === this.order ? rows : fromTop, columns },
        signal,
      );
    },
  });
  /** The first rows, while the list of units is still downloading. */
  private readonly early: ViewTask<GridRequest, GridPage> = new ViewTask(this, {
    quiet: true,
    request: (store, fields) => {
      const load = store.state.resources.get(
        resourcePath({ kind: "instances", id: store.state.componentId }),
      );
      const hasRows = this.early.value || (load?.status === "loading" && load.rows > 0);
      return hasRows && !this.task.value ? gridRequest(store, fields, this.layoutIn(store)) : undefined;
    },
    run: (request, store, signal) => loadPage(store, request, this.view.table.window, signal, true),
  });
  private readonly view: GridTable = new GridTable(this, () => this.page);
  private readonly search = new SearchBox(this);
  private readonly exporter = new Exporter<TableExportOptions>(this, {
    title: () => this.label || (this.page?.columns[0].field.component.name ?? ""),
    build: async (options, progress) => {
      const { store } = this;
      if (!store) throw badRequest("The grid has no provider.", "provider");
      const fields = await store.ready();
      const { scope, sortBy, groupBy, keys, frozen } = gridRequest(store, fields, this.layoutIn(store));
      const labelOf = (key: MeasureKey): string => keyLabel(fields, key, this.t);
      const columns = keys.map((key) => ({ key, label: labelOf(key) }));
      const groupLabels = groupBy.map(labelOf);
      const context = options.includeFilterContext
        ? populationLines(this, gridPopulation(this, fields, keys))
        : trialLines(this);
      return store.query(
        "export.units",
        { ...options, scope, sortBy, groupBy, columns, frozen, groupLabels, context },
        progress,
      );
    },
  });
  private announced: GridPage | undefined;
  /** That of the rows on screen. Other rows, or another order, start at the top; a refresh does not. */
  private order: string | undefined;

  /** Builds a CSV or XLSX file of all the filtered, sorted rows. It is not saved. */
  async export(options?: TableExportOptions): Promise<Blob> {
    return (await this.exporter.build(options)).file;
  }

  /** Moves the keyboard's focus to the table. */
  override focus(): void {
    this.view.table.focus();
  }

  protected override willUpdate(): void {
    const order = this.page && orderOf(this.page.request);
    if (order && order !== this.order) this.view.table.scrollToTop();
    this.order = order ?? this.order;
  }

  protected override updated(): void {
    const page = this.task.value;
    if (!page || page === this.announced) return;
    this.announced = page;
    this.exporter.announce();
  }

  protected override render(): TemplateResult {
    const { store, task, t } = this;
    const state = this.renderState({ error: task.error, value: this.page });
    const page = state ? undefined : this.page;
    const { summary, maxHeight } = page ? this.checkedAttributes() : {};
    const context = store?.state.fields ? this.contextOf(store, summary) : undefined;
    const toolbar =
      context &&
      !this.noToolbar &&
      renderToolbar(context, page, {
        search: this.search.render(),
        export: this.exporter.render(),
        onAdd: (key) => this.view.reveal(key),
      });
    const table =
      page &&
      this.view.render({ ...context!, fields: page.fields }, page, {
        label: this.label || page.columns[0].field.component.name,
        renderers: this.cellRenderers,
        maxHeight,
      });
    const emptyText = page?.totalRows ? t("No row matches the filters") : t("No data");
    const classes = `${this.maxHeight ? "natural" : ""} ${page?.lineCount === 0 ? "empty" : ""}`;
    return html`<div class="frame ${classes}" part="frame">
      ${toolbar || ""}${page ? renderFailures(context!) : ""}
      <div class="progress ${page && task.loading ? "busy" : ""}"></div>
      ${table}${state ?? this.renderState(undefined, page!.lineCount === 0, emptyText)}
      ${page && !this.noToolbar ? renderPopulation(this, gridPopulation(this, page.fields, page.request.keys)) : ""}
    </div>`;
  }

  private get page(): GridPage | undefined {
    return this.task.value ?? this.early.value;
  }

  /** Grids with an id have a layout each; those without share one. */
  private get layoutName(): string {
    return this.id ? `grid:${this.id}` : "grid";
  }

  private layoutIn({ state }: MeasuresStore): Layout {
    return readLayout(state.layouts[this.layoutName], state.groupBy.map(keyId).join());
  }

  private contextOf(store: MeasuresStore, defaultSummary: SummaryChoice | undefined): GridContext {
    return {
      host: this,
      store,
      fields: store.state.fields!,
      defaultSummary,
      layout: this.layoutIn(store),
      changeLayout: (changes) => setLayout(store, this.layoutName, { ...this.layoutIn(store), ...changes }),
    };
  }

  private checkedAttributes(): { summary?: SummaryChoice; maxHeight?: number } {
    const maxHeight = this.maxHeight ? Number(String(this.maxHeight).replace(/px$/, "")) : undefined;
    if (maxHeight !== undefined && !(maxHeight > 0))
      throw badRequest(
        `max-height: "${this.maxHeight}" is not a number of pixels, such as 400.`,
        "max-height",
      );
    const summary = this.summary?.replace(/^avg$/i, "average");
    return { maxHeight, summary: summary ? oneOf(summary, SUMMARY_CHOICES, "summary") : undefined };
  }
}
