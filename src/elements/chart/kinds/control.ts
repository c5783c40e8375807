import type { ControlRequest } from "../../../engine/statistics/control.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import { readList, readObject } from "../../../model/plain.js";
import type { ControlChart, ControlPoint } from "../../../model/statistics.js";
import type { Fact, Figure, Mark, Range } from "../../../ui/chart/figure.js";
import type { ChartKey } from "../attributes.js";
import { CONTROL_OPTIONS } from "./control-options.js";
import { panelOf } from "./control-panel.js";
import { CHART_NAMES, STATISTIC_NAMES } from "./control-words.js";
import {
  elementFilter,
  keyAttribute,
  notesAmong,
  numberAttribute,
  type ChartKind,
  type Showing,
} from "./kind.js";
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

type ControlChartRequest = ControlRequest & { field: MeasureKey };

const isNumber = (input: unknown): boolean =>
  typeof input === "number" || /^\s*[\d.]+\s*$/.test(String(input));

/** Whether every subgroup is here, with a name. */
const isNamed = ({ points, total }: ControlChart): boolean =>
  points.length === total && points[0].label !== null;

/** Takes the brushed subgroups by their names where they have them, else by the time they span. */
function brushOf(
  chart: ControlChart,
  request: ControlChartRequest,
  quantity: Quantity,
  showing: Showing,
): Figure["brush"] {
  const { filter, fields, formatter } = showing;
  const { points } = chart;
  const field = fields.fieldOf(request.field).reference;
  const by = isNamed(chart) && (request.subgroupBy as MeasureKey | undefined);
  if (!filter || (!by && points.every(({ time }) => time === null))) return undefined;
  return {
    axes: ["x"],
    apply({ x }) {
      const chosen = points.filter(
        ({ index, time }) => index >= x![0] && index <= x![1] && (by || time !== null),
      );
      if (chosen.length === 0) return;
      const [first, last] = [chosen[0], chosen.at(-1)!];

      if (by) {
        const labels = chosen.map(({ label }) => label);
        const filters = [elementFilter(fields.fieldOf(by).reference, ...labels)];
        const label = `${quantity.name}: ${[first, last].map((end) => groupName(showing, by, end.label)).join(" – ")}`;
        return filter(
          { label, drill: { field, filters } },
          { covers: (key) => labels.includes(key as string) },
        );
      }
      const time: Range = [first.time!, Math.max(...chosen.map(({ endTime }) => endTime!))];
      const label = `${quantity.name}: ${time.map((instant) => formatter.time(instant)).join(" – ")}`;
      const covers = (key: Mark["key"]): boolean => Number(key) >= time[0] && Number(key) <= time[1];
      filter({ label, drill: { field, filters: [], time } }, { covers });
    },
  };
}

function factsOf(
  { total, panels, sigma, sigmaMethod, warnings }: ControlChart,
  quantity: Quantity,
  showing: Showing,
): Fact[] {
  const { t, formatter } = showing;
  const isMeasured = panels.length > 1;
  const facts: Fact[] = [{ label: t("Points"), text: formatter.number(total) }];
  for (const { statistic, flagged } of panels) {
    facts.push({
      label: isMeasured ? `${t("Flagged")} (${t(STATISTIC_NAMES[statistic])})` : t("Flagged"),
      text: flagged === null ? t("not judged") : formatter.number(flagged),
    });
  }
  if (isMeasured && sigma !== null) {
    const isDoubtful =
      sigmaMethod !== "FIXED" &&
      warnings.some(({ code }) => code === "COARSE_GAUGE" || code === "NOT_INDEPENDENT");
    facts.push({ label: `σ (${t(SIGMA_NAMES[sigmaMethod])})`, text: quantity.spread(sigma), isDoubtful });
  }
  return facts;
}

function notesOf(chart: Styled<ControlChart>, { t }: Showing): string[] {
  const { points, total, panels, sigma, reason, baseline, smallCounts, style } = chart;
  const [location, spread] = panels;
  const hasSpecification = (style.lsl ?? style.usl) !== undefined || style.limitsVary;
  const whyNoSigma = t(REASONS[sigma === 0 ? "NO_VARIATION" : "TOO_FEW_VALUES"]);
  return notesAmong(
    reason && t("No control limits: {reason}.", { reason: t(REASONS[reason]) }),
    !reason &&
      spread?.ucl === null &&
      t("No limits for the spread: {reason}.", {
        reason: spread.values.some(({ value }) => value !== null) ? whyNoSigma : t(REASONS.TOO_FEW_VALUES),
      }),
    !reason &&
      baseline.ignoresFilters &&
      t("The limits are those of the whole baseline, {n} {n|point|points}.", { n: baseline.points }),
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
    points.length < total &&
      t("Showing {shown} of {total} points, extremes and flagged ones first.", {
        shown: points.length,
        total,
      }),
  );
}

export const control: ChartKind<ControlChartRequest, Styled<ControlChart>> = {
  options: CONTROL_OPTIONS,

  request(asking) {
    const { chart, fields, scope, state } = asking;
    const { baseline, sampleSize } = chart;
    const field = fieldKey(asking);
    const numbers = (name: "rules" | "exclude"): number[] | undefined =>
      chart[name] == null
        ? undefined
        : readList(chart[name], name).flatMap((item) => numberAttribute(item, name) ?? []);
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
        rules: numbers("rules"),
        exclude: numbers("exclude"),
        selectedUnit: state.selectedUnit,
      }
    );
  },

  run: (request, store, signal) =>
    withStyle(store.query("statistics.control", request, { signal }), request.field, store, signal),

  population: fieldPopulation,

  whyEmpty: ({ failedWithoutValue }, _, { t }) => withoutValueNote(failedWithoutValue, t),

  figure(chart, request, showing) {
    const { t, takeDetour } = showing;
    const { points, total, panels, warnings } = chart;
    if (total === 0) return undefined;
    const quantity = new Quantity(showing, request.field, chart.style);
    const by = request.subgroupBy as MeasureKey | undefined;
    const keyOf = ({ index, time }: ControlPoint): Mark["key"] =>
      isNamed(chart) && by ? points[index - 1].label : time;
    const shown = by
      ? points.map((point) => ({ ...point, label: point.label && groupName(showing, by, point.label) }))
      : points;
    const [upper, lower] = panels.map((panel, index) =>
      panelOf(panel, index > 0, shown, keyOf, quantity, showing),
    );
    const itemName = chart.chart === "i-mr" ? t("Observation") : t("Subgroup");
    const format = isNamed(chart) ? (index: number): string => shown[index - 1]?.label ?? "" : undefined;
    // The histogram has the observed ppm and Ppk.
    const showHistogram = {
      label: t("Show histogram"),
      apply: () => takeDetour({ type: "histogram", field: request.field }),
    };
    return {
      title: t("{chart} chart of {name}", { chart: CHART_NAMES[chart.chart], name: quantity.name }),
      itemName,
      x: { title: "", kind: "number", whole: true, format, range: [0.5, total + 0.5] },
      y: upper.axis,
      y2: lower && { ...lower.axis, place: "below" },
      series: [...upper.series, ...(lower?.series ?? [])],
      rules: [...upper.rules, ...(lower?.rules ?? []), ...quantity.limits("y", chart)],
      flag: { name: t("Breaks a Nelson rule"), symbol: "triangle", color: 1 },
      facts: factsOf(chart, quantity, showing),
      warnings,
      remedies: {
        ...remediesFor(request.field, showing),
        NOT_NORMAL: showHistogram,
        NOT_INDEPENDENT: showHistogram,
      },
      notes: notesOf(chart, showing),
      zoom: ["x"],
      brush: brushOf(chart, request, quantity, showing),
    };
  },
};
