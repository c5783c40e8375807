import { readAttribute } from "../../model/execution/items.js";
import { isDateField, type Field } from "../../model/field.js";
import { readList, type ListInput } from "../../model/plain.js";
import type { MeasuresState } from "../../state/state.js";
import { canGroup, isGrouping, isMeasured } from "./kinds/common-options.js";
import { kindOf, KINDS, knownTypeOf } from "./kinds/index.js";
import { fieldsNear, figuresOf, firstGrouping, keyOfFirst, optionValue } from "./kinds/starting.js";
import { measureOf, measureOption } from "./measure.js";
import { optionsIn, type ChartOptions, type OptionChanges } from "./options.js";
import type { ChartType } from "./types.js";

/** The options that mean one thing to one kind and another to the next, and are chosen anew for each. */
export const NO_FIELDS: OptionChanges = {
  field: null,
  x: null,
  y: null,
  y2: null,
  measures: null,
  viewBy: null,
  stackBy: null,
  sortBy: null,
  aggregate: null,
  xRange: null,
  yRange: null,
};

/** The field by which the chart groups its values. */
function groupingOf({ viewBy, x }: ChartOptions, { fields }: MeasuresState): Field | undefined {
  try {
    const [input] = readList((viewBy ?? x) as ListInput<unknown>, "view-by");
    const field = fields!.get(readAttribute(fields!, input).attribute.displayForm.identifier);
    return (viewBy ? canGroup : isGrouping)(field) ? field : undefined;
  } catch {
    // There is none, or a wrong one, which a new type need not inherit.
    return undefined;
  }
}

/** Whether the fields chosen for one type suit the other just as they are. */
function keepsFields(chart: ChartOptions, type: ChartType, state: MeasuresState): boolean {
  const kind = kindOf(chart, type);
  if (type === knownTypeOf(chart) || kind !== kindOf(chart, knownTypeOf(chart))) return false;
  if (kind !== "execution" || type !== "line") return true;
  // A line through the stations' means says little, where a line of the values over time can be had.
  const [measure, grouping] = [measureOf(chart, state), groupingOf(chart, state)];
  return (
    Boolean(grouping && isDateField(grouping)) || !measure || !isMeasured(state.fields!.fieldOf(measure))
  );
}

/** All that changes with a chart's type: it keeps its measure and grouping, and gets the fields that it lacks. */
export function changeType(chart: ChartOptions, type: ChartType, state: MeasuresState): OptionChanges {
  const fields = state.fields!;
  if (keepsFields(chart, type, state) && measureOf(chart, state)) return { type };
  const kind = KINDS[kindOf({}, type)];
  // A type without a measure, such as the Pareto chart, holds it in `field` for the next.
  const holder = measureOption(chart) ? chart : { type: "histogram" as const, field: chart.field };
  const [name = "field", option] = optionsIn(kind.options).find(([, { isMeasure }]) => isMeasure) ?? [];
  const accepts = option && "accepts" in option ? option.accepts : () => true;
  const earlier = measureOf(holder, state);
  const isKept = earlier && accepts(fields.fieldOf(earlier));
  const measure = isKept
    ? earlier
    : keyOfFirst(fieldsNear(state, earlier, (field) => accepts(field) && Boolean(field.dataset)));
  const changes: OptionChanges = { ...NO_FIELDS, type };

  const follows = isKept && !measureOption(holder) && (state.selectedMeasure || option?.takes !== "measures");
  if (measure && !follows) {
    const value =
      option?.takes === "measures" ? figuresOf(fields.fieldOf(measure))[0] : optionValue(fields, measure);
    Object.assign(changes, { [name]: option && option.takes !== "field" ? [value] : value });
  }
  const { viewBy, attempts } = kind.options;
  if (viewBy) {
    const reference = (groupingOf(chart, state) ?? firstGrouping(state, measure))?.reference;
    changes.viewBy = reference ? [reference] : null;
  }
  if (chart.attempts && attempts?.takes === "choice" && !Object.hasOwn(attempts.values, chart.attempts)) {
    changes.attempts = "first";
  }
  const started = kind.start?.({ fields, state, measure, chart: applied(chart, changes) });
  return { ...changes, ...started };
}

export function applied(chart: ChartOptions, changes: OptionChanges): ChartOptions {
  const entries = Object.entries(changes).map(([name, value]) => [name, value ?? undefined]);
  return { ...chart, ...Object.fromEntries(entries) };
}
