import { html, nothing, type TemplateResult } from "lit";
import type { Translate } from "../translate.js";
import { CELL_SIGNS } from "./cells.js";
import { DOT_SHAPES } from "./datasets.js";
import { isBar, type Figure, type LegendEntry } from "./figure.js";
import { cssColor, strengthOf } from "./palette.js";
import type { Plot } from "./plot.js";

/** Filled paths on a 12 by 12 grid, for the page and for an exported picture. */
const SYMBOL_PATHS = {
  circle: "M6 2a4 4 0 100 8 4 4 0 000-8z",
  rect: "M2.5 2.5h7v7h-7z",
  triangle: "M6 1.5L11 10H1z",
  rectRot: "M6 1l5 5-5 5-5-5z",
  bar: "M1 1h10v10H1z",
  hollow: "M1 1h10v10H1zM2.5 2.5v7h7v-7z",
  line: "M0 5h12v2H0z",
  dashes: "M0 5.3h5v1.4H0zM7 5.3h5v1.4H7z",
  ring: "M6 0a6 6 0 100 12A6 6 0 006 0zM6 2a4 4 0 110 8 4 4 0 010-8zM6 4a2 2 0 100 4 2 2 0 000-4z",
  cross: "M1.5 2.8l1.3-1.3 7.7 7.7-1.3 1.3zM9.2 1.5l1.3 1.3-7.7 7.7-1.3-1.3z",
};

/** A cell's sign is a hole in its square. */
export const fillRuleOf = ({ series }: LegendEntry): CanvasFillRule =>
  series?.shape === "cells" ? "evenodd" : "nonzero";

export function symbolPath({ symbol, color, series }: LegendEntry): string {
  if (series?.shape === "cells")
    return `M0 0h12v12H0z${series.sign === undefined ? "" : CELL_SIGNS[series.sign]}`;
  const place = typeof color === "number" ? color % DOT_SHAPES.length : 0;
  return SYMBOL_PATHS[symbol === "dot" ? DOT_SHAPES[place] : symbol];
}

export function legendOf(figure: Figure, t: Translate): LegendEntry[] {
  const entries = figure.series.flatMap((series): LegendEntry[] => {
    const { name, color, shape, dashed } = series;
    const bar = color === "fail" ? "hollow" : "bar";
    const symbol = isBar(series) ? bar : dashed ? "dashes" : shape === "curve" ? "line" : "dot";
    return name ? [{ name, color, symbol, series }] : [];
  });
  const isFlagged = figure.series.some(({ marks }) => marks.some(({ flagged }) => flagged));
  if (figure.flag && isFlagged) entries.push(figure.flag);
  const { rules = [], legend = [] } = figure;
  entries.push(...legend);
  if (rules.some(({ style }) => style === "control")) {
    entries.push({ name: t("Control limits"), color: "text", symbol: "dashes" });
  }
  // With their values, since a limit far from the data is out of view.
  const limits = rules.filter(({ style }) => style === "lower" || style === "upper");
  if (limits.length) {
    const onBoth = limits.some(({ axis }) => axis !== limits[0].axis);
    const values = limits.map(({ name, text }) => `${name} ${text}`).join(", ");
    const name = onBoth ? t("Specification") : t("Specification: {values}", { values });
    entries.push({ name, color: "fail", symbol: "line" });
  }
  const target = rules.find(({ style }) => style === "target");
  if (target) entries.push({ name: `${target.name} ${target.text}`, color: "text", symbol: "dashes" });
  return entries;
}

/** A brief legend leaves out the fitted curves. */
function renderEntry(entry: LegendEntry): TemplateResult {
  const { name, color } = entry;
  const paint = `fill:${cssColor(color)};fill-rule:${fillRuleOf(entry)};opacity:${entry.series?.shade ?? strengthOf(color)}`;
  return html`<svg viewBox="0 0 12 12" aria-hidden="true" .style=${paint}>
      <path d=${symbolPath(entry)} /></svg
    >${name}`;
}

/** For paper, where no series can be switched off. */
export function renderFixedLegend(figure: Figure, t: Translate): TemplateResult {
  return html`<div class="legend">
    ${legendOf(figure, t).map((entry) => html`<span>${renderEntry(entry)}</span>`)}
  </div>`;
}

export function renderLegend(plot: Plot, figure: Figure, isBrief = false): TemplateResult | typeof nothing {
  const listed = legendOf(figure, plot.host.t).filter(({ series }) => !isBrief || series?.shape !== "curve");
  const entries = listed.map((entry) => {
    const { name, series } = entry;
    const content = renderEntry(entry);
    return series
      ? html`<button type="button" aria-pressed=${!plot.hidden.has(name)} @click=${() => plot.toggle(name)}>
          ${content}
        </button>`
      : html`<span>${content}</span>`;
  });
  return entries.length ? html`<div class="legend" part="legend">${entries}</div>` : nothing;
}
