import type { CellValue, ValueDetails, ValueStyle, Verdict } from "../../model/cell.js";
import { isSmall } from "../../model/format.js";
import type { MeasureKeyFormatting, MeasureType } from "../../model/measure-key.js";
import type { MeasuresElement } from "../measures-element.js";
import { phrase } from "../translate.js";

/** How a column's values are shown. */
export interface Look {
  type: MeasureType;
  style: ValueStyle;
  formatting?: MeasureKeyFormatting;
  /** Keeps links and buttons out of the tab order. */
  inTable?: boolean;
}

export type Wording = Pick<MeasuresElement, "t" | "formatter">;

export const VERDICT_NAMES: Record<Verdict, string> = { PASS: phrase("Pass"), FAIL: phrase("Fail") };

/** A value in the reader's language, without its unit. */
export function valueLabel({ t, formatter }: Wording, value: CellValue, { style, formatting }: Look): string {
  if (value === null) return "";
  if (style.kind === "verdict") return t(VERDICT_NAMES[value ? "PASS" : "FAIL"]);
  if (style.kind === "flag") return value ? t("Yes") : t("No");
  return formatter.value(value, style, formatting);
}

/** `9,500 – 10,500 rpm`, `≤ 2.8 mm/s`, or only the unit. Limits are never rounded. */
export function limitsLabel(
  { formatter }: Wording,
  { lsl, usl, unit }: ValueDetails,
  style: ValueStyle,
): string {
  // An exponent on one end only would make the two hard to compare.
  const areSmall = [lsl, usl].every((limit) => !limit || isSmall(limit));
  const write = (limit: number): string =>
    areSmall ? formatter.stated(limit, style) : formatter.number(limit);
  const [low, high] = [lsl, usl].map((limit) => (limit === undefined ? "" : write(limit)));
  const limits = low && high ? `${low} – ${high}` : low ? `≥ ${low}` : high && `≤ ${high}`;
  return [limits, unit].filter(Boolean).join(" ");
}
