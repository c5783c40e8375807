// Options that several kinds share.
import { isQuantity, type Field } from "../../../model/field.js";
import { phrase } from "../../../ui/translate.js";
import type { ChartOption, OptionTable } from "../options.js";

export const isMeasured = ({ kind }: Field): boolean => isQuantity(kind);
export const isChartable = ({ type }: Field): boolean => !["IMAGE", "FILE", "LINK"].includes(type);
/** Whether a field's values are names of groups, such as stations, lots or days. */
export const isGrouping = (field: Field): boolean =>
  isChartable(field) && (field.property === "attempt" || (!isMeasured(field) && field.kind !== "time"));
/** Batches and stages are often numbered, so the user may also group by a number that has no unit and no limits. */
export const canGroup = (field: Field): boolean => {
  const { unit, lsl, usl } = field.dataset ?? {};
  return isGrouping(field) || (field.kind === "number" && !unit && (lsl ?? usl) === undefined);
};

export const NONE = phrase("None");
export const AUTOMATIC = phrase("Automatic");

export const MEASURE = {
  takes: "field",
  label: phrase("Measure"),
  accepts: isMeasured,
  isMain: true,
  isMeasure: true,
} satisfies ChartOption;

/** An attribute that names the measure where `field` does not. */
export const MEASURE_ALIAS: ChartOption = { ...MEASURE, accepts: isChartable, isOffered: () => false };

export const GROUPING = {
  takes: "field",
  label: phrase("By"),
  unset: NONE,
  accepts: canGroup,
  isMain: true,
} satisfies ChartOption;

export const SPLIT: ChartOption = { ...GROUPING, label: phrase("Split"), accepts: isGrouping };

const ONE_ATTEMPT = { first: phrase("First attempts"), latest: phrase("Latest attempts") };

/** For a kind that reads recorded values. `mainKey`, `fieldKey` and `withAttempts` apply it. */
export const ATTEMPTS: ChartOption = {
  takes: "choice",
  label: phrase("Attempts"),
  values: { ...ONE_ATTEMPT, all: phrase("All attempts") },
  unset: phrase("All attempts"),
};

/** For a kind that reads one value of each unit. */
export const ATTEMPT_OF_UNIT: ChartOption = { ...ATTEMPTS, values: ONE_ATTEMPT, unset: ONE_ATTEMPT.latest };

export const ONLY_ATTRIBUTE: ChartOption = { takes: "attribute", label: "" };

export const X_RANGE: ChartOption = {
  takes: "range",
  label: phrase("X range"),
  onAxis: "x",
  isPerMeasure: true,
  dependsOn: ["type", "x", "viewBy"],
  // A range of categories is chosen by zooming to a selection.
  isOffered: ({ xRange }, figure) => Boolean(xRange) || figure?.x.kind !== "category",
};

/** The element draws these on whatever figure the kind makes. */
export const VALUE_AXIS_OPTIONS = {
  target: {
    takes: "number",
    label: phrase("Target"),
    unset: NONE,
    onAxis: "y",
    isPerMeasure: true,
    dependsOn: ["measures", "aggregate"],
  },
  yRange: {
    takes: "range",
    label: phrase("Value range"),
    onAxis: "y",
    isPerMeasure: true,
    dependsOn: ["type", "measures", "aggregate"],
  },
} satisfies OptionTable;

/** What `seriesOptions` reads. */
export const SERIES_OPTIONS: OptionTable = {
  subgroupSize: {
    takes: "number",
    label: phrase("Subgroup size"),
    unset: NONE,
    min: 1,
    isWhole: true,
    dependsOn: ["subgroupBy"],
  },
  subgroupBy: {
    takes: "field",
    label: phrase("Subgroup by"),
    unset: NONE,
    accepts: isChartable,
    dependsOn: ["subgroupSize"],
  },
  lsl: { takes: "number", label: phrase("LSL"), unset: phrase("As recorded"), isPerMeasure: true },
  usl: { takes: "number", label: phrase("USL"), unset: phrase("As recorded"), isPerMeasure: true },
};
