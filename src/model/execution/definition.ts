// An execution in its one checked form, which is today's dialect of GoodData.UI.
import type { MeasureKey } from "../measure-key.js";

export const MeasureGroupIdentifier = "measureGroup";

export const AGGREGATIONS = ["sum", "count", "avg", "min", "max", "median", "stdev", "runsum"] as const;
export type NamedAggregation = (typeof AGGREGATIONS)[number];
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
/** `p01` to `p99`. */
export type Percentile = Exclude<`p${Digit}${Digit}`, "p00">;
export type Aggregation = NamedAggregation | Percentile;

export function isPercentile(name: string): name is Percentile {
  return /^p(?!00)\d\d$/.test(name);
}

/** 95 for `p95`; undefined for what is no percentile. */
export function percentileOf(name: string): number | undefined {
  return isPercentile(name) ? Number(name.slice(1)) : undefined;
}

export const ARITHMETIC_OPERATORS = ["sum", "difference", "multiplication", "ratio", "change"] as const;
export type ArithmeticOperator = (typeof ARITHMETIC_OPERATORS)[number];

/** In their standard order. */
export const TOTAL_TYPES = ["sum", "max", "min", "avg", "med", "nat"] as const;
export type TotalType = (typeof TOTAL_TYPES)[number];

export const COMPARISONS = [
  "GREATER_THAN",
  "GREATER_THAN_OR_EQUAL_TO",
  "LESS_THAN",
  "LESS_THAN_OR_EQUAL_TO",
  "EQUAL_TO",
  "NOT_EQUAL_TO",
] as const;
export type Comparison = (typeof COMPARISONS)[number];

export type SortDirection = "asc" | "desc";

/** Names a field or a metric by its reference. */
export interface ObjRef {
  identifier: string;
}

export interface LocalRef {
  localIdentifier: string;
}

export interface Attribute {
  attribute: { localIdentifier: string; displayForm: ObjRef; alias?: string; showAllValues?: boolean };
}

export interface SimpleDefinition {
  /** A key gives one value per unit: the one that the grid shows. */
  item: ObjRef | MeasureKey;
  aggregation?: Aggregation;
  filters?: FieldFilter[];
  computeRatio?: boolean;
}

export type MeasureDefinition =
  | { measureDefinition: SimpleDefinition }
  | { arithmeticMeasure: { measureIdentifiers: string[]; operator: ArithmeticOperator } }
  | { popMeasureDefinition: { measureIdentifier: string; popAttribute: ObjRef } }
  | {
      previousPeriodMeasure: {
        measureIdentifier: string;
        dateDataSets: { dataSet: ObjRef; periodsAgo: number }[];
      };
    };

export interface Measure {
  measure: {
    localIdentifier: string;
    definition: MeasureDefinition;
    alias?: string;
    title?: string;
    format?: string;
  };
}

/** Null is the element of the records that have no value. */
export interface Elements {
  values: (string | null)[];
}

export type AttributeFilter =
  | { positiveAttributeFilter: { displayForm: ObjRef; in: Elements } }
  | { negativeAttributeFilter: { displayForm: ObjRef; notIn: Elements } }
  | {
      matchAttributeFilter: {
        label: ObjRef;
        operator: "contains" | "startsWith" | "endsWith";
        literal: string;
        caseSensitive?: boolean;
        negativeSelection?: boolean;
      };
    };

interface DateFilterBody {
  dataSet: ObjRef;
  emptyValueHandling?: "include" | "exclude" | "only";
}

export interface RelativeRange {
  /** `GDC.time.` and a period, or `ALL_TIME_GRANULARITY`. */
  granularity: string;
  from?: number;
  to?: number;
}

/** Both ends are included, and a missing one is open. */
export type DateFilter =
  | { absoluteDateFilter: DateFilterBody & { from?: string; to?: string } }
  | { relativeDateFilter: DateFilterBody & RelativeRange & { boundedFilter?: RelativeRange } };

/** A filter on records, as opposed to one on aggregated values. */
export type FieldFilter = AttributeFilter | DateFilter;

export type ValueCondition =
  | { comparison: { operator: Comparison; value: number; treatNullValuesAs?: number } }
  | { range: { operator: "BETWEEN" | "NOT_BETWEEN"; from: number; to: number; treatNullValuesAs?: number } };

export interface MeasureValueFilter {
  measureValueFilter: {
    measure: LocalRef | ObjRef;
    condition?: ValueCondition;
    /** Joined by OR. */
    conditions?: ValueCondition[];
    dimensionality?: (LocalRef | ObjRef)[];
  };
}

export interface RankingFilter {
  rankingFilter: {
    measure: LocalRef | ObjRef;
    attributes?: (LocalRef | ObjRef)[];
    operator: "TOP" | "BOTTOM";
    value: number;
    strictLimitOfRows?: boolean;
  };
}

export type Filter = FieldFilter | MeasureValueFilter | RankingFilter;

export interface AttributeLocator {
  attributeLocatorItem: { attributeIdentifier: string; element: string | null };
}

export type Locator =
  | AttributeLocator
  | { totalLocatorItem: { attributeIdentifier: string; totalFunction: TotalType } }
  | { measureLocatorItem: { measureIdentifier: string } };

export type SortItem =
  | { attributeSortItem: { attributeIdentifier: string; direction: SortDirection; aggregation?: "sum" } }
  | { measureSortItem: { direction: SortDirection; locators: Locator[] } };

export interface Total {
  type: TotalType;
  measureIdentifier: string;
  /** The first attribute that is collapsed: a dimension's first gives a grand total, any other subtotals. */
  attributeIdentifier: string;
  alias?: string;
}

export interface Dimension {
  itemIdentifiers: string[];
  totals?: Total[];
}

export interface ExecutionDefinition {
  attributes: Attribute[];
  measures: Measure[];
  filters: Filter[];
  sortBy: SortItem[];
  dimensions: Dimension[];
}

/** A definition in any of the three JSON dialects. Its attributes and measures may be short references. */
export type DefinitionInput = object;

/** An attribute in any dialect, a `MeasureKey`, or a reference such as `spin-test.timestamp.week`. */
export type AttributeInput = string | object;

/** A measure in any dialect, a `MeasureKey`, or a reference such as `max-rpm:avg`. */
export type MeasureInput = string | object;
