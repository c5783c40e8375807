import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { openedField, setLayout } from "../../state/actions.js";
import { iconButton } from "../../ui/controls/form.js";
import { openPopover } from "../../ui/controls/index.js";
import type { ChartRequestDetail } from "../../ui/event-details.js";
import { icon } from "../../ui/icons.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { MeasuresChart } from "../chart/chart.js";
import { renderTypeList } from "../chart/editor/type-list.js";
import type { OptionChanges } from "../chart/options.js";
import { readSavedEdits } from "../chart/saved-edits.js";
import type { ChartType } from "../chart/types.js";
import { changeLayout, layoutIn, MAX_CHARTS, openTab } from "./layout.js";
import { reportButton, reportSettings } from "./report-button.js";

const idOf = (number: number): string => `explorer-${number}`;

/** The charts that the user has added, and the choice of a further one. */
export class ChartsTab {
  constructor(private readonly host: MeasuresElement) {}

  /** Answers "Chart this". */
  readonly onRequest = (event: CustomEvent<ChartRequestDetail>): void => {
    event.preventDefault();
    this.add(event.detail.options);
  };

  render(): TemplateResult {
    const { t } = this.host;
    const { charts } = layoutIn(this.host.store!);
    if (charts.length === 0)
      return html`<div class="first-chart frame">
        <h2>${t("Add chart")}</h2>
        ${renderTypeList(t, (type) => this.addOfType(type))}
      </div>`;
    const isFull = charts.length >= MAX_CHARTS;
    return html`<div class="charts-tab">
      <div class="tab-tools">
        <span class="muted">${isFull ? t("Remove a chart to add another.") : ""}</span>
        <button
          type="button"
          class="button add-chart"
          aria-haspopup="dialog"
          ?disabled=${isFull}
          @click=${this.offerTypes}
        >
          ${icon("plus")}${t("Add chart")}
        </button>
      </div>
      <div class="charts">${repeat(charts, idOf, (number) => this.renderChart(number))}</div>
    </div>`;
  }

  private renderChart(number: number): TemplateResult {
    const { t, store } = this.host;
    const { edits } = readSavedEdits(store!.state.layouts[`chart:${idOf(number)}`]);
    const type = edits.find(({ name }) => name === "type")?.value;
    const hasTables = type === "compare" || type === "gauge";
    const hasReport = type === "histogram" || type === "probability";
    return html`<measures-chart
      id=${idOf(number)}
      class=${hasTables ? "tall" : ""}
      attempts="first"
      editable
      keep-filter
    >
      <span slot="tools" class="chart-tools">
        ${hasReport ? reportButton(t("Report"), () => reportSettings(this.chartOf(number)?.options)) : ""}
        ${iconButton("close", t("Remove chart"), () => this.remove(number))}
      </span>
    </measures-chart>`;
  }

  private readonly offerTypes = (event: Event): void => {
    openPopover(event.currentTarget as Element, {
      label: this.host.t("Add chart"),
      content: (popup) =>
        renderTypeList(this.host.t, (type) => {
          popup.close();
          this.addOfType(type);
        }),
    });
  };

  /** The chart names the open measure as its own, so that it stays as it is when another one is opened. */
  private addOfType(type: ChartType): void {
    const field = openedField(this.host.store!.state)?.reference;
    this.add(field ? { type, field } : { type });
  }

  private add(options: OptionChanges): void {
    this.host.store!.pending.track(this.addAndShow(options));
  }

  /** Shows the tab with a new chart at its end. */
  private async addAndShow(options: OptionChanges): Promise<void> {
    const { host } = this;
    const store = host.store!;
    const { charts } = layoutIn(store);
    if (charts.length >= MAX_CHARTS) return openTab(store, "charts");
    let number = 1;
    while (charts.includes(number)) number++;
    changeLayout(store, { tab: "charts", charts: [...charts, number] });
    await host.updateComplete;
    const chart = this.chartOf(number);
    chart?.edit(options);
    chart?.scrollIntoView({ block: "nearest" });
    // The control that asked for the chart may be gone.
    if (!host.shadowRoot!.activeElement) this.focusFirst(".add-chart");
  }

  private chartOf(number: number): MeasuresChart | null {
    return this.host.renderRoot.querySelector(`#${idOf(number)}`);
  }

  private remove(number: number): void {
    const store = this.host.store!;
    const name = `chart:${idOf(number)}`;
    store.setViewFilter(name, null);
    setLayout(store, name, undefined);
    changeLayout(store, { charts: layoutIn(store).charts.filter((other) => other !== number) });
    void this.host.updateComplete.then(() => this.focusFirst(".add-chart, .types button"));
  }

  private focusFirst(selector: string): void {
    this.host.renderRoot.querySelector<HTMLElement>(selector)?.focus({ preventScroll: true });
  }
}
