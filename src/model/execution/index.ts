// What a page author gets of the execution model.
export { MeasureGroupIdentifier } from "./definition.js";
export { HeaderPredicates } from "./drill.js";
export { DataViewFacade } from "./facade.js";
export {
  attributeLocalId,
  idRef,
  measureLocalId,
  modifyAttribute,
  modifyMeasure,
  modifySimpleMeasure,
  newAbsoluteDateFilter,
  newAllTimeFilter,
  newArithmeticMeasure,
  newAttribute,
  newAttributeAreaSort,
  newAttributeLocator,
  newAttributeSort,
  newDimension,
  newMeasure,
  newMeasureSort,
  newMeasureValueFilter,
  newNegativeAttributeFilter,
  newPopMeasure,
  newPositiveAttributeFilter,
  newPreviousPeriodMeasure,
  newRankingFilter,
  newRelativeDateFilter,
  newTotal,
  newTwoDimensional,
  uriRef,
} from "./factories.js";
export type {
  Attribute,
  Dimension,
  ExecutionDefinition,
  Filter,
  Measure,
  SortItem,
  Total,
} from "./definition.js";
export type { DrillableItem, DrillEvent, DrillHeader, HeaderPredicate } from "./drill.js";
export type { DataView, DimensionDescriptor, ElementsOptions, ElementsPage, HeaderItem } from "./result.js";
