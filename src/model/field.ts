import type { Period } from "./calendar.js";
import type { Component, Dataset, Process } from "./catalog.js";
import type { MeasureType } from "./measure-key.js";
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

export const COMPONENT_PROPERTIES = {
  identifier: ["IDENTIFIER", "Serial number"],
  status: ["STATUS", "Status"],
  link_status: ["LINK_STATUS", "Link status"],
  part_number: ["PART_NUMBER", "Part number"],
  work_order: ["WORK_ORDER", "Work order"],
  work_order_phase: ["WORK_ORDER_PHASE", "Work order phase"],
  created_at: ["TIMESTAMP", "Created"],
} as const;
export type ComponentProperty = keyof typeof COMPONENT_PROPERTIES;

export const PROCESS_PROPERTIES = {
  result: ["PROCESS_RESULT", "Result"],
  timestamp: ["TIMESTAMP", "Time"],
  station: ["STATION", "Station"],
  operator: ["OPERATOR", "Operator"],
  cycle_time: ["CYCLE_TIME", "Cycle time"],
  attempt: ["PARAMETRIC_QUANTITATIVE", "Attempt"],
} as const;
export type ProcessProperty = keyof typeof PROCESS_PROPERTIES;

export const METRICS = {
  component: { count: "Count", rolled_yield: "Rolled yield" },
  process: { first_pass_yield: "First-pass yield", final_yield: "Final yield", retest_rate: "Retest rate" },
  dataset: { fail_rate: "Fail rate", cpk: "Cpk", ppk: "Ppk" },
} as const;
export type MetricName = {
  [Level in keyof typeof METRICS]: keyof (typeof METRICS)[Level];
}[keyof typeof METRICS];

export const PERIOD_NAMES: Record<Period, string> = {
  year: "Year",
  quarter: "Quarter",
  month: "Month",
  week: "Week",
  week_us: "Week (US)",
  date: "Date",
  hour: "Hour",
  minute: "Minute",
  day_in_week: "Day of week",
  hour_in_day: "Hour of day",
  shift: "Shift",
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

/** The tables that hold a field's values, leaving aside the genealogy that relates them to other units. */
export function fieldResources({ component, process, dataset }: Field): Resource[] {
  const resources: Resource[] = [{ kind: "instances", id: component.id }];
  if (process) resources.push({ kind: "entries", id: process.id });
  if (dataset) resources.push({ kind: "values", id: dataset.id });
  return resources;
}
