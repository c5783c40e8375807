import { css, unsafeCSS, type CSSResult } from "lit";

const hasSchemes = globalThis.CSS?.supports?.("color", "light-dark(red, red)");

/** A colour for each scheme. A browser that cannot choose between them gets the light one. */
export const tone = (light: string, dark: string): CSSResult =>
  unsafeCSS(hasSchemes ? `light-dark(${light}, ${dark})` : light);

const PASS = tone("#17703f", "#5fcb8f");
const FAIL = tone("#b92b25", "#ff8c85");
const WARNING = tone("#8a5700", "#e8b454");

/**
 * The tokens that all styles use. Each private `--_name` takes the page's `--measures-name` if it is set.
 * Light or dark follows the page's `color-scheme`, so a light page stays light on a dark desktop.
 */
const tokens = css`
  :host {
    --_font: var(--measures-font, Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif);
    --_font-size: var(--measures-font-size, 13px);
    --_radius: var(--measures-radius, 8px);
    --_background: var(--measures-background, ${tone("#ffffff", "#14181f")});
    --_surface: var(--measures-surface, ${tone("#f6f7f9", "#1b212a")});
    --_text: var(--measures-text, ${tone("#1a2230", "#e4e8ef")});
    --_muted: var(--measures-muted, ${tone("#5b6678", "#9aa5b5")});
    --_border: var(--measures-border, ${tone("#dde1e8", "#2e3744")});
    --_accent: var(--measures-accent, ${tone("#2458d3", "#7ea6ff")});
    --_pass: var(--measures-pass, ${PASS});
    --_fail: var(--measures-fail, ${FAIL});
    --_warning: var(--measures-warning, ${WARNING});
    --_line: color-mix(in srgb, var(--_border) 55%, var(--_background));
    --_hover: color-mix(in srgb, var(--_text) 5%, var(--_background));
    --_accent-soft: color-mix(in srgb, var(--_accent) 10%, var(--_background));
    --_pass-soft: color-mix(in srgb, var(--_pass) 10%, var(--_background));
    --_fail-soft: color-mix(in srgb, var(--_fail) 10%, var(--_background));
    --_warning-soft: color-mix(in srgb, var(--_warning) 10%, var(--_background));
    --_accent-line: color-mix(in srgb, var(--_accent) 25%, var(--_background));
    --_selection: color-mix(in srgb, var(--_accent) 13%, transparent);
    --_veil: color-mix(in srgb, var(--_background) 60%, transparent);
    --_shadow: 0 8px 28px ${tone("#1a223024", "#00000080")}, 0 1px 3px #0000001a;
    --_view-width: 100vw;
    --_view-height: 100dvh;
  }
  /* The browser forces its colours on text and boxes, but not on what a canvas, an icon or a mark takes from these. */
  @media (forced-colors: active) {
    :host {
      --_background: Canvas;
      --_surface: Canvas;
      --_text: CanvasText;
      --_muted: CanvasText;
      --_border: CanvasText;
      --_line: color-mix(in srgb, CanvasText 30%, Canvas);
      --_accent: LinkText;
      --_pass: ${PASS};
      --_fail: ${FAIL};
      --_warning: ${WARNING};
      color-scheme: light dark !important;
    }
  }
`;

const rules = css`
  :host {
    display: block;
    min-width: 0;
  }
  @supports not (color: light-dark(red, red)) {
    :where(:host > *) {
      color-scheme: light;
    }
  }
  @supports not (color: color-mix(in srgb, red, red)) {
    :host {
      --_line: var(--_border);
      --_hover: var(--_surface);
      --_accent-soft: #e9eefb;
      --_pass-soft: #e8f1ec;
      --_fail-soft: #f8eae9;
      --_warning-soft: #f3eee6;
      --_accent-line: var(--_border);
      --_selection: #2458d321;
      --_veil: #fff9;
    }
  }
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  /* A page's global rules reach the host and would be inherited, so text is reset one level down. */
  :where(:host > *) {
    font: 400 var(--_font-size) / 1.4 var(--_font);
    font-variant-numeric: tabular-nums;
    color: var(--_text);
    letter-spacing: normal;
    word-spacing: normal;
    text-align: start;
    text-indent: 0;
    text-shadow: none;
    text-transform: none;
    white-space: normal;
    word-break: normal;
    overflow-wrap: normal;
    hyphens: manual;
    border-collapse: separate;
    cursor: auto;
  }
  /* In a right-to-left line, 204-B would read B-204 and -3.25 would read 3.25-. The page's own content is left alone. */
  :where(:host > :not(slot)) {
    direction: ltr;
  }
  ::slotted(:dir(rtl)) {
    direction: rtl;
  }
  /* In quirks mode a table inherits none of these. */
  :where(table) {
    font: inherit;
    color: inherit;
    text-align: inherit;
    white-space: inherit;
  }
  *,
  ::before,
  ::after {
    box-sizing: border-box;
    scrollbar-color: var(--_border) transparent;
  }
  :focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: -1px;
  }
  .frame {
    background: var(--_background);
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
  }
  .muted {
    color: var(--_muted);
  }
  .clip {
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .visually-hidden {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
  .icon {
    flex: none;
    width: 14px;
    height: 14px;
    vertical-align: -2px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.6;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  button,
  input,
  select,
  textarea {
    font: inherit;
    color: inherit;
  }
  .button,
  .input {
    min-height: 28px;
    padding: 0 10px;
    background: var(--_background);
    border: 1px solid var(--_border);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .input::placeholder {
    color: var(--_muted);
  }
  .button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 6px;
    font-weight: 500;
    white-space: nowrap;
    cursor: pointer;
  }
  .button:hover {
    background: var(--_hover);
  }
  .button.primary {
    /* Forced colours would lay a plate of the page's background, which is this text's colour, behind the text. */
    forced-color-adjust: none;
    color: var(--_background);
    background: var(--_accent);
    border-color: transparent;
  }
  .button.quiet {
    min-width: 24px;
    min-height: 24px;
    padding: 0 5px;
    color: var(--_muted);
    border-color: transparent;
  }
  .button.quiet:not(:hover) {
    background: none;
  }
  .button:disabled {
    opacity: 0.5;
    cursor: default;
  }
  input,
  progress {
    accent-color: var(--_accent);
  }
  .badge {
    display: inline-flex;
    align-items: center;
    gap: 4px;
    padding: 1px 7px;
    font-size: 0.92em;
    font-weight: 500;
    background: var(--_hover);
    border-radius: 99px;
  }
  .badge.pass {
    color: var(--_pass);
    background: var(--_pass-soft);
  }
  .badge.fail {
    color: var(--_fail);
    background: var(--_fail-soft);
  }
  .state {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 10px;
    height: 100%;
    padding: 16px;
    color: var(--_muted);
    text-align: center;
    overflow-wrap: anywhere;
  }
  .state [role="alert"] {
    max-width: 64ch;
    color: var(--_fail);
  }
  @media print {
    :host(:not(measures-provider, measures-grid, measures-pivot, measures-visualization)) {
      break-inside: avoid;
    }
    :host(:not(measures-provider)) {
      print-color-adjust: exact;
    }
    /* Paper has no tooltip to hold the rest. */
    .population.clip {
      white-space: normal;
    }
    .no-print {
      display: none !important;
    }
  }
  @media (pointer: coarse) {
    .button,
    .input,
    .button.quiet {
      min-width: 36px;
      min-height: 36px;
    }
  }
`;

/** In quirks mode, a height of 100% inside blocks without a height is that of the window. A grid prevents this. */
export const quirks = css`
  :host(:is(measures-kpi, measures-drivers, measures-visualization, measures-pivot)) {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    align-items: start;
    height: auto;
  }
  :host(measures-chart) {
    height: var(--measures-chart-height, 360px);
  }
`;

export const theme = [tokens, rules];
