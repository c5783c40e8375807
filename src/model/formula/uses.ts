import type { FieldIndex } from "../field-index.js";
import type { Field } from "../field.js";

/** Members of keys, conditions, filters and requests whose text is no reference, even where it is spelt like one. */
const PLAIN_TEXT = new Set([
  "type",
  "component_id",
  "componentId",
  "aggregation",
  "aggregation_operator",
  "formatting",
  "operator",
  "value",
  "values",
  "match",
  "direction",
  "search",
  "literal",
]);

/** The calculated columns that some JSON names, as a reference, a metric or in a key. */
export function calculatedIn(fields: FieldIndex, json: unknown): Field[] {
  const found = new Set<Field>();
  const visit = (value: unknown): void => {
    if (typeof value === "object" && value)
      for (const [name, member] of Object.entries(value)) if (!PLAIN_TEXT.has(name)) visit(member);
    if (typeof value !== "string") return;
    const { reference } = fields.splitSuffix(value);
    const field = fields.find(reference) ?? fields.findMetric(reference)?.field;
    const id = field?.dataset?.calculated ? field.dataset.id : field?.process?.calculated;
    if (id !== undefined) found.add(fields.get(id));
  };
  visit(json);
  return [...found];
}
