import { html } from "lit";
import type { ColumnStyle } from "../../engine/units/describe.js";
import type { GroupSummary } from "../../engine/units/groups.js";
import type { GroupAggregationOperator } from "../../model/measure-key.js";
import { valueLabel } from "../../ui/cells/index.js";
import type { MenuEntry } from "../../ui/controls/index.js";
import { AGGREGATION_NAMES } from "../../ui/labels.js";
import type { CellView } from "../../ui/table/model.js";
import type { GridContext } from "./context.js";
import type { GridColumn } from "./page.js";

export const SUMMARY_CHOICES = ["COUNT", "AVERAGE", "MIN", "MAX", "SUM", "NONE"] as const;
export type SummaryChoice = (typeof SUMMARY_CHOICES)[number];

function choicesFor({ kind, unitsVary }: ColumnStyle): readonly SummaryChoice[] {
  if (unitsVary) return ["COUNT", "NONE"];
  if (kind === "number" || kind === "duration") return SUMMARY_CHOICES;
  return kind === "time" ? ["COUNT", "MIN", "MAX", "NONE"] : ["COUNT", "NONE"];
}

/** The user's choice, else the page's, else the average: the first that suits the column's values. */
export function summaryChoice(
  { layout, defaultSummary }: GridContext,
  { id, look }: GridColumn,
): SummaryChoice {
  const valid = choicesFor(look.style);
  const wishes = [layout.summaries[id] as SummaryChoice, defaultSummary ?? "AVERAGE"];
  return wishes.find((wish) => valid.includes(wish)) ?? "NONE";
}

export function summaryLabel(
  { host }: GridContext,
  { key, look }: GridColumn,
  summary: GroupSummary,
  operator: GroupAggregationOperator,
): string {
  const value = summary[operator];
  if (value === null) return "";
  if (operator === "COUNT") return host.formatter.number(value);
  const { kind, decimals } = look.style;
  if (operator !== "AVERAGE" || (key.aggregation_operator === "AVERAGE" && decimals !== undefined))
    return valueLabel(host, value, look);
  // A mean has more places than its values, but not all that a division gives.
  if (decimals !== undefined)
    return valueLabel(host, value, { ...look, style: { kind, decimals: decimals + 2 } });
  const isExact = look.formatting?.number_format || Math.abs(value) >= 1e7;
  return valueLabel(host, isExact ? value : Number(value.toPrecision(8)), look);
}

export function summaryCell(
  context: GridContext,
  column: GridColumn,
  summary: GroupSummary | null | undefined,
): CellView {
  if (!summary) return {};
  const { t, formatter } = context.host;
  const choice = summaryChoice(context, column);
  const label = choice === "NONE" ? "" : summaryLabel(context, column, summary, choice);
  const name = label && t(AGGREGATION_NAMES[choice as GroupAggregationOperator]);
  const failures = summary.failed
    ? t("{failed} of {count} failed", {
        failed: summary.failed,
        count: summary.COUNT! + (summary.failedWithoutValue ?? 0),
      })
    : "";
  const failed = html`<span class="failures" role="img" aria-label=${failures}>
    <span class="mark fail"></span>${formatter.number(summary.failed)}
  </span>`;
  const figure = html`<span class="figure"
    ><span class="operator">${name}</span><span class="text">${label}</span></span
  >`;
  return {
    className: column.isNumeric ? "end" : "",
    title: [label && `${name}: ${label}`, failures].filter(Boolean).join("\n"),
    content: html`<div class="summary-cell">${label && figure}${failures && failed}</div>`,
  };
}

/** The summaries that suit a column, each with its figure where one is at hand. */
export function summaryMenu(
  context: GridContext,
  column: GridColumn,
  summary?: GroupSummary | null,
): MenuEntry[] {
  const { host, layout } = context;
  return choicesFor(column.look.style).map((choice) => ({
    label: choice === "NONE" ? host.t("None") : host.t(AGGREGATION_NAMES[choice]),
    hint: summary && choice !== "NONE" ? summaryLabel(context, column, summary, choice) : undefined,
    radio: true,
    checked: choice === summaryChoice(context, column),
    action: () => context.changeLayout({ summaries: { ...layout.summaries, [column.id]: choice } }),
  }));
}
