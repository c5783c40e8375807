import { css, html, nothing, type TemplateResult } from "lit";
import type { Translate } from "../../../ui/translate.js";
import { CHART_TYPE_NAMES, CHART_TYPES, type ChartType } from "../types.js";

export const typeListStyles = css`
  .types {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(230px, 1fr));
    gap: 2px;
    width: min(540px, var(--_view-width) - 20px);
    padding: 6px;
  }
  .types button {
    display: grid;
    grid-template: auto 1fr / auto 1fr;
    gap: 0 10px;
    padding: 7px 10px;
    text-align: start;
    background: none;
    border: 0;
    border-radius: calc(var(--_radius) / 2);
    cursor: pointer;
  }
  .types button:hover {
    background: var(--_hover);
  }
  .types button[aria-pressed="true"] {
    background: var(--_accent-soft);
  }
  .types .icon {
    grid-row: span 2;
    width: 24px;
    height: 24px;
    margin-top: 4px;
    color: var(--_accent);
    stroke-width: 1.2;
  }
  .types strong {
    font-weight: 600;
  }
  .types .muted {
    font-size: 0.88em;
    line-height: 1.25;
  }
`;

export const typeIcon = (type: ChartType): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${CHART_TYPES[type].icon} /></svg>`;

/** A button for each type of chart, with its purpose. */
export function renderTypeList(
  t: Translate,
  pick: (type: ChartType) => void,
  current?: ChartType,
): TemplateResult {
  const renderType = (type: ChartType): TemplateResult => {
    const { name, purpose } = CHART_TYPES[type];
    return html`<button
      type="button"
      aria-pressed=${current ? type === current : nothing}
      ?data-autofocus=${type === current}
      @click=${() => pick(type)}
    >
      ${typeIcon(type)}<strong>${t(name)}</strong> <span class="muted">${t(purpose)}</span>
    </button>`;
  };
  return html`<div class="types">${CHART_TYPE_NAMES.map(renderType)}</div>`;
}
