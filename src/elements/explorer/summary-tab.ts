import { html, type TemplateResult } from "lit";
import { isQuantity, type Field } from "../../model/field.js";
import { openedField, setLayout } from "../../state/actions.js";
import { button } from "../../ui/controls/form.js";
import type { OpenDetail } from "../../ui/event-details.js";
import { fieldLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { outcomesIn } from "../drivers/outcome.js";
import { readLayout } from "../summary/layout.js";
import { changeLayout, layoutIn } from "./layout.js";

function renderActions(host: MeasuresElement, field: Field): TemplateResult {
  const { t } = host;
  const store = host.store!;
  const canFail = outcomesIn(store.state).flat().includes(field);
  const findDrivers = (): void => {
    // Without an outcome that was picked there earlier, the drivers follow the open measure.
    setLayout(store, "drivers:explorer-drivers", undefined);
    changeLayout(store, { tab: "drivers" });
  };
  return html`<div class="tab-tools">
    <strong class="clip" role="status">${fieldLabel(field, t)}</strong>
    ${canFail ? button(t("Find drivers"), findDrivers) : ""}
  </div>`;
}

/** The charts count the attempts that the summary counts. */
function renderCharts(host: MeasuresElement, field: Field): TemplateResult {
  const store = host.store!;
  const { attempts = "first" } = readLayout(store.state.layouts.summary);
  const { shift } = layoutIn(store);
  const stages = shift?.measure === field.reference ? shift.stages : undefined;
  const distribution = html`<measures-chart
    id="explorer-distribution"
    type="histogram"
    attempts=${attempts}
    keep-filter
  ></measures-chart>`;
  return html`<div class="opened">
    ${isQuantity(field.kind) ? distribution : ""}
    <measures-chart id="explorer-run" type="control" attempts=${attempts} .stages=${stages} keep-filter></measures-chart>
  </div>`;
}

/** Every measure, and under them the one that is open. */
export function renderSummaryTab(host: MeasuresElement): TemplateResult {
  const store = host.store!;
  const field = openedField(store.state);
  const showShift = (event: CustomEvent<OpenDetail>): void => {
    if (!event.detail.shift) return;
    event.preventDefault();
    const stages = String(event.detail.options?.stages ?? "");
    changeLayout(store, { shift: { measure: openedField(store.state)!.reference, stages } });
  };
  return html`<div class="summary-tab">
    <measures-summary open-worst @measures-open=${showShift}></measures-summary>
    ${field ? [renderActions(host, field), renderCharts(host, field)] : ""}
  </div>`;
}
