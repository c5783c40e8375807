import { html, type TemplateResult } from "lit";
import { fieldsOnTrial } from "../../model/trial-limits.js";
import type { MeasuresStore } from "../../state/store.js";
import { icon } from "../../ui/icons.js";
import { translator } from "../../ui/translate.js";
import { openLimitsEditor } from "../../ui/trial/editor.js";
import { trialText } from "../../ui/trial/wording.js";

/** Says which trial limits hold. It cannot be dismissed while they do. */
export function renderTrialBanner(store: MeasuresStore): TemplateResult | undefined {
  const { fields, limits, formatter, settings } = store.state;
  const tried = fields ? fieldsOnTrial(fields, limits) : [];
  if (tried.length === 0) return undefined;
  const t = translator(settings.locale);
  const host = { store, t, formatter };
  const editors = tried.map(
    (field) =>
      html`<button
        type="button"
        class="button"
        aria-haspopup="dialog"
        @click=${(event: Event) => openLimitsEditor(host, event.currentTarget as Element, field)}
      >
        ${trialText(host, field)}${icon("down")}
      </button>`,
  );
  return html`<div class="message trial" part="message" role="status">
    ${icon("limits")}<span
      ><b>${t("Trial limits")}</b> · ${t("Results and yields are not the recorded ones.")}</span
    >
    ${editors}
    <button type="button" class="button quiet no-print" @click=${() => store.choose({ limits: {} })}>
      ${tried.length > 1 ? t("Remove all") : t("Remove")}
    </button>
  </div>`;
}
