import { MAX_SERIES } from "./categories.js";

export type Range = [low: number, high: number];

/** The part of a chart that is looked at. An axis without a range shows everything. */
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

/** One point for each square, series and verdict, so a point that stands apart always stays. */
function onePerSquare(
  { xs, ys, failed, series }: Points,
  points: Int32Array,
  extremes: number[],
  { width, height }: Viewport,
  side: number,
): Int32Array {
  const columns = Math.ceil(width / side);
  const rows = Math.ceil(height / side);
  const [left, across] = stepsOver(xs, extremes, columns);
  const [bottom, up] = stepsOver(ys, extremes, rows);
  const taken = new Uint16Array(columns * rows);
  const kept = new Int32Array(Math.min(points.length, taken.length * MAX_SERIES * 2));
  let count = 0;
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    const square = (((ys[point] - bottom) * up) | 0) * columns + (((xs[point] - left) * across) | 0);
    const bit = 1 << ((series ? series[point] * 2 : 0) + failed[point]);
    if (taken[square] & bit) continue;
    taken[square] |= bit;
    kept[count++] = point;
  }
  return kept.subarray(0, count);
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

/** Chooses the points to draw. `wanted` ones stay whatever else goes. */
export function thin(points: Points, viewport: Viewport, asLine: boolean, wanted: number[] = []): Thinned {
  const { xs, failed } = points;
  const { inside, extremes, failures } = survey(points, viewport.x ?? ALL, viewport.y ?? ALL);
  const coarsen = (candidates: Int32Array, room: number): Int32Array => {
    let kept = onePerSquare(points, candidates, extremes, viewport, 2);
    for (let side = 3; kept.length > room; side *= 1.3) {
      kept = onePerSquare(points, kept, extremes, viewport, side);
    }
    return kept;
  };
  let chosen: number[];
  if (inside.length <= (asLine ? FEW_POINTS : MAX_DRAWN)) chosen = [...inside];
  else {
    const fewFailures = failures.length <= FEW_POINTS ? failures : undefined;
    const strips = Math.ceil(Math.min(viewport.width, MAX_DRAWN / (extremes.length / 2)));
    const body = asLine ? outline(points, inside, extremes, strips) : coarsen(inside, MAX_DRAWN);
    const failing =
      fewFailures ??
      (asLine
        ? coarsen(
            inside.filter((point) => failed[point]),
            FEW_POINTS,
          )
        : []);
    chosen = [...extremes, ...body, ...failing];
  }
  const beyond = asLine && viewport.x ? neighbours(points, viewport.x) : [];
  const kept = [...new Set([...chosen, ...beyond, ...wanted])].sort((a, b) => xs[a] - xs[b] || a - b);
  return { kept, visible: inside.length };
}
