import { html, type PropertyValues, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { isFailureDrill, type Driver, type Drivers, type Trait } from "../../model/drivers.js";
import { toMeasuresError } from "../../model/errors.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import type { KeyInput } from "../../model/measure-key.js";
import { plainCopy, readList, type ListInput } from "../../model/plain.js";
import { setLayout } from "../../state/actions.js";
import { ContainmentDialog } from "../../ui/containment.js";
import { formStyles, iconButton, segments, select, type Choices } from "../../ui/controls/form.js";
import { ElementName } from "../../ui/element-name.js";
import { emit } from "../../ui/events.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { renderPopulation } from "../../ui/population.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { outcomeChoice, outcomesIn, type OutcomeChoice } from "./outcome.js";
import { outcomeName, renderResult } from "./result.js";
import { styles } from "./styles.js";
import { serialFilter, traitFilter } from "./traits.js";

/**
 * Ranks what sets failing units apart across their genealogy: stations, operators, lots, work orders and upstream
 * values, each as it stood when the unit was tested. A click on a finding filters the other views to it. After a click
 * on a failing measure in a Pareto chart, it explains that measure.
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
 * @csspart population - The line that says which attempts, dates and filters count.
 * @csspart finding - One finding.
 * @csspart verdict - What is shown in place of findings: that nothing stands out, or why the records cannot tell.
 * @csspart only-on-failures - The list of traits that only failed units have.
 * @csspart popup - The list of where a lot is used.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresDrivers extends MeasuresElement {
  static override styles = [theme, formStyles, styles];

  /** The process or measure whose failures are to be explained, such as `spin-test`. Each unit's first attempt decides; `spin-test:LATEST` takes its last. Without it, the user picks one, starting from the measure that is open. */
  @property() outcome?: KeyInput;

  /** Fields not to compare, such as one that is known to follow from a failure. */
  @property() exclude?: ListInput<KeyInput>;

  /** The chance allowed for any finding at all where there is nothing to find. The default is 0.05. */
  @property({ type: Number }) alpha?: number;

  /** Leaves a finding's filter on the other views when this element is removed, as in a tab that closes. It needs an `id`. */
  @property({ attribute: "keep-filter", type: Boolean }) keepFilter = false;

  private readonly name = new ElementName(this, "drivers");
  private readonly containment = new ContainmentDialog(this);
  private readonly task = new ViewTask(this, {
    request: (store, fields) => {
      const outcome = this.outcomeToExplain(fields);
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
    if (!this.keepFilter) this.clearFilter();
    super.disconnectedCallback();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (this.hasUpdated && changed.has("outcome")) this.clearFilter();
  }

  protected override render(): TemplateResult {
    const { t, task } = this;
    const fields = this.store?.state.fields;
    const hasOutcome = !fields || this.outcome || this.choice.outcome;
    const state = this.renderState(
      hasOutcome ? task : undefined,
      !task.value?.result.units,
      t("No unit has passed or failed"),
    );
    return html`<section class="frame" part="frame" aria-busy=${task.loading}>
      <div class="toolbar" part="toolbar">
        <strong>${t("What failing units share")}</strong>
        ${fields && !this.outcome && hasOutcome && !this.clickedFailure() ? this.renderPicker() : ""}
        ${fields ? iconButton("search", t("Find where a lot or serial number is used"), (anchor) => this.containment.open(anchor), "dialog") : ""}
      </div>
      ${state ?? this.renderBody(task.value!.fields, task.value!.result)}
    </section>`;
  }

  /** The name of its layout and of its filter. */
  private get source(): string {
    return this.name.value;
  }

  private get choice(): OutcomeChoice {
    const { state } = this.store!;
    return outcomeChoice(state, state.layouts[this.source]);
  }

  private renderPicker(): TemplateResult {
    const { t, choice } = this;
    const pick = (changes: Partial<OutcomeChoice>): void => {
      this.clearFilter();
      setLayout(this.store!, this.source, { ...choice, ...changes });
    };
    const groups = outcomesIn(this.store!.state, choice.outcome).map((group): Choices<string> =>
      group.map((field) => [field.reference, outcomeName(field)]),
    );
    const attempts = [
      ["FIRST", t("First attempt")],
      ["LATEST", t("Final")],
    ] as const;
    return html`${select(t("Outcome"), choice.outcome!, groups, (outcome) => pick({ outcome }))}
    ${segments(t("Attempt"), choice.attempt, attempts, (attempt) => pick({ attempt }))}`;
  }

  private renderBody(fields: FieldIndex, result: Drivers): TemplateResult {
    const attempts = result.attempt === "FIRST" ? "first" : "latest";
    const ignoredSource = this.clickedFailure()?.source;
    return html`${renderPopulation(this, { attempts, ownSource: this.source, ignoredSource, request: result.outcome })}
    ${renderResult(this, fields, result, {
      isActive: (trait) => this.isActive(trait),
      toggle: (finding, label) => this.store!.pending.track(this.toggle(finding, label)),
      whereUsed: (anchor, suspect) => this.containment.open(anchor, suspect),
    })}`;
  }

  /** A click on a failing measure in another view, such as a Pareto bar, asks why that measure fails. */
  private clickedFailure(): { source: string; field: Field } | undefined {
    const { viewFilters, fields } = this.store!.state;
    const clicked = viewFilters.filter(({ drill }) => drill && isFailureDrill(drill)).at(-1);
    const field = clicked && fields?.find(clicked.drill!.field);
    return field?.dataset && { source: clicked!.source, field };
  }

  private outcomeToExplain(fields: FieldIndex): KeyInput | undefined {
    const given = plainCopy(this.outcome);
    const clicked = this.clickedFailure()?.field.reference;
    if (given && !clicked) return given;
    const { outcome, attempt } = this.choice;
    const reference = clicked ?? outcome;
    const named = typeof given === "string" ? fields.splitSuffix(given).suffix : given?.aggregation_operator;
    return reference && `${reference}:${named || attempt}`;
  }

  private get ownFilter() {
    return this.store?.state.viewFilters.find(({ source }) => source === this.source);
  }

  private isActive(trait: Trait): boolean {
    return JSON.stringify(trait) === JSON.stringify(this.ownFilter?.highlight);
  }

  /** Filters by the trait's field at once, and by serial number if that turns out to give other units. */
  private async toggle(finding: Driver, label: string): Promise<void> {
    const { trait } = finding;
    if (this.isActive(trait)) return this.clearFilter();
    if (!emit(this, "drill", { finding: plainCopy(finding) })) return;
    const store = this.store!;
    const { fields, result } = this.task.value!;
    store.setViewFilter(this.source, {
      label,
      highlight: trait,
      ...traitFilter(fields, trait, result, store.state.componentId),
    });
    try {
      const outcome = `${result.outcome}:${result.attempt}`;
      const serials = await store.query("statistics.traitHolders", { outcome, trait });
      if (!serials || !this.isActive(trait)) return;
      store.setViewFilter(this.source, {
        label,
        highlight: trait,
        ...serialFilter(fields, result.componentId, serials),
      });
    } catch (cause) {
      if (this.isActive(trait)) this.clearFilter();
      const error = toMeasuresError(cause);
      emit(this, "error", { error, code: error.code, message: error.message });
    }
  }

  private clearFilter(): void {
    if (this.ownFilter) this.store!.setViewFilter(this.source, null);
  }
}
