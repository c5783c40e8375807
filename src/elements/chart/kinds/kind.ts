import type { UnitRef } from "../../../model/cell.js";
import { badRequest } from "../../../model/errors.js";
import type { FilterInput } from "../../../model/execution/filters.js";
import type { DataView } from "../../../model/execution/result.js";
import type { FieldIndex } from "../../../model/field-index.js";
import type { Formatter } from "../../../model/format.js";
import { resolveKey, resultKind, withAttempts } from "../../../model/keys.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import { plainCopy, readObject } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import { openedField } from "../../../state/actions.js";
import type { ControlSignal } from "../../../model/statistics.js";
import { inAttribute } from "../../../state/selection.js";
import type { MeasuresState, ViewFilter } from "../../../state/state.js";
import type { MeasuresStore } from "../../../state/store.js";
import type { Figure, Region } from "../../../ui/chart/figure.js";
import type { Highlight } from "../../../ui/chart/plot.js";
import type { MeasureWarnings } from "../../../ui/measure-warnings.js";
import type { Population } from "../../../ui/population.js";
import type { Translate } from "../../../ui/translate.js";
import type { ChartAttributes, ChartKey, ChartType } from "../attributes.js";
import type { ChartOptions, OptionChanges, OptionTable } from "../options.js";
import type { ChartSignals } from "../signals.js";

export { withAttempts };

/** A chart less wide than this, in pixels, saves room where it can. */
export const NARROW = 544;

/** What a request is made from. */
export interface Asking {
  /** The options in force. */
  chart: ChartOptions;
  type: ChartType;
  /** Holds the remedies that were chosen for the measures of an execution. */
  measureWarnings: MeasureWarnings;
  state: MeasuresState;
  fields: FieldIndex;
  /** The provider's state and the other views' filters. */
  sharedScope: Scope;
  /** That, with the chart's own filters. It throws for filters that only an execution can apply. */
  scope: Scope;
  /** `scope` without the other views' filters. */
  baselineScope: Scope;
  /** The axis ranges that are set. An open end is infinite. */
  ranges: Region;
  viewport: Region & { width: number; height: number };
}

/** What a figure is worded with, and what its marks can do. */
export interface Showing {
  /** The element, to send events from. */
  host: ChartAttributes;
  /** The options in force. */
  chart: ChartOptions;
  fields: FieldIndex;
  /** The rule breaks that have not been acknowledged. */
  signals: ControlSignal[];
  formatter: Formatter;
  t: Translate;
  /** About how large the whole chart is, in pixels. */
  size: { width: number; height: number };
  /** Changes options as the user's own choice, which is kept in the view. */
  edit(changes: OptionChanges): void;
  /** As `edit`, with a Back button that undoes it: for showing something else for a while. */
  takeDetour(changes: OptionChanges): void;
  select(unit: UnitRef, members?: UnitRef[]): void;
  /** Filters the other views, or stops if this mark's filter is already set. Absent where the page forbids it. */
  filter?(filter: Omit<ViewFilter, "source">, highlight: Highlight): void;
}

/** What a chart starts from when the user chooses its type. */
export interface Starting {
  fields: FieldIndex;
  state: MeasuresState;
  /** The options in force under the new type, with the measure already carried over. */
  chart: ChartOptions;
  measure: MeasureKey | undefined;
}

/** One way from attributes to a figure. */
export interface ChartKind<ChartRequest = unknown, Value = unknown> {
  /** All that it reads besides `type` and `filters`, in the order of the editor. */
  options: OptionTable;
  /** Fills in the options without which it would draw nothing. */
  start?(starting: Starting): OptionChanges;
  /** Gives JSON, or throws an error that names the attribute at fault. Undefined if no measure is chosen yet. */
  request(asking: Asking): ChartRequest | undefined;
  run(
    request: ChartRequest,
    store: MeasuresStore,
    signal: AbortSignal,
    signals: ChartSignals,
  ): Promise<Value>;
  /** Undefined where there is nothing to draw. */
  figure(value: Value, request: ChartRequest, showing: Showing): Figure | undefined;
  /** Why there is no figure, where "No data" would not be the truth. */
  whyEmpty?(value: Value, request: ChartRequest, showing: Showing): string | undefined;
  /** The result of an execution, whose warnings have the same remedies as in a KPI or a pivot. */
  execution?(value: Value): DataView;
  /** What the figure counts. The element adds the filters. */
  population(value: Value, request: ChartRequest): Population;
}

/** Runs `read`, and names the attribute in whatever it throws. */
export function reading<T>(attribute: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw inAttribute(attribute, error);
  }
}

export function keyAttribute(
  fields: FieldIndex,
  input: ChartKey | undefined,
  attribute: string,
): MeasureKey | undefined {
  if (!input) return undefined;
  const isJson = typeof input === "string" && /^\s*\{/.test(input) && !fields.find(input);
  return reading(attribute, () =>
    resolveKey(fields, isJson ? readObject<MeasureKey>(input, attribute)! : plainCopy(input)),
  );
}

export function numberAttribute(input: unknown, attribute: string): number | undefined {
  if (input == null || String(input).trim() === "") return undefined;
  if (Number.isFinite(Number(input))) return Number(input);
  throw badRequest(`${attribute} takes a number, not "${String(input)}".`, attribute);
}

export function isNumeric(fields: FieldIndex, key: MeasureKey): boolean {
  return ["number", "duration"].includes(resultKind(fields.fieldOf(key), key));
}

/** For a chart that names no measure: the selected one, or else the first of the provider's keys that gives numbers. */
export function defaultMeasure(fields: FieldIndex, state: MeasuresState): MeasureKey | undefined {
  return openedField(state) ? state.selectedMeasure! : state.keys.find((key) => isNumeric(fields, key));
}

/** The chart's `y`, or else the default measure. */
export function mainKey({ chart, fields, state }: Asking): MeasureKey | undefined {
  return withAttempts(chart, keyAttribute(fields, chart.y, "y") ?? defaultMeasure(fields, state));
}

/** The attempts that a key reads. `byDefault` holds without an aggregation, and a unit's own property has none. */
export function attemptsOfKey(key: MeasureKey, byDefault: "latest" | "all"): ("first" | "latest" | "all")[] {
  if (!key.process_id) return [];
  const operator = key.aggregation_operator;
  return [!operator ? byDefault : operator === "FIRST" ? "first" : operator === "LATEST" ? "latest" : "all"];
}

/** The texts among conditions such as `count > 0 && t("…")`. */
export function notesAmong(...candidates: unknown[]): string[] {
  return candidates.filter((note): note is string => typeof note === "string" && note !== "");
}

/** Keeps the records that have one of these values of a field. Null is the blank. */
export function elementFilter(identifier: string, ...values: (string | null)[]): FilterInput {
  return { positiveAttributeFilter: { displayForm: { identifier }, in: { values } } };
}

/** Keeps the units with a failed value of a key: on any attempt, unless the key names one. */
export function failuresOf(fields: FieldIndex, key: MeasureKey, label: string): Omit<ViewFilter, "source"> {
  return (key.aggregation_operator ?? key.time_operator)
    ? { label, filterBy: [{ key, operator: "FAILED", value: "" }] }
    : { label, drill: { field: fields.fieldOf(key).reference, filters: [], failed: true } };
}
