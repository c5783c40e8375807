import { oneOf } from "../../../model/nearest.js";
import type { ChartOptions, OptionTable } from "../options.js";
import { CHART_TYPE_NAMES, type ChartType } from "../types.js";
import { aggregates } from "./aggregates.js";
import { box } from "./box.js";
import { compare } from "./compare.js";
import { control } from "./control.js";
import { correlation } from "./correlation.js";
import { execution } from "./execution.js";
import { gauge } from "./gauge.js";
import { heatmap } from "./heatmap.js";
import { histogram } from "./histogram.js";
import type { ChartKind } from "./kind.js";
import { map } from "./map.js";
import { pair } from "./pair.js";
import { pareto } from "./pareto.js";
import { points } from "./points.js";
import { probability } from "./probability.js";

export const KINDS = {
  points,
  pair,
  aggregates,
  execution,
  histogram,
  probability,
  box,
  pareto,
  control,
  compare,
  correlation,
  gauge,
  heatmap,
  map,
} satisfies Record<string, ChartKind>;
export type KindName = keyof typeof KINDS;

/** Throws for an unknown type. */
export function typeOf({ type, measures }: ChartOptions): ChartType {
  return oneOf(type || (measures ? "column" : "scatter"), CHART_TYPE_NAMES, "type");
}

/** As `typeOf`, for those that leave it to the request to report an unknown type. */
export function knownTypeOf({ type, measures }: ChartOptions): ChartType {
  return CHART_TYPE_NAMES.find((name) => name === String(type).toLowerCase()) ?? typeOf({ measures });
}

export const optionsOf = (chart: ChartOptions): OptionTable =>
  KINDS[kindOf(chart, knownTypeOf(chart))].options;

/** A type with a kind of the same name needs no line here. */
export function kindOf(chart: ChartOptions, type: ChartType): KindName {
  if (type in KINDS) return type as KindName;
  if (type === "column" || type === "bar" || (type === "line" && chart.measures)) return "execution";
  return chart.aggregate ? "aggregates" : chart.y2 ? "pair" : "points";
}
