import type { CellValue } from "../../model/cell.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { MeasureAggregationOperator, MeasureKey } from "../../model/measure-key.js";
import { limitsLabel, valueLabel } from "../../ui/cells/index.js";
import { AGGREGATION_NAMES, fieldName, keyLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { Attempts, Population } from "../../ui/population.js";
import type { GridContext } from "./context.js";
import type { GridColumn, GridPage } from "./page.js";

/** A column's name where it stands alone, as in a menu. */
export function columnLabel({ host, fields }: GridContext, { key }: Pick<GridColumn, "key">): string {
  return keyLabel(fields, key, host.t);
}

/** The two lines of a header: what is measured, and on what or within which limits. */
export function headerLines(context: GridContext, column: GridColumn): { name: string; note: string } {
  const { host, store } = context;
  const { key, field, look } = column;
  const { t } = host;
  const operator = key.aggregation_operator ?? "LATEST";
  const isPlain = !key.formatting?.label && !key.time_operator && !field.period;
  const suffix = operator === "LATEST" ? "" : ` (${t(AGGREGATION_NAMES[operator])})`;
  const name = isPlain ? fieldName(field, t) + suffix : columnLabel(context, column);
  const limits =
    look.style.kind === "number"
      ? [limitsLabel(host, look.style, look.style), look.style.limitsVary && t("limits vary")]
          .filter(Boolean)
          .join(" · ")
      : "";
  const owner = field.process?.calculated ? t("Calculated") : (field.process ?? field.component).name;
  if (!limits) return { name, note: owner };
  return {
    name,
    note: field.component.id === store.state.componentId ? limits : `${field.component.name} · ${limits}`,
  };
}

/** The name of a group, or with `from` 0 of it and those around it. */
export function groupLabel(
  { host }: GridContext,
  page: GridPage,
  path: CellValue[],
  from = path.length - 1,
): string {
  const nameAt = (value: CellValue, level: number): string => {
    const { type, formatting } = page.request.groupBy[level];
    return value === null
      ? host.t("(blank)")
      : valueLabel(host, value, { type, formatting, style: page.groupStyles[level] });
  };
  return path.map(nameAt).slice(from).join(" › ");
}

const ATTEMPTS: Partial<Record<MeasureAggregationOperator, Attempts>> = { LATEST: "latest", FIRST: "first" };

/** A column of a process shows one attempt, or is made from them all. */
export function gridPopulation({ t }: MeasuresElement, fields: FieldIndex, keys: MeasureKey[]): Population {
  const figures = keys
    .filter((key) => fields.fieldOf(key).process)
    .map((key) => ({
      name: keyLabel(fields, key, t),
      attempts: [ATTEMPTS[key.aggregation_operator ?? "LATEST"] ?? "all"],
    }));
  return { figures, ofUnits: true };
}
