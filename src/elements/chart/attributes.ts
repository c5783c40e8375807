import { property } from "lit/decorators.js";
import type { DrillableItem } from "../../model/execution/drill.js";
import type { FilterInput } from "../../model/execution/filters.js";
import type { DistributionOption } from "../../model/fits.js";
import type { KeyOptions } from "../../model/keys.js";
import type { GroupAggregationOperator, KeyInput } from "../../model/measure-key.js";
import type { ListInput } from "../../model/plain.js";
import type { ControlChartKind, ControlOptions } from "../../model/statistics.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import type { ChartType } from "./types.js";

export type { ChartType };

/** A reference, a key, or either as JSON. */
export type ChartKey = KeyInput | KeyOptions;

/** What a page author can set on a chart. */
export class ChartAttributes extends MeasuresElement {
  /** `scatter`, `line`, `column`, `bar`, `histogram`, `probability`, `box`, `pareto`, `control`, `compare`, `correlation`, `gauge`, `heatmap` or `map`. The default is `column` with `measures`, else `scatter`. */
  @property() type?: ChartType;

  /** Replaces the title that is made from the measures' names. */
  @property() heading?: string;

  /** Execution filters for this chart alone, on top of the provider's. */
  @property() filters?: ListInput<FilterInput>;

  /** Keeps clicks and drags from filtering the other views. */
  @property({ attribute: "no-filter", type: Boolean }) noFilter = false;

  /** Shows an editor in which the user chooses the type, the fields and the options. The choices are part of the view. */
  @property({ type: Boolean }) editable = false;

  /** Leaves the chart's filter on the other views when the chart is removed, as in a tab that closes. It needs an `id`. */
  @property({ attribute: "keep-filter", type: Boolean }) keepFilter = false;

  /** With `editable`: a measure that is chosen in the editor becomes the provider's selected measure. */
  @property({ attribute: "selects-measure", type: Boolean }) selectsMeasure = false;

  /** `first`, `latest` or `all`: which of a unit's attempts count, for the measures that do not say so themselves. */
  @property() attempts?: "first" | "latest" | "all";

  /** Scatter and line: the horizontal measure. The default is the time at which `y` was recorded. Map: the column. Gauge: the field that names the part, if the serial number does not. */
  @property() x?: ChartKey;

  /** Scatter and line: the vertical measure. The default is the selected measure, or else the provider's first numeric key. Map: the row. */
  @property() y?: ChartKey;

  /** Scatter and line: a second measure. It gets an axis of its own unless it has the same unit. */
  @property() y2?: ChartKey;

  /** The range of the horizontal axis, as `5, 15` or as two dates. Either end may be left out. */
  @property({ attribute: "x-range" }) xRange?: ListInput<number | string | null>;

  /** The range of the axis of values, as `9000, 11000`. Either end may be left out. */
  @property({ attribute: "y-range" }) yRange?: ListInput<number | string | null>;

  /** A field, such as a station, whose values each get a colour. Columns and bars stand side by side. Heatmap: the rows. Map: the wafer or panel. */
  @property() series?: ChartKey;

  /** Scatter and line: plots the `COUNT`, `AVERAGE`, `MIN`, `MAX` or `SUM` of `y` for each value of `x`. */
  @property() aggregate?: GroupAggregationOperator;

  /** Column, bar and line: what to aggregate, as `max-rpm:avg` or as measure objects. Heatmap: one of those. Pareto: the measures to count. Correlation: the measures to pair. */
  @property() measures?: ListInput<object | string>;

  /** Column, bar and line: one or two attributes for the axis. Box: the field with a box for each value. Compare: that, or a date. Heatmap: the rows, then the columns. */
  @property({ attribute: "view-by" }) viewBy?: ListInput<object | string> | object;

  /** Column, bar and line: the attribute that splits each bar, or gives a line for each of its values. Bars of means and yields stand side by side. */
  @property({ attribute: "stack-by" }) stackBy?: ListInput<object | string> | object;

  /** Column, bar and line: the order, as `max-rpm:avg:desc` or as sort items. */
  @property({ attribute: "sort-by" }) sortBy?: ListInput<object | string>;

  /** Column, bar and line: the measures, attributes or predicates whose bars and points send `measures-drill`. */
  @property({ attribute: "drillable-items" }) drillableItems?: ListInput<DrillableItem>;

  /** Histogram, box, control, compare, gauge and map: the measure whose recorded values are shown. The default is that of `y`. */
  @property() field?: ChartKey;

  /** Histogram and control: the lower specification limit in place of the recorded one, or `none`. */
  @property() lsl?: number | string | null;

  /** Histogram and control: the upper specification limit in place of the recorded one, or `none`. */
  @property() usl?: number | string | null;

  /** A value to draw a line at. A histogram also takes it as the target for Cpm. */
  @property() target?: number | string;

  /** Histogram and probability: `normal` (the default), `lognormal`, `weibull`, `box-cox`, or `auto` for the one that fits. */
  @property() distribution?: DistributionOption;

  /** Histogram: about how many bins. */
  @property() bins?: number | string;

  /** Histogram and control: takes this many consecutive values as a subgroup. */
  @property({ attribute: "subgroup-size" }) subgroupSize?: number | string;

  /** Histogram and control: takes the values that share a field's value, such as a lot or a day, as a subgroup. */
  @property({ attribute: "subgroup-by" }) subgroupBy?: ChartKey;

  /** Control: `i-mr`, `xbar-r`, `xbar-s`, `p`, `laney-p`, `np`, `c` or `u`. By default it follows the field and the subgroups. */
  @property() chart?: ControlChartKind;

  /** Control, where `field` holds counts: how many were inspected, as a number or a field. */
  @property({ attribute: "sample-size" }) sampleSize?: ChartKey | number;

  /** Control: the points that set the limits, as a number of first points or as `{ from, to }` dates. */
  @property() baseline?: ControlOptions["baseline"] | string;

  /** Control: the numbers or ids of points that are drawn but do not count towards the limits. */
  @property() exclude?: ListInput<number | string>;

  /** Control: limits of their own for each value of a field, or from each of a list of dates on. `#40` stands for the 40th value. */
  @property() stages?: ChartKey | string[];

  /** Control: draws only so many of the last points. Limits and rules still use them all. */
  @property() last?: number | string;

  /** Control: `time` labels the axis with dates, in place of the points' numbers or names (`point`). */
  @property() axis?: "point" | "time";

  /** Control: `upper` leaves out the panel of the spread. The default is `both`, except in a low editable chart. */
  @property() panels?: "both" | "upper";

  /** Control: fixed limits, as `{ center, sigma }` or `{ lcl, ucl }`. */
  @property() limits?: ControlOptions["limits"] | string;

  /** Control: the Nelson rules to apply, such as `1, 2, 3`. The default is all eight. */
  @property() rules?: ListInput<number>;

  /** Scatter and line: adds r and the least-squares line, from all pairs of `x` and `y`. */
  @property({ type: Boolean }) fit?: boolean;

  /** Gauge: the field that says who or what measured. The default is the process's operator. */
  @property() operator?: ChartKey;

  /** Gauge: the chart to show, of `components` (the default), `ranges`, `means`, `parts`, `operators` and `interaction`. */
  @property() panel?: "components" | "ranges" | "means" | "parts" | "operators" | "interaction";

  /** Gauge: leaves out the parts with too few or too many readings, instead of refusing the study. */
  @property({ attribute: "complete-parts", type: Boolean }) completeParts?: boolean;

  /** Pareto: counts only the measures of this process. */
  @property() process?: string;
}
