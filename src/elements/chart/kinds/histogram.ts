import type { MeasureKey } from "../../../model/measure-key.js";
import type { Scope } from "../../../model/scope.js";
import type { Histogram, HistogramBin, HistogramOptions } from "../../../model/statistics.js";
import { takesLimits } from "../../../model/trial-limits.js";
import {
  ALL_FAILURES,
  isInReach,
  type Details,
  type Mark,
  type Range,
  type Rule,
  type Series,
} from "../../../ui/chart/figure.js";
import { keyLabel } from "../../../ui/labels.js";
import { capabilityFacts, capabilityNotes } from "./capability-facts.js";
import { choiceText, DISTRIBUTION_NAMES, fitFacts, fitRemedies } from "./fit-words.js";
import { HISTOGRAM_OPTIONS } from "./histogram-options.js";
import {
  failuresOf,
  keyAttribute,
  numberAttribute,
  withAttempts,
  type ChartKind,
  type Showing,
} from "./kind.js";
import { Quantity } from "./quantity.js";
import {
  fieldKey,
  fieldPopulation,
  remediesFor,
  seriesOptions,
  withoutValueNote,
  withStyle,
  type Styled,
} from "./statistics.js";

type HistogramRequest = HistogramOptions & { field: MeasureKey; scope: Scope };

/** A bin with the place of its bar. */
type Bar = HistogramBin & { x: number };

interface HistogramLayout {
  bars: Bar[];
  width: number;
  /** What is drawn to scale: the bins of equal width, and the limits near them. */
  scaled: Range;
  range: Range;
}

/** A fitted curve may rise this many times as high as the tallest bar before it is cut off. */
const MAX_CURVE_HEIGHT = 1.5;

/** A bar of outliers stands apart at the edge, beyond every limit that its values are beyond. */
function layoutOf(bins: HistogramBin[], rules: Rule[]): HistogramLayout {
  const body = bins.filter(({ outliers }) => !outliers);
  const width = body[0].to - body[0].from;
  const data: Range = [body[0].middle - width / 2, body.at(-1)!.middle + width / 2];
  const below = bins.find(({ outliers }) => outliers === "below")?.max ?? -Infinity;
  const above = bins.find(({ outliers }) => outliers === "above")?.min ?? Infinity;
  const limits = rules
    .map(({ value }) => value)
    .filter((value) => isInReach(value, data) && value > below && value < above);
  const scaled: Range = [Math.min(...data, ...limits), Math.max(...data, ...limits)];
  const gap = Math.max(2 * width, (scaled[1] - scaled[0]) / 16);
  const places = { below: scaled[0] - gap, above: scaled[1] + gap };
  const bars = bins.map((bin) => ({ ...bin, x: bin.outliers ? places[bin.outliers] : bin.middle }));
  const range: Range = [Math.min(scaled[0], bars[0].x) - width, Math.max(scaled[1], bars.at(-1)!.x) + width];
  return { bars, width, scaled, range };
}

/** Chart.js makes a bar reach halfway to its neighbours, so one without a neighbour gets an empty one. */
function withSpacers(marks: Mark[], width: number): Mark[] {
  const isApart = (left?: Mark, right?: Mark): boolean => !left || !right || right.x - left.x > 1.5 * width;
  return marks.flatMap((mark, index) => [
    ...(isApart(marks[index - 1], mark) ? [{ x: mark.x - width, y: NaN }] : []),
    mark,
    ...(isApart(mark, marks[index + 1]) ? [{ x: mark.x + width, y: NaN }] : []),
  ]);
}

const spanOf = ({ from, to, min, max, outliers }: HistogramBin): Range =>
  outliers ? [min!, max!] : [from, to];

function curveSeries(
  { curve, distribution }: Histogram,
  { scaled, width }: HistogramLayout,
  { t }: Showing,
): Series[] {
  const inView = curve.filter(({ x }) => x >= scaled[0] - width && x <= scaled[1] + width);
  const fit = (sigma: "overall" | "within", name: string): Series[] => {
    if (curve[0]?.[sigma] == null) return [];
    const marks = inView.map((point) => ({ x: point.x, y: point[sigma]! }));
    const dashed = sigma === "within";
    return [{ name, color: dashed ? "muted" : "text", shape: "curve", dashed, marks }];
  };
  if (distribution.name !== "normal")
    return fit("overall", t("{name} fit", { name: t(DISTRIBUTION_NAMES[distribution.name]) }));
  return [...fit("overall", t("Normal fit, overall")), ...fit("within", t("Normal fit, within"))];
}

function outlierNotes(bins: HistogramBin[], quantity: Quantity, { t }: Showing): string[] {
  return bins.flatMap(({ outliers, count, min, max }) => {
    if (!outliers) return [];
    const values = { n: count, value: quantity.text(outliers === "below" ? min : max) };
    return outliers === "below"
      ? t("{n} {n|outlier|outliers} at the left edge, down to {value}.", values)
      : t("{n} {n|outlier|outliers} at the right edge, up to {value}.", values);
  });
}

/** Limits say nothing of a count or a sum, and those that the chart was given would hide the trial's. */
function isJudgedByMeasure({ field: key, lsl, usl }: HistogramRequest, { fields }: Showing): boolean {
  const isTotal = key.aggregation_operator === "COUNT" || key.aggregation_operator === "SUM";
  return takesLimits(fields.fieldOf(key)) && !isTotal && lsl === undefined && usl === undefined;
}

export const histogram: ChartKind<HistogramRequest, Styled<Histogram>> = {
  options: HISTOGRAM_OPTIONS,

  request(asking) {
    const { chart, scope, fields } = asking;
    const field =
      withAttempts(chart, keyAttribute(fields, chart.field ? undefined : chart.x, "x")) ?? fieldKey(asking);
    const [target, bins] = (["target", "bins"] as const).map((name) => numberAttribute(chart[name], name));
    return (
      field && {
        scope,
        field,
        ...seriesOptions(asking),
        target,
        bins,
        distribution: chart.distribution || undefined,
      }
    );
  },

  run: (request, store, signal) =>
    withStyle(store.query("statistics.histogram", request, { signal }), request.field, store, signal),

  population: fieldPopulation,

  whyEmpty: ({ statistics }, _, { t }) => withoutValueNote(statistics.failedWithoutValue, t),

  figure(result, request, showing) {
    const { field: key, target, distribution: asked } = request;
    const { t, formatter, fields, filter, takeDetour } = showing;
    const { bins, statistics, warnings, distribution } = result;
    if (bins.length === 0) return undefined;
    const quantity = new Quantity(showing, key, result.style);
    const rules = quantity.limits("x", statistics);
    if (target !== undefined) {
      rules.push({
        axis: "x",
        value: target,
        style: "target",
        name: t("Target"),
        text: quantity.round(target),
      });
    }
    const layout = layoutOf(bins, rules);
    const { bars, width, scaled, range } = layout;
    const anyFailed = bins.some(({ failed }) => failed > 0);
    const hasOutliers = bins.some(({ outliers }) => outliers);

    const keep = (chosen: Bar[], id?: string): void => {
      const filled = chosen.filter(({ count }) => count);
      if (filled.length === 0) return;
      // A filter includes both its ends, so a bin's upper edge would take the first values of the next bin too.
      const range: Range = [filled[0].min!, filled.at(-1)!.max!];
      const narrowing =
        (key.aggregation_operator ?? key.time_operator)
          ? { filterBy: [{ key, operator: "BETWEEN" as const, value: JSON.stringify(range) }] }
          : { drill: { field: fields.fieldOf(key).reference, filters: [], range } };
      const [first, last] = [chosen[0], chosen.at(-1)!];
      const label = quantity.rangeText([spanOf(first)[0], spanOf(last)[1]]);
      filter!(
        { label, ...narrowing },
        id ? { id } : { region: { x: [first.x - width / 2, last.x + width / 2] } },
      );
    };
    const keepFailures = (): void =>
      filter!(failuresOf(fields, key, `${keyLabel(fields, key, t)}: ${t("Failed")}`), { id: ALL_FAILURES });
    const detailsOf = (bar: Bar): Details => ({
      title: quantity.span(spanOf(bar)),
      rows: [[t("Values"), formatter.number(bar.count)], ...quantity.failedRow(bar.failed, anyFailed)],
    });
    const markOf = ({ x, count, from }: Bar, y: number): Mark => ({ x, y, top: count, id: `from ${from}` });
    // The failed values stand on top of the others, whose mark has the details of both.
    const passing = bars.map((bar): Mark => {
      const mark = markOf(bar, bar.count - bar.failed);
      if (bar.count === 0) return mark;
      const note = bar.outliers && formatter.number(bar.count);
      return { ...mark, note, details: () => detailsOf(bar), pick: filter && (() => keep([bar], mark.id)) };
    });
    const series: Series[] = [{ color: 0, shape: "bins", marks: withSpacers(passing, width) }];
    if (anyFailed) {
      const failing = bars.map((bar) => markOf(bar, bar.failed || NaN));
      series.push({ name: t("Failed"), color: "fail", shape: "bins", marks: withSpacers(failing, width) });
    }
    const curves = curveSeries(result, layout, showing);
    const ceiling = MAX_CURVE_HEIGHT * Math.max(...bins.map(({ count }) => count));
    const isTooHigh = curves.some(({ marks }) => marks.some(({ y }) => y > ceiling));

    return {
      title: t("Distribution of {name}", { name: quantity.name }),
      itemName: quantity.name,
      x: {
        ...quantity.axis,
        range,
        ticksWithin: hasOutliers ? [scaled[0] - width, scaled[1] + width] : undefined,
      },
      y: {
        title: t("Values"),
        kind: "number",
        whole: true,
        fromZero: true,
        range: isTooHigh ? [0, ceiling] : undefined,
      },
      stacked: true,
      series: [...series, ...curves],
      rules: rules.map((rule) => ({ ...rule, isOffScale: rule.value < scaled[0] || rule.value > scaled[1] })),
      lead: choiceText(distribution, showing),
      facts: [
        ...capabilityFacts(statistics, quantity, showing),
        ...(asked ? fitFacts(distribution, showing) : []),
      ],
      warnings,
      remedies: {
        ...remediesFor(key, showing),
        ...fitRemedies(distribution, showing),
        NOT_INDEPENDENT: {
          label: t("Show control chart"),
          apply: () => takeDetour({ type: "control", field: key }),
        },
      },
      notes: [...outlierNotes(bins, quantity, showing), ...capabilityNotes(statistics, quantity, showing)],
      actions: filter && anyFailed ? [{ label: t("Filter to failures"), apply: keepFailures }] : [],
      trial: filter && isJudgedByMeasure(request, showing) ? request : undefined,
      brush: filter && {
        axes: ["x"],
        apply: ({ x }) => keep(bars.filter((bar) => bar.x + width / 2 > x![0] && bar.x - width / 2 <= x![1])),
      },
    };
  },
};
