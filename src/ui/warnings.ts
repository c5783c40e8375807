import { css, html, nothing, type TemplateResult } from "lit";
import { WARNING_MESSAGES, type FigureWarning, type WarningCode } from "../model/warnings.js";
import { icon } from "./icons.js";
import { phrase, type Translate } from "./translate.js";

type Coded = Pick<FigureWarning, "code">;

/** What one click does about a warning. */
export interface Remedy {
  label: string;
  apply(): void;
}
export type Remedies = Partial<Record<WarningCode, Remedy>>;

const TITLES: Record<WarningCode, string> = {
  RETESTS_INCLUDED: phrase("Retests included"),
  NOT_NORMAL: phrase("Not normal"),
  COARSE_GAUGE: phrase("Coarse gauge"),
  NOT_INDEPENDENT: phrase("Not independent"),
  FAILED_WITHOUT_VALUE: phrase("Failed without a value"),
  POOR_FIT: phrase("Poor fit"),
  OVERDISPERSED: phrase("Limits too narrow"),
};

export function warningTitle({ code }: Coded, t: Translate): string {
  return t(TITLES[code]);
}

/** The title and the explanation, for a tooltip or an export. */
export function warningText(warning: Coded, t: Translate): string {
  return `${warningTitle(warning, t)}. ${t(WARNING_MESSAGES[warning.code])}`;
}

/** A line of titles, each with its remedy. A title opens to its explanation. Needs `warningStyles`. */
export function renderWarnings(
  warnings: readonly Coded[],
  t: Translate,
  remedies: Remedies = {},
): TemplateResult | typeof nothing {
  if (warnings.length === 0) return nothing;
  const items = warnings.map((warning) => {
    const remedy = remedies[warning.code];
    const message = t(WARNING_MESSAGES[warning.code]);
    return html`<li data-code=${warning.code}>
      <details>
        <summary title=${message}>${icon("warning")}${warningTitle(warning, t)}</summary>
        ${message}
      </details>
      ${remedy && html`<button type="button" class="no-print" @click=${remedy.apply}>${remedy.label}</button>`}
    </li>`;
  });
  return html`<ul class="warnings" part="warnings">
    ${items}
  </ul>`;
}

export const warningStyles = css`
  .warnings {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: start;
    gap: 4px 6px;
    margin: 0;
    padding: 0;
    font-size: 0.92em;
    list-style: none;
  }
  .warnings li {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 8px;
    padding: 0 8px;
    background: var(--_warning-soft);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .warnings details[open] {
    padding-bottom: 4px;
  }
  .warnings summary,
  .warnings button {
    min-height: 24px;
    padding: 3px 0;
    font-weight: 500;
    cursor: pointer;
  }
  .warnings summary {
    color: var(--_warning);
    list-style: none;
  }
  .warnings summary::-webkit-details-marker {
    display: none;
  }
  .warnings .icon {
    margin-inline-end: 5px;
  }
  .warnings button {
    color: var(--_accent);
    text-align: start;
    text-decoration: underline;
    background: none;
    border: 0;
  }
`;
