import type { FieldIndex } from "../../../model/field-index.js";
import { oneOf } from "../../../model/nearest.js";
import { readList, readObject } from "../../../model/plain.js";
import type { ControlChart, ControlOptions } from "../../../model/statistics.js";
import type { Fact, LegendEntry } from "../../../ui/chart/figure.js";
import type { ChartKey } from "../attributes.js";
import { isSet, type ChartOptions } from "../options.js";
import { chartActions, pointActions } from "./control-actions.js";
import {
  axisOf,
  brushOf,
  dividers,
  isNamed,
  isThinned,
  stageName,
  type ControlChartRequest,
} from "./control-axis.js";
import { AXIS_LABELS, CONTROL_OPTIONS, PANELS } from "./control-options.js";
import { panelOf, type DrawnPoint } from "./control-panel.js";
import { CHART_NAMES, STATISTIC_NAMES } from "./control-words.js";
import { keyAttribute, notesAmong, numberAttribute, type ChartKind, type Showing } from "./kind.js";
import { Quantity } from "./quantity.js";
import {
  fieldKey,
  fieldPopulation,
  groupName,
  REASONS,
  remediesFor,
  seriesOptions,
  SIGMA_NAMES,
  withoutValueNote,
  withStyle,
  type Styled,
} from "./statistics.js";

/** Up to this height, the editor's bar leaves too little for two panels. The facts still count the flags of both. */
const LOW_CHART = 384;

const isNumber = (input: unknown): boolean =>
  typeof input === "number" || /^\s*[\d.]+\s*$/.test(String(input));

function readStages(fields: FieldIndex, stages: ChartOptions["stages"]): ControlOptions["stages"] {
  if (!isSet(stages)) return undefined;
  const isDates =
    Array.isArray(stages) ||
    (/^\s*(\[|#\d|\d{4}-\d\d-)/.test(String(stages)) && !fields.find(String(stages)));
  return isDates
    ? readList(stages as string, "stages").map(String)
    : keyAttribute(fields, stages as ChartKey, "stages");
}

function factsOf(
  { total, points, panels, stages, sigma, sigmaZ, sigmaMethod, warnings }: ControlChart,
  quantity: Quantity,
  showing: Showing,
): Fact[] {
  const { t, formatter } = showing;
  const isMeasured = panels.length > 1;
  const facts: Fact[] = [{ label: t("Points"), text: formatter.number(total + 1 - points[0].index) }];
  // Each stage has a sigma of its own.
  const ofStage = (label: string): string =>
    stages.length > 1 ? t("{name}, last stage", { name: label }) : label;
  for (const { statistic, flagged } of panels) {
    facts.push({
      label: isMeasured ? `${t("Flagged")} (${t(STATISTIC_NAMES[statistic])})` : t("Flagged"),
      text: flagged === null ? t("not judged") : formatter.number(flagged),
      isDoubtful: warnings.some(({ code }) => code === "OVERDISPERSED"),
    });
  }
  if (isMeasured && sigma !== null) {
    const isDoubtful =
      sigmaMethod !== "FIXED" &&
      warnings.some(({ code }) => code === "COARSE_GAUGE" || code === "NOT_INDEPENDENT");
    facts.push({
      label: ofStage(`σ (${t(SIGMA_NAMES[sigmaMethod])})`),
      text: quantity.spread(sigma),
      isDoubtful,
    });
  }
  if (sigmaZ !== null)
    facts.push({ label: ofStage("σz"), text: formatter.number(Number(sigmaZ.toPrecision(3))) });
  return facts;
}

/** What the limits were made from, and which stages have none. */
function limitNotes(chart: ControlChart, request: ControlChartRequest, showing: Showing): string[] {
  const { t } = showing;
  const { stages, baseline, excluded } = chart;
  const { frozen } = request.limits ?? {};
  const namesOf = (some: typeof stages): string =>
    some.map((stage) => stageName(stage, request, showing) || t("the first stage")).join(", ");
  const unjudged = stages.filter(({ reason }) => reason);
  const reason = unjudged.length > 0 && { reason: t(REASONS[unjudged[0].reason!]), names: namesOf(unjudged) };
  const thawed = stages.filter(({ label }) => !frozen?.some((stage) => (stage.label ?? null) === label));
  const isEstimated = thawed.length > 0 && unjudged.length < stages.length;
  return notesAmong(
    reason &&
      (stages.length > 1
        ? t("No control limits for {names}: {reason}.", reason)
        : t("No control limits: {reason}.", reason)),
    frozen &&
      (thawed.length
        ? t("The limits are frozen, except for {names}.", { names: namesOf(thawed) })
        : t("The limits are frozen.")),
    isEstimated &&
      baseline.ignoresFilters &&
      t("The limits are those of the whole baseline, {n} {n|point|points}.", { n: baseline.points }),
    isEstimated &&
      excluded > 0 &&
      t("{n} {n|point is|points are} excluded from the limits.", { n: excluded }),
  );
}

function notesOf(chart: Styled<ControlChart>, { t, chart: options }: Showing): string[] {
  const { points, total, panels, sigma, reason, smallCounts, style } = chart;
  const inView = total + 1 - points[0].index;
  const [location, spread] = panels;
  const hasSpecification = (style.lsl ?? style.usl) !== undefined || style.limitsVary;
  const whyNoSigma = t(REASONS[sigma === 0 ? "NO_VARIATION" : "TOO_FEW_VALUES"]);
  return notesAmong(
    !reason &&
      spread?.ucl === null &&
      t("No limits for the spread: {reason}.", {
        reason: spread.values.some(({ value }) => value !== null) ? whyNoSigma : t(REASONS.TOO_FEW_VALUES),
      }),
    smallCounts > 0 &&
      t("Only rule 1 applies to {n} of {total} points: their counts are too small for runs.", {
        n: smallCounts,
        total,
      }),
    chart.limitsChanged && t("A specification limit is not drawn: it differs between values."),
    location.statistic === "mean" &&
      hasSpecification &&
      t("Specification limits are not drawn: they do not apply to means."),
    withoutValueNote(chart.failedWithoutValue, t),
    options.axis === "time" && points.every(({ time }) => time === null) && t("The values have no dates."),
    inView < total && t("These are the last {n} of {total} points.", { n: inView, total }),
    isThinned(chart) &&
      t("Showing {shown} of {total} points, extremes and flagged ones first.", {
        shown: points.length,
        total: inView,
      }),
  );
}

export const control: ChartKind<ControlChartRequest, Styled<ControlChart>> = {
  options: CONTROL_OPTIONS,

  request(asking) {
    const { chart, fields, scope, state } = asking;
    const { baseline, sampleSize } = chart;
    const field = fieldKey(asking);
    const listed = <Item>(
      name: "rules" | "exclude",
      read: (item: unknown) => Item | undefined,
    ): Item[] | undefined =>
      chart[name] == null
        ? undefined
        : readList<unknown>(chart[name], name).flatMap((item) => read(item) ?? []);
    if (chart.axis) oneOf(chart.axis, Object.keys(AXIS_LABELS), "axis");
    if (chart.panels) oneOf(chart.panels, Object.keys(PANELS), "panels");
    return (
      field && {
        scope,
        baselineScope: baseline ? asking.baselineScope : undefined,
        field,
        ...seriesOptions(asking),
        chart: chart.chart || undefined,
        sampleSize: isNumber(sampleSize)
          ? numberAttribute(sampleSize, "sample-size")
          : keyAttribute(fields, sampleSize as ChartKey, "sample-size"),
        baseline: isNumber(baseline)
          ? numberAttribute(baseline, "baseline")
          : readObject(baseline as string, "baseline"),
        limits: readObject(chart.limits, "limits"),
        rules: listed("rules", (item) => numberAttribute(item, "rules")),
        stages: readStages(fields, chart.stages),
        last: numberAttribute(chart.last, "last"),
        exclude: listed("exclude", (item) =>
          String(item).startsWith("{") ? String(item) : numberAttribute(item, "exclude"),
        ),
        selectedUnit: state.selectedUnit,
      }
    );
  },

  run: (request, store, signal, signals) =>
    withStyle(signals.watch(request, store, signal), request.field, store, signal),

  population: fieldPopulation,

  whyEmpty: ({ failedWithoutValue }, _, { t }) => withoutValueNote(failedWithoutValue, t),

  figure(chart, request, showing) {
    const { t, takeDetour } = showing;
    const { points, total, warnings } = chart;
    if (total === 0) return undefined;
    const isLow = showing.host.editable && showing.size.height <= LOW_CHART;
    const hasOnePanel = showing.chart.panels ? showing.chart.panels === "upper" : isLow;
    const panels = hasOnePanel ? chart.panels.slice(0, 1) : chart.panels;
    const quantity = new Quantity(showing, request.field, chart.style);
    const { subgroupBy: by } = request;
    const { reference } = showing.fields.fieldOf(request.field);
    const signals = new Map(
      showing.signals
        .filter(({ field }) => field === reference)
        .map(({ point }) => [point.id, hasOnePanel ? panels[0].statistic : point.statistic]),
    );
    const stageNames = request.stages && chart.stages.map((stage) => stageName(stage, request, showing));
    const shown = points.map((point): DrawnPoint => ({
      ...point,
      label: by && point.label ? groupName(showing, by, point.label) : point.label,
      key: isNamed(chart) && by ? point.label : point.time,
      stageName: stageNames ? stageNames[point.stage] : undefined,
      signalIn: signals.get(point.id),
      actions: showing.host.editable ? () => pointActions(point, chart, request, showing) : undefined,
    }));
    const [upper, lower] = panels.map((panel, index) => panelOf(panel, index > 0, shown, quantity, showing));
    const itemName = chart.chart === "i-mr" ? t("Observation") : t("Subgroup");
    const legend: LegendEntry[] = [];
    if (shown.some(({ signalIn }) => signalIn))
      legend.push({ name: t("New signal"), color: "fail", symbol: "ring" });
    if (shown.some(({ excludedBy }) => excludedBy))
      legend.push({ name: t("Excluded"), color: "text", symbol: "cross" });
    // The histogram has the observed ppm and Ppk.
    const showHistogram = {
      label: t("Show histogram"),
      apply: () => takeDetour({ type: "histogram", field: request.field }),
    };
    const showFit = {
      label: showHistogram.label,
      apply: () => takeDetour({ type: "histogram", field: request.field, distribution: "auto" }),
    };
    return {
      title: t("{chart} chart of {name}", { chart: CHART_NAMES[chart.chart], name: quantity.name }),
      itemName,
      x: axisOf(chart, shown, showing),
      y: upper.axis,
      y2: lower && { ...lower.axis, place: "below" },
      series: [...upper.series, ...(lower?.series ?? [])],
      rules: [
        ...upper.rules,
        ...(lower?.rules ?? []),
        ...quantity.limits("y", chart),
        ...dividers(chart, request, showing),
      ],
      legend,
      actions: chartActions(chart, request, showing),
      flag: { name: t("Breaks a Nelson rule"), symbol: "triangle", color: 1 },
      facts: factsOf(chart, quantity, showing),
      warnings,
      remedies: {
        ...remediesFor(request.field, showing),
        NOT_NORMAL: showFit,
        OVERDISPERSED: {
          label: t("Use Laney's p′ chart"),
          apply: () => takeDetour({ chart: "laney-p", limits: null }),
        },
        NOT_INDEPENDENT: showHistogram,
      },
      notes: [...limitNotes(chart, request, showing), ...notesOf(chart, showing)],
      zoom: ["x"],
      brush: brushOf(chart, request, quantity, showing),
    };
  },
};
