import type { Field } from "../../../model/field.js";
import { keyOf } from "../../../model/keys.js";
import type { KeyInput, MeasureKey } from "../../../model/measure-key.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import type { Pareto, ParetoOptions } from "../../../model/statistics.js";
import type { Axis, Figure, Mark } from "../../../ui/chart/figure.js";
import { clamp } from "../../../ui/chart/geometry.js";
import { phrase } from "../../../ui/translate.js";
import { ATTEMPTS } from "./common-options.js";
import {
  attemptsOfKey,
  failuresOf,
  keyAttribute,
  NARROW,
  withAttempts,
  type ChartKind,
  type Showing,
} from "./kind.js";

/** The tail beyond this is too thin to read. It still counts in the shares. */
const MAX_BARS = 40;

const isJudged = ({ dataset }: Field): boolean => Boolean(dataset);

type ParetoRequest = Omit<ParetoOptions, "fields"> & { scope: Scope; fields: MeasureKey[] };

/** In pixels: what a slanted name and a level one need, and what the axes and the text around the plot take. */
const ROOM = { column: 21, row: 17, beside: 130, aboveAndBelow: 130 };

/** As many bars as can each be named. They lie down in a narrow chart, whose height slanted names would fill. */
function layoutFor(
  total: number,
  { width, height }: Showing["size"],
): { count: number; horizontal: boolean } {
  const horizontal = width < NARROW && total > 5;
  const fitting = horizontal ? (height - ROOM.aboveAndBelow) / ROOM.row : (width - ROOM.beside) / ROOM.column;
  return { count: clamp(Math.floor(fitting), 5, MAX_BARS), horizontal };
}

export const pareto: ChartKind<ParetoRequest, Pareto> = {
  options: {
    measures: {
      takes: "fields",
      label: phrase("Measures"),
      unset: phrase("All"),
      accepts: isJudged,
      isMain: true,
    },
    attempts: ATTEMPTS,
    process: { takes: "data", label: phrase("Process") },
  },

  request: ({ chart, fields, scope }) => ({
    scope,
    fields: readList(chart.measures as ListInput<KeyInput>, "measures").flatMap(
      (input) => keyAttribute(fields, input, "measures") ?? [],
    ),
    process: chart.process || undefined,
    attempts: chart.attempts,
  }),

  run: (request, store, signal) => store.query("statistics.pareto", request, { signal }),

  population: (_, { fields, attempts = "all" }) => ({
    attempts: fields.length
      ? fields.flatMap((key) => attemptsOfKey(withAttempts({ attempts }, key), "all"))
      : attempts,
  }),

  whyEmpty({ tested, notJudged }, _, { t }) {
    if (tested) return t("No failures");
    return notJudged ? t("Nothing was judged: the values have no limits or verdicts") : undefined;
  },

  figure(result, request, { t, fields, formatter, filter, size }) {
    const { count, horizontal } = layoutFor(result.bars.length, size);
    const bars = result.bars.slice(0, count);
    if (bars.length === 0) return undefined;
    const percent = (share: number, format = "0.0%"): string => formatter.pattern(share, format).label;
    const marks = bars.map(({ field, name, failed, tested, share, cumulative }, x): Mark => {
      const named = request.fields.find((key) => fields.fieldOf(key).reference === field);
      const key = withAttempts(request, named ?? keyOf(fields.get(field)));
      return {
        x,
        y: failed,
        id: field,
        details: () => ({
          title: name,
          rows: [
            [t("Failed"), formatter.number(failed)],
            [t("Tested"), formatter.number(tested)],
            [t("Share of failures"), percent(share)],
            [t("Cumulative"), percent(cumulative)],
          ],
        }),
        pick: filter && (() => filter(failuresOf(fields, key, `${name}: ${t("Failed")}`), { id: field })),
      };
    });
    const cut = { shown: bars.length, total: result.bars.length };
    const figure: Figure = {
      title: t("Failures by measure"),
      itemName: t("Measure"),
      x: { title: "", kind: "category", labels: bars.map(({ name }) => name) },
      // Both axes end at all failures, so the line starts at the top of the first bar.
      y: { title: t("Failed"), kind: "number", whole: true, range: [0, result.failed * 1.04] },
      y2: {
        title: "",
        kind: "number",
        place: "right",
        range: [0, 1.04],
        format: (share) => percent(share, "0%"),
      },
      series: [
        { name: t("Failed"), color: 0, shape: "bars", marks },
        {
          name: t("Cumulative"),
          color: 1,
          shape: "line",
          onSecondAxis: true,
          marks: bars.map(({ cumulative }, x) => ({ x, y: cumulative })),
        },
      ],
      facts: [{ label: t("Failed values"), text: formatter.number(result.failed) }],
      notes: cut.shown < cut.total ? [t("Showing the first {shown} of {total} measures.", cut)] : [],
    };
    // Lying down, the bars have no axis for the cumulative share, which their details still give.
    const y: Axis = { ...figure.y, title: "", range: undefined, fromZero: true };
    return horizontal
      ? { ...figure, horizontal, y, y2: undefined, series: [{ ...figure.series[0], name: undefined }] }
      : figure;
  },
};
