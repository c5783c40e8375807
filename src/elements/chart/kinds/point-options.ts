import { AGGREGATION_NAMES } from "../../../ui/labels.js";
import { GroupAggregationOperator } from "../../../model/measure-key.js";
import { phrase } from "../../../ui/translate.js";
import type { OptionTable } from "../options.js";
import {
  ATTEMPT_OF_UNIT,
  isChartable,
  isMeasured,
  MEASURE,
  NONE,
  SPLIT,
  VALUE_AXIS_OPTIONS,
  X_RANGE,
} from "./common-options.js";

export const POINT_OPTIONS: OptionTable = {
  y: { ...MEASURE, accepts: (field) => isMeasured(field) || field.kind === "time" },
  x: { takes: "field", label: phrase("Against"), unset: phrase("Time"), accepts: isChartable, isMain: true },
  series: SPLIT,
  y2: { takes: "field", label: phrase("Second measure"), unset: NONE, accepts: isMeasured },
  fit: { takes: "flag", label: phrase("Fitted line") },
  attempts: ATTEMPT_OF_UNIT,
  aggregate: {
    takes: "choice",
    label: phrase("Aggregation"),
    unset: NONE,
    values: Object.fromEntries(
      Object.values(GroupAggregationOperator).map((operator) => [operator, AGGREGATION_NAMES[operator]]),
    ),
    isOffered: ({ x, aggregate }) => Boolean(x ?? aggregate),
  },
  ...VALUE_AXIS_OPTIONS,
  xRange: X_RANGE,
};

const without = (...names: string[]): OptionTable =>
  Object.fromEntries(Object.entries(POINT_OPTIONS).filter(([name]) => !names.includes(name)));

export const PAIR_OPTIONS: OptionTable = {
  ...without("series", "aggregate", "fit"),
  y2: { ...POINT_OPTIONS.y2!, isMain: true },
};

export const AGGREGATE_OPTIONS: OptionTable = {
  ...without("y2", "fit"),
  y: { ...MEASURE, accepts: isChartable },
};
