import { readList, type ListInput } from "../plain.js";
import type { Drill } from "../scope.js";
import type { AttributeFilter, ExecutionDefinition, ObjRef } from "./definition.js";
import { elementOfUri } from "./filters.js";
import { malformed } from "./json.js";
import {
  measureDescriptors,
  type AttributeDescriptor,
  type AttributeHeaderItem,
  type DataValue,
  type DataView,
  type MeasureDescriptor,
} from "./result.js";

/** A measure, or an element together with its attribute. */
export type DrillHeader = MeasureDescriptor | (AttributeDescriptor & AttributeHeaderItem);

export type HeaderPredicate = (header: DrillHeader, context: { dataView: DataView }) => boolean;

/** A bare string is an identifier or a local identifier. */
export type DrillableItem = string | { identifier?: string; uri?: string } | HeaderPredicate;

export interface DrillContext {
  /** `table`, `headline` or a chart's type. */
  type: string;
  /** `cell`, `bar`, `point`, `label`, `primaryValue` or `secondaryValue`. */
  element: string;
  intersection: { header: DrillHeader }[];
  columnIndex?: number;
  rowIndex?: number;
  /** A table row: its elements, then its values. */
  row?: ({ id: string | null; uri: string | null; name: string | null } | DataValue)[];
  x?: number;
  y?: number;
  value?: DataValue;
  points?: { x: number; y: DataValue; intersection: { header: DrillHeader }[] }[];
}

/** The detail of `measures-drill`. */
export interface DrillEvent {
  dataView: DataView;
  /** The definition, under its name in older GoodData.UI. */
  executionContext: ExecutionDefinition;
  drillContext: DrillContext;
  /** One for each element of the intersection. Together they select it in any other view. */
  filters: AttributeFilter[];
}

const descriptorOf = (header: DrillHeader) =>
  "measureHeaderItem" in header ? header.measureHeaderItem : header.attributeHeader;

/** The identifiers of the simple measures that a measure is made of, through shifts and, if asked, arithmetic. */
function sourcesOf({ measures }: ExecutionDefinition, localId: string, throughArithmetic: boolean): string[] {
  const definition = measures.find(({ measure }) => measure.localIdentifier === localId)?.measure.definition;
  if (!definition) return [];
  if ("measureDefinition" in definition) return [(definition.measureDefinition.item as ObjRef).identifier];
  const [{ measureIdentifier, measureIdentifiers }] = Object.values(definition);
  const operands: string[] = measureIdentifier
    ? [measureIdentifier]
    : throughArithmetic
      ? measureIdentifiers
      : [];
  return operands.flatMap((id) => sourcesOf({ measures } as ExecutionDefinition, id, throughArithmetic));
}

const identifierMatch =
  (identifier: string): HeaderPredicate =>
  (header, { dataView }) => {
    const own = descriptorOf(header);
    return (
      own.identifier === identifier ||
      sourcesOf(dataView.definition, own.localIdentifier, false)[0] === identifier
    );
  };

const uriMatch =
  (uri: string): HeaderPredicate =>
  (header, context) =>
    identifierMatch(uri)(header, context) ||
    ("attributeHeaderItem" in header && header.attributeHeaderItem.uri === elementOfUri(uri));

const localIdentifierMatch =
  (item: string | object): HeaderPredicate =>
  (header) =>
    descriptorOf(header).localIdentifier ===
    (typeof item === "string" ? item : Object.values(item)[0].localIdentifier);

const composedFromIdentifier =
  (identifier: string): HeaderPredicate =>
  (header, { dataView }) => {
    const { localIdentifier } = descriptorOf(header);
    const sources = (throughArithmetic: boolean): string[] =>
      sourcesOf(dataView.definition, localIdentifier, throughArithmetic);
    return sources(false).length === 0 && sources(true).includes(identifier);
  };

function objRefMatch({ identifier, uri }: { identifier?: string; uri?: string }): HeaderPredicate {
  if (identifier != null) return identifierMatch(identifier);
  if (uri != null) return uriMatch(uri);
  throw malformed({ identifier, uri }, "drillable-items", "references, { identifier }, { uri } or functions");
}

export const HeaderPredicates = {
  identifierMatch,
  uriMatch,
  localIdentifierMatch,
  objRefMatch,
  composedFromIdentifier,
  composedFromUri: composedFromIdentifier,
  attributeItemNameMatch:
    (name: string): HeaderPredicate =>
    (header) =>
      "attributeHeaderItem" in header && header.attributeHeaderItem.name === name,
  /** Takes an attribute, a measure or an object reference. */
  objMatch(item: object): HeaderPredicate {
    if (!("attribute" in item || "measure" in item)) return objRefMatch(item);
    const [{ displayForm, definition }] = Object.values(item as object);
    const identifier = (displayForm ?? definition.measureDefinition?.item)?.identifier;
    return (header, context) =>
      localIdentifierMatch(item)(header, context) ||
      (!!identifier && identifierMatch(identifier)(header, context));
  },
};

/** Checks the items that a page gave, so that a wrong one is reported before the first click. */
export function readDrillableItems(input: ListInput<DrillableItem>): DrillableItem[] {
  return readList(input, "drillable-items").map((item) =>
    typeof item === "object" ? HeaderPredicates.objMatch(item ?? {}) : item,
  );
}

/** Whether any of the headers of a cell or point matches any item. With no items, nothing is drillable. */
export function isDrillable(
  items: readonly DrillableItem[],
  headers: DrillHeader[],
  dataView: DataView,
): boolean {
  return items.some((item) => {
    const predicates =
      typeof item === "string"
        ? [identifierMatch(item), localIdentifierMatch(item)]
        : [typeof item === "function" ? item : HeaderPredicates.objMatch(item)];
    return predicates.some((matches) => headers.some((header) => matches(header, { dataView })));
  });
}

/** The measure and elements at a position of the view's window in each dimension. Totals add no element. */
export function headersAt(view: DataView, positions: (number | undefined)[]): DrillHeader[] {
  const measures = measureDescriptors(view.result);
  return view.result.dimensions.flatMap(({ headers }, dimension) =>
    headers.flatMap((descriptor, level): DrillHeader[] => {
      const item = view.headerItems[dimension][level]?.[positions[dimension] ?? -1];
      if (!item) return [];
      if ("attributeHeaderItem" in item) return [{ ...(descriptor as AttributeDescriptor), ...item }];
      const order =
        "measureHeaderItem" in item ? item.measureHeaderItem.order : item.totalHeaderItem.measureIndex;
      return order === undefined ? [] : [measures[order]];
    }),
  );
}

/** For each element among the headers, the filter that selects it. */
export function elementFilters(headers: DrillHeader[]): AttributeFilter[] {
  return headers
    .filter((header) => "attributeHeaderItem" in header)
    .map(({ attributeHeader, attributeHeaderItem }) => ({
      positiveAttributeFilter: {
        displayForm: attributeHeader.ref,
        in: { values: [attributeHeaderItem.uri] },
      },
    }));
}

/** The records behind a cell or point, for `setViewFilter`. Undefined for a measure that is shifted in time. */
export function drillOf(headers: DrillHeader[]): Drill | undefined {
  const measure = headers.find((header) => "measureHeaderItem" in header);
  const filters = elementFilters(headers);
  if (!measure)
    return headers.length ? { field: descriptorOf(headers.at(-1)!).identifier!, filters } : undefined;
  const { records } = measure.measureHeaderItem;
  return records && { ...records, filters: [...records.filters, ...filters] };
}

export function drillEvent(
  dataView: DataView,
  headers: DrillHeader[],
  context: Omit<DrillContext, "intersection">,
): DrillEvent {
  return {
    dataView,
    executionContext: dataView.definition,
    drillContext: { ...context, intersection: headers.map((header) => ({ header })) },
    filters: elementFilters(headers),
  };
}
