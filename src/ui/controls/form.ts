import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { icon, type ICON_PATHS } from "../icons.js";
import { openMenu } from "./menu.js";

// Small templates for the editors. They use no <form>, which a sandboxed frame may not submit.

export const formStyles = css`
  .form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
  }
  [popover] > div > .form {
    width: min(300px, var(--_view-width) - 20px);
    padding: 12px;
  }
  dialog.editor {
    width: 380px;
  }
  .form h2 {
    margin: 0;
    font: inherit;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .form p {
    margin: 0;
  }
  .form [role="alert"] {
    color: var(--_fail);
    overflow-wrap: anywhere;
  }
  .form textarea {
    padding: 5px 10px;
    resize: vertical;
  }
  .labelled {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
  }
  .labelled > .muted {
    font-size: 0.92em;
  }
  .inline {
    display: flex;
    align-items: center;
    gap: 6px;
  }
  .inline > :is(.input, .select, .labelled) {
    flex: 1 1 auto;
    min-width: 0;
  }
  .inline > .select:last-child {
    flex: none;
  }
  .inline > .select:first-child {
    flex: 1;
  }
  .inline > .input.number {
    width: 0;
    flex-grow: 4;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: end;
    gap: 6px;
    margin-top: 2px;
  }
  .actions > .aside {
    margin-right: auto;
  }
  .button.select {
    justify-content: space-between;
    max-width: 100%;
    padding-right: 7px;
    font-weight: 400;
  }
  .select > .icon {
    color: var(--_muted);
  }
  .search {
    position: relative;
    display: flex;
    align-items: center;
  }
  .search > .icon {
    position: absolute;
    left: 9px;
    color: var(--_muted);
    pointer-events: none;
  }
  .search > .input {
    width: 100%;
    padding: 0 6px 0 29px;
    text-overflow: ellipsis;
  }
  .segments {
    display: flex;
    padding: 2px;
    background: var(--_hover);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .segments > .button {
    flex: 1 1 auto;
    min-height: 24px;
    padding: 0 6px;
    color: var(--_muted);
    white-space: normal;
    background: none;
    border-color: transparent;
  }
  .segments > [aria-pressed="true"] {
    color: var(--_text);
    background: var(--_background);
    border-color: var(--_border);
  }
  @media (pointer: coarse) {
    .segments > .button {
      min-height: 34px;
    }
  }
  @media (forced-colors: active) {
    .segments > [aria-pressed="true"] {
      outline: 2px solid;
    }
  }
`;

export type Choices<Value> = readonly (readonly [Value, string])[];

export const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

export function labelled(label: string, control: unknown): TemplateResult {
  return html`<div class="labelled"><span class="muted" aria-hidden="true">${label}</span>${control}</div>`;
}

export function textInput(
  label: string,
  value: string,
  onInput: (text: string) => void,
  placeholder = "",
): TemplateResult {
  return html`<input
    class="input"
    autocomplete="off"
    aria-label=${label}
    placeholder=${placeholder}
    .value=${live(value)}
    @input=${(event: Event) => onInput(valueOf(event))}
  />`;
}

export function searchInput(label: string, value: string, onInput: (text: string) => void): TemplateResult {
  return html`<div class="search" part="search">
    ${icon("search")}
    <input
      class="input"
      type="search"
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      aria-label=${label}
      placeholder=${label}
      .value=${live(value)}
      @input=${(event: Event) => onInput(valueOf(event))}
    />
  </div>`;
}

/** A button that shows `text` and opens something in which to change it. */
export function dropdown(
  label: string,
  text: string,
  open: (button: HTMLElement) => void,
  popup = "dialog",
): TemplateResult {
  return html`<button
    type="button"
    class="button select"
    aria-haspopup=${popup}
    aria-label="${label}: ${text}"
    @click=${(event: Event) => open(event.currentTarget as HTMLElement)}
  >
    <span class="clip">${text}</span>${icon("down")}
  </button>`;
}

/** One of many choices, in a menu. Each list of choices is set off from the one before. */
export function select<Value>(
  label: string,
  value: Value,
  groups: Choices<Value>[],
  onChange: (value: Value) => void,
): TemplateResult {
  const entries = groups.flatMap((choices) => [
    "separator" as const,
    ...choices.map(([choice, text]) => ({
      label: text,
      radio: true,
      checked: choice === value,
      action: () => onChange(choice),
    })),
  ]);
  const text = groups.flat().find(([choice]) => choice === value)?.[1] ?? String(value);
  return dropdown(label, text, (button) => openMenu(button, entries, { label }), "menu");
}

/** One of a few choices, side by side. */
export function segments<Value>(
  label: string,
  value: Value,
  choices: Choices<Value>,
  onChange: (value: Value) => void,
): TemplateResult {
  return html`<div class="segments" role="group" aria-label=${label}>
    ${choices.map(
      ([choice, text]) =>
        html`<button
          type="button"
          class="button"
          aria-pressed=${choice === value}
          @click=${() => onChange(choice)}
        >
          ${text}
        </button>`,
    )}
  </div>`;
}

export function button(text: string, onClick: () => void, className = "", disabled = false): TemplateResult {
  return html`<button type="button" class="button ${className}" ?disabled=${disabled} @click=${onClick}>
    ${text}
  </button>`;
}

export function iconButton(
  name: keyof typeof ICON_PATHS,
  label: string,
  onClick: (button: HTMLElement) => void,
  popup?: "menu" | "dialog",
): TemplateResult {
  return html`<button
    type="button"
    class="button quiet"
    aria-label=${label}
    title=${label}
    aria-haspopup=${popup ?? nothing}
    @click=${(event: Event) => onClick(event.currentTarget as HTMLElement)}
  >
    ${icon(name)}
  </button>`;
}
