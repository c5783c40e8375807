import type { Histogram, HistogramOptions, Statistics } from "../../model/statistics.js";
import type { QueryContext } from "../query.js";
import { fieldStyle } from "../units/describe.js";
import { checkNumber, type Scoped } from "./options.js";
import { summarize } from "./summary.js";

const MAX_BINS = 500;
const CURVE_STEPS = 60;

/** Round edges from at or below `min` to above `max`, never closer than the gauge's `resolution`. */
function binEdges(min: number, max: number, bins: number, resolution: number): number[] {
  // Bins must stay wider than what fifteen digits can tell apart.
  const finest = Math.max(resolution, Math.abs(min) * 1e-13, Math.abs(max) * 1e-13);
  const rough = Math.max(max / bins - min / bins || resolution || Math.abs(min) / 100, finest) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5, 10].find((step) => step * power * 1.5 >= rough && step * power >= finest * 0.999)!;
  const edge = (step: number): number => Number((step * factor * power).toPrecision(15));
  let step = Math.floor(min / (factor * power)) + 1;
  while (edge(step) > min) step--;
  const edges = [edge(step)];
  while (edges.at(-1)! <= max) edges.push(edge(++step));
  return edges;
}

/** Points lie close around the mean, so that the bell stays smooth when the limits are far away. */
function normalCurves(
  { n, mean, stdev, sigmaWithin, lsl, usl }: Statistics,
  edges: number[],
): Histogram["curve"] {
  if (mean === null || !stdev) return [];
  const [from, to] = [Math.min(edges[0], lsl ?? Infinity), Math.max(edges.at(-1)!, usl ?? -Infinity)];
  const area = n * (edges[1] - edges[0]);
  const height = (x: number, sigma: number): number =>
    (area * Math.exp(-(((x - mean) / sigma) ** 2) / 2)) / (sigma * Math.sqrt(2 * Math.PI));
  const around = (sigma: number): number[] =>
    Array.from({ length: CURVE_STEPS + 1 }, (_, step) => mean + sigma * ((10 * step) / CURVE_STEPS - 5));
  const inside = [...around(stdev), ...around(sigmaWithin || stdev)].filter((x) => x > from && x < to);
  return [...new Set([from, ...inside, to])]
    .sort((a, b) => a - b)
    .map((x) => ({ x, overall: height(x, stdev), within: sigmaWithin ? height(x, sigmaWithin) : null }));
}

export function histogram({ plant }: QueryContext, options: Scoped<HistogramOptions>): Histogram {
  const asked = checkNumber(options.bins, "bins", "count");
  const { series, values, statistics } = summarize(plant, options);
  const { n, min, max } = statistics;
  if (min === null || max === null) return { bins: [], curve: [], statistics };
  const { field, verdicts } = series.records;
  const decimals =
    series.key.aggregation_operator === "AVERAGE" ? undefined : fieldStyle(plant, field).decimals;
  // The Rice rule.
  const count = Math.min(asked ?? Math.min(2 * Math.cbrt(n), 60), MAX_BINS);
  const edges = binEdges(min, max, count, decimals === undefined ? 0 : 10 ** -decimals);
  const bins: Histogram["bins"] = edges
    .slice(1)
    .map((to, index) => ({ from: edges[index], to, count: 0, failed: 0, min: null, max: null }));
  const width = edges[1] - edges[0];
  for (let index = 0; index < n; index++) {
    const value = values[index];
    let place = Math.min(Math.floor(value / width - edges[0] / width), bins.length - 1);
    // Division can put a value that lies on an edge on its wrong side.
    while (value < edges[place]) place--;
    while (value >= edges[place + 1]) place++;
    const bin = bins[place];
    bin.count++;
    if (verdicts?.[series.order[index]] === 0) bin.failed++;
    if (bin.min === null || value < bin.min) bin.min = value;
    if (bin.max === null || value > bin.max) bin.max = value;
  }
  return { bins, curve: normalCurves(statistics, edges), statistics };
}
