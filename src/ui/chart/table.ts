import { html, nothing, type TemplateResult } from "lit";
import type { Translate } from "../translate.js";
import { warningTitle } from "../warnings.js";
import type { Figure } from "./figure.js";

const MAX_ROWS = 1000;

/** The figure as text: a row for each mark, saying what its tooltip says. `population` says what it counts. */
export function renderTable(figure: Figure, t: Translate, population: string[]): TemplateResult {
  const marks = figure.series.flatMap(({ marks }) => marks.filter(({ details }) => details));
  // If some must go, the flagged ones stay.
  const listed = marks
    .sort((a, b) => Number(b.flagged ?? 0) - Number(a.flagged ?? 0))
    .slice(0, MAX_ROWS)
    .sort((a, b) => a.x - b.x)
    .map((mark) => mark.details!());
  const labels = [...new Set(listed.flatMap(({ rows }) => rows.map(([label]) => label)))];
  const hasAlerts = listed.some(({ alert }) => alert);
  const warnings = (figure.warnings ?? []).map((warning) => warningTitle(warning, t));
  const cut = t("The table lists {shown} of {total} values.", { shown: MAX_ROWS, total: marks.length });
  return html`<div class="table" part="table" role="group" aria-label=${figure.title} tabindex="0">
    <table>
      <caption>
        ${[...population, ...warnings].join(" · ")}
      </caption>
      <thead>
        <tr>
          ${[figure.itemName, ...labels, ...(hasAlerts ? [t("Note")] : [])].map(
            (label) => html`<th scope="col">${label}</th>`,
          )}
        </tr>
      </thead>
      <tbody>
        ${listed.map(({ title, rows, alert }) => {
          const texts = new Map(rows);
          return html`<tr>
            <th scope="row">${title}</th>
            ${labels.map((label) => html`<td>${texts.get(label)}</td>`)}
            ${hasAlerts ? html`<td class="alert">${alert}</td>` : nothing}
          </tr>`;
        })}
      </tbody>
    </table>
    ${marks.length > MAX_ROWS ? html`<p class="notes">${cut}</p>` : nothing}
  </div>`;
}
