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

/** Round values that lie about evenly between two scores. Each takes its step from the scale around it. */
function roundValues(fit: Fit, from: number, to: number): number[] {
  const values: number[] = [];
  for (let value = fit.valueAt(from); values.length < 3 * TICKS && fit.scoreOf(value) < to;) {
    const gap = fit.valueAt(fit.scoreOf(value) + (to - from) / TICKS) - value;
    const power = 10 ** Math.floor(Math.log10(gap));
    const step = power * [1, 2, 5, 10].find((factor) => 1.5 * factor * power >= gap)!;
    value = Number((Math.floor(value / step + 1.3) * step).toPrecision(12));
    values.push(value);
  }
  return values;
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
  const ends = [points[0], points.at(-1)!].flatMap(({ x, y }) => [x, y]);
  // The line may reach scores that no value can have.
  const scores = ends.filter((score) => Number.isFinite(fit.valueAt(score)));
  const placed = (values: (number | null)[]): Placed[] =>
    values
      .flatMap((value) => (value === null ? [] : { value, at: fit.scoreOf(value) }))
      .filter(({ at }) => Number.isFinite(at));
  return {
    points,
    values: placed(roundValues(fit, Math.min(...scores), Math.max(...scores))),
    shares: SHARES.map((value) => ({ value, at: fit.law.quantile(value) })),
    limits: placed([lsl, usl]),
    statistics,
    warnings,
  };
}
