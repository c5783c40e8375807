import { AGGREGATION_NAMES } from "../../../ui/labels.js";
import { GroupAggregationOperator } from "../../../model/measure-key.js";
import { phrase } from "../../../ui/translate.js";
import type { OptionTable } from "../options.js";
import { ATTEMPT_OF_UNIT, isChartable, isMeasured, MEASURE, NONE, SPLIT } from "./common-options.js";

export const POINT_OPTIONS: OptionTable = {
  y: { ...MEASURE, accepts: (field) => isMeasured(field) || field.kind === "time" },
  x: { takes: "field", label: phrase("Against"), unset: phrase("Time"), accepts: isChartable, isMain: true },
  series: SPLIT,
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
};

export const AGGREGATE_OPTIONS: OptionTable = { ...POINT_OPTIONS, y: { ...MEASURE, accepts: isChartable } };
