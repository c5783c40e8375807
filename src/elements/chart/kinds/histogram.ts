import type { MeasureKey } from "../../../model/measure-key.js";
import type { Scope } from "../../../model/scope.js";
import type { Histogram, HistogramOptions, Statistics } from "../../../model/statistics.js";
import { isInReach, type Details, type Figure, type Range, type Series } from "../../../ui/chart/figure.js";
import { keyAttribute, numberAttribute, type ChartKind, type Showing } from "./kind.js";
import { Quantity } from "./quantity.js";
import { fieldKey, REASONS, seriesOptions, SIGMA_NAMES, withStyle, type Styled } from "./statistics.js";

type Request = HistogramOptions & { field: MeasureKey; scope: Scope };
type Bin = Histogram["bins"][number];

const middleOf = ({ from, to }: Bin): number => (from + to) / 2;

function factsOf(statistics: Statistics, quantity: Quantity, { t, formatter }: Showing): Figure["facts"] {
  const { n, mean, stdev, sigmaWithin, sigmaMethod, cp, cpk, pp, ppk, cpm, ppm } = statistics;
  const index = (value: number): string => formatter.number(Number(value.toFixed(2)), 2);
  const facts: [string, number | null | undefined, (value: number) => string][] = [
    [t("Values"), n, (value) => formatter.number(value)],
    [t("Mean"), mean, (value) => quantity.computed(value)],
    [t("σ overall"), stdev, (value) => quantity.spread(value)],
    [`${t("σ within")} (${t(SIGMA_NAMES[sigmaMethod])})`, sigmaWithin, (value) => quantity.spread(value)],
    ["Cp", cp, index],
    ["Cpk", cpk, index],
    ["Pp", pp, index],
    ["Ppk", ppk, index],
    ["Cpm", cpm, index],
    [t("ppm observed"), ppm.observed?.total, (value) => formatter.number(Math.round(value))],
    [t("ppm expected"), ppm.expectedOverall?.total, (value) => formatter.number(Math.round(value))],
  ];
  return facts.flatMap(([label, value, write]) => (value == null ? [] : [[label, write(value)]]));
}

export const histogram: ChartKind<Request, Styled<Histogram>> = {
  request(asking) {
    const { chart, scope, fields } = asking;
    const field = keyAttribute(fields, chart.field ? undefined : chart.x, "x") ?? fieldKey(asking);
    const [target, bins] = (["target", "bins"] as const).map((name) => numberAttribute(chart[name], name));
    return field && { scope, field, ...seriesOptions(asking), target, bins };
  },

  run: (request, store, signal) =>
    withStyle(store.query("statistics.histogram", request, { signal }), request.field, store, signal),

  figure({ bins, curve, statistics, style }, { field: key, target }, showing) {
    const { t, formatter, fields, filter } = showing;
    if (bins.length === 0) return undefined;
    const quantity = new Quantity(showing, key, style);
    const keep = (chosen: Bin[], id?: string): void => {
      const filled = chosen.filter(({ count }) => count);
      if (filled.length === 0) return;
      // The bins' own extremes take exactly their values, where their edges would take the next bin's first too.
      const range: Range = [filled[0].min!, filled.at(-1)!.max!];
      const edges: Range = [chosen[0].from, chosen.at(-1)!.to];
      const narrowing =
        (key.aggregation_operator ?? key.time_operator)
          ? { filterBy: [{ key, operator: "BETWEEN" as const, value: JSON.stringify(range) }] }
          : { drill: { field: fields.fieldOf(key).reference, filters: [], range } };
      filter!({ label: quantity.rangeText(edges), ...narrowing }, id ? { id } : { region: { x: edges } });
    };
    const detailsOf = ({ from, to, count, failed }: Bin): Details => ({
      title: quantity.span([from, to]),
      rows: [
        [t("Values"), formatter.number(count)],
        [t("Failed"), formatter.number(failed)],
      ],
    });
    const width = bins[0].to - bins[0].from;
    const bars = (color: Series["color"], heightOf: (bin: Bin) => number, name?: string): Series => ({
      name,
      color,
      shape: "bins",
      marks: [
        // A bar takes its width from its neighbours, so a lone one needs one.
        { x: middleOf(bins[0]) - width, y: 0 },
        ...bins.map((bin) => {
          const id = `from ${bin.from}`;
          // The failed part of a bar stands on the rest, which speaks for both.
          const speaks = bin.count > 0 && color !== "fail";
          return {
            x: middleOf(bin),
            y: heightOf(bin),
            top: bin.count,
            id,
            ...(speaks && { details: () => detailsOf(bin), pick: filter && (() => keep([bin], id)) }),
          };
        }),
      ],
    });
    const fit = (sigma: "overall" | "within", name: string): Series[] =>
      curve[0]?.[sigma] == null
        ? []
        : [
            {
              name,
              color: sigma === "overall" ? "text" : "muted",
              shape: "curve",
              dashed: sigma === "within",
              marks: curve.map((point) => ({ x: point.x, y: point[sigma]! })),
            },
          ];
    const rules = quantity.limits("x", statistics);
    if (target !== undefined) {
      rules.push({
        axis: "x",
        value: target,
        style: "target",
        name: t("Target"),
        text: quantity.round(target),
      });
    }
    const data: Range = [bins[0].from, bins.at(-1)!.to];
    const ends = [...data, ...rules.map(({ value }) => value).filter((value) => isInReach(value, data))];
    const { reason } = statistics;
    return {
      title: t("Distribution of {name}", { name: quantity.name }),
      itemName: quantity.name,
      x: { ...quantity.axis, range: [Math.min(...ends) - width, Math.max(...ends) + width] },
      y: { title: t("Values"), kind: "number", whole: true, fromZero: true },
      stacked: true,
      series: [
        bars(0, ({ count, failed }) => count - failed),
        ...(bins.some(({ failed }) => failed) ? [bars("fail", ({ failed }) => failed, t("Failed"))] : []),
        ...fit("overall", t("Normal fit, overall")),
        ...fit("within", t("Normal fit, within")),
      ],
      rules,
      facts: factsOf(statistics, quantity, showing),
      notes: reason ? [t("No capability figures: {reason}.", { reason: t(REASONS[reason]) })] : [],
      brush: filter && {
        axes: ["x"],
        apply: ({ x }) => keep(bins.filter(({ from, to }) => to > x![0] && from <= x![1])),
      },
    };
  },
};
