// Cells that fill the plane, as in a heatmap, a wafer's map or a matrix. Chart.js draws only their axes.
import type { Box, Drawing, Spot } from "./canvas.js";
import type { Figure } from "./figure.js";
import type { Look } from "./scales.js";

/** Outlines on a 12 by 12 grid that tell kinds of cells apart without their colours. The first is for failures. */
export const CELL_SIGNS = [
  "M2 3.4L3.4 2 6 4.6 8.6 2 10 3.4 7.4 6 10 8.6 8.6 10 6 7.4 3.4 10 2 8.6 4.6 6z",
  "M6 3.5a2.5 2.5 0 100 5 2.5 2.5 0 000-5z",
  "M2 5h8v2H2z",
  "M5 2h2v8H5z",
  "M8.6 2L10 3.4 3.4 10 2 8.6z",
  "M3.4 2L10 8.6 8.6 10 2 3.4z",
  "M5 2h2v3h3v2H7v3H5V7H2V5h3z",
  "M6 2.5l4 7H2z",
  "M6 9.5l4-7H2z",
  "M2.5 2.5h7v7h-7zM4.5 4.5v3h3v-3z",
  "M6 2l4 4-4 4-4-4z",
  "M2 3h8v2H2zM2 7h8v2H2z",
  "M3 2h2v8H3zM7 2h2v8H7z",
  "M2.5 6l7-4v8z",
  "M9.5 6l-7-4v8z",
  "M3 2h2v6h5v2H3z",
  "M2 2.5h8v2H7V10H5V4.5H2z",
];

/** From this shade on, a cell is written on in the background's colour. */
const DEEP = 0.7;

export const hasCells = ({ series }: Figure): boolean => series[0]?.shape === "cells";

/** The room to leave unused beside and under the plot, so that a step of x is as long as one of y. */
export function roomForSquares({ area, scale }: Pick<Drawing, "area" | "scale">): { x: number; y: number } {
  const [width, height] = [area.right - area.left, area.bottom - area.top];
  const [columns, rows] = [scale("x"), scale("y")].map(({ min, max }) => max - min);
  const side = Math.min(width / columns, height / rows);
  return { x: width - side * columns, y: height - side * rows };
}

/** The whole of a cell, also where the plot's edge cuts it. Undefined if it is out of view. */
export function cellBox(
  { area, scale }: Pick<Drawing, "area" | "scale">,
  x: number,
  y: number,
): Box | undefined {
  const [left, right] = [x - 0.5, x + 0.5].map((edge) => scale("x").getPixelForValue(edge));
  const [bottom, top] = [y - 0.5, y + 0.5].map((edge) => scale("y").getPixelForValue(edge));
  const isInView = right > area.left && left < area.right && bottom > area.top && top < area.bottom;
  return isInView ? { left, right, top, bottom } : undefined;
}

export function drawCells(context: CanvasRenderingContext2D, spots: Spot[], { palette, picked }: Look): void {
  const signs = CELL_SIGNS.map((path) => new Path2D(path));
  context.textAlign = "center";
  for (const { left, right, top, bottom, mark, series } of spots) {
    const [width, height] = [right - left, bottom - top];
    const side = Math.min(width, height);
    const gap = Math.min(1.5, side / 12);
    const { shade = 1, color } = series;
    context.globalAlpha = picked === undefined || picked === mark.id ? 1 : 0.35;
    context.fillStyle = palette.color(color, shade);
    context.fillRect(left + gap / 2, top + gap / 2, width - gap, height - gap);
    context.fillStyle = palette.color(shade >= DEEP ? "background" : "text");
    const sign = mark.flagged ? 0 : series.sign;
    if (sign !== undefined) {
      if (mark.flagged && shade < DEEP) context.fillStyle = palette.color("fail");
      const size = Math.min(side, 24);
      context.save();
      context.translate(left + (width - size) / 2, top + (height - size) / 2);
      context.scale(size / 12, size / 12);
      context.fill(signs[sign]);
      context.restore();
    } else if (
      mark.text &&
      height >= palette.fontSize &&
      context.measureText(mark.text).width * 0.8 < width - 4
    ) {
      context.fillText(mark.text, left + width / 2, top + height / 2 + 1, width - 4);
    }
  }
}

/** The next cell in a direction on the screen, in the same row or column if it has one. */
export function cellAfter(
  spots: Spot[],
  { mark: from }: Spot,
  step: { x: number; y: number },
): Spot | undefined {
  const distanceOf = ({ mark }: Spot): number => {
    const [right, down] = [mark.x - from.x, from.y - mark.y];
    const ahead = right * step.x + down * step.y;
    return ahead > 0 ? ahead + Math.abs(right * step.y + down * step.x) * spots.length : Infinity;
  };
  const nearest = spots.reduce((best, spot) => (distanceOf(spot) < distanceOf(best) ? spot : best));
  return distanceOf(nearest) < Infinity ? nearest : undefined;
}
