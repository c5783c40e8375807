import { html, type TemplateResult } from "lit";
import type { Driver, Tally, Trait } from "../../model/drivers.js";
import type { FieldIndex } from "../../model/field-index.js";
import { icon } from "../../ui/icons.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { periodText, traitWords } from "./traits.js";

export interface FindingOptions {
  /** The fail rate that fills a bar. */
  scale: number;
  isActive: boolean;
  toggle(label: string): void;
  whereUsed(anchor: Element, suspect: { identifier: string; componentId: string }): void;
}

export const rateOf = ({ units, failed }: Tally): number => failed / units;

export function percent({ formatter }: MeasuresElement, tally: Tally): string {
  const digits = rateOf(tally) < 0.01 ? { maximumSignificantDigits: 2 } : { minimumFractionDigits: 1 };
  return rateOf(tally).toLocaleString(formatter.settings.locale, { style: "percent", ...digits });
}

export function renderFinding(
  host: MeasuresElement,
  fields: FieldIndex,
  finding: Driver,
  options: FindingOptions,
): TemplateResult {
  const { t, formatter } = host;
  const { trait, riskRatio, interval, p, peak, explains } = finding;
  const field = fields.get(trait.field);
  const wordsOf = (each: Trait): string[] => traitWords(host, fields.get(each.field), each);
  const [name, value] = wordsOf(trait);
  const times = (ratio: number): string =>
    `${formatter.number(ratio, ratio < 1.1 ? 2 : ratio < 20 ? 1 : 0)}×`;
  const bar = (label: string, tally: Tally, className: string): TemplateResult =>
    html`<span class="muted">${label}</span>
      <span class="track"
        ><span class="bar ${className}" .style=${`width:${(100 * rateOf(tally)) / options.scale}%`}></span
      ></span>
      <span class="figure">${percent(host, tally)}</span>
      <span class="figure muted">${t("{failed} of {units}", { ...tally })}</span>`;
  const notes = [
    interval && t("95% interval {low} to {high}", { low: times(interval[0]), high: times(interval[1]) }),
    `p ${p < 0.001 ? "<" : "="} ${formatter.number(Math.max(p, 0.001), 3)}`,
  ];
  const explained = new Map<string, string[]>();
  for (const [label, text] of explains.map(wordsOf))
    explained.set(label, [...(explained.get(label) ?? []), text]);
  const list = [...explained].map(([label, texts]) => `${label} ${texts.join(", ")}`).join("; ");
  const whereUsed = ({ currentTarget }: Event): void =>
    options.whereUsed(currentTarget as Element, { identifier: value, componentId: field.component.id });
  return html`<li part="finding">
    <button
      type="button"
      class="finding"
      aria-pressed=${options.isActive}
      title=${t("Filter the other views to this")}
      @click=${() => options.toggle(`${name}: ${value}`)}
    >
      <span class="trait">${name} <strong>${value}</strong> ${icon("filter")}</span>
      <span class="badge fail"
        >${riskRatio ? t("Fails {ratio} as often", { ratio: times(riskRatio) }) : t("Holds every failure")}</span
      >
      <span class="rates"
        >${bar(t("With"), finding.with, "failing")}${bar(t("Without"), finding.without, "")}</span
      >
    </button>
    <div class="notes muted">
      <span>${notes.filter(Boolean).join(" · ")}</span>
      ${field.property === "identifier" ? html`<button type="button" class="button no-print" aria-haspopup="dialog" @click=${whereUsed}>${t("Where used")}</button>` : ""}
      ${peak ? html`<p>${icon("clock")} ${t("Mostly {period}, when {failed} of {units} failed ({rate}).", { ...peak, period: periodText(host, peak), rate: percent(host, peak) })}</p>` : ""}
      ${finding.followsTime ? html`<p>${icon("clock")} ${t("Units tested at the same time do not clearly differ, so anything else from that period could fit too.")}</p>` : ""}
      ${explains.length ? html`<p>${t("Also accounts for: {list}", { list })}</p>` : ""}
    </div>
  </li>`;
}
