// A checked execution, with attributes and measures named by their positions. Planning reads no data.
import { badRequest } from "../../model/errors.js";
import {
  MeasureGroupIdentifier,
  type DefinitionInput,
  type ExecutionDefinition,
  type FieldFilter,
  type LocalRef,
  type MeasureValueFilter,
  type ObjRef,
  type RankingFilter,
  type SortDirection,
  type SortItem,
  type TotalType,
} from "../../model/execution/definition.js";
import { isFieldFilter, readFieldFilter } from "../../model/execution/filters.js";
import { readMeasure } from "../../model/execution/items.js";
import { checkLocalId, normalizeDefinition } from "../../model/execution/normalize.js";
import { readOutline, type Outline } from "../../model/execution/outline.js";
import type { Field } from "../../model/field.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { elementKey } from "./element-keys.js";
import { FormulaCompiler, type Formula } from "./formula.js";
import { recordFilters } from "./record-filters.js";
import type { ElementKey, RecordFilter, Schema } from "./seam.js";

export interface ExecutionRequest {
  definition: DefinitionInput;
  /** Without one, nothing but the definition narrows the data. */
  scope?: Scope;
  /** The instant from which relative dates count. */
  now: number;
  /** Also works out why figures are missing, and tests what capability indices assume. */
  notes?: boolean;
  outline?: Outline;
}

/** `depth` is how many of the dimension's attributes it keeps. */
export interface PlannedTotal {
  type: TotalType;
  measure: number;
  depth: number;
}

export type PlannedSort = { direction: SortDirection } & (
  | { attribute: number; byArea: boolean }
  /** `keys` pick a line of the other dimension: one for each attribute that is not collapsed into `total`. */
  | { measure: number; keys: ElementKey[]; total?: TotalType }
);

export interface PlannedDimension {
  attributes: number[];
  /** How many attributes come before the measures; -1 if these are elsewhere. */
  measureLevel: number;
  totals: PlannedTotal[];
  sorts: PlannedSort[];
}

/** A filter on aggregated values, which are taken at `grain`. */
export interface ResultFilter {
  filter: MeasureValueFilter | RankingFilter;
  formula: Formula;
  grain: number[];
}

export interface Plan {
  schema: Schema;
  definition: ExecutionDefinition;
  attributes: Field[];
  measures: Formula[];
  filters: RecordFilter[];
  resultFilters: ResultFilter[];
  dimensions: PlannedDimension[];
  withNotes: boolean;
  outline?: Outline;
}

class LocalIds {
  readonly attributes: string[];
  readonly measures: string[];

  constructor(definition: ExecutionDefinition) {
    this.attributes = definition.attributes.map(({ attribute }) => attribute.localIdentifier);
    this.measures = definition.measures.map(({ measure }) => measure.localIdentifier);
  }

  attribute(id: string, where: string): number {
    checkLocalId(id, this.attributes, "an attribute of this execution", where);
    return this.attributes.indexOf(id);
  }

  measure(id: string, where: string): number {
    checkLocalId(id, this.measures, "a measure of this execution", where);
    return this.measures.indexOf(id);
  }
}

function planSort(plan: Plan, ids: LocalIds, sort: SortItem): void {
  const { dimensions, schema } = plan;
  if ("attributeSortItem" in sort) {
    const { attributeIdentifier, direction, aggregation } = sort.attributeSortItem;
    const attribute = ids.attribute(attributeIdentifier, "A sort");
    const dimension = dimensions.find(({ attributes }) => attributes.includes(attribute))!;
    dimension.sorts.push({ direction, attribute, byArea: Boolean(aggregation) });
    return;
  }
  const { direction, locators } = sort.measureSortItem;
  const measureId = locators.find((item) => "measureLocatorItem" in item)?.measureLocatorItem
    .measureIdentifier;
  const measure = ids.measure(measureId ?? "", "A sort's measureLocatorItem");
  const beside = dimensions.find(({ measureLevel }) => measureLevel >= 0)!;
  const located = new Map(
    locators
      .flatMap((item) => ("measureLocatorItem" in item ? [] : [Object.values(item)[0]]))
      .map((body) => [ids.attribute(body.attributeIdentifier, "A locator"), body]),
  );
  const sorted = dimensions.find((dimension) => dimension !== beside);
  if (!sorted) return;
  const keys: ElementKey[] = [];
  let total: TotalType | undefined;
  for (const attribute of beside.attributes) {
    const [locator, id] = [located.get(attribute), ids.attributes[attribute]];
    if (!locator) throw badRequest(`The sort by "${measureId}" needs a locator for "${id}".`, id);
    if ((total = locator.totalFunction)) break;
    keys.push(elementKey(schema, plan.attributes[attribute], locator.element));
  }
  sorted.sorts.push({ direction, measure, keys, total });
}

function planResultFilters(plan: Plan, ids: LocalIds, compiler: FormulaCompiler): ResultFilter[] {
  const { fields } = plan.schema;
  const attributeOf = (ref: LocalRef | ObjRef): number => {
    if ("localIdentifier" in ref) return ids.attribute(ref.localIdentifier, "A filter");
    const index = plan.attributes.indexOf(fields.get(ref.identifier));
    return index < 0 ? ids.attribute(ref.identifier, "A filter") : index;
  };
  const planned = plan.definition.filters.flatMap((filter) => {
    if (isFieldFilter(filter)) return [];
    const isRanking = "rankingFilter" in filter;
    const { measure } = isRanking ? filter.rankingFilter : filter.measureValueFilter;
    const formula =
      "localIdentifier" in measure
        ? plan.measures[ids.measure(measure.localIdentifier, "A filter")]
        : compiler.compile(readMeasure(fields, measure.identifier));
    if (!isRanking && !filter.measureValueFilter.conditions!.length) return [];
    const refs = isRanking ? filter.rankingFilter.attributes : filter.measureValueFilter.dimensionality;
    const named = refs?.length ? refs.map(attributeOf) : undefined;
    const grain = [...plan.attributes.keys()].filter((index) => named?.includes(index) ?? true);
    // A share is tested by its raw value, and worked out again from what is left.
    return { filter, grain, formula: formula.type === "share" ? formula.operands[0] : formula };
  });
  return planned.sort((a, b) => Number("rankingFilter" in a.filter) - Number("rankingFilter" in b.filter));
}

function checkCombinations({ resultFilters, dimensions, measures, outline }: Plan): void {
  const kinds = resultFilters.map(({ filter }) => Object.keys(filter)[0]);
  if (kinds.length && (outline?.groups || outline?.ranking || outline?.shareOf))
    throw badRequest(
      `An outline's groups, ranking and shares cannot be combined with a ${kinds[0]}.`,
      "outline",
    );
  if (kinds.length && dimensions.some(({ totals }) => totals.some(({ type }) => type === "nat"))) {
    throw badRequest(
      `A nat total cannot be combined with a ${kinds[0]}. Use another type of total.`,
      "totals",
    );
  }
  if (kinds.includes("rankingFilter") && measures.some(({ type }) => type === "share")) {
    throw badRequest("A rankingFilter cannot be combined with computeRatio.", "rankingFilter");
  }
}

export function planExecution(schema: Schema, request: ExecutionRequest): Plan {
  const { fields } = schema;
  const definition = normalizeDefinition(fields, request.definition);
  const ids = new LocalIds(definition);
  const attributes = definition.attributes.map(({ attribute }) =>
    fields.get(attribute.displayForm.identifier),
  );
  const filters: FieldFilter[] = [
    ...(request.scope ? recordScope(request.scope).filters : []).map((filter) =>
      readFieldFilter(fields, filter),
    ),
    ...definition.filters.filter(isFieldFilter),
  ];
  const compiler = new FormulaCompiler(schema, definition.measures, attributes, filters, request.now);
  const dimensions = definition.dimensions.map(({ itemIdentifiers, totals = [] }): PlannedDimension => {
    const own = itemIdentifiers.filter((id) => id !== MeasureGroupIdentifier);
    return {
      attributes: own.map((id) => ids.attributes.indexOf(id)),
      measureLevel: itemIdentifiers.indexOf(MeasureGroupIdentifier),
      totals: totals.map(({ type, measureIdentifier, attributeIdentifier }) => ({
        type,
        measure: ids.measures.indexOf(measureIdentifier),
        depth: own.indexOf(attributeIdentifier),
      })),
      sorts: [],
    };
  });
  const plan: Plan = {
    schema,
    definition,
    attributes,
    measures: definition.measures.map((measure) => compiler.compile(measure)),
    filters: recordFilters(schema, filters, request.now),
    resultFilters: [],
    dimensions,
    withNotes: Boolean(request.notes),
    outline: request.outline && readOutline(request.outline),
  };
  if (plan.outline?.ranking) ids.measure(plan.outline.ranking.measure, "The ranking");
  plan.resultFilters = planResultFilters(plan, ids, compiler);
  for (const sort of definition.sortBy) planSort(plan, ids, sort);
  checkCombinations(plan);
  return plan;
}
