import type { ChartAttributes, ChartType } from "../attributes.js";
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

export function kindOf(chart: ChartAttributes, type: ChartType): KindName {
  if (type in KINDS) return type as KindName;
  if (type === "column" || type === "bar" || (type === "line" && chart.measures)) return "execution";
  return chart.aggregate ? "aggregates" : "points";
}
