// The usual charts of a gauge study.
import type { GaugeFigures, GaugeSource, GaugeStudy } from "../../../model/studies.js";
import type { Axis, Figure, Mark, Rule, Series } from "../../../ui/chart/figure.js";
import { phrase } from "../../../ui/translate.js";
import type { Showing } from "./kind.js";
import type { Quantity } from "./quantity.js";
import { fixed, NO_FIGURE } from "./study-words.js";

export const PANEL_NAMES = {
  components: phrase("Components"),
  ranges: phrase("Ranges"),
  means: phrase("Means"),
  parts: phrase("By part"),
  operators: phrase("By operator"),
  interaction: phrase("Interaction"),
};
export type PanelName = keyof typeof PANEL_NAMES;

export const SOURCE_NAMES: Record<GaugeSource, string> = {
  grr: phrase("Gauge R&R"),
  repeatability: phrase("Repeatability"),
  reproducibility: phrase("Reproducibility"),
  part: phrase("Part to part"),
  total: phrase("Total"),
};

export interface Drawn {
  study: GaugeStudy;
  /** The operators' names, for people. */
  operators: string[];
  operatorName: string;
  quantity: Quantity;
  showing: Showing;
}

type Panel = Pick<Figure, "itemName" | "x" | "y" | "series" | "rules" | "flag" | "notes">;

export const percent = (share: number | null | undefined, showing: Showing): string =>
  share == null ? NO_FIGURE : `${fixed(share * 100, 1, showing)}%`;

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const rangeOf = (values: number[]): number => Math.max(...values) - Math.min(...values);
const categories = (title: string, labels: string[]): Axis => ({ title, kind: "category", labels });

function components({
  study: { shareOfVariation, shareOfTolerance, reproducibility },
  showing,
}: Drawn): Panel {
  const { t, formatter } = showing;
  const sources = (["grr", "repeatability", "reproducibility", "part"] as const).filter(
    (source) => source !== "reproducibility" || reproducibility !== null,
  );
  const labels = sources.map((source) => t(SOURCE_NAMES[source]));
  const bars = (name: string, shares: GaugeFigures | null, power = 1): Series[] => {
    if (!shares) return [];
    const marks = sources.map((source, x): Mark => {
      const y = shares[source]! ** power;
      return { x, y, details: () => ({ title: labels[x], rows: [[name, percent(y, showing)]] }) };
    });
    return [{ name, color: 0, shape: "bars", marks }];
  };
  return {
    itemName: t("Source of variation"),
    x: categories("", labels),
    y: { title: "", kind: "number", fromZero: true, format: (share) => `${formatter.number(share * 100)}%` },
    series: [
      ...bars(t("% of variance"), shareOfVariation, 2),
      ...bars(t("% of total σ"), shareOfVariation),
      ...bars(t("% of tolerance"), shareOfTolerance),
    ],
  };
}

/** A line for each operator through a figure of each part's trials, side by side or over one another. */
function operatorLines(
  drawn: Drawn,
  name: string,
  figureOf: (trials: number[]) => number,
  areApart: boolean,
): Panel {
  const {
    study: { parts, readings },
    operators,
    operatorName,
    quantity,
    showing: { t },
  } = drawn;
  const series = operators.map((operator, index): Series => {
    const marks = parts.map((part, place): Mark => {
      const y = figureOf(readings[place][index]);
      return {
        x: place + (areApart ? index * parts.length : 0),
        y,
        details: () => ({
          title: part,
          rows: [
            [operatorName, operator],
            [name, quantity.computed(y)],
          ],
        }),
      };
    });
    return { name: operator, color: index, shape: "line", marks };
  });
  const x = categories(t("Part"), areApart ? operators.flatMap(() => parts) : parts);
  return { itemName: t("Part"), x, y: { ...quantity.axis, title: name, whole: false }, series };
}

function controlPanel(drawn: Drawn, kind: "ranges" | "means"): Panel {
  const {
    study,
    quantity,
    showing: { t },
  } = drawn;
  const isRange = kind === "ranges";
  const panel = operatorLines(drawn, isRange ? t("Range") : t("Mean"), isRange ? rangeOf : meanOf, true);
  if (!study.limits) return panel;
  const { lcl, center, ucl } = study.limits[kind];
  const rule = (value: number, style: Rule["style"], name: string): Rule => ({
    axis: "y",
    value,
    style,
    name,
    text: quantity.computed(value, false),
  });
  if (isRange) for (const mark of panel.series.flatMap(({ marks }) => marks)) mark.flagged = mark.y > ucl;
  return {
    ...panel,
    rules: [
      rule(ucl, "control", t("UCL")),
      rule(center, "center", t("Mean")),
      rule(lcl, "control", t("LCL")),
    ],
    flag: { name: t("Above the limit"), symbol: "triangle", color: "warning" },
    notes: [
      isRange
        ? t("A range above the limit is a part that one operator read unsteadily.")
        : t("The limits show the gauge's own noise. A good gauge puts most of the means outside them."),
    ],
  };
}

/** Every reading of each group, and a line through the groups' means. */
function readingsBy(
  title: string,
  labels: string[],
  groups: number[][],
  { quantity, showing: { t } }: Drawn,
): Panel {
  const markOf = (x: number, y: number, name: string, text: string): Mark => ({
    x,
    y,
    details: () => ({ title: labels[x], rows: [[name, text]] }),
  });
  const means = groups.map(meanOf).map((mean, x) => markOf(x, mean, t("Mean"), quantity.computed(mean)));
  const values = groups.flatMap((group, x) =>
    group.map((value) => markOf(x, value, quantity.name, quantity.text(value))),
  );
  return {
    itemName: title,
    x: categories(title, labels),
    y: quantity.axis,
    series: [
      { name: t("Mean"), color: "text", shape: "line", marks: means },
      { name: t("Values"), color: 0, shape: "points", marks: values },
    ],
  };
}

export const PANELS: Record<PanelName, (drawn: Drawn) => Panel> = {
  components,
  ranges: (drawn) => controlPanel(drawn, "ranges"),
  means: (drawn) => controlPanel(drawn, "means"),
  parts(drawn) {
    const { parts, readings } = drawn.study;
    return readingsBy(
      drawn.showing.t("Part"),
      parts,
      readings.map((cells) => cells.flat()),
      drawn,
    );
  },
  operators(drawn) {
    const { operators, operatorName, study } = drawn;
    const groups = operators.map((_, index) => study.readings.flatMap((cells) => cells[index]));
    return readingsBy(operatorName, operators, groups, drawn);
  },
  interaction: (drawn) => operatorLines(drawn, drawn.showing.t("Mean"), meanOf, false),
};
