import { phrase } from "./phrase.js";

export const WARNING_CODES = [
  "RETESTS_INCLUDED",
  "NOT_NORMAL",
  "COARSE_GAUGE",
  "NOT_INDEPENDENT",
  "FAILED_WITHOUT_VALUE",
  "POOR_FIT",
  "OVERDISPERSED",
] as const;
export type WarningCode = (typeof WARNING_CODES)[number];

/** An assumption of a figure that its data breaks by enough to matter. */
export interface FigureWarning {
  code: WarningCode;
  /** In English. The elements show it in their own language. */
  message: string;
}

export const WARNING_MESSAGES: Record<WarningCode, string> = {
  RETESTS_INCLUDED: phrase(
    "Some units were read more than once, and every reading counts. First attempts show the process as it ran.",
  ),
  NOT_NORMAL: phrase(
    "The values are not normally distributed, so capability, expected ppm and control limits can be far off. The observed ppm does not depend on the shape.",
  ),
  COARSE_GAUGE: phrase(
    "The values are recorded in steps that are wider than their spread, so σ cannot be estimated well. Record more digits, or use a finer gauge.",
  ),
  NOT_INDEPENDENT: phrase(
    "Each value depends on the ones before it: the process shifts, drifts or alternates, or the data is sorted. Cp, Cpk and control limits assume that it does not. Pp and Ppk use the overall spread instead.",
  ),
  FAILED_WITHOUT_VALUE: phrase(
    "Some readings failed without a number, or hold an overload code such as 9.9E37. The mean, σ and capability leave them out.",
  ),
  POOR_FIT: phrase(
    "The distribution does not fit the values, so Pp, Ppk and the expected ppm can be far off. The observed ppm does not depend on the shape.",
  ),
  OVERDISPERSED: phrase(
    "The share varies more from point to point than sampling explains, so these limits are too narrow and flag ordinary points. Laney's p′ chart allows for that.",
  ),
};

export function figureWarning(code: WarningCode): FigureWarning {
  return { code, message: WARNING_MESSAGES[code] };
}
