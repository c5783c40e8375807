import { isKey } from "../../model/execution/filters.js";
import { referenceOf } from "../../model/execution/json.js";
import { readList, type ListInput } from "../../model/plain.js";
import { readMeasure } from "../../model/execution/items.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { keyOf } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { openedField } from "../../state/actions.js";
import type { MeasuresState } from "../../state/state.js";
import type { ChartKey } from "./attributes.js";
import { optionsOf } from "./kinds/index.js";
import { defaultMeasure, isNumeric, keyAttribute } from "./kinds/kind.js";
import { isSet, optionsIn, type ChartOption, type ChartOptions, type OptionName } from "./options.js";

/** The field that an execution's measure is computed from, where there is just one. */
export function keyOfMeasure(fields: FieldIndex, input: unknown): MeasureKey | undefined {
  const { definition } = readMeasure(fields, input).measure;
  if (!("measureDefinition" in definition)) return undefined;
  const { item } = definition.measureDefinition;
  if (isKey(item)) return item;
  const reference = referenceOf(item, "item");
  return keyOf(fields.findMetric(reference)?.field ?? fields.get(reference));
}

/** The option that names the chart's measure, unless the chart follows the selected one. */
export function measureOption(chart: ChartOptions): [OptionName, ChartOption] | undefined {
  return optionsIn(optionsOf(chart)).find(([name, { isMeasure }]) => isMeasure && isSet(chart[name]));
}

/** The measure that a chart is about. Undefined if it has none, or a wrong one, which its request reports. */
export function measureOf(chart: ChartOptions, state: MeasuresState): MeasureKey | undefined {
  const { fields } = state;
  if (!fields) return undefined;
  try {
    const [name, option] = measureOption(chart) ?? [];
    if (!name) return defaultMeasure(fields, state);
    if (option!.takes === "field") return keyAttribute(fields, chart[name] as ChartKey, name);
    const [first] = readList(chart[name] as ListInput<ChartKey>, name);
    return option!.takes === "measures" ? keyOfMeasure(fields, first) : keyAttribute(fields, first, name);
  } catch {
    return undefined;
  }
}

/** The selected measure, if the chart follows it but cannot show it, as a histogram cannot show verdicts. */
export function unfitSelection(chart: ChartOptions, state: MeasuresState): Field | undefined {
  const selected = measureOption(chart) ? undefined : openedField(state);
  const [, option] = optionsIn(optionsOf(chart)).find(([, { isMeasure }]) => isMeasure) ?? [];
  const fits =
    !selected ||
    option?.takes !== "field" ||
    option.accepts(selected) ||
    isNumeric(state.fields!, state.selectedMeasure!);
  return fits ? undefined : selected;
}
