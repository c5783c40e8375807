import { css, unsafeCSS, type CSSResult } from "lit";
import { tone } from "../theme.js";

/** The series' hues stay apart for colour-blind readers. None is red, which means failure. */
const SERIES_TONES = [
  tone("#2563c9", "#6c9cf5"),
  tone("#dd8a00", "#f0a830"),
  tone("#009470", "#1fb58f"),
  tone("#c06a9c", "#d884b4"),
  tone("#56b4e9", "#b5e3ff"),
  tone("#6b4312", "#a3703a"),
  tone("#d9c93a", "#f3ec7a"),
  tone("#343b48", "#68717f"),
];

const eachSeries = (color: (own: CSSResult, number: number) => string): CSSResult =>
  unsafeCSS(SERIES_TONES.map((own, index) => `--_series-${index + 1}: ${color(own, index + 1)};`).join(""));

const seriesColors = css`
  :host {
    ${eachSeries((own, number) => `var(--measures-series-${number}, ${own})`)}
  }
  /* The page chose its colours for its own background, which is now replaced. */
  @media (forced-colors: active) {
    :host {
      ${eachSeries((own) => `color-mix(in srgb, ${own} 70%, CanvasText)`)}
    }
  }
`;

const plotRules = css`
  .probes {
    position: absolute;
    visibility: hidden;
  }
  .probes i {
    transition: color 1ms;
    forced-color-adjust: none;
  }
  .plot {
    position: relative;
    flex: 1;
    min-height: max(60px, 38%);
    border-radius: 4px;
    touch-action: pan-y pinch-zoom;
    user-select: none;
    -webkit-user-select: none;
  }
  .plot.brushes {
    cursor: crosshair;
  }
  .plot.picks {
    cursor: pointer;
  }
  .plot.pans {
    cursor: grab;
    touch-action: none;
  }
  canvas {
    position: absolute;
    inset: 0;
    width: 100% !important;
    height: 100% !important;
  }
  @media print {
    .probes i {
      transition: none;
    }
    /* Where the browser gives no time to paint for the paper, the picture at least keeps its shape. */
    canvas {
      object-fit: contain;
    }
  }
  .cursor > * {
    position: absolute;
    pointer-events: none;
  }
  .veil {
    overflow: hidden;
  }
  /* What lies outside fades, since a tint would not show on a dense cloud. */
  .brush {
    position: absolute;
    border: 1px solid var(--_text);
    box-shadow: 0 0 0 100vmax var(--_veil);
  }
  .marker {
    border-radius: 2px;
    outline: 2px solid var(--_text);
  }
  .marker.dot {
    box-sizing: content-box;
    margin: -5px;
    padding: 5px;
    border-radius: 50%;
  }
  .tooltip {
    z-index: 1;
    width: max-content;
    max-width: min(100%, 320px);
    padding: 7px 10px;
    font-size: 0.92em;
    overflow-wrap: anywhere;
    background: var(--_background);
    border: 1px solid var(--_border);
    border-radius: calc(var(--_radius) * 0.75);
    box-shadow: var(--_shadow);
  }
  .tooltip strong {
    font-weight: 600;
  }
  .tooltip dl {
    display: grid;
    grid-template-columns: auto auto;
    gap: 1px 14px;
    margin: 3px 0 0;
  }
  dt {
    color: var(--_muted);
  }
  dd {
    margin: 0;
    text-align: end;
  }
  .alert {
    font-weight: 500;
    color: var(--_fail);
    white-space: pre-line;
  }
  .legend {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 0 14px;
    max-height: 72px;
    overflow: auto;
    font-size: 0.92em;
    color: var(--_muted);
  }
  .legend > * {
    display: inline-flex;
    align-items: center;
    gap: 5px;
    min-width: 24px;
    padding: 0;
    background: none;
    border: 0;
  }
  .legend button {
    min-height: 24px;
    cursor: pointer;
  }
  .legend [aria-pressed="false"] {
    text-decoration: line-through;
  }
  .legend [aria-pressed="false"] svg {
    fill-opacity: 0.25;
  }
  .legend svg {
    flex: none;
    width: 12px;
    height: 12px;
  }
  .notes {
    margin: 0;
    font-size: 0.88em;
    color: var(--_muted);
  }
  .table {
    flex: 1 1 0;
    min-height: 60px;
    overflow: auto;
  }
  table {
    width: 100%;
    font: inherit;
    color: inherit;
    border-spacing: 0;
  }
  caption {
    padding: 6px 8px;
    font-size: 0.88em;
    color: var(--_muted);
    text-align: start;
    caption-side: bottom;
  }
  th,
  td {
    padding: 4px 8px;
    font-weight: 400;
    text-align: end;
    white-space: nowrap;
    border-bottom: 1px solid var(--_line);
  }
  th:first-child {
    text-align: start;
  }
  thead th {
    position: sticky;
    top: 0;
    font-weight: 600;
    background: var(--_surface);
  }
`;

export const plotStyles = [seriesColors, plotRules];
