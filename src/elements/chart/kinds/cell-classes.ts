// Sorts the cells of a heatmap or a map into a few ranges of their values, each a series in a shade of its own.
import type { Color, Mark, Series } from "../../../ui/chart/figure.js";
import type { Showing } from "./kind.js";
import { intervalText } from "./study-words.js";

const MOST_CLASSES = 7;
/** This share of the cells at either end may lie beyond the scale, so that one wild value does not flatten the rest. */
const TAIL = 0.02;

export interface ValuedMark {
  mark: Mark;
  value: number;
}

export const countedName = (name: string, count: number, { formatter }: Showing): string =>
  `${name} (${formatter.number(count)})`;

/** Round values between the classes. */
function edgesOf(sorted: Float64Array): number[] {
  const skipped = Math.floor(sorted.length * TAIL);
  const inner = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const [low, high] = inner[0] < inner[1] ? inner : [sorted[0], sorted[sorted.length - 1]];
  const least = (high - low) / (MOST_CLASSES - 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least)!;
  const first = Math.floor(low / step) + 1;
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}

export function shadedSeries(
  cells: ValuedMark[],
  write: (value: number) => string,
  showing: Showing,
  color: Color = 0,
): Series[] {
  const sorted = Float64Array.from(cells, ({ value }) => value).sort();
  const distinct = [...new Set(sorted)];
  const isFew = distinct.length <= 2;
  const edges = isFew ? distinct.slice(1) : edgesOf(sorted);
  const nameOf = (index: number): string => {
    const [low, high] = [edges[index - 1], edges[index]];
    if (isFew) return write(distinct[index]);
    if (low === undefined) return `< ${write(high)}`;
    return high === undefined ? `≥ ${write(low)}` : intervalText([low, high], write, showing);
  };
  const classes = Array.from({ length: cells.length && edges.length + 1 }, (): Mark[] => []);
  for (const { mark, value } of cells) classes[edges.filter((edge) => value >= edge).length].push(mark);
  return classes.map((marks, index) => ({
    name: countedName(nameOf(index), marks.length, showing),
    color,
    shade: 0.22 + (0.78 * index) / Math.max(edges.length, 1),
    shape: "cells",
    marks,
  }));
}
