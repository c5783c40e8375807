// What stands around the plot in words and numbers.
import { html, nothing, type TemplateResult } from "lit";
import type { Fact, Figure, ResultTable } from "../../ui/chart/figure.js";

export function renderFacts(facts: Fact[]): TemplateResult | typeof nothing {
  const items = facts.map(
    ({ label, text, isDoubtful }) =>
      html`<div class=${isDoubtful ? "doubtful" : nothing}>
        <dt>${label}</dt>
        <dd>${text}</dd>
      </div>`,
  );
  return items.length ? html`<dl class="facts" part="facts">${items}</dl>` : nothing;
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
    ({ label, apply }) => html`<button type="button" class="button" @click=${apply}>${label}</button>`,
  );
  return buttons.length ? html`<div class="figure-actions" part="actions">${buttons}</div>` : nothing;
}
