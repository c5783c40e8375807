import { phrase } from "../../../ui/translate.js";
import type { ChartOption, OptionTable } from "../options.js";
import {
  ATTEMPTS,
  AUTOMATIC,
  MEASURE,
  MEASURE_ALIAS,
  NONE,
  SERIES_OPTIONS,
  X_RANGE,
} from "./common-options.js";
import { DISTRIBUTION_NAMES } from "./fit-words.js";

export const DISTRIBUTION: ChartOption = {
  takes: "choice",
  label: phrase("Distribution"),
  unset: DISTRIBUTION_NAMES.normal,
  values: DISTRIBUTION_NAMES,
  isMain: true,
};

export const HISTOGRAM_OPTIONS: OptionTable = {
  field: MEASURE,
  x: MEASURE_ALIAS,
  y: MEASURE_ALIAS,
  distribution: DISTRIBUTION,
  attempts: ATTEMPTS,
  bins: { takes: "number", label: phrase("Bins"), unset: AUTOMATIC, min: 1, isWhole: true },
  ...SERIES_OPTIONS,
  target: { takes: "number", label: phrase("Target"), unset: NONE, isPerMeasure: true },
  xRange: { ...X_RANGE, label: phrase("Value range") },
};
