// What stands around the plot in words and numbers.
import { html, nothing, type TemplateResult } from "lit";
import { factText, type Fact, type Figure, type ResultTable } from "../../ui/chart/figure.js";
import { icon } from "../../ui/icons.js";
import type { Translate } from "../../ui/translate.js";
import { warningTitle } from "../../ui/warnings.js";
import { notesAmong } from "./kinds/kind.js";

/** The button that shows and hides the details, which a small chart has no room for. */
export interface MoreButton {
  label: string;
  isOpen: boolean;
  toggle(): void;
}

export function renderFacts(facts: Fact[], more?: MoreButton): TemplateResult | typeof nothing {
  const items = facts
    .filter(({ isDetail }) => !isDetail || !more || more.isOpen)
    .map(
      ({ label, text, isDoubtful }) =>
        html`<div class=${isDoubtful ? "doubtful" : nothing}>
          <dt>${label}</dt>
          <dd>${text}</dd>
        </div>`,
    );
  if (items.length === 0) return nothing;
  const list = html`<dl class="facts" part="facts">${items}</dl>`;
  if (!more || !facts.some(({ isDetail }) => isDetail)) return list;
  return html`<div class="brief">
    ${list}
    <button
      type="button"
      class="button quiet no-print"
      title=${more.label}
      aria-label=${more.label}
      aria-expanded=${more.isOpen}
      @click=${more.toggle}
    >
      ${icon(more.isOpen ? "up" : "down")}
    </button>
  </div>`;
}

export function renderLead({ lead }: Figure): TemplateResult | typeof nothing {
  return lead ? html`<p class="lead" part="lead">${lead}</p>` : nothing;
}

function renderResultTable({ title, columns, rows }: ResultTable): TemplateResult {
  const lines = rows.map(
    ([name, ...cells]) =>
      html`<tr>
        <th scope="row">${name}</th>
        ${cells.map((text) => html`<td>${text}</td>`)}
      </tr>`,
  );
  return html`<table>
    <caption>
      ${title}
    </caption>
    <thead>
      <tr>
        ${columns.map((name) => (name ? html`<th scope="col">${name}</th>` : html`<td></td>`))}
      </tr>
    </thead>
    <tbody>
      ${lines}
    </tbody>
  </table>`;
}

export function renderResults({ tables = [] }: Figure): TemplateResult | typeof nothing {
  if (tables.length === 0) return nothing;
  const label = tables.map(({ title }) => title).join(", ");
  return html`<div class="results" part="results" role="group" aria-label=${label} tabindex="0">
    ${tables.map(renderResultTable)}
  </div>`;
}

export function renderActions({ actions = [] }: Figure): TemplateResult | typeof nothing {
  const buttons = actions.map(
    ({ label, isPressed, apply }) =>
      html`<button type="button" class="button" aria-pressed=${isPressed ?? nothing} @click=${apply}>
        ${label}
      </button>`,
  );
  return buttons.length ? html`<div class="figure-actions" part="actions">${buttons}</div>` : nothing;
}

/** What a screen reader hears in place of the drawing. */
export function spokenSummary(figure: Figure | undefined, t: Translate): string {
  const { title, lead, facts = [], warnings = [] } = figure ?? {};
  const titles = warnings.map((warning) => warningTitle(warning, t));
  return notesAmong(title, lead, ...facts.map(factText), ...titles).join(". ");
}
