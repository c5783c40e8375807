// What the studies share in their options and wording.
import type { LineFit } from "../../../engine/studies/line-fit.js";
import type { CorrelationReason } from "../../../model/studies.js";
import { phrase } from "../../../ui/translate.js";
import type { ChartOption, ChartOptions } from "../options.js";
import { ATTEMPT_OF_UNIT } from "./common-options.js";
import type { Showing } from "./kind.js";

/** A p-value under this counts as more than chance. */
export const ALPHA = 0.05;
export const NO_FIGURE = "–";

export const FIRST_OR_LATEST: ChartOption = { ...ATTEMPT_OF_UNIT, unset: phrase("First attempts") };

export const firstByDefault = (chart: ChartOptions): ChartOptions => ({
  ...chart,
  attempts: chart.attempts ?? "first",
});

export const WITHOUT_R: Record<CorrelationReason, string> = {
  TOO_FEW_PAIRS: phrase("No r: there are fewer than three pairs."),
  NO_VARIATION: phrase("No r: one of the measures does not vary."),
  MIXED_UNITS: phrase("No r: the values are in different units."),
};

/** Rounded first, since the formatter gives a small value more digits. */
export const fixed = (value: number | null, places: number, { formatter }: Showing): string =>
  value === null ? NO_FIGURE : formatter.number(Number(value.toFixed(places)), places);

export const digits = (value: number | null, count: number, { formatter }: Showing): string =>
  value === null ? NO_FIGURE : formatter.number(Number(value.toPrecision(count)));

export const intervalText = ([low, high]: number[], write: (end: number) => string, { t }: Showing): string =>
  t("{low} to {high}", { low: write(low), high: write(high) });

export function sharedNote(shared: LineFit["shared"], { t, fields }: Showing): string | undefined {
  if (shared === null) return undefined;
  return t("Each {name} counts once, against the mean of its related values.", {
    name: fields.component(shared).name,
  });
}
