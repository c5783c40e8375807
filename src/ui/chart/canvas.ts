import {
  BarController,
  BarElement,
  BasicPlatform,
  Chart,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  type BarProps,
  type ChartConfiguration,
  type Scale,
} from "chart.js";
import { cellBox, hasCells, roomForSquares } from "./cells.js";
import { layersOf } from "./datasets.js";
import { isBar, type Figure, type Mark, type Series } from "./figure.js";
import { drawOverlay, rulePadding } from "./overlay.js";
import { scaleId, scalesOf, type AxisName, type Look } from "./scales.js";

/** In CSS pixels from the canvas's corner. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Where a mark was drawn. A dot's box has no size. */
export interface Spot extends Box {
  mark: Mark;
  series: Series;
}

export interface Drawing {
  area: Box;
  /** Of the marks in view, series by series, each in order of x. */
  spots: Spot[];
  scale(
    name: AxisName,
  ): Pick<Scale, "min" | "max" | "top" | "bottom" | "getPixelForValue" | "getValueForPixel">;
}

type BarGeometry = Pick<BarProps, "base" | "width" | "height"> & { x: number; y: number };

function barBox({ x, y, base, width, height }: BarGeometry, horizontal?: boolean): Box {
  return horizontal
    ? { left: Math.min(x, base), right: Math.max(x, base), top: y - height / 2, bottom: y + height / 2 }
    : { left: x - width / 2, right: x + width / 2, top: Math.min(y, base), bottom: Math.max(y, base) };
}

/**
 * Draws figures with Chart.js, at once and at a given size. Its basic platform adds no listeners or observers,
 * which could not see into a shadow root, and without animation it asks for no frames.
 */
export class FigureCanvas {
  private chart: Chart | undefined;

  constructor(readonly element: HTMLCanvasElement) {}

  draw(figure: Figure, look: Look, pixelRatio: number): Drawing {
    this.release();
    // Here and not on import, which must leave a page's shared copy of Chart.js alone.
    Chart.register(BarController, BarElement, LinearScale, LineController, LineElement, PointElement);
    const { element } = this;
    const layers = layersOf(figure, look);
    const padding = rulePadding(element.getContext("2d")!, figure, look);
    element.width = look.width;
    element.height = look.height;
    const chart = new Chart(element, {
      type: "line",
      platform: BasicPlatform,
      data: { datasets: layers.map(({ dataset }) => dataset) },
      options: {
        responsive: false,
        animation: false,
        events: [],
        // A page that shares this copy of Chart.js may have registered its own.
        plugins: false,
        devicePixelRatio: pixelRatio,
        indexAxis: figure.horizontal ? "y" : "x",
        layout: { autoPadding: false, padding },
        scales: scalesOf(figure, look),
      },
    } as unknown as ChartConfiguration);
    this.chart = chart;

    const scale = (name: AxisName): Scale => chart.scales[scaleId(figure, name)];
    // Narrower axes may slant their labels, which takes room again.
    for (let round = 0; figure.hasSquareCells && round < 2; round++) {
      const spare = roomForSquares({ area: chart.chartArea, scale });
      padding.left += spare.x / 2;
      padding.right += spare.x / 2;
      padding.bottom += spare.y;
      chart.options.layout!.padding = { ...padding };
      chart.update();
    }
    const area = chart.chartArea;
    const boxes = new Map<Mark, Box>();
    for (const mark of hasCells(figure) ? figure.series.flatMap(({ marks }) => marks) : []) {
      const box = cellBox({ area, scale }, mark.x, mark.y);
      if (box) boxes.set(mark, box);
    }
    layers.forEach(({ series, marks }, index) => {
      const { top, bottom } = figure.horizontal ? area : scale(series.onSecondAxis ? "y2" : "y");
      chart.getDatasetMeta(index).data.forEach((drawn, at) => {
        const { x, y } = drawn;
        if (Number.isNaN(marks[at].y) || x < area.left - 1 || x > area.right + 1) return;
        if (isBar(series)) {
          const box = barBox(
            drawn.getProps(["x", "y", "base", "width", "height"]) as BarGeometry,
            figure.horizontal,
          );
          const end = marks[at].top;
          boxes.set(marks[at], end === undefined ? box : { ...box, top: scale("y").getPixelForValue(end) });
        } else if (y >= top - 1 && y <= bottom + 1) {
          boxes.set(marks[at], { left: x, right: x, top: y, bottom: y });
        }
      });
    });
    const spots = figure.series.flatMap((series) =>
      series.marks.filter((mark) => boxes.has(mark)).map((mark) => ({ ...boxes.get(mark)!, mark, series })),
    );
    const drawing = { area, spots, scale };
    drawOverlay(chart.ctx, figure, look, drawing);
    return drawing;
  }

  /** Chart.js keeps every chart in a table of its own until it is destroyed. */
  release(): void {
    this.chart?.destroy();
    this.chart = undefined;
  }
}
