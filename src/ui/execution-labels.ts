import type { Period } from "../model/calendar.js";
import type { TotalType } from "../model/execution/definition.js";
import type { AttributeDescriptor, DataValue, MeasureDescriptor } from "../model/execution/result.js";
import { spell } from "../model/execution/wording.js";
import type { ValueKind } from "../model/field.js";
import { isSmall, type FormattedNumber, type Formatter, type Separators } from "../model/format.js";
import { phrase, type Translate } from "./translate.js";

export const TOTAL_NAMES: Record<TotalType, string> = {
  sum: phrase("Sum"),
  max: phrase("Max"),
  min: phrase("Min"),
  avg: phrase("Avg"),
  med: phrase("Median"),
  nat: phrase("Rollup (Total)"),
};

/** The translated name of an attribute or a measure of a result. */
export function headerLabel(header: AttributeDescriptor | MeasureDescriptor, t: Translate): string {
  return spell(("attributeHeader" in header ? header.attributeHeader : header.measureHeaderItem).wording, t);
}

/** An element's name for people. Without a formatter, times, numbers and weekdays stay as they are. */
export function elementLabel(
  name: string | null,
  { kind, granularity, period = granularity }: { kind: ValueKind; granularity?: Period; period?: Period },
  t: Translate,
  formatter?: Formatter,
): string {
  if (!name) return name === null ? t("(blank)") : t("(empty)");
  if (kind === "verdict") return /^(pass|true|1)$/i.test(name) ? t("Pass") : t("Fail");
  if (kind === "flag") return /^(true|1)$/i.test(name) ? t("Yes") : t("No");
  if (!formatter) return name;
  if (period) return formatter.periodName(name, period);
  if (kind === "number" || kind === "duration")
    return isSmall(Number(name)) ? formatter.editable(Number(name)) : formatter.digits(name);
  return kind === "time" ? formatter.isoTime(name) : name;
}

/** What is left of values that cancel out. Femtoamps and femtofarads lie above it. */
const ROUNDING_NOISE = 1e-16;

/** A measure's value in its format. The label of null is empty unless the format has a section for it. */
export function formatMeasure(
  value: DataValue,
  { measureHeaderItem }: MeasureDescriptor,
  formatter: Formatter,
  separators?: Separators,
): FormattedNumber {
  if (measureHeaderItem.kind === "time") return { label: value === null ? "" : formatter.time(value) };
  const size = Math.abs(value ?? 0);
  // Two decimals would show a small value as zero.
  const needsDigits = measureHeaderItem.isDefaultFormat && size < 0.01 && size > ROUNDING_NOISE;
  if (!needsDigits) return formatter.pattern(value, measureHeaderItem.format, separators);
  if (!isSmall(size)) return formatter.pattern(value, "0.00####", separators);
  const { decimal } = formatter.separators;
  return { label: formatter.engineering(value!, 6).replace(decimal, separators?.decimal ?? decimal) };
}
