// The controls for options that take choices, numbers and dates.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { badRequest } from "../../../model/errors.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Axis } from "../../../ui/chart/figure.js";
import { button, select, valueOf } from "../../../ui/controls/form.js";
import { readNumber, timeInput } from "../../../ui/editors/operands.js";
import { rangeEnds } from "../axis-options.js";
import { isSet } from "../options.js";
import type { Control } from "./editing.js";

export function choiceControl({ host, option, label, unset, value, set }: Control<"choice">): TemplateResult {
  const choices = Object.entries(option.values).map(([choice, text]) => [choice, host.t(text)] as const);
  // Where one of the choices is what holds anyway, "not set" is no further choice.
  const usual = choices.find(([, text]) => text === unset)?.[0];
  const none = option.unset && !usual ? [[null, unset] as const] : [];
  const current = isSet(value) ? String(value) : (usual ?? (option.unset ? null : choices[0][0]));
  return select<string | null>(label, current, [none, choices], set);
}

function checkbox(label: string, checked: boolean, toggle: () => void): TemplateResult {
  return html`<label class="tick"
    ><input type="checkbox" .checked=${live(checked)} @change=${toggle} />${label}</label
  >`;
}

export function flagControl({ label, value, set }: Control<"flag">): TemplateResult {
  return checkbox(label, Boolean(value), () => set(!value));
}

export function choicesControl({
  host,
  name,
  option,
  label,
  value,
  set,
}: Control<"choices">): TemplateResult {
  const all = Object.keys(option.values);
  const chosen = value == null ? all : readList(value as ListInput<unknown>, name).map(String);
  const toggle = (choice: string): void =>
    set(all.filter((one) => chosen.includes(one) !== (one === choice)));
  const boxes = all.map((choice) => {
    const text = host.t(option.values[choice]);
    return checkbox(/^\d+$/.test(choice) ? `${choice}: ${text}` : text, chosen.includes(choice), () =>
      toggle(choice),
    );
  });
  return html`<div role="group" aria-label=${label}>${boxes}</div>`;
}

export function dataControl({ host, label, set }: Control): TemplateResult {
  return button(host.t("Clear {name}", { name: label }), () => set(null));
}

interface NumberBox {
  label: string;
  placeholder: string;
  value: unknown;
  /** A share is typed as a percentage, as its axis shows it. */
  axis?: Axis;
  /** Throws if the number will not do. */
  set(value: number | null): void;
}

/** Applies what was typed on Enter or on leaving. What cannot be used stays, and the box says why. */
function numberBox({ host }: Control, { label, placeholder, value, axis, set }: NumberBox): TemplateResult {
  const scale = axis?.isShare ? 100 : 1;
  const exact = (number: number): number => Number(number.toPrecision(15));
  const number = isSet(value) ? Number(value) : NaN;
  const digits = new Intl.NumberFormat(host.formatter.settings.locale, {
    maximumSignificantDigits: 15,
    useGrouping: false,
  });
  const text = Number.isFinite(number) ? digits.format(exact(number * scale)) : String(value ?? "");
  const apply = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const typed = valueOf(event)
      .replace(scale === 1 ? "" : "%", "")
      .trim();
    try {
      input.setCustomValidity("");
      set(typed ? exact(readNumber(host, typed) / scale) : null);
    } catch (error) {
      input.setCustomValidity((error as Error).message);
      input.reportValidity();
    }
  };
  const unit = axis?.isShare ? "%" : axis?.kind === "duration" ? "s" : undefined;
  return html`<input
      class="input number"
      autocomplete="off"
      aria-label=${label}
      placeholder=${placeholder}
      .value=${text}
      @input=${(event: Event) => (event.target as HTMLInputElement).setCustomValidity("")}
      @change=${apply}
    />${unit ? html`<span class="muted">${unit}</span>` : nothing}`;
}

const axisOf = ({ option, figure }: Control): Axis | undefined => option.onAxis && figure?.[option.onAxis];

export function numberControl(control: Control<"number">): TemplateResult {
  const { host, option, label, unset, value } = control;
  const { min = -Infinity, isWhole } = option;
  const set = (number: number | null): void => {
    if (number !== null && isWhole && number % 1) throw badRequest(host.t("Type a whole number."));
    if (number !== null && number < min) throw badRequest(host.t("The least is {min}.", { min }));
    control.set(number);
  };
  return html`<div class="inline">
    ${numberBox(control, { label, placeholder: unset, value, axis: axisOf(control), set })}
  </div>`;
}

/** A year that is still being typed, such as 0020, is no choice yet. */
function dateBox(
  { host }: Control,
  label: string,
  value: unknown,
  set: (date: string | null) => void,
): TemplateResult {
  return timeInput(host, label, String(value ?? ""), (text) => text.startsWith("0") || set(text || null));
}

export function dateControl(control: Control<"date" | "field or date">): TemplateResult {
  return dateBox(control, control.label, control.value, control.set);
}

export function rangeControl(control: Control<"range">): TemplateResult {
  const { t } = control.host;
  const axis = axisOf(control);
  const ends = rangeEnds(control.value);
  const boxes = [t("From"), t("To")].map((placeholder, side) => {
    const label = `${control.label}: ${placeholder}`;
    const set = (end: unknown): void => {
      const [low, high] = ends.map((other, index) => (index === side ? end : other));
      const isReversed =
        typeof end === "number" && low !== null && high !== null && Number(low) >= Number(high);
      if (isReversed) throw badRequest(t("The end is before the start."));
      control.set((low ?? high) === null ? null : [low, high]);
    };
    return axis?.kind === "time"
      ? dateBox(control, label, ends[side], set)
      : numberBox(control, { label, placeholder, value: ends[side], axis, set });
  });
  return html`<div class=${axis?.kind === "time" ? "form" : "inline"}>${boxes}</div>`;
}
