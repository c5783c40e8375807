// The provider comes first, so that it is defined before the elements that look for it.
export * from "./elements/provider/index.js";
export * from "./elements/key-selector/index.js";
export * from "./elements/grid/index.js";
export * from "./elements/chart/index.js";
export * from "./elements/pivot/index.js";
export * from "./elements/kpi/index.js";
export * from "./elements/filter/index.js";
export * from "./elements/visualization/index.js";
export * from "./elements/unit/index.js";
export * from "./elements/drivers/index.js";
export * from "./model/execution/index.js";
export { FilterConditionOperator } from "./model/conditions.js";
export { MeasuresError } from "./model/errors.js";
export {
  GroupAggregationOperator,
  hashMeasureKey,
  MeasureAggregationOperator,
  MeasureType,
} from "./model/measure-key.js";
export { useMeasures, type MeasuresHandle } from "./state/use-measures.js";
export type { Catalog, Component, Dataset, Process } from "./model/catalog.js";
export type { BlankReason } from "./model/cell.js";
export type {
  FilterConditionInput,
  MeasureFilterCondition,
  MeasureSortCondition,
  SortConditionInput,
} from "./model/conditions.js";
export type { ErrorCode } from "./model/errors.js";
export type { KeyOptions } from "./model/keys.js";
export type { KeyInput, MeasureKey, MeasureKeyFormatting, MeasureTimeOperator } from "./model/measure-key.js";
export type * from "./model/drivers.js";
export type * from "./model/statistics.js";
export type * from "./model/unit-with-measures.js";
export type { ColumnOptions, FieldRoles } from "./source/flat/options.js";
export type { TableInfo } from "./state/sources/flat-source.js";
export type { ExecutionFactory, ExecutionOptions, PreparedExecution } from "./state/execution-api.js";
export type { ExecutionResult } from "./state/execution.js";
export type { View } from "./state/view.js";
