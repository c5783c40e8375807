// Column width definitions, in the shapes that GoodData.UI uses.
import { MeasureGroupIdentifier, type Attribute, type Measure } from "../../model/execution/definition.js";
import { attributeLocalId, measureLocalId } from "../../model/execution/factories.js";
import { readColumnLocator, type ColumnLocator } from "../../model/execution/items.js";
import { listOf, numberOf, objectAt, variantOf } from "../../model/execution/json.js";
import { isRecord } from "../../model/plain.js";
import { boundedWidth } from "../../ui/table/widths.js";

export interface ColumnWidth {
  value: number | "auto";
  allowGrowToFit?: boolean;
}

export interface MeasureColumnLocator {
  measureLocatorItem: { measureIdentifier: string };
}

export type { ColumnLocator };

/** With `locators` it is for chosen columns, with `locator` for one measure's, with neither for all measures'. */
export interface MeasureWidth {
  width: ColumnWidth;
  locators?: ColumnLocator[];
  locator?: MeasureColumnLocator;
}

export type ColumnWidthItem =
  | { attributeColumnWidthItem: { attributeIdentifier: string; width: ColumnWidth } }
  | { measureColumnWidthItem: MeasureWidth };

const widthOf = (value: ColumnWidth["value"], allowGrowToFit?: boolean): ColumnWidth =>
  allowGrowToFit ? { value, allowGrowToFit } : { value };

export const measureLocator = (measure: Measure | string): MeasureColumnLocator => ({
  measureLocatorItem: { measureIdentifier: measureLocalId(measure) },
});

export function newAttributeColumnLocator(
  attribute: Attribute | string,
  element?: string | null,
): ColumnLocator {
  const attributeIdentifier = attributeLocalId(attribute);
  return { attributeLocatorItem: { attributeIdentifier, ...(element !== undefined && { element }) } };
}

export function newWidthForAttributeColumn(
  attribute: Attribute | string,
  width: number,
  allowGrowToFit?: boolean,
): ColumnWidthItem {
  const attributeIdentifier = attributeLocalId(attribute);
  return { attributeColumnWidthItem: { attributeIdentifier, width: widthOf(width, allowGrowToFit) } };
}

export function newWidthForAllMeasureColumns(width: number, allowGrowToFit?: boolean): ColumnWidthItem {
  return { measureColumnWidthItem: { width: widthOf(width, allowGrowToFit) } };
}

export function newWidthForAllColumnsForMeasure(
  measure: Measure | string,
  width: number,
  allowGrowToFit?: boolean,
): ColumnWidthItem {
  return {
    measureColumnWidthItem: { locator: measureLocator(measure), width: widthOf(width, allowGrowToFit) },
  };
}

export function newWidthForSelectedColumns(
  measure: Measure | string,
  locators: ColumnLocator[],
  width: number | "auto",
  allowGrowToFit?: boolean,
): ColumnWidthItem {
  return {
    measureColumnWidthItem: {
      locators: [...locators, measureLocator(measure)],
      width: widthOf(width, allowGrowToFit),
    },
  };
}

/** The older name of `newWidthForAttributeColumn`. */
export const attributeColumnWidthItem = newWidthForAttributeColumn;

class MeasureWidthBuilder {
  readonly measureColumnWidthItem: MeasureWidth & { locators: ColumnLocator[] };

  constructor(measure: Measure | string, width: ColumnWidth) {
    this.measureColumnWidthItem = { locators: [measureLocator(measure)], width };
  }

  /** Narrows the width to the measure's columns under these elements. */
  attributeLocators(...items: { attributeIdentifier: string; element?: string | null }[]): this {
    const locators = items.map((item) => newAttributeColumnLocator(item.attributeIdentifier, item.element));
    this.measureColumnWidthItem.locators.splice(-1, 0, ...locators);
    return this;
  }
}

/** The older form of `newWidthForSelectedColumns`, whose locators follow in a call of `attributeLocators`. */
export function measureColumnWidthItem(
  measure: Measure | string,
  width: number | "auto",
  allowGrowToFit?: boolean,
): MeasureWidthBuilder {
  return new MeasureWidthBuilder(measure, widthOf(width, allowGrowToFit));
}

function readWidth(input: unknown): ColumnWidth {
  const { value, allowGrowToFit } = isRecord(input) ? input : { value: input, allowGrowToFit: false };
  return widthOf(
    value === "auto" ? value : boundedWidth(numberOf(value, "A column's width")),
    Boolean(allowGrowToFit),
  );
}

/** Reads the old form, whose width is a bare number, and the new. Widths are brought within the bounds. */
export function readWidthItem(input: unknown): ColumnWidthItem {
  const [kind, body] = variantOf(
    input,
    [
      "attributeColumnWidthItem",
      "measureColumnWidthItem",
      "sliceMeasureColumnWidthItem",
      "mixedValuesColumnWidthItem",
    ],
    "column width",
  );
  const width = readWidth(body.width);
  if (kind === "attributeColumnWidthItem" || kind === "sliceMeasureColumnWidthItem") {
    const attributeIdentifier = String(body.attributeIdentifier ?? MeasureGroupIdentifier);
    return { attributeColumnWidthItem: { attributeIdentifier, width } };
  }
  if (body.locator) {
    const { measureIdentifier } = objectAt(objectAt(body.locator, "locator").measureLocatorItem, "locator");
    return { measureColumnWidthItem: { locator: measureLocator(String(measureIdentifier)), width } };
  }
  const isForChosen = body.locators && kind === "measureColumnWidthItem";
  const locators = isForChosen ? listOf(body.locators, "locators").map(readColumnLocator) : undefined;
  return { measureColumnWidthItem: { ...(locators && { locators }), width } };
}
