import { keepWhere } from "../statistics/series.js";
import { MAX_SERIES } from "./categories.js";
import { scramble } from "./scramble.js";

export type Range = [low: number, high: number];

/** The area of a chart that is looked at. An axis without a range shows everything. */
export interface Viewport {
  width: number;
  height: number;
  x?: Range;
  y?: Range;
}

export interface Points {
  xs: Float64Array;
  ys: Float64Array;
  failed: Uint8Array;
  series?: Float64Array;
}

export interface Thinned {
  /** In order of x. */
  kept: number[];
  /** How many points lie in the viewport. */
  visible: number;
}

/** A line of up to this many is drawn whole; so are this many failures among any number. */
export const FEW_POINTS = 2000;
/** What a browser draws in a few frames. */
export const MAX_DRAWN = 6000;
/** The share of them that is an even sample of a scatter. The rest are for points that stand apart. */
const SAMPLE_SHARE = 0.85;
/** In pixels. Finer squares would fill a cloud's thin fringe as densely as the sample fills its core. */
const LONE_POINT_SQUARE = 12;

const ALL: Range = [-Infinity, Infinity];

/** The points in a viewport, with the four outermost of each series. */
function survey({ xs, ys, failed, series }: Points, [left, right]: Range, [bottom, top]: Range) {
  const inside = new Int32Array(xs.length);
  const outermost = new Int32Array(MAX_SERIES * 4).fill(-1);
  // The least x, -x, y and -y of each series.
  const least = new Float64Array(MAX_SERIES * 4).fill(Infinity);
  const note = (at: number, value: number, point: number): void => {
    least[at] = value;
    outermost[at] = point;
  };
  const failures: number[] = [];
  let count = 0;
  for (let point = 0; point < xs.length; point++) {
    const x = xs[point];
    const y = ys[point];
    if (x < left || x > right || y < bottom || y > top) continue;
    inside[count++] = point;
    if (failed[point] && failures.length <= FEW_POINTS) failures.push(point);
    const at = series ? (series[point] | 0) * 4 : 0;
    if (x < least[at]) note(at, x, point);
    if (-x <= least[at + 1]) note(at + 1, -x, point);
    if (y < least[at + 2]) note(at + 2, y, point);
    if (-y < least[at + 3]) note(at + 3, -y, point);
  }
  const extremes = [...outermost].filter((point) => point >= 0);
  return { inside: inside.subarray(0, count), extremes, failures };
}

/** `(value - low) * scale` is a value's place among `steps` even steps over the values of `extremes`. */
function stepsOver(values: Float64Array, extremes: number[], steps: number): [low: number, scale: number] {
  const ends = extremes.map((point) => values[point]);
  const low = Math.min(...ends);
  return [low, (steps - 1) / (Math.max(...ends) - low || 1)];
}

/** The points on a canvas that their `extremes` fill. */
interface PointWindow {
  points: Points;
  extremes: number[];
  viewport: Viewport;
}

/** One candidate for each square, series and verdict that no `drawn` point has, so a point that stands apart stays. */
function onePerSquare(
  { points, extremes, viewport }: PointWindow,
  candidates: Int32Array,
  drawn: Int32Array,
  side: number,
): Int32Array {
  const { xs, ys, failed, series } = points;
  const columns = Math.ceil(viewport.width / side);
  const rows = Math.ceil(viewport.height / side);
  const [left, across] = stepsOver(xs, extremes, columns);
  const [bottom, up] = stepsOver(ys, extremes, rows);
  const taken = new Uint16Array(columns * rows);
  const takeIfFree = (point: number): boolean => {
    const square = (((ys[point] - bottom) * up) | 0) * columns + (((xs[point] - left) * across) | 0);
    const bit = 1 << ((series ? series[point] * 2 : 0) + failed[point]);
    if (taken[square] & bit) return false;
    taken[square] |= bit;
    return true;
  };
  drawn.forEach(takeIfFree);
  return keepWhere(candidates, takeIfFree);
}

/** The lowest and highest point of each series in each strip, which leaves a line's outline as it was. */
function outline({ xs, ys, series }: Points, points: Int32Array, extremes: number[], strips: number) {
  const [left, across] = stepsOver(xs, extremes, strips);
  const ends = new Int32Array(strips * MAX_SERIES * 2).fill(-1);
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    const at = ((((xs[point] - left) * across) | 0) * MAX_SERIES + (series ? series[point] | 0 : 0)) * 2;
    if (ends[at] < 0) ends[at] = ends[at + 1] = point;
    else if (ys[point] < ys[ends[at]]) ends[at] = point;
    else if (ys[point] > ys[ends[at + 1]]) ends[at + 1] = point;
  }
  return [...ends].filter((point) => point >= 0);
}

/** The nearest point of each series on either side of a range, so that a line runs to the edge. */
function neighbours({ xs, series }: Points, [left, right]: Range): number[] {
  const nearest = new Int32Array(MAX_SERIES * 2).fill(-1);
  for (let point = 0; point < xs.length; point++) {
    const x = xs[point];
    if (x >= left && x <= right) continue;
    const at = (series ? series[point] * 2 : 0) + (x < left ? 0 : 1);
    if (nearest[at] < 0 || (x < left ? x >= xs[nearest[at]] : x < xs[nearest[at]])) nearest[at] = point;
  }
  return [...nearest].filter((point) => point >= 0);
}

/** About `count` of the points, by a hash of their numbers, so that a point stays in the sample when zooming in. */
function evenSample(points: Int32Array, count: number): Int32Array {
  const threshold = (count / points.length) * 2 ** 32;
  return keepWhere(points, (point) => scramble(point) >>> 0 < threshold);
}

/** Up to `room` of the candidates, so that each shares a square with one that is kept or `drawn`. */
function cover(
  view: PointWindow,
  candidates: Int32Array,
  drawn: Int32Array,
  room: number,
  leastSide: number,
): Int32Array {
  let kept = onePerSquare(view, candidates, drawn, leastSide);
  for (let side = leastSide * 1.3; kept.length > room; side *= 1.3)
    kept = onePerSquare(view, kept, drawn, side);
  return kept;
}

/** The sample shows how dense the points are, and the rest where the sample has none. */
function scatterBody(view: PointWindow, inside: Int32Array): number[] {
  const sample = evenSample(inside, SAMPLE_SHARE * MAX_DRAWN);
  const passing = keepWhere(inside, (point) => !view.points.failed[point]);
  return [...sample, ...cover(view, passing, sample, MAX_DRAWN - sample.length, LONE_POINT_SQUARE)];
}

/** Chooses the points to draw. `wanted` ones stay whatever else goes. */
export function thin(points: Points, viewport: Viewport, asLine: boolean, wanted: number[] = []): Thinned {
  const { xs, failed } = points;
  const { inside, extremes, failures } = survey(points, viewport.x ?? ALL, viewport.y ?? ALL);
  const choose = (): number[] => {
    if (inside.length <= (asLine ? FEW_POINTS : MAX_DRAWN)) return [...inside];
    const view = { points, extremes, viewport };
    const strips = Math.ceil(Math.min(viewport.width, MAX_DRAWN / (extremes.length / 2)));
    const body = asLine ? outline(points, inside, extremes, strips) : scatterBody(view, inside);
    if (failures.length <= FEW_POINTS) return [...extremes, ...body, ...failures];
    const allFailures = keepWhere(inside, (point) => failed[point]);
    const failing = cover(view, allFailures, new Int32Array(), FEW_POINTS, 2);
    return [...extremes, ...body, ...failing];
  };
  const beyond = asLine && viewport.x ? neighbours(points, viewport.x) : [];
  const kept = [...new Set([...choose(), ...beyond, ...wanted])].sort((a, b) => xs[a] - xs[b] || a - b);
  return { kept, visible: inside.length };
}
