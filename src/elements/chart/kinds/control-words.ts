import type { ControlChartKind, ControlPanel } from "../../../model/statistics.js";
import { phrase, type Translate } from "../../../ui/translate.js";

export const NELSON_RULES = [
  phrase("beyond a control limit"),
  phrase("9 in a row on one side of the centre"),
  phrase("6 in a row rising or falling"),
  phrase("14 in a row alternating up and down"),
  phrase("2 of 3 beyond 2σ on one side"),
  phrase("4 of 5 beyond 1σ on one side"),
  phrase("15 in a row within 1σ"),
  phrase("8 in a row beyond 1σ, on both sides"),
];

export function ruleText(rule: number, t: Translate): string {
  return t("Rule {rule}: {text}", { rule, text: t(NELSON_RULES[rule - 1]) });
}

export const STATISTIC_NAMES: Record<ControlPanel["statistic"], string> = {
  value: phrase("Value"),
  mean: phrase("Mean"),
  movingRange: phrase("Moving range"),
  range: phrase("Range"),
  stdev: phrase("Std. deviation"),
  p: phrase("Share defective"),
  np: phrase("Defectives"),
  c: phrase("Defects"),
  u: phrase("Defects per unit"),
};

export const CHART_NAMES: Record<ControlChartKind, string> = {
  "i-mr": "I-MR",
  "xbar-r": "Xbar-R",
  "xbar-s": "Xbar-S",
  p: "p",
  "laney-p": "Laney p′",
  np: "np",
  c: "c",
  u: "u",
};
