import { badRequest } from "../../../model/errors.js";
import { MeasureGroupIdentifier, type Attribute } from "../../../model/execution/definition.js";
import {
  drillEvent,
  elementFilters,
  headersAt,
  isDrillable,
  readDrillableItems,
  type DrillHeader,
} from "../../../model/execution/drill.js";
import { readFilter } from "../../../model/execution/filters.js";
import { readAttribute, readMeasure, readSort } from "../../../model/execution/items.js";
import {
  attributeDescriptors,
  measureDescriptors,
  type DataValue,
  type DataView,
  type MeasureDescriptor,
} from "../../../model/execution/result.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import { execute } from "../../../state/execution.js";
import type { Axis, Figure, Mark, Series } from "../../../ui/chart/figure.js";
import { emit } from "../../../ui/events.js";
import { elementLabel, formatMeasure, headerLabel } from "../../../ui/execution-labels.js";
import type { ChartType } from "../attributes.js";
import { elementFilter, reading, type ChartKind, type Showing } from "./kind.js";

interface ExecutionChartRequest {
  type: ChartType;
  definition: object;
  scope: Scope;
  stacked: boolean;
}

const MAX_CATEGORIES = 1000;
const MANY_COLUMNS = 30;
/** Three rounds of the palette. */
const MAX_SERIES = 24;

const elementsIn = (headers: DrillHeader[]) => headers.filter((header) => "attributeHeaderItem" in header);

/** Measures that can share an axis have the same scale. */
function scaleOf({ measureHeaderItem: { format, kind, unit } }: MeasureDescriptor): string {
  return format.includes("%") ? "%" : `${kind} ${unit ?? ""}`;
}

function valueAxis(measures: MeasureDescriptor[], type: ChartType, { t, formatter }: Showing): Axis {
  const isAlike = measures.every((measure) => scaleOf(measure) === scaleOf(measures[0]));
  const { kind = "number", unit, format = "" } = isAlike ? measures[0].measureHeaderItem : {};
  const name = measures.length === 1 ? headerLabel(measures[0], t) : "";
  const shownUnit = kind === "number" ? unit : undefined;
  return {
    title: name && shownUnit ? `${name} (${shownUnit})` : name || (shownUnit ?? ""),
    kind,
    fromZero: type !== "line" && kind !== "time",
    format: format.includes("%") ? (share) => `${formatter.number(share * 100)}%` : undefined,
  };
}

function figureOf(
  view: DataView,
  { type, stacked }: ExecutionChartRequest,
  showing: Showing,
): Figure | undefined {
  const { chart, t, formatter, filter } = showing;
  const data = view.data as DataValue[][];
  if (!data.some((row) => row.some((value) => value !== null))) return undefined;
  const measures = measureDescriptors(view.result);
  const attributes = attributeDescriptors(view.result.dimensions.slice(0, 1));
  const nameOf = (header: DrillHeader): string =>
    "attributeHeaderItem" in header
      ? elementLabel(header.attributeHeaderItem.name, header.attributeHeader, t, formatter)
      : headerLabel(header, t);
  const labels = data.map((_, row) => headersAt(view, [row]).map(nameOf).join(" · ") || t("All"));
  const keys = data.map((_, row) => elementsIn(headersAt(view, [row]))[0]?.attributeHeaderItem.uri);
  const scales = [...new Set(measures.map(scaleOf))];
  const isSecond = (measure: MeasureDescriptor): boolean =>
    scales.length === 2 && type !== "bar" && scaleOf(measure) === scales[1];

  const series = data[0].map((_, column): Series => {
    const own = headersAt(view, [undefined, column]);
    const measure = own.find((header) => "measureHeaderItem" in header)!;
    const parts = measures.length > 1 ? own : elementsIn(own);
    const marks = data.map((values, row): Mark => {
      const value = values[column];
      const key = keys[row];
      if (value === null) return { x: row, y: NaN, key };
      const headers = headersAt(view, [row, column]);
      const elements = elementsIn(headers);
      const filters = elementFilters(headers);
      const id = JSON.stringify(filters);
      const pick = (): void => {
        const context = { type, element: type === "line" ? "point" : "bar", x: row, y: value, value };
        const drills = isDrillable(readDrillableItems(chart.drillableItems), headers, view);
        if (drills && !emit(chart, "drill", drillEvent(view, headers, context))) return;
        const label = elements.map((header) => `${headerLabel(header, t)}: ${nameOf(header)}`).join(", ");
        if (elements.length) filter?.({ label, filters }, { id });
      };
      const { unit, kind } = measure.measureHeaderItem;
      const text = (): string =>
        [formatMeasure(value, measure, formatter).label, kind === "number" && unit].filter(Boolean).join(" ");
      return {
        x: row,
        y: value,
        id,
        key,
        details: () => ({
          title: labels[row],
          rows: [
            ...elementsIn(own).map((header): [string, string] => [headerLabel(header, t), nameOf(header)]),
            [nameOf(measure), text()],
          ],
        }),
        pick,
      };
    });
    return {
      name: parts.map(nameOf).join(" · ") || undefined,
      color: column,
      shape: type === "line" ? "line" : "bars",
      onSecondAxis: isSecond(measure),
      marks,
    };
  });

  const by = attributes.map((attribute) => headerLabel(attribute, t)).join(", ");
  const what = measures.map(nameOf).join(", ");
  const [rows, columns] = view.totalCount;
  const axisOf = (second: boolean): Axis => {
    const axis = valueAxis(
      measures.filter((measure) => isSecond(measure) === second),
      type,
      showing,
    );
    const values = series.filter(({ onSecondAxis }) => onSecondAxis === second).flatMap(({ marks }) => marks);
    return { ...axis, whole: !axis.format && values.every(({ y }) => !(y % 1)) };
  };
  const brush: Figure["brush"] = {
    axes: ["x"],
    apply({ x }) {
      const [first, last] = [Math.ceil(x![0]), Math.floor(x![1])];
      if (first > last) return;
      const values = keys.slice(first, last + 1);
      const filters = [elementFilter(attributes[0].attributeHeader.identifier, ...values)];
      const label = `${by}: ${[...new Set([labels[first], labels[last]])].join(" – ")}`;
      filter!({ label, filters }, { covers: (key) => values.includes(key as string) });
    },
  };
  return {
    title: by ? t("{y} by {x}", { y: what, x: by }) : what,
    itemName: by || t("Measure"),
    x: { title: "", kind: "category", labels },
    y: axisOf(false),
    y2: measures.some(isSecond) ? { ...axisOf(true), place: "right" } : undefined,
    horizontal: type === "bar",
    stacked,
    series,
    notes: [
      rows > labels.length &&
        t("Showing the first {shown} of {total} categories.", { shown: labels.length, total: rows }),
      columns > series.length &&
        t("Showing the first {shown} of {total} series.", { shown: series.length, total: columns }),
    ].filter((note) => typeof note === "string"),
    zoom: type === "line" || (type === "column" && labels.length > MANY_COLUMNS) ? ["x"] : undefined,
    brush: filter && type !== "bar" && attributes.length === 1 ? brush : undefined,
  };
}

/** `column`, `bar` and `line` from `measures`, `view-by` and `stack-by`. */
export const execution: ChartKind<ExecutionChartRequest, DataView> = {
  request({ chart, type, fields, sharedScope }) {
    const each = <Item>(attribute: string, list: unknown, read: (input: unknown) => Item): Item[] =>
      reading(attribute, () => readList(list as ListInput<unknown>, attribute).map(read));
    const attributesIn = (attribute: string, list: unknown, most: number): Attribute[] => {
      const found = each(attribute, list, (input) => readAttribute(fields, input));
      if (found.length <= most) return found;
      throw badRequest(`${attribute} takes at most ${most}, not ${found.length} attributes.`, attribute);
    };
    const measures = each("measures", chart.measures, (input) => readMeasure(fields, input));
    const viewBy = attributesIn("view-by", chart.viewBy, 2);
    const stackBy = attributesIn("stack-by", chart.stackBy, 1);
    const across = [...stackBy, ...attributesIn("series", chart.series, 1)];
    if (measures.length === 0) {
      if (!chart.y) return undefined;
      throw badRequest(
        `measures: a ${type} chart takes measures and view-by in place of x and y.`,
        "measures",
      );
    }
    const stacked = type !== "line" && stackBy.length > 0;
    if (stacked && (measures.length > 1 || across.length > 1)) {
      const message =
        "stack-by: only one measure can be stacked, by one attribute. For bars side by side, use series.";
      throw badRequest(message, "stack-by");
    }
    reading("drillable-items", () => readDrillableItems(chart.drillableItems));
    const ids = (list: Attribute[]): string[] => list.map(({ attribute }) => attribute.localIdentifier);
    const definition = {
      attributes: [...viewBy, ...across],
      measures,
      filters: each("filters", chart.filters, (input) => readFilter(fields, input)),
      sortBy: each("sort-by", chart.sortBy, (input) => readSort(input, measures)),
      dimensions: [ids(viewBy), [...ids(across), MeasureGroupIdentifier]],
    };
    return { type, definition, scope: sharedScope, stacked };
  },

  async run({ definition, scope }, store, signal) {
    const result = await execute(store, definition, { scope, signal });
    return result.readWindow([0, 0], [MAX_CATEGORIES, MAX_SERIES]);
  },

  population: () => ({}),

  figure: figureOf,
};
