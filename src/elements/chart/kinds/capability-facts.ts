import type { Statistics } from "../../../model/statistics.js";
import type { WarningCode } from "../../../model/warnings.js";
import type { Fact } from "../../../ui/chart/figure.js";
import { notesAmong, type Showing } from "./kind.js";
import type { Quantity } from "./quantity.js";
import { REASONS, SIGMA_NAMES } from "./statistics.js";

// The warnings that put each kind of figure in doubt. What stays unmarked is the figure to go by.
const OF_WITHIN_SIGMA: WarningCode[] = ["RETESTS_INCLUDED", "COARSE_GAUGE", "NOT_INDEPENDENT"];
const OF_C_INDICES: WarningCode[] = [...OF_WITHIN_SIGMA, "NOT_NORMAL", "POOR_FIT", "FAILED_WITHOUT_VALUE"];
const OF_P_INDICES: WarningCode[] = ["COARSE_GAUGE", "NOT_NORMAL", "POOR_FIT", "FAILED_WITHOUT_VALUE"];

export function capabilityFacts(
  statistics: Statistics,
  quantity: Quantity,
  { t, formatter }: Showing,
): Fact[] {
  const { n, mean, stdev, sigmaWithin, sigmaMethod, cp, cpk, pp, ppk, cpm, ppm, warnings } = statistics;
  const isNormal = statistics.distribution.name === "normal";
  const fact = (
    label: string,
    value: number | null | undefined,
    write: (value: number) => string,
    doubts: WarningCode[] = [],
  ): Fact[] => {
    if (value == null) return [];
    return [{ label, text: write(value), isDoubtful: warnings.some(({ code }) => doubts.includes(code)) }];
  };
  const detail = (facts: Fact[]): Fact[] => facts.map((one) => ({ ...one, isDetail: true }));
  const index = (value: number): string => formatter.number(Number(value.toFixed(2)), 2);
  const whole = (value: number): string => formatter.number(Math.round(value));
  const spread = (value: number): string => quantity.spread(value);
  return [
    fact(t("Values"), n, whole),
    fact(t("Failed without a value"), statistics.failedWithoutValue || null, whole),
    fact(t("Mean"), mean, (value) => quantity.computed(value)),
    detail(fact(t("σ overall"), stdev, spread, ["COARSE_GAUGE"])),
    detail(
      fact(
        `${t("σ within")} (${t(SIGMA_NAMES[sigmaMethod])})`,
        isNormal ? sigmaWithin : null,
        spread,
        OF_WITHIN_SIGMA,
      ),
    ),
    detail(fact("Cp", cp, index, OF_C_INDICES)),
    fact("Cpk", cpk, index, OF_C_INDICES),
    detail(fact("Pp", pp, index, OF_P_INDICES)),
    fact("Ppk", ppk, index, OF_P_INDICES),
    detail(fact("Cpm", cpm, index, OF_C_INDICES)),
    detail(fact(t("ppm observed"), ppm.observed?.total, whole)),
    detail(fact(t("ppm expected"), ppm.expectedOverall?.total, whole, OF_P_INDICES)),
  ].flat();
}

/** There are two conventions for skewed values, which give different indices, so this names the one in use. */
function conventionNotes(
  { distribution, lsl, pp }: Statistics,
  quantity: Quantity,
  { t }: Showing,
): string[] {
  const [low, median, high] = Object.values(distribution.percentiles).map((value) =>
    quantity.computed(value ?? NaN),
  );
  const isTransformed = distribution.method === "TRANSFORMED";
  return notesAmong(
    isTransformed
      ? t("Pp and Ppk are in sigmas on the Box-Cox scale, with the limits transformed likewise.")
      : t(
          "Pp and Ppk are by the percentile method, from the fit's 0.135%, 50% and 99.865% points: {low}, {median} and {high}.",
          { low, median, high },
        ),
    isTransformed && lsl !== null && lsl <= 0
      ? t("No Pp: {reason}.", { reason: t(REASONS.LIMIT_NOT_POSITIVE) })
      : pp === null && t("Pp needs both specification limits."),
    t("Cp and Cpk need a normal distribution."),
  );
}

/** Why figures are missing from the facts, and what those under a fit mean. */
export function capabilityNotes(statistics: Statistics, quantity: Quantity, showing: Showing): string[] {
  const { reason, cp, ppk, distribution } = statistics;
  const { t } = showing;
  if (!reason && distribution.name !== "normal") return conventionNotes(statistics, quantity, showing);
  if (!reason) return notesAmong(cp === null && t("Cp, Pp and Cpm need both specification limits."));
  const why = { reason: t(REASONS[reason]) };
  // Only the within sigma can be 0 where the overall one is not.
  return [
    ppk === null
      ? t("No capability figures: {reason}.", why)
      : t("No Cp or Cpk: the values do not vary within subgroups."),
  ];
}
