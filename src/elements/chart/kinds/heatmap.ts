import { badRequest } from "../../../model/errors.js";
import { measureDescriptors, type DataView } from "../../../model/execution/result.js";
import { readList, type ListInput } from "../../../model/plain.js";
import { execute } from "../../../state/execution.js";
import { formatMeasure, headerLabel } from "../../../ui/execution-labels.js";
import { phrase } from "../../../ui/translate.js";
import { shadedSeries } from "./cell-classes.js";
import { canGroup, isGrouping } from "./common-options.js";
import { figureOf } from "./execution-figure.js";
import { execution } from "./execution.js";
import type { ChartKind } from "./kind.js";
import { dayOf, fieldsNear } from "./starting.js";

const [MAX_COLUMNS, MAX_ROWS] = [400, 100];
const { attempts, sortBy, drillableItems } = execution.options;

/** One measure by two attributes: the execution of a column chart with a series, drawn as cells. */
export const heatmap: ChartKind<NonNullable<ReturnType<typeof execution.request>>, DataView> = {
  ...execution,

  options: {
    measures: { takes: "measures", label: phrase("Measure"), most: 1, isMain: true, isMeasure: true },
    series: { takes: "field", label: phrase("Rows"), accepts: canGroup, isMain: true },
    viewBy: { takes: "attributes", label: phrase("Columns"), most: 2, isMain: true },
    attempts: { ...attempts!, unset: phrase("First attempts") },
    sortBy,
    drillableItems,
  },

  start({ state, chart, measure }) {
    const [first] = readList(chart.viewBy as ListInput<string>, "view-by");
    const day = dayOf(state, measure);
    const others = [
      day && state.fields!.period(day.base!, "week"),
      ...fieldsNear(state, measure, isGrouping),
    ];
    const second = others.find((field) => field && field.reference !== first);
    return first && second ? { series: first, viewBy: [second.reference] } : {};
  },

  request(asking) {
    const { chart } = asking;
    const by = readList(chart.viewBy as ListInput<object | string>, "view-by");
    const [rows, columns] = [chart.series || by.at(-2), by.at(-1)];
    if (!rows || !columns || by.length > 2)
      throw badRequest("A heatmap needs two fields: choose its Rows and its Columns (view-by).", "view-by");
    if (readList(chart.measures, "measures").length > 1)
      throw badRequest("measures: a heatmap takes one measure.", "measures");
    const asColumns = {
      viewBy: [columns],
      stackBy: [rows],
      series: undefined,
      attempts: chart.attempts ?? "first",
    };
    const request = execution.request({ ...asking, chart: { ...chart, ...asColumns } });
    return request && { ...request, stacks: false };
  },

  async run({ definition, scope }, store, signal) {
    const result = await execute(store, definition, { scope, signal, notes: true });
    return result.readWindow([0, 0], [MAX_COLUMNS, MAX_ROWS]);
  },

  figure(view, request, showing) {
    const { t, formatter } = showing;
    const columns = figureOf(view, request, showing);
    if (!columns) return undefined;
    const [measure] = measureDescriptors(view.result);
    const write = (value: number): string => formatMeasure(value, measure, formatter).label;
    // The first row is drawn at the top.
    const rows = [...columns.series].reverse();
    const cells = rows.flatMap(({ marks }, y) =>
      marks
        .filter((mark) => !Number.isNaN(mark.y))
        .map(({ note, ...mark }) => ({
          value: mark.y,
          mark: { ...mark, y, text: [write(mark.y), note].filter(Boolean).join(" ") },
        })),
    );
    const { unit, kind } = measure.measureHeaderItem;
    const name = headerLabel(measure, t) + (unit && kind === "number" ? ` (${unit})` : "");
    const [rowsName] = cells[0].mark.details!().rows[0];
    const { itemName, x, warnings, notes } = columns;
    return {
      title: t("{y} by {x}", {
        y: name,
        x: t("{first} and {second}", { first: rowsName, second: itemName }),
      }),
      itemName,
      x,
      y: { title: "", kind: "category", labels: rows.map((row) => row.name ?? "") },
      series: shadedSeries(cells, write, showing),
      warnings,
      notes,
    };
  },
};
