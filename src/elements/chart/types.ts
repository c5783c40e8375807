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
    name: phrase("Columns"),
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
} satisfies Record<string, ChartTypeEntry>;

export type ChartType = keyof typeof CHART_TYPES;

export const CHART_TYPE_NAMES = Object.keys(CHART_TYPES) as ChartType[];
