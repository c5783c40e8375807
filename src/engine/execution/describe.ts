// The descriptors of a result: what its dimensions hold, with names and formats.
import { aggregationWording } from "../../model/aggregation-names.js";
import type { Measure, SimpleDefinition } from "../../model/execution/definition.js";
import { isKey } from "../../model/execution/filters.js";
import { savedMeasure, savedMetric } from "../../model/execution/items.js";
import type {
  Attempts,
  AttributeDescriptor,
  DimensionDescriptor,
  ExecutionDescription,
  MeasureDescriptor,
} from "../../model/execution/result.js";
import { phrase, spell, type Wording } from "../../model/execution/wording.js";
import type { Field } from "../../model/field.js";
import { totalsAt } from "./axis.js";
import { leavesOf, quantityOf, type Formula, type Leaf } from "./formula.js";
import type { Plan } from "./plan.js";
import type { RecordFilter, Reducer } from "./seam.js";

const FORMATS = { plain: "#,##0.00", count: "#,##0", share: "#,##0.00%", rate: "#,##0.0%" };

const COUNTS: Reducer[] = ["count", "records", "values", "failures"];

const OPERATOR_NAMES = {
  sum: "{a} + {b}",
  difference: "{a} − {b}",
  multiplication: "{a} × {b}",
  ratio: "{a} / {b}",
};

function ownedBy({ dataset, process, component }: Field, english: string): Wording {
  const values = { owner: (dataset ?? process ?? component).name, name: { english, values: {} } };
  return { english: "{owner} · {name}", values };
}

const fieldWording = (field: Field): Wording =>
  field.dataset && !field.period ? field.name : ownedBy(field, field.name);

const qualified = (name: Wording, qualifier: Wording | undefined | false): Wording =>
  qualifier ? { english: "{name} ({qualifier})", values: { name, qualifier } } : name;

function simpleWording({ schema: { fields } }: Plan, { item, aggregation }: SimpleDefinition): Wording {
  const how = aggregation && aggregationWording(aggregation);
  if (isKey(item)) {
    const perUnit = item.aggregation_operator && aggregationWording(item.aggregation_operator);
    return qualified(item.formatting?.label ?? qualified(fieldWording(fields.fieldOf(item)), perUnit), how);
  }
  const [saved, metric] = [savedMetric(fields, item.identifier), fields.findMetric(item.identifier)];
  if (saved) return String(saved.name ?? saved.title ?? saved.id);
  if (!metric) return qualified(fieldWording(fields.get(item.identifier)), how);
  return qualified(
    ownedBy(metric.field, metric.name),
    ["count", "failures"].includes(metric.metric) && aggregation === "runsum" && how,
  );
}

const measureById = ({ definition }: Plan, id: string): Measure =>
  definition.measures.find(({ measure }) => measure.localIdentifier === id)!;

function measureWording(plan: Plan, { measure }: Measure): Wording {
  const { definition, alias = measure.title } = measure;
  if (alias) return alias;
  if ("measureDefinition" in definition) {
    const simple = definition.measureDefinition;
    return qualified(simpleWording(plan, simple), simple.computeRatio && phrase("Share"));
  }
  const nameOf = (id: string): Wording => measureWording(plan, measureById(plan, id));
  if ("arithmeticMeasure" in definition) {
    const { operator, measureIdentifiers } = definition.arithmeticMeasure;
    const [a, b] = measureIdentifiers.map(nameOf);
    if (operator === "change") return phrase("Change of {a} from {b}", { a, b });
    return { english: OPERATOR_NAMES[operator], values: { a, b } };
  }
  const name = nameOf(Object.values(definition)[0].measureIdentifier);
  const isLastYear =
    "popMeasureDefinition" in definition &&
    /year$/.test(definition.popMeasureDefinition.popAttribute.identifier);
  return isLastYear ? phrase("{name} - SP year ago", { name }) : phrase("{name} - period ago", { name });
}

/** The format that is stated for a measure: its own, its master's, its key's or its saved metric's. */
function statedFormat(plan: Plan, { measure: { definition, format } }: Measure): string | undefined {
  if (format || "arithmeticMeasure" in definition) return format;
  if (!("measureDefinition" in definition)) {
    const master = measureById(plan, Object.values(definition)[0].measureIdentifier);
    return master && statedFormat(plan, master);
  }
  const { item } = definition.measureDefinition;
  return isKey(item)
    ? item.formatting?.number_format
    : savedMeasure(plan.schema.fields, item.identifier)?.measure.format;
}

function formatOf(formula: Formula, stated: string | undefined): string {
  if (formula.type === "share" || formula.type === "change") return FORMATS.share;
  const leaves = leavesOf(formula);
  if (formula.type === "leaf" && formula.reducer === "count") return FORMATS.count;
  if (stated || formula.type === "ratio" || formula.type === "multiplication") return stated ?? FORMATS.plain;
  if (leaves.every(({ reducer }) => COUNTS.includes(reducer))) return FORMATS.count;
  const isRate = leaves.every(({ source, reducer }) => source.attempt || reducer === "fail_rate");
  return isRate ? FORMATS.rate : FORMATS.plain;
}

function attemptsOf(
  plan: Plan,
  { source: { field, attempt, key }, reducer, filters }: Leaf,
): Attempts | undefined {
  // A property of units has no attempts, but a process that it is sliced or filtered by is read at its latest.
  const slicedBy = [...plan.attributes, ...filters.map((filter) => filter.field)];
  if (!field.process) return slicedBy.some(({ process }) => process) ? "latest" : undefined;
  if (reducer === "final_yield") return "latest";
  if (reducer === "retest_rate") return "all";
  const keepsFirst = (filter: RecordFilter): boolean =>
    filter.field.property === "attempt" &&
    filter.field.process === field.process &&
    filter.type === "in" &&
    !filter.negated &&
    String(filter.keys) === "1";
  const operator = key && (key.aggregation_operator ?? "LATEST");
  if (operator === "LATEST") return "latest";
  return attempt || operator === "FIRST" || (!key && filters.some(keepsFirst)) ? "first" : "all";
}

function isAdditive(formula: Formula): boolean {
  if (formula.type === "leaf") return ["sum", "records", "values", "failures"].includes(formula.reducer);
  return (
    ["share", "running", "sum", "difference"].includes(formula.type) && formula.operands.every(isAdditive)
  );
}

function describeMeasure(plan: Plan, measure: Measure, formula: Formula): MeasureDescriptor {
  const { localIdentifier, definition } = measure.measure;
  const wording = measureWording(plan, measure);
  const item = "measureDefinition" in definition ? definition.measureDefinition.item : undefined;
  const identifier = isKey(item) ? plan.schema.fields.fieldOf(item).reference : item?.identifier;
  const stated = statedFormat(plan, measure);
  const format = formatOf(formula, stated);
  const leaves = leavesOf(formula);
  const { compared } = leaves[0];
  const filters = [...new Set(leaves.flatMap(({ ownFilters }) => ownFilters))];
  const records = leaves.find(({ shifts }) => shifts.length === 0)?.drill;
  return {
    measureHeaderItem: {
      localIdentifier,
      name: spell(wording),
      wording,
      format,
      ...(!stated && format === FORMATS.plain && { isDefaultFormat: true }),
      ...quantityOf(formula),
      ...(identifier && { identifier, uri: identifier, ref: { identifier } }),
      ...(records && { records }),
      attempts: [...new Set(leaves.flatMap((leaf) => attemptsOf(plan, leaf) ?? []))],
      additive: isAdditive(formula),
      ...(filters.length > 0 && { filters }),
      ...(compared && { compared }),
    },
  };
}

function describeAttribute(plan: Plan, dimension: number, depth: number): AttributeDescriptor {
  const index = plan.dimensions[dimension].attributes[depth];
  const field = plan.attributes[index];
  const { localIdentifier, alias } = plan.definition.attributes[index].attribute;
  const wording = alias ?? fieldWording(field);
  const named = { identifier: field.reference, uri: field.reference, name: spell(wording) };
  const types = new Set(totalsAt(plan.dimensions[dimension], depth, dimension).map(({ type }) => type));
  return {
    attributeHeader: {
      localIdentifier,
      ...named,
      wording,
      ref: { identifier: field.reference },
      formOf: named,
      kind: field.kind,
      ...(field.period && { granularity: field.period }),
      totalItems: [...types].map((name) => ({ totalHeaderItem: { name } })),
    },
  };
}

export function describePlan(plan: Plan): ExecutionDescription {
  const { definition } = plan;
  const items = definition.measures.map((measure, index) =>
    describeMeasure(plan, measure, plan.measures[index]),
  );
  const dimensions = plan.dimensions.map(({ attributes, measureLevel }, dimension) => {
    const headers: DimensionDescriptor["headers"] = attributes.map((_, depth) =>
      describeAttribute(plan, dimension, depth),
    );
    if (measureLevel >= 0 && items.length) headers.splice(measureLevel, 0, { measureGroupHeader: { items } });
    return { headers };
  });
  return { definition, dimensions };
}
