import { html, nothing, type TemplateResult } from "lit";
import { drillEvent, isDrillable, readDrillableItems } from "../../model/execution/drill.js";
import { measureDescriptors, type DataValue, type DataView } from "../../model/execution/result.js";
import type { FormattedNumber } from "../../model/format.js";
import { execute } from "../../state/execution.js";
import { emit } from "../../ui/events.js";
import { formatMeasure, headerLabel } from "../../ui/execution-labels.js";
import { relativeRangeLabel } from "../../ui/filter-label.js";
import { icon } from "../../ui/icons.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { KpiAttributes } from "./attributes.js";
import { questionOf, type Question } from "./question.js";
import { styles } from "./styles.js";

type Answer = Question & { view: DataView };

const NO_VALUE = "–";

/**
 * One figure, with an optional comparison against an earlier period or another measure.
 *
 * @tagname measures-kpi
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state of having no figure.
 * @fires {CustomEvent<DrillEvent>} measures-drill - The user chose a figure that `drillableItems` matches. The detail is `{ dataView, drillContext }`.
 * @fires measures-loading - Loading began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart frame - The box around everything.
 * @csspart heading - The measure's name and the period.
 * @csspart value - The figure.
 * @csspart unit - The figure's unit.
 * @csspart comparison - The line under the figure.
 * @csspart change - The difference from the second figure.
 * @csspart secondary-value - The second figure.
 * @csspart state - The loading, error or empty state.
 * @cssprop --measures-kpi-font-size - The size of the figure.
 */
export class MeasuresKpi extends KpiAttributes {
  static override styles = [theme, styles];

  private readonly task = new ViewTask(this, {
    request: (store, fields) => questionOf(this, fields, store.scope()),
    run: async (question: Question, store, signal): Promise<Answer> => {
      const result = await execute(store, question.definition, { scope: question.scope, signal });
      return { ...question, view: await result.readAll() };
    },
  });

  /** The figure on show, unrounded. Null while there is none. */
  get value(): number | null {
    return (this.task.value?.view.data[0] as DataValue) ?? null;
  }

  /** The figure that it is compared with. */
  get secondaryValue(): number | null {
    return (this.task.value?.view.data[1] as DataValue) ?? null;
  }

  protected override render(): TemplateResult {
    const { task, t } = this;
    const answer = task.value;
    // A format may have words of its own for no value.
    const isEmpty = answer && this.secondaryValue === null && !this.formatted(answer, 0).label;
    const standIn = this.measure
      ? this.renderState(task, isEmpty)
      : this.renderState(undefined, true, t("Choose a measure"));
    const title = this.titleOf(answer);
    return html`<div
      class="frame"
      part="frame"
      role="group"
      aria-label=${title || nothing}
      aria-busy=${task.loading}
    >
      ${title ? html`<div class="heading muted" part="heading">${title}</div>` : nothing}
      ${standIn ?? this.renderAnswer(answer!)}
    </div>`;
  }

  private titleOf(answer: Answer | undefined): string {
    const { t, heading } = this;
    if (heading || !answer) return heading ?? "";
    const name = headerLabel(measureDescriptors(answer.view.result)[0], t);
    const range = answer.period && Object.values(answer.period)[0];
    return range ? `${name} · ${relativeRangeLabel(range, t, this.formatter.settings.locale)}` : name;
  }

  private formatOf({ view }: Answer, index: number): string {
    return this.format || measureDescriptors(view.result)[index].measureHeaderItem.format;
  }

  private formatted(answer: Answer, index: number): FormattedNumber {
    const { view } = answer;
    const { measureHeaderItem } = measureDescriptors(view.result)[index];
    const own = this.format && { format: this.format, isDefaultFormat: false };
    const descriptor = { measureHeaderItem: { ...measureHeaderItem, ...own } };
    const separators = { ...this.formatter.separators, ...answer.separators };
    return formatMeasure((view.data[index] as DataValue) ?? null, descriptor, this.formatter, separators);
  }

  private renderAnswer(answer: Answer): TemplateResult {
    const { t } = this;
    const [first, second] = measureDescriptors(answer.view.result);
    const { unit } = first.measureHeaderItem;
    // A format with letters in it names its own unit.
    const showsUnit =
      unit &&
      this.value !== null &&
      !/[\p{L}%]/u.test(this.formatted(answer, 0).label.replace(/\dE[+-]/, ""));
    const names = { "previous-period": t("Previous period"), "previous-year": t("Previous year") };
    const comparison =
      answer.earlier === "undated"
        ? t("Choose a date range to compare")
        : second &&
          html`${this.renderChange(answer)}
            <span
              >${t("{name}:", { name: answer.earlier ? names[answer.earlier] : headerLabel(second, t) })}
              ${this.renderValue(answer, 1)}</span
            >`;
    return html`<div class="figure">
        ${this.renderValue(answer, 0)}
        ${showsUnit ? html`<span class="unit muted" part="unit">${unit}</span>` : nothing}
      </div>
      ${comparison ? html`<div class="comparison muted" part="comparison">${comparison}</div>` : nothing}`;
  }

  private renderValue(answer: Answer, index: number): TemplateResult {
    const { view } = answer;
    const { label, color = "", backgroundColor = "" } = this.formatted(answer, index);
    const value = view.data[index] as DataValue;
    const colors = `${color && `color:${color};`}${backgroundColor && `background:${backgroundColor}`}`;
    const text = html`<span part=${index ? "secondary-value" : "value"} .style=${colors}
      >${label || NO_VALUE}</span
    >`;
    const headers = [measureDescriptors(view.result)[index]];
    if (value === null || !isDrillable(readDrillableItems(this.drillableItems), headers, view)) return text;
    const context = { type: "headline", element: index ? "secondaryValue" : "primaryValue", value };
    const drill = (): unknown => emit(this, "drill", drillEvent(view, headers, context));
    return html`<button type="button" @click=${drill}>${text}</button>`;
  }

  /** Percentages differ by points, as a percentage of a percentage is easily misread. */
  private renderChange(answer: Answer): TemplateResult | undefined {
    const { value, secondaryValue: base, t, formatter } = this;
    const isPercentage = /(?<!\\)%/.test(this.formatOf(answer, 0));
    const isTime = measureDescriptors(answer.view.result)[0].measureHeaderItem.kind === "time";
    if (value === null || base === null || isTime || (base === 0 && !isPercentage)) return undefined;
    const change = (100 * (value - base)) / (isPercentage ? 1 : Math.abs(base));
    const sign = Math.abs(change) < 0.005 ? 0 : Math.sign(change);
    const format = sign && Math.abs(change) < 0.1 ? "0.00" : "#,##0.0";
    const size = formatter.pattern(Math.abs(change), format, {
      ...formatter.separators,
      ...answer.separators,
    }).label;
    const amount = ["−", "", "+"][sign + 1] + size;
    const tone = ["fail", "", "pass"][sign * answer.goodSign + 1];
    return html`<span class="badge ${tone}" part="change">
      ${sign ? icon(sign > 0 ? "ascending" : "descending") : nothing}
      ${isPercentage ? t("{amount} pp", { amount }) : t("{amount}%", { amount })}
    </span>`;
  }
}
