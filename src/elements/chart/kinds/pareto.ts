import type { Field } from "../../../model/field.js";
import type { KeyInput, MeasureKey } from "../../../model/measure-key.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import type { Pareto, ParetoOptions } from "../../../model/statistics.js";
import type { Mark } from "../../../ui/chart/figure.js";
import { phrase } from "../../../ui/translate.js";
import { attemptsOfKey, keyAttribute, type ChartKind } from "./kind.js";

/** The tail beyond this is too thin to read. It still counts in the shares. */
const MAX_BARS = 40;

const isJudged = ({ dataset }: Field): boolean => Boolean(dataset);

type ParetoRequest = Omit<ParetoOptions, "fields"> & { scope: Scope; fields: MeasureKey[] };

export const pareto: ChartKind<ParetoRequest, Pareto> = {
  options: {
    measures: {
      takes: "fields",
      label: phrase("Measures"),
      unset: phrase("All"),
      accepts: isJudged,
      isMain: true,
    },
    process: { takes: "data", label: phrase("Process") },
  },

  request: ({ chart, fields, scope }) => ({
    scope,
    fields: readList(chart.measures as ListInput<KeyInput>, "measures").flatMap(
      (input) => keyAttribute(fields, input, "measures") ?? [],
    ),
    process: chart.process || undefined,
  }),

  run: (request, store, signal) => store.query("statistics.pareto", request, { signal }),

  population: (_, { fields }) => ({
    attempts: fields.length ? fields.flatMap((key) => attemptsOfKey(key, "all")) : "all",
  }),

  whyEmpty({ tested, notJudged }, _, { t }) {
    if (tested) return t("No failures");
    return notJudged ? t("Nothing was judged: the values have no limits or verdicts") : undefined;
  },

  figure(result, _, { t, formatter, filter }) {
    const bars = result.bars.slice(0, MAX_BARS);
    if (bars.length === 0) return undefined;
    const percent = (share: number, format = "0.0%"): string => formatter.pattern(share, format).label;
    const marks = bars.map(({ field, name, failed, tested, share, cumulative }, x): Mark => {
      const drill = { field, filters: [], failed: true };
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
        pick: filter && (() => filter({ label: `${name}: ${t("Failed")}`, drill }, { id: field })),
      };
    });
    const cut = { shown: bars.length, total: result.bars.length };
    return {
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
  },
};
