import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { MeasuresError } from "../../model/errors.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { DistributionOption } from "../../model/fits.js";
import { oneOf } from "../../model/nearest.js";
import type { MeasuresStore } from "../../state/store.js";
import { button, formStyles, segments } from "../../ui/controls/form.js";
import { windowOf } from "../../ui/host-window.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { redrawForPrint } from "../../ui/printing.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import type { ChartKey } from "../chart/attributes.js";
import { DISTRIBUTION_NAMES } from "../chart/kinds/fit-words.js";
import { findUnits, serialSubject, type Subject } from "../unit/subject.js";
import { capabilityRequest, loadCapability, type CapabilityRequest } from "./capability.js";
import { certificateSheet } from "./certificate.js";
import { loadMembers } from "./findings.js";
import { fillPaper, paperToPrint } from "./paper.js";
import { renderSheet, type Sheet } from "./sheet.js";
import { styles } from "./styles.js";

type ReportRequest = CapabilityRequest | { subject: Subject };

/**
 * A document to print and sign: a measure's capability on one A4 page, or a unit's certificate with the results of
 * its parts. It is black on white in any theme.
 *
 * @tagname measures-report
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state in which no measure or unit is chosen.
 * @fires measures-loading - Loading began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart frame - The box around everything.
 * @csspart tools - The bar with the choice of fit and the Print button.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresReport extends MeasuresElement {
  static override styles = [theme, formStyles, styles];

  /** `capability` (the default) or `certificate`. */
  @property() type?: "capability" | "certificate";

  /** Capability: the measure. The default is the selected measure, or else the provider's first numeric key. */
  @property() field?: ChartKey;

  /** Capability: `normal` (the default), `lognormal`, `weibull`, `box-cox`, or `auto` for the one that fits. */
  @property() distribution?: DistributionOption;

  /** Capability: which of a unit's attempts count: `first` (the default), `latest` or `all`. */
  @property() attempts?: "first" | "latest" | "all";

  /** Capability: takes this many consecutive values as a subgroup. */
  @property({ attribute: "subgroup-size" }) subgroupSize?: number | string;

  /** Capability: takes the values that share a field's value, such as a lot or a day, as a subgroup. */
  @property({ attribute: "subgroup-by" }) subgroupBy?: ChartKey;

  /** Capability: the lower specification limit in place of the recorded one, or `none`. */
  @property() lsl?: number | string | null;

  /** Capability: the upper specification limit in place of the recorded one, or `none`. */
  @property() usl?: number | string | null;

  /** Capability: the target for Cpm. */
  @property() target?: number | string;

  /** Certificate: the unit's serial number. Without it the report follows the selected unit. */
  @property() identifier?: string;

  /** Certificate: the component in which to look for `identifier`, where several have that number. */
  @property({ attribute: "component-id" }) componentId?: string;

  private readonly task = new ViewTask(this, {
    request: (store, fields) => this.request(store, fields),
    run: async (request: ReportRequest, store, signal) => ({
      word: await this.load(request, store, signal),
      madeAt: Date.now(),
    }),
  });
  private previewed: unknown[] = [];

  constructor() {
    super();
    // In a dialog, the report is what the browser's own Print command means.
    redrawForPrint(this, (isPrinting) => {
      const { ownerDocument } = this;
      const isPrepared = ownerDocument.querySelector("html > .measures-paper");
      if (isPrinting && !isPrepared && this.isReady && this.closest("dialog.popup"))
        this.fill(paperToPrint(ownerDocument));
    });
  }

  /** Opens the browser's print dialog for this report alone, once it has loaded. */
  async print(): Promise<void> {
    await this.store?.pending.settled();
    if (!this.isReady)
      throw this.task.error ?? new MeasuresError("NO_DATA", "The report has nothing to print.");
    this.fill(paperToPrint(this.ownerDocument));
    windowOf(this).print();
  }

  protected override render(): TemplateResult {
    const { t, task } = this;
    const isIdle = !task.loading && !task.error && !task.value;
    const hint =
      this.type === "certificate" ? t("Select a row or a point to see its history.") : t("Choose a measure");
    const standIn = this.renderState(isIdle ? undefined : task, isIdle, hint);
    return html`<div class="frame" part="frame" aria-busy=${task.loading}>
      <div class="tools no-print" part="tools">
        ${this.type === "certificate" ? "" : this.renderFitChoice()}
        ${button(t("Print"), () => this.print(), "primary", !this.isReady)}
      </div>
      ${standIn}
      <div class="preview" role="group" aria-label=${t("Report")} tabindex="0" ?hidden=${Boolean(standIn)}>
        <div></div>
      </div>
    </div>`;
  }

  private renderFitChoice(): TemplateResult {
    const { t } = this;
    const fits = Object.entries(DISTRIBUTION_NAMES).map(([fit, name]) => [fit, t(name)] as const);
    const choose = (fit: string) => (this.distribution = fit as DistributionOption);
    return segments(t("Distribution"), this.distribution || "normal", fits, choose);
  }

  /** While an answer is awaited the last sheet stays as it is, since its figures must not stand under new filters. */
  protected override updated(): void {
    const { notices, staleSince } = this.store?.state ?? {};
    const inputs = [this.task.value, this.t, this.formatter, notices, staleSince, this.ownerDocument];
    if (!this.isReady || inputs.every((input, index) => input === this.previewed[index])) return;
    this.previewed = inputs;
    this.fill(this.renderRoot.querySelector(".preview > div")!);
  }

  private get isReady(): boolean {
    const { error, blocker } = this.store?.state ?? {};
    return Boolean(this.task.value) && !this.task.loading && !error && !blocker;
  }

  private fill(paper: HTMLElement): void {
    const { word, madeAt } = this.task.value!;
    const sheet = word();
    fillPaper(paper, renderSheet(this, sheet, madeAt), sheet.paint);
  }

  private request(store: MeasuresStore, fields: FieldIndex): ReportRequest | undefined {
    if (oneOf(this.type || "capability", ["capability", "certificate"], "type") === "certificate") {
      const identifier = String(this.identifier ?? "").trim();
      const subject = identifier
        ? serialSubject(store, fields, identifier, this.componentId)
        : store.state.selectedUnit;
      return subject ? { subject } : undefined;
    }
    const { field, subgroupSize, subgroupBy, lsl, usl, target } = this;
    const [attempts, distribution] = [this.attempts || "first", this.distribution || "normal"] as const;
    return capabilityRequest(store, {
      field,
      attempts,
      distribution,
      subgroupSize,
      subgroupBy,
      lsl,
      usl,
      target,
    });
  }

  private async load(
    request: ReportRequest,
    store: MeasuresStore,
    signal: AbortSignal,
  ): Promise<() => Sheet> {
    if (!("subject" in request)) return loadCapability(this, request, signal);
    const [unit] = await findUnits(store, request.subject, signal);
    const members = await loadMembers(store, unit, signal);
    return () => certificateSheet(this, members);
  }
}
