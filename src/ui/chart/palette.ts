import { html, type TemplateResult } from "lit";
import type { Color } from "./figure.js";

export const SERIES_COLORS = 8;
const TOKENS = [
  ...Array.from({ length: SERIES_COLORS }, (_, index) => `series-${index + 1}`),
  ...["text", "muted", "fail", "warning", "line", "border", "background"],
];

export interface Palette {
  font: string;
  fontSize: number;
  color(color: Color | "line" | "border" | "background", opacity?: number): string;
}

const tokenOf = (color: Color | string): string =>
  typeof color === "number" ? `series-${(color % SERIES_COLORS) + 1}` : color;

/** Series beyond the palette repeat it, paler each time round. */
export const strengthOf = (color: Color | string): number =>
  typeof color === "number" ? 0.55 ** Math.floor(color / SERIES_COLORS) : 1;

export const cssColor = (color: Color | string): string => `var(--_${tokenOf(color)})`;

/**
 * A canvas cannot read custom properties, so each colour is read from an element that has it.
 * These elements have a transition, whose end tells of any change of theme without polling.
 */
export function renderProbes(onChange: () => void): TemplateResult {
  return html`<div class="probes" aria-hidden="true" @transitionend=${onChange}>
    ${TOKENS.map((token) => html`<i .style=${`color:${cssColor(token)}`}></i>`)}
  </div>`;
}

export function readPalette(probes: Element): Palette {
  const colors = [...probes.children].map((probe) => getComputedStyle(probe).color);
  const { fontFamily, fontSize } = getComputedStyle(probes);
  return {
    font: fontFamily,
    fontSize: Math.round(parseFloat(fontSize) * 0.88),
    color(name, opacity = 1) {
      const color = colors[TOKENS.indexOf(tokenOf(name))];
      const alpha = opacity * strengthOf(name);
      if (alpha === 1) return color;
      return color.startsWith("rgb(")
        ? color.replace(")", `, ${alpha})`)
        : `color-mix(in srgb, ${color} ${alpha * 100}%, transparent)`;
    },
  };
}
