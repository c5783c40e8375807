import { css, html, nothing, render, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Side } from "../../model/trial-limits.js";
import { followDrag } from "../controls/drag.js";
import { pointIn } from "../coordinates.js";
import { keyPress } from "../key-press.js";
import { comparisonStyles, renderComparison } from "../trial/comparison.js";
import { TrialDraft } from "../trial/draft.js";
import type { Rule } from "./figure.js";
import { clamp } from "./geometry.js";
import type { Plot } from "./plot.js";

export const limitHandleStyles = [
  comparisonStyles,
  css`
    .limit-handles {
      position: absolute;
      inset: 0;
      pointer-events: none;
    }
    .limit-handle {
      position: absolute;
      width: 12px;
      margin-left: -6px;
      cursor: ew-resize;
      pointer-events: auto;
      touch-action: none;
    }
    .limit-handle::before {
      content: "";
      position: absolute;
      top: 0;
      left: 2px;
      box-sizing: border-box;
      width: 9px;
      height: 14px;
      background: var(--_background);
      border: 2px solid var(--_fail);
      border-radius: 4px;
    }
    .limit-handle:is(:hover, .moving) {
      background: linear-gradient(var(--_fail) 0 0) center / 3px 100% no-repeat;
    }
    .limit-panel {
      position: absolute;
      z-index: 2;
      bottom: 0;
      width: min(270px, 100%);
      padding: 4px 10px 8px;
      background: var(--_background);
      border: 1px solid var(--_border);
      border-radius: var(--_radius);
      box-shadow: var(--_shadow);
    }
    /* The chart shows these itself, and a low one has little room. */
    .limit-panel :is(.warnings, .limit:not(:has(.changed))) {
      display: none;
    }
    .limit-panel .comparison :is(th, td) {
      padding-block: 1px;
    }
  `,
];

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};
/** A limit moves by a power of ten, of which the axis has at least this many. */
const LEAST_STEPS = 50;

const sideOf = ({ style }: Rule): Side => (style === "lower" ? "lsl" : "usl");

/** Lets the specification limits along a plot's x be dragged, or moved by keys, to trial limits. */
export class LimitHandles {
  /** It lasts while the handle has the focus, so that the figures can be read after the drop. */
  private moving: { side: Side; draft: TrialDraft; value: number } | undefined;
  private box!: HTMLElement;

  constructor(private readonly plot: Plot) {}

  show(box = this.box): void {
    const { drawing, figure, host } = this.plot;
    this.box = box;
    const axis = drawing?.scale("x");
    const rules = (axis && figure?.trial && figure.rules) || [];
    const limits = rules.filter(
      ({ style, isOffScale, value }) =>
        ["lower", "upper"].includes(style) && !isOffScale && value >= axis!.min && value <= axis!.max,
    );
    if (this.moving?.draft.isSuperseded || !limits.some((rule) => sideOf(rule) === this.moving?.side))
      this.forget();
    const { moving } = this;
    const isOnLeft = moving && this.pixelOf(moving.value) < box.clientWidth / 2;
    const panel =
      moving &&
      html`<div class="limit-panel no-print" .style=${isOnLeft ? "right:0" : "left:0"}>
        ${renderComparison(host, moving.draft)}
      </div>`;
    render(html`${repeat(limits, sideOf, (rule) => this.renderHandle(rule))}${panel ?? nothing}`, box);
  }

  private pixelOf(value: number): number {
    return clamp(this.plot.drawing!.scale("x").getPixelForValue(value), 0, this.box.clientWidth);
  }

  private renderHandle(rule: Rule): TemplateResult {
    const { t, formatter } = this.plot.host;
    const { area, scale } = this.plot.drawing!;
    const isMoving = this.moving?.side === sideOf(rule);
    const value = isMoving ? this.moving!.value : rule.value;
    const hint = t("Drag to try another limit, or use the arrow keys and Enter.");
    const keepFromPlot = (event: Event): void => event.stopPropagation();
    return html`<div
      class="limit-handle no-print ${isMoving ? "moving" : ""}"
      role="slider"
      tabindex="0"
      title=${hint}
      aria-label=${rule.name}
      aria-valuemin=${Math.min(value, scale("x").min)}
      aria-valuemax=${Math.max(value, scale("x").max)}
      aria-valuenow=${value}
      aria-valuetext=${formatter.number(value)}
      .style="left:${this.pixelOf(value)}px;top:${area.top}px;height:${area.bottom - area.top}px"
      @pointerdown=${(event: PointerEvent) => this.press(event, rule)}
      @pointermove=${keepFromPlot}
      @keydown=${(event: KeyboardEvent) => this.key(event, rule)}
      @blur=${() => isMoving && queueMicrotask(() => this.end())}
    ></div>`;
  }

  private get step(): number {
    const { min, max } = this.plot.drawing!.scale("x");
    return 10 ** Math.floor(Math.log10((max - min) / LEAST_STEPS));
  }

  private press(event: PointerEvent, rule: Rule): void {
    const { plot } = this;
    event.stopPropagation();
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    plot.active = undefined;
    plot.showCursor();
    followDrag(event, {
      move: (moved) => {
        const value = plot.drawing?.scale("x").getValueForPixel(pointIn(this.box, moved).x);
        if (value !== undefined) this.move(rule, value);
      },
      end: (released) => (released ? this.apply() : this.end()),
    });
  }

  private key(event: KeyboardEvent, rule: Rule): void {
    const { key, ctrl } = keyPress(event);
    if (ctrl) return;
    if (Object.hasOwn(KEY_STEPS, key))
      this.move(rule, (this.moving?.value ?? rule.value) + KEY_STEPS[key] * this.step);
    else if (key === "Enter") this.apply();
    else if (key === "Escape" && this.moving) this.end();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private move(rule: Rule, to: number): void {
    const { figure, host } = this.plot;
    if (!figure?.trial) return;
    const { step } = this;
    const side = sideOf(rule);
    const other = figure.rules!.find(({ style }) => style === (side === "lsl" ? "upper" : "lower"))?.value;
    const kept =
      other === undefined ? to : side === "lsl" ? Math.min(to, other - step) : Math.max(to, other + step);
    const value = Number((Math.round(kept / step) * step).toPrecision(15));
    if (this.moving?.side !== side) this.forget();
    const draft = this.moving?.draft ?? new TrialDraft(host, figure.trial, () => this.show());
    this.moving = { side, draft, value };
    draft.set(side, value);
    draft.refresh();
    this.show();
  }

  private apply(): void {
    const { moving } = this;
    if (!moving || moving.draft.isReversed) return;
    moving.draft.apply();
  }

  private end(): void {
    this.forget();
    this.show();
  }

  private forget(): void {
    this.moving?.draft.close();
    this.moving = undefined;
  }
}
