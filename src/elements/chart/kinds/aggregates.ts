import type { AggregatesRequest, AggregatesResult } from "../../../engine/charts/aggregates.js";
import { valueText, type CellValue } from "../../../model/cell.js";
import type { MeasureFilterCondition } from "../../../model/conditions.js";
import { badRequest } from "../../../model/errors.js";
import { resultKind } from "../../../model/keys.js";
import { GroupAggregationOperator } from "../../../model/measure-key.js";
import { oneOf } from "../../../model/nearest.js";
import type { Details, Mark } from "../../../ui/chart/figure.js";
import { AGGREGATION_NAMES } from "../../../ui/labels.js";
import {
  attemptsOfKey,
  isNumeric,
  keyAttribute,
  mainKey,
  notesAmong,
  withAttempts,
  type ChartKind,
} from "./kind.js";
import { AGGREGATE_OPTIONS } from "./point-options.js";
import { Quantity } from "./quantity.js";
import { withoutValueNote } from "./statistics.js";

interface AggregatesChartRequest extends AggregatesRequest {
  operator: GroupAggregationOperator;
  asLine: boolean;
}

/** Keeps the rows of a group. A row is in the blank group only if none of its members has a value. */
function groupCondition({ key, style }: Quantity, value: CellValue): MeasureFilterCondition {
  return value === null
    ? { key, operator: "IS_BLANK", value: "", match: "all" }
    : { key, operator: "EQUALS", value: valueText(value, style.kind) };
}

/** `scatter` and `line` with `aggregate`: the figures of the grid's group rows. */
export const aggregates: ChartKind<AggregatesChartRequest, AggregatesResult> = {
  options: AGGREGATE_OPTIONS,

  request(asking) {
    const { chart, type, fields, scope, state } = asking;
    const name = String(chart.aggregate).replace(/^avg$/i, "AVERAGE");
    const operator = oneOf(name, Object.values(GroupAggregationOperator), "aggregate");
    const x = withAttempts(chart, keyAttribute(fields, chart.x, "x")) ?? state.groupBy[0];
    const y = mainKey(asking);
    if (!x || !y) return undefined;
    const field = fields.fieldOf(y);
    const isExtremeTime = resultKind(field, y) === "time" && (operator === "MIN" || operator === "MAX");
    if (operator !== "COUNT" && !isNumeric(fields, y) && !isExtremeTime) {
      const message = `aggregate: ${operator} makes no sense for "${field.reference}", a ${field.type} measure.`;
      throw badRequest(`${message} Use COUNT.`, "aggregate");
    }
    const series = withAttempts(chart, keyAttribute(fields, chart.series, "series"));
    return { scope, x, y, series, operator, asLine: type === "line" };
  },

  run: (request, store, signal) => store.query("chart.aggregates", request, { signal }),

  population: (_, { y }) => ({ attempts: attemptsOfKey(y, "latest"), ofUnits: true }),

  figure(result, request, showing) {
    const { t, formatter, filter } = showing;
    const { operator, asLine } = request;
    const { categories, categoryCount, seriesCount, seriesStyle, total } = result;
    if (categories.length === 0) return undefined;
    const x = new Quantity(showing, request.x, result.xStyle);
    const y = new Quantity(showing, request.y, result.yStyle);
    const by = seriesStyle && new Quantity(showing, request.series!, seriesStyle);
    const isCount = operator === "COUNT";
    const hasLimits = !isCount && operator !== "SUM";
    const operatorName = t(AGGREGATION_NAMES[operator]);
    const name = `${y.name} · ${operatorName}`;
    const write = (value: number): string =>
      isCount ? formatter.number(value) : operator === "AVERAGE" ? y.computed(value) : y.text(value);
    const labels = categories.map((value) => x.text(value));

    const series = result.series.map(({ value: seriesValue, summaries }, color) => ({
      name: by?.text(seriesValue),
      color,
      shape: asLine ? ("line" as const) : ("points" as const),
      marks: summaries.map((summary, index): Mark => {
        const value = summary?.[operator];
        if (value == null) return { x: index, y: NaN };
        const groups: [Quantity, CellValue][] = [[x, categories[index]]];
        if (by) groups.push([by, seriesValue]);
        const id = JSON.stringify(groups.map(([, value]) => value));
        const label = groups
          .map(([quantity, value]) => `${quantity.name}: ${quantity.text(value)}`)
          .join(", ");
        const filterBy = groups.map((group) => groupCondition(...group));
        const rows: Details["rows"] = by ? [[by.name, by.text(seriesValue)]] : [];
        rows.push([operatorName, write(value)]);
        if (!isCount) rows.push([t("Values"), formatter.number(summary!.COUNT!)]);
        rows.push(...y.failedRow(summary!.failed, total.failed > 0));
        return {
          x: index,
          y: value,
          id,
          details: () => ({ title: labels[index], rows }),
          pick: filter && (() => filter({ label, filterBy }, { id })),
        };
      }),
    }));
    const cut = (shown: number, total: number, { name }: Quantity): string[] =>
      shown < total ? [t("Showing {shown} of the {total} values of {name}.", { shown, total, name })] : [];
    return {
      title: t("{y} by {x}", { y: name, x: x.name }),
      itemName: x.name,
      x: { title: x.name, kind: "category", labels },
      y: isCount
        ? { title: operatorName, kind: "number", whole: true, fromZero: true }
        : { ...y.axis, whole: false },
      series,
      rules: hasLimits ? y.limits("y") : [],
      facts: total[operator] === null ? [] : [{ label: t("Overall"), text: write(total[operator]) }],
      notes: [
        ...notesAmong(
          withoutValueNote(result.failedBlank, t),
          hasLimits && y.style.limitsVary && t("Limits differ between values, and are not drawn."),
          !isCount && y.style.unitsVary && t("A group whose values are in different units has no figure."),
        ),
        ...cut(categories.length, categoryCount, x),
        ...(by ? cut(series.length, seriesCount, by) : []),
      ],
    };
  },
};
