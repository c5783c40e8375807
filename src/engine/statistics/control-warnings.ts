// A control chart exists to show shifts and stray points, so these raise no warning here.
import type { FigureWarning } from "../../model/warnings.js";
import { keptPositions } from "../lists.js";
import {
  isCoarse,
  isNotNormal,
  isOverdispersed,
  isSeriallyDependent,
  neighboursMislead,
} from "./assumptions.js";
import { binomialScores, type Baseline, type FixedLimits } from "./control-limits.js";
import { pointsOfStage, type ChartPoints, type PointPlan } from "./control-points.js";
import { momentsOf } from "./moments.js";
import { gather } from "./series.js";
import type { Subgroups } from "./sigma.js";
import { retestsMatter, warningsFrom } from "./warnings.js";

/** In standard deviations. */
const STRAY_DISTANCE = 4;
/** More far points than this share are the shape of the distribution. */
const MOST_STRAYS = 0.02;

/** The means as distances from the centre, scaled so that subgroups of every size vary alike. */
function deviationsOf({ points, included }: Baseline<Subgroups>): Float64Array {
  if (points.method === "MOVING_RANGE" && !included.includes(0)) return points.means;
  const kept = keptPositions(included, included.length);
  const means = gather(points.means, kept);
  if (points.method === "MOVING_RANGE") return means;
  const center = momentsOf(means).mean;
  return means.map((mean, place) => (mean - center) * Math.sqrt(points.sizes[kept[place]]));
}

function withoutStrays(values: Float64Array): Float64Array {
  const { n, mean, stdev } = momentsOf(values);
  const near = new Float64Array(n);
  let count = 0;
  for (let index = 0; index < n; index++)
    if (Math.abs(values[index] - mean) <= STRAY_DISTANCE * stdev) near[count++] = values[index];
  return n - count <= Math.max(2, MOST_STRAYS * n) ? near.subarray(0, count) : values;
}

function hasRetests({ series }: ChartPoints, countsFailures: boolean): boolean {
  const { records, order, isOnePerUnit } = series;
  if (isOnePerUnit) return false;
  // As numbers, a failure is 0 and a pass 1, so that failures are what lies below a limit of one half.
  const values = countsFailures ? gather(records.verdicts ?? [], order) : series.values;
  return retestsMatter(records, order, values, { lsl: countsFailures ? 0.5 : NaN, usl: NaN });
}

function shapeOf(baseline: Baseline<Subgroups>): { isNotNormal: boolean; isDependent: boolean } {
  const deviations = withoutStrays(deviationsOf(baseline));
  const moments = momentsOf(deviations);
  const isUnstable = isSeriallyDependent(deviations, moments);
  return {
    isNotNormal: !isUnstable && isNotNormal(moments),
    isDependent: isUnstable && neighboursMislead(deviations),
  };
}

/** The assumptions are those of the limits, and so are tested on the baseline of each stage. */
export function controlWarnings(
  shown: ChartPoints,
  { points, included }: Baseline<ChartPoints>,
  { counted, sampleSize }: PointPlan,
  fixed: FixedLimits,
): FigureWarning[] {
  const countsFailures = Boolean(counted) && !sampleSize;
  const stages = points.stages.map((stage) => ({
    ...pointsOfStage(points, stage),
    included: included.subarray(stage.start, stage.end),
  }));
  const hasBinomialLimits = (counted === "p" || counted === "np") && (fixed.sigma ?? fixed.ucl) === undefined;
  const common = {
    RETESTS_INCLUDED:
      hasRetests(shown, countsFailures) || (points !== shown && hasRetests(points, countsFailures)),
    FAILED_WITHOUT_VALUE: shown.series.withoutValue > 0,
    OVERDISPERSED:
      hasBinomialLimits &&
      stages.some(({ counts, included }) => isOverdispersed(binomialScores({ points: counts!, included }))),
  };
  if (counted) return warningsFrom(common);
  const readings = points.series.values;
  const coarse = isCoarse(readings, momentsOf(readings));
  const shapes = stages.map(({ subgroups, included }) => shapeOf({ points: subgroups!, included }));
  return warningsFrom({
    ...common,
    NOT_NORMAL: !coarse && shapes.some(({ isNotNormal }) => isNotNormal),
    COARSE_GAUGE: coarse,
    NOT_INDEPENDENT: shapes.some(({ isDependent }) => isDependent),
  });
}
