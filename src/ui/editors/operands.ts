import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { badRequest } from "../../model/errors.js";
import type { ValueKind } from "../../model/field.js";
import { isoPrecision, isoSpan, parseIsoTime, TimeZone } from "../../model/time-zone.js";
import { valueOf } from "../controls/form.js";
import type { MeasuresElement, ViewHost } from "../measures-element.js";

const zoneOf = (host: MeasuresElement): TimeZone => new TimeZone(host.store!.state.settings.timeZone);

/** The instant that an ISO operand names in the provider's zone; NaN if it is no time. */
export function instantOf(host: MeasuresElement, text: string): number {
  return parseIsoTime(text, zoneOf(host));
}

/** Throws if a range ends before it starts. Its last day, minute or second counts whole, and an empty end is open. */
export function checkOrder(host: MeasuresElement, start: string, end: string): void {
  if (instantOf(host, start) >= isoSpan(end, zoneOf(host)).to)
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
  const precision = isoPrecision(value);
  const pattern = precision === "minute" ? "YYYY-MM-DD HH:mm" : "iso";
  const wall = Number.isNaN(instant) || precision === "day" ? value : host.formatter.time(instant, pattern);
  const [date, time = ""] = wall.split(" ");
  const read = (event: Event): void => {
    const [day, clock] = (event.currentTarget as Element).querySelectorAll("input");
    // A time without its date would be taken for an open end.
    day.required = clock.value !== "";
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

/** A field for `readNumber`. The browser's own number field reads by the browser's language, and drops what it does not know. */
export function numberInput(
  label: string,
  typed: string,
  onInput: (text: string) => void,
  placeholder = label,
): TemplateResult {
  // No `inputmode`: a phone's decimal keypad has no minus sign, and only the decimal mark of its own language.
  return html`<input
    class="input number"
    autocomplete="off"
    spellcheck="false"
    aria-label=${label}
    placeholder=${placeholder}
    .value=${live(typed)}
    @input=${(event: Event) => onInput(valueOf(event))}
  />`;
}

/** The number that was typed in the element's locale. Throws rather than guess. */
export function readNumber({ formatter, t }: ViewHost, typed: string): number {
  const value = formatter.read(typed);
  if (!Number.isNaN(value)) return value;
  const example = formatter.number(12_345.6);
  throw badRequest(t("{text} is not a number such as {example}.", { text: typed.trim(), example }));
}

/** The items of a typed or pasted list. If it has line breaks or tabs, only those separate, since an item may hold a comma. */
export function splitList(text: string, separator = /[,;，；、]/): string[] {
  const trimmed = text.trim();
  const items = trimmed.split(/[\r\n\t]/.test(trimmed) ? /[\r\n\t]/ : separator);
  return [...new Set(items.map((item) => item.trim()).filter(Boolean))];
}
