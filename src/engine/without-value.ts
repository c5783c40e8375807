import { isOverload } from "../model/overload.js";
import type { Records } from "./records.js";

/** A reading that failed and has no number, or that holds an overload code. */
export function lacksValue({ values, verdicts }: Records, record: number): boolean {
  return Number.isNaN(values[record]) ? verdicts?.[record] === 0 : isOverload(values[record]);
}
