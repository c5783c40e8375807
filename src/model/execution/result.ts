import type { Period } from "../calendar.js";
import type { ValueKind } from "../field.js";
import type { Drill } from "../scope.js";
import type { DateSpan } from "./date-range.js";
import type { ExecutionDefinition, FieldFilter, ObjRef, TotalType } from "./definition.js";
import type { FigureNote } from "./notes.js";
import type { OutlineResult } from "./outline.js";
import type { Wording } from "./wording.js";

export interface AttributeDescriptor {
  attributeHeader: {
    localIdentifier: string;
    identifier: string;
    uri: string;
    ref: ObjRef;
    name: string;
    /** `name`, for translation. */
    wording: Wording;
    formOf: { identifier: string; uri: string; name: string };
    kind: ValueKind;
    granularity?: Period;
    /** The types of the totals that collapse this attribute. */
    totalItems: { totalHeaderItem: { name: TotalType } }[];
  };
}

/** Which of a unit's attempts a figure counts. */
export type Attempts = "first" | "latest" | "all";

/** The dates that a measure of an earlier period sets side by side. */
export interface ComparedDates {
  /** The reference of the time field. */
  field: string;
  current: DateSpan;
  earlier: DateSpan;
  /** Another filter cuts off some of the period that was chosen. */
  isClipped: boolean;
}

export interface MeasureDescriptor {
  measureHeaderItem: {
    localIdentifier: string;
    name: string;
    /** `name`, for translation. */
    wording: Wording;
    format: string;
    /** No format was stated, so a small value may be shown with more digits. */
    isDefaultFormat?: boolean;
    /** Set on a simple measure. */
    identifier?: string;
    uri?: string;
    ref?: ObjRef;
    /** A time is in milliseconds since 1970, a duration in seconds. */
    kind: "number" | "duration" | "time";
    unit?: string;
    /** The records that it aggregates. Absent on a measure that is shifted in time. */
    records?: Drill;
    /** Its own filters, with those of its operands and of its saved metric. */
    filters?: FieldFilter[];
    /** Several where its operands differ, and none for a property of units. */
    attempts: Attempts[];
    /** Its values add up to a whole, as sums and counts do and means and yields do not. */
    additive: boolean;
    /** Set on a measure of an earlier period, under filters that bound the dates. */
    compared?: ComparedDates;
  };
}

export interface MeasureGroupDescriptor {
  measureGroupHeader: { items: MeasureDescriptor[] };
}

export interface DimensionDescriptor {
  headers: (AttributeDescriptor | MeasureGroupDescriptor)[];
}

/** Both are null for the element of the records that have no value. */
export interface AttributeHeaderItem {
  attributeHeaderItem: { name: string | null; uri: string | null };
}

export interface MeasureHeaderItem {
  measureHeaderItem: { name: string; order: number };
}

export interface TotalHeaderItem {
  /** `measureIndex` is set at the level of the measures, where they share the total's dimension. */
  totalHeaderItem: { name: TotalType; type: TotalType; measureIndex?: number; isCollapsed?: boolean };
}

export type HeaderItem = AttributeHeaderItem | MeasureHeaderItem | TotalHeaderItem;

export type DataValue = number | null;

/** What is known of an execution before any data is loaded. */
export interface ExecutionDescription {
  definition: ExecutionDefinition;
  dimensions: DimensionDescriptor[];
}

/** A window of a result. Subtotals are among its lines; grand totals are apart, and every window has them. */
export interface ResultWindow {
  /** Flat for one dimension, `[row][column]` for two, empty without measures. */
  data: DataValue[] | DataValue[][];
  /** `[dimension][item][position]`. The grand total columns follow the window's own in `headerItems[1]`. */
  headerItems: HeaderItem[][][];
  offset: number[];
  count: number[];
  totalCount: number[];
  /** How many of the lines in `totalCount` are subtotals. Present where there are any. */
  subtotalCount?: number[];
  /** Grand total rows as `[total][column]`, then grand total columns as `[row][total]`. */
  totals?: DataValue[][][];
  /** The corner where grand totals cross, as `[0][row total][column total]`. */
  totalTotals?: DataValue[][][];
  /** For each dimension, what its grand totals are, in their order. */
  grandTotals: TotalHeaderItem["totalHeaderItem"][][];
  /** Present where notes were asked for. */
  notes?: ResultNotes;
  /** Present where a pivot table asked for an outline. */
  outline?: OutlineResult;
}

export interface ResultNotes {
  /**
   * The window's cells that have a note; a null cell without one has no records. Positions are those in the
   * whole result, with its grand totals after its last row or column.
   */
  cells: (FigureNote & { row: number; column: number })[];
  /** For each measure, all that its cells are warned of, in the window or outside. */
  measures: FigureNote[];
}

export interface DataView extends ResultWindow {
  definition: ExecutionDefinition;
  result: ExecutionDescription;
}

export interface ElementsOptions {
  /** A substring of the title, in any letter case. */
  search?: string;
  offset?: number;
  /** 100 unless given. */
  limit?: number;
  order?: "asc" | "desc";
  /** Leaves out the elements that have no record under these filters. */
  filters?: object[];
}

export interface AttributeElement {
  title: string | null;
  uri: string | null;
}

export interface ElementsPage {
  /** `element` repeats the title and uri where older GoodData.UI code looks for them. `count` is of records. */
  items: (AttributeElement & { element: AttributeElement; count: number })[];
  offset: number;
  limit: number;
  totalCount: number;
  paging: { offset: number; count: number; total: number };
}

export function measureDescriptors({ dimensions }: ExecutionDescription): MeasureDescriptor[] {
  return dimensions
    .flatMap(({ headers }) => headers)
    .flatMap((header) => ("measureGroupHeader" in header ? header.measureGroupHeader.items : []));
}

export function attributeDescriptors(dimensions: DimensionDescriptor[]): AttributeDescriptor[] {
  return dimensions.flatMap(({ headers }) => headers).filter((header) => "attributeHeader" in header);
}
