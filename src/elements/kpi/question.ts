// Turns a KPI's attributes into an execution of one or two measures.
import { Calendar } from "../../model/calendar.js";
import { isDateCondition } from "../../model/conditions.js";
import { badRequest } from "../../model/errors.js";
import { chosenDates } from "../../model/execution/date-range.js";
import type { DateFilter, Filter, Measure } from "../../model/execution/definition.js";
import { readDrillableItems } from "../../model/execution/drill.js";
import {
  newPopMeasure,
  newPreviousPeriodMeasure,
  newRelativeDateFilter,
} from "../../model/execution/factories.js";
import {
  dateRef,
  filteredField,
  isFieldFilter,
  isKey,
  readFieldFilter,
  readFilter,
} from "../../model/execution/filters.js";
import { readMeasure, savedMeasure } from "../../model/execution/items.js";
import type { FieldIndex } from "../../model/field-index.js";
import { isDateField, type Field, type MetricName } from "../../model/field.js";
import type { Separators } from "../../model/format.js";
import { oneOf } from "../../model/nearest.js";
import { readList, readObject } from "../../model/plain.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { reading } from "../../state/selection.js";
import type { MeasureWarnings } from "../../ui/measure-warnings.js";
import type { KpiAttributes } from "./attributes.js";

export interface Question {
  definition: { measures: Measure[]; filters: Filter[]; dimensions: string[][] };
  scope: Scope;
  /** What the second measure is, where it is the first one earlier. There is none while no range is set (`undated`), or while units are chosen by their time (`selection`). */
  earlier?: "previous-period" | "previous-year" | "undated" | "selection";
  /** How many of the measures are the figure and what it is compared with. The rest are a remedy's companions. */
  figureCount: number;
  period?: DateFilter;
  /** 1 if a rise is good, -1 if a fall is, else 0. */
  goodSign: number;
  separators?: Separators;
}

const PERIODS = ["day", "week", "month", "quarter", "year", "hour", "minute"];
const GOOD_SIGNS = { higher: 1, lower: -1, neither: 0 };
const METRIC_SIGNS: Partial<Record<MetricName, number>> = {
  count: 0,
  failures: -1,
  fail_rate: -1,
  retest_rate: -1,
};

function oneMeasure(fields: FieldIndex, input: string | object, attribute: string): Measure {
  const isReference = typeof input === "string" && !input.trimStart().startsWith("{");
  return reading(attribute, () =>
    readMeasure(fields, isReference ? input.trim() : readObject(input, attribute)),
  );
}

/** The field or built-in metric that a measure aggregates, looking through one saved metric. */
function subjectOf(
  fields: FieldIndex,
  { measure }: Measure,
  isSaved = false,
): { field?: Field; metric?: MetricName } {
  if (!("measureDefinition" in measure.definition)) return {};
  const { item } = measure.definition.measureDefinition;
  if (isKey(item)) return { field: fields.fieldOf(item) };
  const saved = savedMeasure(fields, item.identifier);
  if (saved) return isSaved ? {} : subjectOf(fields, saved, true);
  return fields.findMetric(item.identifier) ?? { field: fields.find(item.identifier) };
}

function periodFilter(fields: FieldIndex, text: string, time: string): DateFilter {
  const [, count = "1", unit] = /^\s*([1-9]\d*)?\s*(.*?)s?\s*$/s.exec(text)!;
  const filter = newRelativeDateFilter(time, oneOf(unit, PERIODS, "period"), 1 - Number(count), 0);
  return readFilter(fields, filter) as DateFilter;
}

/** Whether units were chosen by their time, which no shift of the records can follow. */
function choosesUnitsByTime(fields: FieldIndex, { drills, filterBy }: Scope): boolean {
  const hasDates = (filters: object[]): boolean =>
    filters.some((filter) => isDateField(filteredField(fields, readFieldFilter(fields, filter))));
  return (
    drills.some((drill) => drill.time || hasDates(drill.filters)) ||
    filterBy.some((condition) => isDateCondition(fields, condition))
  );
}

export function questionOf(
  kpi: KpiAttributes,
  fields: FieldIndex,
  scope: Scope,
  warnings: MeasureWarnings,
): Question | undefined {
  if (!kpi.measure) return undefined;
  const first = oneMeasure(fields, kpi.measure, "measure");
  const { field, metric } = subjectOf(fields, first);
  const filters = reading("filters", () =>
    readList(kpi.filters, "filters").map((one) => readFilter(fields, one)),
  );
  const [{ filters: measureFilters = [] }] = Object.values(first.measure.definition);
  const records = recordScope(scope);
  const fieldFilters = [...records.filters, ...filters, ...measureFilters]
    .map((filter) => readFilter(fields, filter))
    .filter(isFieldFilter);
  const calendar = new Calendar(kpi.store!.state.settings);
  const bounded = chosenDates({ fields, calendar }, fieldFilters, Date.now()).filter(({ length }) => length);
  const dated = bounded.map((dates) => dates.field.reference);
  const narrowest = bounded
    .filter(({ from, to }) => to - from === bounded[0].to - bounded[0].from)
    .map((dates) => dates.field.reference);

  const timeField = (): string => {
    const own =
      field &&
      dateRef(
        fields,
        field.process ? `${field.process.id}.timestamp` : `${field.component.id}.created_at`,
        "",
      );
    const preferred =
      own && (kpi.period || narrowest.includes(own.identifier)) ? own.identifier : narrowest.at(-1);
    const name = kpi.dateField || (preferred ?? own?.identifier);
    if (name) return dateRef(fields, name, "date-field").identifier;
    throw badRequest("Name the time to go by, such as spin-test.timestamp.");
  };
  const time = kpi.period || kpi.compare ? reading("date-field", timeField) : "";
  const period = kpi.period ? reading("period", () => periodFilter(fields, kpi.period!, time)) : undefined;

  const measures = [first];
  let earlier: Question["earlier"];
  if (kpi.secondaryMeasure) {
    if (kpi.compare) throw badRequest("Give compare or secondary-measure, not both.", "compare");
    measures.push(oneMeasure(fields, kpi.secondaryMeasure, "secondary-measure"));
  } else if (kpi.compare) {
    earlier = oneOf(kpi.compare, ["previous-period", "previous-year"] as const, "compare");
    // Without a range the earlier figure would be the same one, which would pass for "no change".
    if (choosesUnitsByTime(fields, records)) earlier = "selection";
    else if (!period && !dated.includes(time)) earlier = "undated";
    else if (earlier === "previous-year") measures.push(newPopMeasure(first, `${time}.year`));
    else measures.push(newPreviousPeriodMeasure(first, [{ dataSet: time, periodsAgo: 1 }]));
  }

  readDrillableItems(kpi.drillableItems);
  // The earlier figure comes and goes with the dates, and follows the first one's remedies.
  const [given, shifted] = earlier ? [[first], measures.slice(1)] : [measures, []];
  const remedied = warnings.remedied(fields, given);
  return {
    figureCount: measures.length,
    definition: {
      measures: [...remedied.measures, ...shifted, ...remedied.companions.map(({ measure }) => measure)],
      filters: period ? [...filters, period] : filters,
      dimensions: [["measureGroup"]],
    },
    scope,
    earlier,
    period,
    goodSign: kpi.better
      ? GOOD_SIGNS[oneOf(kpi.better, ["higher", "lower", "neither"] as const, "better")]
      : metric
        ? (METRIC_SIGNS[metric] ?? 1)
        : 0,
    separators: readObject<Separators>(kpi.separators, "separators"),
  };
}
