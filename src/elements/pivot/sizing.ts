import { MeasureGroupIdentifier } from "../../model/execution/definition.js";
import type { DataView } from "../../model/execution/result.js";
import type { ColumnResize } from "../../ui/table/model.js";
import { CELL_PADDING, MIN_COLUMN_WIDTH } from "../../ui/table/widths.js";
import type { PivotOptions } from "./config.js";
import { isTotal, type PivotData } from "./data.js";
import {
  measureLocator,
  newWidthForAllColumnsForMeasure,
  newWidthForAllMeasureColumns,
  newWidthForAttributeColumn,
  type ColumnLocator,
  type ColumnWidth,
  type ColumnWidthItem,
  type MeasureWidth,
} from "./width-items.js";
import type { PivotText } from "./wording.js";

const DEFAULT_WIDTH = 200;
const MAX_AUTO_WIDTH = 500;
/** Room in a header for the sort arrow. */
const HEADER_EXTRA = 20;
/** Formatting is slow, so in a wide table only each column's largest values are measured. */
const MEASURED_CELLS = 4000;

type TextWidth = (text: string, bold?: boolean) => number;

/** The locators that pick a value column. They also serve to sort by it. */
export function locatorsOf(data: PivotData, column: number): ColumnLocator[] {
  const line = data.columns[column - data.frozen];
  return data.columnLevels.flatMap((level, index): ColumnLocator | ColumnLocator[] => {
    const item = line[index];
    if (!("attributeHeader" in level))
      return measureLocator(data.measureOf(line)!.measureHeaderItem.localIdentifier);
    const attributeIdentifier = level.attributeHeader.localIdentifier;
    if ("attributeHeaderItem" in item)
      return { attributeLocatorItem: { attributeIdentifier, element: item.attributeHeaderItem.uri } };
    return "totalHeaderItem" in item
      ? { totalLocatorItem: { attributeIdentifier, totalFunction: item.totalHeaderItem.type } }
      : [];
  });
}

export function attributeOf({ rowLevels }: PivotData, column: number): string {
  const level = rowLevels[column];
  return "attributeHeader" in level ? level.attributeHeader.localIdentifier : MeasureGroupIdentifier;
}

function locatorId(locator: ColumnLocator, withElement = true): string {
  const [{ attributeIdentifier, measureIdentifier, element, totalFunction }] = Object.values(locator);
  return JSON.stringify([
    attributeIdentifier,
    measureIdentifier,
    totalFunction,
    ...(withElement && element !== undefined ? [element] : []),
  ]);
}

/** Equal for the same locators in any order. */
export const locatorsId = (locators: ColumnLocator[]): string =>
  locators
    .map((one) => locatorId(one))
    .sort()
    .join();

const bodyOf = (item: ColumnWidthItem): MeasureWidth & { attributeIdentifier?: string } =>
  Object.values(item)[0];

/** The column, measure or attribute that a definition is for. */
function targetOf(item: ColumnWidthItem): string {
  const { attributeIdentifier, locators, locator } = bodyOf(item);
  if (attributeIdentifier !== undefined) return `attribute ${attributeIdentifier}`;
  return locators
    ? locatorsId(locators)
    : locator
      ? `measure ${locator.measureLocatorItem.measureIdentifier}`
      : "all";
}

function measureIdOf(item: ColumnWidthItem): string | undefined {
  const { locator, locators = [] } = bodyOf(item);
  return (locator ?? locators.find((one) => "measureLocatorItem" in one))?.measureLocatorItem
    .measureIdentifier;
}

/** Works out each column's width, and what a resizing gesture does to the width definitions. */
export class Sizing {
  /** Kept by column id, so that a sort or a refresh does not change them. */
  private readonly fitted = new Map<string, number>();
  private basis = "";
  private hasScrolled = false;
  private ids: { data: PivotData; list: string[] } | undefined;

  /** `menuRoom` gives the width that the menu's button takes from a header. */
  constructor(
    private readonly measure: TextWidth,
    private readonly menuRoom: () => number,
    private readonly foldRoom: () => number,
  ) {}

  /** Forgets the fitted widths if `basis` has changed, which means that another table is shown. */
  startFrom(basis: string): void {
    if (basis === this.basis) return;
    this.basis = basis;
    this.fitted.clear();
    this.hasScrolled = false;
  }

  scrolled(): void {
    this.hasScrolled = true;
  }

  widths(wording: PivotText, options: PivotOptions, items: ColumnWidthItem[], room: number): number[] {
    const { data } = wording;
    const { defaultWidth, growToFit } = options;
    const defined = this.defined(data, items);
    let edge = 0;
    const widths = this.idsOf(data).map((id, column) => {
      const value = defined[column]?.value;
      const isInView = defaultWidth === "viewport" && !this.hasScrolled && edge < room;
      if (!this.fitted.has(id) && (value === "auto" || defaultWidth === "autoresizeAll" || isInView))
        this.fitted.set(id, this.fit(wording, data.top, column));
      const isAuto = value === "auto" || defaultWidth !== "unset";
      const width = typeof value === "number" ? value : (isAuto && this.fitted.get(id)) || DEFAULT_WIDTH;
      edge += width;
      return width;
    });
    const growing = widths.map((width, column) =>
      !defined[column] || defined[column].allowGrowToFit ? width : 0,
    );
    let [spare, shares] = [room - edge, growing.reduce((sum, width) => sum + width, 0)];
    if (!growToFit || spare <= 0) return widths;
    return widths.map((width, column) => {
      const extra = growing[column] && Math.round((spare * growing[column]) / shares);
      spare -= extra;
      shares -= growing[column];
      return width + extra;
    });
  }

  /** The definitions after a gesture. `loaded` has all columns of the rows now loaded. */
  resize(
    wording: PivotText,
    options: PivotOptions,
    items: ColumnWidthItem[],
    { column, width, ctrl, alt }: ColumnResize,
    loaded: DataView,
  ): ColumnWidthItem[] {
    const { data } = wording;
    const ids = this.idsOf(data);
    const measureAt = (index: number): string | undefined =>
      data.measureOf(data.columns[index - data.frozen])?.measureHeaderItem.localIdentifier;
    const measure = alt && !ctrl ? measureAt(column) : undefined;
    const isForAll = ctrl && column >= data.frozen;
    const targets = [...ids.keys()].filter((index) =>
      isForAll ? index >= data.frozen : measure ? measureAt(index) === measure : index === column,
    );
    const kept = items.filter((item) =>
      isForAll
        ? "attributeColumnWidthItem" in item
        : measure
          ? measureIdOf(item) !== measure
          : targetOf(item) !== ids[column],
    );
    const itemFor = (index: number, value: ColumnWidth["value"]): ColumnWidthItem =>
      index < data.frozen
        ? newWidthForAttributeColumn(attributeOf(data, index), value as number)
        : { measureColumnWidthItem: { locators: locatorsOf(data, index), width: { value } } };

    if (width !== "auto") {
      if (isForAll) return [...kept, newWidthForAllMeasureColumns(width)];
      return [...kept, measure ? newWidthForAllColumnsForMeasure(measure, width) : itemFor(column, width)];
    }
    const stillDefined = this.defined(data, kept);
    const added = targets.flatMap((index) => {
      const wasFitted = options.defaultWidth !== "unset" && this.fitted.has(ids[index]);
      if (!wasFitted) return itemFor(index, this.fit(wording, loaded, index));
      return stillDefined[index] ? itemFor(index, "auto") : [];
    });
    return [...kept, ...added];
  }

  private idsOf(data: PivotData): string[] {
    if (this.ids?.data !== data) {
      const idOf = (_: unknown, column: number): string =>
        column < data.frozen
          ? `attribute ${attributeOf(data, column)}`
          : locatorsId(locatorsOf(data, column));
      this.ids = { data, list: Array.from({ length: data.columnCount }, idOf) };
    }
    return this.ids.list;
  }

  /** Each column's most specific definition: its own, one for all elements of an attribute, its measure's, or that for all measures. */
  private defined(data: PivotData, items: ColumnWidthItem[]): (ColumnWidth | undefined)[] {
    const ids = this.idsOf(data);
    const byTarget = new Map(items.map((item) => [targetOf(item), bodyOf(item)]));
    const known = new Set(ids);
    const loose = [...byTarget].filter(([target, { locators }]) => locators && !known.has(target)).reverse();
    return ids.map((id, column) => {
      if (byTarget.has(id) || column < data.frozen) return byTarget.get(id)?.width;
      const own = loose.length
        ? locatorsOf(data, column).flatMap((one) => [locatorId(one), locatorId(one, false)])
        : [];
      const measure = data.measureOf(data.columns[column - data.frozen])?.measureHeaderItem.localIdentifier;
      const chosen = loose.find(([, { locators }]) => locators!.every((one) => own.includes(locatorId(one))));
      return (chosen?.[1] ?? byTarget.get(`measure ${measure}`) ?? byTarget.get("all"))?.width;
    });
  }

  private fit(wording: PivotText, view: DataView, column: number): number {
    const { data } = wording;
    const line = data.columns[column - data.frozen];
    const size = (row: number): number => Math.abs(data.value(view, row, column) ?? 0);
    let rows = data.rowsIn(view);
    if (line)
      rows = rows
        .sort((a, b) => size(b) - size(a))
        .slice(0, Math.ceil(MEASURED_CELLS / data.columnCount) + 1);
    const cells = rows.map(
      (row) =>
        (data.groupAt(view, row, column) ? this.foldRoom() : 0) +
        this.measure(
          wording.cell(view, row, column).label,
          isTotal(data.row(view, row)) || isTotal(line ?? []),
        ),
    );
    // With one measure each column also has an element's name to itself.
    const above =
      line && data.measures.length < 2
        ? line.map((_, level) => wording.label(data.columnLevels, line, level))
        : [];
    const headers = [
      this.measure(wording.heading(column), true) + HEADER_EXTRA + this.menuRoom(),
      ...above.map((text) => this.measure(text, true)),
    ];
    return Math.min(
      Math.max(Math.max(...headers, ...cells) + CELL_PADDING, MIN_COLUMN_WIDTH),
      MAX_AUTO_WIDTH,
    );
  }
}
