import { html, type TemplateResult } from "lit";
import type { Attempts } from "../../model/execution/result.js";
import { isQuantity, type Field } from "../../model/field.js";
import { takesLimits } from "../../model/trial-limits.js";
import { openedField, setLayout } from "../../state/actions.js";
import { attributeElements } from "../../state/execution.js";
import { button, segments } from "../../ui/controls/form.js";
import type { OpenDetail } from "../../ui/event-details.js";
import { icon } from "../../ui/icons.js";
import { fieldLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { openLimitsEditor } from "../../ui/trial/index.js";
import { ViewTask } from "../../ui/view-task.js";
import type { OutcomeChoice } from "../drivers/outcome.js";
import { readLayout } from "../summary/layout.js";
import type { MeasuresChart } from "../chart/index.js";
import { FailedRuns } from "./failed-runs.js";
import { reportButton, reportSettings } from "./report-button.js";
import type { MeasuresReport } from "../report/index.js";
import { changeLayout, layoutIn, openTab } from "./layout.js";
import { opener } from "./opener.js";

/** Records with fewer different hours, such as a wafer's, which all have its start, say more in their order. */
const MIN_HOURS = 4;

/** Every measure, and under them the one that is open. */
export class SummaryTab {
  private readonly hours: ViewTask<string, number>;
  private readonly failedRuns: FailedRuns;

  constructor(private readonly host: MeasuresElement) {
    this.failedRuns = new FailedRuns(host);
    this.hours = new ViewTask(host, {
      quiet: true,
      request: (store, fields) => {
        const process = openedField(store.state)?.process;
        if (!process || process.calculated || layoutIn(store).tab !== "summary") return undefined;
        return fields.period(fields.property(process.id, "timestamp"), "hour").reference;
      },
      run: async (hour, store, signal) =>
        (await attributeElements(store, hour, { limit: 1, signal })).totalCount,
    });
  }

  render(): TemplateResult {
    const store = this.host.store!;
    const field = openedField(store.state);
    return html`<div class="summary-tab">
      <measures-summary open-worst @measures-open=${this.onOpen}></measures-summary>
      ${field && this.renderActions(field)}
      ${field && !layoutIn(store).isFolded ? this.renderCharts(field) : ""}
    </div>`;
  }

  /** The charts count the attempts that the summary counts. */
  private get attempts(): Attempts {
    return readLayout(this.host.store!.state.layouts.summary).attempts ?? "first";
  }

  private get hasTimes(): boolean {
    return (this.hours.value ?? 0) >= MIN_HOURS;
  }

  /** A scatter has one point for each unit, and so cannot show all attempts. */
  private canScatter({ kind }: Field): boolean {
    return this.hasTimes && isQuantity(kind) && this.attempts !== "all";
  }

  private stagesOf({ reference }: Field): string | undefined {
    const { shift } = layoutIn(this.host.store!);
    return shift?.measure === reference ? shift.stages : undefined;
  }

  private showsControl(field: Field): boolean {
    return (
      !this.canScatter(field) || layoutIn(this.host.store!).showsControl || this.stagesOf(field) !== undefined
    );
  }

  private readonly onOpen = (event: CustomEvent<OpenDetail>): void => {
    if (!event.detail.shift) return;
    event.preventDefault();
    const store = this.host.store!;
    const stages = String(event.detail.options?.stages ?? "");
    changeLayout(store, { isFolded: false, shift: { measure: openedField(store.state)!.reference, stages } });
  };

  /** The report gives the figures of the open measure's histogram. */
  private reportSettings(): Partial<MeasuresReport> {
    const chart = this.host.renderRoot.querySelector<MeasuresChart>("#explorer-distribution");
    return reportSettings({ attempts: this.attempts, ...chart?.options });
  }

  private renderActions(field: Field): TemplateResult {
    const { host } = this;
    const { t } = host;
    const store = host.store!;
    const { isFolded } = layoutIn(store);
    const runs = [
      [false, t("Over time")],
      [true, t("Control chart")],
    ] as const;
    const chooseRun = (showsControl: boolean): void =>
      changeLayout(store, { showsControl, shift: undefined });
    const findDrivers = (): void => {
      const attempt = this.attempts === "latest" ? "LATEST" : "FIRST";
      const choice: OutcomeChoice = { outcome: field.reference, opened: field.reference, attempt };
      setLayout(store, "drivers:explorer-drivers", choice);
      openTab(store, "drivers");
      host.renderRoot.querySelector<HTMLElement>("#tab-drivers")!.focus();
    };
    return html`<div class="tab-tools">
      <button
        type="button"
        class="button quiet fold"
        aria-expanded=${!isFolded}
        @click=${() => changeLayout(store, { isFolded: !isFolded })}
      >
        ${icon(isFolded ? "right" : "down")}<strong class="clip">${fieldLabel(field, t)}</strong>
      </button>
      ${this.failedRuns.render()}
      ${this.canScatter(field) && !isFolded ? segments(t("Chart"), this.showsControl(field), runs, chooseRun) : ""}
      ${takesLimits(field) ? opener(t("Trial limits…"), (anchor) => openLimitsEditor(host, anchor, field)) : ""}
      ${button(t("Find drivers"), findDrivers)}
      ${isQuantity(field.kind) ? reportButton(t("Report"), () => this.reportSettings()) : ""}
    </div>`;
  }

  private renderCharts(field: Field): TemplateResult {
    const distribution = html`<measures-chart
      id="explorer-distribution"
      type="histogram"
      attempts=${this.attempts}
      keep-filter
    ></measures-chart>`;
    return html`<div class="opened">
      ${isQuantity(field.kind) ? distribution : ""} ${this.renderRun(field)}
    </div>`;
  }

  /** A scatter leaves out the parts that are in no product, so it may count fewer values than the histogram beside it. */
  private scatterHeading({ name, component }: Field): string | undefined {
    const { fields, componentId } = this.host.store!.state;
    if (component.id === componentId) return undefined;
    const product = fields!.component(componentId).name;
    return this.host.t("{name}, only where linked to a {product}", { name, product });
  }

  private renderRun(field: Field): TemplateResult {
    const { attempts, hours } = this;
    if (hours.loading && hours.value === undefined) return html`<div class="frame"></div>`;
    if (!this.showsControl(field))
      return html`<measures-chart
        id="explorer-run"
        type="scatter"
        .heading=${this.scatterHeading(field)}
        attempts=${attempts}
        keep-filter
      ></measures-chart>`;
    return html`<measures-chart
      id="explorer-control"
      type="control"
      panels="upper"
      attempts=${attempts}
      .axis=${this.hasTimes ? "time" : undefined}
      .stages=${this.stagesOf(field)}
      keep-filter
    ></measures-chart>`;
  }
}
