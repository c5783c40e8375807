import { phrase } from "../../ui/translate.js";

export interface ChartTypeEntry {
  name: string;
  /** What it is for, in one line. */
  purpose: string;
  /** Strokes on a 16 by 16 grid. */
  icon: string;
}

/** Every type of chart, in the order of the menus. Its options are those of its kind in `kinds/index.ts`. */
export const CHART_TYPES = {
  scatter: {
    name: phrase("Scatter"),
    purpose: phrase("Each value, against time or another measure"),
    icon: "M2 2v12h12M5.5 10.5h.5M8 7h.5M10.5 9h.5M12.5 4h.5",
  },
  line: {
    name: phrase("Line"),
    purpose: phrase("How values or figures change over time"),
    icon: "M2 2v12h12M4.5 10.5l3-4 2.5 2.5 3.5-5",
  },
  column: {
    name: phrase("Column chart"),
    purpose: phrase("A count, mean or yield for each group"),
    icon: "M2 14h12M4 11.5V7M8 11.5V3M12 11.5V6",
  },
  bar: {
    name: phrase("Bars"),
    purpose: phrase("As columns, with room for long names"),
    icon: "M2 2v12M4.5 4H13M4.5 8H9M4.5 12H11",
  },
  histogram: {
    name: phrase("Histogram"),
    purpose: phrase("The distribution against its limits, with Cpk and Ppk"),
    icon: "M2 14V9.5h3V6h3V2.5h3V8h3v6zM5 9.5V14M8 6v8M11 8v6",
  },
  probability: {
    name: phrase("Probability plot"),
    purpose: phrase("Whether the values are normal, and what else fits them"),
    icon: "M2 2v12h12M4.5 11.5l9-9M6 7.5h.5M10.5 8h.5M10 3.5h.5",
  },
  box: {
    name: phrase("Box plot"),
    purpose: phrase("The median and spread of each group"),
    icon: "M5 5h6v6H5zM5 8h6M8 2v3M8 11v3",
  },
  pareto: {
    name: phrase("Pareto"),
    purpose: phrase("Which measures fail most"),
    icon: "M2 14h12M4 11.5V6M8 11.5V9M12 11.5V11M4 4l4-1.5 5-.5",
  },
  control: {
    name: phrase("Control chart"),
    purpose: phrase("Whether the process is stable"),
    icon: "M2 3h12M2 13h12M2.5 9l3-3 3 4 2.5-3.5 2.5 1.5",
  },
  compare: {
    name: phrase("Compare"),
    purpose: phrase("Whether stations, lots, or before and after differ"),
    icon: "M2.5 8h4v4h-4zM4.5 5.5V8M4.5 12v2M9.5 4h4v4h-4zM11.5 2v2M11.5 8v2.5",
  },
  correlation: {
    name: phrase("Correlation"),
    purpose: phrase("Which measures move together"),
    icon: "M2 2h4v12H2zM2 6h8v8H2zM2 10h12v4H2z",
  },
  gauge: {
    name: phrase("Gauge R&R"),
    purpose: phrase("How much of the variation comes from measuring"),
    icon: "M2.8 12a6 6 0 1110.4 0zM8 9.5l2.5-3.5",
  },
  heatmap: {
    name: phrase("Heatmap"),
    purpose: phrase("A figure for each pair of two groups"),
    icon: "M2 2h12v12H2zM6 2v12M10 2v12M2 6h12M2 10h12",
  },
  map: {
    name: phrase("Map"),
    purpose: phrase("Bins or values where they lie on a wafer or panel"),
    icon: "M8 2a6 6 0 100 12A6 6 0 008 2zM6 2.5v11M10 2.5v11M2.5 6h11M2.5 10h11",
  },
} satisfies Record<string, ChartTypeEntry>;

export type ChartType = keyof typeof CHART_TYPES;

export const CHART_TYPE_NAMES = Object.keys(CHART_TYPES) as ChartType[];
