// Says which distribution was fitted, how well it fits, and what the indices then mean.
import type { Distribution, DistributionOption, FittedDistribution } from "../../../model/fits.js";
import type { Fact } from "../../../ui/chart/figure.js";
import { phrase } from "../../../ui/translate.js";
import type { Remedies } from "../../../ui/warnings.js";
import type { Showing } from "./kind.js";

export const DISTRIBUTION_NAMES: Record<DistributionOption, string> = {
  auto: phrase("Best fit"),
  normal: phrase("Normal"),
  lognormal: phrase("Lognormal"),
  weibull: phrase("Weibull"),
  "box-cox": phrase("Box-Cox"),
};

/** Below it, the p-values' formulas say no more than that it is small. */
const LEAST_P = 0.001;

export function pText(p: number, { formatter }: Showing): string {
  return p < LEAST_P ? `< ${formatter.number(LEAST_P)}` : formatter.number(Number(p.toFixed(3)), 3);
}

const a2Text = (a2: number, { formatter }: Showing): string => formatter.number(Number(a2.toFixed(2)), 2);

function parametersOf(
  { name, mu, sigma, shape, scale, lambda }: FittedDistribution,
  showing: Showing,
): Fact[] {
  const { t, formatter } = showing;
  const parameter = (label: string, value?: number): Fact[] =>
    value === undefined ? [] : [{ label, text: formatter.number(Number(value.toPrecision(5))) }];
  if (name === "lognormal") return [...parameter("μ (ln)", mu), ...parameter("σ (ln)", sigma)];
  return [...parameter(t("Shape"), shape), ...parameter(t("Scale"), scale), ...parameter("λ", lambda)];
}

export function fitFacts(distribution: Distribution, showing: Showing): Fact[] {
  const { t } = showing;
  const { name, a2, p } = distribution;
  const fit = [
    { label: t("Fit"), text: t(DISTRIBUTION_NAMES[name]) },
    ...parametersOf(distribution, showing),
  ];
  if (a2 === null || p === null) return fit;
  return [...fit, { label: "Anderson-Darling", text: `${a2Text(a2, showing)} (p ${pText(p, showing)})` }];
}

/** Why `auto` took its distribution. */
export function choiceText(
  { choice, name, quality, candidates }: Distribution,
  { t }: Showing,
): string | undefined {
  if (choice === "CANNOT_TELL") return t("The values are too few or too alike to tell their distribution.");
  if (choice === "NORMAL_FITS") {
    return quality === "GOOD"
      ? t("The values pass the test of normality, so the normal distribution is kept.")
      : t(
          "The values depart from a normal distribution only by rounding, or too little to matter, so it is kept.",
        );
  }
  if (choice === "BEST_FIT") {
    return name === "box-cox"
      ? t("The values are not normal, lognormal or Weibull. They fit after a Box-Cox transform.")
      : t("The values are not normal. {name} fits them best.", { name: t(DISTRIBUTION_NAMES[name]) });
  }
  if (choice !== "NOTHING_FITS") return undefined;
  return candidates.some(({ reason }) => reason === "NOT_POSITIVE")
    ? t("Nothing fits: the values are not normal, and the other fits need values above 0.")
    : t("Nothing fits: normal, lognormal, Weibull and Box-Cox all fail their test.");
}

/** How far off each distribution is that `auto` tried. */
export function candidatesNote({ candidates, choice }: Distribution, showing: Showing): string | undefined {
  const { t } = showing;
  const tested = candidates.flatMap(({ name, a2 }) =>
    a2 === null ? [] : `${t(DISTRIBUTION_NAMES[name])} ${a2Text(a2, showing)}`,
  );
  return choice && tested.length > 1
    ? t("Anderson-Darling, where less is closer: {list}.", { list: tested.join("; ") })
    : undefined;
}

/** A search for a fit where none was made, and otherwise the view that shows how the values depart from it. */
export function fitRemedies({ choice }: Distribution, { t, takeDetour, chart }: Showing): Remedies {
  const showPlot = {
    label: t("Show probability plot"),
    // It would otherwise turn to first attempts.
    apply: () => takeDetour({ type: "probability", attempts: chart.attempts ?? "all" }),
  };
  const search = {
    label: t("Find a distribution that fits"),
    apply: () => takeDetour({ distribution: "auto" }),
  };
  if (!choice) return { NOT_NORMAL: search, POOR_FIT: search };
  return chart.type === "probability" ? {} : { NOT_NORMAL: showPlot, POOR_FIT: showPlot };
}
