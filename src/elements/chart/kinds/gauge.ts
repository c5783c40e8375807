import type { GaugeRefusal } from "../../../engine/studies/gauge-layout.js";
import { badRequest } from "../../../model/errors.js";
import { keyOf } from "../../../model/keys.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import { oneOf } from "../../../model/nearest.js";
import type { Scope } from "../../../model/scope.js";
import type { GaugeOptions, GaugeStudy } from "../../../model/studies.js";
import { keyLabel } from "../../../ui/labels.js";
import { phrase } from "../../../ui/translate.js";
import type { ChartOptions } from "../options.js";
import { GROUPING, MEASURE, MEASURE_ALIAS, SERIES_OPTIONS } from "./common-options.js";
import { PANEL_NAMES, PANELS, type PanelName } from "./gauge-panels.js";
import { gaugeTables, refusalText, verdictText } from "./gauge-words.js";
import { keyAttribute, notesAmong, type ChartKind } from "./kind.js";
import { Quantity } from "./quantity.js";
import { named, optionValue } from "./starting.js";
import {
  fieldKey,
  groupName,
  seriesOptions,
  withoutValueNote,
  withStyle,
  type Styled,
} from "./statistics.js";
import { digits, intervalText } from "./study-words.js";

type GaugeRequest = GaugeOptions & { scope: Scope; field: MeasureKey; operator: MeasureKey };

const PART_HEADING = /^(part|sample)$/i;
const PANEL_ORDER = Object.keys(PANEL_NAMES) as PanelName[];
const panelOf = ({ panel }: ChartOptions): PanelName => oneOf(panel || "components", PANEL_ORDER, "panel");

/** A crossed gauge R&R study: its verdict and tables, with one of its charts at a time. */
export const gauge: ChartKind<GaugeRequest, Styled<GaugeStudy | GaugeRefusal>> = {
  options: {
    field: MEASURE,
    y: MEASURE_ALIAS,
    x: { ...GROUPING, label: phrase("Part"), unset: phrase("Serial number") },
    operator: { ...GROUPING, label: phrase("Measured by"), unset: phrase("Operator") },
    panel: { takes: "choice", label: phrase("Chart"), values: PANEL_NAMES, unset: PANEL_NAMES.components },
    completeParts: { takes: "flag", label: phrase("Complete parts only") },
    lsl: SERIES_OPTIONS.lsl,
    usl: SERIES_OPTIONS.usl,
  },

  start({ state, measure }) {
    const part = named(state, measure, PART_HEADING);
    return part && part.process_id === measure?.process_id ? { x: optionValue(state.fields!, part) } : {};
  },

  request(asking) {
    const { chart, fields, scope } = asking;
    // A wrong name is reported now, though only the figure depends on it.
    panelOf(chart);
    const key = fieldKey({ ...asking, chart: { ...chart, attempts: "all" } });
    if (!key) return undefined;
    const field = fields.fieldOf(key);
    if (!field.process)
      throw badRequest(`field: "${field.reference}" is not measured in a process.`, "field");
    const { lsl, usl } = seriesOptions(asking);
    return {
      scope,
      field: { ...key, aggregation_operator: undefined },
      operator:
        keyAttribute(fields, chart.operator, "operator") ??
        keyOf(fields.property(field.process.id, "operator")),
      part: keyAttribute(fields, chart.x, "x"),
      completeParts: chart.completeParts,
      lsl,
      usl,
    };
  },

  run: (request, store, signal) =>
    withStyle(store.query("chart.gauge", request, { signal }), request.field, store, signal),

  population: () => ({ attempts: "all" }),

  whyEmpty: (found, { operator }, showing) =>
    "refusal" in found
      ? refusalText(found, (label) => groupName(showing, operator, label), showing.t)
      : undefined,

  figure(study, { field, operator }, showing) {
    if ("refusal" in study) return undefined;
    const { t, fields, formatter, chart } = showing;
    const quantity = new Quantity(showing, field, study.style);
    const operators = study.operators.map((label) => groupName(showing, operator, label));
    const drawn = { study, operators, operatorName: keyLabel(fields, operator, t), quantity, showing };
    const shown = PANEL_ORDER.find((name) => name === chart.panel?.toLowerCase()) ?? "components";
    const panel = PANELS[shown](drawn);
    const { readOnce, incomplete, failedWithoutValue } = study.leftOut;
    const interval = intervalText(study.intervals.grr, (end) => digits(end, 3, showing), showing);
    return {
      ...panel,
      title: t("Gauge R&R of {name}", { name: quantity.name }),
      lead: verdictText(drawn),
      facts: [
        { label: t("Parts"), text: formatter.number(study.parts.length) },
        { label: t("Operators"), text: formatter.number(operators.length) },
        { label: t("Trials"), text: formatter.number(study.trials) },
        { label: t("Distinct categories"), text: digits(study.categories, 6, showing) },
        { label: t("95% interval of R&R σ"), text: interval },
      ],
      tables: gaugeTables(drawn),
      actions: PANEL_ORDER.map((name) => ({
        label: t(PANEL_NAMES[name]),
        isPressed: name === shown,
        apply: () => showing.edit({ panel: name }),
      })),
      notes: notesAmong(
        ...(panel.notes ?? []),
        operators.length === 1 &&
          t("With one operator, reproducibility is not known, and R&R is repeatability alone."),
        readOnce && t("{n} {n|unit that was|units that were} read once left out.", { n: readOnce }),
        incomplete && t("{n} incomplete {n|part|parts} left out.", { n: incomplete }),
        withoutValueNote(failedWithoutValue, t),
      ),
    };
  },
};
