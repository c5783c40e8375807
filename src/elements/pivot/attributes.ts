import { property } from "lit/decorators.js";
import type { AttributeInput, MeasureInput } from "../../model/execution/definition.js";
import type { DrillableItem } from "../../model/execution/drill.js";
import type { FilterInput } from "../../model/execution/filters.js";
import type { Separators } from "../../model/format.js";
import type { ListInput } from "../../model/plain.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import type { ColumnSizing, PivotConfig, PivotMenu } from "./config.js";

/** What a page can set on a pivot table. */
export class PivotAttributes extends MeasuresElement {
  /** The measures, such as `max-rpm:avg`. */
  @property() measures?: ListInput<MeasureInput>;

  /** The attributes that break the measures into rows. */
  @property() rows?: ListInput<AttributeInput>;

  /** The attributes that break the measures into columns. */
  @property() columns?: ListInput<AttributeInput>;

  /** Execution filters for this table alone, on top of the provider's. */
  @property() filters?: ListInput<FilterInput>;

  /** Total definitions, or types (`sum`, `max`, `min`, `avg`, `med`, `nat`) for grand totals on both axes. */
  @property() totals?: ListInput<object | string>;

  /** Types of total to show within each group of rows and of columns. */
  @property() subtotals?: ListInput<string>;

  /** Sort items, or a measure or attribute followed by `:asc` or `:desc`. */
  @property({ attribute: "sort-by" }) sortBy?: ListInput<object | string>;

  /** The measures, attributes or predicates whose cells send `measures-drill`. */
  @property({ attribute: "drillable-items" }) drillableItems?: ListInput<DrillableItem>;

  /** Lets a click on a cell narrow the other views to the units behind it. */
  @property({ attribute: "drill-to-units", type: Boolean }) drillToUnits = false;

  /** Leaves the filter of `drill-to-units` in the view when the table leaves the page, as it does in a tab. */
  @property({ attribute: "keep-filter", type: Boolean }) keepFilter = false;

  /** Lets the user collapse a group of rows into its rollup. `editable` and `collapsed` turn it on. */
  @property({ type: Boolean }) collapsible = false;

  /** Starts with every group of rows collapsed. */
  @property({ type: Boolean }) collapsed = false;

  /** Shows only so many values of the first row attribute: those with the highest `rank-by`, and any that tie. */
  @property() top?: number | string;

  /** As `top`, for the lowest. */
  @property() bottom?: number | string;

  /** Which of the `measures` ranks the rows for `top` or `bottom`. The default is the first. */
  @property({ attribute: "rank-by" }) rankBy?: string;

  /** Shows counts and sums as a share of their `row`, their `column` or the grand `total`. */
  @property({ attribute: "share-of" }) shareOf?: "row" | "column" | "total";

  /** Shades each cell by its value, with a scale for each measure. */
  @property({ attribute: "color-scale", type: Boolean }) colorScale = false;

  /** Shows a field list in which the user arranges the table. It turns on `menu` and `exportable`. */
  @property({ type: Boolean }) editable = false;

  /** Shows the row count and an export button under the table. */
  @property({ type: Boolean }) exportable = false;

  /** The table's accessible name, and the name of its exports. */
  @property() heading?: string;

  /** `groupRows`, `maxHeight`, `menu`, `separators`, `columnSizing` and `measureGroupDimension` in one object. */
  @property() config?: PivotConfig | string;

  /** `false` repeats an attribute's value in every row of its group. */
  @property({ attribute: "group-rows" }) groupRows?: boolean | string;

  /** Makes the table as high as its rows, up to this many pixels. Without it the table fills the element. */
  @property({ attribute: "max-height" }) maxHeight?: number | string;

  /** Lets the user turn totals and subtotals on. An object has `aggregations` and `aggregationsSubMenu`. */
  @property() menu?: PivotMenu | boolean | string;

  /** `{ thousand, decimal }` for the numbers. The default is the locale's. */
  @property() separators?: Separators | string;

  /** `unset`, `autoresizeAll`, `viewport`, or `{ defaultWidth, columnWidths, growToFit }`. */
  @property({ attribute: "column-sizing" }) columnSizing?: ColumnSizing | string;

  /** Widens the columns that have no set width until they fill the table. */
  @property({ attribute: "grow-to-fit", type: Boolean }) growToFit = false;

  /** `columns` (the default) or `rows`. */
  @property({ attribute: "measures-in" }) measuresIn?: "columns" | "rows";
}
