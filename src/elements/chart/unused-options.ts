import type { ChartAttributes, ChartType } from "./attributes.js";
import { kindOf, type KindName } from "./kinds/index.js";

type OptionName = keyof ChartAttributes;

const OF_SERIES: OptionName[] = ["field", "y", "lsl", "usl", "subgroupSize", "subgroupBy"];

/** What each kind reads, besides the options that all charts share. */
const OPTIONS: Record<KindName, OptionName[]> = {
  points: ["x", "y", "series"],
  aggregates: ["x", "y", "series", "aggregate"],
  execution: ["measures", "viewBy", "stackBy", "series", "sortBy", "drillableItems"],
  histogram: [...OF_SERIES, "x", "target", "bins"],
  box: ["field", "x", "y", "viewBy"],
  pareto: ["measures", "process"],
  control: [...OF_SERIES, "chart", "sampleSize", "baseline", "exclude", "limits", "rules"],
};

const isSet = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : value != null && value !== "";

/** Names the attributes that are set on a chart, but that its type does not read. */
export function unusedOptionsNotice(chart: ChartAttributes, type: ChartType): string | undefined {
  const { t } = chart;
  const used = OPTIONS[kindOf(chart, type)];
  const names = [...new Set(Object.values(OPTIONS).flat())]
    .filter((name) => !used.includes(name) && isSet(chart[name]))
    .map((name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`))
    .join(", ");
  return names ? t("This {type} chart does not use: {names}.", { type, names }) : undefined;
}
