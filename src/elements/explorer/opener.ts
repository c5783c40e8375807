import { html, type TemplateResult } from "lit";

/** A button that opens a form or a dialog at itself. */
export function opener(text: string, open: (anchor: HTMLElement) => void): TemplateResult {
  const onClick = (event: Event): void => open(event.currentTarget as HTMLElement);
  return html`<button type="button" class="button" aria-haspopup="dialog" @click=${onClick}>${text}</button>`;
}
