// The target line and the axis ranges, which are laid over whatever figure a kind has made.
import { badRequest } from "../../model/errors.js";
import type { Formatter } from "../../model/format.js";
import { readList, type ListInput } from "../../model/plain.js";
import { isoSpan, TimeZone } from "../../model/time-zone.js";
import {
  categoryRange,
  isBar,
  type Figure,
  type Range,
  type Region,
  type Rule,
} from "../../ui/chart/figure.js";
import { notesAmong, numberAttribute, type Showing } from "./kinds/kind.js";
import { isDate, isSet, type ChartOptions, type OptionChanges, type OptionTable } from "./options.js";

const AXES = ["x", "y"] as const;

/** A range's ends as they were given, with null for an open one. `9000,` has no upper end. */
export function rangeEnds(input: unknown): unknown[] {
  const isPlain = typeof input === "string" && !/^\s*\[/.test(input);
  const ends = isPlain
    ? input.split(",").map((end) => end.trim())
    : readList(input as ListInput<unknown>, "range");
  return isSet(input) ? ends.map((end) => (isSet(end) ? end : null)) : [null, null];
}

function readRange(input: unknown, attribute: string, timeZone: string): Range | undefined {
  const ends = rangeEnds(input);
  if (ends.every((end) => end === null)) return undefined;
  const read = (end: unknown, side: "from" | "to"): number | undefined =>
    isDate(end) ? isoSpan(end, new TimeZone(timeZone))[side] : numberAttribute(end, attribute);
  const range: Range = [read(ends[0], "from") ?? -Infinity, read(ends[1], "to") ?? Infinity];
  if (ends.length === 2 && range[0] < range[1]) return range;
  throw badRequest(
    `${attribute} takes a lower and a higher end, such as "5, 15", not "${ends.join(", ")}".`,
    attribute,
  );
}

/** The ranges that are set, of those that the kind has. An open end is infinite. Throws if one is wrong. */
export function axisRanges(chart: ChartOptions, options: OptionTable, timeZone: string): Region {
  const ranges: Region = {};
  for (const name of AXES) {
    const range = options[`${name}Range`] && readRange(chart[`${name}Range`], `${name}-range`, timeZone);
    if (range) ranges[name] = range;
  }
  return ranges;
}

/** The target, where the kind leaves its line to this file. Throws if it is wrong. */
export const targetOf = (chart: ChartOptions, { target }: OptionTable): number | undefined =>
  target?.onAxis ? numberAttribute(chart.target, "target") : undefined;

/** The options that make a selected region fill the plot. */
export function zoomedTo(
  region: Region,
  figure: Figure,
  options: OptionTable,
  formatter: Formatter,
): OptionChanges {
  const changes: OptionChanges = {};
  for (const name of AXES.filter((axis) => region[axis] && options[`${axis}Range`])) {
    const [low, high] = region[name]!;
    if (!(low < high)) continue;
    const { kind } = figure[name];
    changes[`${name}Range`] =
      kind === "category"
        ? [Math.ceil(low) + 1, Math.floor(high) + 1]
        : [low, high].map((end) =>
            kind === "time" ? formatter.time(end, "iso").replace(" ", "T") : Number(end.toPrecision(15)),
          );
  }
  return changes;
}

/** The marks that the ranges hide or cut, for a kind that cannot say how many values those stand for. */
function marksOutside({ series, stacked, ranges = {} }: Figure): { n: number; total: number } {
  const isBeyond = (value: number, [low, high]: Range = [-Infinity, Infinity]): boolean =>
    value < low || value > high;
  const stacks = new Map<number, number>();
  const outside = series.flatMap((one) =>
    one.marks
      .filter(({ details }) => details)
      .map(({ x, y, box }) => {
        const top = stacked && isBar(one) ? y + (stacks.get(x) ?? 0) : y;
        stacks.set(x, top);
        const ends = one.onSecondAxis ? [] : box ? [box.low, box.high] : [top];
        return isBeyond(x, ranges.x) || ends.some((end) => isBeyond(end, ranges.y));
      }),
  );
  return { n: outside.filter(Boolean).length, total: outside.length };
}

/** Widens a range to whole bins, and counts the values in the others. */
function inWholeBins(figure: Figure, [low, high]: Range): Pick<Figure, "ranges" | "outside"> {
  const { marks } = figure.series[0];
  const half = (marks[1].x - marks[0].x) / 2;
  const shown = marks.filter(({ x }) => x + half * 0.999 > low && x - half * 0.999 < high);
  const valuesIn = (bins: typeof marks): number => bins.reduce((sum, { top = 0 }) => sum + top, 0);
  const edges = shown.flatMap(({ x }) => [x - half, x + half]);
  return {
    ranges: { x: [Math.min(low, ...edges), Math.max(high, ...edges)] },
    outside: { n: valuesIn(marks) - valuesIn(shown), total: valuesIn(marks) },
  };
}

export function withAxisOptions(
  given: Figure,
  ranges: Region,
  target: number | undefined,
  { t, formatter }: Showing,
): Figure {
  const figure = { ...given };
  if (target !== undefined) {
    const { kind, format } = figure.y;
    const text =
      kind === "number"
        ? (format?.(target, 0) ?? formatter.number(target))
        : formatter.value(target, { kind: kind as "time" | "duration" });
    const rule: Rule = { axis: "y", value: target, style: "target", name: t("Target"), text };
    figure.rules = [...(figure.rules ?? []), rule];
  }
  if (!ranges.x && !ranges.y) return figure;
  figure.ranges = { x: ranges.x && figure.x.labels ? categoryRange(ranges.x) : ranges.x, y: ranges.y };
  if (ranges.x && figure.series[0].shape === "bins") Object.assign(figure, inWholeBins(figure, ranges.x));
  const outside = figure.outside ?? marksOutside(figure);
  figure.notes = notesAmong(
    outside.n &&
      (figure.outside
        ? t("{n} of {total} values {n|is|are} outside the axis range.", outside)
        : t("{n} of the {total} marks drawn {n|reaches|reach} outside the axis range.", outside)),
    figure.y.fromZero && ranges.y && ranges.y[0] > 0 && t("The axis does not start at zero."),
    ...(figure.notes ?? []),
  );
  return figure;
}
