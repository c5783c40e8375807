import { phrase } from "../../../ui/translate.js";
import type { OptionTable } from "../options.js";
import {
  ATTEMPTS,
  AUTOMATIC,
  canGroup,
  isMeasured,
  MEASURE,
  MEASURE_ALIAS,
  NONE,
  SERIES_OPTIONS,
  VALUE_AXIS_OPTIONS,
  X_RANGE,
} from "./common-options.js";
import { CHART_NAMES, NELSON_RULES } from "./control-words.js";

export const AXIS_LABELS = { point: phrase("Points"), time: phrase("Dates") };

export const PANELS = { both: phrase("Both"), upper: phrase("Upper only") };

export const CONTROL_OPTIONS: OptionTable = {
  field: { ...MEASURE, accepts: (field) => isMeasured(field) || field.kind === "verdict" },
  y: MEASURE_ALIAS,
  attempts: ATTEMPTS,
  chart: {
    takes: "choice",
    label: phrase("Chart"),
    unset: AUTOMATIC,
    values: CHART_NAMES,
    isPerMeasure: true,
  },
  ...SERIES_OPTIONS,
  sampleSize: {
    takes: "field",
    label: phrase("Sample size"),
    unset: NONE,
    accepts: isMeasured,
    isPerMeasure: true,
    isOffered: ({ chart }) => /^(.*p|c|u)$/.test(chart ?? ""),
  },
  stages: {
    takes: "field or date",
    label: phrase("Stages"),
    unset: NONE,
    accepts: canGroup,
    isPerMeasure: true,
  },
  last: { takes: "number", label: phrase("Last points"), unset: phrase("All"), min: 1, isWhole: true },
  axis: { takes: "choice", label: phrase("Axis labels"), unset: AXIS_LABELS.point, values: AXIS_LABELS },
  panels: { takes: "choice", label: phrase("Panels"), unset: AUTOMATIC, values: PANELS },
  ...VALUE_AXIS_OPTIONS,
  xRange: { ...X_RANGE, label: phrase("Points shown") },
  baseline: { takes: "data", label: phrase("Baseline") },
  exclude: {
    takes: "data",
    label: phrase("Excluded points"),
    isPerMeasure: true,
    dependsOn: ["subgroupSize", "subgroupBy"],
  },
  limits: {
    takes: "data",
    label: phrase("Control limits"),
    isPerMeasure: true,
    dependsOn: ["chart", "subgroupSize", "subgroupBy", "sampleSize", "stages"],
  },
  rules: {
    takes: "choices",
    label: phrase("Rules"),
    values: Object.fromEntries(NELSON_RULES.map((text, index) => [index + 1, text])),
  },
};
