import type { Placed, ProbabilityPoint } from "../../../model/fits.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import type { Scope } from "../../../model/scope.js";
import type { ProbabilityPlot, StatisticsOptions } from "../../../model/statistics.js";
import type { Mark } from "../../../ui/chart/figure.js";
import { phrase } from "../../../ui/translate.js";
import { ATTEMPTS, MEASURE, MEASURE_ALIAS, SERIES_OPTIONS } from "./common-options.js";
import { candidatesNote, choiceText, DISTRIBUTION_NAMES, fitFacts, fitRemedies } from "./fit-words.js";
import { DISTRIBUTION } from "./histogram-options.js";
import { notesAmong, withAttempts, type ChartKind } from "./kind.js";
import { Quantity } from "./quantity.js";
import {
  fieldKey,
  fieldPopulation,
  REASONS,
  remediesFor,
  seriesOptions,
  withoutValueNote,
  withStyle,
  type Styled,
} from "./statistics.js";

type ProbabilityRequest = StatisticsOptions & { field: MeasureKey; scope: Scope };

export const probability: ChartKind<ProbabilityRequest, Styled<ProbabilityPlot>> = {
  options: {
    field: MEASURE,
    y: MEASURE_ALIAS,
    distribution: DISTRIBUTION,
    attempts: { ...ATTEMPTS, unset: phrase("First attempts") },
    lsl: SERIES_OPTIONS.lsl,
    usl: SERIES_OPTIONS.usl,
  },

  request(asking) {
    const { chart, scope } = asking;
    const key = fieldKey(asking);
    const field =
      chart.attempts || key?.aggregation_operator ? key : withAttempts({ attempts: "first" }, key);
    const { lsl, usl } = seriesOptions(asking);
    return field && { scope, field, lsl, usl, distribution: chart.distribution || undefined };
  },

  run: (request, store, signal) =>
    withStyle(store.query("statistics.probability", request, { signal }), request.field, store, signal),

  population: fieldPopulation,

  whyEmpty({ statistics: { n, distribution, failedWithoutValue } }, _, { t }) {
    if (n === 0) return withoutValueNote(failedWithoutValue, t);
    return t("No fit: {reason}.", { reason: t(REASONS[distribution.reason!]) });
  },

  figure({ points, values, shares, limits, statistics, warnings, style }, { field }, showing) {
    const { t, formatter } = showing;
    const { n, distribution } = statistics;
    if (points.length === 0) return undefined;
    const quantity = new Quantity(showing, field, style);
    const percent = (share: number): string => `${formatter.number(Number((100 * share).toFixed(4)))}%`;
    const ticksOf = (placed: Placed[], write: (value: number) => string) =>
      placed.map(({ value, at }) => ({ value: at, label: write(value) }));
    const markOf = ({ x, y, value, share, unit, failed }: ProbabilityPoint): Mark => ({
      x,
      y,
      flagged: failed,
      details: () => ({
        title: unit.identifier,
        rows: [
          [quantity.name, quantity.text(value)],
          [t("Share below"), percent(share)],
        ],
      }),
      pick: () => showing.select(unit),
    });
    const line = [points[0], points.at(-1)!].map(({ y }) => ({ x: y, y }));
    const fitName = t("{name} fit", { name: t(DISTRIBUTION_NAMES[distribution.name]) });
    return {
      title: t("Probability plot of {name}", { name: quantity.name }),
      itemName: t("Unit"),
      x: {
        title: quantity.axis.title,
        kind: "number",
        ticks: ticksOf(values, (value) => quantity.round(value)),
      },
      y: { title: t("Share below"), kind: "number", ticks: ticksOf(shares, percent) },
      series: [
        { color: 0, shape: "points", marks: points.map(markOf) },
        { name: fitName, color: "text", shape: "curve", marks: line },
      ],
      rules: quantity.limits("x", statistics).map((rule) => {
        const at = limits.find(({ value }) => value === rule.value)?.at;
        return { ...rule, value: at ?? NaN, isOffScale: at === undefined };
      }),
      flag: { name: t("Failed"), symbol: "cross", color: "fail" },
      lead: choiceText(distribution, showing),
      facts: [{ label: t("Values"), text: formatter.number(n) }, ...fitFacts(distribution, showing)],
      // The order of the values plays no part here.
      warnings: warnings.filter(({ code }) => code !== "NOT_INDEPENDENT"),
      remedies: { ...remediesFor(field, showing), ...fitRemedies(distribution, showing) },
      notes: notesAmong(
        t("Values that follow the distribution lie along the line."),
        candidatesNote(distribution, showing),
        points.length < n &&
          t("Showing {shown} of {total} points, with all of both tails.", { shown: points.length, total: n }),
      ),
    };
  },
};
