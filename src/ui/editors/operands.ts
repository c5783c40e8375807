import { html, type TemplateResult } from "lit";
import { badRequest } from "../../model/errors.js";
import type { ValueKind } from "../../model/field.js";
import { isIsoDate, parseIsoTime, TimeZone } from "../../model/time-zone.js";
import { valueOf } from "../controls/form.js";
import type { MeasuresElement } from "../measures-element.js";

/** The instant that an ISO operand names in the provider's zone; NaN if it is no time. */
export function instantOf(host: MeasuresElement, text: string): number {
  return parseIsoTime(text, new TimeZone(host.store!.state.settings.timeZone));
}

/** Throws if a range ends before it starts. A date alone lasts all day, and an empty end is open. */
export function checkOrder(host: MeasuresElement, start: string, end: string): void {
  if (instantOf(host, start) > instantOf(host, isIsoDate(end) ? `${end}T23:59:59.999` : end))
    throw badRequest(host.t("The end is before the start."));
}

/** An operand as people read it. One that does not fit its kind is shown as given. */
export function operandText(host: MeasuresElement, kind: ValueKind, operand: string): string {
  const { formatter, t } = host;
  if (kind === "text") return operand;
  if (kind === "flag") return isTrue(operand) ? t("Yes") : t("No");
  if (kind === "time") return formatter.isoTime(operand);
  const value = Number(operand || NaN);
  if (Number.isNaN(value)) return operand;
  return kind === "duration" ? formatter.duration(value) : formatter.number(value);
}

export function isTrue(operand: string): boolean {
  return /^(true|yes|1|pass(ed)?)$/i.test(operand.trim());
}

/** A date with an optional time of day, as ISO text on the provider's clock. */
export function timeInput(
  host: MeasuresElement,
  label: string,
  value: string,
  onInput: (text: string) => void,
): TemplateResult {
  const instant = instantOf(host, value);
  const wall = Number.isNaN(instant) || isIsoDate(value) ? value : host.formatter.time(instant, "iso");
  const [date, time = ""] = wall.replace(/( \d\d:\d\d):00$/, "$1").split(" ");
  const read = (event: Event): void => {
    const [day, clock] = (event.currentTarget as Element).querySelectorAll("input");
    onInput(day.value && clock.value ? `${day.value}T${clock.value}` : day.value);
  };
  // As attributes the values only start the fields off, and never disturb what is half typed.
  return html`<div class="inline" @input=${read}>
    <input class="input" type="date" max="9999-12-31" aria-label=${label} value=${date} />
    <input
      class="input"
      type="time"
      aria-label=${host.t("{name}, time of day (optional)", { name: label })}
      value=${time}
    />
  </div>`;
}

export function numberInput(label: string, value: string, onInput: (text: string) => void): TemplateResult {
  return html`<input
    class="input"
    type="number"
    step="any"
    aria-label=${label}
    placeholder=${label}
    value=${value}
    @input=${(event: Event) => onInput(valueOf(event))}
  />`;
}

/** The items of a typed or pasted list. If it has line breaks or tabs, only those separate, since an item may hold a comma. */
export function splitList(text: string, separator = /[,;]/): string[] {
  const trimmed = text.trim();
  const items = trimmed.split(/[\r\n\t]/.test(trimmed) ? /[\r\n\t]/ : separator);
  return [...new Set(items.map((item) => item.trim()).filter(Boolean))];
}
