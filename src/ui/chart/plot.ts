import { html, nothing, render, type ReactiveController, type TemplateResult } from "lit";
import { openMenu } from "../controls/menu.js";
import { scaleOf } from "../coordinates.js";
import { windowOf } from "../host-window.js";
import type { MeasuresElement } from "../measures-element.js";
import { redrawForPrint } from "../printing.js";
import { FigureCanvas, type Box, type Drawing, type Spot } from "./canvas.js";
import type { Figure, Mark, Range, Region } from "./figure.js";
import { boxOf, centerOf, clamp, confined, type Position } from "./geometry.js";
import { PlotInput } from "./input.js";
import { LimitHandles } from "./limit-handles.js";
import { readPalette, renderProbes, SERIES_COLORS } from "./palette.js";
import type { Look } from "./scales.js";

/** What a view's own filter looks like in it. */
export interface Highlight {
  id?: string;
  region?: Region;
  /** In place of `region`: whether the marks with a key lie in it. */
  covers?(key: Mark["key"]): boolean;
}

/** Deeper than this, ticks run out of digits. */
const MAX_ZOOM = 1e7;

const placed = ({ left, top, right, bottom }: Box, within = { left: 0, top: 0 }): string =>
  `left:${left - within.left}px;top:${top - within.top}px;width:${right - left}px;height:${bottom - top}px`;

/**
 * Shows a figure in its host and lets the user explore it. It paints within the host's update, so whoever waits
 * for that has waited for the paint. The tooltip and the brush are elements over the canvas, and need no repaint.
 */
export class Plot implements ReactiveController {
  figure: Figure | undefined;
  drawing: Drawing | undefined;
  /** Of the last drawing. */
  size: { width: number; height: number } | undefined;
  highlight: Highlight = {};
  zoom: Region = {};
  /** A drag moves a zoomed plot instead of filtering. */
  pans = false;
  /** Names of the series that the user switched off. */
  readonly hidden = new Set<string>();
  /** The mark under the pointer or the keyboard's cursor. */
  active: Spot | undefined;
  /** The region being brushed. */
  draft: Region | undefined;
  private readonly input = new PlotInput(this);
  private readonly limitHandles = new LimitHandles(this);
  private canvas: FigureCanvas | undefined;
  private observer: ResizeObserver | undefined;
  private whole: Region = {};
  private painted: unknown[] = [];
  private themeChanges = 0;
  /** The series seen so far, in the order of their colours. */
  private colored: string[] = [];
  private wordedBy: unknown;

  constructor(
    readonly host: MeasuresElement,
    readonly clearFilter: () => void,
  ) {
    host.addController(this);
    redrawForPrint(host, () => {
      // Paper may have other colours too.
      this.themeChanges++;
      if (this.observer) this.hostUpdated();
    });
  }

  get isZoomed(): boolean {
    return Boolean(this.zoom.x ?? this.zoom.y);
  }

  /** The region of the filter that is set. */
  get brushed(): Region | undefined {
    const { region, covers } = this.highlight;
    const marks = covers && this.figure?.series[0].marks.filter(({ key }) => covers(key));
    return marks?.length ? { x: [marks[0].x - 0.5, marks.at(-1)!.x + 0.5] } : region;
  }

  /** The figure without its hidden series. */
  get shown(): Figure | undefined {
    const { figure, hidden } = this;
    return figure && { ...figure, series: figure.series.filter(({ name }) => !name || !hidden.has(name)) };
  }

  /** A series keeps its colour when a filter takes others away, for as long as there are colours enough. */
  show(figure: Figure | undefined): void {
    this.figure = figure;
    // Series are known by their names, which change with the language.
    if (this.wordedBy !== this.host.t) this.forgetSeries();
    this.wordedBy = this.host.t;
    const named =
      figure?.series.filter(
        ({ name, color, shape }) => name && typeof color === "number" && shape !== "cells",
      ) ?? [];
    const names = named.map(({ name }) => name!);
    const all = [...new Set([...this.colored, ...names])];
    this.colored = all.length > SERIES_COLORS ? names : all;
    for (const series of named) series.color = this.colored.indexOf(series.name!);
  }

  /** Stays in the host's template whether or not there is a figure. */
  render(label: string, isHidden: boolean): TemplateResult {
    const { t } = this.host;
    const themeChanged = (): void => {
      this.themeChanges++;
      this.host.requestUpdate();
    };
    return html`<div
        class="plot"
        part="plot"
        role="application"
        aria-roledescription=${t("chart")}
        aria-label=${label}
        aria-description=${t("Arrow keys move between values. Enter selects.")}
        tabindex="0"
        ?hidden=${isHidden}
      >
        <canvas aria-hidden="true"></canvas>
        <div class="cursor" aria-live="polite"></div>
        <div class="limit-handles"></div>
      </div>
      ${renderProbes(themeChanged)}`;
  }

  hostConnected(): void {
    this.host.requestUpdate();
  }

  hostUpdated(): void {
    if (!this.host.isConnected) return;
    const box = this.find(".plot");
    if (!this.observer) {
      this.canvas = new FigureCanvas(this.find("canvas"));
      // The canvas is out of the flow, so painting never changes the size that is observed.
      this.observer = new (windowOf(box).ResizeObserver)(() => this.host.requestUpdate());
      this.observer.observe(box);
      this.input.listen(box);
    }
    const { figure, zoom, highlight, hidden, themeChanges } = this;
    const [width, height] = [box.clientWidth, box.clientHeight];
    // A zoomed or scaled page gets a sharp picture too.
    const pixelRatio = Math.round(windowOf(box).devicePixelRatio * Math.max(scaleOf(box).x, 1) * 100) / 100;
    const inputs = [figure, zoom, highlight.id, hidden.size, themeChanges, width, height, pixelRatio];
    if (inputs.some((input, index) => input !== this.painted[index])) {
      this.painted = inputs;
      this.paint(width, height, pixelRatio);
    }
    this.showCursor();
    this.limitHandles.show(this.find(".limit-handles"));
  }

  hostDisconnected(): void {
    this.observer?.disconnect();
    this.canvas?.release();
    this.input.stop();
    this.observer = this.drawing = this.active = this.draft = undefined;
    this.painted = [];
  }

  lookAt(width: number, height: number): Look {
    const { formatter, store } = this.host;
    const { settings } = store!.state;
    const palette = readPalette(this.find(".probes"));
    const common = { width, height, palette, formatter, zoom: this.zoom, picked: this.highlight.id };
    return { ...common, settings: { ...settings, ...formatter.settings } };
  }

  /** Does what a click on a mark does. */
  pick(spot: Spot): void {
    const { mark } = spot;
    mark.pick?.();
    const items = mark.actions?.().map(({ label, apply }) => ({ label, action: apply }));
    if (!items?.length) return;
    const box = this.find(".plot");
    const [corner, scale, center] = [box.getBoundingClientRect(), scaleOf(box), centerOf(spot)];
    const at = { x: corner.left + center.x * scale.x, y: corner.top + center.y * scale.y };
    openMenu(box, items, { label: mark.details?.().title ?? this.figure!.title, at });
  }

  toggle(name: string): void {
    if (!this.hidden.delete(name)) this.hidden.add(name);
    this.host.requestUpdate();
  }

  /** Magnifies by `factor` around a position, by default the active mark or the middle. */
  zoomBy(factor: number, around?: Position): void {
    const { drawing, active } = this;
    if (!drawing) return;
    const position = around ?? centerOf(active ?? drawing.area);
    this.moveRanges(([low, high], name) => {
      const [least, most] = this.whole[name]!;
      const by = Math.min(factor, ((high - low) / (most - least)) * MAX_ZOOM);
      const pivot = clamp(drawing.scale(name).getValueForPixel(position[name])!, low, high);
      return [pivot - (pivot - low) / by, pivot + (high - pivot) / by];
    });
  }

  /** Moves the picture by so many pixels. */
  panBy(pixels: Position): void {
    const { left, right, top, bottom } = this.drawing!.area;
    this.moveRanges(([low, high], name) => {
      const shift = (high - low) * (name === "x" ? -pixels.x / (right - left) : pixels.y / (bottom - top));
      return [low + shift, high + shift];
    });
  }

  /** The reset button disappears with the zoom, so the plot takes the focus from it. */
  resetZoom(): void {
    this.setZoom({});
    this.focus();
  }

  focus(): void {
    this.find(".plot").focus({ preventScroll: true });
  }

  /** Forgets what the user did to the last figure. */
  reset(): void {
    this.forgetSeries();
    this.setZoom({});
  }

  private forgetSeries(): void {
    this.hidden.clear();
    this.colored = [];
  }

  setZoom(zoom: Region): void {
    this.zoom = zoom;
    this.pans &&= this.isZoomed;
    this.host.requestUpdate();
  }

  /** Shows the active mark's tooltip and the brushed region. */
  showCursor(): void {
    const { active, drawing } = this;
    const region = this.draft ?? this.brushed;
    const details = active?.mark.details?.();
    const box = this.find(".plot");
    box.classList.toggle("picks", Boolean(active?.mark.pick ?? active?.mark.actions));
    box.classList.toggle("brushes", Boolean(this.figure?.brush));
    box.classList.toggle("pans", this.pans);
    const brush =
      drawing &&
      region &&
      html`<div class="veil" .style=${placed(drawing.area)}>
        <div class="brush" .style=${placed(boxOf(drawing, region), drawing.area)}></div>
      </div>`;
    const tooltip =
      details &&
      html`<div
          class=${active!.left === active!.right ? "marker dot" : "marker"}
          .style=${placed(active!)}
        ></div>
        <div class="tooltip" part="tooltip">
          <strong>${details.title}</strong>
          <dl>
            ${details.rows.map(
              ([label, text]) =>
                html`<dt>${label}</dt>
                  <dd>${text}</dd>`,
            )}
          </dl>
          ${details.alert ? html`<div class="alert">${details.alert}</div>` : nothing}
        </div>`;
    render(html`${brush}${tooltip}`, this.find(".cursor"));
    if (details) this.placeTooltip(active!, box);
  }

  private placeTooltip(spot: Spot, { clientWidth, clientHeight }: HTMLElement): void {
    const { style, offsetWidth: width, offsetHeight: height } = this.find(".tooltip");
    const { x, y } = centerOf(spot);
    const beside = [spot.right + 12, spot.left - 12 - width].find(
      (left) => left >= 0 && left + width <= clientWidth,
    );
    const overOrUnder = y > clientHeight / 2 ? spot.top - 12 - height : spot.bottom + 12;
    style.left = `${beside ?? clamp(x - width / 2, 0, clientWidth - width)}px`;
    style.top = `${clamp(beside === undefined ? overOrUnder : y - height / 2, 0, clientHeight - height)}px`;
  }

  private moveRanges(move: (range: Range, name: keyof Region) => Range): void {
    const zoom: Region = {};
    for (const name of this.figure?.zoom ?? []) {
      const whole = this.whole[name]!;
      zoom[name] = confined(move(this.zoom[name] ?? whole, name), whole);
    }
    this.setZoom(zoom);
  }

  private paint(width: number, height: number, pixelRatio: number): void {
    const { shown, active } = this;
    this.drawing = this.active = undefined;
    if (!shown || !width || !height) return this.canvas!.release();
    this.size = { width, height };
    const drawing = this.canvas!.draw(shown, this.lookAt(width, height), pixelRatio);
    this.drawing = drawing;
    for (const name of ["x", "y"] as const) {
      if (!this.zoom[name]) this.whole[name] = [drawing.scale(name).min, drawing.scale(name).max];
    }
    // The cursor stays on its mark when that is drawn anew.
    this.active =
      active &&
      drawing.spots.find(
        ({ mark, series }) =>
          mark.x === active.mark.x && mark.y === active.mark.y && series.name === active.series.name,
      );
  }

  private find<Found extends HTMLElement>(selector: string): Found {
    return this.host.renderRoot.querySelector(selector)!;
  }
}
