import { badRequest } from "../../../model/errors.js";
import { MeasureGroupIdentifier, type Attribute, type Measure } from "../../../model/execution/definition.js";
import { readDrillableItems } from "../../../model/execution/drill.js";
import { isKey, readFilter } from "../../../model/execution/filters.js";
import { referenceOf } from "../../../model/execution/json.js";
import type { FieldIndex } from "../../../model/field-index.js";
import { readAttribute, readMeasure, readSort } from "../../../model/execution/items.js";
import { measureDescriptors, type DataView } from "../../../model/execution/result.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import { openedField } from "../../../state/actions.js";
import { execute } from "../../../state/execution.js";
import { withFirstAttempts } from "../../../ui/measure-warnings.js";
import { phrase } from "../../../ui/translate.js";
import type { ChartType } from "../attributes.js";
import { isSet } from "../options.js";
import { ATTEMPTS, NONE, ONLY_ATTRIBUTE, SPLIT, VALUE_AXIS_OPTIONS, X_RANGE } from "./common-options.js";
import { figureOf, missingNotes } from "./execution-figure.js";
import { reading, type ChartKind } from "./kind.js";
import { figuresOf } from "./starting.js";

interface ExecutionChartRequest {
  type: ChartType;
  definition: object;
  scope: Scope;
  /** Asked for. Only figures that add up are stacked. */
  stacks: boolean;
}

const MAX_CATEGORIES = 1000;
/** Three rounds of the palette. */
const MAX_SERIES = 24;

/** Yields and keys say themselves which attempts they count, and are left as they are. */
function onFirstAttempts(fields: FieldIndex, measure: Measure): Measure {
  const { definition } = measure.measure;
  if (!("measureDefinition" in definition) || isKey(definition.measureDefinition.item)) return measure;
  const reference = referenceOf(definition.measureDefinition.item, "item");
  const metric = fields.findMetric(reference);
  const { process } = metric?.field ?? fields.find(reference) ?? {};
  const isYield = metric && ["first_pass_yield", "final_yield", "retest_rate"].includes(metric.metric);
  return process && !isYield ? withFirstAttempts(fields, measure, process.id) : measure;
}

/** `column`, `bar` and `line` from `measures`, `view-by` and `stack-by`. */
export const execution: ChartKind<ExecutionChartRequest, DataView> = {
  options: {
    measures: { takes: "measures", label: phrase("Measures"), isMain: true, isMeasure: true },
    viewBy: { takes: "attributes", label: phrase("By"), unset: NONE, most: 2, isMain: true },
    series: SPLIT,
    stackBy: { ...SPLIT, label: phrase("Stack by"), isMain: false },
    attempts: {
      ...ATTEMPTS,
      takes: "choice",
      values: { first: phrase("First attempts"), all: phrase("All attempts") },
    },
    ...VALUE_AXIS_OPTIONS,
    xRange: X_RANGE,
    sortBy: { takes: "data", label: phrase("Sort"), dependsOn: ["measures", "viewBy"] },
    drillableItems: ONLY_ATTRIBUTE,
  },

  request({ chart, type, fields, state, sharedScope, measureWarnings }) {
    const each = <Item>(attribute: string, list: unknown, read: (input: unknown) => Item): Item[] =>
      reading(attribute, () => readList(list as ListInput<unknown>, attribute).map(read));
    const attributesIn = (attribute: string, list: unknown, most: number): Attribute[] => {
      const found = each(attribute, list, (input) => readAttribute(fields, input));
      if (found.length <= most) return found;
      throw badRequest(`${attribute} takes at most ${most}, not ${found.length} attributes.`, attribute);
    };
    const selected = !chart.y && openedField(state);
    const named = isSet(chart.measures) || !selected ? chart.measures : [figuresOf(selected)[0]];
    const measures = each("measures", named, (input) => readMeasure(fields, input)).map((measure) =>
      chart.attempts === "first" ? onFirstAttempts(fields, measure) : measure,
    );
    const viewBy = attributesIn("view-by", chart.viewBy, 2);
    const stackBy = attributesIn("stack-by", chart.stackBy, 1);
    const across = [...stackBy, ...attributesIn("series", chart.series, 1)];
    if (measures.length === 0) {
      if (!chart.y) return undefined;
      throw badRequest(
        `measures: a ${type} chart takes measures and view-by in place of x and y.`,
        "measures",
      );
    }
    const stacks = type !== "line" && stackBy.length > 0;
    if (stacks && (measures.length > 1 || across.length > 1)) {
      const message =
        "stack-by: only one measure can be stacked, by one attribute. For bars side by side, use series.";
      throw badRequest(message, "stack-by");
    }
    reading("drillable-items", () => readDrillableItems(chart.drillableItems));
    const ids = (list: Attribute[]): string[] => list.map(({ attribute }) => attribute.localIdentifier);
    const remedied = measureWarnings.remedied(fields, measures);
    const definition = {
      attributes: [...viewBy, ...across],
      measures: [...remedied.measures, ...remedied.companions.map(({ measure }) => measure)],
      filters: each("filters", chart.filters, (input) => readFilter(fields, input)),
      sortBy: each("sort-by", chart.sortBy, (input) => readSort(input, measures)),
      dimensions: [ids(viewBy), [...ids(across), MeasureGroupIdentifier]],
    };
    return { type, definition, scope: sharedScope, stacks };
  },

  async run({ definition, scope }, store, signal) {
    const result = await execute(store, definition, { scope, signal, notes: true });
    return result.readWindow([0, 0], [MAX_CATEGORIES, MAX_SERIES]);
  },

  population: (view) => ({ measures: measureDescriptors(view.result) }),

  execution: (view) => view,

  whyEmpty: (view, _, { t }) => missingNotes(view, t).join(" ") || undefined,

  figure: figureOf,
};
