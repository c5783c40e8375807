import type { Scale, ScaleOptions } from "chart.js";
import type { Formatter } from "../../model/format.js";
import type { Settings } from "../../model/settings.js";
import { decimalsFor, isBar, isInReach, type Axis, type Figure, type Range, type Region } from "./figure.js";
import type { Palette } from "./palette.js";
import { durationTicks, timeTicks } from "./ticks.js";

export type AxisName = "x" | "y" | "y2";

/** All that a drawing depends on beside the figure. */
export interface Look {
  width: number;
  height: number;
  palette: Palette;
  formatter: Formatter;
  settings: Settings;
  zoom: Region;
  /** The id of the marks whose filter is set. */
  picked?: string;
}

/** The id of the Chart.js scale, which is named by the direction it runs in. */
export const scaleId = ({ horizontal }: Figure, name: AxisName): string =>
  horizontal ? (name === "x" ? "y" : "x") : name;

/** The range that holds the marks, the control limits and the other rules near them, with a margin. */
function fittedRange(figure: Figure, name: AxisName): Range {
  let low = Infinity;
  let high = -Infinity;
  const include = (value: number): void => {
    if (value < low) low = value;
    if (value > high) high = value;
  };
  for (const { marks, onSecondAxis = false } of figure.series) {
    if (name !== "x" && onSecondAxis !== (name === "y2")) continue;
    for (const { x, y, box } of marks) {
      include(name === "x" ? x : y);
      if (box && name !== "x") [box.low, box.high].forEach(include);
    }
  }
  if (low > high) return [0, 1];
  const data: Range = [low, high];
  for (const { axis, value, style } of figure.rules ?? []) {
    if (axis === name && (style === "control" || style === "target" || isInReach(value, data)))
      include(value);
  }
  const { kind, bounds: [least, greatest] = [-Infinity, Infinity] } = figure[name]!;
  const aroundOneValue = kind === "time" ? 3_600_000 : Math.abs(low) / 20 || 1;
  const share = name === "x" ? 0.02 : figure.y2?.place === "below" ? 0.16 : 0.07;
  const margin = (high - low) * share || aroundOneValue;
  return [Math.max(low - margin, Math.min(low, least)), Math.min(high + margin, Math.max(high, greatest))];
}

/** The range that was set, with the axis's own in place of an open end. Chart.js chooses the ends that are left. */
function rangeOf(figure: Figure, name: AxisName): Partial<Range> {
  const { range, labels, fromZero } = figure[name]!;
  const own: Partial<Range> =
    range ?? (labels ? [-0.5, labels.length - 0.5] : fromZero ? [] : fittedRange(figure, name));
  const set = figure.ranges?.[name as keyof Region];
  if (!set) return own;
  const [low, high] = set.map((end, side) => (Number.isFinite(end) ? end : own[side]));
  if (low === undefined || high === undefined || low < high) return [low, high];
  // All the marks lie beyond the one end that was set.
  const span = own[1]! - own[0]!;
  return Number.isFinite(set[0]) ? [low, low + span] : [high - span, high];
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A plot less high than this, in pixels, does without the title of an axis of times, whose ticks say what it is. */
const LOW = 200;

/** A title cut to its room. That of a lower panel, three eighths of the plot, may reach a little past it. */
function titleOf(figure: Figure, name: AxisName, { width, height, palette }: Look): string {
  const { title, kind } = figure[name]!;
  const runsAcross = scaleId(figure, name) === "x";
  if (runsAcross && kind === "time" && height < LOW) return "";
  const isLower = name === "y2" && figure.y2!.place === "below";
  const room = runsAcross
    ? width
    : isLower
      ? (height * 3) / 8 + 2 * palette.fontSize
      : height - palette.fontSize;
  return shorten(title, Math.floor(room / (palette.fontSize * 0.55)));
}

/** How an axis chooses and writes its ticks. Chart.js does so only for plain numbers. */
function tickOptions(axis: Axis, runsAcross: boolean, { width, height, formatter, settings }: Look) {
  const most = Math.max(2, runsAcross ? (width - 100) / 90 : height / 45);
  const labels = new Map(axis.ticks?.map(({ value, label }) => [value, label]));
  const place = (range: Range): number[] | undefined => {
    if (axis.ticks) return [...labels.keys()];
    if (axis.kind === "category") return axis.labels!.map((_, index) => index);
    if (axis.kind === "duration") return durationTicks(range, most);
    if (axis.kind !== "time") return undefined;
    for (const { value, label } of timeTicks(range, most, settings)) labels.set(value, label);
    return [...labels.keys()];
  };
  return {
    afterBuildTicks(scale: Scale): void {
      const values = place([scale.min, scale.max]) ?? scale.ticks.map(({ value }) => value);
      const [first, last] = axis.ticksWithin ?? [-Infinity, Infinity];
      scale.ticks = values
        .filter((value) => value >= Math.max(scale.min, first) && value <= Math.min(scale.max, last))
        .map((value) => ({ value }));
    },
    write(value: number, ticks: { value: number }[]): string {
      if (axis.labels) return shorten(axis.labels[value], runsAcross ? 18 : Math.max(12, width / 24));
      const step = ticks.length > 1 ? ticks[1].value - ticks[0].value : NaN;
      if (axis.kind === "time" || axis.ticks) return labels.get(value)!;
      if (axis.format) return axis.format(value, step);
      if (axis.kind === "duration") return formatter.duration(value);
      if (!step) return formatter.number(value);
      return formatter.tick(value, decimalsFor(step), Math.max(...ticks.map((tick) => Math.abs(tick.value))));
    },
    maxTicksLimit:
      axis.kind === "number" && !axis.ticks ? Math.max(runsAcross ? 0 : 6, Math.ceil(most) + 2) : undefined,
  };
}

function scaleOf(figure: Figure, name: AxisName, look: Look): ScaleOptions<"linear"> {
  const axis = figure[name]!;
  const { palette } = look;
  const runsAcross = scaleId(figure, name) === "x";
  const isCategory = axis.kind === "category";
  const isRight = name === "y2" && figure.y2!.place === "right";
  const isPanel = name !== "x" && figure.y2?.place === "below";
  const [min, max] = look.zoom[name as keyof Region] ?? rangeOf(figure, name);
  const target = figure.rules?.find((rule) => rule.axis === name && rule.style === "target")?.value;
  const { afterBuildTicks, write, maxTicksLimit } = tickOptions(axis, runsAcross, {
    ...look,
    height: look.height / (isPanel ? 2 : 1),
  });
  const font = { family: palette.font, size: palette.fontSize };
  const color = palette.color("muted");
  // Slanted, each label needs about a line of room. Of more than that, some are left out and the rest stay level.
  const namesAll =
    isCategory && runsAcross && !figure.hasSquareCells && ((max ?? 0) - (min ?? 0)) * 20 < look.width - 100;
  const title = titleOf(figure, name, look);
  // Chart.js leaves names out sooner than it need, where each has a line to itself.
  const hasLineEach =
    isCategory && !runsAcross && ((max ?? 0) - (min ?? 0)) * palette.fontSize < look.height - 50;
  const hasBars = figure.series.some(isBar);
  return {
    type: "linear",
    position: runsAcross ? "bottom" : isRight ? "right" : "left",
    min,
    max,
    suggestedMin: target,
    suggestedMax: target,
    beginAtZero: axis.fromZero,
    offset: false,
    reverse: name === "x" && figure.horizontal,
    // Left undefined, it would stack every dataset that names a stack.
    stacked: Boolean(figure.stacked) && name !== "y2",
    ...(isPanel && { stack: "panels", stackWeight: name === "y" ? 5 : 3, weight: name === "y" ? 1 : 0 }),
    afterBuildTicks(scale) {
      afterBuildTicks(scale);
      // A label at the top of the lower panel would lie on the upper one's last.
      const top = scale.max - (scale.max - scale.min) / 10;
      if (isPanel && name === "y2") scale.ticks = scale.ticks.filter(({ value }) => value <= top);
    },
    title: {
      display: title !== "",
      text: title,
      color,
      font: { ...font, weight: 500 },
      padding: 2,
    },
    border: { display: name === "x", color: palette.color("border") },
    grid: {
      offset: false,
      drawOnChartArea: !isCategory && !isRight && !(name === "x" && hasBars),
      color: palette.color("line"),
      tickLength: name === "x" && !isCategory ? 4 : 0,
    },
    ticks: {
      color,
      font,
      padding: 6,
      includeBounds: false,
      precision: axis.whole ? 0 : undefined,
      maxRotation: namesAll ? 60 : 0,
      autoSkip: !namesAll && !hasLineEach,
      autoSkipPadding: runsAcross ? 24 : 2,
      maxTicksLimit,
      callback: (value, _, ticks) => write(Number(value), ticks),
    },
  };
}

export function scalesOf(figure: Figure, look: Look): Record<string, ScaleOptions<"linear">> {
  const names = (["x", "y", "y2"] as const).filter((name) => figure[name]);
  return Object.fromEntries(names.map((name) => [scaleId(figure, name), scaleOf(figure, name, look)]));
}
