// What Chart.js has no element for: limit lines with their labels, whiskers, marks' notes and the selection's rings.
import type { Box, Drawing, Spot } from "./canvas.js";
import { drawCells, hasCells } from "./cells.js";
import { DASHES } from "./datasets.js";
import { isBar, type Color, type Figure, type Rule } from "./figure.js";
import { drawMarkNotes } from "./mark-notes.js";
import type { Look } from "./scales.js";

type Canvas2d = CanvasRenderingContext2D;

/** Specification limits are solid, red and shaded beyond; control limits are dashed and never red. */
const RULE_STYLES: Record<Rule["style"], { color: Color; width: number; dashes: number[] }> = {
  lower: { color: "fail", width: 1.5, dashes: [] },
  upper: { color: "fail", width: 1.5, dashes: [] },
  control: { color: "text", width: 1, dashes: DASHES },
  center: { color: "muted", width: 1, dashes: [] },
  target: { color: "text", width: 1.5, dashes: [2, 3] },
  divider: { color: "muted", width: 1, dashes: [] },
};

const GAP = 6;
/** Below this width a rule is labelled by its name alone. */
const NARROW = 480;

const fontOf = ({ palette }: Look): string => `500 ${palette.fontSize}px ${palette.font}`;
const labelOf = ({ name, text }: Rule, { width }: Look): string =>
  width < NARROW ? name : `${name} ${text}`;

const standsUpright = ({ axis }: Rule, { horizontal = false }: Figure): boolean =>
  (axis === "x") !== horizontal;

/** Room around the plot for the rules' labels. */
export function rulePadding(context: Canvas2d, figure: Figure, look: Look): Box {
  const { rules = [], y2 } = figure;
  context.font = fontOf(look);
  const widths = rules
    .filter((rule) => !standsUpright(rule, figure) && y2?.place !== "right")
    .map((rule) => context.measureText(labelOf(rule, look)).width + GAP);
  const top = rules.some((rule) => standsUpright(rule, figure)) ? look.palette.fontSize + GAP : 0;
  return { left: 0, bottom: 0, top: top + GAP, right: Math.max(GAP, ...widths) + 2 };
}

function stroke(context: Canvas2d, left: number, top: number, right: number, bottom: number): void {
  context.beginPath();
  context.moveTo(left, top);
  context.lineTo(right, bottom);
  context.stroke();
}

/** Moves ascending positions until they are `gap` apart, with none beyond `end`. */
function spreadOut(positions: number[], gap: number, end: number): number[] {
  let previous = -Infinity;
  return positions.map((position, index) => {
    const latest = end - gap * (positions.length - 1 - index);
    previous = Math.min(latest, Math.max(position, previous + gap));
    return previous;
  });
}

function drawRules(context: Canvas2d, figure: Figure, look: Look, { area, scale }: Drawing): void {
  const { rules = [], y2 } = figure;
  const { palette } = look;
  const placed = rules
    .filter(
      ({ axis, value, isOffScale }) => !isOffScale && value >= scale(axis).min && value <= scale(axis).max,
    )
    .map((rule) => ({ rule, at: Math.floor(scale(rule.axis).getPixelForValue(rule.value)) + 0.5 }))
    .sort((a, b) => a.at - b.at);
  const level = placed.filter(({ rule }) => !standsUpright(rule, figure));
  const heights = spreadOut(
    level.map(({ at }) => at),
    palette.fontSize + 1,
    area.bottom,
  );
  // Where the next label above the plot may start, so that close rules do not write over one another.
  let nextStart = 0;
  for (const entry of placed) {
    const { rule, at } = entry;
    const { color, width, dashes } = RULE_STYLES[rule.style];
    const isUpright = standsUpright(rule, figure);
    const { left, right } = area;
    const { top, bottom } = isUpright ? area : scale(rule.axis);
    if (color === "fail") {
      context.fillStyle = palette.color(color, 0.05);
      const isLower = rule.style === "lower";
      if (isUpright) context.fillRect(at, top, (isLower ? left : right) - at, bottom - top);
      else context.fillRect(left, at, right - left, (isLower ? bottom : top) - at);
    }
    context.fillStyle = context.strokeStyle = palette.color(color);
    context.lineWidth = width;
    context.setLineDash(dashes);
    const label = labelOf(rule, look);
    if (rule.style === "divider") {
      stroke(context, at, top, at, bottom);
      // It names what follows it, so it is left out where it cannot start there.
      if (at < nextStart) continue;
      context.fillText(label, at + 2, top - GAP - 2);
      nextStart = at + context.measureText(label).width + GAP;
    } else if (isUpright) {
      stroke(context, at, top, at, bottom);
      const size = context.measureText(label).width;
      const start = Math.max(nextStart, Math.min(at - size / 2, look.width - size));
      context.fillText(label, start, top - GAP - 2);
      nextStart = start + size + GAP;
    } else {
      if (!rule.labelOnly) stroke(context, left, at, right, at);
      // A second axis takes the room beside the plot, and the legend then names the line.
      if (y2?.place !== "right") context.fillText(label, right + GAP, heights[level.indexOf(entry)]);
    }
  }
  context.setLineDash([]);
}

function drawWhiskers(context: Canvas2d, spot: Spot, { palette, picked }: Look, { scale }: Drawing): void {
  const { left, right, top, bottom, mark, series } = spot;
  const { low, median, high, mean } = mark.box!;
  const at = (value: number): number => scale("y").getPixelForValue(value);
  const [middle, cap] = [(left + right) / 2, (right - left) / 4];
  const opacity = picked === undefined || picked === mark.id ? 1 : 0.25;
  context.fillStyle = context.strokeStyle = palette.color(series.color, opacity);
  context.lineWidth = 1.5;
  stroke(context, middle, top, middle, at(high));
  stroke(context, middle, bottom, middle, at(low));
  for (const end of [low, high]) stroke(context, middle - cap, at(end), middle + cap, at(end));
  context.lineWidth = 2.5;
  stroke(context, left, at(median), right, at(median));
  context.strokeStyle = palette.color("text", opacity);
  context.lineWidth = 1;
  stroke(context, middle - 3, at(mean), middle + 3, at(mean));
  stroke(context, middle, at(mean) - 3, middle, at(mean) + 3);
}

/** Its size follows the font's, so that it shows on a wall display too. */
function drawEmphasis(context: Canvas2d, { left, top, mark }: Spot, { palette }: Look): void {
  const size = palette.fontSize / 2;
  context.fillStyle = context.strokeStyle = palette.color(mark.emphasis === "alarm" ? "fail" : "text");
  context.lineWidth = size / 3;
  if (mark.emphasis === "struck") {
    stroke(context, left - size, top - size, left + size, top + size);
    return stroke(context, left - size, top + size, left + size, top - size);
  }
  context.beginPath();
  context.arc(left, top, size, 0, Math.PI * 2);
  context.fill();
  context.beginPath();
  context.arc(left, top, 1.7 * size, 0, Math.PI * 2);
  context.stroke();
}

export function drawOverlay(context: Canvas2d, figure: Figure, look: Look, drawing: Drawing): void {
  const { palette } = look;
  const { spots, area, scale } = drawing;
  context.save();
  context.font = fontOf(look);
  context.textBaseline = "middle";
  drawRules(context, figure, look, drawing);
  if (figure.y2?.place === "below") {
    context.fillStyle = palette.color("border");
    context.fillRect(area.left, Math.round(scale("y2").top), area.right - area.left, 1);
  }
  // An axis range may cut through a box.
  context.save();
  context.beginPath();
  context.rect(area.left, area.top, area.right - area.left, area.bottom - area.top);
  context.clip();
  for (const spot of spots) if (spot.mark.box) drawWhiskers(context, spot, look, drawing);
  if (hasCells(figure)) drawCells(context, spots, look);
  context.restore();

  for (const spot of spots) if (spot.mark.emphasis) drawEmphasis(context, spot, look);

  drawMarkNotes(context, figure, look, drawing);

  const isRinged = ({ mark, series }: Spot): boolean =>
    Boolean(mark.selected) ||
    (look.picked !== undefined && mark.id === look.picked && !isBar(series) && !hasCells(figure));
  for (const { left, top } of spots.filter(isRinged)) {
    context.beginPath();
    context.arc(left, top, 7, 0, Math.PI * 2);
    for (const [color, width] of [["background", 5] as const, ["text", 2] as const]) {
      context.strokeStyle = palette.color(color);
      context.lineWidth = width;
      context.stroke();
    }
  }
  context.restore();
}
