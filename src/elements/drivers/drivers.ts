import { html, type PropertyValues, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { lineageComponents } from "../../model/catalog.js";
import type { Driver, Drivers, LeftOutReason } from "../../model/drivers.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import type { KeyInput } from "../../model/measure-key.js";
import { plainCopy, readList, type ListInput } from "../../model/plain.js";
import { ContainmentDialog } from "../../ui/containment.js";
import { formStyles, iconButton, segments, select, type Choices } from "../../ui/controls/form.js";
import { emit } from "../../ui/events.js";
import { icon } from "../../ui/icons.js";
import { fieldLabel } from "../../ui/labels.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { percent, rateOf, renderFinding } from "./finding.js";
import { styles } from "./styles.js";
import { traitFilter } from "./traits.js";

let created = 0;

const outcomeName = (field: Field): string => (field.dataset ?? field.process!).name;

/**
 * Ranks what sets failing units apart across their genealogy: stations, operators, lots, work orders and upstream
 * values. A click on a finding filters the other views to it.
 *
 * @tagname measures-drivers
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error message.
 * @slot empty - Replaces what is shown when no unit has passed or failed.
 * @fires {CustomEvent<FindingDrillDetail>} measures-drill - A finding was clicked. The detail is `{ finding }`. Cancel it to keep the filter from being set.
 * @fires {CustomEvent<UnitSelectDetail>} measures-select - A unit was picked in the list of where a lot is used. The detail is `{ unit }`.
 * @fires measures-loading - Computing began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart frame - The outer box.
 * @csspart toolbar - The heading and the choice of outcome.
 * @csspart finding - One finding.
 * @csspart popup - The list of where a lot is used.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresDrivers extends MeasuresElement {
  static override styles = [theme, formStyles, styles];

  /** The process or measure whose failures are to be explained, such as `spin-test`. Each unit's first attempt decides; `spin-test:LATEST` takes its last. Without it, the user picks one. */
  @property() outcome?: KeyInput;

  /** Fields not to compare, such as one that is known to follow from a failure. */
  @property() exclude?: ListInput<KeyInput>;

  /** The chance allowed for any finding at all where there is nothing to find. The default is 0.05. */
  @property({ type: Number }) alpha?: number;

  private readonly source = `drivers-${++created}`;
  private picked: string | undefined;
  private attempt: Drivers["attempt"] = "FIRST";
  private readonly containment = new ContainmentDialog(this);
  private readonly task = new ViewTask(this, {
    request: (store, fields) => {
      const reference = this.pickedOutcome(fields);
      const outcome = plainCopy(this.outcome) || (reference && `${reference}:${this.attempt}`);
      if (!outcome) return undefined;
      const exclude = readList(this.exclude, "exclude");
      return { scope: store.scope(this.source), outcome, exclude, alpha: this.alpha };
    },
    // A result stays on screen while the next is computed, so it keeps the catalog that its references are from.
    run: async (request, store, signal) => ({
      result: await store.query("statistics.drivers", request, { signal }),
      fields: store.state.fields!,
    }),
  });

  override disconnectedCallback(): void {
    this.clearFilter();
    super.disconnectedCallback();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("outcome")) this.clearFilter();
  }

  protected override render(): TemplateResult {
    const { t, task } = this;
    const fields = this.store?.state.fields;
    const hasOutcome = !fields || this.outcome || this.pickedOutcome(fields);
    const state = this.renderState(
      hasOutcome ? task : undefined,
      !task.value?.result.units,
      t("No unit has passed or failed"),
    );
    return html`<section class="frame" part="frame" aria-busy=${task.loading}>
      <div class="toolbar" part="toolbar">
        <strong>${t("What failing units share")}</strong>
        ${fields && !this.outcome && hasOutcome ? this.renderPicker(fields) : ""}
        ${fields ? iconButton("search", t("Find where a lot or serial number is used"), (anchor) => this.containment.open(anchor), "dialog") : ""}
      </div>
      ${state ?? this.renderResult(task.value!.fields, task.value!.result)}
    </section>`;
  }

  /** The processes, then the measures that are known to pass or fail. Those nearest the rows come first. */
  private outcomes({ all, catalog }: FieldIndex): Field[][] {
    const { componentId } = this.store!.state;
    const near = lineageComponents(catalog, componentId)
      .flatMap((id) => all.filter(({ component }) => component.id === id))
      .filter(({ process, reference }) => !process?.repeats && !catalog.absent_fields?.includes(reference));
    return [
      near.filter((field) => field.property === "result"),
      near.filter(
        ({ dataset, kind }) => dataset && (kind === "verdict" || (dataset.lsl ?? dataset.usl) !== undefined),
      ),
    ];
  }

  private pickedOutcome(fields: FieldIndex): string | undefined {
    const references = this.outcomes(fields)
      .flat()
      .map(({ reference }) => reference);
    return references.find((reference) => reference === this.picked) ?? references[0];
  }

  private renderPicker(fields: FieldIndex): TemplateResult {
    const { t } = this;
    const pick = (outcome: string | undefined, attempt: Drivers["attempt"]): void => {
      [this.picked, this.attempt] = [outcome, attempt];
      this.clearFilter();
      this.requestUpdate();
    };
    const groups = this.outcomes(fields).map((group): Choices<string> =>
      group.map((field) => [field.reference, outcomeName(field)]),
    );
    const attempts = [
      ["FIRST", t("First attempt")],
      ["LATEST", t("Final")],
    ] as const;
    return html`${select(t("Outcome"), this.pickedOutcome(fields)!, groups, (outcome) => pick(outcome, this.attempt))}
    ${segments(t("Attempt"), this.attempt, attempts, (attempt) => pick(this.picked, attempt))}`;
  }

  private renderResult(fields: FieldIndex, result: Drivers): TemplateResult {
    const { t } = this;
    const { findings, units, failed } = result;
    const outcome = fields.get(result.outcome);
    const counts = { name: outcomeName(outcome), failed, units, rate: percent(this, result) };
    const scale = Math.max(...findings.map((finding) => rateOf(finding.with)));
    const leftOut = (reason: LeftOutReason): string =>
      result.leftOut
        .filter((each) => each.reason === reason)
        .map(({ field }) => fieldLabel(fields.get(field), t))
        .join("; ");
    const [restating, matching, later] = (["RESTATES", "MATCHES", "LATER"] as const).map(leftOut);
    return html`<div class="body">
      <p class="summary" role="status">
        ${
          result.attempt === "FIRST"
            ? t("{name}: {failed} of {units} failed at the first attempt ({rate}).", counts)
            : t("{name}: {failed} of {units} failed in the end ({rate}).", counts)
        }
      </p>
      ${
        findings.length
          ? html`<ol>
              ${findings.map((finding) =>
                renderFinding(this, fields, finding, {
                  scale,
                  isActive: this.isActive(finding),
                  toggle: (label) => this.toggle(finding, label),
                  whereUsed: (anchor, suspect) => this.containment.open(anchor, suspect),
                }),
              )}
            </ol>`
          : html`<div class="nothing">
              ${icon("check")}<strong>${t("Nothing stands out")}</strong>
              <span class="muted"
                >${t("No recorded field sets the failing units apart by more than chance would.")}</span
              >
            </div>`
      }
      ${result.truncated ? html`<p class="summary muted">${t("More stands out than is listed. Filter these out to see it.")}</p>` : ""}
      ${matching && html`<p class="summary">${t("Left out for matching the outcome almost exactly: {list}. Unless the test itself sets it, look there first.", { list: matching })}</p>`}
      <details class="muted">
        <summary>${t("These are associations, not proof of cause.")}</summary>
        <p>
          ${t("{n} {n|comparison|comparisons} of {fields} {fields|field|fields}, corrected for their number.", { n: result.comparisons, fields: result.fields })}
        </p>
        ${restating && html`<p>${t("Left out for restating the outcome: {list}", { list: restating })}</p>`}
        ${later && html`<p>${t("Left out for coming after it: {list}", { list: later })}</p>`}
      </details>
    </div>`;
  }

  private get ownFilter() {
    return this.store?.state.viewFilters.find(({ source }) => source === this.source);
  }

  private filterOf({ trait }: Driver): ReturnType<typeof traitFilter> {
    const { fields, result } = this.task.value!;
    return traitFilter(fields, trait, result, this.store!.state.componentId);
  }

  private isActive(finding: Driver): boolean {
    const { filterBy, filters } = this.ownFilter ?? {};
    return JSON.stringify({ filterBy, filters }) === JSON.stringify(this.filterOf(finding));
  }

  private toggle(finding: Driver, label: string): void {
    if (this.isActive(finding)) this.clearFilter();
    else if (emit(this, "drill", { finding: plainCopy(finding) })) {
      this.store!.setViewFilter(this.source, { label, ...this.filterOf(finding) });
    }
  }

  private clearFilter(): void {
    if (this.ownFilter) this.store!.setViewFilter(this.source, null);
  }
}
