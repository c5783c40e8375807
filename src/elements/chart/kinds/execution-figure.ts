import {
  drillEvent,
  elementFilters,
  headersAt,
  isDrillable,
  readDrillableItems,
  type DrillHeader,
} from "../../../model/execution/drill.js";
import {
  attributeDescriptors,
  measureDescriptors,
  type DataValue,
  type DataView,
  type MeasureDescriptor,
} from "../../../model/execution/result.js";
import { WARNING_CODES } from "../../../model/warnings.js";
import type { Axis, Figure, Mark, Range, Series } from "../../../ui/chart/figure.js";
import { emit } from "../../../ui/events.js";
import { elementLabel, formatMeasure, headerLabel } from "../../../ui/execution-labels.js";
import { MISSING_REASON_CLAUSES } from "../../../ui/missing-reasons.js";
import type { Translate } from "../../../ui/translate.js";
import { warningTitle } from "../../../ui/warnings.js";
import type { ChartType } from "../attributes.js";
import { elementFilter, notesAmong, type Showing } from "./kind.js";

/** More columns than this can be zoomed. */
const MANY_COLUMNS = 30;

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
    isShare: format.includes("%"),
    fromZero: type !== "line" && kind !== "time",
    format: format.includes("%") ? (share) => `${formatter.number(share * 100)}%` : undefined,
  };
}

/** Why cells that have records have no figure. */
export function missingNotes({ notes }: DataView, t: Translate): string[] {
  return Object.entries(MISSING_REASON_CLAUSES).flatMap(([reason, clause]) => {
    const n = notes?.cells.filter((cell) => cell.reason === reason).length;
    return n ? t("{n} {n|figure is|figures are} missing: {reason}.", { n, reason: t(clause) }) : [];
  });
}

export function figureOf(
  view: DataView,
  { type, stacks }: { type: ChartType; stacks: boolean },
  showing: Showing,
): Figure | undefined {
  const { host, chart, t, formatter, filter } = showing;
  const data = view.data as DataValue[][];
  if (!data.some((row) => row.some((value) => value !== null))) return undefined;
  const measures = measureDescriptors(view.result);
  const stacked = stacks && measures.every(({ measureHeaderItem }) => measureHeaderItem.additive);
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

  const notes = new Map(view.notes?.cells.map((note) => [`${note.row} ${note.column}`, note]));

  const series = data[0].map((_, column): Series => {
    const own = headersAt(view, [undefined, column]);
    const measure = own.find((header) => "measureHeaderItem" in header)!;
    const naming = measures.length > 1 ? own : elementsIn(own);
    const marks = data.map((values, row): Mark => {
      const value = values[column];
      const key = keys[row];
      if (value === null) return { x: row, y: NaN, key };
      const { warnings = [] } = notes.get(`${row} ${column}`) ?? {};
      const headers = headersAt(view, [row, column]);
      const elements = elementsIn(headers);
      const filters = elementFilters(headers);
      const id = JSON.stringify(filters);
      const pick = (): void => {
        const context = { type, element: type === "line" ? "point" : "bar", x: row, y: value, value };
        const drills = isDrillable(readDrillableItems(chart.drillableItems), headers, view);
        if (drills && !emit(host, "drill", drillEvent(view, headers, context))) return;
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
        note: warnings.length ? "!" : undefined,
        details: () => ({
          title: labels[row],
          rows: [
            ...elementsIn(own).map((header): [string, string] => [headerLabel(header, t), nameOf(header)]),
            [nameOf(measure), text()],
          ],
          alert: warnings.map((code) => warningTitle({ code }, t)).join("\n"),
        }),
        pick,
      };
    });
    return {
      name: naming.map(nameOf).join(" · ") || undefined,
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
    // A share such as a yield lies between 0 and 100%. A change of one, or a ratio, need not.
    const isShare = axis.format && !values.some(({ y }) => y > 1);
    const bounds: Range = [values.some(({ y }) => y < 0) ? -Infinity : 0, isShare ? 1 : Infinity];
    return { ...axis, bounds, whole: !axis.format && values.every(({ y }) => !(y % 1)) };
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
    warnings: WARNING_CODES.filter((code) =>
      view.notes?.measures.some(({ warnings }) => warnings.includes(code)),
    ).map((code) => ({ code })),
    notes: notesAmong(
      stacks && !stacked && t("The bars stand side by side, since these figures do not add up."),
      view.notes?.cells.some(({ warnings }) => warnings.length) && t("! marks a figure that has a warning."),
      ...missingNotes(view, t),
      rows > labels.length &&
        t("Showing the first {shown} of {total} categories.", { shown: labels.length, total: rows }),
      columns > series.length &&
        t("Showing the first {shown} of {total} series.", { shown: series.length, total: columns }),
    ),
    zoom: type === "line" || (type === "column" && labels.length > MANY_COLUMNS) ? ["x"] : undefined,
    brush: filter && type !== "bar" && attributes.length === 1 ? brush : undefined,
  };
}
