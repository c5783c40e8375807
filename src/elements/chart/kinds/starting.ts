// Sensible fields for a chart to start from.
import type { FieldIndex } from "../../../model/field-index.js";
import { datasetMetrics, METRICS, type Field } from "../../../model/field.js";
import { keyOf } from "../../../model/keys.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import type { MeasuresState } from "../../../state/state.js";
import { reachableFields } from "../../../ui/controls/field-nodes.js";
import { isGrouping, isMeasured } from "./common-options.js";

/** A key as an option holds it: its reference where that says it all, which keeps a link short. */
export function optionValue(fields: FieldIndex, key: MeasureKey): MeasureKey | string {
  const field = fields.fieldOf(key);
  const isPlain = !(key.aggregation_operator ?? key.time_operator ?? key.formatting);
  return isPlain && fields.find(field.reference) === field ? field.reference : key;
}

/** The fields that the rows can reach and that `accepts` takes, those of the measure's own process first. */
export function fieldsNear(
  { fields, componentId }: MeasuresState,
  measure: MeasureKey | undefined,
  accepts: (field: Field) => boolean,
): Field[] {
  const distance = ({ process, component }: Field): number =>
    process && process.id === measure?.process_id ? 0 : component.id === measure?.component_id ? 1 : 2;
  return reachableFields(fields!, componentId)
    .filter(accepts)
    .sort((a, b) => distance(a) - distance(b));
}

/** The day on which a measure was recorded, where the source has times. */
export function dayOf(state: MeasuresState, measure: MeasureKey | undefined): Field | undefined {
  const [time] = fieldsNear(state, measure, ({ kind, dataset }) => kind === "time" && !dataset);
  return time && state.fields!.period(time, "date");
}

/** What to group a measure by: the grid's first group, else a station, an operator, a text measure or the day. */
export function firstGrouping(state: MeasuresState, measure: MeasureKey | undefined): Field | undefined {
  const [grouped] = state.groupBy.map((key) => state.fields!.fieldOf(key)).filter(isGrouping);
  const [named] = fieldsNear(
    state,
    measure,
    ({ property }) => property === "station" || property === "operator",
  );
  const [text] = fieldsNear(state, measure, ({ type }) => type === "PARAMETRIC_QUALITATIVE");
  return grouped ?? named ?? text ?? dayOf(state, measure);
}

/** The execution measure that counts a field's records. */
export function countOf({ dataset, process, component }: Field): string {
  return `${(dataset ?? process ?? component).id}.count`;
}

const AGGREGATIONS = ["avg", "median", "min", "max", "stdev", "sum"];

/** The execution measures that can be made of a field, the most usual first. */
export function figuresOf(field: Field): string[] {
  const { reference, dataset, process, component, property, kind } = field;
  const metrics = (owner: { id: string }, names: string[]): string[] =>
    names.map((name) => `${owner.id}.${name}`);
  if (property === "result") return metrics(process!, Object.keys(METRICS.process));
  if (property === "identifier") return metrics(component, Object.keys(METRICS.component));
  return [
    ...(isMeasured(field) ? AGGREGATIONS.map((name) => `${reference}:${name}`) : []),
    ...(dataset ? metrics(dataset, datasetMetrics(kind)) : [countOf(field)]),
  ];
}

/** The nearest column whose heading matches. */
export const named = (
  state: MeasuresState,
  near: MeasureKey | undefined,
  heading: RegExp,
): MeasureKey | undefined =>
  keyOfFirst(fieldsNear(state, near, ({ dataset }) => heading.test(dataset?.name ?? "")));

export const keyOfFirst = ([field]: Field[]): MeasureKey | undefined => field && keyOf(field);
