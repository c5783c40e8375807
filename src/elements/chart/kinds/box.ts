import type { KeyInput, MeasureKey } from "../../../model/measure-key.js";
import { badRequest } from "../../../model/errors.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import type { Box, BoxPlot } from "../../../model/statistics.js";
import type { Details, Figure, Mark } from "../../../ui/chart/figure.js";
import { keyLabel } from "../../../ui/labels.js";
import { ATTEMPTS, GROUPING, MEASURE, MEASURE_ALIAS } from "./common-options.js";
import { elementFilter, keyAttribute, notesAmong, type ChartKind, type Showing } from "./kind.js";
import { Quantity } from "./quantity.js";
import {
  fieldKey,
  fieldPopulation,
  groupName,
  withoutValueNote,
  withStyle,
  type Styled,
} from "./statistics.js";

interface BoxRequest {
  scope: Scope;
  field: MeasureKey;
  by?: MeasureKey;
}

/** `nameOf` words a box's label. */
export function boxFigure(
  plot: Styled<BoxPlot>,
  { field, by }: Omit<BoxRequest, "scope">,
  showing: Showing,
  nameOf = (label: string | null): string => (by ? groupName(showing, by, label) : showing.t("All")),
): Figure | undefined {
  const { t, formatter, fields, filter } = showing;
  const { boxes, total } = plot;
  if (boxes.length === 0) return undefined;
  const quantity = new Quantity(showing, field, plot.style);
  const name = by && keyLabel(fields, by, t);
  const labels = boxes.map(({ label }) => nameOf(label));
  const anyFailed = boxes.some(({ failed }) => failed > 0);
  const rowsOf = (box: Box): Details["rows"] => [
    [t("Values"), formatter.number(box.n)],
    ...quantity.failedRow(box.failed, anyFailed),
    [t("Upper whisker"), quantity.text(box.high)],
    [t("Upper quartile"), quantity.computed(box.q3)],
    [t("Median"), quantity.computed(box.median)],
    [t("Lower quartile"), quantity.computed(box.q1)],
    [t("Lower whisker"), quantity.text(box.low)],
    [t("Mean"), quantity.computed(box.mean)],
    [t("Outliers"), formatter.number(box.outlierCount)],
  ];
  const marks = boxes.map((box, x): Mark => {
    const id = JSON.stringify(box.label);
    const keep = (): void => {
      const filters = [elementFilter(fields.fieldOf(by!).reference, box.label)];
      filter!({ label: `${name}: ${labels[x]}`, filters }, { id });
    };
    const details = (): Details => ({ title: labels[x], rows: rowsOf(box) });
    return { x, y: box.q3, box, id, details, pick: by && filter && keep };
  });
  const outliers = boxes.flatMap((box, x) =>
    box.outliers.map(({ value, unit }): Mark => ({
      x,
      y: value,
      details: () => ({ title: unit.identifier, rows: [[quantity.name, quantity.text(value)]] }),
      pick: () => showing.select(unit),
    })),
  );
  const outlierCount = boxes.reduce((sum, box) => sum + box.outlierCount, 0);
  return {
    title: name ? t("{y} by {x}", { y: quantity.name, x: name }) : quantity.name,
    itemName: name ?? quantity.name,
    x: { title: name ?? "", kind: "category", labels },
    y: quantity.axis,
    series: [
      { color: 0, shape: "boxes", marks },
      {
        name: outliers.length ? t("Outliers") : undefined,
        color: "muted",
        shape: "points",
        marks: outliers,
      },
    ],
    rules: quantity.limits("y", plot),
    notes: notesAmong(
      plot.limitsChanged && t("A specification limit is not drawn: it differs between values."),
      withoutValueNote(plot.failedWithoutValue, t),
      boxes.length < total &&
        t("Showing {shown} of the {total} values of {name}.", { shown: boxes.length, total, name: name! }),
      outliers.length < outlierCount &&
        t("Showing the farthest {shown} of {total} outliers.", {
          shown: outliers.length,
          total: outlierCount,
        }),
    ),
  };
}

export const box: ChartKind<BoxRequest, Styled<BoxPlot>> = {
  options: {
    field: MEASURE,
    y: MEASURE_ALIAS,
    viewBy: GROUPING,
    x: { ...GROUPING, isOffered: () => false },
    attempts: ATTEMPTS,
  },

  request(asking) {
    const { chart, fields, scope } = asking;
    const [viewBy, extra] = readList(chart.viewBy as ListInput<KeyInput>, "view-by");
    if (extra) throw badRequest("view-by: a box plot takes one field.", "view-by");
    const field = fieldKey(asking);
    const by = keyAttribute(fields, viewBy, "view-by") ?? keyAttribute(fields, chart.x, "x");
    return field && { scope, field, by };
  },

  run: (request, store, signal) =>
    withStyle(store.query("statistics.box", request, { signal }), request.field, store, signal),

  population: fieldPopulation,

  whyEmpty: ({ failedWithoutValue }, _, { t }) => withoutValueNote(failedWithoutValue, t),

  figure: boxFigure,
};
