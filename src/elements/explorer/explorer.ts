import { ContextProvider } from "@lit/context";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { storeContext } from "../../state/context.js";
import type { MeasuresStore } from "../../state/store.js";
import { formStyles, iconButton, select } from "../../ui/controls/form.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { theme } from "../../ui/theme.js";
import { reportButton } from "./report-button.js";
import { typeListStyles } from "../chart/editor/type-list.js";
import { ChartsTab } from "./charts-tab.js";
import { FileChooser } from "./files/file-chooser.js";
import { OpenedTable, type OpenedFiles } from "./files/opened-table.js";
import { renderDropZone, renderFailure, renderResultHint, renderTableControls } from "./files/screens.js";
import { fileStyles } from "./files/styles.js";
import { layoutIn, openTab, type Tab } from "./layout.js";
import { styles } from "./styles.js";
import { SummaryTab } from "./summary-tab.js";
import { renderTabs } from "./tabs.js";

/**
 * The whole analysis in one tag: a summary of every measure, the units, the user's own charts, a pivot table and
 * the drivers of failures, under one line of filters. While its provider has no source, it asks for files. It fills
 * its box, and is as high as the window in a box without a height.
 *
 * @tagname measures-explorer
 * @slot toolbar - The page's own controls, in the top bar.
 * @slot start - The page's own content in the drop zone, such as a button that opens a sample.
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state of a source that is no file.
 * @slot empty - Replaces the state without a source, under `no-files`.
 * @csspart frame - The box around everything.
 * @csspart bar - The top bar, with the source's name.
 * @csspart roles - The button that says which columns play which roles.
 * @csspart tabs - The list of tabs.
 * @csspart panel - The open tab.
 * @csspart unit - The side panel with the selected unit's history.
 * @csspart drop-zone - What is shown until files are opened.
 * @csspart popup - A menu or form.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresExplorer extends MeasuresElement {
  static override styles = [theme, formStyles, typeListStyles, styles, fileStyles];

  /** The name of the page's source, in the top bar. The default is the file's name. */
  @property() heading?: string;

  /** Keeps the user from opening other files and from changing how the table is read. An `endpoint` does so too. */
  @property({ attribute: "no-files", type: Boolean }) noFiles = false;

  /** Hands the store on to the elements inside, which could not find a provider that is named by its id. */
  private readonly inner = new ContextProvider(this, { context: storeContext });
  private readonly table = new OpenedTable(this);
  private readonly chooser = new FileChooser(this, this.table);
  private readonly summary = new SummaryTab(this);
  private readonly charts = new ChartsTab(this);

  /** Opens a `File`, a list of files or a drop's `DataTransfer` as if the user had dropped it. */
  open(files: OpenedFiles): void {
    this.table.open(files);
  }

  protected override willUpdate(): void {
    if (this.store) this.inner.setValue(this.store);
  }

  protected override render(): TemplateResult {
    const { store, table, chooser } = this;
    const isWaiting = store?.state.status === "empty" && table.isChangeable;
    return html`<div class="frame explorer" part="frame">
      ${store && !isWaiting ? keyed(store, this.renderBar(store)) : ""}
      ${isWaiting ? renderDropZone(this, chooser) : this.renderContent()} ${chooser.render()}
    </div>`;
  }

  private renderBar(store: MeasuresStore): TemplateResult {
    const name = this.table.name;
    return html`<div class="bar" part="bar">
      ${name ? html`<strong class="name clip" title=${name}>${name}</strong>` : ""}
      ${renderTableControls(this, this.table, this.chooser)} ${this.renderProducts(store)}
      <span class="bar-end"><slot name="toolbar"></slot><measures-views></measures-views></span>
    </div>`;
  }

  private renderProducts(store: MeasuresStore): unknown {
    const { fields, componentId } = store.state;
    const components = fields?.catalog.components ?? [];
    if (components.length < 2) return "";
    const choices = components.map(({ id, name }) => [id, name] as const);
    return select(this.t("Product"), componentId, [choices], (id) => store.choose({ componentId: id }));
  }

  private renderContent(): unknown {
    const { store, table } = this;
    if (store?.state.error && table.isChangeable) return renderFailure(this, table, this.chooser);
    // A wrong filter leaves the tabs, since the line of filters is where a user can get rid of it.
    if (!store?.state.fields) return this.renderState();
    const { tab } = layoutIn(store);
    return keyed(
      store,
      html`<div class="navigation">
          ${renderTabs(this.t, tab, (other) => openTab(store, other))}
          <measures-filter></measures-filter>
        </div>
        <div class="body">
          <div id="panel" class="panel" part="panel" role="tabpanel" aria-labelledby="tab-${tab}">
            ${this.renderTab(tab)}
          </div>
          ${store.state.selectedUnit ? this.renderUnit(store) : ""}
        </div>`,
    );
  }

  /** The other tabs have no elements, and so compute nothing. */
  private renderTab(tab: Tab): TemplateResult {
    switch (tab) {
      case "summary":
        return this.summary.render();
      case "units":
        return html`<measures-grid
          id="explorer-units"
          @measures-chart-request=${this.charts.onRequest}
        ></measures-grid>`;
      case "charts":
        return this.charts.render();
      case "pivot":
        return html`<measures-pivot id="explorer" editable drill-to-units keep-filter></measures-pivot>`;
      case "drivers":
        return html`${renderResultHint(this, this.table)}
          <measures-drivers id="explorer-drivers" keep-filter></measures-drivers>`;
    }
  }

  private renderUnit(store: MeasuresStore): TemplateResult {
    const { t } = this;
    const close = (): void => {
      store.set({ selectedUnit: null });
      this.renderRoot.querySelector<HTMLElement>("[role=tab][aria-selected=true]")!.focus();
    };
    return html`<section class="unit" part="unit" aria-label=${t("Unit history")}>
      <div class="tab-tools">
        <strong>${t("Unit history")}</strong>
        ${reportButton(t("Certificate"), () => ({ type: "certificate" }))}
        ${iconButton("close", t("Close"), close)}
      </div>
      <measures-unit></measures-unit>
    </section>`;
  }
}
