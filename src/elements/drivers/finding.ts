import { html, type TemplateResult } from "lit";
import type { Driver, Tally, Trait } from "../../model/drivers.js";
import type { FieldIndex } from "../../model/field-index.js";
import { icon } from "../../ui/icons.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { periodText, traitList, traitWords } from "./traits.js";

export interface FindingActions {
  isActive(trait: Trait): boolean;
  toggle(finding: Driver, label: string): void;
  whereUsed(anchor: Element, suspect: { identifier: string; componentId: string }): void;
}

export const rateOf = ({ units, failed }: Tally): number => failed / units;

export function percent({ formatter }: MeasuresElement, tally: Tally): string {
  const digits = rateOf(tally) < 0.01 ? { maximumSignificantDigits: 2 } : { minimumFractionDigits: 1 };
  return rateOf(tally).toLocaleString(formatter.settings.locale, { style: "percent", ...digits });
}

export function renderTrait(host: MeasuresElement, fields: FieldIndex, trait: Trait): TemplateResult[] {
  return traitWords(host, fields, trait).map(
    ([name, value], at) => html`${at ? " + " : ""}${name} <strong>${value}</strong>`,
  );
}

/** Offered for a lot or serial number. */
export function whereUsedButton(
  { t }: MeasuresElement,
  fields: FieldIndex,
  trait: Trait,
  actions: FindingActions,
): unknown {
  const { property, component } = fields.get(trait.field);
  if (property !== "identifier" || trait.test !== "equals") return "";
  const open = ({ currentTarget }: Event): void =>
    actions.whereUsed(currentTarget as Element, { identifier: trait.value, componentId: component.id });
  return html`<button type="button" class="button no-print" aria-haspopup="dialog" @click=${open}>
    ${t("Where used")}
  </button>`;
}

/** `scale` is the fail rate that fills a bar. */
export function renderFinding(
  host: MeasuresElement,
  fields: FieldIndex,
  finding: Driver,
  scale: number,
  actions: FindingActions,
): TemplateResult {
  const { t, formatter } = host;
  const { trait, riskRatio, interval, p, peak, explains, inseparableFrom } = finding;
  const chipLabel = traitWords(host, fields, trait)
    .map((words) => words.join(": "))
    .join(" + ");
  const times = (ratio: number): string =>
    `${formatter.number(ratio, ratio < 1.1 ? 2 : ratio < 20 ? 1 : 0)}×`;
  const bar = (label: string, tally: Tally, className: string): TemplateResult =>
    html`<span class="muted">${label}</span>
      <span class="track"
        ><span class="bar ${className}" .style=${`width:${(100 * rateOf(tally)) / scale}%`}></span
      ></span>
      <span class="figure">${percent(host, tally)}</span>
      <span class="figure muted">${t("{failed} of {units}", { ...tally })}</span>`;
  const notes = [
    interval && t("95% interval {low} to {high}", { low: times(interval[0]), high: times(interval[1]) }),
    `p ${p < 0.001 ? "<" : "="} ${formatter.number(Math.max(p, 0.001), 3)}`,
  ];
  return html`<li part="finding">
    <button
      type="button"
      class="finding"
      aria-pressed=${actions.isActive(trait)}
      title=${t("Filter the other views to this")}
      @click=${() => actions.toggle(finding, chipLabel)}
    >
      <span class="trait">${renderTrait(host, fields, trait)} ${icon("filter")}</span>
      <span class="badge fail"
        >${riskRatio ? t("Fails {ratio} as often", { ratio: times(riskRatio) }) : t("Holds every failure")}</span
      >
      <span class="rates"
        >${bar(t("With"), finding.with, "failing")}${bar(t("Without"), finding.without, "")}</span
      >
    </button>
    <div class="notes muted">
      <span>${notes.filter(Boolean).join(" · ")}</span>
      ${whereUsedButton(host, fields, trait, actions)}
      ${inseparableFrom.length ? html`<p class="caution">${icon("warning")} ${t("Impossible to tell apart from: {list}. Nearly the same units have both, so either could be the cause.", { list: traitList(host, fields, inseparableFrom) })}</p>` : ""}
      ${finding.maybeSymptom ? html`<p class="caution">${icon("warning")} ${t("Measured in the same run, so it may be a symptom and not a cause.")}</p>` : ""}
      ${peak ? html`<p>${icon("clock")} ${t("Mostly {period}, when {failed} of {units} failed ({rate}).", { ...peak, period: periodText(host, peak), rate: percent(host, peak) })}</p>` : ""}
      ${finding.followsTime ? html`<p>${icon("clock")} ${t("Units tested at the same time do not clearly differ, so anything else from that period could fit too.")}</p>` : ""}
      ${explains.length ? html`<p>${t("Also accounts for: {list}", { list: traitList(host, fields, explains) })}</p>` : ""}
    </div>
  </li>`;
}
