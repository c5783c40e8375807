import type { ChartDataset, PointStyle } from "chart.js";
import { hasCells } from "./cells.js";
import { ALL_FAILURES, isBar, type Figure, type Mark, type Series } from "./figure.js";
import type { Look } from "./scales.js";

/** A Chart.js dataset and the marks that it draws. */
export interface Layer {
  series: Series;
  marks: Mark[];
  dataset: ChartDataset<"line"> | ChartDataset<"bar", unknown[]>;
}

/** Series differ in shape as well as colour. */
export const DOT_SHAPES = ["circle", "rect", "triangle", "rectRot"] as const satisfies PointStyle[];
export const DASHES = [5, 4];
/** More dots than this are drawn small and pale, so that their overlap shows where they are dense. */
const CROWD = 2000;

function barLayer(figure: Figure, series: Series, { palette, picked }: Look): Layer {
  const { shape, color, marks } = series;
  const [isBox, isBin] = [shape === "boxes", shape === "bins"];
  // Failures are hollow, so that they do not depend on their colour.
  const isHollow = isBox || color === "fail";
  const isAllPicked = picked === undefined || (picked === ALL_FAILURES && color === "fail");
  const colors = (opacity: number): string[] =>
    marks.map(({ id }) => palette.color(color, isAllPicked || id === picked ? opacity : opacity / 4));
  const data = marks.map(({ x, y, box }) => {
    const value = box ? [box.q1, y] : y;
    return figure.horizontal ? { x: value, y: x } : { x, y: value };
  });
  const dataset: Layer["dataset"] = {
    type: "bar",
    data,
    order: 3,
    inflateAmount: 0,
    ...(series.onSecondAxis && { yAxisID: "y2" }),
    backgroundColor: colors(isHollow ? 0.25 : 0.9),
    borderColor: colors(1),
    borderWidth: isHollow ? 1.5 : 0,
    // One failure among thousands must still show.
    minBarLength: color === "fail" ? 3 : undefined,
    borderSkipped: isBox ? false : "start",
    borderRadius: figure.stacked ? 0 : 2,
    ...(isBin
      ? { barThickness: "flex", categoryPercentage: 1, barPercentage: 0.94 }
      : { maxBarThickness: isBox ? 48 : 72, categoryPercentage: 0.8, barPercentage: 0.92 }),
  };
  return { series, marks, dataset };
}

/** Flagged marks are a dataset of their own: a style per point would be resolved for each of thousands. */
function dotLayers(figure: Figure, series: Series, { palette, width }: Look, count: number): Layer[] {
  const { shape, color, marks } = series;
  const axis = series.onSecondAxis ? figure.y2! : figure.y;
  const isLine = shape !== "points";
  const hasDots = shape === "points" || (shape === "line" && marks.length < width / 6);
  // Marks grow with a large font, as on a wall display.
  const growth = Math.max(1, palette.fontSize / 14);
  const radius = growth * (isLine ? 2.5 : count > CROWD ? 2 : count > 300 ? 2.5 : 3.5);
  const layer = (marks: Mark[], style: Partial<ChartDataset<"line">>): Layer => ({
    series,
    marks,
    dataset: {
      type: "line",
      // Copies, since Chart.js writes into what it is given.
      data: marks.map(({ x, y }) => ({ x, y })),
      parsing: false,
      yAxisID: series.onSecondAxis ? "y2" : "y",
      // Each stands alone, also over stacked bars. Naming a stack costs Chart.js an object for each point.
      ...(figure.stacked && { stack: `line ${figure.series.indexOf(series)} ${style.order}` }),
      showLine: false,
      // A dot on an axis's bound is drawn whole.
      ...(axis.bounds && { clip: { left: 0, right: 0, top: 6, bottom: 6 } }),
      ...style,
    },
  });
  const pointStyle = DOT_SHAPES[typeof color === "number" ? color % DOT_SHAPES.length : 0];
  const body = layer(isLine ? marks : marks.filter(({ flagged }) => !flagged), {
    order: 2,
    showLine: isLine,
    stepped: shape === "steps" && "middle",
    borderColor: palette.color(color),
    borderWidth: growth * (shape === "steps" || marks.length > width / 2 ? 1 : 1.5),
    borderDash: series.dashed ? DASHES : [],
    borderJoinStyle: "round",
    pointStyle,
    pointRadius: hasDots ? radius * (pointStyle === "circle" ? 1 : 1.25) : 0,
    pointBorderWidth: 0,
    pointBackgroundColor: palette.color(color, isLine ? 1 : count > CROWD ? 0.4 : 0.65),
  });
  const flagged = marks.filter(({ flagged }) => flagged);
  if (!figure.flag || flagged.length === 0) return [body];
  const isCross = figure.flag.symbol === "cross";
  const flagColor = palette.color(figure.flag.color === "text" ? color : figure.flag.color);
  const flags = layer(flagged, {
    order: 1,
    pointStyle: isCross ? "crossRot" : "triangle",
    pointRadius: growth * (flagged.length > 300 ? 4 : 5.5),
    pointBorderWidth: isCross ? (flagged.length > 300 ? 1.4 : 2) : 0,
    pointBorderColor: flagColor,
    pointBackgroundColor: flagColor,
  });
  return [body, flags];
}

export function layersOf(figure: Figure, look: Look): Layer[] {
  if (hasCells(figure)) return [];
  const count = figure.series.reduce((sum, { marks }) => sum + marks.length, 0);
  return figure.series.flatMap((series) =>
    isBar(series) ? barLayer(figure, series, look) : dotLayers(figure, series, look, count),
  );
}
