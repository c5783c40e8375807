import { html, type TemplateResult } from "lit";
import { openDialog } from "../../ui/controls/dialog.js";
import "./index.js";
import type { MeasuresReport } from "./report.js";

/** A button that opens a report in a dialog. `settings` gives its properties at that moment. */
export function reportButton(label: string, settings: () => Partial<MeasuresReport>): TemplateResult {
  const open = (event: Event): void => {
    const opener = event.currentTarget as Element;
    const report = Object.assign(opener.ownerDocument.createElement("measures-report"), settings());
    openDialog(opener, { label, content: () => report });
  };
  return html`<button type="button" class="button" aria-haspopup="dialog" @click=${open}>${label}</button>`;
}
