import type { DataView, DimensionDescriptor, MeasureDescriptor } from "../../model/execution/result.js";
import type { FormattedNumber, Formatter, Separators } from "../../model/format.js";
import { elementLabel, formatMeasure, headerLabel, TOTAL_NAMES } from "../../ui/execution-labels.js";
import type { Translate } from "../../ui/translate.js";
import type { HeaderPath, PivotData } from "./data.js";

type Levels = DimensionDescriptor["headers"];

/** How many leading levels two lines have in common. */
export function sharedLevels(line: HeaderPath, other: HeaderPath | undefined): number {
  const idOf = (item: HeaderPath[number] | undefined): unknown =>
    item && ("attributeHeaderItem" in item ? item.attributeHeaderItem.uri : JSON.stringify(item));
  const isSame = (item: HeaderPath[number], level: number): boolean => {
    const theirs = other?.[level];
    if (!theirs || "totalHeaderItem" in item !== "totalHeaderItem" in theirs) return false;
    // Above the measures' level a total is the same total whatever its measure.
    return "totalHeaderItem" in item && level < line.length - 1
      ? item.totalHeaderItem.type === (theirs as typeof item).totalHeaderItem.type
      : idOf(item) === idOf(theirs);
  };
  const differing = line.findIndex((item, level) => !isSame(item, level));
  return differing < 0 ? line.length : differing;
}

/** A table's text, the same on screen, in the clipboard and in an export. */
export class PivotText {
  constructor(
    readonly data: PivotData,
    readonly t: Translate,
    private readonly formatter: Formatter,
    private readonly separators: Separators | undefined,
  ) {}

  /** The name of an attribute, or of the column that lists the measures. */
  title(level: Levels[number]): string {
    return "attributeHeader" in level ? headerLabel(level, this.t) : this.t("Measure");
  }

  /** What the columns are broken down by. */
  get columnsTitle(): string {
    const attributes = this.data.columnLevels.filter((level) => "attributeHeader" in level);
    return attributes.map((level) => this.title(level)).join(" › ");
  }

  /** A line's text at one level. A total is named at the first level that it collapses. */
  label(levels: Levels, line: HeaderPath, level: number): string {
    const { data, t } = this;
    const [descriptor, item] = [levels[level], line[level]];
    if (!descriptor) return t("Value");
    if ("measureGroupHeader" in descriptor) return headerLabel(data.measureOf(line)!, t);
    const { localIdentifier } = descriptor.attributeHeader;
    if ("attributeHeaderItem" in item)
      return elementLabel(item.attributeHeaderItem.name, descriptor.attributeHeader, t, this.formatter);
    if (!("totalHeaderItem" in item) || (level > 0 && "totalHeaderItem" in line[level - 1])) return "";
    const { type } = item.totalHeaderItem;
    const named = data.definition.dimensions
      .flatMap(({ totals = [] }) => totals)
      .find((total) => total.alias && total.type === type && total.attributeIdentifier === localIdentifier);
    return named?.alias ?? t(TOTAL_NAMES[type]);
  }

  /** The text of a column's lowest header. */
  heading(column: number): string {
    const { rowLevels, columnLevels, columns, frozen } = this.data;
    if (column < frozen) return this.title(rowLevels[column]);
    return this.label(columnLevels, columns[column - frozen], columnLevels.length - 1);
  }

  cell(view: DataView, row: number, column: number): FormattedNumber {
    const { data } = this;
    if (column < data.frozen) return { label: this.label(data.rowLevels, data.row(view, row), column) };
    const measure = data.measureAt(view, row, column);
    return measure ? this.format(data.value(view, row, column), measure) : { label: "" };
  }

  format(value: number | null, measure: MeasureDescriptor): FormattedNumber {
    const formatted = formatMeasure(value, measure, this.formatter, this.separators);
    return value === null && !formatted.label ? { label: "–" } : formatted;
  }
}
