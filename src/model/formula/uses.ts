import type { FieldIndex } from "../field-index.js";
import type { Field } from "../field.js";

/** The calculated columns that some JSON names, as a reference, a metric or in a key. Plain text of the same spelling counts too. */
export function calculatedIn(fields: FieldIndex, json: unknown): Field[] {
  const found = new Set<Field>();
  const visit = (value: unknown): void => {
    if (typeof value === "object" && value) Object.values(value).forEach(visit);
    if (typeof value !== "string") return;
    const { reference } = fields.splitSuffix(value);
    const field = fields.find(reference) ?? fields.findMetric(reference)?.field;
    const id = field?.dataset?.calculated ? field.dataset.id : field?.process?.calculated;
    if (id !== undefined) found.add(fields.get(id));
  };
  visit(json);
  return [...found];
}
