import { html, type TemplateResult } from "lit";
import { isQuantity, type Field } from "../../model/field.js";
import { openedField } from "../../state/actions.js";
import { button } from "../../ui/controls/form.js";
import { fieldLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { changeLayout } from "./layout.js";

function renderActions(host: MeasuresElement, field: Field): TemplateResult {
  const { t } = host;
  const store = host.store!;
  return html`<div class="tab-tools">
    <strong class="clip" role="status">${fieldLabel(field, t)}</strong>
    ${button(t("Find drivers"), () => changeLayout(store, { tab: "drivers" }))}
  </div>`;
}

/** Every measure, and under them the one that is open. */
export function renderSummaryTab(host: MeasuresElement): TemplateResult {
  const field = openedField(host.store!.state);
  const distribution = html`<measures-chart
    id="explorer-distribution"
    type="histogram"
    attempts="first"
    editable
    keep-filter
  ></measures-chart>`;
  return html`<div class="summary-tab">
    <measures-summary open-worst></measures-summary>
    ${field ? renderActions(host, field) : ""}
    <div class="opened">
      ${!field || isQuantity(field.kind) ? distribution : ""}
      <measures-chart id="explorer-run" type="control" attempts="first" editable keep-filter></measures-chart>
    </div>
  </div>`;
}
