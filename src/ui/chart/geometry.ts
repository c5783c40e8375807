// Finding marks and moving ranges, given where things were drawn.
import type { Box, Drawing, Spot } from "./canvas.js";
import { isBar, type Figure, type Range, type Region } from "./figure.js";

export interface Position {
  x: number;
  y: number;
}

/** How far from a mark, in pixels, the pointer still means it. */
const REACH = 20;
/** A drag thinner than this takes a range of the other axis only. */
const THIN = 14;

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

export const centerOf = ({ left, right, top, bottom }: Box): Position => ({
  x: (left + right) / 2,
  y: (top + bottom) / 2,
});

export function distanceTo({ left, right, top, bottom }: Box, { x, y }: Position): number {
  return Math.hypot(x - clamp(x, left, right), y - clamp(y, top, bottom));
}

/** The nearest mark in reach. Failing that, the nearest bar in line with the pointer, so a tiny one can be hit. */
export function spotAt({ spots, area }: Drawing, figure: Figure, position: Position): Spot | undefined {
  if (distanceTo(area, position) > REACH / 2) return undefined;
  let found: Spot | undefined;
  let least = Infinity;
  for (const spot of spots) {
    if (!spot.mark.details) continue;
    let distance = distanceTo(spot, position);
    if (isBar(spot.series)) {
      const strip = figure.horizontal
        ? { ...area, top: spot.top, bottom: spot.bottom }
        : { ...area, left: spot.left, right: spot.right };
      if (distanceTo(strip, position) > 2) continue;
      // A dot right under the pointer wins over the bar behind it.
      distance = 6 + Math.min(distance, 1000) / 200;
    } else if (distance > (spot.series.shape === "cells" ? 0 : REACH)) continue;
    if (distance >= least) continue;
    found = spot;
    least = distance;
  }
  return found;
}

const ordered = (a: number, b: number): Range => (a < b ? [a, b] : [b, a]);

/** The ranges that a drag between two positions takes. */
export function regionBetween(
  { area, scale }: Drawing,
  { axes, oneAxis }: NonNullable<Figure["brush"]>,
  from: Position,
  to: Position,
): Region {
  const size = { x: Math.abs(to.x - from.x), y: Math.abs(to.y - from.y) };
  const longer = size.x >= size.y ? "x" : "y";
  const taken = axes.length === 1 || (!oneAxis && Math.min(size.x, size.y) >= THIN) ? axes : [longer];
  const region: Region = {};
  for (const name of taken as (keyof Region)[]) {
    const [low, high] = name === "x" ? [area.left, area.right] : [area.top, area.bottom];
    const valueAt = (position: Position): number =>
      scale(name).getValueForPixel(clamp(position[name], low, high))!;
    region[name] = ordered(valueAt(from), valueAt(to));
  }
  return region;
}

export function boxOf({ area, scale }: Drawing, { x, y }: Region): Box {
  const pixels = (name: keyof Region, range: Range | undefined, low: number, high: number): Range =>
    range
      ? ordered(...(range.map((value) => clamp(scale(name).getPixelForValue(value), low, high)) as Range))
      : [low, high];
  const [left, right] = pixels("x", x, area.left, area.right);
  const [top, bottom] = pixels("y", y, area.top, area.bottom);
  return { left, right, top, bottom };
}

/** Moves a range into `whole`. Undefined once it covers all of it. */
export function confined([low, high]: Range, [least, most]: Range): Range | undefined {
  const span = high - low;
  if (span >= (most - least) * 0.999) return undefined;
  const start = clamp(low, least, most - span);
  return [start, start + span];
}
