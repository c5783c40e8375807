// What a chart type hands to the plot. It says what to show, and knows neither Chart.js nor pixels.
import type { PreviewRequest } from "../../engine/trial/preview.js";
import type { FigureWarning } from "../../model/warnings.js";
import type { Remedies } from "../warnings.js";

export type Range = [low: number, high: number];

/** An area of the plane. An axis without a range is not bounded. */
export interface Region {
  x?: Range;
  y?: Range;
}

export interface Axis {
  title: string;
  /** Times are instants and durations seconds. Categories stand at 0, 1, 2 and so on. */
  kind: "number" | "time" | "duration" | "category";
  labels?: string[];
  /** Writes a tick, given the distance between ticks. */
  format?(value: number, step: number): string;
  /** Its values are shares, which it writes as percentages. */
  isShare?: boolean;
  whole?: boolean;
  fromZero?: boolean;
  /** In place of the range that fits the marks. */
  range?: Range;
  /** What the values cannot pass, such as 0 and 1 for a yield. The margin around the marks stops there. */
  bounds?: Range;
  /** Ticks are left out beyond it, where marks are not drawn to scale. */
  ticksWithin?: Range;
  /** In place of round numbers, for a scale that is not linear in what it shows. */
  ticks?: { value: number; label: string }[];
}

/** A mark in words, for its tooltip and its row in the table. */
export interface Details {
  title: string;
  rows: [label: string, text: string][];
  alert?: string;
}

export interface Mark {
  x: number;
  /** NaN breaks a line. */
  y: number;
  /** A box runs from `q1` to `y`. */
  box?: { low: number; q1: number; median: number; high: number; mean: number };
  /** Where a bar's details also cover the bars stacked on it: the top of the stack. */
  top?: number;
  flagged?: boolean;
  /** Written in a cell that has the room. */
  text?: string;
  /** Written beside the mark. */
  note?: string;
  selected?: boolean;
  /** Drawn over the mark: a red ring that calls for attention, or a cross. */
  emphasis?: "alarm" | "struck";
  /** Names the filter that the mark sets. While one is set, bars of other ids fade. */
  id?: string;
  /** Identifies the mark to a brush where x is only a place in a list, which other filters can change. */
  key?: string | number | null;
  /** Without it the mark is only drawn. */
  details?(): Details;
  /** What a click or Enter does. */
  pick?(): void;
  /** Offered in a menu at the mark, after `pick`. */
  actions?(): Action[];
}

/** A number is a place in the palette of series. */
export type Color = number | "text" | "muted" | "fail" | "warning";

export interface Series {
  /** Without a name it is not in the legend. */
  name?: string;
  color: Color;
  /** Bins are bars that touch. Curves and steps have no dots. */
  shape: "points" | "line" | "curve" | "steps" | "bars" | "bins" | "boxes" | "cells";
  /** Cells: how much of the colour they get, from 0 to 1. */
  shade?: number;
  /** Cells: the place in `CELL_SIGNS` of what is drawn on them. */
  sign?: number;
  dashed?: boolean;
  onSecondAxis?: boolean;
  /** In order of x. */
  marks: Mark[];
}

/** A straight line across the plot. What lies beyond `lower` and `upper`, the specification limits, is shaded. */
export interface Rule {
  axis: "x" | "y" | "y2";
  value: number;
  style: "lower" | "upper" | "control" | "center" | "target" | "divider";
  name: string;
  text: string;
  /** A series draws the line, since it varies. */
  labelOnly?: boolean;
  /** It lies beyond what is drawn to scale, so only the legend gives it. */
  isOffScale?: boolean;
}

export interface LegendEntry {
  name: string;
  color: Color;
  symbol: "dot" | "bar" | "hollow" | "line" | "dashes" | "cross" | "triangle" | "ring";
  /** Set where the entry shows and hides a series. */
  series?: Series;
}

/** A number in the line under the title. */
export interface Fact {
  label: string;
  text: string;
  /** One of the figure's warnings applies to it. */
  isDoubtful?: boolean;
  /** A small chart shows it only when asked. */
  isDetail?: boolean;
}

/** Something that the user can do, as a button or in a mark's menu. */
export interface Action {
  label: string;
  /** Set where the buttons choose one of several. */
  isPressed?: boolean;
  apply(): void;
}

/** A few rows of results. The first cell of each row names it. */
export interface ResultTable {
  title: string;
  columns: string[];
  rows: string[][];
}

export interface Figure {
  title: string;
  /** The result in a plain sentence, above the facts. */
  lead?: string;
  /** Under the plot. */
  tables?: ResultTable[];
  /** Buttons under the plot. */
  actions?: Action[];
  /** The heading over the marks' titles in the table. */
  itemName: string;
  x: Axis;
  y: Axis;
  y2?: Axis & { place: "right" | "below" };
  /** Runs x downwards and y to the right. */
  horizontal?: boolean;
  stacked?: boolean;
  hasSquareCells?: boolean;
  series: Series[];
  rules?: Rule[];
  /** How flagged marks are drawn and named. */
  flag?: LegendEntry;
  /** Entries for what no series names. */
  legend?: LegendEntry[];
  facts?: Fact[];
  warnings?: Pick<FigureWarning, "code">[];
  remedies?: Remedies;
  /** What the picture leaves out. */
  notes?: string[];
  /** The ranges that the page or the user set, in place of the axes' own. An open end is infinite. */
  ranges?: Region;
  /** How many values lie outside them. Without it, the marks are counted. */
  outside?: { n: number; total: number };
  /** The values whose specification limits, along x, can be moved to trial limits. */
  trial?: PreviewRequest["options"];
  zoom?: (keyof Region)[];
  brush?: {
    axes: (keyof Region)[];
    /** Takes a range of either axis, but not of both. */
    oneAxis?: boolean;
    apply(region: Region): void;
  };
}

/** The id of the filter that keeps the failures, under which the bars of failures do not fade. */
export const ALL_FAILURES = "failures";

export const factText = ({ label, text }: Fact): string => `${label} ${text}`;

export const isBar = ({ shape }: Series): boolean => ["bars", "bins", "boxes"].includes(shape);

/** Where a range of categories lies on their axis. People count them from 1, and both ends are shown whole. */
export const categoryRange = ([first, last]: Range): Range => [first - 1.5, last - 0.5];

/** The decimal places that tell values a step apart. */
export const decimalsFor = (step: number): number =>
  Math.min(20, Math.max(0, Math.ceil(-Math.log10(step) - 1e-6)));

/** A limit more than six times the data's spread away would flatten it, and is left outside the plot. */
export function isInReach(limit: number, [low, high]: Range): boolean {
  const reach = (high - low) * 6 || Infinity;
  return limit > low - reach && limit < high + reach;
}
