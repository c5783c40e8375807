// A gauge study's verdict, tables and refusals, in the user's language.
import type { GaugeRefusal } from "../../../engine/studies/gauge-layout.js";
import type { GaugeSource } from "../../../model/studies.js";
import type { ResultTable } from "../../../ui/chart/figure.js";
import { phrase, type Translate } from "../../../ui/translate.js";
import { pText } from "./fit-words.js";
import { percent, SOURCE_NAMES, type Drawn } from "./gauge-panels.js";
import { notesAmong } from "./kind.js";
import { digits } from "./study-words.js";

const FOR_PARTS = {
  ACCEPTABLE: phrase("The gauge tells these parts apart well: R&R is {share} of the total σ."),
  MARGINAL: phrase("The gauge is marginal for telling these parts apart: R&R is {share} of the total σ."),
  UNACCEPTABLE: phrase("The gauge cannot tell these parts apart well enough: R&R is {share} of the total σ."),
};

const FOR_LIMITS = {
  ACCEPTABLE: phrase("It is fit for judging against the limits, at {share} of the tolerance."),
  MARGINAL: phrase("It is marginal for judging against the limits, at {share} of the tolerance."),
  UNACCEPTABLE: phrase("It is unfit for judging against the limits, at {share} of the tolerance."),
};

export function verdictText({ study, showing }: Drawn): string {
  const { t } = showing;
  const { verdict, toleranceVerdict, shareOfVariation, shareOfTolerance, failedAtFirst, parts } = study;
  if (verdict === "NOT_A_STUDY") {
    return t(
      "No verdict: {n} of the {total} parts failed at first, so these look like production retests. Such parts are no fair sample, and may have been reworked between readings.",
      { n: failedAtFirst, total: parts.length },
    );
  }
  if (verdict === "TOO_COARSE")
    return t(
      "No verdict: no repeated reading differs, so the gauge's steps are too coarse to show its noise.",
    );
  const forLimits = toleranceVerdict && FOR_LIMITS[toleranceVerdict as typeof verdict];
  return notesAmong(
    t(FOR_PARTS[verdict], { share: percent(shareOfVariation!.grr, showing) }),
    forLimits && t(forLimits, { share: percent(shareOfTolerance!.grr, showing) }),
  ).join(" ");
}

export function gaugeTables({ study, operatorName, showing }: Drawn): ResultTable[] {
  const { t, formatter } = showing;
  const { shareOfVariation, shareOfTolerance, anova, pooled } = study;
  const sources = {
    part: t("Part"),
    operator: operatorName,
    interaction: t("Interaction"),
    error: t("Repeatability"),
  };
  return [
    {
      title: t("Components of variation"),
      columns: ["", "σ", t("% of total σ"), ...(shareOfTolerance ? [t("% of tolerance")] : [])],
      rows: (Object.keys(SOURCE_NAMES) as GaugeSource[]).map((source) => [
        t(SOURCE_NAMES[source]),
        digits(study[source], 4, showing),
        percent(shareOfVariation?.[source], showing),
        ...(shareOfTolerance ? [percent(shareOfTolerance[source], showing)] : []),
      ]),
    },
    {
      title: pooled ? t("ANOVA, with the interaction then pooled") : t("ANOVA"),
      columns: ["", t("df"), t("SS"), t("MS"), "F", "p"],
      rows: anova.map(({ source, freedom, sumOfSquares, meanSquare, statistic, p }) => [
        sources[source],
        formatter.number(freedom),
        digits(sumOfSquares, 5, showing),
        digits(meanSquare, 5, showing),
        ...(p === null ? ["", ""] : [digits(statistic, 4, showing), pText(p, showing)]),
      ]),
    },
  ];
}

export function refusalText(
  found: GaugeRefusal,
  nameOf: (operator: string | null) => string,
  t: Translate,
): string {
  switch (found.refusal) {
    case "TOO_FEW_PARTS":
      return `${t("A gauge study needs at least two parts that were measured more than once.")} ${t("If a column names the parts, choose it as Part.")}`;
    case "NO_REPEATS":
      return t("A gauge study needs each operator to measure each part at least twice.");
    case "TOO_LARGE":
      return t(
        "{parts} parts and {operators} operators are too many for a gauge study. Filter to the study.",
        found,
      );
    case "UNBALANCED": {
      const { trials, complete, parts, gaps } = found;
      return notesAmong(
        t("These are not the readings of a crossed study: each part needs {n} by each operator.", {
          n: trials,
        }),
        ...gaps.map(({ part, operator, readings }) =>
          t("Part {part} has {n} by {operator}.", { part, n: readings, operator: nameOf(operator) }),
        ),
        t("{n} of {total} parts {n|is|are} complete.", { n: complete, total: parts }),
        complete > 1 ? t("The option Complete parts only uses just those.") : t("Filter to the study."),
      ).join(" ");
    }
  }
}
