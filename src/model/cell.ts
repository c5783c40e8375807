import type { Period } from "./calendar.js";
import type { ValueKind } from "./field.js";
import { isAbove, isBelow } from "./rounding.js";

export type Verdict = "PASS" | "FAIL";

/** Why there is no value. The engine gives the first four; only the page knows the last two. */
export type BlankReason = "NO_PART" | "NOT_RUN" | "NO_VALUE" | "OUTSIDE_WINDOW" | "LOADING" | "LOAD_FAILED";

/** Text for the `text` kind and a number for all others. */
export type CellValue = number | string | null;

/** What was recorded beside a value. Limits and unit are the value's own, else the dataset's. */
export interface ValueDetails {
  lsl?: number;
  usl?: number;
  unit?: string;
  href?: string;
  fileId?: string;
  bucketName?: string;
}

export interface UnitRef {
  componentId: string;
  id: string;
  identifier: string;
}

/** One member's aggregated value. */
export interface MemberValue extends ValueDetails {
  member: UnitRef;
  value: CellValue;
  verdict: Verdict | null;
  /** How many values were aggregated. More than one means a retest. */
  attempts: number;
  failedEarlier: boolean;
  blank?: BlankReason;
}

/** One recorded value, with the process entry that it came from. */
export interface Attempt extends ValueDetails {
  value: CellValue;
  verdict: Verdict | null;
  time: number | null;
  entry?: Entry;
}

export interface Entry {
  id: string;
  attempt: number;
  station: string | null;
  operator: string | null;
  cycleTime: number | null;
  verdict: Verdict | null;
}

/** What formatting needs to know of a whole column. */
export interface ValueStyle {
  kind: ValueKind;
  /** Decimal places that show the recorded values in full. */
  decimals?: number;
  dateOnly?: boolean;
  /** Set where the values are the names of periods. */
  period?: Period;
}

export function verdictOf(flag: number | undefined): Verdict | null {
  return flag === 1 ? "PASS" : flag === 0 ? "FAIL" : null;
}

/** A value as unrounded text that reads the same in every locale. */
export function valueText(value: CellValue, kind: ValueKind): string {
  if (typeof value !== "number") return value ?? "";
  if (kind === "time") return new Date(value).toISOString();
  if (kind === "flag") return String(value === 1);
  return kind === "verdict" ? (verdictOf(value) ?? "") : String(value);
}

/** Limits are inclusive. A missing limit is NaN. */
export function verdictByLimits(value: number, lsl: number, usl: number): number {
  if (Number.isNaN(value) || (Number.isNaN(lsl) && Number.isNaN(usl))) return -1;
  return isBelow(value, lsl) || isAbove(value, usl) ? 0 : 1;
}

/** Gives the URL of a stored image or file. */
export type ResolveFile = (file: {
  fileId: string;
  bucketName?: string;
}) => string | null | Promise<string | null>;
