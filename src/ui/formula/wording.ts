import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import type { Translate } from "../translate.js";

/** How a calculated column pairs its operands, and what its limits decide. */
export function calculationNotes(
  fields: FieldIndex,
  { dataset, process, component }: Field,
  t: Translate,
): string[] {
  const { plan } = dataset!.calculated!;
  const members = plan.operands.flatMap((operand) => ("of" in operand ? operand.of.componentId : []));
  const parts = [...new Set(members)].map((id) => fields.component(id).name).join(", ");
  // Trial limits, which do judge entries, make a copy of the dataset in the layer above.
  const isOnTrial = fields.below?.find(dataset!.id) && fields.below.get(dataset!.id).dataset !== dataset;
  const hasOwnLimits = (dataset!.lsl ?? dataset!.usl) !== undefined && !isOnTrial;
  return [
    process!.calculated
      ? t("One value for each {name}, from the latest attempts unless the formula names others.", {
          name: component.name,
        })
      : t("One value for each run of {name}, from the values of that run.", { name: process!.name }),
    parts && t("It is blank unless every {name} in it has a value.", { name: parts }),
    hasOwnLimits ? t("Its limits judge only its own values. They change no result or yield.") : "",
  ].filter(Boolean);
}

/** `Gap = [Bore] - [Pin]` and its notes, a line each. None for a field that is not calculated. */
export function calculationLines(fields: FieldIndex, field: Field, t: Translate): string[] {
  const { dataset } = field;
  if (!dataset?.calculated) return [];
  return [`${dataset.name} = ${dataset.calculated.formula}`, ...calculationNotes(fields, field, t)];
}
