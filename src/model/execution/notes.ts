// What a figure's number leaves unsaid: why it is missing, and which of its assumptions the data breaks.
import { WARNING_CODES, type WarningCode } from "../warnings.js";

/** Where several hold, the first is given. */
const MISSING_REASONS = [
  "NO_RECORDS",
  "NO_VALUES",
  "NOT_JUDGED",
  "TOO_FEW_VALUES",
  "LIMITS_CHANGED",
  "NO_VARIATION",
  "LIMITS_REVERSED",
  "NO_LIMITS",
  "DIVIDED_BY_ZERO",
] as const;
export type MissingReason = (typeof MISSING_REASONS)[number];

export interface FigureNote {
  /** Why the figure is null. */
  reason?: MissingReason;
  warnings: WarningCode[];
  /** The server had too many values to test the figure's assumptions, so no warning is no good news. */
  unchecked?: boolean;
}

/** Notes are computed as bit masks, so that they fit in columns of numbers. */
const CODES = [...WARNING_CODES, ...MISSING_REASONS, "UNCHECKED"] as const;

export function noteMask(...codes: (typeof CODES)[number][]): number {
  return codes.reduce((mask, code) => mask | (1 << CODES.indexOf(code)), 0);
}

export const REASONS_MASK = noteMask(...MISSING_REASONS);

export function noteOf(mask: number): FigureNote {
  const has = (code: (typeof CODES)[number]): boolean => (mask & noteMask(code)) !== 0;
  const reason = MISSING_REASONS.find(has);
  return {
    ...(reason && { reason }),
    warnings: WARNING_CODES.filter(has),
    ...(has("UNCHECKED") && { unchecked: true }),
  };
}
