import { html, nothing, type TemplateResult } from "lit";
import { drillEvent, isDrillable, readDrillableItems } from "../../model/execution/drill.js";
import { measureDescriptors, type DataValue, type DataView } from "../../model/execution/result.js";
import type { FormattedNumber } from "../../model/format.js";
import { execute } from "../../state/execution.js";
import { ElementName } from "../../ui/element-name.js";
import { emit } from "../../ui/events.js";
import { formatMeasure, headerLabel } from "../../ui/execution-labels.js";
import { relativeRangeLabel } from "../../ui/filter-label.js";
import { schemeColors } from "../../ui/format-colors.js";
import { icon } from "../../ui/icons.js";
import { MeasureWarnings, measureWarningStyles } from "../../ui/measure-warnings.js";
import { missingText } from "../../ui/missing-reasons.js";
import { renderPopulation } from "../../ui/population.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { KpiAttributes } from "./attributes.js";
import { coverageOf, gapsOf, type Coverage } from "./coverage.js";
import { questionOf, type Question } from "./question.js";
import { styles } from "./styles.js";

type Answer = Question & { view: DataView; coverage?: Coverage };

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
 * @csspart dates - The two periods that are compared.
 * @csspart coverage - Why a period is only partly covered.
 * @csspart population - The line that says which attempts, dates and filters the figure counts.
 * @csspart warnings - What the data breaks of the assumptions of Cpk and Ppk, with remedies.
 * @csspart state - The loading, error or empty state.
 * @cssprop --measures-kpi-font-size - The size of the figure.
 */
export class MeasuresKpi extends KpiAttributes {
  static override styles = [theme, measureWarningStyles, styles];

  /** Names the filter that a remedy puts on the other views. */
  private readonly name = new ElementName(this, "kpi");
  private readonly warnings = new MeasureWarnings(this, () => this.name.value);
  private readonly task = new ViewTask(this, {
    request: (store, fields) => questionOf(this, fields, store.scope(this.name.value), this.warnings),
    run: async (question: Question, store, signal): Promise<Answer> => {
      const result = await execute(store, question.definition, {
        scope: question.scope,
        signal,
        notes: true,
      });
      const dates = measureDescriptors(result).slice(0, question.figureCount).at(-1)!.measureHeaderItem
        .compared;
      const [view, coverage] = await Promise.all([
        result.readAll(),
        dates && coverageOf(store, dates, signal),
      ]);
      return { ...question, view, coverage };
    },
  });

  /** The figure on show, unrounded. Null while there is none. */
  get value(): number | null {
    return (this.task.value?.view.data[0] as DataValue) ?? null;
  }

  /** The figure that it is compared with. */
  get secondaryValue(): number | null {
    const answer = this.task.value;
    return answer?.figureCount === 2 ? ((answer.view.data[1] as DataValue) ?? null) : null;
  }

  protected override render(): TemplateResult {
    const { task, t } = this;
    const answer = task.value;
    // A format may have words of its own for no value.
    const isEmpty = answer && this.secondaryValue === null && !this.formatted(answer, 0).label;
    const standIn = this.measure
      ? this.renderState(task, isEmpty, answer && this.whyMissing(answer, 0))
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
      ${answer && this.isCurrent ? this.renderBasis(answer) : nothing}
    </div>`;
  }

  /** The last answer is kept through an error, when nothing should be said of it. */
  private get isCurrent(): boolean {
    const state = this.store?.state;
    return Boolean(this.measure && state?.fields && !state.blocker && !this.task.error);
  }

  private whyMissing({ view }: Answer, index: number): string {
    return missingText(view.notes?.cells.find(({ row }) => row === index)?.reason, this.t);
  }

  /** The dates compared, the attempts and filters counted, and the warnings. */
  private renderBasis({ view, coverage, figureCount }: Answer): TemplateResult {
    const { t, formatter } = this;
    const measures = measureDescriptors(view.result).slice(0, figureCount);
    const { filters } = view.definition;
    const gaps = coverage ? gapsOf(this, coverage) : [];
    const dates =
      coverage &&
      html`<span>${formatter.span(coverage.current)}</span>
        <span>${t("against {dates}", { dates: formatter.span(coverage.earlier) })}</span>`;
    return html`<div class="basis">
      ${dates ? html`<div class="muted" part="dates">${dates}</div>` : nothing}
      ${gaps.length ? html`<div class="gaps" part="coverage">${t("Partly covered: {reasons}", { reasons: gaps.join(", ") })}</div>` : nothing}
      ${renderPopulation(this, { measures, filters, ownSource: this.name.value, showsDatesOf: coverage?.field })}
      ${this.warnings.render(view)}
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
    const own = this.format && index < answer.figureCount && { format: this.format, isDefaultFormat: false };
    const descriptor = { measureHeaderItem: { ...measureHeaderItem, ...own } };
    const separators = { ...this.formatter.separators, ...answer.separators };
    return formatMeasure((view.data[index] as DataValue) ?? null, descriptor, this.formatter, separators);
  }

  private renderAnswer(answer: Answer): TemplateResult {
    const { t } = this;
    const measures = measureDescriptors(answer.view.result);
    const [first, second] = measures.slice(0, answer.figureCount);
    const { unit } = first.measureHeaderItem;
    // A format with letters in it names its own unit.
    const showsUnit =
      unit &&
      this.value !== null &&
      !/[\p{L}%]/u.test(this.formatted(answer, 0).label.replace(/\d[eE][+−-]/, ""));
    const names = { "previous-period": t("Previous period"), "previous-year": t("Previous year") };
    const comparison =
      answer.earlier === "undated"
        ? t("Choose a date range to compare")
        : answer.earlier === "selection"
          ? t("A selection of units has no earlier period")
          : second &&
            html`${this.renderChange(answer)}
              <span
                >${t("{name}:", { name: answer.earlier ? names[answer.earlier] : headerLabel(second, t) })}
                ${this.renderValue(answer, 1)}</span
              >`;
    const companions = measures.slice(answer.figureCount).map((measure, place) => {
      const index = answer.figureCount + place;
      const text = this.formatted(answer, index).label || this.whyMissing(answer, index);
      return html`<div>${t("{name}:", { name: headerLabel(measure, t) })} <b>${text}</b></div>`;
    });
    return html`<div class="figure">
        ${this.renderValue(answer, 0)}
        ${showsUnit ? html`<span class="unit muted" part="unit">${unit}</span>` : nothing}
        ${this.formatted(answer, 0).label ? nothing : html`<span class="reason muted">${this.whyMissing(answer, 0)}</span>`}
      </div>
      ${comparison ? html`<div class="comparison muted" part="comparison">${comparison}</div>` : nothing}
      ${companions}`;
  }

  private renderValue(answer: Answer, index: number): TemplateResult {
    const { view } = answer;
    const { label, ...own } = this.formatted(answer, index);
    const { color = "", backgroundColor = "" } = schemeColors(own);
    const value = view.data[index] as DataValue;
    const colors = `${color && `color:${color};`}${backgroundColor && `background:${backgroundColor}`}`;
    const text = html`<span part=${index ? "secondary-value" : "value"} .style=${colors}
      >${label || (index ? this.whyMissing(answer, index) : "–")}</span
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
    const { kind, additive } = measureDescriptors(answer.view.result)[0].measureHeaderItem;
    if (value === null || base === null || kind === "time" || (base === 0 && !isPercentage)) return undefined;
    const change = (100 * (value - base)) / (isPercentage ? 1 : Math.abs(base));
    const sign = Math.abs(change) < 0.005 ? 0 : Math.sign(change);
    const format = sign && Math.abs(change) < 0.1 ? "0.00" : "#,##0.0";
    const size = formatter.pattern(Math.abs(change), format, {
      ...formatter.separators,
      ...answer.separators,
    }).label;
    const amount = ["−", "", "+"][sign + 1] + size;
    // Fewer failures in fewer days are no good news.
    const isUneven =
      additive && answer.coverage && gapsOf(this, { ...answer.coverage, isClipped: false }).length > 0;
    const tone = isUneven ? "" : ["fail", "", "pass"][sign * answer.goodSign + 1];
    return html`<span class="badge ${tone}" part="change">
      ${sign ? icon(sign > 0 ? "ascending" : "descending") : nothing}
      ${isPercentage ? t("{amount} pp", { amount }) : t("{amount}%", { amount })}
    </span>`;
  }
}
