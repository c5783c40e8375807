// From a chart's options to a request, and from its result to what can be worded in any language.
import { readFieldFilter, type FilterInput } from "../../model/execution/filters.js";
import type { DataView } from "../../model/execution/result.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import { readList } from "../../model/plain.js";
import type { Scope } from "../../model/scope.js";
import type { MeasuresStore } from "../../state/store.js";
import type { Figure, Region } from "../../ui/chart/figure.js";
import type { Population } from "../../ui/population.js";
import { axisRanges, targetOf, withAxisOptions } from "./axis-options.js";
import { KINDS, kindOf, typeOf, type KindName } from "./kinds/index.js";
import { reading, type Asking, type ChartKind, type Showing } from "./kinds/kind.js";
import { unfitSelection } from "./measure.js";
import type { ChartSignals } from "./signals.js";

export interface ChartQuestion {
  kind: KindName;
  /** Undefined while no measure is chosen. */
  request: unknown;
  ranges: Region;
  target: number | undefined;
}

export interface ChartAnswer {
  population: Population;
  execution?: DataView;
  figure(showing: Showing): Figure | undefined;
  whyEmpty(showing: Showing): string | undefined;
}

/** The members of a request that can change while the chart still shows the same measures. */
const PASSING = [
  ...["scope", "baselineScope", "viewport", "ranges", "selected", "selectedUnit"],
  ...["baseline", "exclude", "limits", "rules", "target", "distribution", "last"],
];

/** The same for two questions that a zoom, a hidden series or a filter can be carried between. */
export function subjectOf({ kind, request }: ChartQuestion): string {
  return JSON.stringify([kind, request], (name, value) => (PASSING.includes(name) ? undefined : value));
}

/** `source` names the chart's own filter, which does not narrow it. Throws if an option is wrong. */
export function questionOf(
  store: MeasuresStore,
  source: string,
  given: Pick<Asking, "chart" | "measureWarnings" | "viewport">,
): ChartQuestion {
  const { state } = store;
  const fields = state.fields!;
  const type = typeOf(given.chart);
  const kind = kindOf(given.chart, type);
  const { options } = KINDS[kind];
  const chart = { ...given.chart };
  if (chart.attempts && options.attempts?.takes === "choice") {
    const offered = Object.keys(options.attempts.values) as NonNullable<typeof chart.attempts>[];
    chart.attempts = oneOf(chart.attempts, offered, "attempts");
  }
  const sharedScope = store.scope(source);
  const withOwnFilters = (scope: Scope): Scope => {
    const own: FilterInput[] = reading("filters", () =>
      readList(chart.filters, "filters").map((filter) => readFieldFilter(fields, filter)),
    );
    return { ...scope, filters: [...scope.filters, ...own] };
  };
  const ranges = axisRanges(chart, options, state.settings.timeZone);
  const request = unfitSelection(chart, state)
    ? undefined
    : KINDS[kind].request({
        ...given,
        chart,
        type,
        state,
        fields,
        ranges,
        sharedScope,
        get scope() {
          return withOwnFilters(sharedScope);
        },
        get baselineScope() {
          return withOwnFilters(store.scope(false));
        },
      });
  return { kind, request, ranges, target: targetOf(chart, options) };
}

/** A column that is calculated across processes has one value for each unit, and says itself what that is made from. */
function hasNoAttempts(request: unknown, { state }: MeasuresStore): boolean {
  const { field, y, guessedX } = request as { field?: MeasureKey; y?: MeasureKey; guessedX?: boolean };
  const key = field ?? (guessedX ? y : undefined);
  return Boolean(state.fields?.catalog.processes.find(({ id }) => id === key?.process_id)?.calculated);
}

export async function answer(
  question: ChartQuestion,
  store: MeasuresStore,
  signal: AbortSignal,
  signals: ChartSignals,
): Promise<ChartAnswer> {
  const { request, ranges, target } = question;
  const kind: ChartKind = KINDS[question.kind];
  const value = await kind.run(request, store, signal, signals);
  return {
    population: {
      ...kind.population(value, request),
      ...(hasNoAttempts(request, store) && { attempts: [] }),
      request,
    },
    execution: kind.execution?.(value),
    figure(showing) {
      const figure = kind.figure(value, request, showing);
      return figure && withAxisOptions(figure, ranges, target, showing);
    },
    whyEmpty: (showing) => kind.whyEmpty?.(value, request, showing),
  };
}
