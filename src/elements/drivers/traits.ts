import { valueText } from "../../model/cell.js";
import type { FilterConditionOperator } from "../../model/conditions.js";
import type { Drivers, Trait } from "../../model/drivers.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { keyOf } from "../../model/keys.js";
import { DAY } from "../../model/time-zone.js";
import type { ViewFilter } from "../../state/state.js";
import { fieldLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

export function periodText(
  { formatter }: MeasuresElement,
  { from, to }: { from: number; to: number },
): string {
  return [from, to]
    .map((time) => formatter.time(time, to - from > 3 * DAY ? "date" : "datetime"))
    .join(" – ");
}

/** A trait's field and its value, in words. */
export function traitWords(host: MeasuresElement, field: Field, trait: Trait): [string, string] {
  const { t, formatter } = host;
  const name = field.property === "identifier" ? field.component.name : fieldLabel(field, t);
  switch (trait.test) {
    case "equals":
      return [name, field.kind !== "flag" ? trait.value : trait.value === "true" ? t("Yes") : t("No")];
    case "failed":
      return [name, t("Failed at first")];
    case "between":
      return [name, periodText(host, trait)];
    default:
      return [
        name,
        `${trait.test === "atLeast" ? "≥" : "≤"} ${formatter.value(trait.value, field)} ${field.dataset?.unit ?? ""}`.trim(),
      ];
  }
}

/**
 * A name narrows the other views to the records that have it, and anything else to whole rows. So does a name from
 * the rows' own first attempt, since a filter on records would test each row's last.
 */
export function traitFilter(
  fields: FieldIndex,
  trait: Trait,
  { outcome, attempt }: Drivers,
  rowsId: string,
): Pick<ViewFilter, "filterBy" | "filters"> {
  const field = fields.get(trait.field);
  const isFirstRun = attempt === "FIRST" && field.process === fields.get(outcome).process;
  const condition = (operator: FilterConditionOperator, value: string): Pick<ViewFilter, "filterBy"> => {
    const isFirst = operator === "FAILED" || isFirstRun;
    return {
      filterBy: [
        { key: { ...keyOf(field), ...(isFirst && { aggregation_operator: "FIRST" }) }, operator, value },
      ],
    };
  };
  switch (trait.test) {
    case "equals":
      return field.kind === "text" && !(isFirstRun && field.component.id === rowsId)
        ? {
            filters: [
              {
                positiveAttributeFilter: {
                  displayForm: { identifier: trait.field },
                  in: { values: [trait.value] },
                },
              },
            ],
          }
        : condition("EQUALS", trait.value);
    case "failed":
      return condition("FAILED", "");
    case "between":
      return condition(
        "BETWEEN",
        JSON.stringify([trait.from, trait.to].map((time) => valueText(time, "time"))),
      );
    default:
      return condition(
        trait.test === "atLeast" ? "GREATER_THAN_OR_EQUAL" : "LESS_THAN_OR_EQUAL",
        String(trait.value),
      );
  }
}
