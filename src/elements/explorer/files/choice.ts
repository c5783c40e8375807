import { html, type TemplateResult } from "lit";
import { labelled, valueOf, type Choices } from "../../../ui/controls/form.js";

/** The browser's own list, in which typing finds one heading among thousands. */
export function choice(
  label: string,
  value: string,
  choices: Choices<string>,
  onChange: (value: string) => void,
): TemplateResult {
  return labelled(
    label,
    html`<select class="input" aria-label=${label} @change=${(event: Event) => onChange(valueOf(event))}>
      ${choices.map(([one, text]) => html`<option value=${one} .selected=${one === value}>${text}</option>`)}
    </select>`,
  );
}

export const asChoices = (names: readonly string[]): Choices<string> => names.map((name) => [name, name]);
