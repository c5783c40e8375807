import { followDrag } from "../controls/drag.js";
import { pointIn } from "../coordinates.js";
import { keyPress } from "../key-press.js";
import type { Spot } from "./canvas.js";
import { cellAfter, hasCells } from "./cells.js";
import { centerOf, clamp, distanceTo, regionBetween, spotAt, type Position } from "./geometry.js";
import type { Plot } from "./plot.js";

export const ZOOM_STEP = 1.6;
const PAN_STEP = 60;
const ARROWS: Record<string, Position> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Turns the pointer, the wheel and keys into changes of a plot. */
export class PlotInput {
  private listening: AbortController | undefined;
  /** A press counts as a click until it moves. */
  private press: "click" | "drag" | undefined;
  /** Where a range that is being chosen by keyboard began. */
  private anchor: number | undefined;

  constructor(private readonly plot: Plot) {}

  listen(box: HTMLElement): void {
    const { signal } = (this.listening = new AbortController());
    const at = (event: MouseEvent): Position => pointIn(box, event);
    box.addEventListener("pointermove", (event) => this.hover(at(event)), { signal });
    box.addEventListener("wheel", (event) => this.wheel(event, at(event)), { signal, passive: false });
    // A finger leaves as it lifts, and its tooltip should stay.
    box.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.point(undefined), {
      signal,
    });
    box.addEventListener("pointerdown", (event) => this.down(event, at), { signal });
    box.addEventListener("pointerup", (event) => this.up(at(event)), { signal });
    box.addEventListener("pointercancel", () => this.cancel(), { signal });
    box.addEventListener("blur", () => this.cancel(), { signal });
    box.addEventListener("keydown", (event) => this.key(event) && event.preventDefault(), { signal });
  }

  stop(): void {
    this.listening?.abort();
    this.press = this.anchor = undefined;
  }

  private point(spot: Spot | undefined): void {
    this.plot.active = spot;
    this.plot.showCursor();
  }

  private cancel(): void {
    this.press = this.anchor = this.plot.draft = undefined;
    this.point(undefined);
  }

  private down(event: PointerEvent, at: (event: MouseEvent) => Position): void {
    const { plot } = this;
    const from = at(event);
    if (event.button !== 0 || !event.isPrimary || !plot.drawing || distanceTo(plot.drawing.area, from) > 10)
      return;
    const pans = plot.isZoomed && (plot.pans || event.shiftKey);
    let last = from;
    this.press = "click";
    // The release must reach the plot, wherever it happens.
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    followDrag(event, {
      move: (moved) => {
        const { drawing, figure } = plot;
        if (!this.press || !drawing) return;
        const to = at(moved);
        this.press = "drag";
        if (pans) plot.panBy({ x: to.x - last.x, y: to.y - last.y });
        else if (figure?.brush) plot.draft = regionBetween(drawing, figure.brush, from, to);
        last = to;
        this.point(undefined);
      },
      end: (released) => {
        if (released && this.press) this.applyDraft();
        else if (this.press) this.cancel();
        this.press = undefined;
      },
    });
  }

  private hover(at: Position): void {
    const { drawing, figure, active } = this.plot;
    if (this.press || !drawing || !figure) return;
    const spot = spotAt(drawing, figure, at);
    if (spot !== active) this.point(spot);
  }

  private up(at: Position): void {
    const { plot, press } = this;
    const { drawing, figure } = plot;
    this.press = undefined;
    if (press !== "click" || !drawing || !figure) return;
    const spot = spotAt(drawing, figure, at);
    this.point(spot);
    if (spot) plot.pick(spot);
    else plot.clearFilter();
  }

  private applyDraft(): void {
    const { draft, figure } = this.plot;
    this.anchor = this.plot.draft = undefined;
    if (draft) figure?.brush?.apply(draft);
    this.plot.host.requestUpdate();
  }

  /** The bare wheel is left to scroll the page. A pinch on a trackpad comes with Ctrl. */
  private wheel(event: WheelEvent, at: Position): void {
    if (!(event.ctrlKey || event.metaKey) || !this.plot.figure?.zoom) return;
    event.preventDefault();
    this.plot.zoomBy(ZOOM_STEP ** clamp(-event.deltaY / 60, -1, 1), at);
  }

  /** True if the key was used. */
  private key(event: KeyboardEvent): boolean {
    const { key, ctrl, shift, alt } = keyPress(event);
    const { plot } = this;
    const { figure, drawing, active, draft } = plot;
    if (!figure || !drawing || alt) return false;
    const arrow = ARROWS[key];
    if (ctrl) {
      if (!arrow || !plot.isZoomed) return false;
      plot.panBy({ x: -arrow.x * PAN_STEP, y: -arrow.y * PAN_STEP });
    } else if (key === "Enter" || key === " ") {
      if (draft) this.applyDraft();
      else if (active) plot.pick(active);
    } else if (key === "Escape") {
      // A drag that Escape has just given up must not take the filter with it.
      if (draft ?? active ?? event.defaultPrevented) this.cancel();
      else if (plot.brushed ?? plot.highlight.id) plot.clearFilter();
      else return false;
    } else if (figure.zoom && ["+", "=", "-", "0"].includes(key)) {
      if (key === "0") plot.resetZoom();
      else plot.zoomBy(key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
    } else {
      const next = this.spotAfter(key);
      if (!next) return false;
      const isRange = shift && figure.brush?.axes.includes("x");
      this.anchor = isRange ? (this.anchor ?? (active ?? next).mark.x) : undefined;
      const ends = [this.anchor!, next.mark.x];
      plot.draft = isRange ? { x: [Math.min(...ends), Math.max(...ends)] } : undefined;
      this.point(next);
    }
    return true;
  }

  /** Arrows along x walk a series, and the other two change series. Among cells they go where they point. */
  private spotAfter(key: string): Spot | undefined {
    const { drawing, figure, active } = this.plot;
    const spots = drawing!.spots.filter(({ mark }) => mark.details);
    if (hasCells(figure!) && active && ARROWS[key]) return cellAfter(spots, active, ARROWS[key]) ?? active;
    const series = (active ?? spots[0])?.series;
    const own = spots.filter((spot) => spot.series === series);
    const { x = 0, y = 0 } = ARROWS[key] ?? {};
    const [along, across] = figure!.horizontal ? [y, x] : [x, y];
    const page = Math.ceil(own.length / 10);
    const step = along || { PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[key];
    if (step) return own[clamp(own.indexOf(active!) + step, 0, own.length - 1)];
    if (!across) return undefined;
    if (!active) return own[0];
    const all = [...new Set(spots.map((spot) => spot.series))];
    const next = all.at((all.indexOf(series) + across) % all.length);
    const away = (spot: Spot): number =>
      Math.abs(spot.mark.x - active.mark.x) + distanceTo(spot, centerOf(active)) * 1e-9;
    return spots.filter((spot) => spot.series === next).reduce((a, b) => (away(b) < away(a) ? b : a));
  }
}
