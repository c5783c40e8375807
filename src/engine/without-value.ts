import { isOverload } from "../model/overload.js";
import type { Records } from "./records.js";

/**
 * Whether a record counts as an attempt. A verdict without a value does, and so does a formula that gave no number:
 * neither must uncover an earlier pass.
 */
export function isRecorded({ field, values, verdicts }: Records, record: number): boolean {
  return !Number.isNaN(values[record]) || (verdicts?.[record] ?? -1) >= 0 || !!field.dataset?.calculated;
}

/** A reading that failed and has no number, or that holds an overload code. */
export function lacksValue({ values, verdicts }: Records, record: number): boolean {
  return Number.isNaN(values[record]) ? verdicts?.[record] === 0 : isOverload(values[record]);
}
