// A chart's size in steps, so that a resize seldom needs a new figure, and more seldom new points.
import type { Showing } from "./kinds/kind.js";

type Size = Showing["size"];

/** In pixels. */
const [POINTS_STEP, FIGURE_STEP] = [128, 16];
/** A chart less high than this saves room as a narrow one does. */
export const SHORT = 304;
/** For a chart that is not on show. */
export const DEFAULT_SIZE = { width: 768, height: 384 };

const inSteps = (size: number, round: (steps: number) => number, step: number): number =>
  round(size / step) * step;

export function figureSize({ clientWidth, clientHeight }: Element): Size {
  return {
    width: inSteps(clientWidth, Math.floor, FIGURE_STEP) || DEFAULT_SIZE.width,
    height: inSteps(clientHeight, Math.floor, FIGURE_STEP) || DEFAULT_SIZE.height,
  };
}

export function pointsSize(chart: Element): Size {
  const { width, height } = figureSize(chart);
  return { width: inSteps(width, Math.ceil, POINTS_STEP), height: inSteps(height, Math.ceil, POINTS_STEP) };
}
