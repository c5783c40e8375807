// All that the package exports besides its elements. Importing it defines no tag.
export * from "./model/execution/index.js";
export { FilterConditionOperator } from "./model/conditions.js";
export { MeasuresError } from "./model/errors.js";
export {
  GroupAggregationOperator,
  hashMeasureKey,
  MeasureAggregationOperator,
  MeasureType,
} from "./model/measure-key.js";
export { testFilter } from "./state/test-filter.js";
export { useMeasures, type MeasuresHandle } from "./state/use-measures.js";
export type { Catalog, Component, Dataset, Process } from "./model/catalog.js";
export type { BlankReason, ResolveFile, UnitRef } from "./model/cell.js";
export type {
  AnyConditionInput,
  FilterByInput,
  FilterConditionInput,
  MeasureFilterCondition,
  MeasureSortCondition,
  SortConditionInput,
} from "./model/conditions.js";
export type { ErrorCode } from "./model/errors.js";
export type { AttributeInput, DefinitionInput, MeasureInput } from "./model/execution/definition.js";
export type { FilterInput } from "./model/execution/filters.js";
export type { Separators } from "./model/format.js";
export type { ListInput } from "./model/plain.js";
export type { ShiftInput } from "./model/settings.js";
export type { GetHeaders } from "./source/http/client.js";
export type { RoutesInput } from "./source/protocol/routes.js";
export type { FlatData } from "./state/sources/flat-feeds.js";
export type { KeyOptions } from "./model/keys.js";
export type { KeyInput, MeasureKey, MeasureKeyFormatting, MeasureTimeOperator } from "./model/measure-key.js";
export type {
  Containment,
  ContainmentOptions,
  Driver,
  Drivers,
  DriversOptions,
  FailureTrait,
} from "./model/drivers.js";
export type {
  BoxOptions,
  BoxPlot,
  ControlChart,
  ControlChartKind,
  ControlOptions,
  ControlSignal,
  Histogram,
  HistogramOptions,
  Pareto,
  ParetoOptions,
  Statistics,
  StatisticsOptions,
} from "./model/statistics.js";
export type { MeasureSummary, Shift, SummaryOptions, SummaryRow } from "./model/summary.js";
export type {
  CompareOptions,
  Comparison,
  Correlations,
  CorrelationsOptions,
  GaugeOptions,
  GaugeStudy,
} from "./model/studies.js";
export type { FigureWarning, WarningCode } from "./model/warnings.js";
export type * from "./model/unit-with-measures.js";
export type { ColumnOptions, FieldRoles } from "./source/flat/options.js";
export type { TableInfo } from "./state/sources/flat-source.js";
export type { ExecutionFactory, ExecutionOptions, PreparedExecution } from "./state/execution-api.js";
export type { ExecutionResult } from "./state/execution.js";
export type * from "./ui/event-details.js";
export type { CalculatedColumn, Overlay, TrialLimits } from "./model/overlay.js";
export type { View } from "./state/view.js";
