// A control chart's horizontal axis: its labels, its stages, and the ranges that can be dragged on it.
import type { ControlRequest } from "../../../engine/statistics/control.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import type { ControlChart, ControlPoint, ControlStage } from "../../../model/statistics.js";
import { DAY, HOUR } from "../../../model/time-zone.js";
import type { Axis, Figure, Mark, Range, Rule } from "../../../ui/chart/figure.js";
import { elementFilter, type Showing } from "./kind.js";
import type { Quantity } from "./quantity.js";
import { groupName } from "./statistics.js";

export type ControlChartRequest = ControlRequest & { field: MeasureKey; subgroupBy?: MeasureKey };

export const isThinned = ({ points, total }: ControlChart): boolean =>
  points.length <= total - points[0].index;

/** Whether every subgroup in view is here, with a name. */
export const isNamed = (chart: ControlChart): boolean => !isThinned(chart) && chart.points[0].label !== null;

const stageField = ({ stages }: ControlChartRequest): MeasureKey | undefined =>
  Array.isArray(stages) ? undefined : (stages as MeasureKey | undefined);

export function stageName({ label }: ControlStage, request: ControlChartRequest, showing: Showing): string {
  const by = stageField(request);
  if (by) return groupName(showing, by, label);
  // A stage that was started at a point has that point's instant.
  return label?.endsWith("Z") ? showing.formatter.time(Date.parse(label)) : (label ?? "");
}

/** Points stay evenly spaced, as the run rules count them, and a tick has the time of the nearest one. */
function timeLabels(points: ControlPoint[], { formatter }: Showing): Axis["format"] {
  const times = points.flatMap(({ time }) => time ?? []);
  if (times.length === 0) return undefined;
  const span = times.reduce((a, b) => Math.max(a, b)) - times.reduce((a, b) => Math.min(a, b));
  const { locale, timeZone } = formatter.settings;
  const clock = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;
  const day = { month: "short", day: "numeric" } as const;
  const style: Intl.DateTimeFormatOptions =
    span > 7 * DAY
      ? { ...day, year: "numeric" }
      : span > HOUR / 4
        ? { ...day, ...clock }
        : { ...clock, second: "2-digit" };
  const { format } = new Intl.DateTimeFormat(locale, { ...style, timeZone });
  return (index) => {
    const time = points.find((point) => point.index >= index)?.time;
    return time == null ? "" : format(time);
  };
}

/** `points` have the labels that people read. */
export function axisOf(chart: ControlChart, points: ControlPoint[], showing: Showing): Axis {
  const first = points[0].index;
  const names = isNamed(chart) ? (index: number): string => points[index - first]?.label ?? "" : undefined;
  const times = showing.chart.axis === "time" ? timeLabels(points, showing) : undefined;
  return {
    title: "",
    kind: "number",
    whole: true,
    format: times ?? names,
    range: [first - 0.5, chart.total + 0.5],
  };
}

/** Upright lines where each stage begins, or else around the baseline. */
export function dividers(
  { stages, points }: ControlChart,
  request: ControlChartRequest,
  showing: Showing,
): Rule[] {
  const before = (index: number, name = ""): Rule => ({
    axis: "x",
    value: index - 0.5,
    style: "divider",
    name,
    text: "",
  });
  const { index: first } = points[0];
  if (request.stages) {
    return stages
      .filter(({ last }) => last >= first)
      .map((stage) => before(Math.max(stage.first, first), stageName(stage, request, showing)));
  }
  const baseline = points.filter(({ inBaseline }) => inBaseline);
  if (request.baseline === undefined || request.limits?.frozen || baseline.length === 0) return [];
  return [before(baseline[0].index, showing.t("Baseline")), before(baseline.at(-1)!.index + 1)];
}

/** Takes the brushed subgroups by their names where they have them, else by the time they span. */
export function brushOf(
  chart: ControlChart,
  request: ControlChartRequest,
  quantity: Quantity,
  showing: Showing,
): Figure["brush"] {
  const { filter, fields, formatter } = showing;
  const { points, stages } = chart;
  const field = fields.fieldOf(request.field).reference;
  const by = isNamed(chart) && request.subgroupBy;
  const staged = stageField(request);
  if (!filter || (!by && points.every(({ time }) => time === null))) return undefined;
  return {
    axes: ["x"],
    apply({ x }) {
      const inRange = points.filter(
        ({ index, time }) => index >= x![0] && index <= x![1] && (by || time !== null),
      );
      // Time starts anew in each stage of a field, so a range keeps to the stage in its middle.
      const stage = inRange[inRange.length >> 1]?.stage;
      const chosen = staged ? inRange.filter((point) => point.stage === stage) : inRange;
      if (chosen.length === 0) return;
      const [first, last] = [chosen[0], chosen.at(-1)!];
      const name = staged ? `${quantity.name}, ${stageName(stages[stage], request, showing)}` : quantity.name;
      const ofStage = staged ? [elementFilter(fields.fieldOf(staged).reference, stages[stage].label)] : [];
      const highlight = (covers: (key: Mark["key"]) => boolean) =>
        staged ? { region: { x: [first.index - 0.5, last.index + 0.5] as Range } } : { covers };

      if (by) {
        const labels = chosen.map(({ label }) => label);
        const filters = [...ofStage, elementFilter(fields.fieldOf(by).reference, ...labels)];
        const label = `${name}: ${[first, last].map((end) => groupName(showing, by, end.label)).join(" – ")}`;
        return filter(
          { label, drill: { field, filters } },
          highlight((key) => labels.includes(key as string)),
        );
      }
      const time: Range = [first.time!, Math.max(...chosen.map(({ endTime }) => endTime!))];
      const label = `${name}: ${time.map((instant) => formatter.time(instant)).join(" – ")}`;
      const covers = (key: Mark["key"]): boolean => Number(key) >= time[0] && Number(key) <= time[1];
      filter({ label, drill: { field, filters: ofStage, time } }, highlight(covers));
    },
  };
}
