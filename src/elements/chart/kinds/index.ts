import { oneOf } from "../../../model/nearest.js";
import type { ChartOptions } from "../options.js";
import { CHART_TYPE_NAMES, type ChartType } from "../types.js";
import { aggregates } from "./aggregates.js";
import { box } from "./box.js";
import { control } from "./control.js";
import { execution } from "./execution.js";
import { histogram } from "./histogram.js";
import type { ChartKind } from "./kind.js";
import { pareto } from "./pareto.js";
import { points } from "./points.js";

export const KINDS = { points, aggregates, execution, histogram, box, pareto, control } satisfies Record<
  string,
  ChartKind
>;
export type KindName = keyof typeof KINDS;

/** Throws for an unknown type. */
export function typeOf({ type, measures }: ChartOptions): ChartType {
  return oneOf(type || (measures ? "column" : "scatter"), CHART_TYPE_NAMES, "type");
}

/** A type with a kind of the same name needs no line here. */
export function kindOf(chart: ChartOptions, type: ChartType): KindName {
  if (type in KINDS) return type as KindName;
  if (type === "column" || type === "bar" || (type === "line" && chart.measures)) return "execution";
  return chart.aggregate ? "aggregates" : "points";
}
