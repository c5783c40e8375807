import type { Placed } from "../../model/fits.js";
import type { ProbabilityPlot, StatisticsOptions } from "../../model/statistics.js";
import type { QueryContext } from "../query.js";
import { sortByKey } from "../radix-sort.js";
import { unitRef } from "../units/describe.js";
import type { Fit } from "./fits.js";
import { strideAt } from "./levels.js";
import type { Scoped } from "./options.js";
import { summarize } from "./summary.js";

/** Twice this many values at each end are all drawn. A million values leave about 2,000 points. */
const DETAIL = 100;
/** Up to this many, every value is drawn. */
const MOST_UNTHINNED = 2000;
const LOW_SHARES = [0.000001, 0.0001, 0.001, 0.01, 0.1];
const SHARES = [...LOW_SHARES, 0.5, ...LOW_SHARES.map((share) => 1 - share).reverse()];
const TICKS = 8;

/** Round values that lie about evenly between two scores. */
function roundValues(fit: Fit, from: number, to: number): number[] {
  const step = (to - from) / TICKS;
  const rounded = Array.from({ length: TICKS + 1 }, (_, tick) => {
    const score = from + tick * step;
    const gap = fit.valueAt(score + step / 2) - fit.valueAt(score - step / 2);
    const power = 10 ** Math.floor(Math.log10(gap));
    const unit = power * [5, 2, 1].find((factor) => factor * power <= gap)!;
    return Number((Math.round(fit.valueAt(score) / unit) * unit).toPrecision(12));
  });
  return [...new Set(rounded)];
}

/** The values against their ranks, on axes that make the fitted distribution a straight line. */
export function probabilityPlot(
  { plant }: QueryContext,
  options: Scoped<StatisticsOptions>,
): ProbabilityPlot {
  const { series, statistics, fit } = summarize(plant, options);
  const { n, lsl, usl, warnings } = statistics;
  if (!fit) return { points: [], values: [], shares: [], limits: [], statistics, warnings };
  const { records } = series;
  const ranked = sortByKey(series.order, records.values);
  const points: ProbabilityPlot["points"] = [];
  for (let rank = 0; rank < n; rank += n > MOST_UNTHINNED ? strideAt(rank, n, DETAIL) : 1) {
    const record = ranked[rank];
    const value = records.values[record];
    // Benard's approximation of the median rank.
    const share = (rank + 0.7) / (n + 0.4);
    points.push({
      value,
      share,
      x: fit.scoreOf(value),
      y: fit.law.quantile(share),
      unit: unitRef(plant, records.field.component.id, records.unit[record]),
      failed: records.verdicts?.[record] === 0,
    });
  }
  const placed = (values: (number | null)[]): Placed[] =>
    values
      .flatMap((value) => (value === null ? [] : { value, at: fit.scoreOf(value) }))
      .filter(({ at }) => Number.isFinite(at));
  return {
    points,
    values: placed(roundValues(fit, points[0].x, points.at(-1)!.x)),
    shares: SHARES.map((value) => ({ value, at: fit.law.quantile(value) })),
    limits: placed([lsl, usl]),
    statistics,
    warnings,
  };
}
