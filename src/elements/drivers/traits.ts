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
  // All runs of a wafer have one time, so a period may be a single moment.
  return [...new Set([from, to])]
    .map((time) => formatter.time(time, to - from > 3 * DAY ? "date" : "datetime"))
    .join(" – ");
}

/** A trait's field and its value in words: once, or twice for a pair. */
export function traitWords(host: MeasuresElement, fields: FieldIndex, trait: Trait): [string, string][] {
  return trait.test === "both"
    ? trait.traits.flatMap((half) => traitWords(host, fields, half))
    : [singleWords(host, fields.get(trait.field), trait)];
}

/** Traits of one field share its name: `Work order WO-1, WO-2; Station ST-3`. */
export function traitList(host: MeasuresElement, fields: FieldIndex, traits: Trait[]): string {
  const byName = new Map<string, string[]>();
  for (const trait of traits) {
    const words = traitWords(host, fields, trait).flat();
    const name = words
      .slice(0, -1)
      .map((word, at) => (at === 1 ? `${word} +` : word))
      .join(" ");
    byName.set(name, [...(byName.get(name) ?? []), words[words.length - 1]]);
  }
  return [...byName].map(([name, values]) => `${name} ${values.join(", ")}`).join("; ");
}

function singleWords(
  host: MeasuresElement,
  field: Field,
  trait: Exclude<Trait, { test: "both" }>,
): [string, string] {
  const { t, formatter } = host;
  const name = field.property === "identifier" ? field.component.name : fieldLabel(field, t);
  switch (trait.test) {
    case "equals":
      return [name, field.kind !== "flag" ? trait.value : trait.value === "true" ? t("Yes") : t("No")];
    case "failed":
      return [name, t("Failed at first")];
    case "between":
      return [name, periodText(host, trait)];
    case "missing":
      return [name, t("Not recorded")];
    case "recorded":
      return [name, t("Recorded")];
    default:
      return [
        name,
        `${trait.test === "atLeast" ? "≥" : "≤"} ${formatter.value(trait.value, field)} ${field.dataset?.unit ?? ""}`.trim(),
      ];
  }
}

type TraitFilter = Pick<ViewFilter, "filterBy" | "filters">;

export function serialFilter(fields: FieldIndex, componentId: string, serials: string[]): TraitFilter {
  const key = keyOf(fields.property(componentId, "identifier"));
  return { filterBy: [{ key, operator: "IN", value: JSON.stringify(serials) }] };
}

/**
 * A name narrows the other views to the records that have it, and anything else to whole rows. So does a name from
 * the rows' own first attempt, since a filter on records would test each row's last.
 */
export function traitFilter(fields: FieldIndex, trait: Trait, result: Drivers, rowsId: string): TraitFilter {
  const { outcome, attempt } = result;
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
    case "missing":
      return condition("IS_BLANK", "");
    case "recorded":
      return condition("IS_NOT_BLANK", "");
    case "both": {
      const halves = trait.traits.map((half) => traitFilter(fields, half, result, rowsId));
      return {
        filterBy: halves.flatMap((half) => half.filterBy ?? []),
        filters: halves.flatMap((half) => half.filters ?? []),
      };
    }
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
