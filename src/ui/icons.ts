import { html, type TemplateResult } from "lit";

/** Strokes on a 16 by 16 grid. */
export const ICON_PATHS = {
  check: "M3 8.5l3.2 3L13 4.5",
  close: "M4 4l8 8M12 4l-8 8",
  plus: "M8 3v10M3 8h10",
  formula: "M8.5 2.5h-1c-1 0-1.5.7-1.6 1.6L5 12c-.1 1-.6 1.5-1.5 1.5h-1M3.5 6.5h4.5M10 8.5l4 5M14 8.5l-4 5",
  minus: "M3 8h10",
  down: "M4 6l4 4 4-4",
  up: "M4 10l4-4 4 4",
  right: "M6 4l4 4-4 4",
  left: "M10 4L6 8l4 4",
  ascending: "M8 13V3M4 7l4-4 4 4",
  descending: "M8 3v10M4 9l4 4 4-4",
  search: "M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.5 10.5L14 14",
  filter: "M2.5 3.5h11L9.3 8.6v4.2l-2.6-1.2v-3z",
  more: "M8 3v.5M8 7.75v.5M8 12.5v.5",
  grip: "M6 4v.1M10 4v.1M6 8v.1M10 8v.1M6 12v.1M10 12v.1",
  retry: "M13 8a5 5 0 11-1.6-3.7M12 1.8v3H9",
  undo: "M5.5 3L2.5 6l3 3M2.5 6h7a3.5 3.5 0 010 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 000 7H9",
  save: "M3 3h8l2 2v8H3zM5.5 3v3h4V3M5.5 13V9.5h5V13",
  chain: "M7 9a2.8 2.8 0 004 0l2-2a2.8 2.8 0 00-4-4l-.7.7M9 7a2.8 2.8 0 00-4 0L3 9a2.8 2.8 0 004 4l.7-.7",
  download: "M8 2.5v8M4.5 7.5L8 11l3.5-3.5M3 13.5h10",
  clock: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 5v3.2l2 1.3",
  warning: "M8 2.5L14 13H2zM8 6.5v3M8 11.2v.1",
  pin: "M6 2.5h4l-.5 4L12 9H4l2.5-2.5zM8 9v5",
  group: "M2.5 3.5h11M6 8h7.5M6 12.5h7.5M3 6.5v6",
  sum: "M12 3H4l4.5 5L4 13h8",
  settings: "M2.5 5h11M2.5 11h11M6 3v4M10 9v4",
  chart: "M2 2v12h12M5.5 11.5V8M9 11.5v-7M12.5 11.5V6.5",
  frame: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  limits: "M2.5 3v10M13.5 3v10M4.5 12c2.2 0 1.8-7 3.5-7s1.3 7 3.5 7",
  table: "M2.5 3.5h11v9h-11zM2.5 6.5h11M2.5 9.5h11M6.5 3.5v9",
  move: "M8 2v12M2 8h12M6.3 3.5L8 2l1.7 1.5M6.3 12.5L8 14l1.7-1.5M3.5 6.3L2 8l1.5 1.7M12.5 6.3L14 8l-1.5 1.7",
  file: "M4 2h5l3 3v9H4zM9 2v3h3",
  link: "M6.5 3.5h-3v9h9v-3M9.5 2.5h4v4M13.5 2.5l-6 6",
  number: "M6.5 3L5 13M11 3L9.5 13M3.5 6h9.5M3 10h9.5",
  text: "M3.5 5V3.5h9V5M8 3.5v9M6 12.5h4",
  calendar: "M3 4h10v9.5H3zM3 7h10M5.5 2.5V4M10.5 2.5V4",
  verdict: "M8 2a6 6 0 100 12A6 6 0 008 2zM5.6 8.2l1.7 1.6 3.1-3.4",
};

export function icon(name: keyof typeof ICON_PATHS): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${ICON_PATHS[name]} /></svg>`;
}
