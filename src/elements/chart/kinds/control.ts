import type { ControlRequest } from "../../../engine/statistics/control.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import { readList, readObject } from "../../../model/plain.js";
import type { ControlChart, ControlPanel, ControlPoint } from "../../../model/statistics.js";
import type { Axis, Details, Figure, Mark, Range, Rule, Series } from "../../../ui/chart/figure.js";
import type { ChartKey } from "../attributes.js";
import { CHART_NAMES, NELSON_RULES, STATISTIC_NAMES } from "./control-words.js";
import { elementFilter, keyAttribute, numberAttribute, type ChartKind, type Showing } from "./kind.js";
import { Quantity } from "./quantity.js";
import {
  fieldKey,
  groupName,
  REASONS,
  seriesOptions,
  SIGMA_NAMES,
  withStyle,
  type Styled,
} from "./statistics.js";

type Request = ControlRequest & { field: MeasureKey };

interface Panel {
  axis: Axis;
  series: Series[];
  rules: Rule[];
}

const isNumber = (input: unknown): boolean =>
  typeof input === "number" || /^\s*[\d.]+\s*$/.test(String(input));

/** Whether every subgroup is here, with a name. */
const isNamed = ({ points, total }: ControlChart): boolean =>
  points.length === total && points[0].label !== null;

function describePoint(point: ControlPoint, { t, formatter }: Showing): Details {
  const { index, label, size, time, unit, inBaseline } = point;
  const rows: Details["rows"] = [];
  if (time !== null) rows.push([t("Time"), formatter.time(time)]);
  if (size !== 1) rows.push([t("Size"), formatter.number(size)]);
  if (!inBaseline) rows.push([t("In baseline"), t("No")]);
  const isSingle = size === 1 || point.unit.id === point.lastUnit.id;
  return { title: label ?? (isSingle ? unit.identifier : t("Subgroup {index}", { index })), rows };
}

function panelOf(
  { statistic, values, ...overall }: ControlPanel,
  onSecondAxis: boolean,
  points: ControlPoint[],
  keyOf: (point: ControlPoint) => Mark["key"],
  quantity: Quantity,
  showing: Showing,
): Panel {
  const { t, formatter } = showing;
  const name = t(STATISTIC_NAMES[statistic]);
  const isCounted = statistic.length < 3;
  const write = (value: number): string => {
    if (statistic === "p") return formatter.pattern(value, "0.00%").label;
    return isCounted || value === 0
      ? formatter.number(Number(value.toPrecision(4)))
      : quantity.computed(value, false);
  };
  const lines = [
    ["ucl", t("UCL"), "control"],
    ["center", t("CL"), "center"],
    ["lcl", t("LCL"), "control"],
  ] as const;
  const marks = values.map((entry, at): Mark => {
    const { value, rules } = entry;
    const point = points[at];
    const details = (): Details => {
      const { title, rows } = describePoint(point, showing);
      rows.push([name, statistic === "value" ? quantity.text(value) : write(value!)]);
      for (const [line, label] of lines) if (entry[line] !== null) rows.push([label, write(entry[line])]);
      const broken = rules.map((rule) => t("Rule {rule}: {text}", { rule, text: t(NELSON_RULES[rule - 1]) }));
      return { title, rows, alert: broken.join("\n") };
    };
    return {
      x: point.index,
      key: keyOf(point),
      y: value ?? NaN,
      flagged: rules.length > 0,
      note: rules.join(","),
      selected: point.selected && !onSecondAxis,
      details: value === null ? undefined : details,
      pick: point.unit.id === point.lastUnit.id ? () => showing.select(point.unit) : undefined,
    };
  });

  const series: Series[] = [{ color: 0, shape: "line", onSecondAxis, marks }];
  const rules = lines.flatMap(([line, name, style]): Rule[] => {
    if (overall[line] === null) return [];
    // Unequal subgroups have limits of their own. The label then has no one value to give.
    const varies = values.some((entry) => entry.value !== null && entry[line] !== overall[line]);
    if (varies) {
      const steps = values.map((entry, at) => ({ x: points[at].index, y: entry[line] ?? NaN }));
      const dashed = style === "control";
      series.push({ color: dashed ? "text" : "muted", shape: "steps", dashed, onSecondAxis, marks: steps });
    }
    const all = values.flatMap((entry) => entry[line] ?? []).sort((a, b) => a - b);
    const value = varies ? all[all.length >> 1] : overall[line];
    return [
      {
        axis: onSecondAxis ? "y2" : "y",
        value,
        style,
        name,
        text: varies ? "" : write(value),
        labelOnly: varies,
      },
    ];
  });
  const percent = (share: number): string => `${formatter.number(share * 100)}%`;
  const axis: Axis = isCounted
    ? { title: name, kind: "number", whole: statistic === "np" || statistic === "c" }
    : { ...quantity.axis, whole: false, title: name };
  return { axis: statistic === "p" ? { ...axis, format: percent } : axis, series, rules };
}

/** Takes the brushed subgroups by their names where they have them, else by the time they span. */
function brushOf(
  chart: ControlChart,
  request: Request,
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

export const control: ChartKind<Request, Styled<ControlChart>> = {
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

  figure(chart, request, showing) {
    const { t, formatter } = showing;
    const { points, total, panels, sigma, sigmaMethod, reason } = chart;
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
    const facts: Figure["facts"] = [[t("Points"), formatter.number(total)]];
    for (const { statistic, flagged } of panels) {
      const label = lower ? `${t("Flagged")} (${t(STATISTIC_NAMES[statistic])})` : t("Flagged");
      facts.push([label, formatter.number(flagged)]);
    }
    if (lower && sigma !== null) facts.push([`σ (${t(SIGMA_NAMES[sigmaMethod])})`, quantity.spread(sigma)]);
    return {
      title: t("{chart} chart of {name}", { chart: CHART_NAMES[chart.chart], name: quantity.name }),
      itemName,
      x: { title: "", kind: "number", whole: true, format, range: [0.5, total + 0.5] },
      y: upper.axis,
      y2: lower && { ...lower.axis, place: "below" },
      series: [...upper.series, ...(lower?.series ?? [])],
      rules: [...upper.rules, ...(lower?.rules ?? []), ...quantity.limits("y", chart)],
      flag: { name: t("Breaks a Nelson rule"), symbol: "triangle", color: 1 },
      facts,
      notes: [
        reason && t("No control limits: {reason}.", { reason: t(REASONS[reason]) }),
        points.length < total &&
          t("Showing {shown} of {total} points, extremes and flagged ones first.", {
            shown: points.length,
            total,
          }),
      ].filter((note) => typeof note === "string"),
      zoom: ["x"],
      brush: brushOf(chart, request, quantity, showing),
    };
  },
};
