import type { Period } from "./calendar.js";

export const MeasureType = {
  Identifier: "IDENTIFIER",
  Status: "STATUS",
  LinkStatus: "LINK_STATUS",
  PartNumber: "PART_NUMBER",
  WorkOrder: "WORK_ORDER",
  WorkOrderPhase: "WORK_ORDER_PHASE",
  Station: "STATION",
  Operator: "OPERATOR",
  CycleTime: "CYCLE_TIME",
  Timestamp: "TIMESTAMP",
  ProcessResult: "PROCESS_RESULT",
  ParametricQualitative: "PARAMETRIC_QUALITATIVE",
  ParametricQuantitative: "PARAMETRIC_QUANTITATIVE",
  Checkbox: "CHECKBOX",
  PassFail: "PASSFAIL",
  Image: "IMAGE",
  File: "FILE",
  Link: "LINK",
  Datetime: "DATETIME",
} as const;
export type MeasureType = (typeof MeasureType)[keyof typeof MeasureType];

export const MeasureAggregationOperator = {
  Latest: "LATEST",
  First: "FIRST",
  Count: "COUNT",
  Sum: "SUM",
  Average: "AVERAGE",
  Min: "MIN",
  Max: "MAX",
} as const;
export type MeasureAggregationOperator =
  (typeof MeasureAggregationOperator)[keyof typeof MeasureAggregationOperator];

export const GroupAggregationOperator = {
  Count: "COUNT",
  Average: "AVERAGE",
  Max: "MAX",
  Min: "MIN",
  Sum: "SUM",
} as const;
export type GroupAggregationOperator =
  (typeof GroupAggregationOperator)[keyof typeof GroupAggregationOperator];

export const DURATION_UNITS = ["auto", "seconds", "minutes", "hours", "days"] as const;
export type DurationUnit = (typeof DURATION_UNITS)[number];

export interface MeasureKeyFormatting {
  /** Replaces the measure's name. */
  label?: string;
  /** A number format such as `#,##0.00`. */
  number_format?: string;
  /** `date`, `time`, `datetime`, `iso`, or a pattern such as `DD.MM.YYYY HH:mm`. */
  date_format?: string;
  duration_unit?: DurationUnit;
}

/** Each end is a key, a reference, a date or an ISO string. */
export interface MeasureTimeOperator {
  since?: MeasureKey | Date | string;
  until?: MeasureKey | Date | string;
}

export interface MeasureKey {
  type: MeasureType;
  component_id: string;
  process_id?: string;
  dataset_id?: string;
  aggregation_operator?: MeasureAggregationOperator;
  formatting?: MeasureKeyFormatting;
  time_operator?: MeasureTimeOperator;
  /** The entry's number among its unit's runs of the process, which has no type of its own. */
  property?: "attempt";
  /** The period that a time field's value falls in. */
  period?: Period;
}

/** A key, or a reference such as `max-rpm:MAX`. */
export type KeyInput = MeasureKey | string;

/** Ignores the aggregation and collides on hyphens: use `keyId` to tell keys apart. */
export function hashMeasureKey(key: MeasureKey): string {
  return `${key.type}-${key.component_id}-${key.process_id}-${key.dataset_id}`;
}

/** Equal for two resolved keys exactly when they give the same values. Formatting is no part of it. */
export function keyId(key: MeasureKey): string {
  const bound = (end: MeasureTimeOperator["since"]): unknown =>
    typeof end === "object" && "type" in end ? keyId(end) : end;
  return JSON.stringify([
    key.type,
    key.component_id,
    key.process_id,
    key.dataset_id,
    key.property,
    key.period,
    key.aggregation_operator ?? "LATEST",
    bound(key.time_operator?.since),
    bound(key.time_operator?.until),
  ]);
}
