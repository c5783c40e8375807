import type { Category } from "../../../engine/charts/categories.js";
import type { PointsRequest, PointsResult } from "../../../engine/charts/points.js";
import { lineageComponents } from "../../../model/catalog.js";
import { valueText } from "../../../model/cell.js";
import { pointAt, type Point } from "../../../model/chart-points.js";
import type { MeasureFilterCondition } from "../../../model/conditions.js";
import { badRequest } from "../../../model/errors.js";
import { keyOf, resultKind } from "../../../model/keys.js";
import {
  categoryRange,
  type Axis,
  type Details,
  type Fact,
  type Figure,
  type Mark,
  type Region,
  type Series,
} from "../../../ui/chart/figure.js";
import { keyLabel } from "../../../ui/labels.js";
import { withFittedLine } from "./fitted-line.js";
import { POINT_OPTIONS } from "./point-options.js";
import {
  withAttempts,
  attemptsOfKey,
  keyAttribute,
  isNumeric,
  mainKey,
  notesAmong,
  type ChartKind,
  type Showing,
} from "./kind.js";
import { Quantity } from "./quantity.js";
import { withoutValueNote } from "./statistics.js";

function brushOf(
  sides: Partial<Record<keyof Region, Quantity>>,
  rowsId: string,
  { filter, fields }: Showing,
): Figure["brush"] {
  if (!filter) return undefined;
  const axes = (["x", "y"] as const).filter((name) => sides[name]);
  const [first, second = first] = axes.map((name) => sides[name]!.key.component_id);
  const areKin = first !== second && lineageComponents(fields.catalog, first).includes(second);
  return {
    axes,
    // Conditions cannot say that a motor in one range holds the bearing in the other.
    oneAxis: areKin && first !== rowsId && second !== rowsId,
    apply(dragged) {
      const region: Region = {};
      const taken = axes.filter((name) => dragged[name]);
      for (const name of taken) region[name] = sides[name]!.snap(dragged[name]!);
      if (taken.some((name) => !region[name])) return;
      const conditions = taken.map((name): MeasureFilterCondition => {
        const { key, style } = sides[name]!;
        const value = JSON.stringify(region[name]!.map((end) => valueText(end, style.kind)));
        return { key, operator: "BETWEEN", value };
      });
      const label = taken.map((name) => sides[name]!.rangeText(region[name]!)).join(", ");
      const filterBy = first === second ? [{ ...conditions[0], sameMember: conditions[1] }] : conditions;
      filter({ label, filterBy }, { region });
    },
  };
}

function notesOf(result: PointsResult, request: PointsRequest, { t, fields }: Showing): string[] {
  const { points, visible, summary, xStyle, yStyle } = result;
  const { withoutX, failedBlank } = summary;
  const thinned = { shown: points.xs.length, total: visible };
  return notesAmong(
    thinned.shown < visible &&
      (request.asLine
        ? t("Showing {shown} of {total} points, extremes and failures first. Zoom in for more.", thinned)
        : t(
            "Showing {shown} of {total} points: an even sample, plus failures and lone points. Zoom in for more.",
            thinned,
          )),
    withoutX && t("{n} without {name} not shown.", { n: withoutX, name: keyLabel(fields, request.x!, t) }),
    withoutValueNote(failedBlank, t),
    (xStyle?.limitsVary || yStyle.limitsVary) && t("Limits differ between values, and are not drawn."),
    yStyle.unitsVary && t("No mean, minimum or maximum: the values are in different units."),
  );
}

/** `scatter` and `line` from `x` and `y`: a point for each member of each row. */
export const points: ChartKind<PointsRequest, PointsResult> = {
  options: POINT_OPTIONS,

  request(asking) {
    const { chart, type, fields, scope, viewport, ranges, state } = asking;
    const y = mainKey(asking);
    if (!y) return undefined;
    const field = fields.fieldOf(y);
    if (!isNumeric(fields, y) && resultKind(field, y) !== "time") {
      const message = `y: "${field.reference}" is a ${field.type} measure, and this chart needs numbers or times.`;
      throw badRequest(`${message} To count it, add aggregate="COUNT".`, "y");
    }
    const x = withAttempts(chart, keyAttribute(fields, chart.x, "x"));
    const time = field.process
      ? fields.property(field.process.id, "timestamp")
      : fields.property(field.component.id, "created_at");
    // The time of the attempt that gave the value. That of an extreme is not known.
    const attempt = y.aggregation_operator === "FIRST" ? { aggregation_operator: "FIRST" as const } : {};
    const isCategory = x && !isNumeric(fields, x) && resultKind(fields.fieldOf(x), x) !== "time";
    const counted = { ...ranges, x: ranges.x && isCategory ? categoryRange(ranges.x) : ranges.x };
    return {
      scope,
      x: x ?? { ...keyOf(time), ...attempt },
      y,
      series: withAttempts(chart, keyAttribute(fields, chart.series, "series")),
      viewport: { ...counted, ...viewport },
      ranges: counted,
      asLine: type === "line",
      selected: state.selectedUnit,
      guessedX: !x,
      fit: (chart.fit && !chart.y2) || undefined,
    };
  },

  run: (request, store, signal) => store.query("chart.points", request, { signal }),

  population: (_, { x, y, guessedX }) => ({
    attempts: (x && !guessedX ? [x, y] : [y]).flatMap((key) => attemptsOfKey(key, "latest")),
    ofUnits: true,
  }),

  whyEmpty(result, request, showing) {
    const { withoutX, failedBlank } = result.summary;
    return withoutX + failedBlank > 0 ? notesOf(result, request, showing).join(" ") : undefined;
  },

  figure(result, request, showing) {
    const { t, fields, formatter } = showing;
    const { points, summary, xStyle, yStyle, seriesStyle, xCategories, categories } = result;
    if (summary.count === summary.withoutX) return undefined;
    const x = xStyle && new Quantity(showing, request.x!, xStyle);
    const y = new Quantity(showing, request.y, yStyle);
    const by = seriesStyle && new Quantity(showing, request.series!, seriesStyle);
    const nameIn = (quantity: Quantity, { value, rest }: Category): string =>
      rest === "mixed" ? t("(mixed)") : rest ? t("(other)") : quantity.text(value);
    const labels = xCategories?.map((category) => nameIn(x!, category));
    const names = categories?.map((category) => nameIn(by!, category)) ?? [undefined];
    const componentName = (id: string): string => fields.component(id).name;

    const detailsOf = (point: Point): Details => {
      const rows: Details["rows"] = point.members.map((unit) => [
        componentName(unit.componentId),
        unit.identifier,
      ]);
      if (x) rows.push([x.name, labels?.[Math.round(point.x)] ?? x.text(point.x)]);
      rows.push([y.name, y.text(point.y)]);
      if (by) rows.push([by.name, names[point.series]!]);
      const failures = point.failed.map((axis) => t("{name} failed", { name: (axis === "x" ? x! : y).name }));
      return { title: point.row.identifier, rows, alert: failures.join("\n") };
    };
    const shape = request.asLine ? "line" : "points";
    const series = names.map((name, color): Series => ({ name, color, shape, marks: [] }));
    const select = ({ row, members }: Point): void => showing.select(row, members);
    points.xs.forEach((x, index) => {
      const mark: Mark = {
        x,
        y: points.ys[index],
        flagged: points.failed.x[index] || points.failed.y[index],
        selected: points.selected[index],
        details: () => detailsOf(pointAt(points, index)),
        pick: () => select(pointAt(points, index)),
      };
      series[points.series[index]].marks.push(mark);
    });

    const xAxis: Axis = x?.axis ?? { title: t("Order"), kind: "number", whole: true };
    const facts: Fact[] = [
      { label: t("Values"), text: formatter.number(summary.count) },
      { label: t("Failed"), text: summary.judged ? formatter.number(summary.failed) : t("not judged") },
      { label: t("Mean"), text: y.computed(summary.mean) },
      { label: t("Min"), text: y.text(summary.min) },
      { label: t("Max"), text: y.text(summary.max) },
    ];
    const isTrend = !x || xAxis.kind === "time";
    const figure: Figure = {
      title: isTrend ? y.name : t("{y} by {x}", { y: y.name, x: x.name }),
      itemName: componentName(request.scope.componentId),
      x: labels ? { title: x!.name, kind: "category", labels } : xAxis,
      y: y.axis,
      series,
      rules: [...y.limits("y"), ...(labels ? [] : (x?.limits("x") ?? []))],
      flag: { name: t("Failed"), symbol: "cross", color: by ? "text" : "fail" },
      facts: yStyle.unitsVary ? facts.slice(0, 2) : facts,
      notes: notesOf(result, request, showing),
      outside: result.outside,
      zoom: labels ? ["y"] : request.asLine ? ["x"] : ["x", "y"],
      brush: brushOf({ x: labels ? undefined : x, y }, request.scope.componentId, showing),
    };
    return withFittedLine(figure, result, request.fit, showing);
  },
};
