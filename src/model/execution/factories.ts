// The factories of GoodData.UI's execution model. They only build JSON; an execution checks it.
import type { MeasureKey } from "../measure-key.js";
import { plainCopy } from "../plain.js";
import {
  type MeasureGroupIdentifier,
  type Aggregation,
  type ArithmeticOperator,
  type Attribute,
  type AttributeFilter,
  type AttributeLocator,
  type Comparison,
  type DateFilter,
  type Dimension,
  type Elements,
  type FieldFilter,
  type Locator,
  type Measure,
  type MeasureDefinition,
  type MeasureValueFilter,
  type ObjRef,
  type RankingFilter,
  type SimpleDefinition,
  type SortDirection,
  type SortItem,
  type Total,
  type TotalType,
} from "./definition.js";
import { ALL_TIME, elementOfUri, isKey } from "./filters.js";
import { defaultMeasureId } from "./local-id.js";

type Ref = string | ObjRef | { uri: string };
type Modify<Builder> = (builder: Builder) => unknown;
type ElementsInput = (string | null)[] | Elements | { uris: (string | null)[] };

export const idRef = (identifier: string): ObjRef => ({ identifier });
/** An object's uri is its reference. */
export const uriRef = idRef;

function toRef(ref: Ref | Attribute): ObjRef {
  if (typeof ref === "string") return idRef(ref);
  return "attribute" in ref ? ref.attribute.displayForm : "uri" in ref ? idRef(ref.uri) : ref;
}

export const attributeLocalId = (item: Attribute | string): string =>
  typeof item === "string" ? item : item.attribute.localIdentifier;

export const measureLocalId = (item: Measure | string): string =>
  typeof item === "string" ? item : item.measure.localIdentifier;

export class ItemBuilder<Body extends { localIdentifier?: string; alias?: string }> {
  /** @internal */
  constructor(readonly body: Body) {}

  localId(localIdentifier?: string): this {
    this.body.localIdentifier = localIdentifier;
    return this;
  }
  /** Has the local identifier worked out afresh from the finished item. */
  defaultLocalId(): this {
    return this.localId();
  }
  alias(alias?: string): this {
    this.body.alias = alias;
    return this;
  }
  noAlias(): this {
    return this.alias();
  }
}

type Draft<Body> = Omit<Body, "localIdentifier"> & { localIdentifier?: string };

export class AttributeBuilder extends ItemBuilder<Draft<Attribute["attribute"]>> {
  /** Lists the elements that no measure has a value for, too. */
  showAllValues(showAllValues = true): this {
    this.body.showAllValues = showAllValues || undefined;
    return this;
  }
}

export class MeasureBuilder extends ItemBuilder<Draft<Measure["measure"]>> {
  title(title?: string): this {
    this.body.title = title;
    return this;
  }
  noTitle(): this {
    return this.title();
  }
  format(format?: string): this {
    this.body.format = format;
    return this;
  }
  defaultFormat(): this {
    return this.format();
  }
  aggregation(aggregation?: Aggregation): this {
    return this.simple({ aggregation });
  }
  defaultAggregation(): this {
    return this.aggregation();
  }
  ratio(computeRatio = true): this {
    return this.simple({ computeRatio: computeRatio || undefined });
  }
  noRatio(): this {
    return this.ratio(false);
  }
  filters(...filters: FieldFilter[]): this {
    return this.simple({ filters: filters.length ? filters : undefined });
  }
  noFilters(): this {
    return this.filters();
  }

  private simple(changes: Partial<SimpleDefinition>): this {
    const { definition } = this.body;
    if (!("measureDefinition" in definition)) {
      throw new TypeError(`Only a simple measure has ${Object.keys(changes)}.`);
    }
    Object.assign(definition.measureDefinition, changes);
    return this;
  }
}

function buildAttribute(draft: AttributeBuilder["body"], modify?: Modify<AttributeBuilder>): Attribute {
  const builder = new AttributeBuilder(plainCopy(draft));
  modify?.(builder);
  const { localIdentifier = `a_${draft.displayForm.identifier}`, ...rest } = builder.body;
  return plainCopy({ attribute: { localIdentifier, ...rest } });
}

function buildMeasure(draft: MeasureBuilder["body"], modify?: Modify<MeasureBuilder>): Measure {
  const builder = new MeasureBuilder(plainCopy(draft));
  modify?.(builder);
  const body = plainCopy(builder.body);
  return { measure: { ...body, localIdentifier: body.localIdentifier ?? defaultMeasureId(body) } };
}

const derived = (definition: MeasureDefinition, modify?: Modify<MeasureBuilder>): Measure =>
  buildMeasure({ definition }, modify);

export const newAttribute = (field: Ref, modify?: Modify<AttributeBuilder>): Attribute =>
  buildAttribute({ displayForm: toRef(field) }, modify);

/** A changed copy, which keeps its local identifier unless `modify` sets another. */
export const modifyAttribute = ({ attribute }: Attribute, modify?: Modify<AttributeBuilder>): Attribute =>
  buildAttribute(attribute, modify);

export const newMeasure = (item: Ref | MeasureKey, modify?: Modify<MeasureBuilder>): Measure =>
  derived({ measureDefinition: { item: isKey(item) ? item : toRef(item) } }, modify);

/** A changed copy, which keeps its local identifier unless `modify` sets another. */
export const modifyMeasure = ({ measure }: Measure, modify?: Modify<MeasureBuilder>): Measure =>
  buildMeasure(measure, modify);
export const modifySimpleMeasure = modifyMeasure;

export const newArithmeticMeasure = (
  operands: (Measure | string)[],
  operator: ArithmeticOperator,
  modify?: Modify<MeasureBuilder>,
): Measure =>
  derived({ arithmeticMeasure: { measureIdentifiers: operands.map(measureLocalId), operator } }, modify);

/** The master one unit of `popAttribute` earlier: with `spin-test.timestamp.year`, the same period last year. */
export const newPopMeasure = (
  master: Measure | string,
  popAttribute: Ref | Attribute,
  modify?: Modify<MeasureBuilder>,
): Measure =>
  derived(
    {
      popMeasureDefinition: { measureIdentifier: measureLocalId(master), popAttribute: toRef(popAttribute) },
    },
    modify,
  );

export function newPreviousPeriodMeasure(
  master: Measure | string,
  dataSets: { dataSet: Ref; periodsAgo: number }[],
  modify?: Modify<MeasureBuilder>,
): Measure {
  const dateDataSets = dataSets.map(({ dataSet, periodsAgo }) => ({ dataSet: toRef(dataSet), periodsAgo }));
  return derived(
    { previousPeriodMeasure: { measureIdentifier: measureLocalId(master), dateDataSets } },
    modify,
  );
}

function toElements(input: ElementsInput): Elements {
  if (Array.isArray(input)) return { values: input };
  return "uris" in input ? { values: input.uris.map((uri) => uri && elementOfUri(uri)) } : input;
}

export const newPositiveAttributeFilter = (
  field: Ref | Attribute,
  elements: ElementsInput,
): AttributeFilter => ({
  positiveAttributeFilter: { displayForm: toRef(field), in: toElements(elements) },
});

export const newNegativeAttributeFilter = (
  field: Ref | Attribute,
  elements: ElementsInput,
): AttributeFilter => ({
  negativeAttributeFilter: { displayForm: toRef(field), notIn: toElements(elements) },
});

export const newAbsoluteDateFilter = (dataSet: Ref, from?: string, to?: string): DateFilter => ({
  absoluteDateFilter: { dataSet: toRef(dataSet), from, to },
});

export const newRelativeDateFilter = (
  dataSet: Ref,
  granularity: string,
  from: number,
  to: number,
): DateFilter => ({
  relativeDateFilter: { dataSet: toRef(dataSet), granularity, from, to },
});

export const newAllTimeFilter = (dataSet: Ref): DateFilter => newRelativeDateFilter(dataSet, ALL_TIME, 0, 0);

/** A comparison takes `value, treatNullValuesAs`; a range takes `from, to, treatNullValuesAs`. */
export function newMeasureValueFilter(
  measure: Measure | string,
  operator: Comparison | "BETWEEN" | "NOT_BETWEEN",
  ...[first, second, third]: number[]
): MeasureValueFilter {
  const condition =
    operator === "BETWEEN" || operator === "NOT_BETWEEN"
      ? { range: { operator, from: first, to: second, treatNullValuesAs: third } }
      : { comparison: { operator, value: first, treatNullValuesAs: second } };
  return plainCopy({
    measureValueFilter: { measure: { localIdentifier: measureLocalId(measure) }, condition },
  });
}

type Rank = [operator: "TOP" | "BOTTOM", value: number];

export function newRankingFilter(
  measure: Measure | string,
  ...rest: Rank | [attributes: (Attribute | string)[], ...Rank]
): RankingFilter {
  const [operator, value] = rest.slice(-2) as Rank;
  const attributes =
    rest.length === 3 ? rest[0].map((item) => ({ localIdentifier: attributeLocalId(item) })) : undefined;
  return plainCopy({
    rankingFilter: { measure: { localIdentifier: measureLocalId(measure) }, attributes, operator, value },
  });
}

export const newAttributeSort = (
  attribute: Attribute | string,
  direction: SortDirection = "asc",
): SortItem => ({
  attributeSortItem: { attributeIdentifier: attributeLocalId(attribute), direction },
});

/** Orders an attribute's elements by the sum of all their cells. */
export const newAttributeAreaSort = (
  attribute: Attribute | string,
  direction: SortDirection = "asc",
): SortItem => ({
  attributeSortItem: { attributeIdentifier: attributeLocalId(attribute), direction, aggregation: "sum" },
});

export const newAttributeLocator = (
  attribute: Attribute | string,
  element: string | null,
): AttributeLocator => ({
  attributeLocatorItem: { attributeIdentifier: attributeLocalId(attribute), element },
});

export const newMeasureSort = (
  measure: Measure | string,
  direction: SortDirection = "asc",
  locators: Locator[] = [],
): SortItem => ({
  measureSortItem: {
    direction,
    locators: [...locators, { measureLocatorItem: { measureIdentifier: measureLocalId(measure) } }],
  },
});

export const newTotal = (
  type: TotalType,
  measure: Measure | string,
  attribute: Attribute | string,
  alias?: string,
): Total =>
  plainCopy({
    type,
    measureIdentifier: measureLocalId(measure),
    attributeIdentifier: attributeLocalId(attribute),
    alias,
  });

type DimensionItem = Attribute | Total | typeof MeasureGroupIdentifier | (string & {});

/** Totals may also stand among the items. */
export function newDimension(items: DimensionItem[] = [], totals: Total[] = []): Dimension {
  const isTotal = (item: DimensionItem): item is Total => typeof item === "object" && "type" in item;
  const all = [...items.filter(isTotal), ...totals];
  const itemIdentifiers = items.flatMap((item) => (isTotal(item) ? [] : attributeLocalId(item)));
  return all.length ? { itemIdentifiers, totals: all } : { itemIdentifiers };
}

export const newTwoDimensional = (first: DimensionItem[], second: DimensionItem[]): Dimension[] => [
  newDimension(first),
  newDimension(second),
];
