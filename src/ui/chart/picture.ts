import { MeasuresError } from "../../model/errors.js";
import type { Translate } from "../translate.js";
import { warningText } from "../warnings.js";
import { FigureCanvas } from "./canvas.js";
import { factText, type Color, type Figure, type LegendEntry } from "./figure.js";
import { fillRuleOf, legendOf, symbolPath } from "./legend.js";
import type { Look } from "./scales.js";

const PIXEL_RATIO = 2;
const MARGIN = 16;
const LINE_HEIGHT = 20;
const SYMBOL = 17;

interface Word {
  text: string;
  color?: Color;
  entry?: LegendEntry;
  x: number;
  y: number;
}

/** A PNG that stands alone: the plot on its background, with its title, figures, warnings, legend and notes. `population` says what it counts. */
export async function pictureOf(
  figure: Figure,
  look: Look,
  t: Translate,
  population: string[],
): Promise<Blob> {
  const { palette, width, height } = look;
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d")!;
  const font = `${palette.fontSize + 1}px ${palette.font}`;
  const words: Word[] = [];
  let bottom = MARGIN + LINE_HEIGHT;
  let right = MARGIN + width;
  const flow = (items: Omit<Word, "x" | "y">[], gap: number): void => {
    let x = Infinity;
    for (const item of items) {
      const size = context.measureText(item.text).width + (item.entry ? SYMBOL : 0);
      if (x + size > width) {
        x = 0;
        bottom += LINE_HEIGHT;
      }
      words.push({ ...item, x: MARGIN + x, y: bottom - LINE_HEIGHT / 2 });
      x += size + gap;
    }
  };
  const paragraph = (sentence: string, color?: Color): void =>
    flow(
      sentence
        .split(" ")
        .filter(Boolean)
        .map((text) => ({ text, color })),
      context.measureText(" ").width,
    );
  context.font = font;
  paragraph(population.join(" · "));
  paragraph(figure.lead ?? "", "text");
  flow(
    (figure.facts ?? []).map((fact) => ({
      text: factText(fact),
      color: fact.isDoubtful ? "warning" : "text",
    })),
    MARGIN,
  );
  for (const warning of figure.warnings ?? []) paragraph(warningText(warning, t), "warning");
  const plotTop = bottom + 4;
  bottom = plotTop + height + 4;
  flow(
    legendOf(figure, t).map((entry) => ({ text: entry.name, entry })),
    MARGIN,
  );
  for (const { title, columns, rows } of figure.tables ?? []) {
    const lines = [columns, ...rows];
    const sizeOf = (text = ""): number => context.measureText(text).width;
    const sizes = columns.map((_, column) => Math.max(...lines.map((line) => sizeOf(line[column]))));
    const edgeOf = (column: number): number =>
      sizes.slice(0, column + 1).reduce((sum, size) => sum + size + MARGIN, 0);
    bottom += LINE_HEIGHT / 2;
    paragraph(title, "text");
    for (const line of lines) {
      bottom += LINE_HEIGHT;
      const [y, color] = [bottom - LINE_HEIGHT / 2, line === columns ? "muted" : "text"] as const;
      line.forEach((text, column) =>
        words.push({ text, color, x: column ? edgeOf(column) - sizeOf(text) : MARGIN, y }),
      );
    }
    right = Math.max(right, edgeOf(columns.length - 1));
  }
  paragraph((figure.notes ?? []).join(" "));

  canvas.width = (right + MARGIN) * PIXEL_RATIO;
  canvas.height = (bottom + MARGIN) * PIXEL_RATIO;
  context.scale(PIXEL_RATIO, PIXEL_RATIO);
  context.fillStyle = palette.color("background");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.textBaseline = "middle";
  context.font = `600 ${palette.fontSize + 3}px ${palette.font}`;
  context.fillStyle = palette.color("text");
  context.fillText(figure.title, MARGIN, MARGIN + LINE_HEIGHT / 2, width);
  context.font = font;
  for (const { text, color = "muted", entry, x, y } of words) {
    context.fillStyle = palette.color(color);
    context.fillText(text, x + (entry ? SYMBOL : 0), y);
    if (!entry) continue;
    context.fillStyle = palette.color(entry.color, entry.series?.shade);
    context.translate(x, y - 6);
    context.fill(new Path2D(symbolPath(entry)), fillRuleOf(entry));
    context.translate(-x, 6 - y);
  }
  const plot = new FigureCanvas(document.createElement("canvas"));
  plot.draw(figure, look, PIXEL_RATIO);
  context.drawImage(plot.element, MARGIN, plotTop, width, height);
  plot.release();

  const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
  if (picture) return picture;
  throw new MeasuresError("DATA_TOO_LARGE_TO_DISPLAY", "The chart is too large for a picture.");
}
