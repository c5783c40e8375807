import { isLinearPeriod, type Period } from "./calendar.js";
import type { Component, Dataset, Process } from "./catalog.js";
import type { MeasureType } from "./measure-key.js";
import { phrase } from "./phrase.js";
import type { Resource } from "./tables.js";

/** How values are held and compared. Durations are seconds; a flag's true and a verdict's pass are 1. */
export type ValueKind = "number" | "duration" | "time" | "text" | "flag" | "verdict";

const KINDS: Partial<Record<MeasureType, ValueKind>> = {
  PARAMETRIC_QUANTITATIVE: "number",
  CYCLE_TIME: "duration",
  TIMESTAMP: "time",
  DATETIME: "time",
  CHECKBOX: "flag",
  PASSFAIL: "verdict",
  PROCESS_RESULT: "verdict",
};

export function valueKind(type: MeasureType): ValueKind {
  return KINDS[type] ?? "text";
}

/** Whether values of a kind are measured amounts, which can be added and can carry rounding noise. */
export function isQuantity(kind: ValueKind): boolean {
  return kind === "number" || kind === "duration";
}

export const COMPONENT_PROPERTIES = {
  identifier: ["IDENTIFIER", phrase("Serial number")],
  status: ["STATUS", phrase("Status")],
  link_status: ["LINK_STATUS", phrase("Link status")],
  part_number: ["PART_NUMBER", phrase("Part number")],
  work_order: ["WORK_ORDER", phrase("Work order")],
  work_order_phase: ["WORK_ORDER_PHASE", phrase("Work order phase")],
  created_at: ["TIMESTAMP", phrase("Created")],
} as const;
export type ComponentProperty = keyof typeof COMPONENT_PROPERTIES;

export const PROCESS_PROPERTIES = {
  result: ["PROCESS_RESULT", phrase("Result")],
  timestamp: ["TIMESTAMP", phrase("Time")],
  station: ["STATION", phrase("Station")],
  operator: ["OPERATOR", phrase("Operator")],
  cycle_time: ["CYCLE_TIME", phrase("Cycle time")],
  attempt: ["PARAMETRIC_QUANTITATIVE", phrase("Attempt")],
} as const;
export type ProcessProperty = keyof typeof PROCESS_PROPERTIES;

export const METRICS = {
  component: { count: phrase("Count"), rolled_yield: phrase("Rolled yield") },
  process: {
    first_pass_yield: phrase("First-pass yield"),
    final_yield: phrase("Final yield"),
    retest_rate: phrase("Retest rate"),
    count: phrase("Count"),
    failures: phrase("Failures"),
  },
  dataset: {
    fail_rate: phrase("Fail rate"),
    cpk: "Cpk",
    ppk: "Ppk",
    count: phrase("Count"),
    failures: phrase("Failures"),
  },
} as const;
export type MetricName = {
  [Level in keyof typeof METRICS]: keyof (typeof METRICS)[Level];
}[keyof typeof METRICS];

export const PERIOD_NAMES: Record<Period, string> = {
  year: phrase("Year"),
  quarter: phrase("Quarter"),
  month: phrase("Month"),
  week: phrase("Week"),
  week_us: phrase("Week (US)"),
  date: phrase("Date"),
  hour: phrase("Hour"),
  minute: phrase("Minute"),
  quarter_in_year: phrase("Quarter of year"),
  month_in_year: phrase("Month of year"),
  week_in_year: phrase("Week of year"),
  day_in_year: phrase("Day of year"),
  day_in_month: phrase("Day of month"),
  day_in_week: phrase("Day of week"),
  hour_in_day: phrase("Hour of day"),
  shift: phrase("Shift"),
};

/** Something that has a value per unit, per process entry or per recorded value. */
export interface Field {
  /** Unique in the catalog, unlike a reference, which a dataset's id can shadow. */
  id: string;
  reference: string;
  /** The dataset's name, or the English name of a property or period. */
  name: string;
  type: MeasureType;
  kind: ValueKind;
  component: Component;
  process?: Process;
  dataset?: Dataset;
  property?: ComponentProperty | ProcessProperty;
  /** Set, with `base`, on a period of a time field. */
  period?: Period;
  base?: Field;
}

/** A built-in metric, and the field whose records it is computed from. */
export interface Metric {
  reference: string;
  metric: MetricName;
  name: string;
  field: Field;
}

/** The metrics that make sense for a dataset of a kind. */
export function datasetMetrics(kind: ValueKind): MetricName[] {
  if (isQuantity(kind)) return Object.keys(METRICS.dataset) as MetricName[];
  return kind === "verdict" ? ["fail_rate", "count", "failures"] : ["count"];
}

/** The source's tables that give a field's values, leaving aside the genealogy that relates them to other units. */
export function fieldResources({ component, process, dataset }: Field): Resource[] {
  const resources: Resource[] = [{ kind: "instances", id: component.id }];
  if (process) resources.push(...(process.inputs ?? [{ kind: "entries", id: process.id }]));
  if (dataset) resources.push(...(dataset.inputs ?? [{ kind: "values", id: dataset.id }]));
  return resources;
}

/** A time or a period of the calendar. Shifts, weekdays and hours of the day come round again, and are no dates. */
export function isDateField({ kind, period }: Field): boolean {
  return period ? isLinearPeriod(period) : kind === "time";
}
