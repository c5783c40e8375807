import type { MissingReason } from "../model/execution/notes.js";
import { phrase, type Translate } from "./translate.js";

/** Each can end a sentence, after a colon. */
export const MISSING_REASON_CLAUSES: Record<Exclude<MissingReason, "NO_RECORDS">, string> = {
  NO_VALUES: phrase("the records have no values"),
  NOT_JUDGED: phrase("nothing was judged as passed or failed"),
  TOO_FEW_VALUES: phrase("there are too few values"),
  NO_VARIATION: phrase("the values do not vary"),
  NO_LIMITS: phrase("there are no specification limits"),
  LIMITS_CHANGED: phrase("the specification limits changed midway"),
  LIMITS_REVERSED: phrase("the lower limit is not below the upper"),
  DIVIDED_BY_ZERO: phrase("it would divide by zero"),
};

/** Why a figure of an execution is null. Without a reason, it has no records. */
export function missingText(reason: MissingReason | undefined, t: Translate): string {
  if (!reason || reason === "NO_RECORDS") return t("No data");
  return t("No figure: {reason}", { reason: t(MISSING_REASON_CLAUSES[reason]) });
}
