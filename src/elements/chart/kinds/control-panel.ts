import type { ControlPanel, ControlPoint, ControlValue } from "../../../model/statistics.js";
import type { Axis, Details, Mark, Rule, Series } from "../../../ui/chart/figure.js";
import { ruleText, STATISTIC_NAMES } from "./control-words.js";
import type { Showing } from "./kind.js";
import type { Quantity } from "./quantity.js";

/** One panel of a control chart, as it is drawn. */
interface DrawnPanel {
  axis: Axis;
  series: Series[];
  rules: Rule[];
}

/** A point, with what the chart adds to its marks. */
export interface DrawnPoint extends ControlPoint, Pick<Mark, "key" | "actions"> {
  stageName?: string;
  /** It broke a rule, and that has not been acknowledged. */
  signalIn?: ControlPanel["statistic"];
}

function describePoint(point: DrawnPoint, { t, formatter }: Showing): Details {
  const { index, label, size, time, unit, inBaseline } = point;
  const rows: Details["rows"] = [];
  if (point.stageName) rows.push([t("Stage"), point.stageName]);
  if (time !== null) rows.push([t("Time"), formatter.time(time)]);
  if (size !== 1) rows.push([t("Size"), formatter.number(size)]);
  if (!inBaseline) rows.push([t("In baseline"), point.excludedBy === null ? t("No") : t("Excluded")]);
  const isSingle = size === 1 || point.unit.id === point.lastUnit.id;
  return { title: label ?? (isSingle ? unit.identifier : t("Subgroup {index}", { index })), rows };
}

export function panelOf(
  { statistic, values, ...overall }: ControlPanel,
  onSecondAxis: boolean,
  points: DrawnPoint[],
  quantity: Quantity,
  showing: Showing,
): DrawnPanel {
  const { t, formatter } = showing;
  const name = t(STATISTIC_NAMES[statistic]);
  const isCounted = ["p", "np", "c", "u"].includes(statistic);
  const write = (value: number): string => {
    if (statistic === "p") return formatter.pattern(value, "0.00%").label;
    return isCounted || value === 0
      ? formatter.number(Number(value.toPrecision(4)))
      : quantity.computed(value, false);
  };
  const limits = [
    ["ucl", t("UCL"), "control"],
    ["center", t("CL"), "center"],
    ["lcl", t("LCL"), "control"],
  ] as const;
  const marks = values.map((entry, at): Mark => {
    const { value, rules } = entry;
    const point = points[at];
    const isSignal = point.signalIn === statistic;
    const details = (): Details => {
      const { title, rows } = describePoint(point, showing);
      rows.push([name, statistic === "value" ? quantity.text(value) : write(value!)]);
      for (const [limit, label] of limits) if (entry[limit] !== null) rows.push([label, write(entry[limit])]);
      const broken = rules.map((rule) => ruleText(rule, t));
      return { title, rows, alert: [...(isSignal ? [t("New signal")] : []), ...broken].join("\n") };
    };
    return {
      x: point.index,
      key: point.key,
      actions: point.actions,
      emphasis: isSignal ? "alarm" : point.excludedBy === null ? undefined : "struck",
      y: value ?? NaN,
      flagged: rules.length > 0,
      note: isSignal ? undefined : rules.join(","),
      selected: point.selected && !onSecondAxis,
      details: value === null ? undefined : details,
      pick: point.unit.id === point.lastUnit.id ? () => showing.select(point.unit) : undefined,
    };
  });

  // No line joins two stages.
  const inStages = marks.flatMap((mark, at) =>
    at > 0 && points[at].stage !== points[at - 1].stage ? [{ x: mark.x - 0.5, y: NaN }, mark] : mark,
  );
  const series: Series[] = [{ color: 0, shape: "line", onSecondAxis, marks: inStages }];
  const rules = limits.flatMap(([limit, name, style]): Rule[] => {
    const differs = (entry: ControlValue): boolean => entry.value !== null && entry[limit] !== overall[limit];
    const isStepped = values.some(differs);
    if (isStepped) {
      const steps = values.map((entry, at) => ({ x: points[at].index, y: entry[limit] ?? NaN }));
      // The first and last step are as wide as the others.
      steps.unshift({ ...steps[0], x: steps[0].x - 0.5 });
      steps.push({ ...steps.at(-1)!, x: steps.at(-1)!.x + 0.5 });
      const dashed = style === "control";
      series.push({ color: dashed ? "text" : "muted", shape: "steps", dashed, onSecondAxis, marks: steps });
    }
    if (overall[limit] === null) return [];
    // The label is the last stage's. Unequal subgroups have limits of their own, which leaves it no one value to give.
    const latest = values.filter((_, at) => points[at].stage === points.at(-1)!.stage);
    const varies = latest.some(differs);
    const all = latest.flatMap((entry) => entry[limit] ?? []).sort((a, b) => a - b);
    const value = varies ? all[all.length >> 1] : overall[limit];
    return [
      {
        axis: onSecondAxis ? "y2" : "y",
        value,
        style,
        name,
        text: varies ? "" : write(value),
        labelOnly: isStepped,
      },
    ];
  });
  const percent = (share: number): string => `${formatter.number(share * 100)}%`;
  const axis: Axis = isCounted
    ? { title: name, kind: "number", whole: statistic === "np" || statistic === "c" }
    : { ...quantity.axis, whole: false, title: name };
  if (isCounted || onSecondAxis) axis.bounds = [0, statistic === "p" ? 1 : Infinity];
  if (statistic === "p") axis.format = percent;
  return { axis, series, rules };
}
