import { html, type TemplateResult } from "lit";
import type { Drivers, FailureTrait } from "../../model/drivers.js";
import type { FieldIndex } from "../../model/field-index.js";
import { icon } from "../../ui/icons.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { renderTrait, whereUsedButton, type FindingActions } from "./finding.js";

/** Values of one of the unit's own fields share a row. No unit has two of them, so their counts add up. */
function merged(fields: FieldIndex, { onlyOnFailures, componentId }: Drivers): FailureTrait[] {
  const rows: FailureTrait[] = [];
  for (const trait of onlyOnFailures) {
    const isOwn = fields.get(trait.field).component.id === componentId;
    const row = rows.find(({ field, test }) => isOwn && field === trait.field && test === "equals");
    if (row?.test === "equals" && trait.test === "equals") {
      row.value += `, ${trait.value}`;
      row.with = { units: row.with.units + trait.with.units, failed: row.with.failed + trait.with.failed };
    } else rows.push({ ...trait });
  }
  return rows;
}

export function renderOnlyOnFailures(
  host: MeasuresElement,
  fields: FieldIndex,
  result: Drivers,
  actions: FindingActions,
): TemplateResult {
  const { t } = host;
  const rows = merged(fields, result);
  const hasOthers = rows.some((row) => row.with.failed < 0.95 * row.with.units);
  return html`<div class="apart" part="only-on-failures">
    <p>${icon("warning")} <strong>${t("Only on failed units")}</strong></p>
    <p class="muted">
      ${t("Each may be a consequence of failing, as a defect code is. If one cannot be, look there first.")}
      ${hasOthers ? t("Those that passed here failed another attempt or test.") : ""}
    </p>
    <ul>
      ${rows.map(
        (trait) =>
          html`<li>
            <span>${renderTrait(host, fields, trait)}</span>
            <span class="figure muted">${t("{failed} of {units} failed", { ...trait.with })}</span>
            ${whereUsedButton(host, fields, trait, actions)}
          </li>`,
      )}
    </ul>
  </div>`;
}
