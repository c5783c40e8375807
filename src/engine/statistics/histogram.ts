import { noiseSpan } from "../../model/rounding.js";
import type { Histogram, HistogramBin, HistogramOptions, Statistics } from "../../model/statistics.js";
import type { QueryContext } from "../query.js";
import { fieldStyle } from "../units/describe.js";
import { binningOf, bodyOf, spanWithin, type Binning, type Span } from "./bins.js";
import { densityAt, normalFit, type Fit } from "./fits.js";
import { checkNumber, type Scoped } from "./options.js";
import { summarize, type Summary } from "./summary.js";

const MAX_BINS = 500;
/** Unless more are asked for. */
const USUAL_MAX_BINS = 60;
const CURVE_STEPS = 60;
/** A limit within this many widths of the body is drawn with it. */
const LIMIT_REACH = 2;

/** Points lie close around the peak, so that the curve stays smooth when the limits are far away. */
function fittedCurves({ statistics, fit }: Summary, edges: number[]): Histogram["curve"] {
  const { n, mean, sigmaWithin, lsl, usl, distribution } = statistics;
  if (!fit) return [];
  const within =
    distribution.name === "normal" && sigmaWithin && normalFit({ mean: mean!, stdev: sigmaWithin });
  const [from, to] = [Math.min(edges[0], lsl ?? Infinity), Math.max(edges.at(-1)!, usl ?? -Infinity)];
  const area = n * (edges[1] - edges[0]);
  const steps = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => step / CURVE_STEPS);
  const around = ({ valueAt }: Fit): number[] => steps.map((step) => valueAt(10 * step - 5));
  // A long tail would get too few points from the scores alone.
  const even = steps.map((step) => edges[0] + step * (edges.at(-1)! - edges[0]));
  // A Weibull fit's lower tail goes on far below a score of -5.
  const lowTail = steps.map((step) => fit.valueAt(-5 - 10 * step));
  const others = within ? around(within) : [...even, ...lowTail];
  const inside = [...around(fit), ...others].filter((x) => x > from && x < to);
  return [...new Set([from, edges[0], ...inside, edges.at(-1)!, to])]
    .sort((a, b) => a - b)
    .map((x) => ({
      x,
      overall: area * densityAt(fit, x),
      within: within ? area * densityAt(within, x) : null,
    }));
}

/** Values between the body and a nearby limit keep their bins, so that they are not drawn beyond that limit. */
function binnedSpan(values: Float64Array, body: Span, { lsl, usl }: Statistics): Span {
  const reach = LIMIT_REACH * (body.high - body.low);
  const low = lsl !== null && lsl < body.low && lsl > body.low - reach ? lsl : body.low;
  const high = usl !== null && usl > body.high && usl < body.high + reach ? usl : body.high;
  return low === body.low && high === body.high ? body : spanWithin(values, { low, high });
}

function fillBins({ series }: Summary, { edges, offset }: Binning, whole: Span): HistogramBin[] {
  const { values, order } = series;
  const { verdicts } = series.records;
  const emptyBin = (from: number, to: number): HistogramBin => {
    return { from, to, middle: from / 2 + to / 2 - offset, count: 0, failed: 0, min: null, max: null };
  };
  const width = edges[1] - edges[0];
  const end = whole.high + Math.max(width, Math.abs(whole.high) * 1e-13);
  const bins: HistogramBin[] = [
    { ...emptyBin(whole.low, edges[0]), outliers: "below" },
    ...edges.slice(1).map((to, index) => emptyBin(edges[index], to)),
    { ...emptyBin(edges.at(-1)!, end), outliers: "above" },
  ];
  // A value that falls short of an edge only by rounding noise lies on it.
  const starts = [-Infinity, ...edges.map((edge) => noiseSpan(edge)[0]), Infinity];
  const perWidth = 1 / width;
  const first = edges[0] / width - 1;
  const last = bins.length - 1;
  const [counts, failures] = [new Int32Array(bins.length), new Int32Array(bins.length)];
  const least = new Float64Array(bins.length).fill(Infinity);
  const greatest = new Float64Array(bins.length).fill(-Infinity);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const guess = value * perWidth - first;
    let place = guess > 0 ? (guess < last ? guess | 0 : last) : 0;
    while (value < starts[place]) place--;
    while (value >= starts[place + 1]) place++;
    counts[place]++;
    if (verdicts?.[order[index]] === 0) failures[place]++;
    if (value < least[place]) least[place] = value;
    if (value > greatest[place]) greatest[place] = value;
  }
  counts.forEach((count, place) => {
    if (count)
      Object.assign(bins[place], { count, failed: failures[place], min: least[place], max: greatest[place] });
  });
  return bins.filter(({ outliers, count }) => !outliers || count > 0);
}

export function histogram({ plant }: QueryContext, options: Scoped<HistogramOptions>): Histogram {
  const asked = checkNumber(options.bins, "bins", "count");
  const summary = summarize(plant, options);
  const { series, statistics } = summary;
  const { values } = series;
  const { n, min, max, warnings, distribution, normality } = statistics;
  const figures = { statistics, warnings, distribution, normality };
  if (min === null || max === null) return { bins: [], curve: [], ...figures };
  const decimals =
    series.key.aggregation_operator === "AVERAGE"
      ? undefined
      : fieldStyle(plant, series.records.field).decimals;
  const whole = { low: min, high: max };
  const body = bodyOf(values, whole);
  const riceRule = Math.min(2 * Math.cbrt(n), USUAL_MAX_BINS);
  const count = Math.min(asked ?? riceRule, MAX_BINS);
  const binning = binningOf(
    values,
    binnedSpan(values, body, statistics),
    body.high / count - body.low / count,
    decimals === undefined ? 0 : 10 ** -decimals,
  );
  const bins = fillBins(summary, binning, whole);
  return { bins, curve: fittedCurves(summary, binning.edges), ...figures };
}
