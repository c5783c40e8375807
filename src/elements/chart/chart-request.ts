// "Chart this": the chart that suits a column, and where it is shown.
import { html } from "lit";
import { isDateField } from "../../model/field.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { MeasuresState } from "../../state/state.js";
import { openDialog } from "../../ui/controls/index.js";
import { emit } from "../../ui/events.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { NO_FIELDS } from "./change-type.js";
import { MeasuresChart } from "./chart.js";
import { isChartable } from "./kinds/common-options.js";
import { isNumeric } from "./kinds/kind.js";
import { countOf, dayOf, optionValue } from "./kinds/starting.js";
import { namedElements } from "../../ui/element-name.js";
import type { OptionChanges } from "./options.js";

/** Numbers get a histogram. Names and verdicts are counted by value, and all else by day. */
export function chartFor(key: MeasureKey, state: MeasuresState): OptionChanges {
  const fields = state.fields!;
  const field = fields.fieldOf(key);
  const blank = { ...NO_FIELDS, series: null };
  const isAttempt = field.property === "attempt";
  if (isNumeric(fields, key) && !isAttempt)
    return { ...blank, type: "histogram", field: optionValue(fields, key) };
  const measures = [countOf(field)];
  if (field.kind !== "time" && isChartable(field) && field.property !== "identifier") {
    const isOrdered = isAttempt || Boolean(field.period ?? field.dataset?.order);
    const sortBy = isOrdered ? null : [`${measures[0]}:desc`];
    const type = isOrdered || isDateField(field) ? "column" : "bar";
    // Counting the attempts by their number needs all of them.
    return {
      ...blank,
      type,
      measures,
      viewBy: [field.reference],
      sortBy,
      ...(isAttempt && { attempts: "all" }),
    };
  }
  const day = field.kind === "time" ? fields.period(field, "date") : dayOf(state, key);
  return { ...blank, type: "column", measures, viewBy: day ? [day.reference] : null };
}

function showInDialog(
  host: MeasuresElement,
  anchor: Element,
  reference: string,
  options: OptionChanges,
): void {
  const { provider, locale } = host;
  const chart = host.ownerDocument.createElement("measures-chart");
  const given = Object.entries(options).filter(([, value]) => value !== null);
  Object.assign(
    chart,
    { id: `column ${reference}`, editable: true, attempts: "first", provider, locale },
    Object.fromEntries(given),
  );
  // A filter that was set in the dialog is what the user takes away from it.
  chart.keepFilter = true;
  chart.style.cssText =
    "width: min(860px, var(--_view-width) - 52px); height: min(480px, var(--_view-height) - 100px)";
  // From within the grid, these would pass for the grid's own.
  for (const name of ["export-ready", "loading", "error"]) {
    chart.addEventListener(`measures-${name}`, (event) => event.stopPropagation());
  }
  openDialog(anchor, { label: host.t("Chart"), content: () => html`${chart}` });
}

/** Asks the page to chart a key. If it does not, the first editable chart on show does, or else a dialog. */
export function requestChart(
  host: MeasuresElement,
  anchor: Element,
  key: MeasureKey,
  options: OptionChanges = chartFor(key, host.store!.state),
): void {
  const store = host.store!;
  if (!emit(host, "chart-request", { key, options })) return;
  const chart = namedElements(store)
    .filter((one) => one instanceof MeasuresChart)
    .find((one) => one.editable && one.clientWidth > 0);
  if (!chart) return showInDialog(host, anchor, store.state.fields!.fieldOf(key).reference, options);
  chart.edit(options);
  chart.scrollIntoView({ block: "nearest" });
}
