// Short texts beside marks, such as the numbers of the rules that a point breaks.
import type { Box, Drawing, Spot } from "./canvas.js";
import type { Figure } from "./figure.js";
import { centerOf, clamp } from "./geometry.js";
import type { Look } from "./scales.js";

/** More notes than this would cover the marks. Tooltips still have them. */
const MAX_NOTES = 60;
/** From a mark's centre to its note. */
const CLEARANCE = 6;

const overlaps = (a: Box, b: Box): boolean =>
  a.left < b.right && a.right > b.left && a.top < b.bottom && a.bottom > b.top;

/** The limit lines, straight or stepped, as thin boxes. */
function limitBoxes({ rules = [], series }: Figure, { area, scale }: Drawing): Box[] {
  const straight = rules
    .filter(({ labelOnly, isOffScale }) => !labelOnly && !isOffScale)
    .map(({ axis, value }): Box => {
      const at = scale(axis).getPixelForValue(value);
      const { left, right, top, bottom } = area;
      return axis === "x"
        ? { top, bottom, left: at - 1, right: at + 1 }
        : { left, right, top: at - 1, bottom: at + 1 };
    });
  const stepped = series
    .filter(({ shape }) => shape === "steps")
    .flatMap(({ marks, onSecondAxis }) => {
      const corners = marks.map(({ x, y }) => ({
        x: scale("x").getPixelForValue(x),
        y: scale(onSecondAxis ? "y2" : "y").getPixelForValue(y),
      }));
      return corners.slice(1).flatMap((to, index): Box[] => {
        const from = corners[index];
        const riser = (from.x + to.x) / 2;
        return [
          { left: from.x, right: riser, top: from.y - 1, bottom: from.y + 1 },
          { left: riser, right: riser, top: Math.min(from.y, to.y), bottom: Math.max(from.y, to.y) },
          { left: riser, right: to.x, top: to.y - 1, bottom: to.y + 1 },
        ];
      });
    });
  return [...straight, ...stepped];
}

/** Where a note of some size could go, best first: above the mark, below it, and then to either side. */
function placesFor(spot: Spot, width: number, height: number, area: Box): Box[] {
  const { x } = centerOf(spot);
  const centered = clamp(x - width / 2, area.left, area.right - width);
  const level = spot.top - height / 2;
  return [
    { left: centered, top: spot.top - CLEARANCE - height },
    { left: centered, top: spot.bottom + CLEARANCE },
    { left: spot.right + CLEARANCE, top: level },
    { left: spot.left - CLEARANCE - width, top: level },
    { left: centered, top: spot.top - CLEARANCE - 2 * height },
  ].map(({ left, top }) => ({ left, top, right: left + width, bottom: top + height }));
}

/** A note covers no limit line, other note or noted mark. One without such a place is left to the tooltip. */
export function drawMarkNotes(
  context: CanvasRenderingContext2D,
  figure: Figure,
  look: Look,
  drawing: Drawing,
): void {
  const { palette } = look;
  const { spots, area, scale } = drawing;
  const noted = spots.filter(({ mark }) => mark.note);
  if (noted.length === 0 || noted.length > MAX_NOTES) return;
  const taken = [
    ...limitBoxes(figure, drawing),
    ...noted.map(({ left, right, top, bottom }) => ({
      left: left - 3,
      right: right + 3,
      top: top - 3,
      bottom: bottom + 3,
    })),
  ];
  context.textAlign = "center";
  context.fillStyle = palette.color("text");
  for (const spot of noted) {
    const panel = scale(spot.series.onSecondAxis ? "y2" : "y");
    const isFree = (box: Box): boolean =>
      box.top >= panel.top - CLEARANCE &&
      box.bottom <= panel.bottom &&
      box.left >= area.left &&
      box.right <= area.right + 1 &&
      !taken.some((other) => overlaps(box, other));
    const width = context.measureText(spot.mark.note!).width + 2;
    const free = placesFor(spot, width, palette.fontSize, area).filter(isFree);
    const place = free.find((box) => !spots.some((other) => overlaps(box, other))) ?? free[0];
    if (!place) continue;
    const { x, y } = centerOf(place);
    context.fillText(spot.mark.note!, x, y + 0.5);
    taken.push(place);
  }
}
